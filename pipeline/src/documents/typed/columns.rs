//! What each column of a table holds, by its heading or else by its cells.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::{Block, Part, part};
use super::caption::caption;
use super::mileage::Mileage;
use super::token::{Kind, Row, Token, has_digit};
use super::words::{self, Label};
use crate::documents::Reader;
use crate::documents::inference::Inference;
use crate::documents::sheet::argument;
use crate::input::Settings;
use crate::time::spelling::{Form, spell};

pub(super) struct Columns {
    pub station: usize,
    pub mileage: Option<Mileage>,
    /// Those that hold Ar and Lv.
    pub sides: Vec<usize>,
    /// From left to right.
    pub trains: Vec<usize>,
    /// The one that names each station's line.
    pub line: Option<usize>,
    pub platforms: Vec<usize>,
    /// Those that hold something else, which is already reported.
    pub others: Vec<usize>,
}

/// The cells of one column, above the stations and beside them.
#[derive(Default)]
pub(super) struct Column<'a> {
    pub head: Vec<&'a Token>,
    pub body: Vec<&'a Token>,
}

pub(super) fn gather(block: &Block) -> BTreeMap<usize, Column<'_>> {
    let mut columns: BTreeMap<usize, Column> = BTreeMap::new();
    let is_stations = |row: &&Row| row.cells.len() > 1 && row.label().is_none();
    for token in block.body.iter().filter(is_stations).flat_map(|row| &row.cells) {
        columns.entry(token.column).or_default().body.extend(Some(token).filter(|token| token.kind != Kind::Filler));
    }
    // A title names no column.
    let is_heading = |row: &&Row| row.cells.len() > 1 || row.label().is_some_and(Label::heads_table);
    for token in block.head.iter().filter(is_heading).flat_map(|row| &row.cells) {
        columns.entry(token.column).or_default().head.push(token);
    }
    columns
}

/// How plainly a cell holds a time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Plainness {
    /// `1`, `yes`
    None,
    /// `744`
    Digits,
    /// `7.44`
    Pointed,
    /// `7:44`, `7.44a`
    Clock,
}

impl Column<'_> {
    fn plainness(&self) -> Plainness {
        let of = |token: &&Token| match spell(&token.text).map(|mut times| times.swap_remove(0)) {
            Some(time) if time.form == Form::Hour => Plainness::None,
            Some(time) if time.half.is_some() || time.side.is_some() || !time.marks.is_empty() => Plainness::Clock,
            Some(time) if time.form == Form::Digits => Plainness::Digits,
            Some(time) if time.form == Form::Point => Plainness::Pointed,
            Some(_) => Plainness::Clock,
            None if token.kind == Kind::Time && !token.text.contains('.') => Plainness::Clock,
            None if token.kind == Kind::Time => Plainness::Pointed,
            None => Plainness::None,
        };
        self.body.iter().map(of).max().unwrap_or(Plainness::None)
    }

    /// Flags, heights or fares, under a heading that is no train's number, beside plainer times.
    fn holds_other_figures(&self, plainest: Plainness) -> bool {
        let own = self.plainness();
        let is_flags = self.body.len() > 1 && self.body.iter().all(|token| ["0", "1"].contains(&token.text.as_str()));
        // `pop 1940` is no train's number.
        let is_number = |text: &str| {
            has_digit(text) && !caption(text, true).rest.split(|c: char| !c.is_lowercase()).any(|word| word.len() > 2)
        };
        let is_trains = |token: &&Token| {
            is_number(&token.text)
                || token.kind != Kind::Word
                || words::class(&token.text).is_some()
                || words::names_days(&token.text)
        };
        let is_headed_otherwise = !self.head.is_empty() && !self.head.iter().any(is_trains);
        let is_numbered = self.head.iter().any(|token| token.kind == Kind::Figure);
        let has_figures = self.body.iter().any(|token| token.is_numeric());
        own < plainest
            && has_figures
            && (is_flags || is_headed_otherwise || (own == Plainness::None && !is_numbered && self.body.len() > 1))
    }

    fn names(&self) -> BTreeSet<String> {
        let names = self.body.iter().filter(|token| token.is_name());
        names.map(|name| super::station_names::clean(&name.text).key()).collect()
    }

    fn is_headed(&self, label: Label) -> bool {
        self.head.iter().any(|token| token.label() == Some(label))
    }

    /// Whether it holds anything that can only be a time.
    pub fn has_clock_times(&self) -> bool {
        let is_clock = |token: &&Token| {
            spell(&token.text).is_some_and(|times| matches!(times[0].form, Form::Clock | Form::Spaced))
        };
        self.body.iter().filter(|token| token.kind == Kind::Time).any(is_clock)
    }

    pub fn is_aside(&self) -> bool {
        const ASIDES: &str = "capacity siding sidings cars length feet ft elevation elev altitude fare fares zone code \
                              call calls office population latitude longitude lat lon seq sequence order between id index major minor";
        let names_aside = |token: &&Token| {
            let is_label = matches!(
                token.label(),
                Some(Label::Remark | Label::Days | Label::Class | Label::Distance | Label::Platform | Label::Summary)
            );
            is_label || words::words(&token.text).iter().any(|word| words::is_among(word, ASIDES))
        };
        self.head.iter().any(names_aside) && !self.has_clock_times()
    }
}

