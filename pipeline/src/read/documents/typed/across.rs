//! Tables with the stations across and the trains down, turned to lie the usual way.

use std::collections::{BTreeMap, BTreeSet};

use super::day_phrases::is_fragment;
use super::token::{Token, TokenKind, TokenRow};
use super::words::{self, RowLabel};
use crate::common::text::has_digit;
use crate::common::time::spelling::spell;
use crate::common::time::{HALF_DAY_S, HOUR_S, MINUTE_S};
use crate::read::documents::inference::Inference;
use crate::read::documents::{DocumentReader, distance};
use crate::read::input::{Cell, Settings};

impl DocumentReader<'_> {
    pub(super) fn turn_across(&mut self, rows: Vec<TokenRow>, settings: &Settings) -> Vec<TokenRow> {
        let tops: Vec<usize> = (0..rows.len()).filter(|&index| may_name_stations(&rows[index])).collect();
        let mut regions = Vec::new();
        for (nth, &top) in tops.iter().enumerate() {
            let below = &rows[top + 1..tops.get(nth + 1).copied().unwrap_or(rows.len())];
            let is_heading =
                |row: &TokenRow| matches!(row.label(), Some(RowLabel::Station | RowLabel::Train | RowLabel::Direction));
            let below = &below[..below.iter().position(is_heading).unwrap_or(below.len())];
            let Some(last) =
                below.iter().rposition(|row| row.cells.len() > 1 && row.cells.iter().any(Token::is_numeric))
            else {
                continue;
            };
            let is_free = regions.last().is_none_or(|&(_, end)| end < top);
            let start = top - usize::from(top > 0 && is_free && is_distances(&rows[top - 1]));
            let region = &rows[start..top + last + 2];
            if settings.stations_across.unwrap_or_else(|| lies_across(&rows[top], region)) {
                let inference = Inference::new(
                    format!(
                        "shape of the table from {}",
                        names(&rows[top]).next().map_or(String::new(), |name| name.shown())
                    ),
                    "stations across, trains down",
                    "Its stations are in a row.",
                );
                self.infer(&rows[top].cells[0].place, inference.help("if they are trains, add --stations-run down"));
                regions.push((start, top + last + 2));
            }
        }
        let (mut rest, mut turned) = (rows, Vec::new());
        for (start, end) in regions.into_iter().rev() {
            turned.push(rest.split_off(end));
            let mut region = rest.split_off(start);
            let comments: Vec<TokenRow> = region.extract_if(.., |row| row.has(TokenKind::Comment)).collect();
            turned.push(turn(part_distances(without_directions(region))));
            turned.push(comments.into_iter().map(|comment| TokenRow { after_gap: true, ..comment }).collect());
            // Its titles stay above it, clear of the trains' columns.
            for title in rest.iter_mut().rev().take_while(|row| row.cells.len() == 1 && !row.has(TokenKind::Time)) {
                (title.cells[0].cell.column, title.cells[0].cell.width) = (0, 1);
            }
        }
        rest.extend(turned.into_iter().rev().flatten());
        rest
    }
}

fn is_place_name(token: &Token) -> bool {
    let is_trains = token.text.starts_with(|c: char| c.is_ascii_digit())
        || token.text.rsplit(' ').next().is_some_and(words::names_days) && has_digit(&token.text);
    token.is_name()
        && token.label().is_none()
        && !is_trains
        && !is_fragment(&token.text)
        && !words::names_days(&token.text)
        && words::class(&token.text).is_none()
}

fn names(row: &TokenRow) -> impl Iterator<Item = &Token> {
    row.cells.iter().filter(|token| is_place_name(token))
}

fn may_name_stations(row: &TokenRow) -> bool {
    let is_ways = words::is_among(&row.cells[0].key(), "direction dir");
    let is_particular =
        row.label().is_some_and(|label| label >= RowLabel::Days && label != RowLabel::Marks) && !is_ways;
    !row.cells.iter().any(Token::is_numeric) && !is_particular && names(row).nth(1).is_some()
}

fn is_distances(row: &TokenRow) -> bool {
    row.label() == Some(RowLabel::Distance) && row.cells.iter().filter(|token| token.is_numeric()).count() > 1
}

fn lies_across(top: &TokenRow, region: &[TokenRow]) -> bool {
    let is_timed =
        |row: &&TokenRow| names(top).filter(|name| row.at(name.column).is_some_and(Token::is_numeric)).count() > 1;
    let timed: Vec<&TokenRow> = region
        .iter()
        .filter(|row| !is_distances(row) && row.label() != Some(RowLabel::Summary))
        .filter(is_timed)
        .collect();
    let most = |test: &dyn Fn(&TokenRow) -> bool| timed.iter().filter(|row| test(row)).count() * 2 > timed.len();
    let labels: Vec<RowLabel> = top.cells.iter().filter_map(Token::label).collect();
    // A column of directions holds no stations, and nor does one that is headed otherwise after the times.
    let is_station = |row: &TokenRow, name: &Token| {
        let heading = top.at(name.column);
        let is_way =
            name.text.len() == 1 || heading.is_some_and(|head| words::is_among(&head.key(), "direction dir way"));
        let is_after = heading.is_some()
            && row.cells.iter().all(|token| token.kind != TokenKind::Time || token.column < name.column);
        labels.contains(&RowLabel::Station)
            || !(is_way || (is_after && row.has(TokenKind::Time)) || has_digit(&name.text))
    };
    let has_names = most(&|row| names(row).any(|name| is_station(row, name)));
    match () {
        () if timed.is_empty() || labels.contains(&RowLabel::Distance) => false,
        () if !has_names || region.iter().any(|row| is_distances(row) && is_timed(&row)) => true,
        () if !labels.contains(&RowLabel::Train) || labels.contains(&RowLabel::Station) => false,
        () => most(&|row| has_digit(&row.cells[0].text)) || journeys_run_across(top, &timed),
    }
}

