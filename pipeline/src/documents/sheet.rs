//! The shape of a printed timetable: stations down, trains across.

use super::{is_miles_heading, miles};
use crate::basis::Basis;
use crate::input::{Cell, Text, read_grid};
use crate::problem::{Problem, Problems};

/// One table of a timetable file.
pub(super) struct Sheet {
    pub basis: Basis,
    /// The class of the trains that the table gives none.
    pub class: Option<String>,
    pub stations: Vec<StationRow>,
    pub trains: Vec<TrainColumn>,
}

pub(super) struct StationRow {
    pub name: Cell,
    pub miles: Option<(f64, Cell)>,
    /// True also when the cell could not be read, which is already reported.
    pub has_miles_cell: bool,
}

pub(super) struct TrainColumn {
    pub name: Cell,
    pub days: Option<Cell>,
    pub class: Option<Cell>,
    pub times: Vec<TimeCell>,
}

pub(super) struct TimeCell {
    pub station: String,
    pub cell: Cell,
    pub corrected_from: Option<String>,
}

/// What each column of a table holds, by its index.
struct Heading {
    station: usize,
    miles: Option<usize>,
    trains: Vec<usize>,
}

/// Reads every table in the file. Each begins with a row that holds `Station`.
pub(super) fn read(text: &Text, basis: &Basis, class: Option<&str>, problems: &mut Problems) -> Vec<Sheet> {
    let rows = read_grid(text);
    if !rows.iter().any(|row| station_column(row).is_some()) {
        problems.push(
            Problem::error("no timetable was found in this file")
                .at(&rows.first().map_or(text.place(0..0), |row| row[0].place.clone()))
                .help("begin each table with a row such as `Station,Miles,303,305`"),
        );
        return Vec::new();
    }
    let mut sheets = Vec::new();
    for table in rows.chunk_by(|_, next| station_column(next).is_none()) {
        let Some(station) = station_column(&table[0]) else {
            table.iter().for_each(|row| problems.push(outside_table(row)));
            continue;
        };
        let mut sheet =
            Sheet { basis: basis.clone(), class: class.map(str::to_owned), stations: Vec::new(), trains: Vec::new() };
        let heading = sheet.read_heading(&table[0], station, problems);
        for row in &table[1..] {
            sheet.read_row(&heading, row, problems);
        }
        sheets.push(sheet);
    }
    sheets
}

fn station_column(row: &[Cell]) -> Option<usize> {
    row.iter().position(|cell| ["station", "stations"].contains(&cell.key().as_str()))
}

fn filled(row: &[Cell]) -> impl Iterator<Item = (usize, &Cell)> {
    row.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty())
}

/// A row above the first heading is a title, unless it holds times.
fn outside_table(row: &[Cell]) -> Problem {
    match row.iter().find(|cell| crate::time::clock::parse(&cell.text).is_ok()) {
        Some(cell) => Problem::error("this row comes before any heading row")
            .at(&cell.place)
            .help("begin each table with a row such as `Station,Miles,303,305`"),
        None => note(&row[0]),
    }
}

pub(super) fn note(cell: &Cell) -> Problem {
    Problem::warning("this row was taken for a title or a note, and not read").at(&cell.place)
}

fn is_arrive_or_leave(cell: &Cell) -> bool {
    const MARKS: [&str; 12] = ["a", "ar", "arr", "arrive", "l", "lv", "leave", "d", "dep", "depart", "arlv", "arrdep"];
    MARKS.contains(&cell.key().as_str())
}

/// Printers fill the cells of a train that has no time with dots, dashes or rules.
fn is_blank(cell: &Cell) -> bool {
    cell.text.chars().all(|c| " .…|-–—".contains(c))
}

impl Sheet {
    fn read_heading(&mut self, row: &[Cell], station: usize, problems: &mut Problems) -> Heading {
        let miles = row.iter().position(is_miles_heading);
        let mut trains = Vec::new();
        for (index, cell) in filled(row).filter(|&(index, _)| index != station && Some(index) != miles) {
            match cell.key().as_str() {
                "arlv" | "arrdep" => {}
                "km" | "kilometres" | "kilometers" => problems.push(
                    Problem::error("distances are read in miles only").at(&cell.place).help("give a `Miles` column"),
                ),
                _ => {
                    trains.push(index);
                    self.trains.push(TrainColumn { name: cell.clone(), days: None, class: None, times: Vec::new() });
                }
            }
        }
        if trains.is_empty() {
            problems.push(Problem::error("this table names no train").at(&row[station].place));
        }
        Heading { station, miles, trains }
    }

    fn read_row(&mut self, heading: &Heading, row: &[Cell], problems: &mut Problems) {
        let at = |index: usize| row.get(index).filter(|cell| !is_blank(cell));
        let name = at(heading.station);
        if let (Some(name), 1, Some(_)) = (name, filled(row).count(), heading.miles) {
            if !["days", "class"].contains(&name.key().as_str()) {
                problems.push(note(name));
            }
            return;
        }
        for (index, cell) in filled(row) {
            let has_heading =
                index == heading.station || Some(index) == heading.miles || heading.trains.contains(&index);
            if !has_heading && !is_arrive_or_leave(cell) && !is_blank(cell) {
                problems.push(
                    Problem::error(format!("`{}` is in a column that has no train at its head", cell.text))
                        .at(&cell.place)
                        .help("name the train in the heading row; a column with no name holds only Ar and Lv"),
                );
            }
        }
        let cells = heading.trains.iter().map(|&index| at(index).cloned());
        match name.map(Cell::key).as_deref() {
            Some(label @ ("days" | "class")) => {
                for (train, cell) in self.trains.iter_mut().zip(cells) {
                    let slot = if label == "days" { &mut train.days } else { &mut train.class };
                    match (&slot, cell) {
                        (Some(_), Some(cell)) => problems.push(
                            Problem::error(format!("train {} is given its {label} twice", train.name.text))
                                .at(&cell.place),
                        ),
                        (None, cell) => *slot = cell,
                        _ => {}
                    }
                }
            }
            _ => {
                let distance = heading.miles.and_then(at);
                let Some(station) = self.station_of(name, distance, row, problems) else {
                    return;
                };
                for (train, cell) in self.trains.iter_mut().zip(cells) {
                    train.times.extend(cell.map(|cell| TimeCell {
                        station: station.clone(),
                        cell,
                        corrected_from: None,
                    }));
                }
            }
        }
    }

    /// Notes the row's station. A `Lv` row may leave out the name of the one above.
    fn station_of(
        &mut self,
        name: Option<&Cell>,
        distance: Option<&Cell>,
        row: &[Cell],
        problems: &mut Problems,
    ) -> Option<String> {
        let above = self.stations.last().map(|station| &station.name);
        let is_leaving = |cell: &Cell| is_arrive_or_leave(cell) && !cell.key().starts_with('a');
        let Some(name) = name.or(above.filter(|_| row.iter().any(is_leaving))).cloned() else {
            let first = row.iter().find(|cell| !is_blank(cell))?;
            problems.push(Problem::error("this row names no station").at(&first.place));
            return None;
        };
        let miles = distance.and_then(|cell| Some((problems.keep(miles(cell))?, cell.clone())));
        self.stations.push(StationRow { name: name.clone(), has_miles_cell: distance.is_some(), miles });
        Some(name.text)
    }
}
