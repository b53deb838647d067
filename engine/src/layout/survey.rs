//! Stakes out a plan: which lengths of which track each element takes up, and
//! whether they all fit.

use super::{Position, TrackKind};
use crate::plan::{Connection, Element, Leads, Loop, LoopKind, Machine, On, Plan, PlanError};
use crate::units::{Direction, Distance, Span, Speed};

/// From a facing home signal to the points.
const TOE: Distance = Distance::feet(50.0);
/// The circuit between the home signals of a control point with no switch.
const HOLD: Distance = Distance::feet(100.0);
/// The circuit ahead of hand-throw points that releases their lock.
const RELEASING: Distance = Distance::feet(100.0);
/// From hand-throw points to the clearance point.
const HAND_LEG: Distance = Distance::feet(200.0);
/// The least track between two things.
const GAP: Distance = Distance::feet(150.0);

/// An unbroken length of rail: the main, a loop, a spur or a crossover.
pub(super) struct Way {
    pub name: String,
    pub span: Span,
    pub kind: TrackKind,
    pub speed: Speed,
    /// The way whose current of traffic it follows, if it is a siding.
    pub beside: Option<usize>,
    pub element: Element,
    /// In order of milepost.
    pub stakes: Vec<Stake>,
}

/// A length of a way that an element takes up.
#[derive(Clone, Copy)]
pub(super) struct Stake {
    pub span: Span,
    pub part: Part,
    pub element: Element,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Toe(usize),
    Leg(usize, Position),
    Hold(usize),
    Signal,
}

/// A switch to be built.
pub(super) struct Site {
    pub name: String,
    pub lever: Option<String>,
    pub at: Distance,
    pub faces: Direction,
    pub machine: Machine,
    pub speed: Speed,
    pub element: Element,
}

/// The main is way 0, and the loops follow in the plan's order.
pub(super) struct Survey {
    pub ways: Vec<Way>,
    pub sites: Vec<Site>,
    errors: Vec<PlanError>,
}

pub(super) fn survey(plan: &Plan) -> Result<Survey, Vec<PlanError>> {
    let mut survey = Survey { ways: Vec::new(), sites: Vec::new(), errors: Vec::new() };
    survey.add_way("main", plan.span, TrackKind::Main, plan.speed, Element::Line);
    for (index, each) in plan.loops.iter().enumerate() {
        survey.add_loop(plan, index, each);
    }
    for (index, hold) in plan.holds.iter().enumerate() {
        let (span, element) = (Span::between(hold.at, hold.at + HOLD), Element::Hold(index));
        for way in 0..=plan.loops.len() {
            if way == 0 || survey.ways[way].span.contains(hold.at) {
                survey.stake(way, span, Part::Hold(index), element);
            }
        }
    }
    for (index, signal) in plan.intermediates.iter().enumerate() {
        let element = Element::Intermediate(index);
        let way = survey.way(signal.on, plan.loops.len(), element);
        survey.stake(way, Span::between(signal.at, signal.at), Part::Signal, element);
    }
    for (index, connection) in plan.connections.iter().enumerate() {
        survey.add_connection(plan, index, connection);
    }
    survey.check_room();
    if survey.errors.is_empty() { Ok(survey) } else { Err(survey.errors) }
}

impl Survey {
    fn refuse(&mut self, element: Element, message: String) {
        if self.errors.iter().all(|error| error.element != element) {
            self.errors.push(PlanError::new(element, message));
        }
    }

    fn way(&mut self, on: On, loops: usize, element: Element) -> usize {
        match on {
            On::Main => 0,
            On::Loop(index) if index < loops => index + 1,
            On::Loop(_) => {
                self.refuse(element, "it lies on a track that the plan has not yet described".into());
                0
            }
        }
    }

    fn add_way(&mut self, name: &str, span: Span, kind: TrackKind, speed: Speed, element: Element) -> usize {
        if span.length() < GAP {
            self.refuse(element, format!("{name} must run from a lower milepost to a higher one"));
        }
        self.ways.push(Way { name: name.into(), span, kind, speed, beside: None, element, stakes: Vec::new() });
        self.ways.len() - 1
    }

    fn stake(&mut self, way: usize, span: Span, part: Part, element: Element) {
        self.ways[way].stakes.push(Stake { span, part, element });
    }

    /// Stakes a switch's toe and one leg on `parent`, and the other on `branch`.
    fn add_switch(&mut self, site: Site, [parent, branch]: [usize; 2], to_branch: Position, [toe, leg]: [Distance; 2]) {
        let index = self.sites.len();
        let legs = Span::between(site.at, site.at + site.faces.along(leg));
        let toe = Span::between(site.at, site.at - site.faces.along(toe));
        self.stake(parent, toe, Part::Toe(index), site.element);
        self.stake(parent, legs, Part::Leg(index, !to_branch), site.element);
        self.stake(branch, legs, Part::Leg(index, to_branch), site.element);
        self.sites.push(site);
    }

