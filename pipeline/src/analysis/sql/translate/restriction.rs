//! Reads from a condition which rows it leaves out, for [`Reach`](crate::analysis::sql::reach::Reach).

use std::collections::BTreeSet;
use std::ops::Range;

use sqlparser::ast::{BinaryOperator, Expr, Value};

use super::{Term, Translator};
use crate::analysis::sql::reach::Origin;

impl<'q> Translator<'q> {
    /// Notes what a condition says of the tables that have the `restricted` fields of this scope.
    pub(super) fn restrict(&mut self, condition: &'q Expr, restricted: Range<usize>) {
        match condition {
            Expr::Nested(inner) => return self.restrict(inner, restricted),
            Expr::BinaryOp { left, op: BinaryOperator::And, right } => {
                self.restrict(left, restricted.clone());
                return self.restrict(right, restricted);
            }
            Expr::BinaryOp { left, op: BinaryOperator::Eq, right } => {
                if let Some((a, b)) = self.plain_column(left).zip(self.plain_column(right)) {
                    return self.tie(&a, &b, restricted);
                }
            }
            _ => {}
        }
        if let Some((column, texts)) =
            self.allowed_by(condition).filter(|(column, _)| self.is_among(column, &restricted))
        {
            self.reach.allow_only(column, texts);
        }
    }

    /// Notes that two columns are equal.
    pub(super) fn tie(&mut self, a: &Term, b: &Term, restricted: Range<usize>) {
        let (Some(a), Some(b)) = (&a.origin, &b.origin) else { return };
        for (follower, leader) in [(a, b), (b, a)] {
            if self.is_among(follower, &restricted) {
                self.reach.follow(follower.clone(), leader.clone());
            }
        }
    }

    /// A column, and the only texts in it for which the condition can hold.
    fn allowed_by(&mut self, condition: &'q Expr) -> Option<(Origin, BTreeSet<String>)> {
        let mut among = |column, texts: &[Expr]| {
            Some((self.plain_column(column)?.origin?, texts.iter().map(text).collect::<Option<_>>()?))
        };
        match condition {
            Expr::Nested(inner) => self.allowed_by(inner),
            Expr::InList { expr, list, negated: false } => among(expr, list),
            Expr::BinaryOp { left, op: BinaryOperator::Eq, right } => {
                among(left, std::slice::from_ref(right)).or_else(|| among(right, std::slice::from_ref(left)))
            }
            Expr::BinaryOp { left, op: BinaryOperator::And, right } => {
                self.allowed_by(left).or_else(|| self.allowed_by(right))
            }
            Expr::BinaryOp { left, op: BinaryOperator::Or, right } => {
                let ((column, some), (other, more)) = (self.allowed_by(left)?, self.allowed_by(right)?);
                (column == other).then(|| (column, &some | &more))
            }
            _ => None,
        }
    }

    fn plain_column(&mut self, expression: &'q Expr) -> Option<Term> {
        let is_name = matches!(expression, Expr::Identifier(_) | Expr::CompoundIdentifier(_));
        is_name.then(|| self.expression(expression).ok()).flatten()
    }

    fn is_among(&mut self, column: &Origin, fields: &Range<usize>) -> bool {
        self.scope().fields[fields.clone()].iter().any(|field| field.term.origin.as_ref() == Some(column))
    }
}

fn text(expression: &Expr) -> Option<String> {
    let Expr::Value(value) = expression else { return None };
    if let Value::SingleQuotedString(text) = &value.value { Some(text.clone()) } else { None }
}
