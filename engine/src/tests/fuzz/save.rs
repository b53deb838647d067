//! Writes a case as a dataset that `trainsheet replay` runs.

use std::fs;
use std::path::Path;

use trainsheet_engine::*;

use super::cases::{Case, consists};
use super::networks::branch_call;
use super::support::{build, rulebook};

const INVENTED: &str = r#"assumed="Generated at random.""#;

pub fn save(case: &Case, folder: &Path) {
    let plan = case.plan();
    let files = [
        ("dataset.toml", "format = 1\ntitle = \"A generated railway\"\n".to_owned()),
        ("rulebook.xml", rules()),
        ("equipment.xml", equipment()),
        ("layouts/line.xml", layout(&plan)),
        ("scenarios/case.scene", scene(case, &plan)),
    ];
    for (name, text) in files {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
}

pub fn time_of_day(time: Time) -> String {
    let seconds = time.in_seconds();
    format!(
        "{}:{:02}:{:02} {}",
        (seconds / 3600 + 11) % 12 + 1,
        seconds / 60 % 60,
        seconds % 60,
        ["AM", "PM"][seconds as usize / 43_200 % 2]
    )
}

fn scene(case: &Case, plan: &Plan) -> String {
    let director = if case.mishaps.deeds.is_some() { "script" } else { "automatic" };
    let starts = time_of_day(Time::minutes(case.starts));
    let mut lines = vec![format!("title: A generated case\nlayout: line\nstarts: {starts}\ndirector: {director}")];
    for (consist, Working { name, calls, .. }) in case.trains(plan) {
        let place = |call: &Call| call.name.trim_start_matches("mile ").to_owned();
        let (from, to, at) = (place(&calls[0]), place(&calls[1]), time_of_day(calls[0].depart.unwrap()));
        lines.push(format!("train {name}: {consist}, from {from}, to {to}, at {at}"));
    }
    lines.extend(case.mishaps.script(&build(plan)));
    lines.join("\n") + "\n"
}

fn element(root: &str, attributes: &str, children: Vec<String>) -> String {
    format!("<{root} {attributes}{INVENTED}>\n  {}\n</{root}>\n", children.join("\n  "))
}

fn rules() -> String {
    let book = rulebook();
    let named = |speed: Speed| {
        ["stop", "slow", "medium"].get((speed.in_mph() / 15.0).round() as usize).copied().unwrap_or("maximum")
    };
    let mut lines: Vec<_> = [("medium", 30), ("slow", 15), ("restricted", 15)]
        .map(|(name, mph)| format!(r#"<speed name="{name}" mph="{mph}"/>"#))
        .into();
    for Aspect { name, indication } in &book.aspects {
        lines.push(match *indication {
            Indication::Proceed(Speeds { here, block, next }) => {
                let [here, block, next] = [here, block, next].map(named);
                format!(r#"<aspect name="{name}" means="proceed" here="{here}" block="{block}" next="{next}"/>"#)
            }
            _ => format!(r#"<aspect name="{name}" means="{}"/>"#, name.to_lowercase()),
        });
    }
    lines.extend(book.codes.iter().map(|code| format!(r#"<code rate="{}" next="{}"/>"#, code.rate, named(code.next))));
    let lamps = ["G/R/R", "Y/G/R", "R/G/R", "Y/R/R", "R/Y/R", "R/R/FY", "R/R/Y", "R/R/-", "R/R/R"];
    let shows = book
        .aspects
        .iter()
        .zip(lamps)
        .map(|(aspect, lamps)| format!(r#"<shows aspect="{}" lamps="{lamps}"/>"#, aspect.name));
    lines.push(format!(r#"<signal-type name="any">{}</signal-type>"#, shows.collect::<String>()));
    element("rulebook", &format!(r#"stop_and_proceed_wait_s="{}" "#, book.stop_and_proceed_wait.in_seconds()), lines)
}

fn equipment() -> String {
    let consist = |(name, consist): (&str, Consist)| {
        let vehicles = consist.vehicles.iter().map(|&Vehicles { count, tons, axles, horsepower, davis_b, davis_c, area_sq_ft }| {
            format!(r#"<vehicles count="{count}" tons="{tons}" axles="{axles}" hp="{horsepower}" davis_b="{davis_b}" davis_c="{davis_c}" area_sq_ft="{area_sq_ft}"/>"#)
        });
        format!(
            r#"<consist name="{name}" length_ft="{}" max_mph="{}" braking_mph_per_s="{}" least_dwell_s="{}" priority="{}">{}</consist>"#,
            consist.length.in_feet(),
            consist.max_speed.in_mph(),
            consist.braking.in_mph(),
            consist.least_dwell.in_seconds(),
            consist.priority,
            vehicles.collect::<String>()
        )
    };
    element("equipment", "", consists().map(consist).into())
}

fn layout(plan: &Plan) -> String {
    let span = |span: Span| format!(r#"from="{}" to="{}""#, span.from.in_miles(), span.to.in_miles());
    let track =
        |on: On| if let On::Line(line) = on { format!(r#" track="{}""#, plan.lines[line].name) } else { String::new() };
    let Practice { time_locking, block_lighting, block_indication, codes_on_demand, .. } = plan.practice;
    let [a, b, c, d] =
        [time_locking, block_lighting, block_indication, codes_on_demand].map(|on| if on { "yes" } else { "no" });
    let mut lines = vec![
        format!(r#"<main {} speed_mph="70" increasing="eastward" decreasing="westward" superior="westward"/>"#, span(plan.span)),
        r#"<practice sighting_ft="1000" turnout_ft="400" switch_s="15" braking_ft="7500" braking_from_mph="45" block_miles="2""#.into(),
        format!(r#"  code_s="3" release_s="360" releasing_ft="100" time_locking="{a}" block_lighting="{b}" block_indication="{c}" codes_on_demand="{d}"/>"#),
        r#"<signal-types others="any"/>"#.into(),
    ];
    lines.extend(
        plan.grades.iter().map(|&(extent, percent)| format!(r#"<grade {} percent="{percent}"/>"#, span(extent))),
    );
    lines.extend(plan.loops.iter().map(passing_place));
    lines.extend(network(plan));
    lines.extend(
        plan.holds.iter().map(|hold| format!(r#"<control-point name="{}" at="{}"/>"#, hold.name, hold.at.in_miles())),
    );
    for Road { name, at, .. } in &plan.roads {
        lines.push(format!(
            r#"<road name="{name}" at="{}" approach_ft="2400" gate_delay_s="5" gate_travel_s="12" emergency_s="120"/>"#,
            at.in_miles()
        ));
    }
    for Connection { name, at, leads, .. } in &plan.connections {
        let kind = match leads {
            Leads::Branch(..) => r#"branch length_miles="0.5" line_mph="25" release="dispatcher""#,
            _ => r#"spur length_ft="900" derail="yes""#,
        };
        lines.push(format!(
            r#"<{kind} name="{name}" at="{}" faces="eastward" speed_mph="10" release_s="300"/>"#,
            at.in_miles()
        ));
    }
    for line in &plan.lines {
        let [at, own] = line.at.map(Distance::in_miles);
        lines.push(format!(
            r#"<crossing-line name="{}" {} speed_mph="25" at="{at}" own_at="{own}"/>"#,
            line.name,
            span(line.span)
        ));
    }
    for (each, (direction, name)) in plan.intermediates.iter().filter_map(|each| Some((each, each.only.as_ref()?))) {
        let direction = &plan.directions[*direction as usize];
        lines.push(format!(
            r#"<intermediate name="{name}" at="{}" direction="{direction}"{}/>"#,
            each.at.in_miles(),
            track(each.on)
        ));
    }
    lines.extend(
        plan.sections
            .iter()
            .map(|each| format!(r#"<section name="{}" {}{}/>"#, each.name, span(each.span), track(each.on))),
    );
    for Relay { name, feed } in &plan.relays {
        let Feed::Circuit(when, _) = feed else { continue };
        lines.push(format!(r#"<relay name="{name}" when="{when}"/>"#));
    }
    for Override { standard, wiring, .. } in &plan.overrides {
        lines.push(format!(
            r#"<signal standard="{standard}" clears="{}"/>"#,
            wiring.clears.as_deref().unwrap_or_default()
        ));
    }
    element("layout", r#"title="A generated line" "#, lines)
}

fn passing_place(each: &Loop) -> String {
    let (tag, more) = match each.kind {
        LoopKind::SecondMain => ("double-track", String::new()),
        LoopKind::TwoWayMain => ("double-track", r#" both_ways="yes""#.into()),
        LoopKind::Siding(speed) => ("siding", format!(r#" speed_mph="{}""#, speed.in_mph())),
        LoopKind::UnsignalledSiding(speed) => {
            ("siding", format!(r#" speed_mph="{}" unsignalled="yes""#, speed.in_mph()))
        }
        LoopKind::Route(speed, length) => {
            ("route", format!(r#" speed_mph="{}" length_miles="{}""#, speed.in_mph(), length.in_miles()))
        }
    };
    let end = |(end, (side, at)): (&Option<Turnout>, (&str, Distance))| {
        let Turnout { name, lever, machine, speed } = end.as_ref()?;
        let switch = match machine {
            Machine::Spring => "spring",
            Machine::DualControl => "dual-control",
            _ => "power",
        };
        Some(format!(
            r#"<{side} name="{name}" at="{}" switch="{switch}" speed_mph="{}" lever="{}"/>"#,
            at.in_miles(),
            speed.in_mph(),
            lever.as_ref()?
        ))
    };
    let ends = each.ends.iter().zip([("from", each.span.from), ("to", each.span.to)]).filter_map(end);
    format!(r#"<{tag} name="{}"{more}>{}</{tag}>"#, each.name, ends.collect::<String>())
}

/// The plan's own tracks, with the interlockings, diamonds and stations among them.
fn network(plan: &Plan) -> Vec<String> {
    let span = |span: Span| format!(r#"from="{}" to="{}""#, span.from.in_miles(), span.to.in_miles());
    let name = |on: On| {
        (0..plan.tracks.len())
            .find(|&track| plan.on_track(track) == on)
            .map_or("main", |track| &plan.tracks[track].name)
    };
    let optional =
        |key: &str, value: Option<String>| value.map(|value| format!(r#" {key}="{value}""#)).unwrap_or_default();
    let track = |track: &TrackPlan| {
        let end = |(end, (side, at)): (&End, (&str, Distance))| match end {
            End::Switch(on, Turnout { name: switch, lever, speed, .. }) => format!(
                r#"<{side} at="{}" track="{}" name="{switch}" switch="power" speed_mph="{}"{}/>"#,
                at.in_miles(),
                name(*on),
                speed.in_mph(),
                optional("lever", lever.clone())
            ),
            other => format!(r#"<{side} at="{}" end="{}"/>"#, at.in_miles(), format!("{other:?}").to_lowercase()),
        };
        let ends = track.ends.iter().zip([("from", track.span.from), ("to", track.span.to)]).map(end);
        let limits = track
            .limits
            .iter()
            .map(|&(extent, speed)| format!(r#"<speed-limit {} speed_mph="{}"/>"#, span(extent), speed.in_mph()));
        let grades =
            track.grades.iter().map(|&(extent, percent)| format!(r#"<grade {} percent="{percent}"/>"#, span(extent)));
        format!(
            r#"<track name="{}" kind="{}" speed_mph="{}"{}{}{}>{}</track>"#,
            track.name,
            format!("{:?}", track.purpose).to_lowercase(),
            track.speed.in_mph(),
            optional("length_miles", track.length.map(|length| length.in_miles().to_string())),
            optional("line", track.line.clone()),
            optional("side", track.side.map(|side| format!("{side:?}").to_lowercase())),
            ends.chain(limits).chain(grades).collect::<String>()
        )
    };
    let mut lines: Vec<_> = plan.tracks.iter().filter(|each| each.slip.is_none()).map(track).collect();
    lines.extend(
        plan.interlockings.iter().map(|each| format!(r#"<interlocking name="{}" {}/>"#, each.name, span(each.span))),
    );
    for (index, DiamondPlan { name: own, on, at }) in plan.diamonds.iter().enumerate() {
        let ([track, other], [at, other_at]) = (on.map(name), at.map(Distance::in_miles));
        let both = format!(r#"name="{own}" track="{track}" at="{at}" other="{other}""#);
        lines.push(match Vec::from_iter(plan.tracks.iter().filter(|each| each.slip == Some(index)))[..] {
            [] => format!(r#"<diamond {both} other_at="{other_at}"/>"#),
            [curve] => {
                let is_up = matches!(curve.ends[0], End::Switch(from, _) if from == on[0]);
                let (faces, mph) = (&plan.directions[usize::from(!is_up)], curve.speed.in_mph());
                format!(r#"<slip {both} kind="single" faces="{faces}" speed_mph="{mph}"/>"#)
            }
            [curve, ..] => format!(r#"<slip {both} kind="double" speed_mph="{}"/>"#, curve.speed.in_mph()),
        });
    }
    for (branch, station) in plan.stations.iter().enumerate() {
        let at = branch_call(plan, branch).unwrap().at.in_miles();
        lines.push(format!(
            r#"<station name="{}" at="{at}"{}/>"#,
            station.name,
            optional("line", station.line.clone())
        ));
    }
    lines
}
