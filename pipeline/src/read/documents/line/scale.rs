//! Mileposts from a table's own distances.

use super::spacing::spacing;
use super::{APART_MILES, StationOrder};
use crate::common::problem::Problem;
use crate::read::basis::Basis;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, StationRow};
use crate::tables::rounded;

/// How a table's miles become mileposts: `origin + sign * miles`.
#[derive(Clone, Copy, PartialEq)]
struct MilepostScale {
    origin: f64,
    sign: f64,
}

impl MilepostScale {
    const AS_PRINTED: Self = Self { origin: 0.0, sign: 1.0 };

    fn through(miles: f64, milepost: f64, sign: f64) -> Self {
        Self { origin: rounded(milepost - sign * miles, 6), sign }
    }

    fn milepost(self, miles: f64) -> f64 {
        rounded(self.origin + self.sign * miles, 6)
    }
}

/// A station with its printed miles.
type Measured<'a> = (&'a StationRow, f64);

impl StationOrder {
    /// Returns whether the table is of this line, and not of a branch.
    pub(super) fn add_measured(&mut self, sheet: &ParsedTable, reader: &mut DocumentReader) -> bool {
        let printed = sheet.stations.iter().filter_map(|row| Some((row, row.miles.as_ref()?.0)));
        let rows: Vec<Measured> = printed.chain(unprinted_zero(sheet).map(|row| (row, 0.0))).collect();
        let printed_unit = if sheet.in_km { "printed kilometres ÷ 1.609344" } else { "printed miles" };
        let (scale, why) = self.scale(&rows);
        let formula = format!("{} {} {printed_unit}", scale.origin, if scale.sign < 0.0 { '−' } else { '+' });
        let item = format!("mileposts of {}", sheet.title());
        let basis = match why {
            Why::Printed if sheet.in_km => Basis::derived(printed_unit),
            Why::Printed => sheet.basis.clone(),
            Why::Shared => {
                let basis = Basis::derived(format!("{formula}, which fits the stations that the tables share"));
                reader.record(&basis, item, &formula);
                basis
            }
            Why::Branch => return false,
            Why::Apart => {
                let why = "The table shares no station with the others, so its line is set apart from theirs.";
                reader.assume(&rows[0].0.name.place, Inference::new(item, &formula, why));
                Basis::assumed(why)
            }
        };
        for (row, miles) in rows {
            let milepost = scale.milepost(miles);
            match (self.placed(&row.key), &row.miles) {
                (Some(known), Some((_, place)))
                    if !self.fits(scale, miles, known.milepost) && is_near(scale, miles, known.milepost) =>
                {
                    let here = if milepost == miles {
                        format!("{milepost}")
                    } else {
                        format!("{milepost} (printed as {miles})")
                    };
                    let why = format!("This table puts it at {here}, and the first that has it is followed.");
                    let inference = Inference::new(
                        format!("disputed milepost of {}", row.name.text),
                        known.milepost.to_string(),
                        why,
                    );
                    reader.assume(place, inference.help("mend one figure, or leave one cell empty"));
                }
                (Some(known), Some((_, place))) if !self.fits(scale, miles, known.milepost) => reader.problems.push(
                    Problem::error(format!(
                        "{} is at milepost {milepost} here, but at {} elsewhere",
                        row.name.text, known.milepost
                    ))
                    .at(place)
                    .help("a station has one milepost; mend one figure, or leave one cell empty"),
                ),
                (Some(_), _) => {}
                (None, Some(_)) => self.place(row, milepost, &basis, why == Why::Apart),
                (None, None) => {
                    let why = "It has none, and the table seems to count its distances from there.";
                    let inference = Inference::new(format!("distance of {}", row.name.text), "0", why);
                    reader.assume(&row.name.place, inference.help("type its distance"));
                    self.place(row, milepost, &Basis::assumed(why), true);
                }
            }
        }
        true
    }

