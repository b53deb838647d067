//! What must hold in every state, and over every change. The judge knows where
//! the trains are, and of the field only what it displays and moves.

use smallvec::SmallVec;

use super::model::{Breach, Model, ModelTrain, Verdict};
use crate::ids::*;
use crate::signalling::{FieldChange, Gates, Input, LockState, Points, Timer};
use crate::track::plan::Machine;
use crate::track::{Indication, Position, Section};
use crate::units::Direction;

/// How things stood before an input.
pub(super) struct FieldBefore {
    clear: SmallVec<[SignalId; 8]>,
    points: SmallVec<[Points; 8]>,
    traffic: SmallVec<[Option<Direction>; 8]>,
    locks: SmallVec<[LockState; 2]>,
}

impl Model<'_> {
    pub fn field_before(&self) -> FieldBefore {
        let (field, scope) = (&self.field, &self.part.scope);
        let homes = scope.points.iter().flat_map(|&point| &self.layout.control_points[point].signals);
        FieldBefore {
            clear: homes.copied().filter(|&signal| field.shows_proceed(signal)).collect(),
            points: scope.switches.iter().map(|&switch| field.points(switch)).collect(),
            traffic: scope.tracks.iter().map(|&track| field.traffic(track)).collect(),
            locks: scope.locks.iter().map(|&lock| field.lock_state(lock)).collect(),
        }
    }

    /// Judges what an input has done. When a release has run its time, every train has stopped or gone by.
    pub fn judge_changes(&mut self, input: Input, before: &FieldBefore) -> Verdict {
        let (layout, scope) = (self.layout, &self.part.scope);
        for train in &mut self.truth.trains {
            let timed = |signal: &SignalId| matches!(input, Input::Expired(Timer::ApproachLocking(point)) if layout.signals[*signal].control_point == Some(point));
            train.committed = train.committed.filter(|signal| !timed(signal));
        }
        for &change in &self.field.changes {
            match change {
                FieldChange::Points(switch, points) => {
                    let place = scope.switches.iter().position(|&each| each == switch);
                    let was = place.map_or(Points::Locked(Position::Normal), |place| before.points[place]);
                    if let (Points::Locked(lay), true) =
                        (was, layout.switches[switch].machine != Machine::Spring && was != points)
                    {
                        self.judge_switch(switch, lay, before)?;
                    }
                }
                FieldChange::Traffic(track, _) => {
                    let place = scope.tracks.iter().position(|&each| each == track);
                    place
                        .and_then(|place| before.traffic[place])
                        .map_or(Ok(()), |was| self.judge_traffic(track, was))?;
                }
                FieldChange::Lock(lock, LockState::Released) if !matches!(input, Input::Expired(_)) => {
                    self.judge_release(lock, before)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Judges the present state.
    pub fn judge(&self) -> Verdict {
        if let Some(relay) = self.field.oscillating_relay() {
            let name = &self.layout.relays[relay].name;
            return breach(format!("relay {name} oscillates"), format!("relay {name} is steady"));
        }
        for &id in self.part.signals.iter().filter(|&&signal| self.field.shows_proceed(signal)) {
            if let Some(fault) = self.fault_in_block(id).or_else(|| self.conflict(id)) {
                let signal = &self.layout.signals[id];
                return breach(
                    format!("signal {} shows proceed {fault}", signal.name),
                    format!("{} shows {}", signal.name, self.layout.rulebook.aspects[signal.stop].name),
                );
            }
        }
        self.part.road.map_or(Ok(()), |road| self.judge_road(road))
    }

    /// A train that is on one side of a diamond, or running under a signal with nothing to stop it short.
    pub fn claimant(&self, side: (DiamondId, usize)) -> Option<&ModelTrain> {
        let on_it = |&at: &SegmentId| self.layout.segments[at].diamond == Some(side);
        let claims = |train: &&ModelTrain| {
            let coming = !train.on_sight && self.diamond_ahead(train.head(), train.direction) == Some(side);
            let promised = train.committed.is_some_and(|signal| self.governs(signal) == Some(side));
            train.segments.iter().any(on_it) || coming || promised
        };
        self.truth.trains.iter().find(claims)
    }

    fn judge_switch(&self, id: SwitchId, lay: Position, before: &FieldBefore) -> Verdict {
        let (layout, switch) = (self.layout, &self.layout.switches[id]);
        let is_there = |at: SegmentId| {
            layout.worked_with(id).any(|end| layout.switches[end].section == layout.segments[at].section)
        };
        let guards =
            |signal: SignalId| layout.signals[signal].control_point.is_some() && self.block(signal).any(is_there);
        let lock = self.part.scope.locks.iter().position(|&lock| layout.locks[lock].switches.contains(&id));
        let fault = match lock {
            _ if switch.legs.iter().any(|&leg| self.occupant(leg).is_some()) => "under a train",
            Some(place) if before.locks[place] != LockState::Released => "before its lock has released",
            None if self.truth.trains.iter().any(|train| self.interlocked_ahead(train).any(is_there)) => {
                "ahead of a train"
            }
            None if before.clear.iter().copied().chain(self.promised()).any(guards) => {
                "in the route of a signal that a train may act on"
            }
            _ => return Ok(()),
        };
        breach(format!("switch {} moves {fault}", switch.name), format!("switch {} is {}", switch.name, lay.word()))
    }

    fn judge_traffic(&self, id: TrackId, was: Direction) -> Verdict {
        let (layout, track) = (self.layout, &self.layout.tracks[id]);
        let occupied = track.is_signalled() && track.segments.iter().any(|&at| self.occupant(at).is_some());
        let cleared = self.part.signals.iter().copied().filter(|&signal| self.field.shows_proceed(signal));
        let leads_in = |signal: SignalId| {
            layout.signals[signal].control_point.is_some()
                && layout.signals[signal].direction == was
                && self.leads_into(signal) == Section::Track(id)
        };
        if self.field.traffic(id) == Some(was) || !(occupied || cleared.chain(self.promised()).any(leads_in)) {
            return Ok(());
        }
        breach(
            format!("traffic on {} changes with a train on it or signalled into it", track.name),
            format!("traffic on {} is {}", track.name, layout.direction_name(was)),
        )
    }

    /// With no time run, a lock releases only for a train at its points, or when its tracks are unused.
    fn judge_release(&self, id: LockId, before: &FieldBefore) -> Verdict {
        let (layout, lock) = (self.layout, &self.layout.locks[id]);
        let at_risk = |switch: &SwitchId| {
            let (toe, section) = (layout.switches[*switch].toe, layout.switches[*switch].section);
            let mut trains = self.truth.trains.iter().flat_map(|train| &train.segments);
            let mut signals = before
                .clear
                .iter()
                .copied()
                .chain(self.promised())
                .filter(|&signal| layout.signals[signal].control_point.is_some());
            !layout.is_undetected(*switch)
                && self.occupant(toe).is_none()
                && (trains.any(|&at| layout.segments[at].section == section)
                    || signals.any(|signal| self.leads_into(signal) == section))
        };
        let for_a_train = lock.switches.iter().any(|&switch| self.occupant(layout.switches[switch].toe).is_some());
        if lock.relays.is_some() || for_a_train && lock.switches.len() == 1 || !lock.switches.iter().any(at_risk) {
            return Ok(());
        }
        breach(
            format!("lock {} releases with a train coming", lock.name),
            format!("lock {} is running time", lock.name),
        )
    }

    /// The warning works for a train on the road, and for one in the approach that nothing is going to stop.
    fn judge_road(&self, id: RoadId) -> Verdict {
        let (layout, road, raised) = (self.layout, &self.layout.roads[id], self.truth.raised);
        let on_it = |train: &ModelTrain| {
            train
                .segments
                .iter()
                .any(|&at| layout.segments[at].circuit.is_some_and(|circuit| road.islands.contains(&circuit)))
        };
        let coming = |train: &ModelTrain| {
            let circuit = layout.segments[train.head()].circuit;
            let stops = |signal: SignalId| !self.field.shows_proceed(signal) && train.committed != Some(signal);
            let mut unchecked = self
                .rails(train.head(), train.direction)
                .take_while(|&at| !layout.segments[at].signals[train.direction as usize].is_some_and(stops));
            !train.on_sight
                && road
                    .approaches
                    .iter()
                    .any(|approach| Some(approach.circuit) == circuit && approach.toward == train.direction)
                && unchecked.any(|at| layout.segments[at].roads[train.direction as usize] == Some(id))
        };
        let needed = |train: &ModelTrain| !raised[2] && on_it(train) || !raised.contains(&true) && coming(train);
        if !matches!(self.field.gates(id), Gates::Up | Gates::Raising) || !self.truth.trains.iter().any(needed) {
            return Ok(());
        }
        let name = &road.plan.name;
        breach(
            format!("{name} is open with a train coming or on it"),
            format!("the gates at {name} are closing or down"),
        )
    }

    fn fault_in_block(&self, id: SignalId) -> Option<String> {
        let (layout, direction) = (self.layout, self.layout.signals[id].direction);
        let restricting = layout.rulebook.indication(self.field.aspect(id)) == Indication::Restricting;
        self.block(id).find_map(|at| {
            let segment = &layout.segments[at];
            let lock = segment.leg_of.and_then(|(switch, _)| {
                self.part.scope.locks.iter().find(|&&lock| layout.locks[lock].switches.contains(&switch))
            });
            if !self.is_set(at, direction) {
                Some("over points that are not locked for it".into())
            } else if lock.is_some_and(|&lock| self.field.lock_state(lock) != LockState::Locked) && !restricting {
                Some("toward a switch that is unlocked".into())
            } else {
                let on_sight = restricting && matches!(segment.section, Section::Track(_));
                self.occupant(at).filter(|_| !on_sight).map(|_| "into a block that holds a train".into())
            }
        })
    }

    /// A signal or a train that has been given a way across or against this signal's.
    fn conflict(&self, id: SignalId) -> Option<String> {
        let (layout, signal, track) = (self.layout, &self.layout.signals[id], self.leads_into(id));
        let across = self.governs(id).map(|(diamond, side)| (diamond, 1 - side));
        let conflicts = |&other: &SignalId| {
            let each = &layout.signals[other];
            let opposes = self.block(other).any(|at| self.leads_over(id, at))
                || each.direction != signal.direction && self.leads_into(other) == track;
            other != id && signal.control_point.is_some() && opposes
                || across.is_some() && self.governs(other) == across
        };
        let cleared = self.part.signals.iter().copied().filter(|&other| self.field.shows_proceed(other));
        let committed =
            self.promised().filter(|&other| layout.signals[other].control_point.is_some() || across.is_some());
        if let Some(other) = cleared.chain(committed).find(conflicts) {
            return Some(format!("against {}", layout.signals[other].name));
        }
        let opposing = |train: &ModelTrain| {
            train.direction != signal.direction && !train.on_sight && layout.segments[train.head()].section == track
                || self.interlocked_ahead(train).any(|at| self.leads_over(id, at))
        };
        let met = signal.control_point.is_some() && self.truth.trains.iter().any(opposing);
        (met || across.is_some_and(|side| self.claimant(side).is_some()))
            .then(|| "against a train that has the right of way".into())
    }

    /// The segments that a train within an interlocking has yet to come to there.
    fn interlocked_ahead(&self, train: &ModelTrain) -> impl Iterator<Item = SegmentId> {
        let is_within = |&at: &SegmentId| matches!(self.layout.segments[at].section, Section::Plant(_));
        [train.head()].into_iter().chain(self.rails(train.head(), train.direction)).take_while(is_within).skip(1)
    }

    /// Whether a signal's block takes in the OS section of a segment.
    fn leads_over(&self, signal: SignalId, segment: SegmentId) -> bool {
        let section = self.layout.segments[segment].section;
        matches!(section, Section::Plant(_)) && self.block(signal).any(|at| self.layout.segments[at].section == section)
    }

    /// The signals that a train may be unable to stop for.
    fn promised(&self) -> impl Iterator<Item = SignalId> {
        self.truth.trains.iter().filter_map(|train| train.committed)
    }

    fn block(&self, id: SignalId) -> impl Iterator<Item = SegmentId> {
        let (first, direction) = (self.layout.signals[id].segment, self.layout.signals[id].direction);
        let beyond = self
            .rails(first, direction)
            .take_while(move |&at| self.layout.segments[at].signals[direction as usize].is_none());
        [first].into_iter().chain(beyond)
    }

    fn leads_into(&self, signal: SignalId) -> Section {
        let mut sections = self.block(signal).map(|at| self.layout.segments[at].section);
        let own = self.layout.segments[self.layout.signals[signal].segment].section;
        sections.find(|section| matches!(section, Section::Track(_))).unwrap_or(own)
    }

    fn governs(&self, id: SignalId) -> Option<(DiamondId, usize)> {
        let signal = &self.layout.signals[id];
        self.layout.segments[signal.segment].diamond.or_else(|| self.diamond_ahead(signal.segment, signal.direction))
    }

    /// The diamond that a train on a segment comes to before any signal or stop board.
    fn diamond_ahead(&self, from: SegmentId, direction: Direction) -> Option<(DiamondId, usize)> {
        let segments = &self.layout.segments;
        let beyond = self.rails(from, direction).take_while(|&at| segments[at].signals[direction as usize].is_none());
        let way = [from]
            .into_iter()
            .chain(beyond)
            .take_while(|&at| !self.layout.diamonds.is_empty() && !self.has_a_board(at, direction));
        way.filter(|&at| at != from).find_map(|at| segments[at].diamond)
    }
}

fn breach(what: String, expectation: String) -> Verdict {
    Err(Breach { what, expectation })
}
