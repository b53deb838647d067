//! The motion that follows from an outlook: one second at a time, or by the
//! same arithmetic through many seconds of even acceleration at once.

use super::consist;
use super::outlook::Outlook;
use crate::units::{Distance, Speed, Time, root};

/// An emergency application, as a multiple of a service one.
const EMERGENCY: i64 = 2;
/// Rounding can leave a train this far short of its mark.
const SLACK: Distance = Distance::feet(0.1);
/// Within this distance of the braking curve he holds a full service application.
const NEAR: Distance = Distance::feet(0.1);
const BAND: i64 = Speed::mph(consist::BAND as f64).0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Motion {
    pub head: Distance,
    pub speed: Speed,
    /// The speed that he makes for: the ceiling, or less if that keeps his schedule.
    pub aim: Speed,
    /// When he will next check his watch.
    pub glance: Time,
}

/// Seconds in each of which the speed changes by the same.
#[derive(Clone, Copy)]
pub(super) struct UniformPhase {
    pub seconds: i64,
    change: i64,
}

impl Outlook {
    /// The head and the speed one second on, given the train's acceleration on the level.
    pub fn drive(&self, motion: Motion, throttle: i64) -> (Distance, Speed) {
        let (head, speed, service) = (motion.head, motion.speed.0, self.braking());
        let (room, least) = (self.room_at(head, speed), speed - self.hardest());
        let mut next = (speed + throttle - self.grade.drag).min(self.cap(&motion)).max(speed - service);
        if least > 0 && (0..self.near()).contains(&(room - speed * (speed - service))) {
            next = speed - service;
        } else if next * (next + service) > room {
            next = next.min((root(service * service + 4 * room.max(0)) - service) / 2);
        }
        next = next.max(least).max(0);
        let run = Distance((speed + next) >> 1);
        match self.stop {
            Some((mark, _)) if least <= 0 && head + run + SLACK >= mark => (mark.max(head), Speed::ZERO),
            _ => (head + run, Speed(next)),
        }
    }

    /// As many as `most` seconds in which [`Outlook::drive`] would change the speed evenly. They stay short
    /// of the braking curve and of a stand, and go no further than the one in which the head reaches `bound`.
    pub fn uniform_phase(&self, motion: &Motion, throttle: i64, bound: Distance, most: i64) -> UniformPhase {
        let (speed, service, cap) = (motion.speed.0, self.braking(), self.cap(motion));
        let (gain, room) = (throttle - self.grade.drag, self.room_at(motion.head, speed) - self.near());
        // Braking leaves this as it is, but for rounding, which adds up to `service` a second.
        let spare = room - speed * (speed - service);
        if speed <= self.hardest() {
            UniformPhase { seconds: 0, change: 0 }
        } else if spare < 0 || speed > cap || gain < 0 {
            self.slowing_phase(*motion, gain, spare, bound, most)
        } else if gain == 0 || speed == cap {
            let seconds = self.seconds_within(motion, 0, bound, most);
            UniformPhase { seconds: self.seconds_under_the_curve(room, speed, seconds), change: 0 }
        } else {
            // The pull is the same within a band.
            let seconds = most.min(times((cap - speed).min(BAND - speed % BAND - 1 + gain), gain));
            let seconds = self.seconds_within(motion, gain, bound, seconds);
            UniformPhase { seconds: self.seconds_under_the_curve(room, speed + gain * seconds, seconds), change: gain }
        }
    }

    /// The same for a train that is braking, or that cannot hold its speed.
    fn slowing_phase(&self, motion: Motion, gain: i64, spare: i64, bound: Distance, most: i64) -> UniformPhase {
        let (speed, service, cap) = (motion.speed.0, self.braking(), self.cap(&motion));
        let (loss, seconds) = if spare < -self.near() {
            (service, 0)
        } else if spare < 0 {
            (service, times(-spare, service))
        } else if speed > cap {
            (service, times(speed - cap, service))
        } else {
            let loss = service.min(-gain);
            (loss, times(speed % BAND, loss) + 1)
        };
        let seconds = seconds.min(most).min(times(speed - self.hardest(), loss));
        let mut seconds = self.seconds_within(&motion, -loss, bound, seconds);
        if loss < service {
            seconds = self.seconds_under_the_curve(spare + speed * (speed - service), speed, seconds);
        }
        UniformPhase { seconds, change: -loss }
    }

    /// How many of these seconds begin short of `bound`.
    fn seconds_within(&self, motion: &Motion, change: i64, bound: Distance, seconds: i64) -> i64 {
        let (speed, left) = (motion.speed.0, (bound - motion.head).0);
        if change == 0 {
            seconds.min(times((left - 1).max(0), speed.max(1)) + 1)
        } else if run(speed, change, seconds - 1) < left {
            seconds
        } else {
            // With a little to spare for rounding, since too few does no harm.
            let (left, speed) = ((left - 1000).max(0) as f64, speed as f64);
            let at_the_bound = (speed * speed + 2.0 * change as f64 * left).max(0.0).sqrt();
            seconds.min((2.0 * left / (speed + at_the_bound)) as i64 + 1)
        }
    }

    /// How many of these seconds are sure to be clear of the braking curve, at no more than this speed.
    fn seconds_under_the_curve(&self, room: i64, speed: i64, seconds: i64) -> i64 {
        let (margin, each) = (room - speed * (speed + 2 * self.braking()), 2 * self.braking() * speed);
        if margin < each * seconds { times(margin.max(0), each) } else { seconds }
    }

    pub fn drive_through(&self, motion: &mut Motion, UniformPhase { seconds, change }: UniformPhase) {
        motion.head += Distance(run(motion.speed.0, change, seconds));
        motion.speed += Speed(change * seconds);
    }

    /// Whether a train that comes to a place at this speed will not yet have had to brake.
    pub fn is_under_the_curve(&self, head: Distance, speed: Speed) -> bool {
        self.room_at(head, speed.0) > speed.0 * (speed.0 + 2 * self.braking())
    }

    /// Under power alone the train goes no faster than it can hold.
    fn cap(&self, motion: &Motion) -> i64 {
        if motion.speed <= self.grade.balance { motion.aim.min(self.grade.balance).0 } else { motion.aim.0 }
    }

    /// The most that `v × (v + service)` may be, for a speed `v` one second on that lies under the braking curve.
    fn room_at(&self, head: Distance, speed: i64) -> i64 {
        self.room - self.braking() * (2 * (head - self.from).0 + speed)
    }

    fn near(&self) -> i64 {
        2 * self.braking() * NEAR.0
    }

    /// What a service application takes off each second on this grade.
    fn braking(&self) -> i64 {
        self.service + self.grade.drag
    }

    fn hardest(&self) -> i64 {
        EMERGENCY * self.service + self.grade.drag
    }
}

/// How far so many seconds take a train whose speed changes by the same in each.
fn run(speed: i64, change: i64, seconds: i64) -> i64 {
    (speed + (change >> 1)) * seconds + change * ((seconds * (seconds - 1)) >> 1)
}

/// How many times a part goes into a whole. Neither is negative.
fn times(whole: i64, part: i64) -> i64 {
    (whole as u64 / part as u64) as i64
}
