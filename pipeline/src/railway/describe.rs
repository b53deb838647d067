//! What the plans expand into, as tables.

use trainsheet_engine::{Distance, Indication, LoopKind, On, Role, Span, Speed, TrackKind, Vehicles};

use super::equipment::Equipment;
use super::model::Railway;
use super::plan::{Line, MACHINES, ROLES};
use crate::tables::{ConsistRow, Layout, Lock, Signal, SignalAspect, Stretch, Switch, Tables, Track, rounded};

/// A milepost to within a foot.
pub(super) fn miles(milepost: Distance) -> f64 {
    rounded(milepost.in_miles(), 4)
}

pub(super) fn append(dataset: &str, railway: &Railway, tables: &mut Tables) {
    for (name, line) in &railway.lines {
        let key = || (dataset.to_owned(), name.clone());
        tables.append(&[Layout { dataset: dataset.into(), layout: name.clone(), title: line.title.clone() }]);
        tables.append(&stretches(key, line));
        tables.append(&tracks(key, line));
        tables.append(&switches(key, line));
        tables.append(&signals(key, line));
        tables.append(&locks(key, line));
    }
    let consist = |each: &Equipment| {
        let total =
            |of: fn(&Vehicles) -> f64| each.consist.vehicles.iter().map(|kind| f64::from(kind.count) * of(kind)).sum();
        ConsistRow {
            dataset: dataset.into(),
            consist: each.name.clone(),
            class: each.class.clone(),
            length_ft: rounded(each.consist.length.in_feet(), 1),
            tons: total(|kind| kind.tons),
            horsepower: total(|kind| kind.horsepower),
            max_mph: rounded(each.consist.max_speed.in_mph(), 1),
            braking_mph_per_s: rounded(each.consist.braking.in_mph(), 4),
        }
    };
    tables.append(&railway.equipment.iter().map(consist).collect::<Vec<_>>());
    let Some(rulebook) = &railway.rulebook else { return };
    let mph = |speed: Speed| (speed < Speed::UNLIMITED).then(|| rounded(speed.in_mph(), 1));
    let mut aspects = Vec::new();
    for kind in &rulebook.signal_types {
        for (id, heads) in &kind.aspects {
            let (means, speeds) = match rulebook.aspects[*id].indication {
                Indication::Proceed(speeds) => ("proceed", [speeds.here, speeds.block, speeds.next].map(mph)),
                Indication::Restricting => {
                    ("restricting", [mph(rulebook.restricted_speed), mph(rulebook.restricted_speed), Some(0.0)])
                }
                Indication::StopAndProceed => {
                    ("stop and proceed", [Some(0.0), mph(rulebook.restricted_speed), Some(0.0)])
                }
                Indication::Stop => ("stop", [Some(0.0), None, None]),
            };
            let [here_mph, block_mph, next_mph] = speeds;
            aspects.push(SignalAspect {
                dataset: dataset.into(),
                signal_type: kind.name.clone(),
                aspect: rulebook.aspects[*id].name.clone(),
                rank: id.index() as i64,
                heads: heads.len() as i64,
                lamps: kind.lamps(*id),
                means: means.into(),
                here_mph,
                block_mph,
                next_mph,
            });
        }
    }
    tables.append(&aspects);
}

/// Double track, the sidings on single track, and the single track between.
fn stretches(key: impl Fn() -> (String, String), Line { plan, .. }: &Line) -> Vec<Stretch> {
    let doubled =
        |span: Span| plan.loops.iter().any(|each| each.kind == LoopKind::SecondMain && each.span.contains(span.from));
    let mut loops: Vec<_> = plan
        .loops
        .iter()
        .filter(|each| each.kind == LoopKind::SecondMain || each.beside == On::Main && !doubled(each.span))
        .collect();
    loops.sort_by_key(|each| each.span.from);
    let mut rows = Vec::new();
    let mut add = |name: String, kind: &str, span: Span| {
        let (dataset, layout) = key();
        if span.from < span.to {
            rows.push(Stretch {
                dataset,
                layout,
                name,
                kind: kind.into(),
                from_milepost: miles(span.from),
                to_milepost: miles(span.to),
            });
        }
    };
    let (mut from, mut behind) = (plan.span.from, None);
    for each in loops {
        let name = behind.map_or(format!("below {}", each.name), |behind| format!("{behind}-{}", each.name));
        add(name, "single", Span { from, to: each.span.from });
        add(each.name.clone(), if each.kind == LoopKind::SecondMain { "double" } else { "siding" }, each.span);
        (from, behind) = (each.span.to, Some(&each.name));
    }
    add(behind.map_or("main".into(), |behind| format!("above {behind}")), "single", Span { from, to: plan.span.to });
    rows
}

