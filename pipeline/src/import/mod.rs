//! The user's own railway as an editable dataset: from a typed timetable, GTFS, railML or .fpl.

mod dates;
mod draft;
mod fpl;
pub(crate) mod gtfs;
mod interchange;
mod lines;
mod listing;
mod model;
mod notes;
mod onto;
mod railml;
mod rows;
mod select;
mod source;
mod standard;
mod summary;
#[cfg(test)]
mod tests;
mod xml;

use std::path::{Path, PathBuf};

use chrono::NaiveDate;

pub(crate) use dates::Dates;
pub(crate) use listing::{UNPLACED, ingest as ingest_listing};
pub(crate) use model::{METRES_PER_MILE, time_text};
pub(crate) use source::refuse_interchange;
pub use summary::Imported;

use crate::input::{ReadingOptions, read_bytes};
use crate::problem::{Problem, Problems};
use crate::tables::{Station, StopTime, Tables, Train};
use crate::{Datasets, output};
use draft::{Draft, basis, quoted};
use notes::Notes;
use source::Source;

/// The id by which an imported dataset cites the file that it came from.
const ORIGINAL: &str = "original";
/// The item of `facts` that names the zone of a dataset's times.
pub(crate) const TIME_ZONE: &str = "time zone";

/// A file to import, and what to take from it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Import {
    /// A typed timetable, a GTFS zip or folder, a railML file or a .fpl file.
    pub file: PathBuf,
    /// What settles the open points of a typed timetable.
    pub reading: ReadingOptions,
    /// The routes to keep, by id or name; all that are rail if there is none.
    pub routes: Vec<String>,
    /// The one date whose trains are kept.
    pub date: Option<NaiveDate>,
    /// Whether buses and ferries are kept too.
    pub all_modes: bool,
    /// The two stations at the ends of the one stretch that is kept.
    pub between: Option<[String; 2]>,
    /// Whether a train with a fault is left out and listed, instead of stopping the import.
    pub skip_faulty: bool,
    /// Passing places for the standard layout: stations, mileposts, or `A..B` for double track.
    pub passing: Vec<String>,
    /// A file that lists passing places.
    pub sidings: Option<PathBuf>,
    /// Whether to write the standard layout. By default it is written where it
    /// can be, unless the file has switches of its own.
    pub layout: Option<bool>,
    /// A dataset whose layouts and equipment the trains are to run on.
    pub onto: Option<PathBuf>,
    /// Stations that the file and that dataset name differently, each as `FILE=DATASET`.
    pub stations: Vec<String>,
}

impl Import {
    /// Reads a date written `2025-01-15` or `20250115`.
    pub fn parse_date(text: &str) -> Option<NaiveDate> {
        dates::date(text)
    }

    /// Writes the dataset as the folder `out`, whole or not at all. The folder must be new or empty.
    pub fn write(&self, out: &Path) -> Result<Imported, Problems> {
        output::check_free(out)?;
        let (draft, imported) = match Source::open(&self.file)? {
            Some(source) => self.interchange(source, out)?,
            None => self.typed(out)?,
        };
        draft.write(out)?;
        Ok(imported)
    }

    /// Writes a small invented railway as the folder `out`, to be typed over.
    pub fn write_example(out: &Path) -> Result<Imported, Problems> {
        const FILE: &str = "timetables/timetable.csv";
        output::check_free(out)?;
        let mut draft = Draft::new("Ashford to Elm Harbor (an invented example)");
        let invented = basis("assumed", "An invented example, to be typed over.");
        draft.add_entry("[[timetable]]", [("file", quoted(FILE)), ("basis", invented)]);
        draft.files.insert(FILE.into(), include_bytes!("example.csv").into());
        let tables = draft.try_out()?.tables;
        let remarks = vec![standard::add(&mut draft, &tables, &Self::default(), &mut Problems::default())?];
        draft.write(out)?;
        Ok(Imported { remarks, ..Imported::of_timetable(out, "the example", &tables) })
    }

    fn file_name(&self) -> String {
        let path = self.file.canonicalize().ok().filter(|_| self.file.file_name().is_none());
        path.as_ref().unwrap_or(&self.file).file_name().unwrap_or_default().display().to_string()
    }

