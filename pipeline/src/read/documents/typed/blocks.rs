//! Cuts the rows of a page into tables.

use std::collections::BTreeSet;

use super::token::{TokenKind, TokenRow};
use super::words::{self, RowLabel};

/// The rows of one table: those of its stations, and those above and below them.
#[derive(Default)]
pub(super) struct TableRows {
    pub head: Vec<TokenRow>,
    pub body: Vec<TokenRow>,
    pub foot: Vec<TokenRow>,
    /// The comments above its stations, and the others.
    pub comments: [Vec<TokenRow>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowRole {
    Heading,
    /// It has a time or a distance.
    Timed,
    Other,
}

/// The tables, and the rows of a page that has none.
pub(super) fn cut(rows: Vec<TokenRow>) -> (Vec<TableRows>, Vec<TokenRow>) {
    let (rows, mut comments) = part_comments(rows);
    let commented: BTreeSet<usize> = comments.iter().map(|(before, _)| *before).collect();
    let parts = parts(&rows);
    let timed: Vec<usize> = (0..rows.len()).filter(|&index| parts[index] == RowRole::Timed).collect();
    let names: Vec<Option<String>> = timed.iter().map(|&index| rows[index].name()).collect();
    // Where each table's head, body and foot begin.
    let mut bounds: Vec<[usize; 3]> = Vec::new();
    let (mut seen, mut last_name) = (BTreeSet::new(), None);
    for (nth, &index) in timed.iter().enumerate() {
        let unbroken =
            (1..4).take_while(|&on| timed.get(nth + on) == Some(&(index + on)) && !rows[index + on].after_gap);
        let ahead: BTreeSet<&String> = names[nth..=nth + unbroken.count()].iter().flatten().collect();
        let restarts = ahead.iter().any(|&name| Some(name) != last_name && seen.contains(name));
        // A branch has one station of its main line.
        let is_branch = ahead.len() > 1 && ahead.iter().filter(|&name| seen.contains(name)).count() == 1;
        let start = TableStart { index, restarts, is_branch, has_comment: commented.contains(&index) };
        match bounds.last_mut() {
            Some(last) if !begins_table(&rows, &parts, *last, start) => last[2] = index + 1,
            last => {
                let head = last.map_or(0, |last| head_start(&rows, &parts, last[2], index));
                bounds.push([head, index, index + 1]);
                seen.clear();
            }
        }
        seen.extend(&names[nth]);
        last_name = names[nth].as_ref().or(last_name);
    }
    let mut rows = rows;
    let mut blocks = Vec::new();
    for [head, body, foot] in bounds.into_iter().rev() {
        let mut from = |start: usize| {
            let own = comments.split_off(comments.partition_point(|(before, _)| *before < start));
            own.into_iter().map(|(_, comment)| comment).collect()
        };
        let (others, above) = (from(body + 1), from(head));
        let [foot, body, head] = [foot, body, head].map(|start| rows.split_off(start));
        blocks.push(TableRows { head, body, foot, comments: [above, others] });
    }
    blocks.reverse();
    rows.extend(comments.into_iter().map(|(_, comment)| comment));
    (blocks, rows)
}

/// The rows of cells, and each comment with the index of the row that follows it.
fn part_comments(all: Vec<TokenRow>) -> (Vec<TokenRow>, Vec<(usize, TokenRow)>) {
    let (mut rows, mut comments, mut after_gap) = (Vec::new(), Vec::new(), false);
    for row in all {
        after_gap |= row.after_gap;
        if row.has(TokenKind::Comment) {
            comments.push((rows.len(), row));
        } else {
            rows.push(TokenRow { after_gap: std::mem::take(&mut after_gap), ..row });
        }
    }
    (rows, comments)
}

/// A timed row that may begin a table.
#[derive(Clone, Copy)]
struct TableStart {
    index: usize,
    /// It or a row soon after names a station of the table above.
    restarts: bool,
    is_branch: bool,
    has_comment: bool,
}

pub(super) fn part(row: &TokenRow) -> RowRole {
    let is_footnote = matches!(&row.cells[..], [_, note] if words::is_prose(&note.text));
    match row.label() {
        Some(RowLabel::Station) => RowRole::Heading,
        Some(label) if label.heads_table() && row.cells.len() > 1 => RowRole::Heading,
        Some(_) => RowRole::Other,
        None if row.has(TokenKind::Time) => RowRole::Timed,
        None if row.has(TokenKind::Figure) && row.cells.len() > 1 && !is_footnote => RowRole::Timed,
        None => RowRole::Other,
    }
}

/// The part of each row, once trains' numbers and titles are told from bare times.
fn parts(rows: &[TokenRow]) -> Vec<RowRole> {
    let mut parts: Vec<RowRole> = rows.iter().map(part).collect();
    for (index, row) in rows.iter().enumerate() {
        let is_aside =
            |above: &usize| matches!(rows[*above].label(), Some(RowLabel::Platform | RowLabel::Line)) && !row.after_gap;
        let above = (index.saturating_sub(3)..index)
            .rev()
            .find(|above| !is_aside(above))
            .map(|above| (parts[above], &rows[above]));
        let follows_times = above.is_some_and(|(part, _)| part == RowRole::Timed);
        let is_lone_figure = row.cells.len() == 1 && row.has(TokenKind::Figure);
        if is_lone_figure && follows_times && !row.after_gap {
            parts[index] = RowRole::Timed;
        }
        if (parts[index] != RowRole::Timed && !is_lone_figure)
            || row.has(TokenKind::Time)
            || (follows_times && !row.after_gap)
        {
            continue;
        }
        let is_double_spaced = above.is_some_and(|(_, above)| above.after_gap) && follows_times;
        let below =
            (index + 1..rows.len()).take(6).find(|&below| parts[below] == RowRole::Timed).map(|below| &rows[below]);
        let has_name = row
            .cells
            .iter()
            .any(|token| token.is_name() || matches!(token.kind, TokenKind::Side(_) | TokenKind::Ditto));
        let under_heading = above.is_some_and(|(part, above)| part == RowRole::Heading && above.has(TokenKind::Figure));
        if below.is_some_and(|below| !has_name || (!under_heading && !is_double_spaced && numbers_trains(row, below))) {
            parts[index] = RowRole::Heading;
        } else if parts.get(index + 1) != Some(&RowRole::Timed) && !is_double_spaced && row.cells.len() <= 2 {
            let stands_alone = row.after_gap || above.is_none_or(|(part, _)| part != RowRole::Heading);
            parts[index] = if stands_alone { RowRole::Other } else { parts[index] };
        }
    }
    parts
}

/// Whether a row's bare figures stand over the times of the row below.
fn numbers_trains(row: &TokenRow, below: &TokenRow) -> bool {
    let times = below.cells.iter().filter(|token| token.kind == TokenKind::Time);
    let is_headed =
        |column| row.at(column).is_some_and(|head| head.kind != TokenKind::Filler && !head.text.contains(['.', ',']));
    let headed: Vec<bool> = times.map(|time| is_headed(time.column)).collect();
    headed.last() == Some(&true) || headed.iter().filter(|&&is| is).count() > 1
}

/// Whether a timed row begins a table after the one within these bounds.
fn begins_table(rows: &[TokenRow], parts: &[RowRole], [head, body, foot]: [usize; 3], start: TableStart) -> bool {
    let TableStart { index, restarts, is_branch, has_comment } = start;
    let mut headings = (foot..index).filter(|&between| parts[between] == RowRole::Heading).peekable();
    if headings.peek().is_some() {
        // A long table repeats its heading on each page.
        let texts = |row: &TokenRow| row.cells.iter().map(|token| token.text.clone()).collect::<Vec<_>>();
        let is_repeated =
            |row: &TokenRow| row.has(TokenKind::Figure) && rows[head..body].iter().any(|own| texts(own) == texts(row));
        return restarts || !headings.all(|heading| is_repeated(&rows[heading]));
    }
    let is_apart = has_comment || rows[foot..=index].iter().any(|row| row.after_gap);
    let has_title = rows[foot..index].iter().any(|row| row.after_gap) && !rows[foot - 1].after_gap;
    let has_own_heading =
        || rows[head..body].iter().any(|row| matches!(row.label(), Some(RowLabel::Station | RowLabel::Train)));
    if is_branch && has_own_heading() {
        return false;
    }
    let has_rows_between = rows[foot..index].iter().any(|row| row.label() != Some(RowLabel::Platform));
    (restarts && (is_apart || has_rows_between)) || (has_title && !has_own_heading())
}

/// The rows between two tables are the upper one's as far as the first empty row.
fn head_start(rows: &[TokenRow], parts: &[RowRole], foot: usize, body: usize) -> usize {
    let gap = (foot..=body).find(|&index| rows[index].after_gap).unwrap_or(foot);
    let has_heading = |from: usize, to: usize| parts[from..to].contains(&RowRole::Heading);
    let start = if has_heading(foot, gap) && !has_heading(gap, body) { foot } else { gap };
    let is_tail = |row: &&TokenRow| {
        matches!(row.label(), Some(RowLabel::Platform | RowLabel::Forms | RowLabel::Summary)) && !row.after_gap
    };
    start + rows[start..body].iter().take_while(is_tail).count()
}
