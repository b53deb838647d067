//! `study sensitivity`: how far the results move when the assumed values do, and when the trains run late.

mod charts;
mod days;
mod rows;
mod subject;
mod summary;
mod variants;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use serde_json::json;

use super::findings::{Findings, ResultTable};
use super::trials::{Progress, Sampling, Traffic};
use crate::Datasets;
use crate::analysis::golden::Claims;
use crate::common::problem::{Problem, Problems};
use crate::replay::Setting;
use rows::LatenessPoint;
use subject::{StudySubject, VariantResult};
use summary::{FigureSummary, influences};
use variants::{RangedAssumption, Variant};

/// The mean latenesses of the curve, in minutes, beside the one that is asked for.
const LATENESSES: [f64; 5] = [0.0, 2.0, 5.0, 10.0, 20.0];
/// How many failed runs are described.
const MOST_FAILURES: usize = 3;

/// How hard to try the assumptions.
#[derive(Clone, Debug)]
pub struct SensitivityStudy {
    /// The layouts on which random days are run; if empty, all that have a siding.
    pub layouts: Vec<String>,
    /// How many times all the assumptions are drawn together.
    pub draws: u32,
    /// How many days are run for each point of the curve against lateness.
    pub curve_days: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Whole,
    /// Only the claims are followed, and only with the assumptions drawn together. The curve is the first layout's.
    Short,
}

impl Datasets {
    /// Varies each value of the one dataset that has a range, singly and together.
    pub fn study_sensitivity(
        &self,
        study: &SensitivityStudy,
        sampling: &Sampling,
        progress: Progress,
    ) -> Result<Findings, Problems> {
        if sampling.shard.is_some() || sampling.parquet.is_some() {
            return Err(Problem::error("the sensitivity study has no shards, and writes no Parquet").into());
        }
        self.sensitivity(study, Extent::Whole, sampling, progress)
    }

    pub(super) fn sensitivity(
        &self,
        study: &SensitivityStudy,
        extent: Extent,
        sampling: &Sampling,
        progress: Progress,
    ) -> Result<Findings, Problems> {
        let (bench, mut problems) = (self.workbench()?, Problems::default());
        let dataset = &self.datasets[0];
        let (claims, assumptions) =
            (Claims::read(dataset, &mut problems).chief(), RangedAssumption::all(&dataset.tables));
        if problems.errors() > 0 {
            return Err(problems);
        }
        let Traffic { row: traffic, mut settings, left_out } =
            Traffic::new(&bench, sampling.scenario.as_deref(), &study.layouts)?;
        let has_siding = |setting: &Setting| setting.stretches.iter().any(|place| place.kind == "siding");
        settings.retain(|setting| !study.layouts.is_empty() || has_siding(setting));
        let (mut singly, mut layouts) =
            (&assumptions[..], Vec::from_iter(settings.iter().map(|each| each.row.layout.clone())));
        if extent == Extent::Short {
            (singly, layouts) = (&[], Vec::new());
            settings.truncate(1);
        }
        let (benchmark, one_thread) = (bench.costs().benchmark, Sampling { threads: 1, ..sampling.clone() });
        let subject = StudySubject { dataset, claims, traffic, layouts, sampling: one_thread, benchmark };
        let figures = if assumptions.is_empty() { Vec::new() } else { subject.figures() };
        if figures.is_empty() && settings.is_empty() {
            let problem =
                Problem::error(format!("{} has no siding, or else no range and claim to follow", dataset.name()));
            return Err(problem
                .help("give an assumed value a range, and a claim `headline = true`; docs/studies.md shows how")
                .into());
        }

        let mut variants = vec![Variant::as_given()];
        variants.extend(Variant::singly(singly));
        variants.extend(Variant::together(&assumptions, study.draws, sampling.seed));
        variants.retain(|_| !figures.is_empty());
        let runs = observe_all(&subject, &variants, sampling.threads, progress)?;
        let mut failures: Vec<_> = runs.iter().filter_map(|run| run.failure.clone()).take(MOST_FAILURES).collect();
        let curve =
            self.curve(&settings, &Sampling { days: study.curve_days, ..sampling.clone() }, &mut failures, progress)?;

        let figures =
            figures.into_iter().enumerate().map(|(index, each)| FigureSummary::new(index, each, singly, &runs));
        let figures: Vec<_> = figures.collect();
        let ranking = influences(&assumptions, &figures);
        let spreads: Vec<_> = figures.iter().map(|each| each.spread.clone()).collect();
        let effects: Vec<_> = figures.iter().flat_map(|each| each.effects.clone()).collect();
        let none = assumptions
            .is_empty()
            .then(|| "No value of the dataset has a range, so only the lateness is varied.".into());
        let Sampling { days, delay_mean_min, seed, .. } = *sampling;
        let mut findings = Findings {
            settings: vec![
                ("study", json!("sensitivity")),
                ("dataset", json!(dataset.name())),
                ("draws", json!(study.draws)),
                ("days", json!(days)),
                ("curve_days", json!(study.curve_days)),
                ("delay_mean_min", json!(delay_mean_min)),
                ("seed", json!(seed)),
            ],
            sheets: vec![
                ResultTable::of(&spreads),
                ResultTable::of(&ranking),
                ResultTable::of(&curve),
                ResultTable::of(&effects).long(),
            ],
            remarks: figures.iter().map(remark).chain(none).chain(left_out).collect(),
            spreads: spreads.iter().map(|row| (row.figure.clone(), row.in_words())).collect(),
            failures,
            ..Findings::default()
        };
        let ends = if singly.is_empty() { "" } else { "put at each end of its range by itself, and " };
        let method = format!(
            "Each assumption that has a range was {ends}drawn with all the others {} times, evenly over its range and with seed {seed}. Fitted values are not fitted again. The lateness of the trains is invented, and exponential; each point of its curve is of {} days.",
            study.draws, study.curve_days
        );
        let article = findings.to_article(&method, &charts::of(&curve, benchmark, &ranking, &figures));
        findings.articles.push((dataset.name().into(), "sensitivity", article));
        Ok(findings.cautioned(&dataset.tables))
    }

