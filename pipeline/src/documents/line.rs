//! One scale of mileposts from tables that may count their miles differently.

use std::collections::BTreeMap;

use super::Reader;
use super::sheet::Sheet;
use crate::basis::Basis;
use crate::problem::Problem;
use crate::tables::{Station, rounded};

/// Two printed distances, each rounded to a hundredth, may differ by this much.
const ROUNDING_MILES: f64 = 0.011;

/// The stations, by their names in lower case.
#[derive(Default)]
pub(super) struct Line(BTreeMap<String, Station>);

/// How a table's miles become mileposts: `origin + sign * miles`.
#[derive(Clone, Copy, PartialEq)]
struct Scale {
    origin: f64,
    sign: f64,
}

impl Scale {
    const AS_PRINTED: Self = Self { origin: 0.0, sign: 1.0 };

    fn milepost(self, miles: f64) -> f64 {
        rounded(self.origin + self.sign * miles, 6)
    }

    fn fits(self, miles: f64, milepost: f64) -> bool {
        (self.milepost(miles) - milepost).abs() <= ROUNDING_MILES
    }
}

impl Line {
    /// Fills `stations`. The scale is that of the first table that does not
    /// count from its own first station, or else of the first table.
    pub fn survey(sheets: &[Sheet], all_read: bool, reader: &mut Reader) -> Self {
        let counts_from_itself = |sheet: &&Sheet| {
            sheet.stations.first().and_then(|row| row.miles.as_ref()).is_none_or(|(miles, _)| *miles == 0.0)
        };
        let mut waiting: Vec<&Sheet> = sheets.iter().collect();
        waiting.sort_by_key(counts_from_itself);
        let mut line = Self::default();
        while !waiting.is_empty() {
            // A table can be fitted only once two of its stations are placed.
            let next = waiting.iter().position(|sheet| line.shared(sheet).len() >= 2);
            line.add(waiting.remove(next.unwrap_or(0)), reader);
        }
        for sheet in sheets {
            line.check(sheet, sheets, all_read, reader);
        }
        let mut stations: Vec<_> = line.0.values().cloned().collect();
        stations.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
        reader.tables.append(&stations);
        line
    }

    pub fn station(&self, name: &str) -> Option<&Station> {
        self.0.get(&name.to_lowercase())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.values().map(|station| station.station.as_str())
    }

    /// The printed miles and the milepost of each station that is already placed.
    fn shared(&self, sheet: &Sheet) -> Vec<(f64, f64)> {
        let rows = sheet.stations.iter();
        let mut shared: Vec<_> =
            rows.filter_map(|row| Some((row.miles.as_ref()?.0, self.station(&row.name.text)?.milepost))).collect();
        shared.dedup();
        shared
    }

    /// The scale that most placed stations agree with, if two or more do.
    fn scale(&self, sheet: &Sheet) -> Scale {
        let shared = self.shared(sheet);
        let agreeing = |scale: Scale| shared.iter().filter(|&&(miles, milepost)| scale.fits(miles, milepost)).count();
        let through = |&(miles, milepost): &(f64, f64)| {
            [1.0, -1.0].map(|sign| Scale { origin: rounded(milepost - sign * miles, 6), sign })
        };
        let to_beat = agreeing(Scale::AS_PRINTED).max(1);
        let best = shared.iter().flat_map(through).max_by_key(|&scale| agreeing(scale));
        best.filter(|&scale| agreeing(scale) > to_beat).unwrap_or(Scale::AS_PRINTED)
    }

    fn add(&mut self, sheet: &Sheet, reader: &mut Reader) {
        let scale = self.scale(sheet);
        let formula = format!("{} {} printed miles", scale.origin, if scale.sign < 0.0 { '−' } else { '+' });
        let mut basis = sheet.basis.clone();
        if let (Some(first), true) = (sheet.stations.first(), scale != Scale::AS_PRINTED) {
            basis = Basis::derived(format!("{formula}, which fits the stations that the tables share"));
            reader.record(&basis, format!("mileposts of the table from {}", first.name.text), &formula);
        }
        for row in &sheet.stations {
            let (name, Some((miles, cell))) = (&row.name.text, &row.miles) else {
                continue;
            };
            let milepost = scale.milepost(*miles);
            match self.station(name) {
                Some(known) if scale.fits(*miles, known.milepost) => {}
                Some(known) => reader.problems.push(
                    Problem::error(format!(
                        "{name} is at milepost {milepost} here, but at {} elsewhere",
                        known.milepost
                    ))
                    .at(&cell.place)
                    .help("a station has one milepost; mend one figure, or leave one cell empty"),
                ),
                None => {
                    if let Some(twin) = self.0.values().find(|other| other.milepost == milepost) {
                        let cause = format!("`{name}` and `{}` are read as two stations at one milepost", twin.station);
                        reader.problems.push(
                            Problem::warning(cause).at(&row.name.place).help("if they are one, spell them alike"),
                        );
                    }
                    reader.record(&basis, format!("milepost of {name}"), milepost);
                    let station = Station {
                        dataset: reader.dataset.into(),
                        station: name.clone(),
                        milepost,
                        ..Station::default()
                    };
                    self.0.insert(name.to_lowercase(), station);
                }
            }
        }
    }

    /// Every station of a table has a milepost, and they run one way.
    fn check(&self, sheet: &Sheet, sheets: &[Sheet], all_read: bool, reader: &mut Reader) {
        let mut placed = Vec::new();
        for row in &sheet.stations {
            let name = &row.name.text;
            let miles_unreadable = || {
                let mut rows = sheets.iter().flat_map(|sheet| &sheet.stations);
                rows.any(|other| other.has_miles_cell && other.name.text == *name)
            };
            match self.station(name) {
                Some(station) => placed.push((station.milepost, &row.name)),
                None if !all_read || miles_unreadable() => {}
                None => {
                    let mut problem = Problem::unknown("milepost for", name, self.names()).at(&row.name.place);
                    problem.help.take_if(|help| !help.starts_with("did you mean"));
                    problem.help.get_or_insert_with(|| "give it in the `Miles` column of any table".into());
                    reader.problems.push(problem);
                }
            }
        }
        let overall = placed.last().zip(placed.first()).map_or(0.0, |(last, first)| last.0 - first.0);
        let way = if overall < 0.0 { -1.0 } else { 1.0 };
        for &[(before, above), (milepost, name)] in placed.array_windows() {
            if (milepost - before) * way < 0.0 {
                let cause =
                    format!("{} (milepost {milepost}) is out of order after {} ({before})", name.text, above.text);
                reader.problems.push(
                    Problem::error(cause)
                        .at(&name.place)
                        .help("list stations in running order, one table for each direction"),
                );
            }
        }
    }
}
