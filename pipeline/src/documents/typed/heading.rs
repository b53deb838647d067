//! The rows above the stations: each train's name, days, class and AM or PM.

use std::collections::{BTreeMap, BTreeSet};

use super::Typing;
use super::caption::caption;
use super::columns::Columns;
use super::token::{Kind, Row, Token, has_digit};
use super::words::{self, Label};
use crate::documents::Reader;
use crate::input::Cell;
use crate::problem::Problem;
use crate::time::spelling::{Half, Side};

/// What the heading says about one column.
#[derive(Default)]
pub(super) struct Head {
    pub name: Option<Cell>,
    pub days: Option<Cell>,
    /// The heading of days over this column and its neighbours.
    pub banner: Option<Cell>,
    pub class: Option<String>,
    pub half: Option<Half>,
    /// In a table that gives each train a column of arrivals and one of departures.
    pub side: Option<Side>,
    pub reads_up: Option<bool>,
    pub marks: Vec<String>,
}

pub(super) type Heads = BTreeMap<usize, Head>;

/// The cells of a row over each train, with merged cells and ditto marks filled in.
fn over_trains<'a>(row: &'a Row, trains: &[usize]) -> Vec<(usize, &'a Token)> {
    let (mut over, mut left) = (Vec::new(), None);
    for token in
        row.cells.iter().filter(|token| token.kind != Kind::Filler && trains.binary_search(&token.column).is_ok())
    {
        left = Some(token).filter(|token| token.kind != Kind::Ditto).or(left);
        let covered = trains[trains.partition_point(|&train| train < token.column)..].iter();
        over.extend(
            covered.take_while(|&&train| train < token.column + token.width).filter_map(|&train| Some((train, left?))),
        );
    }
    over
}

fn may_be_name(text: &str) -> bool {
    !text.is_empty()
        && !words::is_carriage_classes(text)
        && words::reads_up(text).is_none()
        && text.to_lowercase() != "time"
}

/// The row that names the trains, if any does.
fn name_row(rows: &[Row], trains: &[usize]) -> Option<usize> {
    let score = |(index, row): (usize, &Row)| {
        let label = row.label();
        let names =
            over_trains(row, trains).into_iter().filter(|(_, token)| token.width <= 2 || label == Some(Label::Train));
        let names: Vec<String> =
            names.map(|(_, token)| caption(&token.text, true).rest).filter(|name| may_be_name(name)).collect();
        let numbered = names.iter().filter(|name| has_digit(name)).count();
        let is_likely = names.len() * 2 >= trains.len()
            && names.iter().collect::<BTreeSet<_>>().len() * 2 > names.len()
            && names.iter().all(|name| name.split(' ').count() <= 3 && words::label(name).is_none())
            && (row.cells.len() > 1 || numbered > 0);
        let is_names = label.map_or(is_likely, Label::heads_table) && !names.is_empty();
        is_names.then_some((label == Some(Label::Train), numbered, label.is_some(), index))
    };
    rows.iter().enumerate().filter_map(score).max().map(|best| best.3)
}

