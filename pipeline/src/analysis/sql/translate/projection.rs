//! The select list: wildcards written out, and a heading for each column.

use std::collections::HashSet;

use regex::RegexBuilder;
use sqlparser::ast::{
    ExcludeSelectItem, Expr, RenameSelectItem, Select, SelectItem, SelectItemQualifiedWildcardKind,
    WildcardAdditionalOptions,
};

use super::output_item::{ItemSource, OutputItem};
use super::scope::ScopeColumn;
use super::{Term, Translated, Translator, position, refuse, same_name, unsupported, word};
use crate::common::problem::Problem;

impl<'q> Translator<'q> {
    /// Puts the items of the select list in scope.
    pub(super) fn list_items(&mut self, select: &'q Select) -> Translated<()> {
        if select.projection.is_empty() {
            let fields = self.scope().fields.clone();
            self.list_fields(&fields, false);
        }
        for item in &select.projection {
            match item {
                SelectItem::UnnamedExpr(expression) => self.list_expression(expression, None)?,
                SelectItem::ExprWithAlias { expr, alias } => self.list_expression(expr, Some(&alias.value))?,
                SelectItem::Wildcard(options) => self.list_wildcard(None, options)?,
                SelectItem::QualifiedWildcard(SelectItemQualifiedWildcardKind::ObjectName(table), options) => {
                    self.list_wildcard(Some(word(table)?), options)?;
                }
                _ => return Err(unsupported(item)),
            }
        }
        if self.scope().items.is_empty() { Err(Problem::error("the query selects no column")) } else { Ok(()) }
    }

    pub(super) fn list_fields(&mut self, fields: &[ScopeColumn], is_qualified: bool) {
        for field in fields.iter().filter(|field| is_qualified || field.is_in_wildcard) {
            let term = field.unqualified.as_ref().filter(|_| !is_qualified).unwrap_or(&field.term);
            self.scope().items.push(OutputItem {
                name: field.term.name.clone(),
                is_named: true,
                other_name: format!("{}:{}", field.term.name, field.table),
                source: ItemSource::Column(term.clone()),
                has_aggregate: false,
                has_window: false,
                has_loose_column: true,
            });
        }
    }

    fn list_expression(&mut self, expression: &'q Expr, alias: Option<&str>) -> Translated<()> {
        for index in 0.. {
            let item = self.item_of(expression, index, alias)?;
            let scope = self.scope();
            scope.items.push(item);
            if scope.match_count.take().is_none_or(|count| index + 1 >= count) {
                break;
            }
        }
        Ok(())
    }