    fn add_loop(&mut self, plan: &Plan, index: usize, each: &Loop) {
        let element = Element::Loop(index);
        let parent = self.way(each.beside, index, element);
        let way = match each.kind {
            LoopKind::SecondMain => self.add_way(&each.name, each.span, TrackKind::Main, plan.speed, element),
            LoopKind::Siding(speed) => self.add_way(&each.name, each.span, TrackKind::Siding, speed, element),
        };
        self.ways[way].beside = Some(parent);
        let second_main = each.kind == LoopKind::SecondMain;
        if second_main && parent != 0 {
            self.refuse(element, "a second main track can only lie beside the main".into());
        }
        let tangled = |other: &&Loop| {
            let within = other.span.contains(each.span.from) && other.span.contains(each.span.to);
            let on_double_track = within && other.kind == LoopKind::SecondMain && !second_main;
            other.beside == each.beside && other.span.overlaps(each.span) && !on_double_track
        };
        if let Some(other) = plan.loops[..index].iter().find(tangled) {
            self.refuse(element, format!("{} overlaps {}", each.name, other.name));
        }
        let ends = [(each.span.from, plan.span.from), (each.span.to, plan.span.to)];
        for ((end, faces), (at, boundary)) in each.ends.iter().zip(Direction::BOTH).zip(ends) {
            let Some(turnout) = end else {
                if !second_main || at != boundary {
                    let message = format!("{} needs a turnout at milepost {:.2}", each.name, at.in_miles());
                    self.refuse(element, message);
                }
                continue;
            };
            if turnout.machine == Machine::Hand {
                self.refuse(element, format!("{} needs a power or a spring switch", turnout.name));
            }
            // A spring switch stands for the train that faces it, so at the low
            // end of double track the second main is the straight route.
            let straight = second_main && turnout.machine == Machine::Spring && faces == Direction::Up;
            let site = Site {
                name: turnout.name.clone(),
                lever: turnout.lever.clone(),
                at,
                faces,
                machine: turnout.machine,
                speed: turnout.speed,
                element,
            };
            let to_branch = if straight { Position::Normal } else { Position::Reverse };
            self.add_switch(site, [parent, way], to_branch, [TOE, plan.practice.turnout_length]);
        }
    }

    fn add_connection(&mut self, plan: &Plan, index: usize, connection: &Connection) {
        let element = Element::Connection(index);
        let &Connection { at, faces, speed, .. } = connection;
        let site =
            |name: String, at, faces| Site { name, lever: None, at, faces, machine: Machine::Hand, speed, element };
        let parent = self.way(connection.on, plan.loops.len(), element);
        let beyond = match connection.leads {
            Leads::Spur { length, .. } => length,
            Leads::Crossover(_) => HAND_LEG,
        };
        let far = at + faces.along(HAND_LEG + beyond);
        let way = self.add_way(&connection.name, Span::between(at, far), TrackKind::Spur, speed, element);
        let lengths = [RELEASING, HAND_LEG];
        self.add_switch(site(connection.name.clone(), at, faces), [parent, way], Position::Reverse, lengths);
        if let Leads::Crossover(to) = connection.leads {
            let other = self.way(to, plan.loops.len(), element);
            if other == parent {
                self.refuse(element, "a crossover must join two different tracks".into());
            }
            let name = format!("{} far end", connection.name);
            self.add_switch(site(name, far, !faces), [other, way], Position::Reverse, lengths);
        }
    }

    /// Everything must lie on its track, with plain track before the next thing.
    fn check_room(&mut self) {
        let mut faults = Vec::new();
        for way in &mut self.ways {
            way.stakes.sort_by_key(|stake| (stake.span.from, stake.span.to));
            for stake in &way.stakes {
                let margin = if stake.element == way.element { Distance::ZERO } else { GAP };
                if stake.span.from < way.span.from + margin || way.span.to - margin < stake.span.to {
                    let [at, from, to] = [stake.span.from, way.span.from, way.span.to].map(Distance::in_miles);
                    let message =
                        format!("milepost {at:.2} is not within {}, which runs from {from:.2} to {to:.2}", way.name);
                    faults.push((stake.element, message));
                }
            }
            for pair in way.stakes.windows(2) {
                let one_switch = matches!((pair[0].part, pair[1].part), (Part::Toe(a), Part::Leg(b, _)) | (Part::Leg(a, _), Part::Toe(b)) if a == b);
                let crossover = way.kind == TrackKind::Spur;
                if !one_switch && !crossover && pair[1].span.from - pair[0].span.to < GAP {
                    let [a, b] = [pair[0].span.to, pair[1].span.from].map(Distance::in_miles);
                    let message = format!(
                        "there is no room on {} at milepost {b:.2}: the last switch or signal reaches to {a:.2}, and {} ft must lie between",
                        way.name,
                        GAP.in_feet()
                    );
                    faults.push((pair[1].element, message));
                }
            }
        }
        for (element, message) in faults {
            self.refuse(element, message);
        }
    }
}
