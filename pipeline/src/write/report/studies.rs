//! The pages of the studies.

use std::path::{Path, PathBuf};

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::records::cautions;
use super::{FRONT_PAGE, HtmlPage, Site};
use crate::Datasets;
use crate::analysis::study::{Findings, economics_article};
use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::tables::{BreakEven, ConsistRow, DatasetTitle, SidingLength, Statement, Stretch, Tables, Train};

/// Each study, with the heading of its page.
const STUDIES: [(&str, &str); 4] =
    [("economics", "Economics"), ("delays", "Delays"), ("sidings", "Sidings"), ("capacity", "Capacity")];
/// The most rows that a table shows.
const MOST_ROWS: usize = 500;

impl Datasets {
    /// Writes the pages of a study into a report's folder, and returns their paths.
    pub fn write_study(&self, findings: &Findings, folder: &Path) -> Result<Vec<PathBuf>, Problems> {
        let mut pages = Vec::new();
        for dataset in &self.datasets {
            let Some((study, article)) = findings.article(dataset.name()) else { continue };
            let is_there = |&(other, _): &(&str, &str)| other == study || folder.join(path(dataset, other)).is_file();
            let others =
                folder.join(FRONT_PAGE).is_file().then(|| Vec::from_iter(STUDIES.into_iter().filter(is_there)));
            pages.push(page(&Site::new(std::slice::from_ref(dataset)), dataset, study, article, others.as_deref())?);
        }
        let paths = pages.iter().map(|page| folder.join(&page.path)).collect();
        Site::write(pages, folder, &[]).map(|()| paths)
    }
}

/// The studies that can be made of a dataset.
pub(super) fn offered(tables: &Tables) -> Vec<(&'static str, &'static str)> {
    let priced = [tables.frame::<Statement>(), tables.frame::<SidingLength>(), tables.frame::<BreakEven>()];
    let runs = [tables.frame::<Stretch>(), tables.frame::<Train>(), tables.frame::<ConsistRow>()];
    let runs = runs.iter().all(|frame| frame.height() > 0);
    let has_sidings = runs && tables.rows::<Stretch>().iter().any(|stretch| stretch.kind == "siding");
    let is_offered = [priced.iter().any(|frame| frame.height() > 0), runs, has_sidings, runs];
    STUDIES.into_iter().zip(is_offered).filter_map(|(study, is_offered)| is_offered.then_some(study)).collect()
}

/// What `replay` writes: the economics, and for each study that has no page yet, one that says how to run it.
pub(super) fn pages(site: &Site, dataset: &Dataset, folder: &Path) -> Result<Vec<HtmlPage>, Problem> {
    let offered = offered(&dataset.tables);
    let wanted = offered.iter().filter_map(|&(study, _)| match study {
        "economics" => Some((study, economics_article(dataset))),
        _ => (!folder.join(path(dataset, study)).exists()).then_some((study, Value::from(()))),
    });
    wanted.map(|(study, article)| page(site, dataset, study, article, Some(&offered))).collect()
}

/// `linked` has the studies to link to, if there is a report around the page.
fn page(
    site: &Site,
    dataset: &Dataset,
    study: &str,
    article: Value,
    linked: Option<&[(&str, &str)]>,
) -> Result<HtmlPage, Problem> {
    let about = dataset.tables.rows::<DatasetTitle>().pop().unwrap_or_default();
    let cautions = cautions(&dataset.tables.rows());
    let warnings = site.warnings(dataset.name());
    let heading = STUDIES.iter().find(|(name, _)| *name == study).map(|(_, heading)| *heading);
    let values = context!(
        about => Serde(&about), cautions => Serde(&cautions), dataset => dataset.argument(), most_rows => MOST_ROWS,
        warnings => Serde(warnings), study, heading, article,
    );
    let values = linked.into_iter().fold(values, |values, linked| {
        let contents: Vec<_> = linked.iter().map(|(name, heading)| (format!("studies/{name}"), heading)).collect();
        let territory = context!(
            about => Serde(&about), slug => output::file_name(dataset.name()), home => FRONT_PAGE, is_alone => true,
            contents => Serde(&contents), cautions => Serde(&cautions), warnings => Serde(warnings),
        );
        context!(territory, ..values)
    });
    site.page(&path(dataset, study), "study.html", values)
}

fn path(dataset: &Dataset, study: &str) -> String {
    format!("{}/studies/{study}.html", output::file_name(dataset.name()))
}