    fn fits(&self, scale: MilepostScale, miles: f64, milepost: f64) -> bool {
        (scale.milepost(miles) - milepost).abs() <= self.rounding
    }

    fn scale(&self, rows: &[Measured]) -> (MilepostScale, Why) {
        const TRIED: usize = 16;
        let mut shared: Vec<_> =
            rows.iter().filter_map(|(row, miles)| Some((*miles, self.placed(&row.key)?.milepost))).collect();
        shared.dedup();
        // How many stations are within a slip of it, and how many within the rounding.
        let agreeing = |scale: MilepostScale| {
            let near = shared.iter().filter(|&&(miles, milepost)| is_near(scale, miles, milepost));
            (near.clone().count(), near.filter(|&&(miles, milepost)| self.fits(scale, miles, milepost)).count())
        };
        let (least, most) =
            rows.iter().fold((f64::MAX, f64::MIN), |(least, most), &(_, miles)| (least.min(miles), most.max(miles)));
        let found = match (&shared[..], self.ends) {
            ([], Some((low, high))) if least == 0.0 && low < most => {
                return (MilepostScale::through(least, (high + APART_MILES).ceil(), 1.0), Why::Apart);
            }
            // The table takes up where the line ends.
            (&[(miles, milepost)], _) if agreeing(MilepostScale::AS_PRINTED).0 == 0 && least < most => {
                let away = if miles == least { 1.0 } else { -1.0 };
                match self.outward(milepost).filter(|_| [least, most].contains(&miles)) {
                    Some(outward) => Some(MilepostScale::through(miles, milepost, outward * away)),
                    None => return (MilepostScale::AS_PRINTED, Why::Branch),
                }
            }
            _ => {
                let through = |&(miles, milepost): &(f64, f64)| {
                    [1.0, -1.0].map(|sign| MilepostScale::through(miles, milepost, sign))
                };
                let best = shared.iter().take(TRIED).flat_map(through).rev().max_by_key(|&scale| agreeing(scale));
                best.filter(|&scale| {
                    {
                        // One station fits any scale.
                        let (near, exact) = agreeing(MilepostScale::AS_PRINTED);
                        agreeing(scale).0 > 1 && agreeing(scale) > (near, exact.max(1))
                    }
                })
            }
        };
        found.map_or((MilepostScale::AS_PRINTED, Why::Printed), |scale| (scale, Why::Shared))
    }
}

/// Whether two figures for a station differ by no more than a slip of the surveyor's or the printer's.
fn is_near(scale: MilepostScale, miles: f64, milepost: f64) -> bool {
    const SLIP_MILES: f64 = 0.501;
    (scale.milepost(miles) - milepost).abs() <= SLIP_MILES
}

#[derive(Clone, Copy, PartialEq)]
enum Why {
    /// The table shares one station, and does not go on from an end.
    Branch,
    Printed,
    Shared,
    Apart,
}

/// Printers leave out the 0 at the station from which they count. It is that
/// station if the running times make the first distance likely.
fn unprinted_zero(sheet: &ParsedTable) -> Option<&StationRow> {
    let rows = &sheet.stations;
    let printed: Vec<(usize, f64)> =
        rows.iter().enumerate().filter_map(|(at, row)| Some((at, row.miles.as_ref()?.0))).collect();
    let (&first, &last) = printed.first().zip(printed.last())?;
    let is_rising = first.1 < last.1 || (first.1 == last.1 && first.0 > 0);
    let (end, near, far) = if is_rising { (0, first, last) } else { (rows.len() - 1, last, first) };
    if near.1 <= 0.0 || rows.iter().any(|row| row.key == rows[end].key && row.has_miles_cell) {
        return None;
    }
    let seconds = spacing(sheet);
    let share = (seconds[near.0] - seconds[end]) / (seconds[far.0] - seconds[near.0]);
    (near.1 == far.1 || near.1 <= 3.0 * share * (far.1 - near.1) + 1.0).then(|| &rows[end])
}
