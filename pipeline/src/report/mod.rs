//! The report: static pages made from the tables alone.

mod chart;
mod frame;
mod labels;
mod late;
mod replays;
mod schedule;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, context};
use serde::Serialize;

use crate::output;
use crate::problem::{Problem, Problems};
use crate::tables::{Claim, Correction, DatasetTitle, Fact, Source, Tables};
use crate::time::{HOUR_S, MINUTE_S, clock};

/// Tells a page that may be replaced from a file of the user's.
const MARK: &str = r#"<meta name="generator" content="trainsheet"#;

macro_rules! templates {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../templates/", $name)))),+] };
}

const TEMPLATES: [(&str, &str); 6] =
    templates!["page.html", "index.html", "scenario.html", "parts.html", "chart.html", "style.css"];

/// Everything that the report says about one dataset.
#[derive(Serialize)]
struct Chapter {
    about: DatasetTitle,
    slug: String,
    sources: Vec<Source>,
    claims: Vec<Claim>,
    verdicts: BTreeMap<String, usize>,
    schedules: Vec<schedule::Schedule>,
    scenes: Vec<replays::Scene>,
    assumed: Vec<Fact>,
    corrections: Vec<Correction>,
    failed: bool,
}

/// Writes the report on each dataset's tables, and returns its front page.
pub(crate) fn write(datasets: &[&Tables], only: Option<&str>, folder: &Path) -> Result<PathBuf, Problems> {
    let pages = pages(datasets, only).map_err(|error| Problem::error(format!("cannot set the report: {error:#}")))?;
    let files: Vec<_> = pages.into_iter().map(|(name, page)| (folder.join(name), page)).collect();
    output::write_all(&files, MARK)?;
    if only.is_none() {
        for about in datasets.iter().flat_map(|tables| tables.rows::<DatasetTitle>()) {
            output::remove_stale(&folder.join(output::file_name(&about.dataset)), &files, MARK, "html")?;
        }
    }
    Ok(folder.join("index.html"))
}

/// Each page with its path. The front page is last, so that it never links to a
/// page that is not yet written.
fn pages(datasets: &[&Tables], only: Option<&str>) -> Result<Vec<(String, String)>, minijinja::Error> {
    let environment = environment()?;
    let chapters: Vec<_> = datasets.iter().map(|tables| chapter(tables, only)).collect();
    let mut pages = Vec::new();
    for chapter in &chapters {
        for scene in &chapter.scenes {
            let claims: Vec<_> =
                chapter.claims.iter().filter(|claim| claim.scenario.as_ref() == Some(&scene.about.scenario)).collect();
            let values = context!(dataset => Serde(&chapter.about), scene => Serde(scene), claims => Serde(&claims));
            pages.push((scene.page.clone(), environment.get_template("scenario.html")?.render(values)?));
        }
    }
    let values = context!(chapters => Serde(&chapters), only => only);
    pages.push(("index.html".into(), environment.get_template("index.html")?.render(values)?));
    Ok(pages)
}

fn chapter(tables: &Tables, only: Option<&str>) -> Chapter {
    let about: DatasetTitle = tables.rows().pop().unwrap_or_default();
    let claims = tables.rows::<Claim>();
    let mut verdicts = BTreeMap::new();
    claims.iter().for_each(|claim| *verdicts.entry(claim.verdict.clone()).or_default() += 1);
    let scenes = replays::scenes(tables, only);
    Chapter {
        slug: output::file_name(&about.dataset),
        sources: tables.rows(),
        schedules: schedule::schedules(tables),
        assumed: tables.rows::<Fact>().into_iter().filter(|fact| fact.basis == "assumed").collect(),
        corrections: tables.rows(),
        failed: verdicts.contains_key("failed") || scenes.iter().any(|scene| !scene.faults.is_empty()),
        about,
        claims,
        verdicts,
        scenes,
    }
}

fn environment() -> Result<Environment<'static>, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }
    environment.add_global("version", env!("CARGO_PKG_VERSION"));
    environment.add_filter("clock", |time: Option<i64>| time.map(clock::format).unwrap_or_default());
    environment.add_filter("duration", |seconds: Option<i64>| seconds.map(duration).unwrap_or_default());
    environment.add_filter("miles", |miles: f64| format!("{miles:.2}"));
    environment.add_filter("slug", output::file_name);
    Ok(environment)
}

fn duration(seconds: i64) -> String {
    let (sign, seconds) = (if seconds < 0 { "−" } else { "" }, seconds.abs());
    let parts = [(seconds / HOUR_S, "h"), (seconds % HOUR_S / MINUTE_S, "min"), (seconds % MINUTE_S, "s")];
    let parts: Vec<_> =
        parts.iter().filter(|(count, _)| *count > 0).map(|(count, unit)| format!("{count} {unit}")).collect();
    if parts.is_empty() { "0".into() } else { format!("{sign}{}", parts.join(" ")) }
}

pub(crate) fn write_all(replayed: &crate::Replayed, folder: &Path) -> Result<PathBuf, Problems> {
    let tables: Vec<_> = replayed.datasets.iter().map(|dataset| &dataset.tables).collect();
    write(&tables, replayed.only.as_deref(), folder)
}
