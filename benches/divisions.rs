//! An invented railway of any size: like divisions end to end, each with a day of 26 trains.

use trainsheet_engine::*;

use crate::support::*;

/// Each division is 20 miles with two sidings, and 4 miles of double track join it to the next.
pub fn divisions(count: u32) -> Layout {
    let mut plan = line(f64::from(count) * 24.0 - 4.0);
    // One code line serves them all, so it has to be a quick one.
    plan.practice.code_time = Time::seconds(1);
    for (number, from) in (0..count).map(|number| (number, f64::from(number) * 24.0)) {
        plan.loops
            .extend([("A", 6.0), ("B", 12.0)].map(|(name, at)| siding(&format!("{name}{number}"), from + at, 9000.0)));
        if number > 0 {
            let span = miles(from - 6.0, from + 2.0);
            plan.loops.push(Loop { span, kind: LoopKind::SecondMain, ..siding(&format!("Yard{number}"), 0.0, 0.0) });
            plan.holds.extend(
                [3.0, 1.0].map(|back| Hold { name: format!("{}", from - back), at: Distance::miles(from - back) }),
            );
        }
    }
    build(&plan)
}

pub fn day(layout: &Layout, count: u32) -> Scenario<'_> {
    let working = |(division, index): (u32, i64)| {
        let consist = if index % 3 == 0 { freight(4000.0) } else { railcar() };
        let [from, to] =
            if index % 2 == 0 { [1.0, 19.0] } else { [19.0, 1.0] }.map(|at| at + f64::from(division) * 24.0);
        train(
            &format!("{division}-{index}"),
            consist,
            from,
            to,
            index / 2 * 110 + index % 2 * 5 + i64::from(division) * 11,
        )
    };
    let trains = (0..count).flat_map(|division| (0..26).map(move |index| (division, index)));
    stage(layout, trains.map(working).collect(), AUTOMATIC, "")
}
