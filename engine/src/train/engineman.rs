//! The engineman. He knows the line, its speed limits and the signals that he
//! has seen, and nothing of the dispatcher's plans.

use super::outlook::Outlook;
use super::{Body, Consist};
use crate::event::Obstacle;
use crate::field::{Field, Points};
use crate::ids::{SegmentId, SignalId, SwitchId, TrainId};
use crate::layout::{Layout, Link, Position, STANDOFF, Section};
use crate::plan::Machine;
use crate::rulebook::{Indication, Speeds};
use crate::units::{Distance, Speed};

/// What can be seen from a cab.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub layout: &'a Layout,
    pub field: &'a Field<'a>,
    /// The other trains on the line.
    pub others: [&'a [super::Train<'a>]; 2],
}

/// What the last signal allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Authority {
    Signalled(Speeds),
    /// Able to stop within half the range of vision.
    OnSight,
    /// He could not stop for this signal, and stands until he may go on.
    Overran(SignalId),
}

#[derive(Clone, Debug)]
pub(super) struct Engineman {
    authority: Authority,
    /// Speeds that hold until the head reaches a place, the rear being through.
    through: Vec<(Speed, Distance)>,
    /// A signal that he may pass at its most restrictive aspect.
    permit: Option<SignalId>,
}

impl Engineman {
    /// He starts on a clear track, prepared to stop at the first signal.
    pub fn new() -> Self {
        let speeds = Speeds { here: Speed::UNLIMITED, block: Speed::UNLIMITED, next: Speed::ZERO };
        Self { authority: Authority::Signalled(speeds), through: Vec::new(), permit: None }
    }

    pub fn run_on_sight(&mut self) {
        self.authority = Authority::OnSight;
        self.through.clear();
    }

    pub fn permit(&mut self, signal: SignalId) {
        if self.authority == Authority::Overran(signal) {
            self.authority = Authority::OnSight;
        } else {
            self.permit = Some(signal);
        }
    }

    pub fn pass(&mut self, signal: SignalId, body: &Body, view: View) {
        self.authority = self.read(signal, view).unwrap_or(Authority::Overran(signal));
        self.permit = None;
        self.through.retain(|&(_, until)| until > body.head);
        if let (Authority::Signalled(speeds), Some(point)) = (self.authority, view.layout.signals[signal].control_point)
        {
            self.through.push((speeds.here, view.layout.control_points[point].span.end(body.direction) + body.length));
        }
    }

    /// Takes in everything that bears on his speed. `station` is the next stop
    /// as a distance along; the second result is where he will stand for it.
    pub fn look(
        &self,
        body: &Body,
        consist: &Consist,
        station: Option<Distance>,
        view: View,
    ) -> (Outlook, Option<Distance>) {
        let layout = view.layout;
        let mut outlook = Outlook::new(body, consist.braking, consist.max_speed.min(layout.speed), &layout.profile);
        for segment in body.segments.iter().map(|&segment| &layout.segments[segment]) {
            outlook.limit(segment.speed, segment.span.end(body.direction) + body.length);
        }
        for &(speed, until) in &self.through {
            outlook.limit(speed, until);
        }
        for &(span, speed) in &layout.limits {
            let start = span.start(body.direction);
            if body.head < start {
                outlook.target(start, speed, &layout.profile);
                outlook.look_again_at(start);
            } else {
                outlook.limit(speed, span.end(body.direction) + body.length);
            }
        }
        let mut scan = Scan { body, consist, view, outlook, station, berth: None };
        match self.authority {
            Authority::Overran(signal) => scan.stop(body.head, Obstacle::Signal(signal)),
            authority => self.scan(&mut scan, authority),
        }
        (scan.outlook, scan.berth)
    }

    /// Follows the rails ahead as far as he can see or has been told about.
    fn scan(&self, scan: &mut Scan, mut authority: Authority) {
        let (Scan { body, view, .. }, layout) = (*scan, scan.view.layout);
        let Some(mut here) = body.segments.back().copied() else { return };
        let horizon = body.head + layout.practice.sighting;
        let on_sight = on_sight_speed(layout, scan.consist);
        // A better aspect in sight lifts the speed that the last one set.
        let mut block_speed = match authority {
            Authority::Signalled(speeds) => speeds.block,
            _ => Speed::UNLIMITED,
        };
        if authority == Authority::OnSight {
            scan.outlook.limit(on_sight, Distance::UNLIMITED);
        }
        scan.outlook.look_again_at(layout.segments[here].span.end(body.direction));
        loop {
            scan.find_berth(here);
            let end = layout.segments[here].span.end(body.direction);
            if authority == Authority::OnSight {
                scan.outlook.look_again_at(body.head);
                if scan.train_ahead(here) || end > horizon {
                    break;
                }
            }
            let Some(next) = scan.passable(here, end <= horizon) else { break };
            if let Some(signal) = layout.segments[next].signals[body.direction as usize] {
                if end > horizon {
                    scan.expect(signal, authority, layout.segments[here].speed);
                    break;
                }
                let Some(given) = self.read(signal, view) else {
                    scan.stop(end - STANDOFF, Obstacle::Signal(signal));
                    break;
                };
                let mut speed = on_sight;
                if let Authority::Signalled(speeds) = given {
                    (speed, block_speed) = (speeds.here, block_speed.max(speeds.block));
                }
                scan.outlook.target(end, speed, &layout.profile);
                authority = given;
            }
            scan.outlook.target(end, layout.segments[next].speed, &layout.profile);
            here = next;
        }
        scan.outlook.limit(block_speed, Distance::UNLIMITED);
    }

