//! Trains without speed or length: each may move a zone whenever the signals let it, or never.

use smallvec::{SmallVec, smallvec};

use super::model::{Breach, Model, ModelTrain, Verdict};
use crate::ids::{SegmentId, SignalId, SwitchId};
use crate::signalling::{Input, Points, RouteLocking};
use crate::track::plan::Machine;
use crate::track::{Indication, Link, Position, Section, Signal};
use crate::units::{Direction, Speed};

impl Model<'_> {
    /// The segments beyond this one, as the points lie.
    pub fn rails(&self, from: SegmentId, direction: Direction) -> impl Iterator<Item = SegmentId> {
        let next = move |&at: &SegmentId| self.layout.beyond(at, direction, |switch| self.field.lie(switch));
        std::iter::successors(next(&from), next)
    }

    pub fn occupant(&self, segment: SegmentId) -> Option<&ModelTrain> {
        self.truth.trains.iter().find(|train| train.segments.contains(&segment))
    }

    /// A train comes in where there is room, and where no control point outside the part would keep it back.
    pub fn enter(&mut self, entrance: usize) -> Result<bool, Breach> {
        let (segment, direction) = self.part.entrances[entrance];
        let Section::Track(id) = self.layout.segments[segment].section else { return Ok(false) };
        let track = &self.layout.tracks[id];
        let opposed = |train: &ModelTrain| {
            train.direction != direction
                && train.segments.iter().any(|&on| self.layout.segments[on].section == Section::Track(id))
        };
        let red = self.layout.segments[segment].signals[direction as usize]
            .filter(|&signal| !self.field.shows_proceed(signal));
        // Where codes flow on demand, an automatic signal waits for a route that may lie outside the part.
        let waits = |signal: &Signal| {
            self.layout.practice.codes_on_demand && signal.control_point.is_none() && signal.clears.is_none()
        };
        if red.is_some_and(|signal| !waits(&self.layout.signals[signal]))
            || self.field.traffic(id) == Some(!direction)
            || self.truth.trains.iter().any(opposed)
            || !self.may_take(segment, direction)
        {
            return Ok(false);
        }
        self.remark(|layout| format!("A train comes {} onto {}.", layout.direction_name(direction), track.name));
        let unsignalled = |&at: &SegmentId| self.layout.segments[at].signals[direction as usize].is_none();
        let follows = self.rails(segment, direction).take_while(unsignalled).any(|at| self.occupant(at).is_some());
        self.truth.trains.push(ModelTrain {
            direction,
            segments: smallvec![],
            on_sight: follows || red.is_some() || !track.is_signalled(),
            committed: None,
        });
        self.take(self.truth.trains.len() - 1, segment).map(|()| true)
    }

    pub fn advance(&mut self, index: usize) -> Result<bool, Breach> {
        let (layout, train) = (self.layout, &self.truth.trains[index]);
        let (direction, head) = (train.direction, train.head());
        let Some(next) = self.rails(head, direction).next().filter(|&next| self.part.region.zone(next).is_some())
        else {
            return Ok(false);
        };
        if self.length(train) >= self.part.longest || !self.is_set(head, direction) || !self.may_take(next, direction) {
            return Ok(false);
        }
        let (mut on_sight, mut promise) = (train.on_sight, false);
        if let Some(signal) = layout.segments[next].signals[direction as usize] {
            (on_sight, promise) = match layout.rulebook.indication(self.field.aspect(signal)) {
                Indication::Proceed(speeds) => (false, speeds.next > Speed::ZERO),
                Indication::Stop if train.committed != Some(signal) && !self.may_be_flagged(signal) => {
                    return Ok(false);
                }
                _ => (true, false),
            };
        }
        // On sight, or from a stop board, he does not go onto a diamond that another train is on or has been signalled to.
        if layout.segments[head].diamond.is_none()
            && (on_sight || self.has_a_board(head, direction))
            && self.is_contested(next)
        {
            return Ok(false);
        }
        self.remark(|layout| {
            format!(
                "The {} train moves on from {}.",
                layout.direction_name(direction),
                layout.place_name(next, direction.along(layout.segments[next].span.start(direction)))
            )
        });
        let passes = layout.segments[next].signals[direction as usize].is_some();
        let ahead = self.rails(next, direction).find_map(|at| layout.segments[at].signals[direction as usize]);
        let train = &mut self.truth.trains[index];
        train.on_sight = on_sight;
        if passes {
            train.committed = ahead.filter(|_| promise);
        }
        self.take(index, next).map(|()| true)
    }

    /// The rear gives up a zone. A train in the last zone of the part goes on out of it.
    pub fn draw_up(&mut self, index: usize) -> Result<bool, Breach> {
        let train = &self.truth.trains[index];
        let (zone, direction) = (self.part.region.zone(train.segments[0]), train.direction);
        let beyond = self.rails(train.head(), direction).next();
        if self.length(train) == 1 && beyond.is_some_and(|next| self.part.region.zone(next).is_some()) {
            return Ok(false);
        }
        self.remark(|layout| format!("The rear of the {} train draws up.", layout.direction_name(direction)));
        while let Some(&rear) =
            self.truth.trains[index].segments.first().filter(|&&rear| self.part.region.zone(rear) == zone)
        {
            self.truth.trains[index].segments.remove(0);
            self.wheels(rear, false)?;
        }
        self.truth.trains.retain(|train| !train.segments.is_empty());
        Ok(true)
    }

    /// The first train to face a home signal that shows proceed may act on it.
    pub fn read_signals(&mut self) {
        for index in 0..self.truth.trains.len() {
            let train = &self.truth.trains[index];
            let signal = self
                .rails(train.head(), train.direction)
                .take_while(|&at| self.occupant(at).is_none())
                .find_map(|at| self.layout.segments[at].signals[train.direction as usize]);
            let home = signal.filter(|&signal| {
                self.layout.signals[signal].control_point.is_some() && self.field.shows_proceed(signal)
            });
            self.truth.trains[index].committed = home.or(train.committed);
        }
    }

    pub fn has_a_board(&self, segment: SegmentId, direction: Direction) -> bool {
        let segment = &self.layout.segments[segment];
        let Section::Track(track) = segment.section else { return false };
        let stops = |&(way, at): &(Direction, _)| way == direction && segment.extent.contains(direction.along(at));
        self.layout.tracks[track].boards.iter().any(stops)
    }

    /// Whether the points beyond a segment, if there are any, are locked for wheels that come from it.
    pub fn is_set(&self, from: SegmentId, direction: Direction) -> bool {
        match self.layout.segments[from].links[direction as usize] {
            Link::Facing(switch) => matches!(self.field.points(switch), Points::Locked(_)),
            Link::Trailing(switch, leg) => {
                self.layout.switches[switch].machine == Machine::Spring
                    || self.field.points(switch) == Points::Locked(leg)
            }
            _ => true,
        }
    }

    fn length(&self, train: &ModelTrain) -> usize {
        train.segments.chunk_by(|&a, &b| self.part.region.zone(a) == self.part.region.zone(b)).count()
    }

    fn zone_from(&self, first: SegmentId, direction: Direction) -> SmallVec<[SegmentId; 8]> {
        let region = &self.part.region;
        [first]
            .into_iter()
            .chain(self.rails(first, direction).take_while(|&at| region.zone(at) == region.zone(first)))
            .collect()
    }

    /// Nobody runs into a zone that holds a train, over a derail, or onto points that are against him.
    fn may_take(&self, first: SegmentId, direction: Direction) -> bool {
        let (zone, segments) = (self.part.region.zone(first), self.zone_from(first, direction));
        let taken =
            self.truth.trains.iter().flat_map(|train| &train.segments).any(|&at| self.part.region.zone(at) == zone);
        let derails = |&at: &SegmentId| self.layout.segments[at].derail.is_some_and(|lock| self.field.derail_on(lock));
        let against = |&at: &SegmentId| self.layout.segments[at].leg_of.is_some() && !self.is_set(at, direction);
        !taken
            && !segments.iter().any(|at| derails(at) || against(at))
            && segments[..segments.len() - 1].iter().all(|&at| self.is_set(at, direction))
    }

    /// The director gives no word to pass a signal while he has a route set up there.
    fn may_be_flagged(&self, signal: SignalId) -> bool {
        let point = self.layout.signals[signal].control_point;
        self.part.flagging && point.is_some_and(|point| self.field.route_locking(point) == RouteLocking::Free)
    }

    fn is_contested(&self, onto: SegmentId) -> bool {
        self.layout.segments[onto].diamond.is_some_and(|(diamond, side)| self.claimant((diamond, 1 - side)).is_some())
    }

    fn take(&mut self, index: usize, first: SegmentId) -> Verdict {
        for segment in self.zone_from(first, self.truth.trains[index].direction) {
            let train = &mut self.truth.trains[index];
            train.segments.push(segment);
            // No signal governs a move through a hand-throw turnout.
            let by_hand = |(switch, leg): (SwitchId, _)| {
                leg == Position::Reverse && self.layout.switches[switch].machine == Machine::Hand
            };
            if self.layout.segments[segment].leg_of.is_some_and(by_hand) {
                (train.on_sight, train.committed) = (true, None);
            }
            self.wheels(segment, true)?;
        }
        Ok(())
    }

    fn wheels(&mut self, id: SegmentId, on: bool) -> Verdict {
        let segment = &self.layout.segments[id];
        let mut others = self.truth.trains.iter().flat_map(|train| &train.segments).filter(|&&other| other != id);
        let shared = others.any(|&other| self.layout.segments[other].circuit == segment.circuit);
        if let Some(circuit) = segment.circuit.filter(|_| !shared) {
            self.feed(Input::Shunt(circuit, on))?;
        }
        if let Some((switch, Position::Reverse)) = segment.leg_of
            && self.layout.switches[switch].machine == Machine::Spring
        {
            self.feed(Input::Trail(switch, on))?;
        }
        Ok(())
    }
}
