//! The rows above the stations: each train's name, days, class and AM or PM.

use std::collections::{BTreeMap, BTreeSet};

use super::Typing;
use super::banners;
use super::caption::caption;
use super::claims::Said;
use super::columns::Columns;
use super::day_phrases::{mentions_days, phrase};
use super::notes::{Note, Standing};
use super::token::{Kind, Row, Token, has_digit};
use super::words::{self, Label};
use crate::documents::Reader;
use crate::input::Cell;
use crate::problem::Problem;
use crate::time::spelling::{Half, Side, is_reference};

/// What the heading says about one column.
#[derive(Default)]
pub(super) struct Head {
    pub name: Option<Cell>,
    pub said: Said,
    pub class: Option<String>,
    pub half: Option<Half>,
    /// In a table that gives each train a column of arrivals and one of departures.
    pub side: Option<Side>,
    pub reads_up: Option<bool>,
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
        let mut heads: Heads = columns
            .trains
            .iter()
            .map(|&column| (column, Head { said: Said { column, ..Said::default() }, ..Head::default() }))
            .collect();
        let name_row = name_row(rows, &columns.trains);
        let has_days_row = rows.iter().any(|row| row.label() == Some(Label::Days));
        let (mut titles, mut labelled): (Vec<Row>, _) = (Vec::new(), BTreeSet::new());
        for (index, row) in rows.iter().enumerate() {
            // Above the trains' names, words that reach over the table are its title wherever they begin.
            let is_above = name_row.is_none_or(|names| index < names);
            let is_wide =
                |token: &Token| token.text.len() > 14 || rows.get(index + 1).is_none_or(|next| next.after_gap);
            let has_title = |token: &Token| {
                token.is_name()
                    && token.label().is_none()
                    && !columns.trains.contains(&token.column)
                    && !mentions_days(&token.text)
            };
            let is_title = is_above
                && row.label().is_none()
                && match &row.cells[..] {
                    [only] => {
                        (typing.is_aligned && is_wide(only) || only.column == 0)
                            && only.width == 1
                            && only.text.len() > 4
                            && only.kind == Kind::Word
                            && (name_row.is_some() || typing.is_aligned)
                    }
                    cells => {
                        name_row.is_some()
                            && cells.iter().any(has_title)
                            && cells.iter().filter(|it| mentions_days(&it.text)).count() == 1
                            && cells.array_windows().all(|[a, b]| a.column + a.width == b.column)
                    }
                };
            if is_title && words::reads_up(&row.cells[0].text).is_none() {
                titles.push(row.clone());
                continue;
            }
            let mut used = match row.label() {
                Some(label @ (Label::Days | Label::Class)) if row.cells.len() > 1 || !row.after_gap => {
                    self.particulars(row, label, columns, &mut heads, &mut labelled);
                    continue;
                }
                _ if Some(index) == name_row && has_days_row => BTreeSet::new(),
                _ => banners::spread(row, columns, &mut heads),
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
                    || ((is_elsewhere && (is_heading || !used.is_empty()) || is_label) && !mentions_days(&token.text))
                    || !matches!(token.kind, Kind::Word | Kind::Time | Kind::Figure)
            };
            let mut cells: Vec<Token> = row.cells.iter().filter(|token| !is_explained(token)).cloned().collect();
            let is_trains = |token: &mut Token| {
                heads.contains_key(&token.column)
                    && (!is_above || row.label().is_some())
                    && (mentions_days(&token.text) || words::is_about_stops(&token.text))
            };
            for token in cells.extract_if(.., is_trains) {
                self.pass_over(&[&token.cell]);
                typing.notes.push(Note {
                    standing: Standing::OverTrain(token.column),
                    cell: token.cell,
                    at: typing.at,
                });
            }
            titles.extend((!cells.is_empty()).then_some(Row { cells, ..*row }));
        }
        banners::widen(&mut heads);
        self.keep_notes(&titles, Standing::Above, typing);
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
                head.said.labelled = (!caption.rest.is_empty()).then(|| token.saying(caption.with_side(&caption.rest)));
                head.said.marks.extend(caption.marks);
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
            // Days that are left in the name are told of as a note's are.
            used.extend(
                (verbatim || !head.name.as_ref().is_some_and(|name| mentions_days(&name.text))).then_some(token.column),
            );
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
        self.said.above.extend(caption.days.as_ref().map(|days| token.saying(caption.with_side(days))));
        let letter = caption.rest.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
        self.said
            .letters
            .extend(letter.filter(|letter| letter.len() == 1 && has_digit(&caption.rest)).map(str::to_owned));
        self.class = self.class.take().or(caption.class.map(Into::into));
        self.said.marks.extend(caption.marks);
        caption.rest
    }
}

/// Takes the days that stand under each train's column out of the rows at a table's foot.
pub(super) fn footing(rows: &mut Vec<Row>, columns: &Columns, heads: &mut Heads, is_aligned: bool) {
    for (index, row) in rows.iter_mut().enumerate().take_while(|(_, row)| !row.after_gap) {
        let is_days = |token: &Token| {
            columns.trains.contains(&token.column) && phrase(&token.text).is_some() && mentions_days(&token.text)
        };
        let is_footnote = row.cells[0].text.chars().count() == 1 && !is_days(&row.cells[0]) && row.cells.len() == 2;
        let may_be_for_all = row.cells.len() == 1
            && (is_aligned && (index > 0 || row.cells[0].text.len() > 14) || row.cells[0].column == 0);
        if !is_footnote
            && !may_be_for_all
            && !row.cells.iter().any(|token| {
                token.text.starts_with(is_reference)
                    || !is_days(token) && words::is_note(&token.text)
                    || has_digit(&token.text) && token.column == 0
            })
        {
            for token in row.cells.extract_if(.., |token| is_days(token)) {
                heads.entry(token.column).or_default().said.below.push(token.cell);
            }
        }
    }
    rows.retain(|row| !row.cells.is_empty());
}

/// A row that is neither the names nor labelled: each cell speaks for itself.
fn captions(row: &Row, columns: &Columns, heads: &mut Heads, used: &mut BTreeSet<usize>) {
    let mut over = over_trains(row, &columns.trains);
    over.retain(|(_, token)| !used.contains(&token.column) && token.text.split(' ').count() <= 12);
    for (column, token) in over {
        let head = heads.entry(column).or_default();
        let whole = caption(&token.text, true);
        let class = words::class(&whole.rest);
        if let Kind::Side(side) = token.kind {
            head.side = Some(side);
            head.said.letters.extend((token.text.len() == 1).then(|| token.text.clone()));
        } else if whole.rest.is_empty() || class.is_some() || whole.rest.eq_ignore_ascii_case("time") {
            head.take(token, true);
            head.class = head.class.take().or(class.map(Into::into));
        } else {
            head.half = whole.half.or(head.half);
            // A letter may be a footnote's, which can give the train its days.
            let bare = whole.rest.trim_matches(['(', ')', '[', ']']);
            let is_mark = bare.chars().count() == 1 && (!has_digit(bare) || bare != whole.rest);
            let marks = if row.label().is_some() && !row.cells[0].key().contains("note") {
                &mut head.said.letters
            } else {
                &mut head.said.marks
            };
            if !is_mark {
                continue;
            }
            marks.push(whole.rest);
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
