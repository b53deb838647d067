//! Lays the track within an interlocking, and marks the places for home signals at its edges.

use super::signals::{SignalSite, StandardName};
use super::survey::{Feature, Placement};
use super::track_builder::TrackBuilder;
use super::*;

impl TrackBuilder<'_> {
    /// Lays all of one throat that lies together on the present way.
    pub(super) fn lay_plant(&mut self, run: &[Placement]) {
        let way = &self.survey.ways[self.way];
        let solid: Vec<_> = run.iter().filter(|each| !matches!(each.feature, Feature::Home(_))).collect();
        let (Some(&first), Some(&last)) = (solid.first(), solid.last()) else { return };
        let is_alone = self.is_alone(first);
        let speed = if is_alone && !way.is_planned { self.plan.speed } else { way.speed };
        let (span, first_segment) = (run[0].span.with(run[run.len() - 1].span), self.layout.segments.next_idx());

        // Plain track belongs to the OS section before it.
        let (mut reached, mut circuit) = (span.from, self.os_section(first));
        for placement in solid.iter().map(Some).chain([None]) {
            let next = placement.map_or(span.to, |placement| placement.span.from);
            if reached < next {
                self.add_segment(Span::between(reached, next), speed, Some(circuit), Section::Plant(circuit));
            }
            let Some(placement) = placement else { break };
            (reached, circuit) = (placement.span.to, self.os_section(placement));
            let segment = self.add_part(placement, speed, circuit);
            if let Feature::Crossing(crossing, side) = placement.feature {
                self.layout.segments[segment].diamond = Some((DiamondId::new(crossing), side));
                self.layout.diamonds[crossing].segments[side].push(segment);
            }
        }

        let last_segment = self.layout.segments.last_idx();
        let edges = [(first_segment, first, &run[0]), (last_segment, last, &run[run.len() - 1])];
        for ((segment, guarded, outermost), direction) in edges.into_iter().zip(Direction::BOTH) {
            // Where the way itself ends, in a switch, the interlocking goes on along another.
            if span.start(direction) > way.span.start(direction) {
                let mut site = self.home_signal(segment, direction, guarded, is_alone);
                if let Feature::Home(home) = outermost.feature {
                    (site.standard, site.element) =
                        (StandardName::Named(self.plan.homes[home].name.clone()), outermost.element);
                }
                self.signal_sites.push(site);
            }
        }
    }

    /// The name of the throat that a placement is part of, if any.
    pub(super) fn plant_name(&self, placement: &Placement) -> Option<&str> {
        placement.part.map(|part| self.plants.name(part))
    }

    /// Whether it is all that there is to its throat.
    fn is_alone(&self, placement: &Placement) -> bool {
        placement.part.is_some_and(|part| self.plants.throats.size(part) == 1)
    }

    /// The OS section of a placement. It, its lever and its interlocking are made when first wanted.
    fn os_section(&mut self, placement: &Placement) -> CircuitId {
        let part = placement.part.expect("a run has only parts of an interlocking");
        let (throat, section) = (self.plants.throats.first(part), self.plants.os_sections.first(part));
        if let Some(circuit) = self.os_sections[section] {
            return circuit;
        }
        let own = match placement.feature {
            Feature::Hold(_) => self.names.qualified(self.way, placement.span.from, &self.plants.names[part].0),
            _ => self.plants.names[section].0.clone(),
        };
        let is_unnamed_hold = self.is_alone(placement) && self.plants.names[part].1.is_none();
        let name = if is_unnamed_hold { own.clone() } else { self.plants.name(part).to_owned() };
        let lever = self.levers[throat].unwrap_or_else(|| self.add_lever(part, name, placement.span));
        let circuit =
            self.add_circuit(format!("{own} OS"), placement.span, Section::Plant(self.layout.circuits.next_idx()));
        self.layout.circuits[circuit].interlocking = Some(self.layout.control_points[lever].interlocking);
        self.layout.circuits[circuit].control_point = Some(lever);
        (self.levers[throat], self.os_sections[section]) = (Some(lever), Some(circuit));
        circuit
    }

    /// A throat starts with one signal lever, for all of its signals.
    fn add_lever(&mut self, part: usize, name: String, span: Span) -> ControlPointId {
        let station = self.plants.station(part);
        let interlocking = station.and_then(|station| self.stations[station]).unwrap_or_else(|| {
            let name = station.map_or(&name, |station| &self.plan.interlockings[station].name).clone();
            self.layout.interlockings.push(Interlocking { name, span, levers: SmallList::new(), signals: Vec::new() })
        });
        station.into_iter().for_each(|station| self.stations[station] = Some(interlocking));
        let (signals, switches, os_sections) = Default::default();
        let point = ControlPoint { name, span, signals, switches, interlocking, os_sections };
        let lever = self.layout.control_points.push(point);
        self.layout.interlockings[interlocking].levers.push(lever);
        lever
    }

    fn home_signal(&self, segment: SegmentId, direction: Direction, guarded: &Placement, is_alone: bool) -> SignalSite {
        let way = &self.survey.ways[self.way];
        let (lever, role, letter) = match guarded.feature {
            Feature::Toe(site) => (Some(site), Role::Entering, ""),
            Feature::Leg(site, Position::Normal) => (Some(site), Role::Main, "A"),
            Feature::Leg(site, _) if self.survey.sites[site].speed < self.layout.rulebook.medium_speed => {
                (Some(site), Role::SlowLeaving, "D")
            }
            Feature::Leg(site, _) if way.kind == TrackKind::Siding => (Some(site), Role::Leaving, "D"),
            Feature::Leg(site, _) => (Some(site), Role::Converging, "D"),
            _ => (None, Role::Main, ""),
        };
        let lever = lever.map_or_else(
            || self.survey.standard_lever(self.way, guarded.span.from),
            |site| self.survey.sites[site].lever.clone(),
        );
        // Among several switches, any signal on a main track may lead through a turnout.
        let role = if !is_alone && matches!(role, Role::Main | Role::Converging) { Role::Entering } else { role };
        SignalSite {
            segment,
            direction,
            role,
            standard: StandardName::Home { lever, letter },
            element: guarded.element,
        }
    }
}
