//! Which scenarios a query can see, so that no others are replayed for it.

use std::ops::ControlFlow;

use sqlparser::ast::{BinaryOperator, Expr, ObjectName, Select, TableFactor, Visit, Visitor};
use sqlparser::dialect::GenericDialect;
use sqlparser::parser::Parser;

use crate::tables::{Comparison, Row, Scenario, Tables};

/// What each reading of a replay's table is limited to by its own `WHERE`.
pub(super) struct Needs<'a> {
    tables: &'a Tables,
    limits: Vec<Limit>,
    /// How many such readings there are. One that is not in `limits` may see anything.
    readings: usize,
}

/// The names allowed in each column; none if any name is.
struct Limit {
    datasets: Option<Vec<String>>,
    scenarios: Option<Vec<String>>,
}

impl<'a> Needs<'a> {
    pub fn of(sql: &str, tables: &'a Tables) -> Self {
        let mut needs = Self { tables, limits: Vec::new(), readings: 0 };
        match Parser::parse_sql(&GenericDialect, sql) {
            Ok(statements) => drop(statements.visit(&mut needs)),
            Err(_) => needs.readings = 1,
        }
        needs
    }

    pub fn includes(&self, row: &Scenario) -> bool {
        let allows = |names: &Option<Vec<String>>, name| names.as_ref().is_none_or(|names| names.contains(name));
        self.limits.len() < self.readings
            || self
                .limits
                .iter()
                .any(|limit| allows(&limit.datasets, &row.dataset) && allows(&limit.scenarios, &row.scenario))
    }

    fn replay_table<'n>(&self, name: &'n ObjectName) -> Option<&'n str> {
        Some(name.0.first()?.as_ident()?.value.as_str()).filter(|name| self.tables.needs_replay(name))
    }
}

impl Visitor for Needs<'_> {
    type Break = ();

    fn pre_visit_relation(&mut self, name: &ObjectName) -> ControlFlow<()> {
        self.readings += usize::from(self.replay_table(name).is_some());
        ControlFlow::Continue(())
    }

    fn pre_visit_select(&mut self, select: &Select) -> ControlFlow<()> {
        let joined =
            select.from.iter().flat_map(|from| from.joins.iter().map(|join| &join.relation).chain([&from.relation]));
        let is_alone = joined.clone().count() == 1;
        for relation in joined {
            if let TableFactor::Table { name, alias, .. } = relation
                && let Some(table) = self.replay_table(name)
                && alias.as_ref().is_none_or(|alias| alias.columns.is_empty())
            {
                let own_name = alias.as_ref().map_or(table, |alias| &alias.name.value);
                let allowed = |column: &str| {
                    allowed_by(select.selection.as_ref()?, &|operand| match operand {
                        Expr::Identifier(name) => is_alone && name.value == column,
                        Expr::CompoundIdentifier(parts) => parts.iter().map(|part| &part.value).eq([own_name, column]),
                        _ => false,
                    })
                };
                // A comparison is made from two scenarios, whichever it is listed under.
                let scenarios = allowed("scenario").filter(|_| table != Comparison::NAME);
                self.limits.push(Limit { datasets: allowed("dataset"), scenarios });
            }
        }
        ControlFlow::Continue(())
    }
}

/// The only values of a column for which `condition` can hold, if it says.
fn allowed_by(condition: &Expr, is_column: &dyn Fn(&Expr) -> bool) -> Option<Vec<String>> {
    let text = |operand: &Expr| match operand {
        Expr::Value(value) => value.value.clone().into_string(),
        _ => None,
    };
    match condition {
        Expr::Nested(inner) => allowed_by(inner, is_column),
        Expr::InList { expr, list, negated: false } if is_column(expr) => list.iter().map(text).collect(),
        Expr::BinaryOp { left, op, right } => match op {
            BinaryOperator::Eq if is_column(left) => Some(vec![text(right)?]),
            BinaryOperator::And => allowed_by(left, is_column).or_else(|| allowed_by(right, is_column)),
            BinaryOperator::Or => Some([allowed_by(left, is_column)?, allowed_by(right, is_column)?].concat()),
            _ => None,
        },
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Which of scenarios a, b and c of dataset x the query needs.
    fn needed(sql: &str) -> String {
        let tables = Tables::new();
        let needs = Needs::of(sql, &tables);
        let row = |name: char| Scenario { dataset: "x".into(), scenario: name.into(), ..Scenario::default() };
        "abc".chars().filter(|&name| needs.includes(&row(name))).collect()
    }

    #[test]
    fn a_query_that_names_its_scenarios_needs_no_others() {
        for (sql, scenarios) in [
            ("SELECT * FROM runs WHERE delay_s > 0 AND (scenario = 'a' OR scenario = 'c')", "ac"),
            (
                "SELECT * FROM runs r JOIN meets m ON r.train = m.train_a WHERE r.scenario = 'a' AND m.scenario IN ('b')",
                "ab",
            ),
            ("WITH w AS (SELECT * FROM waits WHERE scenario = 'b') SELECT * FROM w JOIN trains USING (train)", "b"),
            ("SELECT * FROM events WHERE dataset = 'y'", ""),
        ] {
            assert_eq!(needed(sql), scenarios, "{sql}");
        }
    }

    #[test]
    fn a_query_that_might_see_another_scenario_needs_them_all() {
        for sql in [
            "SELECT * FROM runs WHERE scenario = 'a' OR delay_s > 0",
            "SELECT * FROM runs WHERE NOT scenario = 'a'",
            "SELECT * FROM runs WHERE scenario NOT IN ('a')",
            "SELECT * FROM runs WHERE scenario IN ('a', train)",
            "SELECT * FROM runs r JOIN meets m ON r.train = m.train_a WHERE r.scenario = 'a'",
            "SELECT * FROM runs WHERE scenario = 'a' AND train IN (SELECT train FROM waits)",
            "SELECT * FROM runs WHERE scenario = 'a' UNION SELECT * FROM runs",
            "SELECT * FROM comparisons WHERE scenario = 'a'",
            "not SQL",
        ] {
            assert_eq!(needed(sql), "abc", "{sql}");
        }
    }
}
