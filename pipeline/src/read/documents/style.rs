//! How one table spells its times, which settles the cells that could be read two ways.

use std::collections::BTreeMap;

use super::time_cell::TimeCell;
use crate::common::problem::Problem;
use crate::common::text::{argument, has_digit};
use crate::common::time::clock::ClockReading;
use crate::common::time::spelling::{CallSide, Half, Spelt, TimeSeparator, spell};
use crate::common::time::{DAY_S, HALF_DAY_S, HOUR_S, MINUTE_S};
use crate::read::input::{Cell, Settings, ShortMinutes};

#[derive(Clone, Debug, Default)]
pub(super) struct Style {
    /// The form of most of its times.
    form: Option<TimeSeparator>,
    pub short_minutes: Option<ShortMinutes>,
    /// Its times are a spreadsheet's fractions of a day, with their format lost.
    has_day_fractions: bool,
    has_late_hours: bool,
    /// `8.04a` is an arrival, since none is `8.14p` and others are `8.14d` or stand under AM and PM.
    a_arrives: bool,
}

/// The seconds in a fraction of a day that has at least so many decimals.
pub(super) fn day_fraction(text: &str, least_decimals: usize) -> Option<i64> {
    let decimals = text.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
    let days = (decimals >= least_decimals).then(|| text.replace(',', ".").parse::<f64>().ok())??;
    let seconds = days * DAY_S as f64;
    // Few decimals cannot give the second, so the minute is meant.
    let unit = if decimals < 6 { MINUTE_S } else { 1 };
    (0.0..3.0).contains(&days).then(|| (seconds / unit as f64).round() as i64 * unit)
}

impl Style {
    pub fn of(columns: &[Vec<&Cell>], is_headed_am_pm: bool, settings: &Settings) -> Self {
        let (mut style, mut forms) = (Self::default(), BTreeMap::<TimeSeparator, usize>::new());
        let (mut keeps_zero, mut pads_zero, mut has_pm, mut has_leaving, mut fractions) =
            (false, false, false, false, 0);
        // How often the columns turn back, if short minutes are tens and if they are units.
        let (mut turns, mut has_numbers) = ([0; 2], false);
        for column in columns {
            fractions += column.iter().filter(|cell| day_fraction(&cell.text, 3).is_some()).count();
            has_numbers |= column.iter().any(|cell| cell.is_number);
            let times: Vec<Spelt> = column.iter().filter_map(|cell| spell(&cell.text)).flatten().collect();
            for time in &times {
                *forms.entry(time.form).or_default() += 1;
                let has_two_digits = time.form == TimeSeparator::Point && !time.is_short;
                keeps_zero |= has_two_digits && time.minute % 10 == 0;
                // 8 for 8.00 has lost its zeros, as 7.4 has.
                pads_zero |= (has_two_digits && time.minute < 10) || time.form == TimeSeparator::Hour;
                style.has_late_hours |= time.hour > 12 && time.form != TimeSeparator::Hour;
                has_pm |= time.half == Some(Half::Pm);
                has_leaving |= time.side == Some(CallSide::Leave) && time.text.ends_with(['d', 'D', '.']);
            }
            turns = [turns[0] + turnings(&times, 10), turns[1] + turnings(&times, 1)];
        }
        let spelt: usize = forms.values().sum();
        style.has_day_fractions = fractions > spelt;
        style.form = forms
            .into_iter()
            .filter(|&(form, _)| form != TimeSeparator::Hour)
            .max_by_key(|&(_, count)| count)
            .map(|(form, _)| form);
        style.a_arrives = (has_leaving || is_headed_am_pm) && !has_pm;
        let evidence = match (keeps_zero, pads_zero) {
            _ if style.form != Some(TimeSeparator::Point) => None,
            _ if has_numbers => Some(ShortMinutes::Tens),
            (true, true) => None,
            (false, true) => Some(ShortMinutes::Tens),
            (true, false) => Some(ShortMinutes::Units),
            _ if turns[0] == turns[1] => None,
            _ => Some(if turns[0] < turns[1] { ShortMinutes::Tens } else { ShortMinutes::Units }),
        };
        Self { short_minutes: settings.short_minutes.or(evidence), ..style }
    }

