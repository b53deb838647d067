//! Proves each part of each layout, and writes what is unsafe as scenarios.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::json;
use trainsheet_engine::{Counterexample, Proof};

use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::read::railway::model::{self, Railway};
use crate::read::railway::plan_values::{ValueSpans, stem};
use crate::{Answer, Datasets};

/// What came of proving some datasets.
pub struct Proofs(Vec<LayoutProof>);

struct LayoutProof {
    dataset: String,
    layout: String,
    part: String,
    bounds: String,
    proof: Proof,
    /// The command that replays its counterexample.
    replay: Option<String>,
}

impl Datasets {
    /// Explores every part of every layout, or of `only` one, up to `most` states each.
    /// The counterexamples of a dataset are written as a new dataset under `out`.
    /// `progress` is told how many parts there are each time that one is done.
    pub fn prove(
        &self,
        only: Option<&str>,
        most: usize,
        out: &Path,
        progress: impl Fn(usize) + Sync,
    ) -> Result<Proofs, Problems> {
        let build = |dataset: &Dataset| {
            Railway::build(dataset.name(), &dataset.tables, &ValueSpans::default(), &mut Problems::default())
        };
        let railways: Vec<_> = self.datasets.iter().map(|dataset| (dataset.name(), build(dataset))).collect();
        let all = railways.iter().flat_map(|(dataset, railway)| {
            railway.lines.iter().map(move |(name, line)| (*dataset, name, &line.layout))
        });
        let layouts: Vec<_> = all.clone().filter(|(_, name, _)| only.is_none_or(|only| only == *name)).collect();
        if layouts.is_empty() {
            return Err(match only {
                Some(only) => Problem::unknown("layout", only, all.map(|(_, name, _)| name)),
                None => Problem::error("there is no layout to prove").help("`trainsheet import` gives a timetable one"),
            }
            .into());
        }
        let parts: Vec<_> =
            layouts.iter().flat_map(|each| each.2.parts().into_iter().map(move |part| (each, part))).collect();
        let proved = parts.par_iter().with_max_len(1).map(|((dataset, name, layout), part)| {
            let proof = layout.prove(part, most);
            progress(parts.len());
            LayoutProof {
                dataset: (*dataset).into(),
                layout: (*name).into(),
                part: part.name().into(),
                bounds: part.bounds(),
                proof,
                replay: None,
            }
        });
        let mut findings: Vec<_> = proved.collect();
        for dataset in &self.datasets {
            let own = findings
                .iter_mut()
                .filter(|finding| finding.dataset == dataset.name() && finding.proof.counterexample.is_some());
            write_counterexamples(dataset, own.collect(), out)?;
        }
        Ok(Proofs(findings))
    }
}

impl Proofs {
    /// Whether every part was explored to the end and found safe.
    pub fn are_safe(&self) -> bool {
        self.0.iter().all(|finding| finding.proof.is_safe())
    }

    /// One row for each part.
    pub fn to_answer(&self) -> Answer {
        let row = |each: &LayoutProof| {
            let LayoutProof { dataset, layout, part, bounds, proof, replay } = each;
            [
                json!(dataset),
                json!(layout),
                json!(part),
                json!(proof.states),
                json!(proof.is_safe()),
                json!(bounds),
                json!(each.trouble()),
                json!(replay),
            ]
        };
        Answer::new(
            ["dataset", "layout", "part", "states", "safe", "bounds", "finding", "replay"],
            self.0.iter().map(row),
        )
    }

    /// The parts, what all the proofs assume, and each part that is not shown safe.
    pub fn summary(&self) -> String {
        let row = |each: &LayoutProof| {
            [
                json!(each.dataset),
                json!(each.layout),
                json!(each.part),
                json!(each.proof.states),
                json!(each.proof.is_safe()),
                json!(each.bounds),
            ]
        };
        let mut text = Answer::new(["dataset", "layout", "part", "states", "safe", "bounds"], self.0.iter().map(row))
            .to_table()
            + ASSUMED;
        for each in &self.0 {
            text.extend(each.trouble().map(|trouble| {
                format!("\nfailed: {} of {} {}\n    {trouble}\n", each.part, each.dataset, each.layout)
            }));
            text.extend(each.replay.iter().map(|command| format!("    to see it: {command}\n")));
        }
        let (states, safe) = (
            self.0.iter().map(|each| each.proof.states).sum::<usize>(),
            self.0.iter().filter(|each| each.proof.is_safe()).count(),
        );
        text + &format!("\nresult: {safe} of {} parts safe, {states} states\n", self.0.len())
    }
}

const ASSUMED: &str = "
Assumed throughout:
  A zone is the track between two places that matter to the part. A train takes one at a step, alone, and does not reverse.
  When a release has run its time, every train has stopped or gone by.
  Timers of other parts run out at once. Nothing fails, and no seal is broken.
";

impl LayoutProof {
    fn trouble(&self) -> Option<String> {
        match &self.proof.counterexample {
            Some(counterexample) => Some(counterexample.breach.clone()),
            None => (!self.proof.complete).then(|| "undecided: there are more states than --max-states allows".into()),
        }
    }
}

/// Copies what the layouts need beside the new scenarios, in a folder that is not yet taken.
fn write_counterexamples(dataset: &Dataset, findings: Vec<&mut LayoutProof>, out: &Path) -> Result<(), Problems> {
    if findings.is_empty() {
        return Ok(());
    }
    let mut numbered = (1..).map(|number| out.join(format!("{}-{number}", output::file_name(dataset.name()))));
    let folder = numbered.find(|folder| folder.symlink_metadata().is_err()).unwrap_or_default();
    let mut problems = Problems::default();
    let mut files: Vec<(PathBuf, Vec<u8>)> = Vec::new();
    let mut needed = dataset.folder.files("layouts", &mut problems);
    needed.retain(|file| findings.iter().any(|finding| finding.layout == stem(file)));
    needed.extend([model::LINE, model::RULEBOOK].into_iter().filter(|file| dataset.folder.has(file)).map(String::from));
    for file in needed {
        files.push(((&file).into(), dataset.folder.bytes(&file)?.1));
    }
    let Some(manifest) = dataset.folder.read("dataset.toml", &mut problems) else { return Err(problems) };
    let mut manifest: toml::Table = manifest.toml()?;
    manifest.retain(|key, _| ["format", "title", "source"].contains(&key));
    files.push(("dataset.toml".into(), manifest.to_string().into()));
    for finding in findings {
        let Some(Counterexample { breach, script, .. }) = &finding.proof.counterexample else { continue };
        let name = output::file_name(&format!("{}-{}", finding.layout, finding.part.replace([' ', ','], "-")));
        let scene = format!(
            "title: Counterexample, in which {breach}\nlayout: {}\nstarts: 12:00 AM\n\n{}\n",
            finding.layout,
            script.join("\n")
        );
        files.push((format!("scenarios/{name}.scene").into(), scene.into()));
        finding.replay = Some(format!("trainsheet replay {} --scenario {name}", folder.display()));
    }
    let files: Vec<_> = files.iter().map(|(path, bytes)| (path.clone(), &bytes[..])).collect();
    Ok(output::write_folder(&folder, &files)?)
}
