//! Invented railways with their traffic.

use proptest::prelude::*;
use trainsheet_engine::*;

use super::mishaps::{Mishaps, mishaps};
use super::networks;
use super::support::*;

/// Lengths are in eighths of a mile, which are exact both in a file and in a float.
const EIGHTH: f64 = 0.125;

/// How many kinds of place the short forms make. Those of `networks` are numbered after them.
const LOOP_KINDS: u8 = 9;

#[derive(Clone, Debug)]
pub struct Case {
    places: Vec<Place>,
    /// Time locking, block lighting, block indication and codes on demand.
    options: [bool; 4],
    /// In tenths of a per cent.
    grade: i8,
    /// Minutes after midnight.
    pub starts: i64,
    trains: Vec<Extra>,
    pub mishaps: Mishaps,
}

/// A stretch of single track with something on it, and then a place.
#[derive(Clone, Debug)]
struct Place {
    single: u8,
    feature: u8,
    kind: u8,
    length: u8,
    machines: [u8; 2],
}

#[derive(Clone, Debug)]
struct Extra {
    consist: usize,
    /// The main line, or one that crosses it or a branch, if there are so many.
    line: usize,
    eastward: bool,
    after: i64,
}

pub fn cases() -> impl Strategy<Value = Case> {
    let place = (20..48_u8, 0..7_u8, 0..LOOP_KINDS + networks::KINDS, 4..20_u8, [0..4_u8, 0..4]);
    let place =
        place.prop_map(|(single, feature, kind, length, machines)| Place { single, feature, kind, length, machines });
    let extra = (0..consists().len(), 0..5_usize, any::<bool>(), prop_oneof![0..4_i64, 0..40_i64]);
    let extra = extra.prop_map(|(consist, line, eastward, after)| Extra { consist, line, eastward, after });
    let options = [0.2; 4].map(prop::bool::weighted);
    let starts = prop_oneof![Just(720_i64), 1380..1440_i64];
    (prop::collection::vec(place, 1..5), options, -2..=2_i8, starts, prop::collection::vec(extra, 1..10), mishaps())
        .prop_map(|(places, options, grade, starts, trains, mishaps)| Case {
            places,
            options,
            grade,
            starts,
            trains,
            mishaps,
        })
}

