//! The column of distances, and its unit.

use std::collections::BTreeMap;

use super::grid_column::GridColumn;
use super::token::{Token, TokenKind, TokenRow};
use super::words::{self, RowLabel};
use crate::common::problem::Problem;
use crate::common::text::has_digit;
use crate::common::units::{CHAINS_PER_MILE, MILES_PER_KM};
use crate::read::documents::inference::Inference;
use crate::read::documents::{DocumentReader, distance};
use crate::read::input::Settings;

pub(super) struct Mileage {
    pub column: usize,
    /// British tables give miles in one column and chains in the next.
    pub chains: Option<usize>,
    pub in_km: bool,
    /// In miles.
    pub rounding: f64,
    decimal_comma: Option<bool>,
}

impl Mileage {
    pub fn covers(&self, column: usize) -> bool {
        self.column == column || self.chains == Some(column)
    }

    /// The row's distance in miles, if it gives one.
    pub fn miles<'a>(&self, row: &'a TokenRow) -> Option<(Result<f64, Problem>, &'a Token)> {
        let given = |column| row.at(column).filter(|token| !matches!(token.kind, TokenKind::Filler | TokenKind::Ditto));
        let (whole, chains) = (given(self.column), self.chains.and_then(given));
        let read = |token: Option<&Token>| token.map_or(Ok(0.0), |token| distance::read(token, self.decimal_comma));
        let miles = read(whole).and_then(|whole| Ok(whole + read(chains)? / CHAINS_PER_MILE));
        Some((miles.map(|miles| if self.in_km { miles * MILES_PER_KM } else { miles }), whole.or(chains)?))
    }
}

fn heading_words(column: &GridColumn) -> Vec<String> {
    column.head.iter().flat_map(|token| words::words(&token.text)).collect()
}

/// Its figures, if they are all numbers and run one way.
fn running_figures(column: &GridColumn) -> Option<Vec<f64>> {
    let figures = column.body.iter().filter(|token| token.kind != TokenKind::Ditto);
    let figures: Vec<f64> = figures.map(|token| distance::number(&token.text, true)).collect::<Option<_>>()?;
    (figures.len() > 1 && (figures.is_sorted() || figures.iter().rev().is_sorted())).then_some(figures)
}

fn is_headed_as_distances(column: &GridColumn) -> bool {
    let is_unit = |word: &String| words::is_distance_word(word) || words::is_km_word(word);
    let is_initial =
        column.head.iter().any(|token| token.key() == "m") && column.body.iter().any(|t| t.kind != TokenKind::Time);
    (heading_words(column).iter().any(is_unit) || is_initial) && !column.has_clock_times()
}

/// Whether a column that no heading explains holds distances, and not times.
fn looks_like_distances(index: usize, all: &BTreeMap<usize, GridColumn>, station: usize) -> bool {
    let column = &all[&index];
    let is_headed = |column: &GridColumn| column.head.iter().any(|token| token.label() != Some(RowLabel::Direction));
    let is_numbered = column.head.iter().any(|token| token.kind != TokenKind::Word || has_digit(&token.text));
    let Some(figures) = running_figures(column).filter(|_| !is_numbered) else { return false };
    let is_flags = figures.len() > 2 && figures.iter().all(|figure| [0.0, 1.0].contains(figure));
    let is_named = column.head.iter().any(|token| token.label().is_none());
    if column.is_aside() || is_flags || (column.counts_rows() && (is_named || figures[0] == 1.0)) {
        return false;
    }
    let others = || all.iter().filter(|(other, column)| **other != index && column.body.iter().any(|t| t.is_numeric()));
    let is_no_time =
        |token: &&Token| token.kind == TokenKind::Figure && token.text.contains(|c: char| !c.is_ascii_digit());
    let is_pointed = |column: &GridColumn| column.body.iter().any(|token| token.text.contains(['.', ',']));
    let stands_apart = index < station && others().all(|(&other, _)| other > station) && !is_headed(column);
    others().next().is_some()
        && (figures.contains(&0.0)
            || column.body.iter().any(is_no_time)
            || column.body.iter().all(|token| token.text.len() <= 2)
            || (is_pointed(column) && !others().any(|(_, other)| is_pointed(other) && !other.has_clock_times()))
            || (!is_headed(column) && others().all(|(_, other)| is_headed(other)))
            || (stands_apart && others().count() > 1))
}

impl DocumentReader<'_> {
    /// Takes the columns of distances out of `all`.
    pub(super) fn mileage(
        &mut self,
        all: &mut BTreeMap<usize, GridColumn>,
        station: usize,
        settings: &Settings,
    ) -> Option<Mileage> {
        let says = |column: &GridColumn, test: fn(&str) -> bool| heading_words(column).iter().any(|word| test(word));
        let headed = all.iter().filter(|(_, column)| is_headed_as_distances(column));
        let preference = |(_, column): &(&usize, &GridColumn)| {
            let is_wanted_unit = says(column, words::is_km_word) == settings.in_km.unwrap_or(false);
            (column.body.is_empty(), running_figures(column).is_none(), !is_wanted_unit)
        };
        let headed = headed.min_by_key(preference).map(|(&index, _)| index);
        // Distances stand next to the stations, or at the edge of the table.
        let near = all.range(..station).rev().take(2).chain(all.range(station..).take(2)).chain(all.first_key_value());
        let unheaded = || near.map(|(&index, _)| index).find(|&index| looks_like_distances(index, all, station));
        let index = headed.or_else(unheaded)?;
        let column = all.remove(&index)?;
        let is_chains =
            |next: &GridColumn| next.head.iter().any(|token| words::is_among(&token.key(), "c ch chs chns chains"));
        let chains = all.range(index..).next().filter(|(_, next)| is_chains(next)).map(|(&next, _)| next);
        chains.and_then(|chains| all.remove(&chains));

        let texts = || column.body.iter().map(|token| token.text.as_str());
        let cells_say = |test: fn(&str) -> bool| {
            texts().flat_map(words::words).any(|word| test(word.trim_matches(char::is_numeric)))
        };
        let in_miles = says(&column, |word| words::is_miles_word(word) || word == "m")
            || cells_say(|word| word == "ch" || words::is_miles_word(word));
        let printed_km = (says(&column, words::is_km_word) || cells_say(words::is_km_word)).then_some(true);
        let decimal_comma = settings.decimal_comma.or(distance::has_decimal_commas(texts()));
        let in_km = printed_km.or(in_miles.then_some(false)).or(settings.in_km);
        if let (Some(first), None) = (column.body.first(), in_km) {
            let why = if headed.is_some() {
                "The table names none."
            } else {
                "The column is taken for distances, though no heading says so."
            };
            let inference = Inference::new("unit of the distances", "miles", why);
            self.assume(&first.place, inference.help("say which, with --distance-unit miles or --distance-unit km"));
        }
        let in_km = in_km.unwrap_or(false);
        let rounding = distance::rounding(texts()).max(if chains.is_some() { 0.013 } else { 0.0 });
        let rounding = if in_km { rounding * MILES_PER_KM } else { rounding };
        // Kilometres are printed to the metre, and seldom run to a thousand.
        let decimal_comma = decimal_comma.or((in_km && texts().all(|text| text.contains(','))).then_some(true));
        Some(Mileage { column: index, chains, in_km, rounding, decimal_comma })
    }
}
