//! Corrections: the file keeps what was printed, and the manifest says what to
//! use in its stead, and why.

use super::DocumentReader;
use super::sheet::{ParsedTable, station_key};
use crate::common::problem::Problem;
use crate::common::time::clock;
use crate::read::input::Cell;
use crate::read::manifest::CorrectionEntry;
use crate::tables::Correction;

impl DocumentReader<'_> {
    /// Applies the manifest's corrections and fills `corrections`.
    pub(super) fn correct(&mut self, sheets: &mut [ParsedTable], all_read: bool) {
        let mut entries: Vec<_> = self.manifest.entries.correction.iter().collect();
        // Names first, so that the correction of a time can use the corrected name.
        entries.sort_by_key(|entry| entry.station.is_some());
        let mut rows = Vec::new();
        for entry in entries {
            let basis = self.manifest.basis(&entry.basis, self.problems);
            let item = match (&entry.item, &entry.train, &entry.station) {
                (Some(item), None, None) => Ok(item.clone()),
                (None, Some(train), None) => rename(sheets, train, entry),
                (None, Some(train), Some(station)) => self.retime(sheets, train, station, entry),
                _ => Err(Problem::error("a correction names an `item`, a `train`, or a `train` and a `station`")),
            };
            match item {
                Ok(item) => {
                    let fact = basis.fact(self.dataset, &item, &entry.corrected);
                    rows.push(Correction {
                        dataset: self.dataset.into(),
                        item,
                        printed: entry.printed.to_string(),
                        corrected: entry.corrected.to_string(),
                        reason: fact.note.clone().or(fact.locator.clone()),
                    });
                    self.facts.push(fact);
                }
                Err(problem) if all_read => self.problems.push(problem.at(&self.manifest.place(&entry.printed))),
                Err(_) => {}
            }
        }
        rows.sort_by(|a, b| (&a.item, &a.printed).cmp(&(&b.item, &b.printed)));
        self.tables.append(&rows);
    }

    fn retime(
        &self,
        sheets: &mut [ParsedTable],
        train: &str,
        station: &str,
        entry: &CorrectionEntry,
    ) -> Result<String, Problem> {
        let printed = entry.printed.get_ref();
        let is_printed =
            |text: &str| text == printed || clock::parse(text).is_ok_and(|time| clock::parse(printed) == Ok(time));
        let key = station_key(station);
        for ParsedTable { stations, trains, style, .. } in sheets {
            let mut times =
                trains.iter_mut().filter(|column| column.name.text == train).flat_map(|column| &mut column.times);
            if let Some(time) = times.find(|time| stations[time.station].key == key && is_printed(&time.cell.text)) {
                let cell = Cell {
                    place: self.manifest.place(&entry.corrected),
                    ..time.cell.saying(entry.corrected.get_ref())
                };
                time.written = style.read(&cell, time.station).swap_remove(0).written;
                time.corrected_from = Some(std::mem::replace(&mut time.cell, cell).text);
                return Ok(format!("time of train {train} at {station}"));
            }
        }
        Err(Problem::error(format!("no timetable prints `{printed}` for train {train} at {station}"))
            .help("give `printed` as it stands in the cell"))
    }

    /// The name under which the tables hold a train that a document prints as `name`.
    pub(super) fn corrected_name(&self, name: &str) -> String {
        let mut entries = self.manifest.entries.correction.iter();
        let entry =
            entries.find(|entry| entry.train.is_some() && entry.station.is_none() && entry.printed.get_ref() == name);
        entry.map_or_else(|| name.to_owned(), |entry| entry.corrected.to_string())
    }
}

fn rename(sheets: &mut [ParsedTable], train: &str, entry: &CorrectionEntry) -> Result<String, Problem> {
    let (printed, corrected) = (entry.printed.get_ref(), entry.corrected.get_ref());
    if train != corrected {
        return Err(Problem::error(format!("this renames `{printed}` to `{corrected}`, but its `train` is `{train}`"))
            .help("give `train` the corrected name; to correct a time, add `station`"));
    }
    let mut columns: Vec<_> = sheets.iter_mut().flat_map(|sheet| &mut sheet.trains).collect();
    // The misprint may be in a meet list alone.
    match columns.iter_mut().find(|column| [printed, corrected].contains(&&column.name.text)) {
        Some(column) => column.name.text.clone_from(corrected),
        None => {
            return Err(Problem::unknown("train", printed, columns.iter().map(|column| &column.name.text)));
        }
    }
    Ok(format!("name of train {train}"))
}