impl Reader<'_> {
    pub(super) fn heading(&mut self, rows: &[Row], columns: &Columns, typing: &mut Typing) -> Heads {
        let mut heads: Heads = columns.trains.iter().map(|&column| (column, Head::default())).collect();
        let name_row = name_row(rows, &columns.trains);
        let has_days_row = rows.iter().any(|row| row.label() == Some(Label::Days));
        let (mut titles, mut labelled): (Vec<Row>, _) = (Vec::new(), BTreeSet::new());
        for (index, row) in rows.iter().enumerate() {
            let mut used = match row.label() {
                Some(label @ (Label::Days | Label::Class)) if row.cells.len() > 1 || !row.after_gap => {
                    self.particulars(row, label, columns, &mut heads, &mut labelled);
                    continue;
                }
                _ if Some(index) == name_row && has_days_row => BTreeSet::new(),
                _ => typing.calendar.banners(row, columns, &mut heads),
            };
            used.extend(directions(row, columns, &mut heads));
            if Some(index) == name_row {
                self.names(row, columns, !has_days_row, typing.settings.verbatim, &mut heads, &mut used);
            } else {
                captions(row, columns, &mut heads, &mut used);
            }
            let is_heading = Some(index) == name_row || row.label().is_some_and(Label::heads_table);
            let is_explained = |token: &Token| {
                let column = token.column;
                let is_elsewhere =
                    columns.others.contains(&column) || columns.mileage.as_ref().is_some_and(|m| m.covers(column));
                let is_label = token.label().is_some_and(|label| label != Label::Remark || !used.is_empty());
                used.contains(&column)
                    || (is_elsewhere && (is_heading || !used.is_empty()))
                    || is_label
                    || !matches!(token.kind, Kind::Word | Kind::Time | Kind::Figure)
            };
            let cells: Vec<Token> = row.cells.iter().filter(|token| !is_explained(token)).cloned().collect();
            titles.extend((!cells.is_empty()).then_some(Row { cells, ..*row }));
        }
        self.pass_over_rows(&titles);
        heads
    }

    /// A row that is labelled `Days` or `Class`.
    fn particulars(
        &mut self,
        row: &Row,
        label: Label,
        columns: &Columns,
        heads: &mut Heads,
        given: &mut BTreeSet<(Label, usize)>,
    ) {
        for (column, token) in over_trains(row, &columns.trains) {
            let head = heads.entry(column).or_default();
            if !given.insert((label, column)) {
                let what = if label == Label::Days { "days" } else { "class" };
                self.problems.push(Problem::error(format!("this train is given its {what} twice")).at(&token.place));
            } else if label == Label::Class {
                let is_short = words::is_among(&token.key(), "pass psgr pgr frt fgt mxd");
                head.class = Some(words::class(&token.text).filter(|_| is_short).unwrap_or(&token.text).into());
            } else {
                let caption = caption(&token.text, false);
                head.half = caption.half.or(head.half);
                head.marks.extend(caption.marks);
                head.days = (!caption.rest.is_empty()).then(|| token.saying(caption.rest));
            }
        }
    }

    fn names(
        &mut self,
        row: &Row,
        columns: &Columns,
        with_particulars: bool,
        verbatim: bool,
        heads: &mut Heads,
        used: &mut BTreeSet<usize>,
    ) {
        let over = over_trains(row, &columns.trains);
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        over.iter().for_each(|(_, token)| *counts.entry(&token.text).or_default() += 1);
        for (column, token) in over.into_iter().filter(|(_, token)| !used.contains(&token.column)).collect::<Vec<_>>() {
            let head = heads.entry(column).or_default();
            let rest = if verbatim { token.text.clone() } else { head.take(token, with_particulars) };
            match words::class(&rest).filter(|_| counts[token.text.as_str()] > token.width && !verbatim) {
                Some(class) => drop(head.class.get_or_insert(class.into())),
                None if verbatim || may_be_name(&rest) => head.name = Some(token.saying(rest)),
                None if words::is_carriage_classes(&rest) => continue,
                None => {}
            }
            used.insert(token.column);
        }
        let is_taken = |column| {
            column == columns.station
                || [&columns.trains, &columns.sides, &columns.others].iter().any(|list| list.contains(&column))
        };
        for token in row
            .cells
            .iter()
            .filter(|token| !used.contains(&token.column) && !is_taken(token.column))
            .collect::<Vec<_>>()
        {
            let is_distances = columns.mileage.as_ref().is_some_and(|mileage| mileage.covers(token.column));
            if !is_distances && token.label().is_none() && matches!(token.kind, Kind::Word | Kind::Figure) {
                self.no_times(token);
                used.insert(token.column);
            }
        }
    }
}

impl Head {
    /// Takes what a cell says besides a name, and returns the rest.
    fn take(&mut self, token: &Token, with_particulars: bool) -> String {
        let caption = caption(&token.text, with_particulars);
        self.half = caption.half.or(self.half);
        self.side = caption.side.or(self.side);
        self.days = self.days.take().or(caption.days.map(|days| token.saying(days)));
        self.class = self.class.take().or(caption.class.map(Into::into));
        self.marks.extend(caption.marks);
        caption.rest
    }
}

/// A row that is neither the names nor labelled: each cell speaks for itself.
fn captions(row: &Row, columns: &Columns, heads: &mut Heads, used: &mut BTreeSet<usize>) {
    let mut over = over_trains(row, &columns.trains);
    over.retain(|(_, token)| !used.contains(&token.column) && token.text.split(' ').count() <= 8);
    for (column, token) in over {
        let head = heads.entry(column).or_default();
        let whole = caption(&token.text, true);
        let class = words::class(&whole.rest);
        if let Kind::Side(side) = token.kind {
            head.side = Some(side);
        } else if whole.rest.is_empty() || class.is_some() || whole.rest.eq_ignore_ascii_case("time") {
            head.take(token, true);
            head.class = head.class.take().or(class.map(Into::into));
        } else {
            head.half = whole.half.or(head.half);
            // A letter may be a footnote's, which can give the train its days.
            head.marks.extend((whole.rest.chars().count() == 1).then_some(whole.rest));
            continue;
        }
        used.insert(token.column);
    }
}

/// `Read down` and `Read up` apply to their side of the stations, or else from
/// where they stand to the right.
fn directions(row: &Row, columns: &Columns, heads: &mut Heads) -> Vec<usize> {
    let is_left = |column: usize| column < columns.station;
    let has_both_sides = columns.trains.first().is_some_and(|&first| is_left(first))
        && columns.trains.last().is_some_and(|&last| !is_left(last));
    let said = row.cells.iter().filter_map(|token| Some((token, words::reads_up(&token.text)?)));
    let mut used = Vec::new();
    for (token, reads_up) in said {
        let applies = |column: usize| {
            if has_both_sides { is_left(column) == is_left(token.column) } else { column >= token.column }
        };
        heads.iter_mut().filter(|(column, _)| applies(**column)).for_each(|(_, head)| head.reads_up = Some(reads_up));
        used.extend((!has_digit(&token.text)).then_some(token.column));
    }
    used
}
