//! Two tables that stand side by side, each with its own stations.

use super::blocks::{RowRole, TableRows, part};
use super::grid_column::{GridColumn, gather};
use super::token::{Token, TokenRow};
use super::words::RowLabel;

/// A block for each table.
pub(super) fn part_side_by_side(mut block: TableRows) -> Vec<TableRows> {
    let mut blocks = Vec::new();
    while let Some(cut) = second_table(&block) {
        let right_of = |rows: &mut Vec<TokenRow>| {
            let half = |row: &mut TokenRow| {
                let cells = row.cells.split_off(row.cells.partition_point(|token| token.column < cut));
                (!cells.is_empty()).then_some(TokenRow { cells, ..*row })
            };
            let right = rows.iter_mut().filter_map(half).collect();
            rows.retain(|row| !row.cells.is_empty());
            right
        };
        let [head, body, foot] = [&mut block.head, &mut block.body, &mut block.foot].map(right_of);
        let right = TableRows { head, body, foot, ..TableRows::default() };
        blocks.push(std::mem::replace(&mut block, right));
    }
    blocks.push(block);
    blocks
}

/// The first column of a second table, if there is one.
fn second_table(block: &TableRows) -> Option<usize> {
    let columns = gather(block);
    let timed = block.body.iter().filter(|row| part(row) == RowRole::Timed).count();
    let mut named = columns
        .iter()
        .filter(|(_, column)| !column.is_headed(RowLabel::Line))
        .map(|(&index, column)| (index, column, column.names()));
    let (first, _, names) = named.find(|(.., names)| names.len() > 1 && names.len() * 3 > timed)?;
    let (second, ..) = named.find(|(second, column, others)| {
        let differs = block.body.iter().any(|row| {
            row.at(first).zip(row.at(*second)).is_some_and(|(one, other)| {
                let key = |token: &Token| super::station_names::clean(&token.text).key();
                one.is_name() && other.is_name() && key(one) != key(other)
            })
        });
        others.len() > 1 && (column.is_headed(RowLabel::Station) || others.intersection(&names).count() > 1) && differs
    })?;
    let before = columns.range(..first).count();
    let cut = *columns.range(..=second).rev().nth(before)?.0;
    let has_times = |column: &GridColumn| column.body.iter().any(|token| token.is_numeric());
    (cut > first && columns.range(..cut).any(|(_, column)| has_times(column))).then_some(cut)
}
