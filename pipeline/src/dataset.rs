//! One dataset, from its folder to its tables.

use crate::basis::Sources;
use crate::input::Folder;
use crate::manifest::Manifest;
use crate::problem::Problems;
use crate::tables::Tables;
use crate::{documents, graph, railway};

/// A dataset whose files have been read. Its tables hold its own rows only.
pub(crate) struct Dataset {
    pub folder: Folder,
    pub sources: Sources,
    pub tables: Tables,
}

impl Dataset {
    /// Reads as much as can be read, so that all problems come in one pass.
    pub fn read(folder: Folder, problems: &mut Problems) -> Option<Self> {
        let manifest = Manifest::read(&folder, problems)?;
        let mut tables = Tables::new();
        documents::ingest(&folder, &manifest, &mut tables, problems);

        graph::derive(folder.name(), &mut tables, problems);
        railway::ingest(&folder, &manifest.sources, &mut tables, problems);
        Some(Self { folder, sources: manifest.sources, tables })
    }

    pub fn name(&self) -> &str {
        self.folder.name()
    }
}
