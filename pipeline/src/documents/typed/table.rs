//! One block of rows into a [`Sheet`].

use std::collections::BTreeMap;

use super::blocks::Block;
use super::body::{Call, regroup};
use super::columns::Columns;
use super::day_phrases::{is_fragment, mentions_days, phrase};
use super::heading::{Head, Heads, footing};
use super::notes::{self, Note, Standing};
use super::token::{Kind, Row, Token, has_digit};
use super::words::{self, Label};
use super::{Style, Table, Typing};
use crate::documents::Reader;
use crate::documents::inference::Inference;
use crate::documents::sheet::{Sheet, StationRow, TimeCell, TrainColumn};
use crate::input::{Cell, ShortMinutes};
use crate::problem::Problem;
use crate::time::spelling::{Half, Side, is_reference, spell};

/// A train's cells from top to bottom, each with its row.
type Cells<'a> = Vec<(&'a Call<'a>, &'a Token)>;

impl Reader<'_> {
    pub(super) fn table(&mut self, mut block: Block, typing: &mut Typing) -> Result<Option<Table>, Problem> {
        self.keep_notes(&block.comments[0], Standing::Above, typing);
        let has_heading = block.head.iter().any(|row| row.label() == Some(Label::Station));
        let is_one_row = block.body.len() == 1 && !has_heading;
        let columns = if is_one_row { None } else { self.columns(&block, typing.settings) };
        let Some(columns) = columns.filter(|columns| has_heading || !columns.trains.is_empty()) else {
            return self.no_table(block, typing).map(|()| None);
        };
        regroup(&mut block, &columns, typing);
        let mut heads = self.heading(&block.head, &columns, typing);
        footing(&mut block.foot, &columns, &mut heads, typing.is_aligned);
        let (stations, calls) = self.stations(&block.body, &columns, &heads, typing);
        side_notes(&block.body, &columns, typing);
        self.keep_notes(&block.foot, Standing::Below, typing);
        self.keep_notes(&block.comments[1], Standing::Below, typing);
        if stations.is_empty() {
            return Ok(None);
        }

        let owners = owners(&columns, &mut heads);
        let trains = self.cells_by_train(&calls, &columns, &owners);
        let texts: Vec<Vec<&Cell>> =
            trains.values().map(|cells| cells.iter().map(|(_, token)| &token.cell).collect()).collect();
        let mut sheet = Sheet {
            basis: typing.file.basis.clone(),
            class: typing.file.class.map(str::to_owned),
            settings: typing.file.settings.clone(),
            style: Style::of(&texts, heads.values().any(|head| head.half.is_some()), typing.settings),
            stations,
            trains: Vec::new(),
            in_km: columns.mileage.as_ref().is_some_and(|mileage| mileage.in_km),
            rounding: columns.mileage.as_ref().map_or(0.0, |mileage| mileage.rounding),
        };
        let mut last_banner = None;
        for (column, cells) in trains {
            let head = &heads[&column];
            let banner = head.said.banner.as_ref().map(|banner| banner.cell.column);
            let section = sheet.trains.last().map_or(0, |last| last.section + usize::from(banner != last_banner));
            if let Some(mut train) = self.train(head, &cells, &columns, &sheet, typing) {
                let own: Vec<usize> =
                    owners.range(column..).take_while(|(_, owner)| **owner == column).map(|(own, _)| *own).collect();
                self.workings(&mut train, &own, &calls, &columns, &sheet.stations);
                sheet.trains.push(TrainColumn { section, ..train });
            }
            last_banner = banner;
        }
        if heads.values().any(|head| head.name.is_some()) {
            self.refuse_stray_cells(&mut sheet);
        }
        self.explain_spelling(&sheet, typing);
        let has_marks = sheet.trains.iter().any(|train| {
            !train.said.marks.is_empty()
                || train.said.banner.is_some()
                || train.times.iter().any(|time| time.half.is_some() || !time.marks.is_empty())
        });
        let has_dots = block
            .body
            .iter()
            .flat_map(|row| &row.cells)
            .any(|token| token.text.contains("..") || token.text.contains(['…']) || token.text == ". .");
        let is_as_printed = !has_heading
            || has_marks
            || has_dots
            || typing.is_aligned
            || sheet.trains.iter().any(|train| train.is_left_of_stations);
        Ok(Some(Table { sheet, at: typing.at, is_listed: false, is_as_printed }))
    }

    /// Rows that make no table are notes, unless they hold times.
    fn no_table(&mut self, block: Block, typing: &mut Typing) -> Result<(), Problem> {
        let is_times = |row: &&Row| row.has(Kind::Time) && (row.cells.len() > 2 || block.body.len() > 1);
        if let Some(time) =
            block.body.iter().find(is_times).and_then(|row| row.cells.iter().find(|token| token.kind == Kind::Time))
        {
            let help = "a table has a column of two or more stations; if they run across it, add --stations-run across";
            return Err(Problem::error("this time is in no table of stations and trains").at(&time.place).help(help));
        }
        let Block { head, body, foot, comments: [_, comments] } = block;
        self.keep_notes(&[head, body, foot, comments].concat(), Standing::Above, typing);
        Ok(())
    }

    /// Each train's cells, by its first column.
    fn cells_by_train<'a>(
        &mut self,
        calls: &'a [Call<'a>],
        columns: &Columns,
        owners: &BTreeMap<usize, usize>,
    ) -> BTreeMap<usize, Cells<'a>> {
        let mut trains: BTreeMap<usize, Cells> = BTreeMap::new();
        for call in calls.iter().filter(|call| call.label.is_none()) {
            for token in call.row.cells.iter().filter(|token| token.kind != Kind::Filler) {
                let column = token.column;
                let is_known =
                    column == columns.station || columns.sides.contains(&column) || columns.others.contains(&column);
                match owners.get(&column) {
                    Some(&owner) => trains.entry(owner).or_default().push((call, token)),
                    None if is_known || columns.mileage.as_ref().is_some_and(|mileage| mileage.covers(column)) => {}
                    None if matches!(token.kind, Kind::Side(_) | Kind::Half(_)) => {}
                    None => self.pass_over(&[&token.cell]),
                }
            }
        }
        trains
    }

    fn train(
        &mut self,
        head: &Head,
        cells: &Cells,
        columns: &Columns,
        sheet: &Sheet,
        typing: &mut Typing,
    ) -> Option<TrainColumn> {
        let (mut times, mut remarks, mut half) = (Vec::<TimeCell>::new(), Vec::<(usize, &Token)>::new(), head.half);
        for &(call, token) in cells {
            let is_time = call.station.is_some() && spell(&token.text).is_some();
            let station = match (token.kind, call.station) {
                (Kind::Half(next), _) if !is_time => {
                    half = Some(next);
                    continue;
                }
                (_, Some(station)) if !typing.settings.no_time.has(&token.text) => station,
                _ => continue,
            };
            let above = times.last().filter(|above| above.station == station && token.kind == Kind::Ditto);
            let read = match above {
                Some(above) => vec![TimeCell { side: None, marks: Vec::new(), ..above.clone() }],
                None if !is_time && is_remark(token) => {
                    remarks.push((station, token));
                    continue;
                }
                None => sheet.style.read(token, station),
            };
            let side = side_of(call, token, columns).or(head.side.filter(|_| cells[0].1.column == token.column));
            times.extend(read.into_iter().map(|time| TimeCell { half: half.take(), side: time.side.or(side), ..time }));
        }
        let Some(first) = times.first() else {
            self.no_times(head.name.as_ref().unwrap_or(cells[0].1));
            return None;
        };
        let by_time =
            || first.cell.saying(format!("{} {}", first.cell.shown(), sheet.stations[first.station].name.text));
        let name = head.name.clone().unwrap_or_else(by_time);
        if typing.settings.ignore.has(&name.text) {
            self.infer(&name.place, Inference::new(format!("train {}", name.text), "not read", "An option says so."));
            return None;
        }
        let mut said = head.said.clone();
        let run = first.station..=times[times.len() - 1].station;
        for words in remarks.chunk_by(|a, b| a.0 + 1 >= b.0 && is_fragment(&a.1.text) && is_fragment(&b.1.text)) {
            let cell =
                words[0].1.saying(words.iter().map(|(_, token)| token.text.as_str()).collect::<Vec<_>>().join(" "));
            if mentions_days(&cell.text)
                && phrase(&cell.text).is_some()
                && words.iter().all(|(at, _)| !run.contains(at))
            {
                said.among.push(cell);
            } else {
                words.iter().for_each(|(station, token)| self.remark(token, &sheet.stations[*station]));
            }
        }
        // What stands at the foot is the last time's.
        let last = times.len() - 1;
        times[last].half = times[last].half.or(half.filter(|&half| half != Half::Night));
        Some(TrainColumn {
            name,
            is_named: head.name.is_some(),
            said,
            days: None,
            next_working: None,
            class: head.class.clone(),
            times,
            remarks: remarks.into_iter().map(|(station, token)| (station, token.text.clone())).collect(),
            reads_up: head.reads_up,
            is_left_of_stations: cells[0].1.column < columns.station,
            section: 0,
            is_unsettled: false,
        })
    }

    pub(super) fn no_times(&mut self, head: &Cell) {
        self.assume(&head.place, Inference::new(format!("column `{}`", head.shown()), "not read", "It holds no time."));
    }

    fn remark(&mut self, token: &Token, station: &StationRow) {
        let cause =
            format!("`{}` at {} is not a time, and is kept in `facts` as a remark", token.shown(), station.name.text);
        self.problems.push(Problem::warning(cause).at(&token.place));
    }

    /// Among named trains, one cell by itself is a slip of the typist's.
    fn refuse_stray_cells(&mut self, sheet: &mut Sheet) {
        for train in sheet.trains.extract_if(.., |train| !train.is_named && train.times.len() == 1) {
            let cell = &train.times[0].cell;
            let cause = format!("`{}` is in a column that has no train at its head", cell.shown());
            self.problems.push(Problem::error(cause).at(&cell.place).help("move it under its train"));
        }
    }

    /// Reports, once for the table, each way of writing that had to be interpreted.
    fn explain_spelling(&mut self, sheet: &Sheet, typing: &Typing) {
        let times = || sheet.trains.iter().flat_map(|train| &train.times).filter(|time| time.written.is_ok());
        let short = sheet.style.short_minutes.filter(|_| typing.settings.short_minutes.is_none());
        if let Some((short, time)) =
            short.and_then(|short| Some((short, times().find(|time| Style::is_short(&time.cell))?)))
        {
            let (value, other) = if short == ShortMinutes::Tens {
                ("tens: 7.4 is 7:40", "units")
            } else {
                ("units: 7.4 is 7:04", "tens")
            };
            let inference = Inference::new(
                format!("minutes of one digit in {}", sheet.title()),
                value,
                "The other times agree with that.",
            );
            self.infer(&time.cell.place, inference.help(format!("if not, add --short-minutes {other}")));
        }
    }
}

