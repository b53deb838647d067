//! Writing files without leaving half of one, or replacing one of the user's.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::problem::{Problem, Problems};

/// A file of ours carries its mark within this many bytes of its start.
const MARK_WITHIN: u64 = 256;

/// Writes each file under a temporary name and renames it. Nothing is written
/// if any of the names is taken by a file that does not carry `mark`.
pub(crate) fn write_all(files: &[(PathBuf, String)], mark: &str) -> Result<(), Problems> {
    let mut problems = Problems::default();
    for (path, _) in files.iter().filter(|(path, _)| path.symlink_metadata().is_ok() && !is_ours(path, mark)) {
        problems.push(
            Problem::error(format!("{} was not written by trainsheet, so it will not be replaced", path.display()))
                .help("move it, or write to another folder"),
        );
    }
    if problems.errors() > 0 {
        return Err(problems);
    }
    for (path, contents) in files {
        write(path, contents).map_err(|error| Problem::error(format!("cannot write {}: {error}", path.display())))?;
    }
    Ok(())
}

/// Removes the files in `folder` that carry `mark` and are not among `current`.
pub(crate) fn remove_stale(
    folder: &Path,
    current: &[(PathBuf, String)],
    mark: &str,
    extension: &str,
) -> Result<(), Problem> {
    for path in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
        let is_stale =
            path.extension().is_some_and(|found| found == extension) && current.iter().all(|(kept, _)| *kept != path);
        if is_stale && is_ours(&path, mark) {
            fs::remove_file(&path)
                .map_err(|error| Problem::error(format!("cannot remove {}: {error}", path.display())))?;
        }
    }
    Ok(())
}

/// A name as one harmless part of a path or of a link. No two names share one.
pub(crate) fn file_name(name: &str) -> String {
    let spell = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_' => char::from(byte).to_string(),
        _ => format!("+{byte:02x}"),
    };
    name.bytes().map(spell).collect()
}

fn is_ours(path: &Path, mark: &str) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && fs::File::open(path).and_then(|file| file.take(MARK_WITHIN).read_to_end(&mut start)).is_ok()
        && String::from_utf8_lossy(&start).contains(mark)
}

fn write(path: &Path, contents: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made this way, the file has the usual permissions rather than private ones.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(contents.as_bytes())?;
    file.persist(path)?;
    Ok(())
}
