//! One column of a select list.

use sqlparser::ast::Expr;

use super::Term;

/// One column of the select list. It is translated wherever it is used, since what an aggregate
/// means is known only once the whole list has been seen.
#[derive(Clone)]
pub(super) struct OutputItem<'q> {
    pub name: String,
    /// Whether the query gives it that name. If not, it is named after a column in it.
    pub is_named: bool,
    /// Its heading if another item has the same name.
    pub other_name: String,
    pub source: ItemSource<'q>,
    pub has_aggregate: bool,
    pub has_window: bool,
    pub has_loose_column: bool,
}

#[derive(Clone)]
pub(super) enum ItemSource<'q> {
    Column(Term),
    /// An expression, and which match `COLUMNS(…)` in it stands for.
    Expression(&'q Expr, usize),
}
