//! An invented railway, its trains, and ways to read what they did.
#![allow(dead_code, reason = "the benchmarks use a part of this file")]

use trainsheet_engine::*;

pub const NOON: Time = Time::minutes(720);
pub const AUTOMATIC: Director = Director::Automatic { superior: Some(Direction::Down) };

pub fn mph(mph: f64) -> Speed {
    Speed::mph(mph)
}

pub fn miles(from: f64, to: f64) -> Span {
    Span { from: Distance::miles(from), to: Distance::miles(to) }
}

/// Speed signals, all of one type that can show every aspect.
pub fn rulebook() -> Rulebook {
    let [max, medium, slow, stop] = [Speed::UNLIMITED, mph(30.0), mph(15.0), Speed::ZERO];
    let proceed = |here, block, next| Indication::Proceed(Speeds { here, block, next });
    let aspects = [
        ("Clear", proceed(max, max, max)),
        ("Approach Medium", proceed(max, max, medium)),
        ("Medium Clear", proceed(medium, max, max)),
        ("Approach", proceed(max, medium, stop)),
        ("Medium Approach", proceed(medium, medium, stop)),
        ("Slow Approach", proceed(slow, medium, stop)),
        ("Restricting", Indication::Restricting),
        ("Stop and Proceed", Indication::StopAndProceed),
        ("Stop", Indication::Stop),
    ];
    let shows = (0..aspects.len()).map(|aspect| (AspectId::new(aspect), Vec::new())).collect();
    Rulebook {
        aspects: aspects.map(|(name, indication)| Aspect { name: name.into(), indication }).into_iter().collect(),
        codes: [(180, max), (120, medium), (75, stop)].map(|(rate, next)| Code { rate, next }).into_iter().collect(),
        signal_types: vec![SignalType { name: "any".into(), aspects: shows }].into(),
        restricted_speed: slow,
        medium_speed: medium,
        stop_and_proceed_wait: Time::minutes(5),
    }
}

/// Single track from milepost 0, with double track for two miles at each end.
/// Its levers are 1 at the west end and 9 at the east.
pub fn line(length: f64) -> Plan {
    let end = |name: &str, lever: &str| Some(turnout(name, lever));
    let double =
        |name: &str, span, ends| Loop { name: name.into(), span, beside: On::Main, kind: LoopKind::SecondMain, ends };
    let practice = Practice::standard(Role::ALL.map(|_| SignalTypeId::new(0)));
    let mut plan = Plan::new(miles(0.0, length), mph(70.0), ["eastward".into(), "westward".into()], practice);
    plan.loops.push(double("West", miles(0.0, 2.0), [None, end("West", "1")]));
    plan.loops.push(double("East", miles(length - 2.0, length), [end("East", "9"), None]));
    plan
}

pub fn turnout(name: &str, lever: &str) -> Turnout {
    Turnout { name: name.into(), lever: Some(lever.into()), machine: Machine::Power, speed: mph(30.0) }
}

/// A siding with so many feet in the clear. Its levers are its name with w and e.
pub fn siding(name: &str, from: f64, clear_ft: f64) -> Loop {
    let span = Span { from: Distance::miles(from), to: Distance::miles(from) + Distance::feet(clear_ft + 800.0) };
    let ends = ["w", "e"].map(|end| Some(turnout(&format!("{name} {end}"), &format!("{name}{end}"))));
    Loop { name: name.into(), span, beside: On::Main, kind: LoopKind::Siding(mph(30.0)), ends }
}

/// A road with 2,400 ft approaches, whose gates start down after 5 s and take 12.
pub fn road(name: &str, at: f64) -> Road {
    Road {
        name: name.into(),
        at: Distance::miles(at),
        approach: Distance::feet(2400.0),
        gate_delay: Time::seconds(5),
        gate_travel: Time::seconds(12),
        emergency_time: Time::minutes(2),
        held_by: Vec::new(),
        lever: None,
    }
}

