//! A layout file, with `line.xml` for what all layouts share, as a plan for the engine.

use trainsheet_engine::{
    Connection, Direction, Distance, Element as Part, Hold, Intermediate, Layout, Leads, Loop, LoopKind, Machine, On,
    Override, Plan, Practice, Role, Rulebook, SignalTypeId, Span, Turnout,
};

use super::element::{Element, number};
use crate::problem::Problem;

/// The attribute of `<signal-types>` for each role, which is also its name in tables.
pub(super) const ROLES: [&str; Role::ALL.len()] =
    ["entering", "main", "converging", "leaving", "slow_leaving", "approach", "intermediate", "siding"];
pub(super) const MACHINES: [(&str, Machine); 4] = [
    ("power", Machine::Power),
    ("dual-control", Machine::DualControl),
    ("spring", Machine::Spring),
    ("hand", Machine::Hand),
];
const MILEPOSTS: std::ops::RangeInclusive<f64> = -1000.0..=5000.0;
const LONGEST_LINE: f64 = 1000.0;

/// A layout, and what its file says beside.
pub(super) struct Line {
    pub title: String,
    pub plan: Plan,
    pub layout: Layout,
    pub superior: Option<Direction>,
}

struct Reader<'a> {
    roots: Vec<&'a Element>,
    rulebook: &'a Rulebook,
    directions: [String; 2],
    station_zero: Option<Distance>,
    loops: Vec<Loop>,
    /// The element from which each part of the plan was read.
    origins: Vec<(Part, &'a Element)>,
}

/// Faults are left as complaints on the elements.
pub(super) fn read(root: &Element, shared: Option<&Element>, rulebook: &Rulebook) -> Option<Line> {
    root.expect_tag("layout");
    let title = root.text("title");
    let roots = [root].into_iter().chain(shared).collect();
    let mut reader = Reader {
        roots,
        rulebook,
        directions: Default::default(),
        station_zero: None,
        loops: Vec::new(),
        origins: Vec::new(),
    };
    let (main, practice, types) = (reader.one("main"), reader.one("practice"), reader.one("signal-types"));
    let practice = practice.zip(types).map(|(practice, types)| reader.practice(practice, types));
    let main = main?;
    reader.directions = ["increasing", "decreasing"].map(|key| main.text(key));
    reader.station_zero = main.has("station_zero").then(|| reader.milepost(main, "station_zero"));
    let superior = main.has("superior").then(|| reader.direction(main, "superior"));
    let plan = reader.plan(main, practice?);
    if !reader.roots.iter().all(|root| root.is_sound()) {
        return None;
    }
    match Layout::new(&plan, rulebook) {
        Ok(layout) => Some(Line { title, plan, layout, superior }),
        Err(errors) => {
            for error in errors {
                let origin = reader.origins.iter().find(|(part, _)| *part == error.element);
                origin.map_or(root, |(_, element)| element).complain(None, Problem::error(error.message));
            }
            None
        }
    }
}

