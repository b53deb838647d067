//! Lists with a row for each call (`Train,Station,Arrive,Depart`), regrouped as
//! one table for each train.

use std::collections::BTreeMap;

use super::day_phrases::mentions_days;
use super::list_headings::{ListColumn, roles};
use super::margins::note_on_train;
use super::token::{Token, TokenKind, TokenRow};
use super::words;
use crate::common::problem::Problem;
use crate::common::text::argument;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::input::{Cell, Settings};

/// The heading cell of each column that is read.
struct CallList(BTreeMap<ListColumn, Token>);

/// The calls of each train, in the order in which the trains first come.
#[derive(Default)]
struct Trains {
    calls: Vec<Vec<TokenRow>>,
    /// By name and days, since one number may be two trains.
    indices: BTreeMap<(String, Option<String>), usize>,
    current: Option<(String, usize)>,
}

impl DocumentReader<'_> {
    /// The rows with each list regrouped, and whether there was one.
    pub(super) fn regroup_list(&mut self, mut rows: Vec<TokenRow>, settings: &Settings) -> (Vec<TokenRow>, bool) {
        let Some(top) = rows.iter().position(|row| roles(row).is_some()) else { return (rows, false) };
        let rest = rows.split_off(top);
        for part in rest.chunk_by(|_, next| roles(next).is_none()) {
            let list = self.list(&part[0], &part[1..], settings);
            let (mut trains, mut notes) = (Trains::default(), Vec::new());
            for row in &part[1..] {
                if row.cells.len() == 1 {
                    notes.push(row.clone());
                    continue;
                }
                // A title that names days begins another set of trains.
                if notes.iter().any(|note| mentions_days(&note.cells[0].text)) || trains.calls.is_empty() {
                    self.lay_out(&list, std::mem::take(&mut trains), &mut rows);
                }
                rows.extend(notes.drain(..).map(|note| TokenRow { after_gap: true, ..note }));
                if !trains.add(&list, row) {
                    self.problems.push(Problem::error("this row names no train").at(&row.cells[0].place));
                }
            }
            self.lay_out(&list, trains, &mut rows);
            rows.extend(notes.into_iter().map(|note| TokenRow { after_gap: true, ..note }));
        }
        (rows, true)
    }

    fn list(&mut self, heading: &TokenRow, calls: &[TokenRow], settings: &Settings) -> CallList {
        let kept = heading.cells.iter().filter(|token| !settings.ignore.has(&token.text)).cloned().collect();
        let kept = TokenRow { cells: kept, ..*heading };
        let found = roles(&kept).or_else(|| roles(heading)).unwrap_or_default();
        let mut list: BTreeMap<ListColumn, Token> =
            found.into_iter().map(|(role, token)| (role, token.clone())).collect();
        let cells =
            |column: usize| calls.iter().filter(|row| row.cells.len() > 1).filter_map(move |row| row.at(column));
        let is_event = |token: &Token| cells(token.column).all(|cell| matches!(cell.kind, TokenKind::Side(_)));
        list.retain(|role, token| *role != ListColumn::Event || is_event(token));
        if list.contains_key(&ListColumn::Arrive) && list.contains_key(&ListColumn::Depart) {
            list.remove(&ListColumn::Time);
        }
        for token in kept.cells.iter().filter(|token| cells(token.column).next().is_some()) {
            if list.values().any(|used| used.column == token.column) {
            } else if !list.contains_key(&ListColumn::Days)
                && cells(token.column).all(|it| words::names_days(&it.text) && mentions_days(&it.text))
            {
                list.insert(ListColumn::Days, token.clone());
            } else {
                let inference = Inference::new(
                    format!("column `{}`", token.shown()),
                    "not read",
                    "A list of calls has no use for it.",
                );
                self.assume(
                    &token.place,
                    inference.help(format!("to say so, add --ignore {}", argument(&token.shown()))),
                );
            }
        }
        CallList(list)
    }

    fn lay_out(&mut self, list: &CallList, trains: Trains, rows: &mut Vec<TokenRow>) {
        for mut calls in trains.calls {
            let place = |call: &TokenRow| list.cell(call, ListColumn::Sequence)?.text.parse::<f64>().ok();
            if calls.iter().all(|call| place(call).is_some()) {
                calls.sort_by(|a, b| place(a).unwrap_or(0.0).total_cmp(&place(b).unwrap_or(0.0)));
            }
            rows.extend(list.heading(&calls, self));
            let name = calls.iter().find_map(|call| list.cell(call, ListColumn::Train));
            let note = |call: &TokenRow| {
                Some(TokenRow { after_gap: false, ..note_on_train(call, name?, list.cell(call, ListColumn::Notes)?) })
            };
            let mut notes: Vec<TokenRow> = calls.iter().filter_map(note).collect();
            notes.dedup_by(|one, other| one.cells[0].text == other.cells[0].text);
            let calls = calls.iter().map(|call| TokenRow { after_gap: false, cells: list.call(call), ..*call });
            rows.extend(calls.filter(|call| !call.cells.is_empty()));
            rows.extend(notes);
        }
    }
}