/// Adds a line that crosses the main at `at`, with its own mileposts from `from` to six miles on. Whichever
/// road first has a train between its limits gets the signals, and keeps them until it is clear again.
pub fn add_plant(plan: &mut Plan, name: &str, (at, limits): (f64, Span), from: f64) {
    let (line, other) = (On::Line(plan.lines.len()), miles(from, from + 6.0));
    plan.lines.push(CrossingLine {
        name: name.into(),
        span: other,
        speed: mph(25.0),
        at: [at, from + 3.0].map(Distance::miles),
    });
    for (side, rival, on, at, span) in
        [("main", "other", On::Main, at, limits), ("other", "main", line, from + 3.0, other)]
    {
        let (claims, relay) = (format!("{name} {side} claims"), format!("{name} {side} clears"));
        plan.sections.push(TrackSection { name: format!("{name} {side}"), on, span });
        plan.sections.push(TrackSection {
            name: format!("{name} {side} inner"),
            on,
            span: miles(at - 0.125, at + 0.125),
        });
        let feeds =
            [format!("{name} {side} and not {name} {rival} claims"), format!("{claims} and not {name} {rival} inner")];
        let relays = [claims, relay.clone()].into_iter().zip(feeds);
        plan.relays.extend(relays.map(|(name, when)| Relay { name, feed: Feed::Circuit(when, Time::ZERO) }));
        for (direction, letter, offset) in [(Direction::Up, "e", -0.125), (Direction::Down, "w", 0.125)] {
            let standard = format!("{name}-{side}-{letter}");
            plan.intermediates.push(Intermediate {
                on,
                at: Distance::miles(at + offset),
                only: Some((direction, standard.clone())),
            });
            let wiring = Wiring { clears: Some(relay.clone()), ..Wiring::default() };
            plan.overrides.push(Override { standard, name: None, kind: None, wiring });
        }
    }
}

pub fn build(plan: &Plan) -> Layout {
    Layout::new(plan, &rulebook()).unwrap()
}

/// Twenty miles with the given sidings.
pub fn railway(sidings: impl IntoIterator<Item = Loop>) -> Layout {
    let mut plan = line(20.0);
    plan.loops.extend(sidings);
    build(&plan)
}

fn vehicles(count: u32, tons: f64, horsepower: f64) -> Vehicles {
    Vehicles { count, tons, axles: 4, horsepower, davis_b: 0.04, davis_c: 0.0005, area_sq_ft: 100.0 }
}

pub fn railcar() -> Consist {
    Consist {
        vehicles: vec![vehicles(1, 54.0, 550.0)],
        length: Distance::feet(85.0),
        max_speed: mph(70.0),
        braking: mph(1.2),
        least_dwell: Time::minutes(1),
        priority: 10,
    }
}

pub fn freight(length_ft: f64) -> Consist {
    Consist {
        vehicles: vec![vehicles(3, 124.0, 1500.0), vehicles((length_ft / 45.0) as u32, 35.0, 0.0)],
        length: Distance::feet(length_ft),
        max_speed: mph(45.0),
        braking: mph(0.2),
        least_dwell: Time::minutes(5),
        priority: 1,
    }
}

pub fn stop(at: f64) -> Call {
    Call { name: format!("mile {at}"), at: Distance::miles(at), arrive: None, depart: None, stops: true }
}

/// A train with no schedule that leaves so many minutes after noon.
pub fn train(name: &str, consist: Consist, from: f64, to: f64, minutes: i64) -> Working {
    let leaves = NOON + Time::minutes(minutes);
    let calls = vec![Call { depart: Some(leaves), ..stop(from) }, stop(to)];
    let direction = if from < to { Direction::Up } else { Direction::Down };
    Working { name: name.into(), consist, direction, ready: leaves - Time::minutes(2), calls, track: None, via: None }
}

/// Minutes after noon, written as a bare number.
pub fn clock(text: &str) -> Option<Time> {
    Some(NOON + Time::minutes(text.parse().ok()?))
}

