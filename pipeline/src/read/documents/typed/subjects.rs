//! The trains that each statement is about.

use std::collections::BTreeMap;

use super::TypedTable;
use super::notes::{Standing, TableAt};
use super::statements::{Statements, Topic};

/// A train, by the indices of its table and of its column there.
type TrainIndex = (usize, usize);

/// That a statement names a train.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub statement: usize,
    /// Another train has the same number, and this one was chosen as nearer to the note.
    pub has_namesake: bool,
}

pub(super) fn mentions(tables: &[TypedTable], statements: &Statements) -> BTreeMap<TrainIndex, Vec<Mention>> {
    let (mut by_name, mut by_column) = (BTreeMap::<String, Vec<TrainIndex>>::new(), BTreeMap::new());
    for (nth, table) in tables.iter().enumerate() {
        for (index, train) in table.sheet.trains.iter().enumerate() {
            by_name.entry(train.name.text.to_lowercase()).or_default().push((nth, index));
            by_column.insert((table.at, train.said.column), (nth, index));
        }
    }
    let mut mentions: BTreeMap<_, Vec<Mention>> = BTreeMap::new();
    for (index, statement) in statements.all.iter().enumerate() {
        let mut add =
            |train, has_namesake| mentions.entry(train).or_default().push(Mention { statement: index, has_namesake });
        match &statement.subject {
            Topic::Trains(names) if statement.note.standing != Standing::SheetName => {
                for namesakes in names.iter().filter_map(|name| by_name.get(name)) {
                    let meant = nearest(namesakes, tables, statement.note.at);
                    meant.iter().for_each(|&train| add(train, meant.len() < namesakes.len()));
                }
            }
            Topic::Column(column) => {
                by_column.get(&(statement.note.at, *column)).into_iter().for_each(|&train| add(train, false))
            }
            _ => {}
        }
    }
    mentions
}

/// Of the columns of one number that start at each station, the nearest to a note. Those that start
/// at different stations are one train's run through several tables.
fn nearest(namesakes: &[TrainIndex], tables: &[TypedTable], note: TableAt) -> Vec<TrainIndex> {
    let mut by_start = BTreeMap::new();
    for &(nth, index) in namesakes {
        let TypedTable { sheet, at, .. } = &tables[nth];
        let start = sheet.trains[index].times.first().map(|time| &sheet.stations[time.station].key);
        let ranked = ((at.page != note.page, at.table.abs_diff(note.table)), (nth, index));
        by_start.entry(start).and_modify(|best| *best = ranked.min(*best)).or_insert(ranked);
    }
    by_start.into_values().map(|(_, train)| train).collect()
}
