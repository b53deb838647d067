//! One dataset, from its folder to its tables.

use crate::basis::Sources;
use crate::input::Folder;
use crate::manifest::Manifest;
use crate::problem::{Problem, Problems, Severity};
use crate::tables::Tables;
use crate::{documents, graph, import, railway};

/// A dataset whose files have been read. Its tables hold its own rows only.
pub(crate) struct Dataset {
    pub folder: Folder,
    pub sources: Sources,
    pub tables: Tables,
}

impl Dataset {
    /// Reads as much as can be read, so that all problems come in one pass. The
    /// warnings about a user's own files also stay with the folder, for the report.
    pub fn read(folder: Folder, problems: &mut Problems) -> Option<Self> {
        let mut found = Problems::default();
        let read = import::readable(&folder, &mut found).and_then(|files| ingest(&files, &mut found));
        let is_told = |problem: &&Problem| problem.severity == Severity::Warning && !problem.is_advice;
        let warnings = found.sorted().into_iter().filter(is_told).cloned();
        let folder = if folder.is_built_in() { folder } else { folder.with_warnings(warnings) };
        problems.extend(found);
        read.map(|(sources, tables)| Self { folder, sources, tables })
    }

    pub fn name(&self) -> &str {
        self.folder.name()
    }
}

fn ingest(folder: &Folder, problems: &mut Problems) -> Option<(Sources, Tables)> {
    let manifest = Manifest::read(folder, problems)?;
    let mut tables = Tables::new();
    documents::ingest(folder, &manifest, &mut tables, problems);
    graph::derive(folder.name(), &mut tables, problems);
    railway::ingest(folder, &manifest.sources, &mut tables, problems);
    Some((manifest.sources, tables))
}