impl<'a> Reader<'a> {
    /// The layout's own element, or else the shared one.
    fn one(&self, tag: &'static str) -> Option<&'a Element> {
        let found: Vec<_> = self.roots.iter().filter_map(|root| root.child(tag)).collect();
        found.iter().skip(1).for_each(|replaced| replaced.pass_over());
        if found.is_empty() {
            self.roots[0].complain(None, Problem::error(format!("the layout needs a <{tag}>, here or in line.xml")));
        }
        found.first().copied()
    }

    /// The elements of some tags in order of milepost, so that their order in the file does not matter.
    fn all(&self, tags: &[&'static str], at: impl Fn(&Self, &Element) -> Distance) -> Vec<&'a Element> {
        let mut all: Vec<_> =
            tags.iter().flat_map(|tag| self.roots.iter().flat_map(move |root| root.all(tag))).collect();
        all.sort_by_cached_key(|element| (at(self, element), element.optional("name").map(str::to_owned)));
        all
    }

    /// Reads the elements of some tags as one of the plan's lists.
    fn list<T>(
        &mut self,
        tags: &[&'static str],
        key: &'static str,
        part: fn(usize) -> Part,
        read: impl Fn(&Self, &Element) -> T,
    ) -> Vec<T> {
        let elements = self.all(tags, |reader, element| reader.milepost(element, key));
        self.origins.extend(elements.iter().enumerate().map(|(index, &element)| (part(index), element)));
        elements.into_iter().map(|element| read(self, element)).collect()
    }

    /// Miles, or a survey station such as `368+00`.
    fn milepost(&self, element: &Element, key: &'static str) -> Distance {
        let read = |text: &str| match (text.split_once('+'), self.station_zero) {
            (None, _) => number(key, text, &MILEPOSTS).map(Distance::miles),
            (Some((hundreds, feet)), Some(zero)) => Ok(zero
                + Distance::feet(
                    number(key, hundreds, &(0.0..=50_000.0))? * 100.0 + number(key, feet, &(0.0..=100.0))?,
                )),
            (Some(_), None) => {
                Err(Problem::error("a survey station needs `station_zero` on <main>, the milepost of 0+00"))
            }
        };
        element.value(key, read).unwrap_or_default()
    }

    fn span(&self, element: &Element) -> Span {
        let span = Span { from: self.milepost(element, "from"), to: self.milepost(element, "to") };
        if element.has("from")
            && element.has("to")
            && !(f64::MIN_POSITIVE..=LONGEST_LINE).contains(&span.length().in_miles())
        {
            element.complain(
                Some("to"),
                Problem::error(format!("`to` must be a higher milepost than `from`, by at most {LONGEST_LINE} miles")),
            );
        }
        span
    }

    fn direction(&self, element: &Element, key: &'static str) -> Direction {
        element
            .choice(key, "direction", self.directions.iter().zip([Direction::Up, Direction::Down]))
            .unwrap_or(Direction::Up)
    }

    fn signal_type(&self, element: &Element, key: &'static str) -> SignalTypeId {
        let types = self.rulebook.signal_types.iter_enumerated().map(|(id, kind)| (&kind.name, id));
        element.choice(key, "signal type", types).unwrap_or(SignalTypeId::new(0))
    }

    /// The track at a milepost that an attribute names: a direction on double
    /// track, or a siding. Left out, it is the main.
    fn track(&self, element: &Element, key: &'static str, at: Distance) -> On {
        let here = || self.loops.iter().enumerate().filter(|(_, each)| each.span.contains(at));
        let second = here().find(|(_, each)| each.kind == LoopKind::SecondMain).map(|(index, _)| On::Loop(index));
        let mut tracks: Vec<_> = here()
            .filter(|(_, each)| each.kind != LoopKind::SecondMain)
            .map(|(index, each)| (each.name.as_str(), On::Loop(index)))
            .collect();
        match second {
            Some(second) => {
                tracks.extend([(self.directions[0].as_str(), second), (self.directions[1].as_str(), On::Main)])
            }
            None if element.has(key) => tracks.push(("main", On::Main)),
            None => return On::Main,
        }
        element.choice(key, "track at this milepost called", tracks).unwrap_or(On::Main)
    }

    fn practice(&self, element: &Element, types: &Element) -> Practice {
        Practice {
            sighting: element.feet("sighting_ft", 300.0),
            braking_distance: element.feet("braking_ft", 100.0),
            braking_speed: element.speed("braking_from_mph"),
            block_length: Distance::miles(element.number("block_miles", 0.25..=1000.0)),
            turnout_length: element.feet("turnout_ft", 50.0),
            switch_time: element.seconds("switch_s"),
            code_time: element.seconds("code_s"),
            release_time: element.seconds("release_s"),
            signal_types: ROLES.map(|role| self.signal_type(types, role)),
        }
    }

    fn plan(&mut self, main: &Element, practice: Practice) -> Plan {
        let span = self.span(main);
        for tag in ["double-track", "siding"] {
            let start = |reader: &Self, element: &Element| {
                element.child("from").map_or(span.from, |end| reader.milepost(end, "at"))
            };
            for element in self.all(&[tag], start) {
                self.origins.push((Part::Loop(self.loops.len()), element));
                let each = self.read_loop(element, span);
                self.loops.push(each);
            }
        }
        let overrides: Vec<_> = self.roots.iter().flat_map(|root| root.all("signal")).collect();
        self.origins.extend(overrides.iter().enumerate().map(|(index, &element)| (Part::Override(index), element)));
        let own = |element: &Element| Override {
            standard: element.text("standard"),
            name: element.optional("name").map(Into::into),
            kind: element.has("type").then(|| self.signal_type(element, "type")),
        };
        let mut plan = Plan::new(span, main.speed("speed_mph"), self.directions.clone(), practice);
        plan.overrides = overrides.into_iter().map(own).collect();
        plan.loops = self.loops.clone();
        plan.holds = self.list(&["control-point"], "at", Part::Hold, |reader, element| Hold {
            name: element.text("name"),
            at: reader.milepost(element, "at"),
        });
        plan.intermediates = self.list(&["intermediate"], "at", Part::Intermediate, |reader, element| {
            let at = reader.milepost(element, "at");
            Intermediate { on: reader.track(element, "track", at), at }
        });
        plan.connections = self.list(&["spur", "crossover"], "at", Part::Connection, Self::connection);
        plan.limits = self.list(
            &["speed-limit"],
            "from",
            |_| Part::Line,
            |reader, element| (reader.span(element), element.speed("speed_mph")),
        );
        plan.grades = self.list(&["grade"], "from", Part::Grade, |reader, element| {
            (reader.span(element), element.number("percent", -10.0..=10.0))
        });
        plan
    }

    fn read_loop(&self, element: &Element, line: Span) -> Loop {
        let ends = [element.child("from"), element.child("to")];
        let [from, to] = ends.map(|end| end.map(|end| self.milepost(end, "at")));
        let span = Span { from: from.unwrap_or(line.from), to: to.unwrap_or(line.to) };
        let turnout = |end: &Element| Turnout {
            name: end.text("name"),
            lever: end.optional("lever").map(Into::into),
            machine: end.choice("switch", "kind of switch", MACHINES[..3].iter().copied()).unwrap_or(Machine::Power),
            speed: end.speed("speed_mph"),
        };
        let (kind, beside) = match element.tag.as_str() {
            "siding" => (LoopKind::Siding(element.speed("speed_mph")), self.track(element, "beside", span.from)),
            _ => (LoopKind::SecondMain, On::Main),
        };
        Loop { name: element.text("name"), span, beside, kind, ends: ends.map(|end| end.map(turnout)) }
    }

    fn connection(&self, element: &Element) -> Connection {
        let at = self.milepost(element, "at");
        Connection {
            name: element.text("name"),
            on: self.track(element, "track", at),
            at,
            faces: self.direction(element, "faces"),
            leads: match element.tag.as_str() {
                "spur" => Leads::Spur { length: element.feet("length_ft", 100.0), derail: element.flag("derail") },
                _ => Leads::Crossover(self.track(element, "to", at)),
            },
            speed: element.speed("speed_mph"),
            release_time: element.seconds("release_s"),
            lever_controlled: element.flag("lever_controlled"),
        }
    }
}
