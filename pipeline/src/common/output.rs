//! Writing files without leaving half of one, or replacing one of the user's.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::common::problem::{Problem, Problems};

/// A file of ours carries its mark within this many bytes of its start.
const MARK_WITHIN: u64 = 256;

/// Writes each file under a temporary name and renames it. Nothing is written
/// if any of the names is taken by a file that does not carry `mark`.
pub(crate) fn write_all(files: &[(PathBuf, String)], mark: &str) -> Result<(), Problems> {
    write_over(files, |path| is_ours(path, mark))
}

/// Like [`write_all`], with the caller's own test of which files may be replaced.
/// No file is renamed until all are written, so a full disk changes nothing.
pub(crate) fn write_over(
    files: &[(PathBuf, impl AsRef<[u8]>)],
    may_replace: impl Fn(&Path) -> bool,
) -> Result<(), Problems> {
    let mut problems = Problems::default();
    let is_taken = |path: &Path| path.symlink_metadata().is_ok() && !(path.is_file() && may_replace(path));
    for (path, _) in files.iter().filter(|(path, _)| is_taken(path)) {
        problems.push(
            Problem::error(format!(
                "{} was not written by trainsheet, or has been edited, so it will not be replaced",
                path.display()
            ))
            .help("move it, or write to another folder"),
        );
    }
    if problems.errors() > 0 {
        return Err(problems);
    }
    let failed = |path: &Path, error: io::Error| Problem::error(format!("cannot write {}: {error}", path.display()));
    let mut drafts = Vec::new();
    for (path, contents) in files {
        drafts.push((path, draft(path, contents.as_ref()).map_err(|error| failed(path, error))?));
    }
    for (path, draft) in drafts {
        draft.persist(path).map_err(|error| failed(path, error.error))?;
    }
    Ok(())
}

/// A folder can be written only where there is none, or an empty one.
pub(crate) fn check_free(folder: &Path) -> Result<(), Problem> {
    if folder.symlink_metadata().is_err() || folder.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
        return Ok(());
    }
    Err(Problem::error(format!("{} already exists, and will not be replaced", folder.display()))
        .help("name a new or an empty folder"))
}

/// Writes a new folder under a temporary name and renames it, so that it is whole or absent.
pub(crate) fn write_folder(folder: &Path, files: &[(PathBuf, &[u8])]) -> Result<(), Problem> {
    check_free(folder)?;
    let write = || {
        // An empty folder may be somebody's working directory or a mount point, so it is filled, not replaced.
        let is_there = folder.is_dir();
        let beside = if is_there { Some(folder) } else { folder.parent() };
        let beside = beside.filter(|beside| *beside != Path::new("")).unwrap_or(Path::new("."));
        fs::create_dir_all(beside)?;
        let scratch = tempfile::Builder::new().prefix(".trainsheet-").tempdir_in(beside)?;
        let draft = scratch.path().join("draft");
        let mut tops = Vec::new();
        for (path, contents) in files {
            fs::create_dir_all(draft.join(path.parent().unwrap_or(Path::new(""))))?;
            fs::write(draft.join(path), contents)?;
            tops.extend(path.iter().next().filter(|top| !tops.contains(top)));
        }
        match is_there {
            true => tops.iter().try_for_each(|top| fs::rename(draft.join(top), folder.join(top))),
            false => fs::rename(draft, folder),
        }
    };
    write().map_err(|error| Problem::error(format!("cannot write {}: {error}", folder.display())))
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

/// Writes `contents` beside `path`, under a temporary name.
fn draft(path: &Path, contents: &[u8]) -> io::Result<TempPath> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made this way, the file has the usual permissions rather than private ones.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(contents)?;
    Ok(file.into_temp_path())
}