pub fn stage<'a>(layout: &'a Layout, trains: Vec<Working>, director: Director, script: &str) -> Scenario<'a> {
    let mut scenario = Scenario::new(layout, trains, director, NOON).unwrap();
    for (number, line) in script.lines().map(str::trim).enumerate().filter(|(_, line)| !line.is_empty()) {
        scenario.script(number, line, &clock).unwrap_or_else(|error| panic!("{line}: {error}"));
    }
    scenario
}

/// A run in words.
pub struct Story {
    pub run: Run,
    pub events: Vec<(Time, Words)>,
    pub positions: Vec<(Time, String, Distance, Speed)>,
}

pub fn play(layout: &Layout, trains: Vec<Working>, director: Director, script: &str) -> Story {
    Story::of(&stage(layout, trains, director, script))
}

/// A day under the automatic dispatcher, which must pass.
#[track_caller]
pub fn dispatch(layout: &Layout, trains: Vec<Working>) -> Story {
    play(layout, trains, AUTOMATIC, "").passed()
}

/// A scripted scene, which must pass and must expect something.
#[track_caller]
pub fn scene(layout: &Layout, trains: Vec<Working>, script: &str) -> Story {
    let story = play(layout, trains, Director::Scripted, script).passed();
    assert!(!story.run.expectations.is_empty());
    story
}

impl Story {
    pub fn of(scenario: &Scenario) -> Self {
        let run = scenario.run(Stepping::SkipIdle);
        let (mut events, mut positions) = (Vec::new(), Vec::new());
        for event in &run.events {
            match scenario.record(event) {
                Record::Words(words) => events.push((event.time, words)),
                Record::Position { train, milepost, speed } => positions.push((event.time, train, milepost, speed)),
            }
        }
        Self { run, events, positions }
    }

    #[track_caller]
    pub fn passed(self) -> Self {
        assert_eq!(self.run.failures, []);
        self
    }

    pub fn all<'a>(&'a self, train: &'a str, kind: &'a str) -> impl Iterator<Item = &'a (Time, Words)> {
        self.events.iter().filter(move |(_, words)| words.kind == kind && words.train.as_deref() == Some(train))
    }

    /// When a train first had an event of this kind at this object.
    pub fn when(&self, train: &str, kind: &str, object: &str) -> Option<Time> {
        self.all(train, kind).find(|(_, words)| words.object == object).map(|&(time, _)| time)
    }

    pub fn took(&self, train: &str, track: &str) -> bool {
        self.when(train, "take_track", track).is_some()
    }

    pub fn was_held(&self, train: &str) -> bool {
        self.all(train, "halt").next().is_some()
    }

    pub fn arrival(&self, train: &str) -> Time {
        self.all(train, "arrive").last().unwrap().0
    }

    /// The highest speed logged for a train between two mileposts.
    pub fn top_speed(&self, train: &str, span: Span) -> f64 {
        let there = self.positions.iter().filter(|(_, name, at, _)| name == train && span.contains(*at));
        there.map(|(.., speed)| *speed).max().unwrap().in_mph()
    }
}

/// A track from a switch on one track to a switch on another. The switches and their levers are its name with w and e.
pub fn link(name: &str, span: Span, purpose: Purpose, between: [On; 2]) -> TrackPlan {
    let mut track = TrackPlan::new(name, span, purpose, mph(if purpose == Purpose::Main { 70.0 } else { 30.0 }));
    let lever = name.replace(' ', "");
    track.ends = [0, 1].map(|end| {
        let letter = ["w", "e"][end];
        End::Switch(between[end], turnout(&format!("{name} {letter}"), &format!("{lever}{letter}")))
    });
    track
}

/// Adds a track after all the plan's loops, and says how to refer to it.
pub fn add_track(plan: &mut Plan, track: TrackPlan) -> On {
    plan.tracks.push(track);
    plan.on_track(plan.tracks.len() - 1)
}