/// A train is at its next station sooner than the next train is at this one.
fn journeys_run_across(top: &TokenRow, timed: &[&TokenRow]) -> bool {
    let time = |row: &TokenRow, name: &Token| {
        let time = spell(&row.at(name.column)?.text)?.swap_remove(0);
        Some(time.hour * HOUR_S + time.minute * MINUTE_S)
    };
    let median_step = |times: Vec<Vec<i64>>| {
        let step = |[from, to]: &[i64; 2]| (to - from).rem_euclid(HALF_DAY_S).min((from - to).rem_euclid(HALF_DAY_S));
        let mut steps: Vec<i64> = times.iter().flat_map(|times| times.array_windows().map(step)).collect();
        steps.sort_unstable();
        steps.get(steps.len() / 2).copied().unwrap_or(i64::MAX)
    };
    let across = timed.iter().map(|row| names(top).filter_map(|name| time(row, name)).collect()).collect();
    let down = names(top).map(|name| timed.iter().filter_map(|row| time(row, name)).collect()).collect();
    median_step(across) < median_step(down)
}

/// Leaves out a column of `E` and `W`, or `Up` and `Down`, since the times give each train's direction.
fn without_directions(mut region: Vec<TokenRow>) -> Vec<TokenRow> {
    let is_way = |token: &Token| {
        words::is_direction(&token.key())
            || words::is_among(&token.key(), "n s e w nb sb eb wb north south east west dn u d")
    };
    let first = region
        .iter()
        .filter(|row| row.cells.iter().any(Token::is_numeric))
        .find_map(|row| row.cells.iter().find(|it| is_way(it) && !matches!(it.kind, TokenKind::Side(_))));
    let Some(column) = first.map(|token| token.column) else { return region };
    let is_heading = |token: &Token| token.label().is_some_and(|label| label != RowLabel::Days) || token.key() == "way";
    if region.iter().filter_map(|row| row.at(column)).all(|token| is_way(token) || is_heading(token)) {
        region.iter_mut().for_each(|row| {
            row.cells.retain(|token| token.column != column || token.label() == Some(RowLabel::Distance))
        });
    }
    region
}

/// The name and the distance in `Bay (12.5)`, `Bay 12.5 km` or `station|Bay|12.5`.
fn name_and_distance(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_end_matches([')', ']']);
    let is_measured = |distance: &str| distance.contains(|c: char| !c.is_ascii_digit());
    let mut cuts =
        text.match_indices(['|', '(', '[', '@', ':', ' ']).map(|(at, mark)| (&text[..at], mark, text[at + 1..].trim()));
    let (name, _, distance) = cuts.find(|(_, mark, distance)| {
        distance::number(distance, true).is_some() && (*mark != " " || is_measured(distance))
    })?;
    let name = name
        .split_once(['|', ':'])
        .filter(|(label, _)| words::label(label) == Some(RowLabel::Station))
        .map_or(name, |(_, name)| name);
    Some((name.trim(), distance))
}

/// Gives the distances a row of their own, if every station has one beside its name.
fn part_distances(mut region: Vec<TokenRow>) -> Vec<TokenRow> {
    region.retain(|row| !row.cells.is_empty());
    let timed: BTreeSet<usize> =
        region.iter().flat_map(|row| &row.cells).filter(|it| it.is_numeric()).map(|it| it.column).collect();
    let is_station =
        |token: &Token| token.kind == TokenKind::Word && token.label().is_none() && timed.contains(&token.column);
    let Some(top) = region.first_mut() else { return region };
    if !top.cells.iter().filter(|token| is_station(token)).all(|token| name_and_distance(&token.text).is_some()) {
        return region;
    }
    let mut distances = Vec::new();
    for token in top.cells.iter_mut().filter(|token| is_station(token)) {
        if let Some((name, distance)) = name_and_distance(&token.text) {
            distances.push(Token::new(token.saying(distance)));
            *token = Token::new(token.saying(name));
        }
    }
    if let Some(first) = distances.first().map(|token| token.cell.clone()) {
        let mut distances = TokenRow { cells: distances, ..*top };
        region
            .iter_mut()
            .chain([&mut distances])
            .flat_map(|row| &mut row.cells)
            .for_each(|token| token.cell.column += 1);
        distances.cells.insert(0, Token::new(Cell { column: 0, ..first.saying("Distance") }));
        region.insert(1, distances);
    }
    region
}

fn turn(region: Vec<TokenRow>) -> Vec<TokenRow> {
    let mut columns: BTreeMap<usize, Vec<Token>> = BTreeMap::new();
    for (column, row) in region.into_iter().enumerate() {
        for Token { cell, kind } in row.cells {
            let cells = columns.entry(cell.column).or_default();
            cells.push(Token { cell: Cell { column, width: 1, height: cell.width, ..cell }, kind });
        }
    }
    let row = |(nth, (number, cells))| TokenRow { number, after_gap: nth == 0, cells };
    columns.into_iter().enumerate().map(row).collect()
}
