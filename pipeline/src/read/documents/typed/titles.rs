//! Days that a title, a sheet's name or a general note gives to whole tables.

use std::collections::BTreeMap;

use super::TypedTable;
use super::day_phrases::{DayPhrase, Sense, embedded, mentions_days};
use super::notes::{Standing, TableAt};
use super::sentences;
use super::statements::{NoteClause, Statements, Topic};
use super::words::{self, is_among};
use crate::common::text::key;

#[derive(Clone)]
pub(super) struct Title {
    /// Its index among the statements.
    pub statement: usize,
    pub phrase: DayPhrase,
    /// Why it is only likely that it holds for the table.
    pub doubt: Option<&'static str>,
    /// It names stations or a direction, which the next table may not share.
    is_particular: bool,
    /// It is a sentence about the whole page.
    is_general: bool,
}

/// The titles that hold for each table, the farthest first.
pub(super) fn of_tables(tables: &[TypedTable], statements: &Statements) -> Vec<Vec<Title>> {
    let unnamed = statements.all.iter().enumerate();
    let unnamed: Vec<_> = unnamed.filter(|(_, it)| it.subject == Topic::Unnamed && mentions_days(&it.clause)).collect();
    // Those that head a table, by its position, and those that hold for a whole page.
    let (mut heads, mut pages) = (BTreeMap::<TableAt, Vec<Title>>::new(), BTreeMap::<usize, Vec<Title>>::new());
    for same_note in unnamed.chunk_by(|a, b| std::ptr::eq(a.1.note, b.1.note)) {
        let note = same_note[0].1.note;
        let table =
            tables.get(tables.partition_point(|table| table.at < note.at)).filter(|it| it.at.page == note.at.page);
        let titles: Option<Vec<Title>> = same_note.iter().map(|&(index, it)| title(index, it, table)).collect();
        for title in titles.into_iter().flatten() {
            if note.standing == Standing::Above && !(title.is_general && title.phrase.sense == Sense::Except) {
                heads.entry(table.map_or(note.at, |table| table.at)).or_default().push(title);
            } else {
                pages.entry(note.at.page).or_default().push(title);
            }
        }
    }
    heads.values_mut().chain(pages.values_mut()).for_each(drop_rivals);
    let mut carried: (usize, Vec<Title>) = (0, Vec::new());
    let of_table = |table: &TypedTable| {
        match heads.get(&table.at) {
            Some(own) => carried = (table.at.page, own.clone()),
            None if carried.0 != table.at.page => carried.1.clear(),
            None if table.is_listed => {}
            None => {
                for title in carried.1.iter_mut().filter(|title| title.is_particular) {
                    title.doubt = Some("It heads an earlier table, and this one has no title that names days.");
                }
            }
        }
        let page = pages.get(&table.at.page).into_iter().flatten().cloned();
        let (names, notes): (Vec<_>, Vec<_>) =
            page.partition(|title| statements.all[title.statement].note.standing == Standing::SheetName);
        // A note that takes days away narrows a title, and any other gives way to one.
        let (narrowing, giving): (Vec<_>, Vec<_>) = notes.into_iter().partition(|it| it.phrase.sense == Sense::Except);
        [giving, names, carried.1.clone(), narrowing].concat()
    };
    tables.iter().map(of_table).collect()
}

/// Of two titles that give the same trains different days, neither holds.
fn drop_rivals(titles: &mut Vec<Title>) {
    let said =
        |title: &Title| (title.phrase.sense == Sense::Only).then(|| (title.phrase.class, key(&title.phrase.days)));
    let all: Vec<_> = titles.iter().filter_map(said).collect();
    titles.retain(|title| said(title).is_none_or(|own| all.iter().all(|other| other.0 != own.0 || other.1 == own.1)));
}

fn title(index: usize, statement: &NoteClause, table: Option<&TypedTable>) -> Option<Title> {
    const ELSE: &str = "not no closed open stop stops calls connect connects connection connections bus buses omnibus \
                        car cars carriage coach boat steamer ferry office fare fares tickets see for";
    const RAILWAY: &str = "railway railroad ry rr line branch division subdivision table timetable district";
    let note = statement.note;
    let found = embedded(&statement.clause)?;
    let rest = words::words(&found.rest);
    let others = words::words(statement.after.as_deref().unwrap_or_default());
    let others = || rest.iter().chain(&others);
    let is_title = matches!(note.standing, Standing::Above | Standing::SheetName);
    let is_one_word = !found.phrase.days.contains(' ') && !found.phrase.days.ends_with(['s', 'S']);
    let is_idle =
        |word: &String| words::is_direction(word) || is_among(word, "read sheet") || word.parse::<u16>().is_ok();
    let is_bare = rest.iter().all(is_idle);
    if others().any(|word| is_among(word, ELSE))
        || words::is_prose(&found.rest)
        || (!is_title && !rest.is_empty())
        || (!is_bare && !found.is_set_off && is_one_word)
    {
        return None;
    }
    let stations = table.into_iter().flat_map(|table| &table.sheet.stations);
    let other_words = key(&others().cloned().collect::<String>());
    let names_station = stations.clone().any(|station| other_words.contains(&key(&station.name.text)));
    let names_direction = others().any(|word| words::is_direction(word));
    let trains = || table.into_iter().flat_map(|table| &table.sheet.trains);
    let runs_both_ways =
        trains().any(|train| train.reads_up == Some(true)) && trains().any(|it| it.reads_up != Some(true));
    let is_general = sentences::is_about_all_trains(&statement.clause) || key(&statement.clause).starts_with("no");
    let doubt = match () {
        () if names_direction && runs_both_ways => Some("It names a direction, and the table has both."),
        () if !is_title && !is_general => Some("It stands under the table, and names no train."),
        () if others().all(is_idle) || names_station || others().any(|word| is_among(word, RAILWAY)) => None,
        () => Some("It stands above the table, among words that may be about something else."),
    };
    let is_particular = names_station || names_direction;
    Some(Title { statement: index, phrase: found.phrase, doubt, is_particular, is_general })
}
