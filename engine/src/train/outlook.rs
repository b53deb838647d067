//! An engineman's picture of the line ahead, reduced to one speed ceiling and
//! one braking curve, and the motion that follows from it.

use super::Body;
use crate::event::Obstacle;
use crate::layout::Profile;
use crate::units::{Direction, Distance, Speed};

/// An emergency application, as a multiple of a service one.
const EMERGENCY: i64 = 2;
/// Rounding can leave a train this far short of its mark.
const SLACK: Distance = Distance::feet(0.1);

#[derive(Clone, Copy, Debug)]
pub(super) struct Outlook {
    direction: Direction,
    /// Where the head was when he looked.
    from: Distance,
    half_length: Distance,
    service: i64,
    /// Deceleration from the grade under the middle of the train.
    drag: i64,
    ceiling: Speed,
    /// The square of the highest speed at `from` that meets every target. All
    /// braking curves have one shape, so the lowest here is lowest everywhere.
    room: i64,
    /// The nearest place at which to stop, with the reason if it is not a call.
    pub stop: Option<(Distance, Option<Obstacle>)>,
    /// He must look again when the head gets here.
    pub valid_to: Distance,
    /// How far he may run without a further look.
    pub clear_to: Distance,
    scale: f64,
}

impl Outlook {
    pub fn new(body: &Body, braking: Speed, ceiling: Speed, scale: f64, profile: &Profile) -> Self {
        let half_length = body.length / 2;
        let (drag, until) = profile.drag(body.direction, body.head - half_length);
        let (direction, from, valid_to) = (body.direction, body.head, until + half_length);
        Self {
            direction,
            from,
            half_length,
            service: braking.0,
            drag,
            ceiling,
            room: i64::MAX / 2,
            stop: None,
            valid_to,
            clear_to: Distance::UNLIMITED,
            scale,
        }
    }

    /// No faster than this, until the head reaches `until`.
    pub fn limit(&mut self, speed: Speed, until: Distance) {
        if until > self.from {
            self.ceiling = self.ceiling.min(speed);
            self.look_again_at(until);
        }
    }

    /// No faster than this when the head reaches `at`.
    pub fn target(&mut self, at: Distance, speed: Speed, profile: &Profile) {
        if speed == Speed::ZERO {
            self.clear_to = self.clear_to.min(at);
        }
        let climb = profile.climb(self.direction, self.from - self.half_length, at - self.half_length);
        self.room = self.room.min(
            speed.squared().saturating_add((2 * self.service).saturating_mul((at - self.from).0)).saturating_add(climb),
        );
    }

    pub fn stop_at(&mut self, at: Distance, obstacle: Option<Obstacle>, profile: &Profile) {
        self.target(at, Speed::ZERO, profile);
        if self.stop.is_none_or(|(nearest, _)| at < nearest || at == nearest && obstacle.is_none()) {
            self.stop = Some((at, obstacle));
        }
    }

    pub fn look_again_at(&mut self, at: Distance) {
        self.valid_to = self.valid_to.min(at);
    }

    /// Moves the train through one second, given its acceleration on the level.
    pub fn drive(&self, body: &mut Body, throttle: i64) {
        let speed = body.speed.0;
        let service = (self.service + self.drag).max(1);
        let least = (speed - EMERGENCY * self.service - self.drag).max(0);
        let mut next = (speed + throttle - self.drag).min(self.ceiling.0.max(speed - service));
        // The speed that still lies under the braking curve one second on.
        let room = self.room - 2 * service * (body.head - self.from).0 - service * speed;
        if next * (next + service) > room {
            next = next.min(((service * service + 4 * room.max(0)).isqrt() - service) / 2);
        }
        next = next.max(least);
        let head = body.head + Distance((speed + next) / 2);
        (body.head, body.speed) = match self.stop {
            Some((mark, _)) if least == 0 && head + SLACK >= mark => (mark.max(body.head), Speed::ZERO),
            _ if self.scale < 1.0 => {
                (body.head + Distance(((head - body.head).0 as f64 * self.scale) as i64), Speed(next))
            }
            _ => (head, Speed(next)),
        };
    }
}
