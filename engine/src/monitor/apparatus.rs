//! Checks on what the signals, switches and locks do.

use super::Monitor;
use crate::field::Points;
use crate::ids::*;
use crate::layout::{Link, Position, Section, Signal};
use crate::plan::{Machine, Release};
use crate::rulebook::Indication;
use crate::train::Train;
use crate::units::Direction;

impl Monitor<'_> {
    pub(super) fn aspect_changed(&mut self, signal: SignalId, indication: Indication, trains: &[Train]) {
        let before = std::mem::replace(&mut self.indications[signal], indication);
        if indication.permits_passing() {
            self.withdrawn[signal] = None;
            self.suspects.push(signal);
        } else if before.permits_passing() {
            // A train that has just passed it put it to Stop in the ordinary way.
            let passed = trains.iter().any(|train| train.body.segments.contains(&self.layout.signals[signal].segment));
            let facing = trains.iter().find(|train| !passed && self.signal_ahead(train) == Some(signal));
            self.withdrawn[signal] = facing.map(|train| (train.id, self.now));
        }
    }

    pub(super) fn points_changed(&mut self, id: SwitchId, points: Points, trains: &[Train]) {
        let switch = &self.layout.switches[id];
        let set_moving = matches!(points, Points::Moving(_)) || !matches!(self.points[id], Points::Moving(_));
        if set_moving && switch.machine != Machine::Spring {
            if let Some(train) =
                trains.iter().find(|train| switch.legs.iter().any(|leg| train.body.segments.contains(leg)))
            {
                self.violation(format!("switch {} moved under train {}", switch.name, self.name(train)));
            }
            match switch.section {
                Section::Plant(point) => self.check_route_free(id, point, trains),
                Section::Track(_) => {
                    let mut locks = self.layout.locks.iter().zip(&self.locks);
                    if !locks.any(|(lock, watch)| watch.released && lock.switches.contains(&id)) {
                        self.violation(format!("switch {} moved before its lock released", switch.name));
                    }
                }
            }
        }
        self.points[id] = points;
        for segment in [switch.toe, switch.legs[0], switch.legs[1]] {
            self.suspect_signals_leading_to(segment);
        }
    }

    pub(super) fn traffic_changed(&mut self, track: TrackId, traffic: Option<Direction>) {
        self.given_up.extend(std::mem::replace(&mut self.traffic[track], traffic).map(|direction| (track, direction)));
    }

    pub(super) fn check_traffic_given_up(&mut self, track: TrackId, direction: Direction, trains: &[Train]) {
        let seen = if self.layout.tracks[track].is_signalled() { trains } else { &[] };
        if self.in_use(track, &[direction], seen) {
            let name = &self.layout.tracks[track].name;
            self.violation(format!("traffic on {name} changed with a train on it or a signal cleared into it"));
        }
    }

    pub(super) fn lock_released(&mut self, id: LockId, trains: &[Train]) {
        let (lock, watch) = (&self.layout.locks[id], self.locks[id]);
        let time_has_run = watch.asked_at.is_some_and(|asked| self.now >= asked + lock.release_time);
        let safe = lock.switches.iter().map(|&switch| &self.layout.switches[switch]).all(|switch| {
            let at_the_points = trains.iter().any(|train| train.body.segments.contains(&switch.toe));
            at_the_points
                || matches!(switch.section, Section::Track(track) if !self.in_use(track, &Direction::BOTH, trains))
        });
        let plain = matches!(lock.release, Release::Relay { .. });
        if !(safe || plain || time_has_run || watch.seal_broken_at == Some(self.now)) {
            self.violation(format!("lock {} released early", lock.name));
        }
        self.locks[id].released = true;
    }

    /// A signal that shows proceed must have locked points, a clear block unless
    /// it is a call-on, and for a home signal, nothing showing proceed against it.
    pub(super) fn check_signal(&mut self, id: SignalId, trains: &[Train]) {
        let (layout, signal) = (self.layout, &self.layout.signals[id]);
        if !self.indications[id].permits_passing() {
            return;
        }
        let mut fault = None;
        for (at, segment) in self.block(id).map(|at| (at, &layout.segments[at])) {
            if let Some((switch, position)) = segment.leg_of {
                let sprung = layout.switches[switch].machine == Machine::Spring;
                let needed = if sprung { Position::Normal } else { position };
                let by_hand = layout.switches[switch].machine == Machine::Hand && position == Position::Reverse;
                if self.points[switch] != Points::Locked(needed)
                    || by_hand && self.indications[id] != Indication::Restricting
                {
                    fault = Some(format!("over switch {}, which is not set for it", layout.switches[switch].name));
                }
            }
            let on_sight =
                self.indications[id] == Indication::Restricting && matches!(segment.section, Section::Track(_));
            if let Some(train) = trains.iter().find(|train| !on_sight && train.body.segments.contains(&at)) {
                fault = Some(format!("into a block that holds train {}", self.name(train)));
            }
        }
        let ends_at_open_points =
            self.block(id).last().is_some_and(|last| self.ends_at_open_points(last, signal.direction));
        if ends_at_open_points {
            fault = Some("toward points that are not locked".into());
        }
        if signal.control_point.is_some()
            && let Some(other) = self.opposing_signal(id)
        {
            fault = Some(format!("against {}", layout.signals[other].name));
        }
        if let Some(other) = self.crossing_signal(id) {
            fault = Some(format!("across the route of {}", layout.signals[other].name));
        }
        if let Some(fault) = fault {
            self.violation(format!("signal {} showed proceed {fault}", signal.name));
        }
    }

    fn check_route_free(&mut self, switch: SwitchId, point: ControlPointId, trains: &[Train]) {
        let layout = self.layout;
        for &signal in &layout.control_points[point].signals {
            let promised = self.withdrawn[signal].is_some_and(|(id, at)| {
                self.now < at + layout.practice.release_time
                    && trains.iter().any(|train| train.id == id && self.signal_ahead(train) == Some(signal))
            });
            let inside = trains.iter().any(|train| train.body.segments.contains(&layout.signals[signal].segment));
            if promised || inside || self.indications[signal].permits_passing() {
                self.violation(format!(
                    "switch {} moved in the route of {}",
                    layout.switches[switch].name, layout.signals[signal].name
                ));
            }
        }
    }

    /// The segments from a signal to the next one.
    pub(super) fn block(&self, id: SignalId) -> impl Iterator<Item = SegmentId> {
        let signal = &self.layout.signals[id];
        self.rails(signal.segment, signal.direction)
            .take_while(move |&at| self.signal_at(at, signal.direction).is_none_or(|next| next == id))
    }

    fn ends_at_open_points(&self, last: SegmentId, direction: Direction) -> bool {
        matches!(self.layout.segments[last].links[direction as usize], Link::Facing(switch) if !matches!(self.points[switch], Points::Locked(_)))
    }

    /// The track that a signal leads into, as the points lie.
    fn leads_into(&self, signal: SignalId) -> Option<Section> {
        self.block(signal).last().map(|last| self.layout.segments[last].section)
    }

    /// Another signal showing proceed in the same control point, or the other way on the same track.
    fn opposing_signal(&self, id: SignalId) -> Option<SignalId> {
        let (signal, track) = (&self.layout.signals[id], self.leads_into(id));
        let mut clear = self
            .layout
            .signals
            .iter_enumerated()
            .filter(|&(other, _)| other != id && self.indications[other].permits_passing());
        let against = |&(other, each): &(SignalId, &Signal)| {
            each.control_point == signal.control_point
                || each.direction != signal.direction && self.leads_into(other) == track
        };
        clear.find(against).map(|(other, _)| other)
    }

    /// Whether a train is on a track, or a signal for one of these directions is cleared into it.
    fn in_use(&self, track: TrackId, directions: &[Direction], trains: &[Train]) -> bool {
        let track = Section::Track(track);
        let homes = self.layout.control_points.iter().flat_map(|point| &point.signals);
        let mut homes = homes.filter(|&&home| directions.contains(&self.layout.signals[home].direction));
        trains
            .iter()
            .any(|train| train.body.segments.iter().any(|&segment| self.layout.segments[segment].section == track))
            || homes.any(|&home| self.indications[home].permits_passing() && self.leads_into(home) == Some(track))
    }
}
