//! A rulebook's chart of aspects.

use serde::Serialize;

use crate::analysis::draw::{Svg, signal_heads};
use crate::tables::SignalAspect;
use crate::write::report::dataset_records::Records;
use crate::write::report::records::Groups;

const LAMP: f64 = 8.0;

#[derive(Serialize)]
pub(in crate::write::report) struct AspectEntry<'a> {
    name: &'a str,
    indication: String,
    forms: Vec<LampPattern<'a>>,
}

/// One set of lamps, and the types of signal that show the aspect with it.
#[derive(Serialize)]
struct LampPattern<'a> {
    picture: Svg,
    lamps: &'a str,
    signal_types: Vec<&'a str>,
}

/// Every aspect that a signal can show, the most favourable first.
pub(in crate::write::report) fn chart<'a>(records: &'a Records) -> Vec<AspectEntry<'a>> {
    let mut rows: Vec<_> = records.aspects.iter().collect();
    rows.sort_by_key(|row| row.rank);
    let aspect = |rows: &[&'a SignalAspect]| {
        let by_lamps = Groups::new(rows.iter().copied(), |row| &row.lamps);
        let form = |(_, rows): (&str, &[&'a SignalAspect])| LampPattern {
            picture: picture(rows[0]),
            lamps: &rows[0].lamps,
            signal_types: rows.iter().map(|row| &*row.signal_type).collect(),
        };
        let mut forms: Vec<_> = by_lamps.iter().map(form).collect();
        forms.sort_by_key(|form| std::cmp::Reverse(form.lamps.matches(" over ").count()));
        AspectEntry { name: &rows[0].aspect, indication: indication(rows[0]), forms }
    };
    rows.chunk_by(|a, b| a.rank == b.rank).map(aspect).collect()
}

fn picture(aspect: &SignalAspect) -> Svg {
    let foot = 14.0 + aspect.heads as f64 * LAMP * 2.8;
    Svg::of(|svg| {
        svg.tag("svg", "drawing").length("width", 28.0).length("height", foot + 1.0).set("aria-hidden", true).holds(
            |svg| {
                svg.line("ink", &[(14.0, 13.0), (14.0, foot), (7.0, foot), (21.0, foot)]);
                signal_heads(svg, &aspect.lamps, (14.0, 13.0), LAMP);
            },
        );
    })
}

/// What the engineman does, from the speeds that the engine obeys.
fn indication(aspect: &SignalAspect) -> String {
    let on_sight = |mph: Option<f64>| format!("on sight, at no more than {} mph.", mph.unwrap_or_default());
    match aspect.means.as_str() {
        "stop" => return "Stop and stay.".into(),
        "stop and proceed" => return format!("Stop, then proceed {}", on_sight(aspect.block_mph)),
        "restricting" => return format!("Proceed {}", on_sight(aspect.block_mph)),
        _ => {}
    }
    let clauses = [
        aspect.here_mph.map(|mph| format!("{mph} mph from this signal until the rear is through the switches")),
        aspect.block_mph.map(|mph| format!("{mph} mph through the block")),
        aspect.next_mph.map(|mph| match mph > 0.0 {
            true => format!("{mph} mph at the next signal"),
            false => "be prepared to stop at the next signal".into(),
        }),
    ];
    let clauses: Vec<_> = clauses.into_iter().flatten().collect();
    if clauses.is_empty() { "Proceed at line speed.".into() } else { format!("Proceed: {}.", clauses.join("; ")) }
}
