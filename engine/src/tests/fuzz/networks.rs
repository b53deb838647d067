//! Generated places with several switches: crossovers, ladders, slips, junctions and diamonds.

use trainsheet_engine::*;

use super::support::*;

/// How many kinds there are.
pub const KINDS: u8 = 8;

/// Where the trains of a branch start and end, beyond its junction.
const BRANCH_STATION: f64 = 2.25;

/// Adds a place of one kind within a span of at least half a mile. The `choices` vary it.
pub fn add(plan: &mut Plan, name: &str, span: Span, kind: u8, choices: [u8; 2]) {
    let (from, to, feet) = (span.from.in_miles(), span.to.in_miles(), |feet: f64| feet / 5280.0);
    let (middle, main) = ((from + to) / 2.0, On::Main);
    let named = |part: &str| format!("{name} {part}");
    match kind {
        0 | 1 => {
            let second = add_track(plan, link(&named("2"), miles(from, to), Purpose::Main, [main, main]));
            let (near, far) = (middle - feet(300.0), middle + feet(300.0));
            if kind == 0 {
                add_track(
                    plan,
                    link(&named("x"), miles(near, middle - feet(20.0)), Purpose::Crossover, [main, second]),
                );
                add_track(
                    plan,
                    link(
                        &named("y"),
                        miles(middle + feet(20.0 + 60.0 * f64::from(choices[0])), far),
                        Purpose::Crossover,
                        [second, main],
                    ),
                );
                plan.interlockings.push(InterlockingPlan {
                    name: name.into(),
                    span: miles(near - 0.01, far + 0.01),
                    line: None,
                    has_inner_signals: false,
                });
            } else {
                let on = [("x", [main, second]), ("y", [second, main])].map(|(part, ends)| {
                    add_track(plan, link(&named(part), miles(near, far), Purpose::Crossover, ends))
                });
                plan.diamonds.push(DiamondPlan { name: named("scissors"), on, at: [Distance::miles(middle); 2] });
            }
        }
        2 => {
            let inward = |steps: f64| {
                miles(from + feet(steps * 120.0), to - feet(steps * (100.0 + 150.0 * f64::from(choices[0]))))
            };
            let first = add_track(plan, link(&named("2"), inward(0.0), Purpose::Siding, [main, main]));
            add_track(plan, link(&named("3"), inward(1.0), Purpose::Siding, [first, first]));
            let mut other = link(&named("4"), inward(1.5), Purpose::Siding, [main, main]);
            other.side = Some(Side::Right);
            add_track(plan, other);
        }
        3 => {
            let lap = feet(100.0 + 300.0 * f64::from(choices[0] % 2));
            add_track(plan, link(&named("lap 1"), miles(from, middle + lap), Purpose::Siding, [main, main]));
            add_track(plan, link(&named("lap 2"), miles(middle - lap, to), Purpose::Siding, [main, main]));
        }
        4 => {
            let mut cut_off = link(&named("cut-off"), span, Purpose::Main, [main, main]);
            cut_off.length = Some(Distance::miles((to - from) * [0.75, 1.25, 2.0, 3.0][usize::from(choices[0])]));
            cut_off.limits.push((miles(from + 0.125, middle), mph(20.0)));
            cut_off.grades.push((miles(from, middle), 0.25));
            add_track(plan, cut_off);
        }
        5 => {
            let mut branch = TrackPlan::new(named("branch"), miles(from, from + 2.5), Purpose::Main, mph(40.0));
            branch.ends =
                [End::Switch(main, turnout(name, name)), if choices[0] < 2 { End::Buffer } else { End::Open }];
            (branch.line, branch.length) = (Some(named("branch")), Some(Distance::miles(2.5 + f64::from(choices[1]))));
            branch.limits.push((miles(from + 0.25, from + 0.5), mph(15.0)));
            branch.grades.push((miles(from, from + 1.0), -0.25));
            plan.stations.push(Station { name: named("Terminal"), line: branch.line.clone(), tracks: Vec::new() });
            add_track(plan, branch);
        }
        7 => {
            let [second, third] = [("2", 0.0), ("3", 300.0)].map(|(part, inset)| {
                let span = miles(from + feet(inset), to - feet(inset));
                let mut track = link(&named(part), span, Purpose::Main, [main, main]);
                track.side = Some(if inset == 0.0 { Side::Left } else { Side::Right });
                add_track(plan, track)
            });
            let ladder = link(
                &named("x"),
                miles(middle - feet(300.0), middle + feet(300.0)),
                Purpose::Crossover,
                [third, second],
            );
            let on = [add_track(plan, ladder), main];
            let faces = [None, Some(Direction::Up), Some(Direction::Down), None][usize::from(choices[0])];
            let span = miles(middle - feet(50.0), middle + feet(50.0));
            plan.add_slip(&SlipPlan {
                name: named("slip"),
                on,
                span,
                faces,
                machine: Machine::Power,
                speed: mph(15.0),
            });
        }
        _ => {
            let own = 100.0 + 10.0 * plan.lines.len() as f64;
            let at = [middle, own + 3.0].map(Distance::miles);
            plan.lines.push(CrossingLine { name: named("line"), span: miles(own, own + 6.0), speed: mph(25.0), at });
            plan.interlockings.push(InterlockingPlan { name: name.into(), span, line: None, has_inner_signals: false });
            if choices[0] < 2 {
                add_track(plan, link(&named("2"), span, Purpose::Main, [main, main]));
            }
        }
    }
}

/// The call at the end of a branch, if there are so many.
pub fn branch_call(plan: &Plan, branch: usize) -> Option<Call> {
    let station = plan.stations.get(branch)?;
    let junction = plan.tracks.iter().find(|track| track.line == station.line)?.span.from;
    Some(Call { name: station.name.clone(), ..stop(junction.in_miles() + BRANCH_STATION) })
}
