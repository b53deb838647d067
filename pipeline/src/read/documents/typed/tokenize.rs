//! A grid of cells as rows of tokens.

use super::comments::{Comments, is_broken_sentence};
use super::token::{Token, TokenKind, TokenRow, is_filling};
use crate::read::input::{Cell, GridRow};

/// The rows with their cells' kinds. Lines that only rule off a table are left out.
pub(super) fn rows(grid: Vec<GridRow>) -> Vec<TokenRow> {
    let (mut rows, mut next, mut after_gap) = (Vec::new(), 0, false);
    let joined = |cells: &[Cell], with| cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(with);
    let comments = Comments::of(grid.iter().map(|row| joined(&row.cells, ",")));
    // A lone `*` or `+` is a footnote's mark.
    let is_rule = |cell: &Cell| {
        cell.text.chars().all(|c| is_filling(c) || "=+*".contains(c)) && !["*", "+", "**"].contains(&&*cell.text)
    };
    for GridRow { number, cells } in grid {
        after_gap |= std::mem::replace(&mut next, number + 1) != number;
        if !cells.iter().all(is_rule) {
            let whole = |kind| vec![Token { cell: cells[0].saying(joined(&cells, ", ")), kind }];
            let is_comment = cells[0].column == 0
                && cells[0].text.starts_with('#')
                && (cells.len() == 1 || comments.is_comment(&joined(&cells, ",")));
            let tokens: Vec<Token> = cells.iter().cloned().map(Token::new).collect();
            let cells = match () {
                () if is_comment => whole(TokenKind::Comment),
                () if is_broken_sentence(&tokens) => whole(TokenKind::Word),
                () => tokens,
            };
            rows.push(TokenRow { number, after_gap: std::mem::take(&mut after_gap), cells });
        }
    }
    rows
}