    fn item_of(&mut self, expression: &'q Expr, match_index: usize, alias: Option<&str>) -> Translated<OutputItem<'q>> {
        let scope = self.scope();
        let (loose, aggregates, windows) =
            (scope.grouping.loose.len(), scope.grouping.aggregates, scope.grouping.windows);
        scope.match_index = match_index;
        let term = self.expression(expression)?;
        let grouping = &self.scope().grouping;
        let name = alias.unwrap_or(&term.name);
        let other_name = match expression {
            _ if alias.is_some() => name.into(),
            Expr::CompoundIdentifier(parts) => format!("{name}:{}", parts[0].value),
            _ => expression.to_string(),
        };
        Ok(OutputItem {
            name: name.into(),
            is_named: alias.is_some() || matches!(expression, Expr::Identifier(_) | Expr::CompoundIdentifier(_)),
            other_name,
            source: ItemSource::Expression(expression, match_index),
            has_aggregate: grouping.aggregates > aggregates,
            has_window: grouping.windows > windows,
            has_loose_column: grouping.loose.len() > loose,
        })
    }

    /// `*` or `table.*`, with any of `ILIKE`, `EXCLUDE`, `EXCEPT`, `REPLACE` and `RENAME`.
    fn list_wildcard(&mut self, table: Option<&str>, options: &'q WildcardAdditionalOptions) -> Translated<()> {
        refuse([("* AS", options.opt_alias.is_some())])?;
        let mut fields = match table {
            Some(table) => self.fields_of(table)?.1,
            None => self.scope().fields.clone(),
        };
        let known: Vec<_> = fields.iter().map(|field| field.term.name.clone()).collect();
        let unknown = |name: &str| Problem::unknown("column", name, &known);
        for name in left_out(options)? {
            position(name, known.iter()).ok_or_else(|| unknown(name))?;
            fields.retain(|field| !same_name(&field.term.name, name));
        }
        if let Some(like) = &options.opt_ilike {
            let pattern = format!("^{}$", regex::escape(&like.pattern).replace('%', ".*").replace('_', "."));
            let pattern = RegexBuilder::new(&pattern).case_insensitive(true).build().map_err(unsupported)?;
            fields.retain(|field| pattern.is_match(&field.term.name));
        }
        // The items are kept out of sight until they are whole, so that a replacement cannot use them.
        let first = self.scope().items.len();
        self.list_fields(&fields, table.is_some());
        let mut items = self.scope().items.split_off(first);
        let place = |name: &str, items: &[OutputItem]| {
            position(name, items.iter().map(|item| &item.name)).ok_or_else(|| unknown(name))
        };
        for replacement in options.opt_replace.iter().flat_map(|replace| &replace.items) {
            let at = place(&replacement.column_name.value, &items)?;
            items[at] = self.item_of(&replacement.expr, 0, Some(&items[at].name))?;
        }
        let renamings = match &options.opt_rename {
            Some(RenameSelectItem::Single(one)) => std::slice::from_ref(one),
            Some(RenameSelectItem::Multiple(several)) => several,
            None => &[],
        };
        let places = self.each(renamings, |_, renaming| place(&renaming.ident.value, &items))?;
        places.into_iter().zip(renamings).for_each(|(at, renaming)| items[at].name = renaming.alias.value.clone());
        self.scope().items.extend(items);
        Ok(())
    }

    /// Translates an item where it is used. It sees only the items before it.
    pub(super) fn item_again(&mut self, place: usize) -> Translated {
        let later = self.scope().items.split_off(place);
        let term = match &later[0].source {
            ItemSource::Column(term) => Ok(self.used(self.scopes.len() - 1, term.clone())),
            ItemSource::Expression(expression, match_index) => {
                let outer = std::mem::replace(&mut self.scope().match_index, *match_index);
                let term = self.expression(expression);
                self.scope().match_index = outer;
                term
            }
        };
        let term = term.map(|term| term.named(&later[0].name));
        self.scope().items.extend(later);
        term
    }

    /// The select list, with no heading twice.
    pub(super) fn outputs(&mut self) -> Translated<Vec<Term>> {
        let items = self.scope().items.clone();
        let mut taken = HashSet::new();
        self.each(items.iter().enumerate(), |this, (place, item)| {
            let is_shared = items.iter().filter(|other| other.name == item.name).count() > 1;
            let own = (item.is_named || !is_shared).then(|| item.name.clone());
            let numbered = (2..).map(|number| format!("{}:{number}", item.name));
            let mut names = own.into_iter().chain([item.other_name.clone()]).chain(numbered);
            let name = names.find(|name| taken.insert(name.clone())).expect("there is always another number");
            Ok(this.item_again(place)?.named(&name))
        })
    }

    /// `COLUMNS('pattern')` or `COLUMNS(*)`: each matching column in turn.
    pub(super) fn matching_column(&mut self, pattern: &str) -> Translated {
        refuse([("COLUMNS(…) outside the select list", self.scope().clause == super::scope::Clause::Where)])?;
        let regex = regex::Regex::new(pattern).map_err(|error| Problem::error(error.to_string()))?;
        let scope = self.scope();
        let matches: Vec<_> = scope.fields.iter().filter(|field| regex.is_match(&field.term.name)).collect();
        let term = matches.get(scope.match_index).map(|field| field.term.clone());
        scope.match_count = Some(matches.len());
        let term = term.ok_or_else(|| Problem::error(format!("no column matches `{pattern}`")))?;
        Ok(self.used(self.scopes.len() - 1, term))
    }
}

fn left_out(options: &WildcardAdditionalOptions) -> Translated<Vec<&str>> {
    let excluded = match &options.opt_exclude {
        Some(ExcludeSelectItem::Single(one)) => std::slice::from_ref(one),
        Some(ExcludeSelectItem::Multiple(several)) => several,
        None => &[],
    };
    let excepted = options
        .opt_except
        .iter()
        .flat_map(|except| [&except.first_element].into_iter().chain(&except.additional_elements));
    excluded.iter().map(word).chain(excepted.map(|name| Ok(name.value.as_str()))).collect()
}
