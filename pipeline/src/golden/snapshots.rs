//! Snapshots: a small, readable record of what each scenario last did.

use std::collections::BTreeMap;
use std::path::Path;

use crate::dataset::Dataset;
use crate::outcome::replayed_scenarios;
use crate::output;
use crate::problem::{Problem, Problems};
use crate::tables::{Event, Meet, Run, Tables};
use crate::time::{DAY_S, clock};

const MARK: &str = "# trainsheet snapshot";
const LISTED_KINDS: [&str; 7] = [
    "enter",
    "depart",
    "arrive",
    "halt",
    "start",
    "take_track",
    "leave",
];
const CONTEXT_LINES: usize = 3;

/// Each scenario's name with its difference from its snapshot, if it has one.
/// A dataset without golden files has nothing to be compared with.
pub(crate) fn compare(
    dataset: &Dataset,
    only: Option<&str>,
) -> Result<Vec<(String, Option<String>)>, Problems> {
    let mut problems = Problems::default();
    let folder = dataset.folder.golden("snapshots");
    let mut kept = folder.files("", &mut problems);
    kept.retain(|file| file.ends_with(".txt"));
    let has_golden_files = !kept.is_empty()
        || !dataset
            .folder
            .golden("claims")
            .files("", &mut problems)
            .is_empty();
    let mut compared = Vec::new();
    if has_golden_files {
        for (scenario, now) in take(&dataset.tables, only) {
            let file = file_name(&scenario);
            let difference = match kept.extract_if(.., |kept| *kept == file).next() {
                Some(file) => folder
                    .read(&file, &mut problems)
                    .and_then(|then| first_difference(then.body(), &now)),
                None => Some(format!(
                    "there is no snapshot {file}; `trainsheet bless` writes it"
                )),
            };
            compared.push((scenario, difference));
        }
    }
    let orphans = kept.into_iter().filter(|_| only.is_none());
    compared.extend(orphans.map(|file| {
        (
            file,
            Some("no scenario has this name; `trainsheet bless` removes it".into()),
        )
    }));
    if problems.errors() > 0 {
        Err(problems)
    } else {
        Ok(compared)
    }
}

/// Rewrites the dataset's snapshots, removes those of no scenario, and returns
/// how many it wrote.
pub(crate) fn bless(
    dataset: &Dataset,
    golden: &Path,
    only: Option<&str>,
) -> Result<usize, Problems> {
    let folder = match dataset.folder.on_disk() {
        Some(own) => own.join("snapshots"),
        None if !dataset.folder.is_built_in() => {
            return Err(
                Problem::error("a lone timetable has no folder to keep snapshots in").into(),
            );
        }
        None if golden.join("claims").is_dir() => golden.join("snapshots").join(dataset.name()),
        None => {
            let problem = Problem::error(format!(
                "{} is not the source tree's golden folder",
                golden.display()
            ));
            return Err(problem
                .help("bless a built-in dataset from the top of the source tree, or give --golden")
                .into());
        }
    };
    let snapshots = take(&dataset.tables, only).into_iter();
    let files: Vec<_> = snapshots
        .map(|(scenario, text)| (folder.join(file_name(&scenario)), text))
        .collect();
    output::write_all(&files, MARK)?;
    if only.is_none() {
        output::remove_stale(&folder, &files, MARK, "txt")?;
    }
    Ok(files.len())
}

fn file_name(scenario: &str) -> String {
    format!("{}.txt", output::file_name(scenario))
}

