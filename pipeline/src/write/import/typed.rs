//! Typed timetables as a draft. Each file is kept as it is, since the dataset can read it so.

use std::path::{Path, PathBuf};

use super::draft::{Draft, quoted};
use super::{ORIGINAL, file_name};
use crate::common::problem::Problem;
use crate::read::input::{ReadingOptions, read_bytes};

pub(super) fn draft(files: &[&PathBuf], reading: &ReadingOptions) -> Result<Draft, Problem> {
    let stems: Vec<_> = files.iter().map(|path| path.file_stem().unwrap_or_default().display().to_string()).collect();
    let mut draft = Draft::new(&stems.join(", "));
    for (number, path) in (1..).zip(files) {
        let source = if number == 1 { ORIGINAL.into() } else { format!("{ORIGINAL}-{number}") };
        let name = file_name(path);
        draft.add_source(&source, &name, [None, None, Some("Give the title, author and date of what was typed.")]);
        let file = free_path(&draft, name.trim_start_matches(['.', '~']));
        let printed = format!("{{ printed = {}, locator = \"the whole file\" }}", quoted(&source));
        draft.add_entry("[[timetable]]", [("file", quoted(&file)), ("basis", printed)]);
        draft.manifest += &reading.to_string();
        draft.originals.insert(file.clone(), path.display().to_string());
        draft.files.insert(file, read_bytes(path)?);
    }
    Ok(draft)
}

/// Files from different folders may have one name, and some disks do not tell capitals apart.
fn free_path(draft: &Draft, name: &str) -> String {
    let ending = Path::new(name).extension().map_or(0, |ending| ending.len() + 1);
    let (stem, ending) = name.split_at(name.len() - ending);
    let numbers = std::iter::once(String::new()).chain((2..).map(|number| format!("-{number}")));
    let mut paths = numbers.map(|number| format!("timetables/{stem}{number}{ending}"));
    paths.find(|path| draft.files.keys().all(|taken| taken.to_lowercase() != path.to_lowercase())).unwrap_or_default()
}