fn station_column(columns: &BTreeMap<usize, Column>) -> Option<usize> {
    let scored = columns.iter().filter(|(_, column)| !column.body.is_empty() && !column.is_headed(Label::Line)).map(
        |(&index, column)| {
            let (names, is_headed) = (column.names().len(), column.is_headed(Label::Station));
            let has_only_marks = column.body.iter().all(|token| matches!(token.kind, Kind::Side(_) | Kind::Time));
            let score =
                if is_headed && (names > 1 || !has_only_marks) { names * 3 + 2 } else { names.max(is_headed.into()) };
            (score, column.body.iter().map(|token| token.text.len()).sum::<usize>(), std::cmp::Reverse(index))
        },
    );
    scored.max().filter(|best| best.0 > 0).map(|best| best.2.0)
}

/// Two tables that stand side by side, each with its own stations, become two blocks.
pub(super) fn part_side_by_side(mut block: Block) -> Vec<Block> {
    let mut blocks = Vec::new();
    while let Some(cut) = second_table(&block) {
        let right_of = |rows: &mut Vec<Row>| {
            let half = |row: &mut Row| {
                let cells = row.cells.split_off(row.cells.partition_point(|token| token.column < cut));
                (!cells.is_empty()).then_some(Row { cells, ..*row })
            };
            let right = rows.iter_mut().filter_map(half).collect();
            rows.retain(|row| !row.cells.is_empty());
            right
        };
        let [head, body, foot] = [&mut block.head, &mut block.body, &mut block.foot].map(right_of);
        let right = Block { head, body, foot, ..Block::default() };
        blocks.push(std::mem::replace(&mut block, right));
    }
    blocks.push(block);
    blocks
}

/// The first column of a second table, if there is one.
fn second_table(block: &Block) -> Option<usize> {
    let columns = gather(block);
    let timed = block.body.iter().filter(|row| part(row) == Part::Timed).count();
    let mut named = columns
        .iter()
        .filter(|(_, column)| !column.is_headed(Label::Line))
        .map(|(&index, column)| (index, column, column.names()));
    let (first, _, names) = named.find(|(.., names)| names.len() > 1 && names.len() * 3 > timed)?;
    let (second, ..) = named.find(|(second, column, others)| {
        let differs = block.body.iter().any(|row| {
            row.at(first).zip(row.at(*second)).is_some_and(|(one, other)| {
                let key = |token: &Token| super::station_names::clean(&token.text).key();
                one.is_name() && other.is_name() && key(one) != key(other)
            })
        });
        others.len() > 1 && (column.is_headed(Label::Station) || others.intersection(&names).count() > 1) && differs
    })?;
    let before = columns.range(..first).count();
    let cut = *columns.range(..=second).rev().nth(before)?.0;
    let has_times = |column: &Column| column.body.iter().any(|token| token.is_numeric());
    (cut > first && columns.range(..cut).any(|(_, column)| has_times(column))).then_some(cut)
}

