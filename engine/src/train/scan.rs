//! One look along the line: what an engineman sees, or knows to be there.

use super::cab::{Authority, View};
use super::outlook::Outlook;
use super::{Body, Consist, Obstacle, Train};
use crate::ids::{DiamondId, RoadId, SegmentId, SignalId, SwitchId, TrainId};
use crate::signalling::Points;
use crate::track::plan::Machine;
use crate::track::{ISLAND, Link, Position, Profile, STANDOFF, Section, Speeds};
use crate::units::{Distance, Speed, Time};

pub(super) struct Scan<'a> {
    pub body: &'a Body,
    pub consist: &'a Consist,
    pub view: View<'a>,
    /// That of the alignment under his head.
    pub profile: &'a Profile,
    /// The other trains that he may be able to see.
    pub others: &'a [&'a Train<'a>],
    pub outlook: &'a mut Outlook,
    /// The segment that he has come to in his look, and the offset at which it ends.
    pub here: SegmentId,
    pub end: Distance,
    /// The milepost of the next stop, and the offset at which he will stand for it.
    pub station: Distance,
    pub berth: Option<Distance>,
    /// What he was going to stop for when he last looked.
    pub heeded: Option<Obstacle>,
}

impl Scan<'_> {
    pub fn stop(&mut self, at: Distance, obstacle: Obstacle) {
        self.outlook.stop_at(at, Some(obstacle), self.profile);
    }

    pub fn find_berth(&mut self) {
        let layout = self.view.layout;
        if let Section::Track(track) = layout.segments[self.here].section
            && self.berth.is_none()
        {
            let berth = layout.tracks[track].berth(self.body.direction, self.station, self.body.length);
            self.berth = berth.map(|berth| berth + self.shift());
        }
    }

    /// What turns a distance along, in the segment that he has come to, into an offset.
    fn shift(&self) -> Distance {
        self.end - self.view.layout.segments[self.here].extent.end(self.body.direction)
    }

    /// Prepares for the worst that a signal out of sight may show. If it may be passed, the one after it may be
    /// at Stop, and he knows how near that is. Says the speed at which he expects to pass it, if nothing slows him more.
    pub fn expect(&mut self, signal: SignalId, (authority, read): (Authority, Time), limit: Speed) -> Option<Speed> {
        let (layout, at) = (self.view.layout, self.end);
        match authority {
            Authority::Signalled(Speeds { next, .. })
                if next > Speed::ZERO && self.may_count_on(signal, read, next) =>
            {
                let promised = layout.room_beyond(signal, next.min(limit));
                self.outlook.target(at + promised - STANDOFF, Speed::ZERO, self.profile);
                let passing = next.min(self.outlook.top);
                let free = self.outlook.is_under_the_curve(at, passing);
                self.outlook.target(at, next, self.profile);
                free.then_some(passing)
            }
            _ => {
                self.stop(at - STANDOFF, Obstacle::Signal(signal));
                None
            }
        }
    }

    /// Whether his station or a crossing is so near a signal that he must look beyond that before he gets there.
    pub fn has_business_at(&self, signal: SignalId) -> bool {
        let (layout, body) = (self.view.layout, self.body);
        let beyond = self.end + layout.practice.sighting + body.length;
        layout.signals[signal].near_a_crossing || self.berth.is_none() && body.offset_of(self.station) < beyond
    }

    /// A route that is taken away stays locked only for the release time. So a train that is
    /// delayed in the block for longer comes up to a home signal, or the one close before it, prepared to stop.
    fn may_count_on(&mut self, signal: SignalId, read: Time, passing: Speed) -> bool {
        let (View { layout, now, .. }, body) = (self.view, self.body);
        let signal = &layout.signals[signal];
        let beyond = match signal.control_point {
            Some(_) => Distance::ZERO,
            None if signal.shortest_block < layout.practice.braking_distance => signal.shortest_block,
            None => return true,
        };
        let distance = self.end + beyond - body.head;
        let left = (read + layout.practice.release_time - now).0 as f64;
        let in_time_at = |speed: Speed| speed.min(passing).0 as f64 * left >= distance.0 as f64;
        let in_time = in_time_at(body.speed);
        if !in_time && in_time_at(self.outlook.top) {
            self.outlook.look_again_at(body.head + layout.practice.sighting);
        }
        in_time
    }

    /// The next segment, unless something that he knows of or can see bars it.
    pub fn passable(&mut self, in_sight: bool) -> Option<SegmentId> {
        let View { layout, field, .. } = self.view;
        let (direction, here, end) = (self.body.direction, self.here, self.end);
        let Some(next) = layout.beyond(here, direction, |switch| field.lie(switch)) else {
            self.stop(end - STANDOFF, Obstacle::EndOfTrack);
            return None;
        };
        let set_for = |switch: SwitchId, position: Position| {
            layout.switches[switch].machine == Machine::Spring || field.points(switch) == Points::Locked(position)
        };
        let (link, beyond) = (layout.segments[here].links[direction as usize], &layout.segments[next]);
        if !matches!(link, Link::Joint(_)) || beyond.leg_of.is_some() && beyond.signals[direction as usize].is_none() {
            self.outlook.traced_to = layout.segments[here].span.end(direction);
        }
        let obstacle = match (link, beyond) {
            (_, segment) if segment.signals[direction as usize].is_some() => None,
            (_, segment) if segment.derail.is_some_and(|lock| field.derail_on(lock)) => {
                segment.derail.map(Obstacle::Derail)
            }
            (Link::Facing(switch), _) => {
                (!matches!(field.points(switch), Points::Locked(_))).then_some(Obstacle::Switch(switch))
            }
            (Link::Trailing(switch, position), _) => (!set_for(switch, position)).then_some(Obstacle::Switch(switch)),
            // He stays clear of the other track when the points are against him.
            (_, segment) => segment
                .leg_of
                .filter(|&(switch, position)| !set_for(switch, position))
                .map(|(switch, _)| Obstacle::Switch(switch)),
        };
        match obstacle {
            Some(obstacle) if in_sight => {
                self.stop(end - STANDOFF, obstacle);
                return None;
            }
            Some(_) => self.outlook.look_again_at(end - layout.practice.sighting),
            None => {}
        }
        Some(next)
    }

    /// Stops, if he can, short of a road that is not protected when he is going
    /// slowly, and of a diamond that another train is on or coming to.
    pub fn crossing_ahead(&mut self, next: SegmentId) -> bool {
        let segments = &self.view.layout.segments;
        let road = segments[next].roads[self.body.direction as usize];
        let diamond = segments[next].diamond.filter(|_| segments[self.here].diamond.is_none());
        (road.is_some() || diamond.is_some()) && self.stops_for(road, diamond)
    }

    fn stops_for(&mut self, road: Option<RoadId>, diamond: Option<(DiamondId, usize)>) -> bool {
        let (View { layout, field, .. }, body) = (self.view, self.body);
        let end = self.end;
        if diamond.is_none() && road.is_some_and(|road| field.road_is_protected(road)) {
            return false;
        }
        // Once it is in sight, he watches it every second.
        self.outlook.look_again_at(end - layout.practice.sighting);
        let slow = body.speed <= layout.rulebook.restricted_speed || self.heeded == road.map(Obstacle::Road);
        // He draws onto the island circuit, to start the warning.
        let unprotected = road
            .filter(|&road| slow && !field.road_is_protected(road))
            .map(|road| ((end - ISLAND / 2).max(body.head), Obstacle::Road(road)));
        let contested = diamond.and_then(|(diamond, side)| {
            let crossing = &layout.diamonds[diamond].segments[1 - side];
            let other = self.others.iter().find(|other| self.claims(other, crossing))?;
            Some((end - STANDOFF, Obstacle::Train(other.id)))
        });
        let in_reach = |&(mark, _): &(Distance, Obstacle)| {
            end <= body.head + layout.practice.sighting && can_stop(body, self.consist, mark)
        };
        unprotected.or(contested).filter(in_reach).map(|(mark, obstacle)| self.stop(mark, obstacle)).is_some()
    }

    /// Whether a train is on these segments, or is not going to stop short of them.
    fn claims(&self, other: &Train, crossing: &[SegmentId]) -> bool {
        let (segments, body) = (&self.view.layout.segments, &other.body);
        crossing.iter().any(|&segment| {
            let start = segments[segment].extent.start(body.direction) + body.shift;
            let on_its_way = body.head <= start
                && body.segments.last().is_some_and(|&head| segments[head].way == segments[segment].way);
            body.segments.contains(&segment)
                || on_its_way && (other.clear_to > start || !can_stop(body, &other.working.consist, start))
        })
    }

    /// Stops short of any train on this segment or foul of it.
    pub fn train_ahead(&mut self) -> bool {
        let (layout, &Body { direction, head, .. }) = (self.view.layout, self.body);
        let (segment, shift) = (&layout.segments[self.here], self.shift());
        let start = self.end - segment.extent.length();
        let foul = segment.leg_of.map(|(switch, position)| layout.switches[switch].legs[!position as usize]);
        let mut nearest: Option<(Distance, TrainId)> = None;
        for (train, other) in self.others.iter().map(|other| (other.id, &other.body)) {
            let near = match other.extent_on(self.here, layout) {
                Some(extent) if extent.end(direction) + shift > head => start.max(extent.start(direction) + shift),
                _ if foul.is_some_and(|leg| other.segments.contains(&leg)) => start,
                _ => continue,
            };
            let coming = other.direction != direction && other.speed > Speed::ZERO;
            let limit = if coming { head + (near - head) / 2 } else { near };
            let in_sight = near <= head + layout.practice.sighting;
            if coming || in_sight && other.speed > Speed::ZERO {
                self.outlook.look_again_at(head);
            } else if !in_sight {
                self.outlook.look_again_at(near - layout.practice.sighting);
            }
            if in_sight && nearest.is_none_or(|(best, _)| limit < best) {
                nearest = Some((limit, train));
            }
        }
        if let Some((limit, train)) = nearest {
            self.stop(limit - STANDOFF, Obstacle::Train(train));
        }
        nearest.is_some()
    }
}

/// Whether a hard application would stop a train by a mark, with something in hand.
fn can_stop(body: &Body, consist: &Consist, mark: Distance) -> bool {
    body.head + consist.stopping_distance(body.speed) * 2 / 3 <= mark
}
