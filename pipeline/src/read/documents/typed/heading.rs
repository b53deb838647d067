//! The rows above the stations: each train's name, days, class and AM or PM.

use std::collections::BTreeSet;

use super::caption::caption;
use super::columns::Columns;
use super::day_phrases::{mentions_days, phrase};
use super::heads::{Head, Heads, over_trains};
use super::notes::{Note, Standing};
use super::sentences;
use super::token::{Token, TokenKind, TokenRow};
use super::train_names::name_row;
use super::words::{self, RowLabel};
use super::{Typing, banners, margins};
use crate::common::problem::Problem;
use crate::common::text::has_digit;
use crate::read::documents::DocumentReader;
use crate::read::documents::sheet::Said;

impl DocumentReader<'_> {
    pub(super) fn heading(&mut self, rows: &[TokenRow], columns: &Columns, typing: &mut Typing) -> Heads {
        let mut heads: Heads = columns
            .trains
            .iter()
            .map(|&column| (column, Head { said: Said { column, ..Said::default() }, ..Head::default() }))
            .collect();
        let name_row = name_row(rows, &columns.trains);
        let has_days_row = rows.iter().any(|row| row.label() == Some(RowLabel::Days));
        let (mut titles, mut labelled): (Vec<TokenRow>, _) = (Vec::new(), BTreeSet::new());
        for (index, row) in rows.iter().enumerate() {
            let is_above = name_row.is_none_or(|names| index < names);
            if is_above && margins::is_title(&rows[index..], columns, name_row.is_some(), typing.is_aligned) {
                titles.push(row.clone());
                continue;
            }
            let mut used = match row.label() {
                Some(label @ (RowLabel::Days | RowLabel::Class)) if row.cells.len() > 1 || !row.after_gap => {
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
            let is_heading = Some(index) == name_row || row.label().is_some_and(RowLabel::heads_table);
            let mut cells = unexplained(row, is_heading, columns, &used);
            let is_trains = |token: &mut Token| {
                let is_over_train = heads.contains_key(&token.column) && (!is_above || row.label().is_some());
                is_over_train && (mentions_days(&token.text) || sentences::is_about_stops(&token.text))
            };
            for Token { cell, .. } in cells.extract_if(.., is_trains) {
                self.pass_over(&[&cell]);
                typing.notes.push(Note { standing: Standing::OverTrain(cell.column), cell, at: typing.at });
            }
            titles.extend((!cells.is_empty()).then_some(TokenRow { cells, ..*row }));
        }
        banners::widen(&mut heads);
        self.keep_notes(&titles, Standing::Above, typing);
        heads
    }

    /// A row that is labelled `Days` or `Class`.
    fn particulars(
        &mut self,
        row: &TokenRow,
        label: RowLabel,
        columns: &Columns,
        heads: &mut Heads,
        given: &mut BTreeSet<(RowLabel, usize)>,
    ) {
        for (column, token) in over_trains(row, &columns.trains) {
            let head = heads.entry(column).or_default();
            if !given.insert((label, column)) {
                let what = if label == RowLabel::Days { "days" } else { "class" };
                self.problems.push(Problem::error(format!("this train is given its {what} twice")).at(&token.place));
            } else if label == RowLabel::Class && mentions_days(&token.text) && phrase(&token.text).is_some() {
                // `Mixed, Mon. Wed. Fri.`
                head.take(token, true);
            } else if label == RowLabel::Class {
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
}

/// The cells of a row that are left once those of the `used` columns have been applied.
fn unexplained(row: &TokenRow, is_heading: bool, columns: &Columns, used: &BTreeSet<usize>) -> Vec<Token> {
    let is_left = |token: &&Token| {
        let column = token.column;
        let is_elsewhere =
            columns.others.contains(&column) || columns.mileage.as_ref().is_some_and(|m| m.covers(column));
        let heads_column = is_elsewhere && (is_heading || !used.is_empty());
        let is_label = token.label().is_some_and(|label| label != RowLabel::Remark || !used.is_empty());
        !used.contains(&column)
            && matches!(token.kind, TokenKind::Word | TokenKind::Time | TokenKind::Figure)
            && (!(heads_column || is_label) || mentions_days(&token.text))
    };
    row.cells.iter().filter(is_left).cloned().collect()
}

/// A row that is neither the names nor labelled: each cell speaks for itself.
fn captions(row: &TokenRow, columns: &Columns, heads: &mut Heads, used: &mut BTreeSet<usize>) {
    let mut over = over_trains(row, &columns.trains);
    over.retain(|(_, token)| !used.contains(&token.column) && token.text.split(' ').count() <= 12);
    for (column, token) in over {
        let head = heads.entry(column).or_default();
        let whole = caption(&token.text, true);
        let class = words::class(&whole.rest);
        if let TokenKind::Side(side) = token.kind {
            head.side = Some(side);
            head.said.letters.extend((token.text.len() == 1).then(|| token.text.clone()));
        } else if whole.rest.is_empty() || class.is_some() || whole.rest.eq_ignore_ascii_case("time") {
            head.take(token, true);
            head.class = head.class.take().or(class.map(Into::into));
        } else {
            head.half = whole.half.or(head.half);
            // A letter may be a footnote's, which can give the train its days.
            let bare = whole.rest.trim_matches(['(', ')', '[', ']']);
            if bare.chars().count() != 1 || (has_digit(bare) && bare == whole.rest) {
                continue;
            }
            let is_of_other_things = row.label().is_some() && !row.cells[0].key().contains("note");
            let marks = if is_of_other_things { &mut head.said.letters } else { &mut head.said.marks };
            marks.push(whole.rest);
        }
        used.insert(token.column);
    }
}

/// `Read down` and `Read up` apply to their side of the stations, or else from
/// where they stand to the right.
fn directions(row: &TokenRow, columns: &Columns, heads: &mut Heads) -> Vec<usize> {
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