/// The first column of the train in each column. A train has two if one is headed Arr and one Dep.
fn owners(columns: &Columns, heads: &mut Heads) -> BTreeMap<usize, usize> {
    let mut owners: BTreeMap<usize, usize> = columns.trains.iter().map(|&column| (column, column)).collect();
    for &[left, right] in columns.trains.array_windows() {
        let (one, other) = (&heads[&left], &heads[&right]);
        let is_same = other.name.as_ref().is_none_or(|name| one.name.as_ref().is_some_and(|own| own.text == name.text));
        if one.side.is_some() && other.side.is_some() && one.side != other.side && is_same && owners[&left] == left {
            owners.insert(right, left);
            let other = other.said.clone();
            let said = &mut heads.entry(left).or_default().said;
            said.labelled = said.labelled.take().or(other.labelled);
            said.above.extend(other.above);
            said.marks.extend(other.marks);
        }
    }
    owners
}

/// Keeps what a column of notes beside the table says.
fn side_notes(body: &[Row], columns: &Columns, typing: &mut Typing) {
    for &column in columns.others.iter().filter(|&&column| Some(column) != columns.line) {
        let mut after_gap = false;
        let mut cell = |row: &Row| {
            let token = row.at(column).filter(|token| token.kind == Kind::Word && row.cells.len() > 1);
            let after_gap = std::mem::replace(&mut after_gap, token.is_none());
            Some(Row { after_gap, cells: vec![token?.clone()], ..*row })
        };
        let rows: Vec<Row> = body.iter().filter_map(&mut cell).collect();
        typing.notes.extend(notes::lines(&rows).into_iter().map(|cell| Note {
            cell,
            at: typing.at,
            standing: Standing::Below,
        }));
    }
}

