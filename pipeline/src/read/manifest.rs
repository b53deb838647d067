//! `dataset.toml`: what a dataset is, what it cites, and which files it holds.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use crate::common::problem::{Problem, Problems};
use crate::common::text::{Text, TextSpan};
use crate::read::basis::{Basis, Sources, WrittenBasis};
use crate::read::input::{Folder, ReadingOptions};

const FILE: &str = "dataset.toml";
const FORMAT: i64 = 1;

/// How timetables are to be read, by the names of the command line's options.
type WrittenOptions = BTreeMap<String, Spanned<toml::Value>>;

/// A dataset's manifest, with the text that its spans point into.
pub(crate) struct Manifest {
    pub entries: Entries,
    pub sources: Sources,
    text: Text,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entries {
    #[serde(rename = "format")]
    _format: i64,
    pub title: String,
    pub note: Option<String>,
    pub stops: Option<StopsEntry>,
    #[serde(default)]
    pub reading: WrittenOptions,
    pub listing: Option<ListingEntry>,
    #[serde(default)]
    pub source: Vec<SourceEntry>,
    #[serde(default)]
    pub timetable: Vec<TimetableEntry>,
    #[serde(default)]
    pub symbol_book: Vec<TimetableEntry>,
    #[serde(default)]
    pub meet_list: Vec<MeetListEntry>,
    #[serde(default)]
    pub running_days: Vec<RunningDaysEntry>,
    #[serde(default)]
    pub speed_limit: Vec<SpeedLimitEntry>,
    #[serde(default)]
    pub fact: Vec<FactEntry>,
    #[serde(default)]
    pub correction: Vec<CorrectionEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SourceEntry {
    pub id: Spanned<String>,
    pub title: String,
    pub author: Option<String>,
    pub date: Option<String>,
    pub note: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TimetableEntry {
    pub file: Spanned<String>,
    /// The class of the trains that the file gives none.
    pub class: Option<String>,
    #[serde(default)]
    pub reading: WrittenOptions,
    pub basis: Spanned<WrittenBasis>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MeetListEntry {
    pub file: Spanned<String>,
    pub days: Spanned<String>,
    pub basis: Spanned<WrittenBasis>,
}

/// The bases of an imported listing's times and of its mileposts.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ListingEntry {
    pub basis: Spanned<WrittenBasis>,
    pub mileposts: Spanned<WrittenBasis>,
}

/// The stations at which a single time is a stop, not a passing time.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StopsEntry {
    pub stations: Vec<Spanned<String>>,
    pub basis: Spanned<WrittenBasis>,
}

/// The days of trains whose timetable prints none.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RunningDaysEntry {
    pub trains: Vec<Spanned<String>>,
    pub days: Spanned<String>,
    pub basis: Spanned<WrittenBasis>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SpeedLimitEntry {
    pub class: Spanned<String>,
    pub max_mph: Spanned<f64>,
    pub basis: Spanned<WrittenBasis>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FactEntry {
    pub item: String,
    pub value: toml::Value,
    pub basis: Spanned<WrittenBasis>,
}

/// Corrects a train's name (`train`), one of its times (`train` and `station`),
/// or a figure that is in no timetable (`item`).
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CorrectionEntry {
    pub item: Option<String>,
    pub train: Option<String>,
    pub station: Option<String>,
    pub printed: Spanned<String>,
    pub corrected: Spanned<String>,
    pub basis: Spanned<WrittenBasis>,
}

impl Manifest {
    /// The folder's manifest. A lone timetable has an empty one.
    pub fn read(folder: &Folder, problems: &mut Problems) -> Option<Self> {
        if folder.lone_file().is_some() {
            let entries = Entries { title: folder.name().into(), ..Entries::default() };
            return Some(Self { entries, sources: Sources::default(), text: Text::new(FILE, "") });
        }
        if !folder.has(FILE) {
            problems.push(
                Problem::error(format!("the folder `{}` has no {FILE}", folder.name()))
                    .help("name a dataset's folder, or one timetable file"),
            );
            return None;
        }
        let text = folder.read(FILE, problems)?;
        let entries: Entries = problems.keep(check_format(&text).and_then(|()| text.toml()))?;
        let mut sources = Sources::default();
        for SourceEntry { id, .. } in &entries.source {
            if sources.0.contains(id.get_ref()) {
                problems.push(Problem::error(format!("source `{id}` is listed twice")).at(&text.place_of(id)));
            }
            sources.0.push(id.get_ref().clone());
        }
        Some(Self { entries, sources, text })
    }

    pub fn place<T>(&self, value: &Spanned<T>) -> TextSpan {
        self.text.place_of(value)
    }

    pub fn basis(&self, written: &Spanned<WrittenBasis>, problems: &mut Problems) -> Basis {
        Basis::from_toml(written, &self.text, &self.sources, problems)
    }

    /// Whether a file that the manifest lists is there; if not, that is reported.
    pub fn has_listed(&self, folder: &Folder, file: &Spanned<String>, problems: &mut Problems) -> bool {
        let is_there = folder.has(file.get_ref());
        if !is_there {
            let present = ["", "timetables", "meets"].map(|subfolder| folder.files(subfolder, problems)).concat();
            problems
                .push(Problem::unknown("file in this dataset named", file.get_ref(), present).at(&self.place(file)));
        }
        is_there
    }

    /// The sound options of a `reading` table.
    pub fn options(&self, written: &WrittenOptions, problems: &mut Problems) -> ReadingOptions {
        let mut options = ReadingOptions::default();
        for (name, value) in written {
            for one in value.get_ref().as_array().map_or(std::slice::from_ref(value.get_ref()), Vec::as_slice) {
                let text = one.as_str().map_or_else(|| one.to_string(), str::to_owned);
                problems.keep_at(options.add(name, &text), &self.place(value));
            }
        }
        options
    }
}

/// Looks at `format` alone, since a newer format may have keys unknown here.
fn check_format(text: &Text) -> Result<(), Problem> {
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<Spanned<i64>>,
    }
    let (problem, place) = match text.toml::<Versioned>()?.format {
        Some(format) if *format.get_ref() == FORMAT => return Ok(()),
        Some(format) if *format.get_ref() > FORMAT => (
            Problem::error(format!("this dataset is in format {format}, and this trainsheet reads format {FORMAT}"))
                .help("install a newer trainsheet"),
            text.place_of(&format),
        ),
        format => (
            Problem::error("the dataset does not name a known format")
                .help(format!("begin the file with `format = {FORMAT}`")),
            text.place(format.map_or(0..0, |format| format.span())),
        ),
    };
    Err(problem.at(&place))
}
