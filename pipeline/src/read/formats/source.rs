//! Which format a path holds, and the files of a folder or an archive.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::notes::Notes;
use super::open_rails;
use super::rows::CsvRows;
use crate::common::problem::Problem;
use crate::read::input::{FORMATS_READ, Folder, SIZE_LIMIT, read_bytes, refuse_foreign};

/// The one file that no GTFS feed is without.
const STOP_TIMES: &str = "stop_times.txt";
/// This much of a file is enough to tell its format by, though its first rows may be very wide.
const START_BYTES: u64 = 256 << 10;

pub(crate) enum ImportSource {
    Gtfs(FeedFiles),
    /// A file's name and bytes.
    Xml(String, Vec<u8>),
    OpenRails(String, Vec<u8>),
}

/// The files of a feed, by their names in lower case.
pub(crate) struct FeedFiles {
    path: PathBuf,
    archive: Option<ZipArchive<File>>,
    members: BTreeMap<String, Member>,
}

struct Member {
    path: String,
    index: usize,
    was_read: bool,
}

impl ImportSource {
    /// Goes by what the file holds, not by its name. Nothing for a typed timetable.
    pub fn open(path: &Path) -> Result<Option<Self>, Problem> {
        if path.is_dir() {
            return folder(path).map(|feed| Some(Self::Gtfs(feed)));
        }
        let start = start_of(path).map_err(|error| unreadable(path, error))?;
        let name = path.display().to_string();
        if start.starts_with(b"PK") && start.get(2).is_some_and(u8::is_ascii_control) {
            archive(path)
        } else if is_xml(&start) {
            refuse_foreign(&name, &start)?;
            Ok(Some(Self::Xml(name, read_bytes(path)?)))
        } else if open_rails::is_one(path, &start) {
            refuse_foreign(&name, &start)?;
            Ok(Some(Self::OpenRails(name, read_bytes(path)?)))
        } else if open_rails::is_a_list(path) {
            Err(Problem::error(format!("{name} is a list of Open Rails timetables, which is not read"))
                .help("give `trainsheet import` the timetables that it lists"))
        } else {
            Ok(None)
        }
    }
}

/// Opens a dataset or a typed file, and refuses an interchange file, which only `import` reads.
pub(crate) fn open_unless_interchange(path: &Path) -> Result<Folder, Problem> {
    let folder = Folder::open(path)?;
    if !folder.is_built_in() {
        refuse_interchange(path)?;
    }
    Ok(folder)
}

fn refuse_interchange(path: &Path) -> Result<(), Problem> {
    let what = if path.is_dir() {
        (!path.join("dataset.toml").exists() && folder(path).is_ok()).then_some("a GTFS feed")
    } else if path.is_file() {
        ImportSource::open(path)?.and_then(|source| match source {
            ImportSource::Gtfs(_) => Some("a GTFS feed"),
            ImportSource::Xml(..) => Some("XML, such as railML or .fpl"),
            ImportSource::OpenRails(..) => None,
        })
    } else {
        None
    };
    what.map_or(Ok(()), |what| {
        let path = path.display();
        Err(Problem::error(format!("{path} is {what}, which must be imported first"))
            .help(format!("run `trainsheet import {path} --out DIR`, and give DIR here")))
    })
}

fn unreadable(path: &Path, error: impl std::fmt::Display) -> Problem {
    Problem::error(format!("cannot read {}: {error}", path.display()))
}

fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is neither a file nor a folder"));
    }
    let mut start = Vec::new();
    File::open(path)?.take(START_BYTES).read_to_end(&mut start)?;
    Ok(start)
}

/// Whether the first thing after any byte-order mark and spaces is a tag, in UTF-8 or UTF-16.
fn is_xml(start: &[u8]) -> bool {
    let mut marks = start.iter().filter(|byte| byte.is_ascii_graphic());
    marks.next() == Some(&b'<') && marks.next().is_some_and(|next| next.is_ascii_alphabetic() || b"?!".contains(next))
}

fn check_size(path: &Path, size: u64, what: &str) -> Result<(), Problem> {
    let too_large = || Problem::error(format!("{} {what} over the limit of 1 GiB", path.display()));
    if size > SIZE_LIMIT { Err(too_large()) } else { Ok(()) }
}

fn folder(path: &Path) -> Result<FeedFiles, Problem> {
    let entries = path.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.map_err(|error| unreadable(path, error))?.into_iter().filter(|entry| entry.path().is_file());
    let feed = FeedFiles::of(path, None, entries.map(|entry| (0, entry.file_name().display().to_string())), "");
    if !feed.members.contains_key(STOP_TIMES) {
        return Err(Problem::error(format!(
            "the folder {} has no {STOP_TIMES}, so it is no GTFS feed",
            path.display()
        ))
        .help("to import a timetable or a railML file, name the file"));
    }
    Ok(feed)
}