    /// Each layout's points in turn, on the same draws.
    fn curve(
        &self,
        settings: &[Setting],
        sampling: &Sampling,
        failures: &mut Vec<String>,
        progress: Progress,
    ) -> Result<Vec<LatenessPoint>, Problems> {
        let mut latenesses = Vec::from_iter(LATENESSES.into_iter().chain([sampling.delay_mean_min]));
        latenesses.sort_by(f64::total_cmp);
        latenesses.dedup();
        let mut curves = vec![Vec::new(); settings.len()];
        for (done, &late) in (1..).zip(&latenesses) {
            // With no lateness every day is alike.
            let days = if late == 0.0 { 1 } else { sampling.days };
            let found =
                days::run(self, settings, &Sampling { delay_mean_min: late, days, ..sampling.clone() }, failures)?;
            for ((curve, setting), days) in curves.iter_mut().zip(settings).zip(found) {
                curve.push(days.point(&setting.row.layout, late));
            }
            progress("varying the lateness", done, latenesses.len() as u64);
        }
        Ok(curves.concat())
    }
}

/// The results in the order of the variants, or the error of the first that has one.
fn observe_all(
    subject: &StudySubject,
    variants: &[Variant],
    threads: usize,
    progress: Progress,
) -> Result<Vec<VariantResult>, Problems> {
    let threads = threads.clamp(1, variants.len().max(1));
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Problem::error(format!("cannot start {threads} threads: {error}")))?;
    let mut results = Vec::new();
    for batch in variants.chunks(4 * threads) {
        for result in pool.install(|| batch.par_iter().map(|variant| subject.observe(variant)).collect::<Vec<_>>()) {
            results.push(result?);
            progress("varying the assumptions", results.len() as u64, variants.len() as u64);
        }
    }
    Ok(results)
}

fn remark(figure: &FigureSummary) -> String {
    let chiefly = figure.spread.matters_most.as_ref().map(|name| format!("; it turns most on {name}"));
    format!("{} ({}{})", figure.statement, figure.spread.in_words(), chiefly.unwrap_or_default())
}