    /// The file is kept as it is, since the dataset can read it so.
    fn typed(&self, out: &Path) -> Result<(Draft, Imported), Problems> {
        let chooses = !self.routes.is_empty() || self.date.is_some() || self.between.is_some() || self.onto.is_some();
        if chooses || self.all_modes || self.skip_faulty {
            let cause =
                "--route, --date, --between, --onto, --all-modes and --skip-faulty are for GTFS, railML and .fpl";
            return Err(Problem::error(cause).help("edit a typed timetable, or export it --to gtfs first").into());
        }
        let read = Datasets::read_with(std::slice::from_ref(&self.file), &self.reading)?;
        let (name, tables) = (self.file_name(), &read.datasets[0].tables);
        let mut draft = Draft::new(read.datasets[0].name());
        draft.add_source(ORIGINAL, &name, [None, None, Some("Give the title, author and date of what was typed.")]);
        let file = format!("timetables/{}", name.trim_start_matches(['.', '~']));
        let printed = format!("{{ printed = {}, locator = \"the whole file\" }}", quoted(ORIGINAL));
        draft.add_entry("[[timetable]]", [("file", quoted(&file)), ("basis", printed)]);
        draft.manifest += &self.reading.to_string();
        draft.files.insert(file, read_bytes(&self.file)?);
        let mut warnings = read.warnings().clone();
        let remarks = self.add_layout(&mut draft, Ok(()), &mut warnings)?.into_iter().collect();
        Ok((draft, Imported { remarks, warnings, ..Imported::of_timetable(out, "a typed timetable", tables) }))
    }

    fn interchange(&self, source: Source, out: &Path) -> Result<(Draft, Imported), Problems> {
        if !self.reading.to_string().is_empty() {
            let cause =
                format!("{} is not a typed timetable, so the options for reading one have no use", self.file.display());
            return Err(Problem::error(cause).into());
        }
        let other = self.onto.as_ref().map(|dataset| Datasets::read(std::slice::from_ref(dataset))).transpose()?;
        let other = other.as_ref().map(|read| &read.datasets[0]);
        let mut notes = Notes::new(self.skip_faulty);
        let railway = interchange::read(source, self, &mut notes);
        let mut railway = notes.settle(railway)?;
        let onto = other.map(|other| (other.name(), other.tables.rows()));
        let mut draft = interchange::draft(&mut railway, self, onto, &mut notes)?;
        let has_switches = railway.parts.iter().any(|part| part.part == model::PartKind::Switch);
        let possible = match standard::check_lines(interchange::count_lines(&railway)) {
            Ok(()) if has_switches && !self.asks_for_layout() => {
                Err(Problem::error("the file has its own track, which is tabled and cannot be replayed")
                    .help("--standard-layout adds one that can"))
            }
            possible => possible,
        };
        let remark = match other {
            Some(other) => Some(onto::add(&mut draft, other)?),
            None => self.add_layout(&mut draft, possible, &mut notes.problems)?,
        };
        let kept = interchange::count_kept(&railway, &notes);
        let mut remarks: Vec<_> = remark.into_iter().collect();
        remarks.extend(notes.record(&mut draft));
        let noted = notes.tallies.into_iter().map(|(what, tally)| (what, tally.count)).collect();
        Ok((
            draft,
            Imported { folder: out.into(), format: railway.format, kept, noted, remarks, warnings: notes.problems },
        ))
    }

    fn asks_for_layout(&self) -> bool {
        self.layout == Some(true) || !self.passing.is_empty() || self.sidings.is_some()
    }

    /// Adds the standard layout if it is wanted, and says what came of that. Only
    /// a layout that was asked for fails the import.
    fn add_layout(
        &self,
        draft: &mut Draft,
        possible: Result<(), Problem>,
        warnings: &mut Problems,
    ) -> Result<Option<String>, Problems> {
        if self.layout == Some(false) {
            return Ok(None);
        }
        let added = match possible {
            Ok(()) => {
                let tables = draft.try_out()?.tables;
                standard::add(draft, &tables, self, warnings)
            }
            Err(problem) => Err(problem.into()),
        };
        match added {
            Err(problems) if !self.asks_for_layout() => {
                let sorted = problems.sorted();
                let first = sorted.iter().find(|problem| problem.severity == crate::problem::Severity::Error);
                let words =
                    first.into_iter().flat_map(|problem| [Some(&problem.cause), problem.help.as_ref()]).flatten();
                Ok(Some(format!("nothing to replay: {}", words.cloned().collect::<Vec<_>>().join("; "))))
            }
            added => added.map(Some),
        }
    }
}

impl Imported {
    fn of_timetable(folder: &Path, format: &str, tables: &Tables) -> Self {
        let kept = vec![
            ("stations", tables.frame::<Station>().height()),
            ("trains", tables.frame::<Train>().height()),
            ("stop times", tables.frame::<StopTime>().height()),
        ];
        let (noted, remarks, warnings) = Default::default();
        Self { folder: folder.into(), format: format.into(), kept, noted, remarks, warnings }
    }
}
