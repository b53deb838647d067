//! Turns a survey into segments, circuits, tracks, switches and locks, and
//! marks where signals belong.

use super::naming::Names;
use super::signals::{SignalSite, StandardName, locations};
use super::survey::{Feature, Placement, Survey, Way, standard_lever, tenths};
use super::*;
use crate::track::plan::{Derail, Leads};

/// What has been laid of one switch.
#[derive(Clone, Copy, Default)]
struct SwitchParts {
    toe: Option<SegmentId>,
    legs: [Option<SegmentId>; 2],
    /// The circuit of its legs, which at a control point has the toe as well.
    circuit: Option<CircuitId>,
}

struct TrackBuilder<'a> {
    layout: &'a mut Layout,
    plan: &'a Plan,
    survey: &'a Survey,
    switch_parts: Vec<SwitchParts>,
    signal_sites: Vec<SignalSite>,
    /// The last segment laid on the present way.
    last_segment: Option<SegmentId>,
    way: usize,
    names: Names<'a>,
}

pub(super) fn lay(layout: &mut Layout, plan: &Plan, survey: &Survey) -> Result<Vec<SignalSite>, Vec<PlanError>> {
    let switch_parts = vec![SwitchParts::default(); survey.sites.len()];
    let mut builder = TrackBuilder {
        layout,
        plan,
        survey,
        switch_parts,
        signal_sites: Vec::new(),
        last_segment: None,
        way: 0,
        names: Names { plan, survey },
    };
    for way in 0..survey.ways.len() {
        builder.lay_way(way);
    }
    builder.connect_switches().ok_or_else(|| vec![PlanError::new(Element::Line, "a switch lacks a leg")])?;
    builder.fit_locks();
    Ok(builder.signal_sites)
}