fn archive(path: &Path) -> Result<Option<ImportSource>, Problem> {
    let file = File::open(path).map_err(|error| unreadable(path, error))?;
    check_size(path, file.metadata().map_or(0, |about| about.len()), "is")?;
    let mut archive = ZipArchive::new(file).map_err(|error| unreadable(path, error))?;
    let (mut names, mut size) = (Vec::new(), 0_u64);
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index).map_err(|error| unreadable(path, error))?;
        let name = String::from_utf8_lossy(member.name_raw()).replace('\\', "/");
        if name.starts_with('/') || name.get(1..2) == Some(":") || name.split('/').any(|part| part == "..") {
            let cause = format!("{} holds `{}`, a path that leaves the folder", path.display(), name.escape_debug());
            return Err(Problem::error(cause).help("archive paths must stay inside the archive's folder"));
        }
        size = size.saturating_add(member.size());
        if !name.ends_with('/') && !name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._")) {
            names.push((index, name));
        }
    }
    // The zip crate holds each member to the size that it declares.
    check_size(path, size, "unpacks to a size")?;
    let ending = |endings: &[&str]| -> Vec<_> {
        let ends = |name: &str| endings.iter().any(|ending| format!("/{}", name.to_lowercase()).ends_with(ending));
        names.iter().filter(|(_, name)| ends(name)).collect()
    };
    if !ending(&["/[content_types].xml", "/mimetype", "/index/document.iwa"]).is_empty() {
        return Ok(None);
    }
    match (&ending(&["/stop_times.txt"])[..], &ending(&[".xml", ".railml", ".fpl"])[..]) {
        ([(_, name)], _) => {
            let within = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
            Ok(Some(ImportSource::Gtfs(FeedFiles::of(path, Some(archive), names.iter().cloned(), within))))
        }
        ([], [(index, name)]) => {
            let mut bytes = Vec::new();
            let read = archive.by_index(*index).and_then(|mut member| Ok(member.read_to_end(&mut bytes)?));
            read.map_err(|error| unreadable(&path.join(name), error))?;
            Ok(Some(ImportSource::Xml(path.join(name).display().to_string(), bytes)))
        }
        ([], []) => Err(Problem::error(format!("{} holds no {STOP_TIMES} and no XML file", path.display()))
            .help(format!("unpack it. {FORMATS_READ}"))),
        ([], several) | (several, _) => {
            let names: Vec<_> = several.iter().map(|(_, name)| name.as_str()).collect();
            Err(Problem::error(format!("{} holds several railways: {}", path.display(), names.join(", ")))
                .help("unpack it, and import one"))
        }
    }
}

impl FeedFiles {
    fn of(
        path: &Path,
        archive: Option<ZipArchive<File>>,
        files: impl Iterator<Item = (usize, String)>,
        within: &str,
    ) -> Self {
        let member = |(index, path): (usize, String)| {
            let name = path.strip_prefix(within).unwrap_or(&path).to_lowercase();
            (!name.starts_with('.')).then_some((name, Member { path, index, was_read: false }))
        };
        Self { path: path.into(), archive, members: files.filter_map(member).collect() }
    }

    /// The rows of a file. One that the feed lacks has none.
    pub fn rows(&mut self, name: &str, notes: &mut Notes) -> Result<CsvRows<'_>, Problem> {
        let Some(member) = self.members.get_mut(name) else { return CsvRows::open(name.into(), io::empty(), notes) };
        member.was_read = true;
        let path = self.path.join(&member.path);
        let shown = path.display().to_string();
        match &mut self.archive {
            Some(archive) => {
                CsvRows::open(shown, archive.by_index(member.index).map_err(|error| unreadable(&path, error))?, notes)
            }
            None => {
                let file = File::open(&path).map_err(|error| unreadable(&path, error))?;
                check_size(&path, file.metadata().map_or(0, |about| about.len()), "is")?;
                CsvRows::open(shown, file, notes)
            }
        }
    }

    pub fn require(&self, names: &[&str]) -> Result<(), Problem> {
        let missing: Vec<_> = names.iter().copied().filter(|name| !self.members.contains_key(*name)).collect();
        let lacks = || Problem::error(format!("the feed {} lacks {}", self.path.display(), missing.join(" and ")));
        if missing.is_empty() { Ok(()) } else { Err(lacks()) }
    }

    pub fn list_unread(&self, notes: &mut Notes) {
        for (name, _) in self.members.iter().filter(|(_, member)| !member.was_read) {
            notes.list("files not read", name);
        }
    }
}