    /// The authority that a signal gives him; none if he must stop.
    fn read(&self, signal: SignalId, view: View) -> Option<Authority> {
        match view.layout.rulebook.indication(view.field.aspect(signal)) {
            Indication::Proceed(speeds) => Some(Authority::Signalled(speeds)),
            Indication::Restricting => Some(Authority::OnSight),
            Indication::Stop | Indication::StopAndProceed => {
                (self.permit == Some(signal)).then_some(Authority::OnSight)
            }
        }
    }
}

/// Restricted speed, or less if the train could not stop in half the sighting distance.
pub(crate) fn on_sight_speed(layout: &Layout, consist: &Consist) -> Speed {
    layout.rulebook.restricted_speed.min(consist.speed_to_stop_in(layout.practice.sighting / 2 - STANDOFF))
}

/// One look along the line.
#[derive(Clone, Copy)]
struct Scan<'a> {
    body: &'a Body,
    consist: &'a Consist,
    view: View<'a>,
    outlook: Outlook,
    station: Option<Distance>,
    berth: Option<Distance>,
}

impl Scan<'_> {
    fn stop(&mut self, at: Distance, obstacle: Obstacle) {
        self.outlook.stop_at(at, Some(obstacle), &self.view.layout.profile);
    }

    fn find_berth(&mut self, segment: SegmentId) {
        let layout = self.view.layout;
        if let (None, Some(station), Section::Track(track)) =
            (self.berth, self.station, layout.segments[segment].section)
        {
            self.berth = layout.tracks[track].berth(self.body.direction, station, self.body.length);
        }
    }

    /// Prepares for the worst that a signal out of sight may show. If it may be
    /// passed, the one after it may be at Stop, and he knows how near that is.
    fn expect(&mut self, signal: SignalId, authority: Authority, limit: Speed) {
        let layout = self.view.layout;
        let at = self.body.direction.along(layout.signals[signal].at);
        self.outlook.look_again_at(at - layout.practice.sighting);
        match authority {
            Authority::Signalled(Speeds { next, .. }) if next > Speed::ZERO => {
                self.outlook.target(at, next, &layout.profile);
                // A block shorter than braking distance is never entered at line speed.
                let spacing = if next.min(limit) >= layout.practice.braking_speed {
                    layout.practice.braking_distance
                } else {
                    Distance::ZERO
                };
                let promised = spacing.max(layout.shortest_block(signal));
                self.outlook.target(at + promised - STANDOFF, Speed::ZERO, &layout.profile);
            }
            _ => self.stop(at - STANDOFF, Obstacle::Signal(signal)),
        }
    }

    /// The next segment, unless something that he knows of or can see bars it.
    fn passable(&mut self, here: SegmentId, in_sight: bool) -> Option<SegmentId> {
        let View { layout, field, .. } = self.view;
        let direction = self.body.direction;
        let end = layout.segments[here].span.end(direction);
        let Some(next) = layout.beyond(here, direction, |switch| field.lie(switch)) else {
            self.stop(end - STANDOFF, Obstacle::EndOfTrack);
            return None;
        };
        let set_for = |switch: SwitchId, position: Position| {
            layout.switches[switch].machine == Machine::Spring || field.points(switch) == Points::Locked(position)
        };
        let obstacle = match (layout.segments[here].links[direction as usize], &layout.segments[next]) {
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
        match obstacle.filter(|_| in_sight) {
            Some(obstacle) => self.stop(end - STANDOFF, obstacle),
            None => return Some(next),
        }
        None
    }

    /// Stops short of any train on this segment or foul of it.
    fn train_ahead(&mut self, here: SegmentId) -> bool {
        let (layout, &Body { direction, head, .. }) = (self.view.layout, self.body);
        let segment = &layout.segments[here];
        let foul = segment.leg_of.map(|(switch, position)| layout.switches[switch].legs[!position as usize]);
        let mut nearest: Option<(Distance, TrainId)> = None;
        for (train, other) in self.view.others.into_iter().flatten().map(|other| (other.id, &other.body)) {
            let near = if other.segments.contains(&here) && other.span().end(direction) > head {
                other.span().start(direction).max(segment.span.start(direction))
            } else if foul.is_some_and(|leg| other.segments.contains(&leg)) {
                segment.span.start(direction)
            } else {
                continue;
            };
            let coming = other.direction != direction && other.speed > Speed::ZERO;
            let limit = if coming { head + (near - head) / 2 } else { near };
            if near <= head + layout.practice.sighting && nearest.is_none_or(|(best, _)| limit < best) {
                nearest = Some((limit, train));
            }
        }
        if let Some((limit, train)) = nearest {
            self.stop(limit - STANDOFF, Obstacle::Train(train));
        }
        nearest.is_some()
    }
}