impl TrackBuilder<'_> {
    /// Lays control points, and between each two a track.
    fn lay_way(&mut self, index: usize) {
        let way = &self.survey.ways[index];
        (self.way, self.last_segment) = (index, None);
        if way.kind == TrackKind::Spur {
            return self.lay_connection(way);
        }
        let (mut from, mut first) = (way.span.from, 0);
        let mut behind = None;
        for (position, placement) in way.placements.iter().enumerate() {
            let Some(name) = self.control_point_name(placement) else { continue };
            if from < placement.span.from {
                let span = Span::between(from, placement.span.from);
                self.lay_track(index, span, &way.placements[first..position], [behind.as_deref(), Some(&name)]);
            }
            self.lay_plant(index, placement, &name);
            (from, first, behind) = (placement.span.to, position + 1, Some(name));
        }
        if from < way.span.to {
            self.lay_track(
                index,
                Span::between(from, way.span.to),
                &way.placements[first..],
                [behind.as_deref(), None],
            );
        }
    }

    fn control_point_name(&self, placement: &Placement) -> Option<String> {
        match placement.feature {
            Feature::Toe(site) | Feature::Leg(site, _) => {
                let site = &self.survey.sites[site];
                (site.machine != Machine::Hand).then(|| site.name.clone())
            }
            Feature::Hold(hold) => Some(self.plan.holds[hold].name.clone()),
            Feature::Signal(_) => None,
        }
    }

    fn add_circuit(&mut self, name: String, span: Span, section: Section) -> CircuitId {
        let taken = |name: &String| self.layout.circuits.iter().any(|circuit| circuit.name == *name);
        let spare = (2..).map(|copy| format!("{name}{copy}"));
        let name = std::iter::once(name.clone()).chain(spare).find(|name| !taken(name)).unwrap_or(name);
        let circuit = self.layout.circuits.push(Circuit {
            name,
            span,
            section,
            signals: Vec::new(),
            lights: Vec::new(),
            lamps: Vec::new(),
            roads: Vec::new(),
        });
        if let Section::Track(track) = section {
            self.layout.tracks[track].circuits.push(circuit);
        }
        circuit
    }

    fn add_segment(&mut self, span: Span, speed: Speed, circuit: Option<CircuitId>, section: Section) -> SegmentId {
        let mut links = [Link::Boundary; 2];
        if let Some(last) = self.last_segment {
            links[Direction::Down as usize] = Link::Joint(last);
            self.layout.segments[last].links[Direction::Up as usize] = Link::Joint(self.layout.segments.next_idx());
        }
        if let Some(circuit) = circuit {
            let whole = &mut self.layout.circuits[circuit].span;
            *whole = whole.with(span);
        }
        let (way, Way { lane, scale, .. }) = (self.way, &self.survey.ways[self.way]);
        let (signals, leg_of, derail, roads, diamond) = Default::default();
        let segment = Segment {
            span,
            speed,
            circuit,
            section,
            links,
            signals,
            leg_of,
            derail,
            way,
            lane: *lane,
            scale: *scale,
            roads,
            diamond,
        };
        *self.last_segment.insert(self.layout.segments.push(segment))
    }

    /// Lays the toe or a leg of a switch in the given circuit.
    fn add_switch_part(&mut self, placement: &Placement, speed: Speed, circuit: CircuitId) -> SegmentId {
        let segment = self.add_segment(placement.span, speed, Some(circuit), self.layout.circuits[circuit].section);
        match placement.feature {
            Feature::Toe(site) => self.switch_parts[site].toe = Some(segment),
            Feature::Leg(site, position) => {
                self.switch_parts[site].legs[position as usize] = Some(segment);
                self.layout.segments[segment].leg_of = Some((SwitchId::new(site), position));
                if position == Position::Reverse {
                    self.layout.segments[segment].speed = self.survey.sites[site].speed;
                }
            }
            Feature::Hold(_) | Feature::Signal(_) => {}
        }
        segment
    }

    fn add_control_point(&mut self, name: &str, span: Span) -> CircuitId {
        let section = Section::Plant(self.layout.control_points.next_idx());
        let os_section = self.add_circuit(format!("{name} OS"), span, section);
        self.layout.control_points.push(ControlPoint {
            name: name.into(),
            span,
            signals: SmallList::new(),
            switches: SmallList::new(),
            os_section,
        });
        os_section
    }

    fn lay_plant(&mut self, way: usize, placement: &Placement, name: &str) {
        let speed = self.plan.speed;
        let (circuit, lever, homes) = match placement.feature {
            Feature::Toe(site) | Feature::Leg(site, _) => {
                let circuit =
                    self.switch_parts[site].circuit.unwrap_or_else(|| self.add_control_point(name, placement.span));
                self.switch_parts[site].circuit = Some(circuit);
                let site = &self.survey.sites[site];
                let slow = site.speed < self.layout.rulebook.medium_speed;
                let home = match placement.feature {
                    Feature::Leg(_, Position::Normal) => (!site.faces, Role::Main, "A"),
                    Feature::Leg(..) if slow => (!site.faces, Role::SlowLeaving, "D"),
                    Feature::Leg(..) if self.survey.ways[way].kind == TrackKind::Siding => {
                        (!site.faces, Role::Leaving, "D")
                    }
                    Feature::Leg(..) => (!site.faces, Role::Converging, "D"),
                    _ => (site.faces, Role::Entering, ""),
                };
                (circuit, site.lever.clone(), vec![home])
            }
            Feature::Hold(_) | Feature::Signal(_) => {
                let name = self.names.qualified(way, placement.span.from, name);
                let homes = Direction::BOTH.map(|direction| (direction, Role::Main, ""));
                (
                    self.add_control_point(&name, placement.span),
                    standard_lever(placement.span.from, self.survey.ways[way].lane),
                    homes.to_vec(),
                )
            }
        };
        let segment = self.add_switch_part(placement, speed, circuit);
        for (direction, role, letter) in homes {
            let standard = StandardName::Home { lever: lever.clone(), letter };
            self.signal_sites.push(SignalSite { segment, direction, role, standard, element: placement.element });
        }
    }

    fn add_track(&mut self, name: String, span: Span, way: &Way, current: Option<Direction>) -> TrackId {
        let (segments, circuits, routes, locks, boards) = Default::default();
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
            lane: way.lane,
            scale: way.scale,
            boards,
        })
    }

    fn lay_track(&mut self, index: usize, span: Span, placements: &[Placement], ends: [Option<&str>; 2]) {
        let way = &self.survey.ways[index];
        let current = self.names.current(index, span.from + span.length() / 2);
        let track = self.add_track(self.names.track(index, span, ends), span, way, current);
        let section = Section::Track(track);
        if !way.signalled {
            let segment = self.add_segment(span, way.speed, None, section);
            return self.layout.tracks[track].segments.push(segment);
        }
        let signals = locations(self.plan, way, span, placements, ends.map(|end| end.is_none()));
        let open =
            |cut: &Distance| span.contains(*cut) && placements.iter().all(|placement| !placement.span.contains(*cut));
        let mut cuts: Vec<_> =
            placements.iter().flat_map(|placement| [placement.span.from, placement.span.to]).collect();
        cuts.extend(
            signals
                .iter()
                .map(|signal| signal.at)
                .chain([span.from, span.to])
                .chain(way.cuts.iter().copied().filter(open)),
        );
        cuts.sort();
        cuts.dedup();
        for piece in cuts.windows(2).map(|pair| Span::between(pair[0], pair[1])) {
            let segment = self.lay_piece(piece, placements.iter().find(|placement| placement.span == piece), section);
            self.layout.tracks[track].segments.push(segment);
            for direction in Direction::BOTH.into_iter().filter(|&direction| current != Some(!direction)) {
                let entry = piece.start(direction);
                let mut governing =
                    signals.iter().filter(|signal| signal.only.is_none_or(|(only, _)| *only == direction));
                let last = governing.clone().all(|other| direction.along(other.at) <= entry);
                let Some(signal) = governing.find(|signal| direction.along(signal.at) == entry) else { continue };
                let role = match way.kind {
                    TrackKind::Siding => Role::Siding,
                    _ if last => Role::Approach,
                    _ => Role::Intermediate,
                };
                let standard =
                    signal.only.map_or(StandardName::Automatic, |(_, name)| StandardName::Named(name.clone()));
                self.signal_sites.push(SignalSite { segment, direction, role, standard, element: signal.element });
            }
        }
    }

    /// Lays one circuit of a track: plain, or part of a hand-throw switch.
    fn lay_piece(&mut self, piece: Span, placement: Option<&Placement>, section: Section) -> SegmentId {
        let way = &self.survey.ways[self.way];
        match placement {
            Some(placement @ &Placement { feature: Feature::Toe(site), .. }) => {
                let circuit = self.add_circuit(format!("{} release", self.survey.sites[site].name), piece, section);
                self.add_switch_part(placement, way.speed, circuit)
            }
            Some(placement @ &Placement { feature: Feature::Leg(site, _), .. }) => {
                let shared = self.switch_parts[site].circuit;
                let circuit = shared.unwrap_or_else(|| {
                    self.add_circuit(format!("{} fouling", self.survey.sites[site].name), piece, section)
                });
                self.switch_parts[site].circuit = Some(circuit);
                self.add_switch_part(placement, way.speed, circuit)
            }
            _ => {
                let prefix = match way.kind {
                    TrackKind::Siding => "S",
                    _ if way.lane > 0 => "U",
                    _ if way.lane < 0 => "B",
                    _ => "",
                };
                let circuit = self.add_circuit(format!("{prefix}{}T", tenths(piece.from)), piece, section);
                self.add_segment(piece, way.speed, Some(circuit), section)
            }
        }
    }

    /// Lays a spur or a crossover. Its legs are in the circuits of the main.
    fn lay_connection(&mut self, way: &Way) {
        let lay_legs = |builder: &mut Self| {
            for placement in &way.placements {
                if let Feature::Leg(site, _) = placement.feature
                    && let Some(circuit) = builder.switch_parts[site].circuit
                {
                    builder.add_switch_part(placement, way.speed, circuit);
                }
            }
        };
        let [leg] = way.placements[..] else { return lay_legs(self) };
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
        for (site, switch_parts) in self.survey.sites.iter().zip(&self.switch_parts) {
            let (toe, legs) = (switch_parts.toe?, [switch_parts.legs[0]?, switch_parts.legs[1]?]);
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
                switches: SmallList::new(),
                release_time: connection.release_time,
                release: connection.release.clone(),
                derail: if let Leads::Spur { derail, .. } = connection.leads { derail } else { Derail::None },
                relays: None,
                releasing: Vec::new(),
            };
            for (switch, each) in
                layout.switches.iter_enumerated().filter(|(_, each)| each.element == Element::Connection(index))
            {
                lock.switches.push(switch);
                layout.segments[each.legs[Position::Reverse as usize]].derail =
                    (lock.derail != Derail::None).then_some(id);
                if let (Section::Track(track), Some(circuit)) = (each.section, layout.segments[each.toe].circuit) {
                    lock.releasing.push((track, circuit));
                    layout.tracks[track].locks.push((id, each.at));
                }
            }
            layout.locks.push(lock);
        }
    }
}
