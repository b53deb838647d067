//! `study economics`: what each layout costs and returns. It runs no trains, so
//! its tables are made as a dataset is read, and claims can query them.

mod charts;
mod estimate;
mod formulas;

use serde_json::json;
use trainsheet_engine::{LoopKind, Speed};

use super::findings::{Findings, ResultTable};
use super::trials::Progress;
use crate::Datasets;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::read::railway::costs::{Costs, Mover, SizingPair};
use crate::replay::Workbench;
use crate::tables::{BreakEven, Estimate, Layout, SidingLength, Statement, Stretch, Tables};
pub(super) use estimate::estimate;

/// What to price.
#[derive(Clone, Debug, Default)]
pub struct EconomicsStudy {
    /// The layouts; all if empty.
    pub layouts: Vec<String>,
    /// Two trains or consists for the siding formula, the inferior one first.
    pub trains: Option<[String; 2]>,
    /// Their speeds in mph, if not the most that they are allowed.
    pub speeds: Option<[f64; 2]>,
}

/// Appends the tables that follow from a dataset's costs and its stretches.
pub(crate) fn appraise(dataset: &str, costs: &Costs, tables: &mut Tables) {
    if let Some(retirement) = &costs.retirement {
        let stretches = tables.rows::<Stretch>();
        let layouts = || stretches.chunk_by(|a, b| a.layout == b.layout);
        let before = layouts().find(|layout| layout[0].layout == retirement.before).unwrap_or_default();
        let mut priced: Vec<_> = layouts().filter_map(|after| estimate(retirement, before, after)).collect();
        priced.sort_by(|a, b| a.1.miles_retired.total_cmp(&b.1.miles_retired));
        for (items, statement) in priced {
            tables.append(&items);
            tables.append(&[statement]);
        }
    }
    tables.append(&Vec::from_iter(costs.meetings.iter().map(|meeting| formulas::siding_length(dataset, meeting))));
    tables.append(&Vec::from_iter(costs.plants.iter().map(|plant| formulas::break_even(dataset, plant))));
}

/// What the report's page shows of a dataset's economics.
pub(crate) fn economics_article(dataset: &Dataset) -> minijinja::Value {
    Accounts::read(&dataset.tables).article(&dataset.tables).unwrap_or(().into())
}

impl Datasets {
    /// The estimates, siding lengths and break-evens of each dataset that has costs.
    pub fn study_economics(&self, study: &EconomicsStudy, progress: Progress) -> Result<Findings, Problems> {
        let known: Vec<_> = self.datasets.iter().flat_map(|dataset| dataset.tables.rows::<Layout>()).collect();
        if let Some(name) = study.layouts.iter().find(|&name| known.iter().all(|row| row.layout != *name)) {
            return Err(Problem::unknown("layout", name, known.iter().map(|row| &row.layout)).into());
        }
        if study.trains.is_some() && self.datasets.len() > 1 {
            return Err(Problem::error("--trains needs one dataset to take the trains from").into());
        }
        let (mut all, mut articles) = (Accounts::default(), Vec::new());
        for (done, dataset) in (1..).zip(&self.datasets) {
            let accounts = Accounts::of(dataset, study)?;
            articles
                .extend(accounts.article(&dataset.tables).map(|article| (dataset.name().into(), "economics", article)));
            all.extend(accounts);
            progress("pricing", done, self.datasets.len() as u64);
        }
        let findings = all.findings();
        if findings.remarks.is_empty() {
            let problem = Problem::error("there is nothing to price: no layout retires track at known costs");
            return Err(problem
                .help("add a costs.xml, as docs/studies.md shows, or size a siding with --trains")
                .into());
        }
        let names: Vec<_> = self.datasets.iter().map(Dataset::name).collect();
        Ok(Findings { settings: vec![("study", json!("economics")), ("datasets", json!(names))], articles, ..findings })
    }
}

#[derive(Default)]
struct Accounts {
    statements: Vec<Statement>,
    items: Vec<Estimate>,
    sidings: Vec<SidingLength>,
    plants: Vec<BreakEven>,
}

impl Accounts {
    fn read(tables: &Tables) -> Self {
        Self { statements: tables.rows(), items: tables.rows(), sidings: tables.rows(), plants: tables.rows() }
    }