pub fn consists() -> [(&'static str, Consist); 5] {
    let express = Consist { length: Distance::feet(700.0), braking: mph(0.6), ..railcar() };
    [
        ("railcar", railcar()),
        ("express", express),
        ("local", freight(900.0)),
        ("freight", freight(4000.0)),
        ("drag", freight(8000.0)),
    ]
}

impl Case {
    pub fn plan(&self) -> Plan {
        let length = 7.0 + self.places.iter().map(|place| f64::from(place.single + place.length) * EIGHTH).sum::<f64>();
        let (mut plan, mut at) = (line(length), 2.0);
        let practice = &mut plan.practice;
        [practice.time_locking, practice.block_lighting, practice.block_indication, practice.codes_on_demand] =
            self.options;
        plan.grades.push((plan.span, f64::from(self.grade) / 10.0));
        let mut larger = Vec::new();
        for (place, name) in self.places.iter().zip(["A", "B", "C", "D"]) {
            let from = at + f64::from(place.single) * EIGHTH;
            place.add_feature(&mut plan, name, miles(at + EIGHTH, from - EIGHTH));
            at = from + f64::from(place.length) * EIGHTH;
            match place.kind.checked_sub(LOOP_KINDS) {
                Some(kind) => larger.push((name, miles(from, at), kind, place.machines)),
                None => place.add_place(&mut plan, name, miles(from, at)),
            }
        }
        // The order in which a dataset's reader lists them.
        plan.loops
            .sort_by_key(|each| (!each.kind.doubles(), !matches!(each.kind, LoopKind::Route(..)), each.span.from));
        larger.into_iter().for_each(|(name, span, kind, choices)| networks::add(&mut plan, name, span, kind, choices));
        plan.intermediates.sort_by_key(|each| each.at);
        plan.sections.sort_by_key(|each| each.span.from);
        plan
    }

    /// Each train with the name of its consist.
    pub fn trains(&self, plan: &Plan) -> Vec<(&'static str, Working)> {
        let (starts, mut leaves) = (Time::minutes(self.starts), Time::minutes(self.starts + 2));
        let working = |(number, extra): (usize, &Extra)| {
            let span =
                extra.line.checked_sub(3).and_then(|line| plan.lines.get(line)).map_or(plan.span, |line| line.span);
            let [from, to] = [span.from.in_miles() + 1.0, span.to.in_miles() - 1.0];
            let (name, consist) = consists()[extra.consist].clone();
            let branch = extra
                .line
                .checked_sub(1)
                .and_then(|branch| networks::branch_call(plan, branch))
                .filter(|_| span == plan.span);
            let to = branch.as_ref().map_or(to, |call| call.at.in_miles());
            let (from, to) = if extra.eastward { (from, to) } else { (to, from) };
            let mut working = train(&format!("T{number}"), consist, from, to, 0);
            branch.into_iter().for_each(|call| working.calls[usize::from(extra.eastward)].name = call.name);
            leaves += Time::minutes(extra.after);
            (working.calls[0].arrive, working.calls[0].depart) = (Some(leaves), Some(leaves));
            working.ready = (leaves - Time::minutes(2)).max(starts);
            (name, working)
        };
        self.trains.iter().enumerate().map(working).collect()
    }

    pub fn stage<'a>(&self, plan: &Plan, layout: &'a Layout) -> Scenario<'a> {
        let trains = self.trains(plan).into_iter().map(|(_, working)| working).collect();
        self.mishaps.stage(layout, trains, Time::minutes(self.starts))
    }
}

impl Place {
    fn add_feature(&self, plan: &mut Plan, name: &str, single: Span) {
        let at = single.from.in_miles() + f64::from(self.single / 2) * EIGHTH;
        let hand_throw = |leads, release| Connection {
            name: format!("{name} spur"),
            on: On::Main,
            at: Distance::miles(at),
            faces: Direction::Up,
            leads,
            speed: mph(10.0),
            release_time: Time::minutes(5),
            release,
        };
        match self.feature {
            1 => plan.roads.push(road(&format!("{name} Street"), at)),
            // So near the next place that its signals stand in the approach.
            2 => plan.roads.push(road(&format!("{name} Street"), single.to.in_miles())),
            3 => plan
                .connections
                .push(hand_throw(Leads::Spur { length: Distance::feet(900.0), derail: Derail::Hand }, Release::Button)),
            4 => plan.connections.push(hand_throw(Leads::Branch(Distance::miles(0.5), mph(25.0)), Release::Dispatcher)),
            5 => add_plant(plan, &format!("{name}X"), (at, single), 100.0 + 10.0 * plan.lines.len() as f64),
            _ => {}
        }
    }

    fn add_place(&self, plan: &mut Plan, name: &str, span: Span) {
        let kind = match self.kind {
            0..=2 => LoopKind::Siding(mph(30.0)),
            3 => LoopKind::Siding(mph(15.0)),
            4 => LoopKind::UnsignalledSiding(mph(15.0)),
            5 => LoopKind::SecondMain,
            6 => LoopKind::TwoWayMain,
            7 => LoopKind::Route(mph(30.0), span.length() * 2),
            _ => return plan.holds.push(Hold { name: name.into(), at: span.from }),
        };
        let mut each = Loop { span, kind, ..siding(name, 0.0, 0.0) };
        for (end, machine) in each.ends.iter_mut().flatten().zip(self.machines) {
            end.machine = [Machine::Power, Machine::Power, Machine::DualControl, Machine::Spring][usize::from(machine)];
        }
        plan.loops.push(each);
    }
}
