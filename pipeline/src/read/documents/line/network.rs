//! The lines of a dataset's typed timetables. Most have one.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::StationOrder;
use super::sections::sections;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, station_key};
use crate::tables::Station;

/// A station is on the first line that has it, and a junction on later ones too.
#[derive(Default)]
pub(in crate::read::documents) struct TypedNetwork {
    pub(super) lines: Vec<StationOrder>,
}

/// The tables of one line, and the name that they give it.
struct LineTables<'a> {
    name: Option<String>,
    keys: BTreeSet<&'a str>,
    sheets: Vec<&'a ParsedTable>,
}

impl TypedNetwork {
    /// Fills `stations`.
    pub fn survey(sheets: &[ParsedTable], all_read: bool, reader: &mut DocumentReader) -> Self {
        let sections: Vec<Cow<ParsedTable>> = sheets.iter().flat_map(sections).collect();
        let mut network = Self::default();
        for LineTables { mut name, mut sheets, .. } in groups(&sections) {
            while !sheets.is_empty() {
                let mut line = network.seeded(&sheets, name.take());
                let mut branches = line.survey(&sheets, all_read, reader);
                // A line with no station yet refuses no table, so this comes to an end.
                if branches.len() == sheets.len() {
                    line = StationOrder { name: line.name, is_named: line.is_named, ..StationOrder::default() };
                    branches = line.survey(&sheets, all_read, reader);
                }
                sheets = branches;
                network.lines.push(line);
                if let Some(first) = sheets.first() {
                    let why = "It joins the others at one station only.";
                    let inference = Inference::new(format!("line of {}", first.title()), "a branch", why);
                    let help = "to say so, name each station's line in a `Line` column";
                    reader.assume(&first.stations[0].name.place, inference.help(help));
                }
            }
        }
        if network.lines.len() > 1 {
            network.carry_mileposts_through(sheets);
        }
        network.name_lines();
        network.tabulate(reader);
        network
    }

    /// A new line. Where it runs over the track of an earlier one, it has the same mileposts.
    fn seeded(&mut self, sheets: &[&ParsedTable], name: Option<String>) -> StationOrder {
        let mut line =
            StationOrder { is_named: name.is_some(), name: name.unwrap_or_default(), ..StationOrder::default() };
        let steps = || sheets.iter().flat_map(|sheet| sheet.stations.array_windows()).filter(|[a, b]| a.key != b.key);
        for trunk in &mut self.lines {
            let shared =
                steps().filter_map(|[a, b]| Some([(&a.key, trunk.placed(&a.key)?), (&b.key, trunk.placed(&b.key)?)]));
            shared.flatten().for_each(|(key, post)| line.put(key, post.clone()));
            if !line.posts.is_empty() {
                (trunk.is_fixed, line.is_fixed) = (true, true);
                break;
            }
        }
        line
    }

    /// A line that the file does not name goes by its ends.
    fn name_lines(&mut self) {
        for line in self.lines.iter_mut().filter(|line| !line.is_named) {
            let mut posts: Vec<_> = line.posts.values().collect();
            posts.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
            line.name =
                posts.first().zip(posts.last()).map_or(String::new(), |(a, b)| format!("{} - {}", a.name, b.name));
        }
    }

    fn tabulate(&self, reader: &mut DocumentReader) {
        let mut seen = BTreeSet::new();
        for line in &self.lines {
            let mut stations = Vec::new();
            for (key, post) in &line.posts {
                if seen.insert(key) {
                    reader.record(&post.basis, format!("milepost of {}", post.name), post.milepost);
                    let (dataset, line) = (reader.dataset.into(), (self.lines.len() > 1).then(|| line.name.clone()));
                    stations.push(Station {
                        dataset,
                        station: post.name.clone(),
                        milepost: post.milepost,
                        line,
                        ..Station::default()
                    });
                } else {
                    reader.record(&post.basis, format!("milepost of {} on {}", post.name, line.name), post.milepost);
                }
            }
            stations.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
            reader.tables.append(&stations);
        }
    }

    /// The name under which the tables hold a station, and its milepost on its first line.
    pub fn placed(&self, key: &str) -> Option<(&str, f64)> {
        self.lines.iter().find_map(|line| line.placed(key)).map(|post| (post.name.as_str(), post.milepost))
    }

    pub fn station(&self, name: &str) -> Option<&str> {
        self.placed(&station_key(name)).map(|(name, _)| name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().flat_map(|line| line.posts.values()).map(|post| post.name.as_str())
    }
}

/// The tables by the line that they name. Where one line has every station of another, the two are one.
fn groups<'a>(sections: &'a [Cow<ParsedTable>]) -> Vec<LineTables<'a>> {
    let (mut named, mut indices) = (Vec::<LineTables>::new(), BTreeMap::new());
    for sheet in sections {
        let first = &sheet.stations[0];
        let is_one_line = sheet.stations.iter().all(|row| row.line_key() == first.line_key());
        let index = *indices.entry(first.line_key().filter(|_| is_one_line)).or_insert(named.len());
        if index == named.len() {
            named.push(LineTables {
                name: first.line.clone().filter(|_| is_one_line),
                keys: BTreeSet::new(),
                sheets: Vec::new(),
            });
        }
        named[index].keys.extend(sheet.stations.iter().map(|row| row.key.as_str()));
        named[index].sheets.push(sheet);
    }
    let mut groups: Vec<LineTables> = Vec::new();
    for group in named {
        match groups.iter_mut().find(|other| other.keys.is_subset(&group.keys) || group.keys.is_subset(&other.keys)) {
            Some(other) => {
                other.name = other.name.take().or(group.name);
                other.keys.extend(group.keys);
                other.sheets.extend(group.sheets);
            }
            None => groups.push(group),
        }
    }
    groups
}
