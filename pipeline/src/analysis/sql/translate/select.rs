//! One `SELECT`, from `FROM` to `HAVING`.

use sqlparser::ast::{Expr, GroupByExpr, Select};

use super::from::open;
use super::order::{Arrangement, ordinal};
use super::output_item::OutputItem;
use super::scope::{Clause, SelectScope};
use super::{Relation, Term, Translated, Translator, commas, refuse};
use crate::common::problem::Problem;

impl<'q> Translator<'q> {
    pub(super) fn select(&mut self, select: &'q Select, arrangement: &Arrangement<'q>) -> Translated<Relation> {
        let sorts = [&select.cluster_by, &select.distribute_by].iter().any(|by| !by.is_empty());
        refuse([
            ("TOP", select.top.is_some()),
            ("INTO", select.into.is_some()),
            ("EXCLUDE", select.exclude.is_some()),
            ("PREWHERE", select.prewhere.is_some()),
            ("LATERAL VIEW", !select.lateral_views.is_empty()),
            ("CONNECT BY", !select.connect_by.is_empty()),
            ("SORT BY", sorts || !select.sort_by.is_empty()),
            ("SELECT AS", select.value_table_mode.is_some() || select.select_modifiers.is_some()),
        ])?;
        let scope = SelectScope { windows: &select.named_window, ..SelectScope::default() };
        self.within(scope, |this| this.select_in_scope(select, arrangement))
    }

    fn select_in_scope(&mut self, select: &'q Select, arrangement: &Arrangement<'q>) -> Translated<Relation> {
        let tables = match self.tables_in(&select.from)? {
            none if none.is_empty() => "FROM (SELECT 1)".to_owned(),
            tables => format!("FROM {tables}"),
        };
        self.scope().clause = Clause::Items;
        self.list_items(select)?;
        let filter = self.filter(select.selection.as_ref(), &tables)?;
        let group_by = self.group_by(&select.group_by)?;

        let scope = self.scope();
        let any = |test: fn(&OutputItem) -> bool| scope.items.iter().any(test);
        let (has_aggregate, has_column) = (any(|item| item.has_aggregate), any(|item| item.has_loose_column));
        let is_explicit = !group_by.is_empty() || select.having.is_some();
        scope.grouping.is_grouped = is_explicit || (has_aggregate && !has_column);
        scope.grouping.all_rows = (!is_explicit && has_aggregate && has_column).then(|| format!("{tables}{filter}"));
        (scope.grouping.loose, scope.grouping.aggregates, scope.clause) = (Vec::new(), 0, Clause::Items);

        let outputs = self.outputs()?;
        self.scope().clause = Clause::Having;
        let having =
            self.each(&select.having, |this, having| Ok(format!(" HAVING {}", this.condition(having)?.sql)))?;
        let (distinct, qualify) = (select.distinct.as_ref(), select.qualify.as_ref());
        // The one row of aggregates has no order, whatever is asked.
        let order = if has_aggregate && !has_column && !is_explicit { &[] } else { arrangement.order };
        let arranged = self.arranged(outputs, &Arrangement { order, distinct, qualify, ..*arrangement })?;

        let scope = self.scope();
        let is_grouped = scope.grouping.is_grouped || scope.grouping.aggregates > 0;
        if let Some(column) = scope.grouping.loose.first().filter(|_| is_grouped) {
            return Err(Problem::error(format!("`{column}` is neither in GROUP BY nor in an aggregate"))
                .help(format!("add it to GROUP BY, or write min({column}) or the like")));
        }
        let first_list = scope.unnested.first().map(|(_, id)| id.clone()).unwrap_or_default();
        let beside =
            |list: &(String, String)| format!(" LEFT JOIN {} ON {}.key = {first_list}.key", open(list), list.1);
        let lists: String = scope.unnested.iter().map(beside).collect();
        Ok(arranged.over(&format!("{tables}{lists}{filter}{group_by}{}", having.concat())))
    }

    /// `WHERE`, with its keyword.
    fn filter(&mut self, condition: Option<&'q Expr>, tables: &str) -> Translated<String> {
        let Some(condition) = condition else { return Ok(String::new()) };
        let scope = self.scope();
        (scope.clause, scope.grouping.all_rows) = (Clause::Where, Some(tables.into()));
        let sql = self.condition(condition)?.sql;
        let fields = self.scope().fields.len();
        self.restrict(condition, 0..fields);
        self.scope().grouping.all_rows = None;
        Ok(format!(" WHERE {sql}"))
    }

    /// `GROUP BY`, with its keywords.
    fn group_by(&mut self, group_by: &'q GroupByExpr) -> Translated<String> {
        self.scope().clause = Clause::GroupBy;
        let (GroupByExpr::All(modifiers) | GroupByExpr::Expressions(_, modifiers)) = group_by;
        refuse([("GROUP BY … WITH", !modifiers.is_empty())])?;
        let items = self.scope().items.clone();
        let keys = match group_by {
            GroupByExpr::All(_) => {
                let is_key = |item: &OutputItem| item.has_loose_column && !item.has_aggregate && !item.has_window;
                self.each((0..items.len()).filter(|&at| is_key(&items[at])), Self::item_again)?
            }
            GroupByExpr::Expressions(keys, _) => {
                let keys = keys.iter().flat_map(|key| match key {
                    Expr::Tuple(several) => &several[..],
                    one => std::slice::from_ref(one),
                });
                self.each(keys, |this, key| match ordinal(key, items.len())? {
                    Some(item) => this.item_again(item),
                    None => this.expression(key),
                })?
            }
        };
        self.scope().grouping.keys = keys.iter().map(|key| key.sql.clone()).collect();
        // SQLite would take a bare number for the place of a column.
        let spelled = |key: &Term| if key.constant.is_some() { "NULL".into() } else { key.identity() };
        Ok(if keys.is_empty() { String::new() } else { format!(" GROUP BY {}", commas(keys.iter().map(spelled))) })
    }
}
