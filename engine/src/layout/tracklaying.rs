//! Turns a survey into segments, circuits, tracks, switches and locks, and
//! marks where signals belong.

use super::signals::{Post, Standard};
use super::survey::{Part, Stake, Survey, Way};
use super::*;
use crate::plan::{Leads, LoopKind};

/// What has been laid of one switch.
#[derive(Clone, Copy, Default)]
struct Laid {
    toe: Option<SegmentId>,
    legs: [Option<SegmentId>; 2],
    /// The circuit of its legs, which at a control point has the toe as well.
    circuit: Option<CircuitId>,
}

struct Gang<'a> {
    layout: &'a mut Layout,
    plan: &'a Plan,
    survey: &'a Survey,
    laid: Vec<Laid>,
    posts: Vec<Post>,
    /// The last segment laid on the present way.
    railhead: Option<SegmentId>,
}

pub(super) fn lay(layout: &mut Layout, plan: &Plan, survey: &Survey) -> Result<Vec<Post>, Vec<PlanError>> {
    let laid = vec![Laid::default(); survey.sites.len()];
    let mut gang = Gang { layout, plan, survey, laid, posts: Vec::new(), railhead: None };
    for way in 0..survey.ways.len() {
        gang.lay_way(way);
    }
    gang.connect_switches().ok_or_else(|| vec![PlanError::new(Element::Line, "a switch lacks a leg")])?;
    gang.fit_locks();
    Ok(gang.posts)
}