/// The Ar or Lv that stands nearest to a time, on its side of the stations.
fn side_of(call: &Call, token: &Token, columns: &Columns) -> Option<Side> {
    let distance = |column: &&usize| {
        ((**column < columns.station) != (token.column < columns.station), column.abs_diff(token.column))
    };
    let marked = columns.sides.iter().min_by_key(distance).and_then(|&column| call.row.at(column));
    match marked.map(|mark| mark.kind) {
        Some(Kind::Side(side)) => Some(side),
        _ => call.side,
    }
}

/// Whether a cell says something about the call in place of a time: `f`, `Mon.`, `{12}`.
fn is_remark(token: &Token) -> bool {
    let text = token.text.as_str();
    let is_bracketed = text.starts_with(['{', '[']) && text.ends_with(['}', ']']) && !text.contains(':');
    let is_word = words::is_among(&token.key(), "s f x r stop stops flag request pass passes nonstop via");
    is_bracketed
        || text.chars().all(is_reference)
        || (is_word && !has_digit(text))
        || matches!(token.kind, Kind::Side(_))
        || words::names_days(text)
        || (!has_digit(text) && (mentions_days(text) || words::is_among(&token.key(), "only except excepted and")))
        || (words::is_carriage_classes(text) && text.contains(['&', ',']))
}