fn tracks(key: impl Fn() -> (String, String), Line { layout: line, .. }: &Line) -> Vec<Track> {
    let rows = line.tracks.iter().map(|track| {
        let (dataset, layout) = key();
        let kind = match track.kind {
            TrackKind::Main => "main",
            TrackKind::Siding => "siding",
            TrackKind::Spur => "spur",
        };
        Track {
            dataset,
            layout,
            name: track.name.clone(),
            kind: kind.into(),
            from_milepost: miles(track.span.from),
            to_milepost: miles(track.span.to),
            current: track.current.map(|direction| line.direction_name(direction).into()),
            speed_mph: rounded(track.speed.in_mph(), 1),
        }
    });
    rows.collect()
}

fn switches(key: impl Fn() -> (String, String), Line { layout: line, .. }: &Line) -> Vec<Switch> {
    let rows = line.switches.iter().map(|switch| {
        let (dataset, layout) = key();
        let kind = MACHINES.iter().find(|(_, machine)| *machine == switch.machine).map_or("", |(kind, _)| kind);
        Switch {
            dataset,
            layout,
            name: switch.name.clone(),
            milepost: miles(switch.at),
            kind: kind.into(),
            speed_mph: rounded(switch.speed.in_mph(), 1),
        }
    });
    by_milepost(rows.collect(), |row: &Switch| row.milepost)
}

fn signals(key: impl Fn() -> (String, String), Line { layout: line, .. }: &Line) -> Vec<Signal> {
    let rows = line.signals.iter_enumerated().map(|(id, signal)| {
        let (dataset, layout) = key();
        let kind = &line.rulebook.signal_types[signal.kind];
        let heads = kind.aspects.iter().map(|(_, heads)| heads.len()).max().unwrap_or(0);
        let staggered = signal.role == Role::Siding || signal.role == Role::Approach && line.at_braking_distance(id);
        Signal {
            dataset,
            layout,
            name: signal.name.clone(),
            milepost: miles(signal.at),
            kind: ROLES[signal.role as usize].into(),
            direction: line.direction_name(signal.direction).into(),
            signal_type: kind.name.clone(),
            heads: heads as i64,
            staggered: staggered && heads > 1,
            control_point: signal.control_point.map(|point| line.control_points[point].name.clone()),
            block_ft: rounded(line.shortest_block(id).in_feet(), 0),
        }
    });
    by_milepost(rows.collect(), |row: &Signal| row.milepost)
}

fn locks(key: impl Fn() -> (String, String), Line { layout: line, .. }: &Line) -> Vec<Lock> {
    let rows = line.locks.iter().map(|lock| {
        let (dataset, layout) = key();
        Lock {
            dataset,
            layout,
            name: lock.name.clone(),
            milepost: lock.switches.first().map_or(0.0, |&switch| miles(line.switches[switch].at)),
            track: lock.releasing.first().map(|&(track, _)| line.tracks[track].name.clone()).unwrap_or_default(),
            switches: lock.switches.len() as i64,
            release_s: lock.release_time.in_seconds(),
            lever_controlled: lock.lever_controlled,
            derail: lock.derail,
        }
    });
    rows.collect()
}

fn by_milepost<R>(mut rows: Vec<R>, milepost: fn(&R) -> f64) -> Vec<R> {
    rows.sort_by(|a, b| milepost(a).total_cmp(&milepost(b)));
    rows
}