impl Gang<'_> {
    /// Lays control points, and between each two a track.
    fn lay_way(&mut self, index: usize) {
        let way = &self.survey.ways[index];
        self.railhead = None;
        if way.kind == TrackKind::Spur {
            return self.lay_connection(way);
        }
        let (mut from, mut first) = (way.span.from, 0);
        let mut behind = None;
        for (position, stake) in way.stakes.iter().enumerate() {
            let Some(name) = self.control_point_name(stake) else { continue };
            if from < stake.span.from {
                let span = Span::between(from, stake.span.from);
                self.lay_track(index, span, &way.stakes[first..position], [behind.as_deref(), Some(&name)]);
            }
            self.lay_plant(index, stake, &name);
            (from, first, behind) = (stake.span.to, position + 1, Some(name));
        }
        if from < way.span.to {
            self.lay_track(index, Span::between(from, way.span.to), &way.stakes[first..], [behind.as_deref(), None]);
        }
    }

    fn control_point_name(&self, stake: &Stake) -> Option<String> {
        match stake.part {
            Part::Toe(site) | Part::Leg(site, _) => {
                let site = &self.survey.sites[site];
                (site.machine != Machine::Hand).then(|| site.name.clone())
            }
            Part::Hold(hold) => Some(self.plan.holds[hold].name.clone()),
            Part::Signal => None,
        }
    }

    /// The one direction in which a way is signalled at a milepost.
    fn current(&self, way: usize, at: Distance) -> Option<Direction> {
        let this = &self.survey.ways[way];
        match (this.beside, this.kind) {
            (Some(parent), TrackKind::Siding) => self.current(parent, at),
            (Some(_), _) => Some(Direction::Up),
            (None, _) => {
                let doubled =
                    self.plan.loops.iter().any(|each| each.kind == LoopKind::SecondMain && each.span.contains(at));
                doubled.then_some(Direction::Down)
            }
        }
    }

    fn add_circuit(&mut self, name: String, span: Span, section: Section) -> CircuitId {
        let taken = |name: &String| self.layout.circuits.iter().any(|circuit| circuit.name == *name);
        let spare = (2..).map(|copy| format!("{name}{copy}"));
        let name = std::iter::once(name.clone()).chain(spare).find(|name| !taken(name)).unwrap_or(name);
        let circuit = self.layout.circuits.push(Circuit { name, span, section, signals: Vec::new() });
        if let Section::Track(track) = section {
            self.layout.tracks[track].circuits.push(circuit);
        }
        circuit
    }

    fn add_segment(&mut self, span: Span, speed: Speed, circuit: Option<CircuitId>, section: Section) -> SegmentId {
        let mut links = [Link::Boundary; 2];
        if let Some(last) = self.railhead {
            links[Direction::Down as usize] = Link::Joint(last);
            self.layout.segments[last].links[Direction::Up as usize] = Link::Joint(self.layout.segments.next_idx());
        }
        if let Some(circuit) = circuit {
            let whole = &mut self.layout.circuits[circuit].span;
            *whole = Span::between(whole.from.min(span.from), whole.to.max(span.to));
        }
        let segment = Segment { span, speed, circuit, section, links, signals: [None; 2], leg_of: None, derail: None };
        *self.railhead.insert(self.layout.segments.push(segment))
    }

    /// Lays the toe or a leg of a switch in the given circuit.
    fn add_switch_part(&mut self, stake: &Stake, speed: Speed, circuit: CircuitId) -> SegmentId {
        let segment = self.add_segment(stake.span, speed, Some(circuit), self.layout.circuits[circuit].section);
        match stake.part {
            Part::Toe(site) => self.laid[site].toe = Some(segment),
            Part::Leg(site, position) => {
                self.laid[site].legs[position as usize] = Some(segment);
                self.layout.segments[segment].leg_of = Some((SwitchId::new(site), position));
                if position == Position::Reverse {
                    self.layout.segments[segment].speed = self.survey.sites[site].speed;
                }
            }
            Part::Hold(_) | Part::Signal => {}
        }
        segment
    }

    fn add_control_point(&mut self, name: &str, span: Span) -> CircuitId {
        let section = Section::Plant(self.layout.control_points.next_idx());
        let os_section = self.add_circuit(format!("{name} OS"), span, section);
        self.layout.control_points.push(ControlPoint {
            name: name.into(),
            span,
            signals: Vec::new(),
            switches: Vec::new(),
            os_section,
        });
        os_section
    }

    fn lay_plant(&mut self, way: usize, stake: &Stake, name: &str) {
        let speed = self.plan.speed;
        let (circuit, lever, homes) = match stake.part {
            Part::Toe(site) | Part::Leg(site, _) => {
                let circuit = self.laid[site].circuit.unwrap_or_else(|| self.add_control_point(name, stake.span));
                self.laid[site].circuit = Some(circuit);
                let site = &self.survey.sites[site];
                let slow = site.speed < self.layout.rulebook.medium_speed;
                let home = match stake.part {
                    Part::Leg(_, Position::Normal) => (!site.faces, Role::Main, "A"),
                    Part::Leg(..) if slow => (!site.faces, Role::SlowLeaving, "D"),
                    Part::Leg(..) if self.survey.ways[way].kind == TrackKind::Siding => {
                        (!site.faces, Role::Leaving, "D")
                    }
                    Part::Leg(..) => (!site.faces, Role::Converging, "D"),
                    _ => (site.faces, Role::Entering, ""),
                };
                (circuit, site.lever.clone(), vec![home])
            }
            Part::Hold(_) | Part::Signal => {
                let name = self.qualified(way, stake.span.from, name);
                let homes = Direction::BOTH.map(|direction| (direction, Role::Main, ""));
                (self.add_control_point(&name, stake.span), None, homes.to_vec())
            }
        };
        let segment = self.add_switch_part(stake, speed, circuit);
        for (direction, role, letter) in homes {
            let standard = Standard::Home { lever: lever.clone(), letter };
            self.posts.push(Post { segment, direction, role, standard, element: stake.element });
        }
    }

    /// A name with the word that tells its track from those beside it.
    fn qualified(&self, way: usize, at: Distance, name: &str) -> String {
        match (self.survey.ways[way].kind, self.current(way, at)) {
            (TrackKind::Siding, _) => format!("{name} siding"),
            (_, Some(direction)) => format!("{name} {}", self.layout.direction_name(direction)),
            (_, None) => name.into(),
        }
    }

    fn track_name(&self, way: usize, span: Span, ends: [Option<&str>; 2]) -> String {
        let leg = self.plan.practice.turnout_length;
        let whole = Span::between(span.from - leg, span.to + leg);
        let this = &self.survey.ways[way];
        let passed = self
            .survey
            .ways
            .iter()
            .find(|other| other.beside == Some(way) && other.kind == TrackKind::Siding && other.span == whole);
        match (passed, ends) {
            _ if this.kind == TrackKind::Siding && this.span == whole => format!("{} siding", this.name),
            (Some(siding), _) => format!("{} main", siding.name),
            (None, [Some(low), Some(high)]) => self.qualified(way, span.from, &format!("{low}-{high}")),
            (None, [Some(low), None]) => self.qualified(way, span.from, &format!("above {low}")),
            (None, [None, Some(high)]) => self.qualified(way, span.from, &format!("below {high}")),
            (None, [None, None]) => self.qualified(way, span.from, "main"),
        }
    }

    fn add_track(&mut self, name: String, span: Span, way: &Way, current: Option<Direction>) -> TrackId {
        let (segments, circuits, routes, locks) = Default::default();
        self.layout.tracks.push(Track {
            name,
            span,
            kind: way.kind,
            current,
            speed: way.speed,
            segments,
            circuits,
            routes,
            locks,
            reach: span,
        })
    }

    fn lay_track(&mut self, index: usize, span: Span, stakes: &[Stake], ends: [Option<&str>; 2]) {
        let way = &self.survey.ways[index];
        let current = self.current(index, span.from + span.length() / 2);
        let track = self.add_track(self.track_name(index, span, ends), span, way, current);
        let section = Section::Track(track);
        let siding = way.kind == TrackKind::Siding;
        let mut signals = signal_locations(span, stakes, self.plan.practice.block_length, way.element);
        let mut cuts: Vec<_> = stakes.iter().flat_map(|stake| [stake.span.from, stake.span.to]).collect();
        cuts.extend(signals.iter().map(|signal| signal.0).chain([span.from, span.to]));
        cuts.sort();
        cuts.dedup();
        // Where the line runs off the layout, a signal stands for the next block.
        let boundaries = ends.iter().zip([span.from, span.to]).filter(|(end, _)| end.is_none());
        signals.extend(boundaries.map(|(_, at)| (at, way.element)));
        for pair in cuts.windows(2) {
            let piece = Span::between(pair[0], pair[1]);
            let segment = match stakes.iter().find(|stake| stake.span == piece) {
                Some(stake @ &Stake { part: Part::Toe(site), .. }) => {
                    let circuit = self.add_circuit(format!("{} release", self.survey.sites[site].name), piece, section);
                    self.add_switch_part(stake, way.speed, circuit)
                }
                Some(stake @ &Stake { part: Part::Leg(site, _), .. }) => {
                    let circuit = self.add_circuit(format!("{} fouling", self.survey.sites[site].name), piece, section);
                    self.laid[site].circuit = Some(circuit);
                    self.add_switch_part(stake, way.speed, circuit)
                }
                _ => {
                    let prefix = if siding {
                        "S"
                    } else if current == Some(Direction::Up) {
                        "U"
                    } else {
                        ""
                    };
                    let circuit = self.add_circuit(format!("{prefix}{}T", signals::tenths(piece.from)), piece, section);
                    self.add_segment(piece, way.speed, Some(circuit), section)
                }
            };
            self.layout.tracks[track].segments.push(segment);
            for direction in Direction::BOTH.into_iter().filter(|&direction| current != Some(!direction)) {
                let entry = direction.along(piece.start(direction));
                let Some(&(_, element)) = signals.iter().find(|signal| signal.0 == entry) else { continue };
                let last = signals.iter().all(|other| direction.along(other.0) <= direction.along(entry));
                let role = if siding {
                    Role::Siding
                } else if last {
                    Role::Approach
                } else {
                    Role::Intermediate
                };
                self.posts.push(Post { segment, direction, role, standard: Standard::Automatic, element });
            }
        }
    }

    /// Lays a spur or a crossover. Its legs are in the circuits of the main.
    fn lay_connection(&mut self, way: &Way) {
        let lay_legs = |gang: &mut Self| {
            for stake in &way.stakes {
                if let Part::Leg(site, _) = stake.part
                    && let Some(circuit) = gang.laid[site].circuit
                {
                    gang.add_switch_part(stake, way.speed, circuit);
                }
            }
        };
        let [leg] = way.stakes[..] else { return lay_legs(self) };
        let inward = if leg.span.from == way.span.from { Direction::Up } else { Direction::Down };
        let span = Span::between(inward.along(leg.span.end(inward)), inward.along(way.span.end(inward)));
        let track = self.add_track(way.name.clone(), span, way, None);
        if inward == Direction::Up {
            lay_legs(self);
        }
        let spur = self.add_segment(span, way.speed, None, Section::Track(track));
        self.layout.segments[spur].links[inward as usize] = Link::Buffer;
        self.layout.tracks[track].segments.push(spur);
        if inward == Direction::Down {
            lay_legs(self);
        }
    }

    fn connect_switches(&mut self) -> Option<()> {
        for (site, laid) in self.survey.sites.iter().zip(&self.laid) {
            let (toe, legs) = (laid.toe?, [laid.legs[0]?, laid.legs[1]?]);
            let section = self.layout.segments[toe].section;
            let (name, at, machine, speed, element) =
                (site.name.clone(), site.at, site.machine, site.speed, site.element);
            let switch = self.layout.switches.push(Switch { name, at, machine, speed, element, toe, legs, section });
            self.layout.segments[toe].links[site.faces as usize] = Link::Facing(switch);
            for (leg, position) in legs.into_iter().zip([Position::Normal, Position::Reverse]) {
                self.layout.segments[leg].links[!site.faces as usize] = Link::Trailing(switch, position);
            }
            if let Section::Plant(point) = section {
                self.layout.control_points[point].switches.push(switch);
            }
        }
        for point in &mut self.layout.control_points {
            point.span = self.layout.circuits[point.os_section].span;
        }
        Some(())
    }

    fn fit_locks(&mut self) {
        let layout = &mut *self.layout;
        for (index, connection) in self.plan.connections.iter().enumerate() {
            let id = layout.locks.next_idx();
            let mut lock = Lock {
                name: connection.name.clone(),
                switches: Vec::new(),
                release_time: connection.release_time,
                lever_controlled: connection.lever_controlled,
                derail: matches!(connection.leads, Leads::Spur { derail: true, .. }),
                releasing: Vec::new(),
            };
            for (switch, each) in
                layout.switches.iter_enumerated().filter(|(_, each)| each.element == Element::Connection(index))
            {
                lock.switches.push(switch);
                layout.segments[each.legs[Position::Reverse as usize]].derail = lock.derail.then_some(id);
                if let (Section::Track(track), Some(circuit)) = (each.section, layout.segments[each.toe].circuit) {
                    lock.releasing.push((track, circuit));
                    layout.tracks[track].locks.push((id, each.at));
                }
            }
            layout.locks.push(lock);
        }
    }
}

/// The plan's own automatic signals on a track, and between them as many more
/// as bring the blocks nearest the standard length.
fn signal_locations(span: Span, stakes: &[Stake], block: Distance, way: Element) -> Vec<(Distance, Element)> {
    let placed = stakes.iter().filter(|stake| stake.part == Part::Signal);
    let mut signals: Vec<_> = placed.map(|stake| (stake.span.from, stake.element)).collect();
    let fixed: Vec<_> = [span.from].into_iter().chain(signals.iter().map(|signal| signal.0)).chain([span.to]).collect();
    for pair in fixed.windows(2) {
        let length = pair[1] - pair[0];
        let blocks = (length + block / 2).0 / block.0.max(1);
        for index in 1..blocks {
            let even = pair[0] + length * index / blocks;
            // A signal that would fall within a hand-throw switch moves to its end.
            let switch = stakes.iter().find(|stake| stake.span.contains(even)).map(|stake| stake.element);
            let clear = stakes.iter().filter(|stake| Some(stake.element) == switch).map(|stake| stake.span.to).max();
            signals.push((clear.unwrap_or(even), way));
        }
    }
    signals
}