    fn of(dataset: &Dataset, study: &EconomicsStudy) -> Result<Self, Problem> {
        let tables = &dataset.tables;
        let mut accounts = Self::read(tables);
        let is_wanted = |layout: &String| study.layouts.is_empty() || study.layouts.contains(layout);
        accounts.statements.retain(|row| is_wanted(&row.layout));
        accounts.items.retain(|row| is_wanted(&row.layout));
        if let Some(trains) = &study.trains {
            let layout = tables.rows::<Layout>().into_iter().map(|row| row.layout).find(is_wanted);
            let layout = layout.ok_or_else(|| Problem::error("the siding formula needs a layout, for its turnouts"))?;
            let meeting = meeting(&Workbench::new(dataset.name(), tables), &layout, trains, study.speeds)?;
            accounts.sidings = vec![formulas::siding_length(dataset.name(), &meeting)];
        }
        Ok(accounts)
    }

    fn extend(&mut self, other: Self) {
        self.statements.extend(other.statements);
        self.items.extend(other.items);
        self.sidings.extend(other.sidings);
        self.plants.extend(other.plants);
    }

    fn article(&self, tables: &Tables) -> Option<minijinja::Value> {
        let findings = Some(self.findings()).filter(|findings| !findings.remarks.is_empty())?;
        let method = "These figures follow from the dataset’s plans and its costs.xml, in the dollars of its own day.";
        Some(findings.to_article(method, &charts::of(self, &tables.rows())))
    }

    fn findings(&self) -> Findings {
        let statement = |row: &Statement| {
            let earns =
                row.return_percent.map_or("pays for its CTC in salvage".into(), |rate| format!("returns {rate} %"));
            let verdict = if row.clears_hurdle { "which meets" } else { "short of" };
            let Statement { layout, miles_retired, hurdle_percent, .. } = row;
            format!("{layout} retires {miles_retired} miles and {earns}, {verdict} the {hurdle_percent} % asked.")
        };
        let siding = |row: &SidingLength| {
            let SidingLength { inferior, inferior_mph, superior, superior_mph, length_ft, .. } = row;
            format!(
                "{inferior} at {inferior_mph} mph needs {length_ft} ft to meet {superior} at {superior_mph} mph without a stop."
            )
        };
        let plant = |row: &BreakEven| format!("{}: pays from {} stops a day.", row.plant, row.stops_a_day);
        let mut sheets = vec![
            (self.statements.is_empty(), ResultTable::of(&self.statements).on_end()),
            (self.items.is_empty(), ResultTable::of(&self.items)),
            (self.sidings.is_empty(), ResultTable::of(&self.sidings)),
            (self.plants.is_empty(), ResultTable::of(&self.plants)),
        ];
        sheets.sort_by_key(|&(is_empty, _)| is_empty);
        let remarks = self.statements.iter().map(statement).chain(self.sidings.iter().map(siding));
        Findings {
            sheets: sheets.into_iter().map(|(_, sheet)| sheet).collect(),
            remarks: remarks.chain(self.plants.iter().map(plant)).collect(),
            ..Findings::default()
        }
    }
}

/// Each train runs as fast as it may, and the inferior one no faster than the layout's best siding allows.
fn meeting(
    bench: &Workbench,
    layout: &str,
    trains: &[String; 2],
    mph: Option<[f64; 2]>,
) -> Result<SizingPair, Problem> {
    let plan = bench.plan(layout)?;
    let sidings = plan.loops.iter().filter_map(|each| match each.kind {
        LoopKind::Siding(speed) | LoopKind::UnsignalledSiding(speed) => Some(speed),
        _ => None,
    });
    let mover = |index: usize, limit: Speed| {
        let consist = bench.consist(&trains[index])?.clone();
        let speed = mph.map_or(limit.min(consist.max_speed), |mph| Speed::mph(mph[index]));
        Ok(Mover { name: trains[index].clone(), consist, speed })
    };
    let inferior = mover(0, sidings.max().unwrap_or(plan.speed))?;
    Ok(SizingPair { inferior, superior: mover(1, plan.speed)?, practice: plan.practice.clone() })
}
