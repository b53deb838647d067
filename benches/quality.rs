//! The dispatcher on small cases against every plan there is, and on whole divisions against a plain rule.

#[path = "../engine/src/tests/division.rs"]
mod division;
#[path = "../engine/src/tests/support.rs"]
mod support;

use division::{Division, Lateness};
use support::*;
use trainsheet_engine::*;

/// The most plans that are replayed for one case.
const MOST_PLANS: usize = 60_000;

/// Two to four trains on 30 miles with two sidings, of which one may be too short for the
/// longer freight; or five or six on 20 miles with one. They leave within one hour, or two.
fn trial(case: u64) -> Option<Trial> {
    let mut state = case.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let mut draw = |below: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % below
    };
    let (size, second) = (2 + case % 5, [3000.0, 9000.0][case as usize % 2]);
    let length = if size <= 4 { 30.0 } else { 20.0 };
    let mut plan = line(length);
    plan.loops.push(siding("A", 9.0, 9000.0));
    plan.loops.extend((size <= 4).then(|| siding("B", 19.0, second)));
    let working = |number: u64| {
        let consist = [railcar(), freight(2000.0), freight(4000.0)][draw(3) as usize].clone();
        let (from, to) = if number.is_multiple_of(2) { (1.0, length - 1.0) } else { (length - 1.0, 1.0) };
        train(&number.to_string(), consist, from, to, draw(if size <= 4 { 60 } else { 120 }) as i64)
    };
    let trains = (0..size).map(working).collect();
    stage(&build(&plan), trains, AUTOMATIC, "").trial(MOST_PLANS)
}

fn main() {
    let cases = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(50);
    divisions(cases);
    small_cases(cases);
}

fn divisions(cases: u64) {
    let compare = |division: Division| {
        let layout = division.layout();
        let scenario = division.scenario(&layout);
        let on_time = vec![Some(Time::ZERO); scenario.workings().len()];
        let own = Lateness::of(&scenario, Days::new(&scenario).run(&on_time));
        let plain = Lateness::of(&scenario, &scenario.run_by_plain_rule().expect("the rule finds every train a path"));
        let Division { miles, spacing, trains, .. } = division;
        print!("{miles:>5.0} {spacing:>7.1} {trains:>6}");
        [own, plain]
            .iter()
            .for_each(|late| print!("  {:>7.1} {:>9.1} {:>5.0}", late.freight_mean, late.passenger_mean, late.worst));
        println!();
        [own, plain]
    };
    println!("{:20}  {:23}  the plain rule", "minutes late under", "the dispatcher");
    println!("miles spacing trains{}", "  freight passenger worst".repeat(2));
    let _ = [30, 40, 60].map(Division::ordinary).map(compare);
    let results: Vec<_> = (1..=cases).map(Division::varied).map(compare).collect();
    let wins = results.iter().filter(|[own, plain]| own.weighted < plain.weighted).count();
    let [own, plain] = [0, 1].map(|side| results.iter().map(|both| both[side].weighted).sum::<f64>());
    let [own_worst, plain_worst] = [0, 1].map(|side| results.iter().map(|both| both[side].worst).fold(0.0, f64::max));
    println!(
        "The dispatcher has less weighted lateness on {wins} of {cases} varied divisions, and {:.0} % of the rule's in all.",
        100.0 * own / plain
    );
    println!("Its latest train is {own_worst:.0} minutes late, and the rule's {plain_worst:.0}.\n");
}

fn small_cases(cases: u64) {
    let trials: Vec<_> = (0..cases).map(|case| (2 + case % 5, trial(case))).collect();
    println!("trains  cases  too many plans  plans  dispatcher  first come  (weighted delay over the best)");
    for (name, sizes) in [("2", 2..=2), ("3", 3..=3), ("4", 4..=4), ("5", 5..=5), ("6", 6..=6), ("all", 2..=6)] {
        let tried = || trials.iter().filter(|(size, _)| sizes.contains(size)).map(|(_, trial)| trial);
        let total = |of: fn(&Trial) -> i64| tried().flatten().map(of).sum::<i64>();
        let over = |of| 100.0 * (total(of) as f64 / total(|trial| trial.best) as f64 - 1.0);
        println!(
            "{name:>6} {:>6} {:>15} {:>6} {:>9.1} % {:>9.1} %",
            tried().flatten().count(),
            tried().filter(|trial| trial.is_none()).count(),
            total(|trial| trial.plans as i64),
            over(|trial| trial.dispatcher),
            over(|trial| trial.first_come)
        );
    }
}
