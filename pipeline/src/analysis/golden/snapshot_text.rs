//! What a snapshot says.

use std::collections::BTreeMap;

use crate::analysis::outcome::replayed_scenarios;
use crate::common::time::{DAY_S, clock};
use crate::tables::{Event, Meet, Run, Tables};

pub(super) const MARK: &str = "# trainsheet snapshot";
const LISTED_KINDS: [&str; 7] = ["enter", "depart", "arrive", "halt", "start", "take_track", "leave"];

/// The text of each replayed scenario's snapshot. Events come first, so that the
/// first line to differ is a cause rather than an effect.
pub(super) fn take(tables: &Tables, only: Option<&str>) -> BTreeMap<String, String> {
    let (mut events, mut runs, mut meets) = (tables.rows::<Event>(), tables.rows::<Run>(), tables.rows::<Meet>());
    events.sort_by_key(|event| event.seq);
    runs.sort_by(|a, b| a.train.cmp(&b.train));
    meets.sort_by(|a, b| (a.time_s, &a.train_a, &a.train_b).cmp(&(b.time_s, &b.train_a, &b.train_b)));
    let snapshot = |name: String| {
        let events: Vec<_> = events.iter().filter(|event| event.scenario == name).collect();
        let mut lines = vec![format!("{MARK} of {name}"), "\nevents".into()];
        lines.extend(events.iter().filter(|event| LISTED_KINDS.contains(&&*event.kind)).map(|event| event_line(event)));
        lines.push("\nmeets".into());
        lines.extend(meets.iter().filter(|meet| meet.scenario == name).map(meet_line));
        lines.push("\nruns".into());
        lines.extend(runs.iter().filter(|run| run.scenario == name).map(run_line));
        lines.push(format!("\nevents of all kinds: {}, hash {:016x}\n", events.len(), hash(&events)));
        (name, lines.join("\n"))
    };
    replayed_scenarios(tables, only).into_iter().map(|row| snapshot(row.scenario)).collect()
}

fn time(seconds: i64) -> String {
    match seconds.div_euclid(DAY_S) {
        0 => clock::format(seconds),
        days => format!("{} {days:+}d", clock::format(seconds)),
    }
}

fn event_line(event: &Event) -> String {
    let Event { kind, object, value, .. } = event;
    let train = event.train.as_deref().unwrap_or("-");
    format!("  {:<15} {train:<7} {kind:<10} {object}  {value}", time(event.time_s)).trim_end().into()
}

fn meet_line(meet: &Meet) -> String {
    let Meet { train_a, train_b, place, milepost, .. } = meet;
    let mut line = format!("  {:<15} {train_a} and {train_b} at {place}, mile {milepost:.2}", time(meet.time_s));
    line.extend(meet.siding_train.iter().map(|train| format!(", {train} on the siding")));
    line.extend(meet.held_train.iter().map(|train| format!(", {train} held {} s", meet.held_s)));
    line + if meet.non_stop { ", non-stop" } else { "" }
}

fn run_line(run: &Run) -> String {
    let [from, to] = [run.depart_s, run.arrive_s].map(|at| at.map_or("-".into(), time));
    let delay = run.delay_s.map(|delay| format!(", delay {delay} s")).unwrap_or_default();
    format!("  {:<7} {from} to {to}{delay}{}", run.train, if run.arrived { "" } else { ", did not arrive" })
}

/// 64-bit FNV-1a, which unlike the standard hasher never changes.
fn hash(events: &[&Event]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    let record = |Event { time_s, kind, train, object, value, .. }: &Event| {
        format!("{time_s}\t{kind}\t{}\t{object}\t{value}\n", train.as_deref().unwrap_or_default()).into_bytes()
    };
    events
        .iter()
        .flat_map(|event| record(event))
        .fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}