impl Trains {
    /// Returns whether it is known whose call it is. One with no name is the train's above.
    fn add(&mut self, list: &CallList, call: &TokenRow) -> bool {
        let (name, days) = (list.cell(call, ListColumn::Train), list.cell(call, ListColumn::Days));
        let goes_on =
            |name: &Token| days.is_none() && self.current.as_ref().is_some_and(|(last, _)| *last == name.text);
        if let Some(name) = name.filter(|name| !goes_on(name)) {
            let days = days.map(|days| days.text.clone());
            let known = self
                .indices
                .range((name.text.clone(), None)..)
                .next()
                .filter(|((it, _), _)| *it == name.text && days.is_none());
            let index = known.map_or(self.calls.len(), |(_, &index)| index);
            self.current = Some((name.text.clone(), *self.indices.entry((name.text.clone(), days)).or_insert(index)));
        }
        let Some((_, index)) = self.current else { return false };
        self.calls.resize_with(self.calls.len().max(index + 1), Vec::new);
        self.calls[index].push(call.clone());
        true
    }
}

/// A cell in the column that its role has in a regrouped table.
fn placed(token: &Token, role: ListColumn) -> Token {
    Token { cell: Cell { column: role as usize, width: 1, ..token.cell.clone() }, kind: token.kind }
}

impl CallList {
    fn cell<'a>(&self, call: &'a TokenRow, role: ListColumn) -> Option<&'a Token> {
        call.at(self.0.get(&role)?.column).filter(|token| !matches!(token.kind, TokenKind::Ditto | TokenKind::Filler))
    }

    /// The train's name, days and class are lifted out of their columns, to stand over its times.
    fn heading(&self, calls: &[TokenRow], reader: &mut DocumentReader) -> Vec<TokenRow> {
        let titled = |role: ListColumn, text: &str| {
            Token::new(placed(self.0.get(&role).unwrap_or(&self.0[&ListColumn::Station]), role).saying(text))
        };
        let mut rows = Vec::new();
        for (role, label) in [
            (ListColumn::Train, "Train"),
            (ListColumn::Days, "Days"),
            (ListColumn::Class, "Class"),
            (ListColumn::Forms, "Forms"),
        ] {
            let mut values = calls.iter().filter_map(|call| self.cell(call, role));
            let Some(first) = values.next() else { continue };
            if let Some(other) = values.find(|other| other.text != first.text) {
                let inference = Inference::new(
                    format!("`{}`", other.shown()),
                    "not read",
                    format!("The train has `{}` in an earlier row.", first.shown()),
                );
                reader.assume(&other.place, inference);
            }
            let arrives = calls.iter().any(|call| self.cell(call, ListColumn::Arrive).is_some());
            let mut value = placed(first, if arrives { ListColumn::Arrive } else { ListColumn::Depart });
            value.cell.width = 2;
            // A data frame may write train 5 as 5.0.
            value.cell.text.truncate(first.text.strip_suffix(".0").map_or(first.text.len(), str::len));
            value.kind = if value.kind == TokenKind::Figure { TokenKind::Figure } else { TokenKind::Word };
            rows.push(TokenRow {
                number: calls[0].number,
                after_gap: rows.is_empty(),
                cells: vec![titled(ListColumn::Station, label), value],
            });
        }
        let mut cells = vec![titled(ListColumn::Station, "Station")];
        if let Some(distance) = self.0.get(&ListColumn::Distance) {
            cells.push(titled(ListColumn::Distance, &format!("Distance {}", distance.text.replace('_', " "))));
        }
        let others = [(ListColumn::Line, "Line"), (ListColumn::Platform, "Platform")]
            .into_iter()
            .filter(|(role, _)| self.0.contains_key(role));
        cells.extend(
            others
                .chain([(ListColumn::Arrive, "Arr"), (ListColumn::Depart, "Dep")])
                .map(|(role, text)| titled(role, text)),
        );
        rows.push(TokenRow { number: calls[0].number, after_gap: false, cells });
        rows
    }

    fn call(&self, call: &TokenRow) -> Vec<Token> {
        let roles =
            self.0.range(..=ListColumn::Pass).filter_map(|(&role, heading)| Some((role, call.at(heading.column)?)));
        let mut cells: Vec<Token> = Vec::new();
        for (role, token) in roles {
            let is_free = |role: ListColumn| cells.iter().all(|cell| cell.column != role as usize);
            let role = match role {
                _ if role >= ListColumn::Arrive && token.kind == TokenKind::Filler => continue,
                ListColumn::Time | ListColumn::Pass if is_free(ListColumn::Depart) => ListColumn::Depart,
                ListColumn::Time | ListColumn::Pass => ListColumn::Arrive,
                role => role,
            };
            cells.retain(|cell| cell.column != role as usize);
            // A station's code may be a number.
            let is_name = role == ListColumn::Station && token.is_numeric();
            cells.push(Token { kind: if is_name { TokenKind::Word } else { token.kind }, ..placed(token, role) });
        }
        cells.sort_by_key(|cell| cell.column);
        cells
    }
}