impl Reader<'_> {
    pub(super) fn columns(&mut self, block: &Block, settings: &Settings) -> Option<Columns> {
        let mut all = gather(block);
        let station = station_column(&all)?;
        all.remove(&station);
        let ignored = all.extract_if(.., |_, column| column.head.iter().any(|token| settings.ignore.has(&token.text)));
        let ignored: Vec<_> = ignored.collect();
        let mut take = |label: Label, test: fn(&Token) -> bool| {
            let is_wanted = |column: &Column| column.is_headed(label) && column.body.iter().all(|token| test(token));
            all.extract_if(.., |_, column| is_wanted(column)).map(|(index, _)| index).collect::<Vec<_>>()
        };
        let line = take(Label::Line, |token| token.kind != Kind::Time).first().copied();
        let platforms = take(Label::Platform, |token| token.kind != Kind::Time && token.text.len() <= 4);
        let mileage = self.mileage(&mut all, station, settings);
        let others = line.iter().chain(&platforms).copied().collect();
        let mut columns = Columns { station, mileage, sides: Vec::new(), trains: Vec::new(), line, platforms, others };
        for (index, column) in ignored {
            if let Some(top) = column.head.last() {
                self.infer(
                    &top.place,
                    Inference::new(format!("column `{}`", top.shown()), "not read", "An option says so."),
                );
            }
            columns.others.push(index);
        }
        let plainest = all.values().map(Column::plainness).max().unwrap_or(Plainness::None);
        for (index, column) in all.into_iter().filter(|(_, column)| !column.body.is_empty()) {
            let all_are = |test: fn(&Token) -> bool| column.body.iter().all(|token| test(token));
            let is_numbered = column.head.iter().any(|token| token.kind == Kind::Figure);
            if all_are(|token| matches!(token.kind, Kind::Side(_) | Kind::Ditto)) {
                columns.sides.push(index);
            } else if column.is_aside() || counts_rows(&column) {
                self.leave_out(&column, "Its heading or its figures show that it is something else.");
                columns.others.push(index);
            } else if column.holds_other_figures(plainest) {
                self.leave_out(&column, "Its figures are not written as the trains' times are.");
                columns.others.push(index);
            } else if !is_numbered
                && all_are(|token| !(token.is_numeric() || (token.text.len() < 8 && has_digit(&token.text))))
            {
                self.leave_out(&column, "It holds no time.");
                columns.others.push(index);
            } else {
                columns.trains.push(index);
            }
        }
        Some(columns)
    }

    fn leave_out(&mut self, column: &Column, why: &str) {
        if let Some(top) = column.head.last().or(column.body.first()) {
            let inference = Inference::new(format!("column `{}`", top.shown()), "not read as a train", why);
            let help = column.head.last().map(|head| format!("to say so, add --ignore {}", argument(&head.shown())));
            self.assume(&top.place, Inference { help, ..inference });
        }
    }
}

/// Whether a column only numbers the rows: 1, 2, 3.
pub(super) fn counts_rows(column: &Column) -> bool {
    let numbers: Option<Vec<u32>> = column.body.iter().map(|token| token.text.parse().ok()).collect();
    numbers.is_some_and(|numbers| {
        numbers.len() > 1
            && numbers[0] <= 1
            && numbers.array_windows().all(|[a, b]| a + 1 == *b || a == b)
            && numbers[0] < numbers[numbers.len() - 1]
    })
}