    /// The one or two times in a cell, or one that says why it holds none.
    pub fn read(&self, cell: &Cell, station: usize) -> Vec<TimeCell> {
        let time = |cell: Cell, written: Result<ClockReading, Problem>| TimeCell {
            station,
            cell,
            written: written.map_err(Box::new),
            half: None,
            side: None,
            marks: Vec::new(),
            stops: None,
            platform: None,
            is_padded: false,
            corrected_from: None,
        };
        if let Some(seconds) = day_fraction(&cell.text, if self.has_day_fractions { 0 } else { 5 }) {
            return vec![TimeCell { is_padded: true, ..time(cell.clone(), Ok(ClockReading::unmarked(seconds))) }];
        }
        let Some(spelt) = spell(&cell.text) else {
            return vec![time(cell.clone(), Err(no_time(cell)))];
        };
        let read = |mut spelt: Spelt| {
            if spelt.has_lone_a && (self.a_arrives || spelt.hour > 12) {
                (spelt.half, spelt.side) = (None, Some(CallSide::Arrive));
            }
            let reading = self.seconds(&spelt, cell).map(ClockReading::unmarked);
            let reading = reading.map(|reading| spelt.half.map_or(reading, |half| reading.in_half(half)));
            let marks = spelt.marks.iter().map(|&mark| mark.into()).collect();
            TimeCell { side: spelt.side, marks, is_padded: spelt.is_padded, ..time(cell.saying(spelt.text), reading) }
        };
        spelt.into_iter().map(read).collect()
    }

    /// Whether the cell is read as it is only because of `short_minutes`.
    pub fn is_short(cell: &Cell) -> bool {
        spell(&cell.text)
            .is_some_and(|times| times[0].is_short && times[0].form == TimeSeparator::Point && times[0].minute > 0)
    }

    fn seconds(&self, time: &Spelt, cell: &Cell) -> Result<i64, Problem> {
        let is_doubtful = time.form == TimeSeparator::Point && time.is_short && time.minute > 0;
        let (hour, minute) = match (time.form, self.form, self.short_minutes) {
            // A spreadsheet shows 8.00 as 8, and 0005 as 5.
            (TimeSeparator::Hour, Some(TimeSeparator::Point), short)
                if time.hour <= 24 && (cell.is_number || short != Some(ShortMinutes::Units)) =>
            {
                (time.hour, 0)
            }
            (TimeSeparator::Hour, Some(TimeSeparator::Digits), _) if self.has_late_hours && time.hour < 60 => {
                (0, time.hour)
            }
            (TimeSeparator::Hour, ..) => return Err(no_time(cell)),
            (.., Some(ShortMinutes::Tens)) if is_doubtful && time.minute < 6 => (time.hour, time.minute * 10),
            (.., Some(ShortMinutes::Tens)) if is_doubtful => return Err(no_time(cell)),
            (.., None) if is_doubtful && time.minute < 6 => {
                let (hour, minute) = (time.hour, time.minute);
                return Err(Problem::error(format!("`{}` may be {hour}:{minute}0 or {hour}:0{minute}", cell.text))
                    .help("say which, with --short-minutes tens or --short-minutes units"));
            }
            (_, form, _) if is_doubtful && form != Some(TimeSeparator::Point) && self.short_minutes.is_none() => {
                return Err(no_time(cell));
            }
            _ => (time.hour, time.minute),
        };
        Ok(hour * HOUR_S + minute * MINUTE_S + time.second)
    }
}

fn no_time(cell: &Cell) -> Problem {
    let problem = Problem::error(format!("`{}` is not a time", cell.shown()));
    match () {
        () if cell.text.starts_with('=') => {
            problem.help("open the file and save it, so that its formulas are worked out")
        }
        () if has_digit(&cell.text) => problem.help("write a time as 7:44 AM, 7.44, 744, 19:44 or 7:44½"),
        () => {
            problem.help(format!("if it means that the train has none here, add --no-time {}", argument(&cell.shown())))
        }
    }
}

/// How many steps go against the way that most of a column runs.
fn turnings(times: &[Spelt], short_minute: i64) -> usize {
    let seconds =
        |time: &Spelt| time.hour * HOUR_S + time.minute * MINUTE_S * if time.is_short { short_minute } else { 1 };
    let steps = times.array_windows().map(|[from, to]| (seconds(to) - seconds(from)).rem_euclid(HALF_DAY_S));
    let (forward, backward): (Vec<_>, Vec<_>) = steps.filter(|&step| step > 0).partition(|&step| step < HALF_DAY_S / 2);
    forward.len().min(backward.len())
}
