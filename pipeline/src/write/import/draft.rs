//! A dataset that is not yet on the user's disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::read::input::Folder;

const MANIFEST: &str = "dataset.toml";

#[derive(Clone)]
pub(super) struct Draft {
    pub files: BTreeMap<String, Vec<u8>>,
    /// The text of dataset.toml.
    pub manifest: String,
    /// The user's own name for each file that is a copy, by which messages call it.
    pub originals: BTreeMap<String, String>,
}

/// Text as a TOML string.
pub(super) fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// A basis as dataset.toml gives it.
pub(super) fn basis(kind: &str, words: &str) -> String {
    format!("{{ {kind} = {} }}", quoted(words))
}

impl Draft {
    pub fn new(title: &str) -> Self {
        let manifest = format!("format = 1\ntitle = {}\n", quoted(title));
        Self { files: BTreeMap::new(), manifest, originals: BTreeMap::new() }
    }

    /// Adds a table to the manifest. The values are TOML already, and the empty ones are left out.
    pub fn add_entry<const N: usize>(&mut self, heading: &str, values: [(&str, String); N]) {
        self.manifest += &format!("\n{heading}\n");
        for (key, value) in values.iter().filter(|(_, value)| !value.is_empty()) {
            self.manifest += &format!("{key} = {value}\n");
        }
    }

    pub fn add_source(&mut self, id: &str, title: &str, [author, date, note]: [Option<&str>; 3]) {
        let [author, date, note] = [author, date, note].map(|text| text.map(quoted).unwrap_or_default());
        let values = [("id", quoted(id)), ("title", quoted(title)), ("author", author), ("date", date), ("note", note)];
        self.add_entry("[[source]]", values);
    }

    pub fn add_fact(&mut self, item: &str, value: &str, basis: String) {
        self.add_entry("[[fact]]", [("item", quoted(item)), ("value", quoted(value)), ("basis", basis)]);
    }

    pub fn to_folder(&self, name: &str) -> Folder {
        let files = self.files.clone().into_iter().chain([(MANIFEST.into(), self.manifest.clone().into_bytes())]);
        let named =
            |(path, bytes): (String, _)| (path.clone(), (self.originals.get(&path).cloned().unwrap_or(path), bytes));
        Folder::in_memory(name, files.map(named).collect())
    }

    /// Reads the draft as any command would read the finished dataset, with its warnings and notes.
    pub fn read(&self, name: &str) -> Result<(Dataset, Problems), Problems> {
        let mut problems = Problems::default();
        match Dataset::read(self.to_folder(name), &mut problems) {
            Some(dataset) if problems.errors() == 0 => Ok((dataset, problems.without_advice())),
            _ => Err(problems),
        }
    }

    pub fn try_out(&self) -> Result<Dataset, Problems> {
        Ok(self.read("draft")?.0)
    }

    /// The manifest goes last, since a folder is no dataset without it.
    pub fn write(&self, folder: &Path) -> Result<(), Problem> {
        let files = self.files.iter().map(|(path, bytes)| (PathBuf::from(path), &bytes[..]));
        output::write_folder(folder, &files.chain([(MANIFEST.into(), self.manifest.as_bytes())]).collect::<Vec<_>>())
    }
}
