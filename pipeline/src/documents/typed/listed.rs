//! Lists with a row for each call (`Train,Station,Arrive,Depart`), regrouped as
//! one table for each train.

use std::collections::BTreeMap;

use super::token::{Kind, Row, Token};
use super::words::Label;
use crate::input::Cell;

pub(super) fn regroup(mut rows: Vec<Row>) -> Vec<Row> {
    let Some((top, train)) = rows.iter().enumerate().find_map(|(index, row)| Some((index, train_column(row)?))) else {
        return rows;
    };
    let calls = rows.split_off(top + 1);
    let Some(heading) = rows.pop() else { return rows };
    let (mut trains, mut nths) = (Vec::<Vec<Row>>::new(), BTreeMap::new());
    let mut current = None;
    for row in calls.into_iter().filter(|row| train_column(row).is_none()) {
        if let Some(name) = row.at(train).filter(|name| name.kind != Kind::Ditto && row.cells.len() > 1) {
            current = Some(*nths.entry(name.text.clone()).or_insert(trains.len()));
            trains.resize_with(nths.len(), Vec::new);
        }
        match current.filter(|_| row.cells.len() > 1) {
            Some(nth) => trains[nth].push(Row { after_gap: false, ..row }),
            None => rows.push(row),
        }
    }
    trains.into_iter().for_each(|calls| rows.extend(table(&heading, train, calls)));
    rows
}

fn holds_times(token: &Token) -> bool {
    token.text.len() > 1 && matches!(token.kind, Kind::Side(_)) || token.key() == "time"
}

/// The column of the trains' names, if this is the heading of such a list.
fn train_column(row: &Row) -> Option<usize> {
    let labelled = |label| row.cells.iter().find(|token| token.label() == Some(label));
    row.cells.iter().any(holds_times).then(|| labelled(Label::Station))??;
    labelled(Label::Train).filter(|_| !row.cells.iter().any(Token::is_numeric)).map(|train| train.column)
}

/// Lifts the train's name, days and class out of their columns, to stand over its times.
fn table(heading: &Row, train: usize, mut calls: Vec<Row>) -> Vec<Row> {
    let times: Vec<usize> = heading.cells.iter().filter(|token| holds_times(token)).map(|token| token.column).collect();
    let is_lifted = |token: &&Token| token.column == train || matches!(token.label(), Some(Label::Days | Label::Class));
    let lifted: Vec<&Token> = heading.cells.iter().filter(is_lifted).collect();
    let mut rows = Vec::new();
    for label in &lifted {
        let Some(value) = calls.iter().find_map(|call| call.at(label.column)).cloned() else { continue };
        // A cell that says something else is left where it is, and is reported there.
        let repeats =
            |token: &Token| token.column == label.column && (token.text == value.text || token.kind == Kind::Ditto);
        calls.iter_mut().for_each(|call| call.cells.retain(|token| !repeats(token)));
        let width = times[times.len() - 1] - times[0] + 1;
        let mut cells = vec![(*label).clone(), Token { cell: Cell { column: times[0], width, ..value.cell }, ..value }];
        cells.sort_by_key(|token| token.column);
        rows.push(Row { number: heading.number, after_gap: rows.is_empty(), cells });
    }
    let mut heading = Row { after_gap: false, ..heading.clone() };
    heading.cells.retain(|token| lifted.iter().all(|label| label.column != token.column));
    rows.push(heading);
    rows.extend(calls.into_iter().filter(|call| !call.cells.is_empty()));
    rows
}