/// The text of each replayed scenario's snapshot. Events come first, so that the
/// first line to differ is a cause rather than an effect.
pub(super) fn take(tables: &Tables, only: Option<&str>) -> BTreeMap<String, String> {
    let (mut events, mut runs, mut meets) = (
        tables.rows::<Event>(),
        tables.rows::<Run>(),
        tables.rows::<Meet>(),
    );
    events.sort_by_key(|event| event.seq);
    runs.sort_by(|a, b| a.train.cmp(&b.train));
    meets.sort_by(|a, b| {
        (a.time_s, &a.train_a, &a.train_b).cmp(&(b.time_s, &b.train_a, &b.train_b))
    });
    let snapshot = |name: String| {
        let events: Vec<_> = events
            .iter()
            .filter(|event| event.scenario == name)
            .collect();
        let mut lines = vec![format!("{MARK} of {name}"), "\nevents".into()];
        lines.extend(
            events
                .iter()
                .filter(|event| LISTED_KINDS.contains(&&*event.kind))
                .map(|event| event_line(event)),
        );
        lines.push("\nmeets".into());
        lines.extend(
            meets
                .iter()
                .filter(|meet| meet.scenario == name)
                .map(meet_line),
        );
        lines.push("\nruns".into());
        lines.extend(runs.iter().filter(|run| run.scenario == name).map(run_line));
        lines.push(format!(
            "\nevents of all kinds: {}, hash {:016x}\n",
            events.len(),
            hash(&events)
        ));
        (name, lines.join("\n"))
    };
    replayed_scenarios(tables, only)
        .into_iter()
        .map(|row| snapshot(row.scenario))
        .collect()
}

fn time(seconds: i64) -> String {
    match seconds.div_euclid(DAY_S) {
        0 => clock::format(seconds),
        days => format!("{} {days:+}d", clock::format(seconds)),
    }
}

fn event_line(event: &Event) -> String {
    let Event {
        kind,
        object,
        value,
        ..
    } = event;
    let train = event.train.as_deref().unwrap_or("-");
    format!(
        "  {:<15} {train:<7} {kind:<10} {object}  {value}",
        time(event.time_s)
    )
    .trim_end()
    .into()
}

fn meet_line(meet: &Meet) -> String {
    let Meet {
        train_a,
        train_b,
        place,
        milepost,
        ..
    } = meet;
    let mut line = format!(
        "  {:<15} {train_a} and {train_b} at {place}, mile {milepost:.2}",
        time(meet.time_s)
    );
    line.extend(
        meet.siding_train
            .iter()
            .map(|train| format!(", {train} on the siding")),
    );
    line.extend(
        meet.held_train
            .iter()
            .map(|train| format!(", {train} held {} s", meet.held_s)),
    );
    line + if meet.non_stop { ", non-stop" } else { "" }
}

fn run_line(run: &Run) -> String {
    let [from, to] = [run.depart_s, run.arrive_s].map(|at| at.map_or("-".into(), time));
    let delay = run
        .delay_s
        .map(|delay| format!(", delay {delay} s"))
        .unwrap_or_default();
    format!(
        "  {:<7} {from} to {to}{delay}{}",
        run.train,
        if run.arrived { "" } else { ", did not arrive" }
    )
}

/// 64-bit FNV-1a, which unlike the standard hasher never changes.
fn hash(events: &[&Event]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    let record = |Event {
                      time_s,
                      kind,
                      train,
                      object,
                      value,
                      ..
                  }: &Event| {
        format!(
            "{time_s}\t{kind}\t{}\t{object}\t{value}\n",
            train.as_deref().unwrap_or_default()
        )
        .into_bytes()
    };
    events
        .iter()
        .flat_map(|event| record(event))
        .fold(OFFSET_BASIS, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(PRIME)
        })
}

/// The first line that differs, after those that lead up to it.
pub(super) fn first_difference(then: &str, now: &str) -> Option<String> {
    let (then, now): (Vec<_>, Vec<_>) = (
        then.trim_end().lines().collect(),
        now.trim_end().lines().collect(),
    );
    let at = (0..then.len().max(now.len())).find(|&index| then.get(index) != now.get(index))?;
    let mut shown = vec![format!(
        "first difference at line {} (- snapshot, + this replay):",
        at + 1
    )];
    shown.extend(
        now[at.saturating_sub(CONTEXT_LINES)..at]
            .iter()
            .map(|line| format!("  {line}")),
    );
    for (sign, lines) in [('-', &then), ('+', &now)] {
        shown.extend(
            lines[at..]
                .iter()
                .take(CONTEXT_LINES)
                .map(|line| format!("{sign} {line}")),
        );
    }
    if at + 1 == now.len() && then.len() == now.len() {
        shown.push("the trains moved as before; the change is in other kinds of event".into());
    }
    Some(shown.join("\n"))
}
