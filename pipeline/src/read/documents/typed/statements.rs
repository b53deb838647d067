//! What the notes of a file say: each clause with the trains or the mark that it is about.

use std::collections::{BTreeMap, BTreeSet};

use super::day_phrases::{mentions_days, phrase};
use super::notes::{Note, Standing, TableAt, clauses, entries};
use super::sentences;
use super::words::{self, is_among};
use crate::common::text::has_digit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    /// By their names in lower case, which need not be in any table.
    Trains(Vec<String>),
    Mark(String),
    /// The train in this column of the note's table.
    Column(usize),
    Unnamed,
}

pub(super) struct NoteClause<'a> {
    pub note: &'a Note,
    pub subject: Topic,
    /// The clause as it is typed.
    pub clause: String,
    /// The clause without the names of its trains.
    pub predicate: String,
    /// An earlier clause about its subject that is not about its days.
    pub after: Option<String>,
}

pub(super) struct Statements<'a> {
    pub all: Vec<NoteClause<'a>>,
    /// The statements that explain each mark.
    legend: BTreeMap<String, Vec<usize>>,
}

impl<'a> Statements<'a> {
    /// `trains` are the names in the file, in lower case. `uses_hash` says whether `#` is one of its marks.
    pub fn of(notes: &'a [Note], trains: &BTreeSet<String>, uses_hash: bool) -> Self {
        let mut all = Vec::new();
        for note in notes {
            let text = note.cell.text.as_str();
            let comment = text.strip_prefix('#').filter(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
            let comment = comment.map(|rest| rest.trim_start_matches(['#', ' ']));
            let is_footnote = |rest: &&str| {
                uses_hash
                    && entries(rest).first().is_some_and(|first| first.mark.is_none())
                    && (mentions_days(rest) || sentences::is_about_stops(rest))
            };
            for entry in entries(comment.filter(|rest| !is_footnote(rest)).unwrap_or(text)) {
                let mut subject = match (entry.mark, note.standing) {
                    (Some(mark), _) => Topic::Mark(mark),
                    (None, Standing::OverTrain(column)) => Topic::Column(column),
                    (None, _) => Topic::Unnamed,
                };
                let mut after = None;
                for clause in clauses(&entry.text) {
                    let (named, predicate) = named_trains(&clause, trains);
                    if !named.is_empty() {
                        (subject, after) = (Topic::Trains(named), None);
                    } else if sentences::is_about_all_trains(&clause) && !matches!(subject, Topic::Mark(_)) {
                        (subject, after) = (Topic::Unnamed, None);
                    }
                    let is_other =
                        phrase(&predicate).is_none() && words::words(&predicate).iter().any(|word| !is_kind(word));
                    let earlier = after.clone();
                    after = after.or(is_other.then(|| predicate.clone()));
                    all.push(NoteClause { note, subject: subject.clone(), clause, predicate, after: earlier });
                }
            }
        }
        let mut legend: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (index, statement) in all.iter().enumerate() {
            if let Topic::Mark(mark) = &statement.subject {
                legend.entry(mark.clone()).or_default().push(index);
            }
        }
        Self { all, legend }
    }

    /// The statements that explain a mark in a table. Where tables have their own footnotes, it takes
    /// the next on its page; or the last before it, if the page begins with one.
    pub fn about_mark(&self, mark: &str, table: TableAt) -> Vec<usize> {
        let Some(found) = self.legend.get(mark.trim_matches(['(', ')', '[', ']', '{', '}'])) else { return Vec::new() };
        let note = |index: &usize| self.all[*index].note;
        let is_before = |index: &usize| {
            note(index).at < table || (note(index).at == table && note(index).standing != Standing::Below)
        };
        let page = found.partition_point(|index| note(index).at.page < table.page)
            ..found.partition_point(|index| note(index).at.page <= table.page);
        let near = if page.is_empty() { found } else { &found[page] };
        let (before, after) = near.split_at(near.partition_point(is_before));
        let is_one_note = |one: &usize, other: &usize| std::ptr::eq(note(one), note(other));
        let come_first = note(&near[0]).standing == Standing::Above && note(&near[0]).at.table == 0;
        let mut notes = [before.chunk_by(is_one_note).next_back(), after.chunk_by(is_one_note).next()];
        notes.rotate_left(usize::from(!come_first));
        notes.into_iter().flatten().next().unwrap_or_default().to_vec()
    }

    /// What the footnote to a mark says.
    pub fn meaning(&self, mark: &str, table: TableAt) -> Option<String> {
        let clauses = self.about_mark(mark, table).into_iter().map(|index| self.all[index].clause.as_str());
        Some(clauses.collect::<Vec<_>>().join(" ")).filter(|meaning| !meaning.is_empty())
    }
}

/// A word of `is a mixed train`, which leaves the next sentence to be about the train.
fn is_kind(word: &str) -> bool {
    words::class(word).is_some() || is_among(word, "is are a an train trains")
}

/// The trains that a clause names, and the rest of it.
fn named_trains(clause: &str, trains: &BTreeSet<String>) -> (Vec<String>, String) {
    let parts: Vec<&str> =
        clause.split([' ', ',', '/', '&', '(', ')', ':', '=', '"', '|', '—']).filter(|it| !it.is_empty()).collect();
    let lower: Vec<String> = parts.iter().map(|part| part.trim_end_matches(['.', ';']).to_lowercase()).collect();
    let introduces = |word: &str| is_among(word, "no nos nr train trains number numbers");
    let (mut named, mut rest) = (Vec::new(), Vec::new());
    // Whether a bare number is a train's, and whether it is so even if no table has it.
    let (mut is_listing, mut is_introduced, mut index) = (true, false, 0);
    let mut is_listing_all = true;
    while index < parts.len() {
        let word = lower[index].as_str();
        let is_tables = index > 0 && is_among(&lower[index - 1], "table timetable time-table supplement order page");
        let number = super::caption::without_no(word.strip_prefix("nos.").unwrap_or(word));
        let long_name =
            (2..=4).filter_map(|count| lower.get(index..index + count)).find(|it| trains.contains(&it.join(" ")));
        if let Some(name) = long_name {
            named.push(name.join(" "));
            index += name.len() - 1;
        } else if introduces(word)
            && !is_tables
            && lower.get(index + 1).is_some_and(|next| has_digit(next) || introduces(next) || trains.contains(next))
        {
            (is_listing, is_introduced) = (true, true);
        } else if trains.contains(number)
            && !is_tables
            && (is_introduced || number != word || (is_listing && has_digit(word)) || is_distinct(word))
            || (is_introduced && has_digit(word))
        {
            // In `No. 5 Mon. with No. 6 Tue.` the days are not those of both.
            rest.extend((!is_listing_all).then_some(parts[index]));
            named.push(number.to_owned());
            is_listing = true;
        } else if !(word == "and" && is_listing && !named.is_empty()) {
            rest.push(parts[index]);
            is_listing_all &= named.is_empty();

            (is_listing, is_introduced) = (false, false);
        }
        index += 1;
    }
    let rest = if named.is_empty() { clause.to_owned() } else { rest.join(" ") };
    (named, rest)
}

/// Whether a train's name could be nothing else in a sentence, as `WC-1` and `Flyer` could not.
fn is_distinct(name: &str) -> bool {
    name.len() > 2 && name.contains(char::is_alphabetic)
}
