//! Which way each column reads, by the order of its times.

use crate::common::time::HALF_DAY_S;
use crate::common::time::clock::ClockReading;
use crate::common::time::spelling::{CallSide, Half};
use crate::read::documents::DocumentReader;
use crate::read::documents::carry::carry;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, TrainColumn};
use crate::read::documents::time_cell::TimeCell;

/// How well a column reads one way: how often it runs backward, and how long it takes.
type OrderScore = (usize, i64);

impl DocumentReader<'_> {
    /// Puts the times of each train in running order.
    pub(super) fn settle_order(&mut self, sheet: &mut ParsedTable) {
        let fits: Vec<[OrderScore; 2]> =
            sheet.trains.iter().map(|train| [false, true].map(|up| fit(&in_order(train, up)))).collect();
        let is_plainly_up = |[down, up]: &[OrderScore; 2]| down.0 >= 2 && up.0 * 2 < down.0;
        let is_better_up = |[down, up]: &[OrderScore; 2]| up.0 < down.0;
        // For the columns right and left of the stations: how many there are, and how many read better up or down.
        let mut sides = [[0; 3]; 2];
        for (train, fits) in sheet.trains.iter().zip(&fits) {
            let side = &mut sides[usize::from(train.is_left_of_stations)];
            *side =
                [side[0] + 1, side[1] + usize::from(is_better_up(fits)), side[2] + usize::from(fits[0].0 < fits[1].0)];
        }
        let has_both_sides = sides.iter().all(|side| side[0] > 0);
        let any_plainly_up = fits.iter().any(is_plainly_up);
        let mut inferred = Vec::new();
        for (train, fits) in sheet.trains.iter_mut().zip(&fits) {
            let [_, ups, downs] = sides[usize::from(train.is_left_of_stations)];
            let side_reads_up = train.reads_up.unwrap_or(ups > downs && (has_both_sides || ups > 1));
            let ends = [train.times.first(), train.times.last()].map(|end| end.and_then(|time| time.side));
            let is_likely =
                side_reads_up || any_plainly_up || ups > 1 || ends == [Some(CallSide::Arrive), Some(CallSide::Leave)];
            let given = [(&sheet.settings.read_down, false), (&sheet.settings.read_up, true)];
            let given = given
                .into_iter()
                .find(|(names, _)| train.is_in(names))
                .or(given.into_iter().find(|(names, _)| names.has("all")));
            let is_up = given.map_or_else(
                || is_plainly_up(fits) || (is_likely && is_better_up(fits)) || (side_reads_up && fits[1] <= fits[0]),
                |(_, is_up)| is_up,
            );
            inferred.extend((is_up && given.is_none()).then(|| train.name.clone()));
            train.times = in_order(train, is_up).into_iter().cloned().collect();
            train.reads_up = Some(is_up);
        }
        if let Some(first) = inferred.first() {
            let names: Vec<_> = inferred.iter().map(|name| name.text.as_str()).collect();
            let inference = Inference::new(
                format!("trains that read up in {}", sheet.title()),
                names.join(", "),
                "Their times run that way.",
            );
            self.infer(&first.place, inference.help("for one that does not, add --read-down and its name"));
        }
    }
}

/// The column from the top or from the foot. An arrival stays before its
/// departure where the marks and the times agree that it should.
fn in_order(train: &TrainColumn, up: bool) -> Vec<&TimeCell> {
    let mut times: Vec<&TimeCell> = train.times.iter().collect();
    if up {
        times.reverse();
    }
    for pair in times.chunk_by_mut(|one, next| one.station == next.station) {
        let [one, next] = &*pair else { continue };
        let shares_row = one.cell.column != next.cell.column || one.cell.place.is_same(&next.cell.place);
        let is_marked = (one.side, next.side) == (Some(CallSide::Leave), Some(CallSide::Arrive));
        let step =
            one.reading().zip(next.reading()).map(|(one, next)| (next.seconds - one.seconds).rem_euclid(HALF_DAY_S));
        if (is_marked || (shares_row && (up || one.side == Some(CallSide::Leave))))
            && step.is_some_and(|step| step > HALF_DAY_S / 2)
        {
            pair.swap(0, 1);
        }
    }
    times
}

/// How many of a train's times are earlier than the one before, once they are in running order.
pub(super) fn backward_steps(train: &TrainColumn) -> usize {
    fit(&train.times.iter().collect::<Vec<_>>()).0
}

fn fit(times: &[&TimeCell]) -> OrderScore {
    let measure = |readings: &[ClockReading]| {
        let times = carry(readings);
        let backward = times.array_windows().filter(|[from, to]| to < from).count();
        (backward, times.last().zip(times.first()).map_or(0, |(last, first)| last - first))
    };
    let mut readings: Vec<ClockReading> = times.iter().filter_map(|time| time.reading()).collect();
    let as_written = measure(&readings);
    if readings.is_empty() || readings.iter().any(|reading| reading.in_half(Half::Am) == *reading) {
        return as_written;
    }
    // With no mark at all, the column may be on the 12-hour clock.
    readings[0] = readings[0].in_half(Half::Am);
    as_written.min(measure(&readings))
}
