//! The motion that follows from an outlook: one second at a time, or by the
//! same arithmetic through many seconds of even acceleration at once.

use super::consist;
use super::outlook::Outlook;
use crate::units::{Distance, Speed, root};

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
    /// The speed that keeps his schedule, as he last reckoned it.
    pub pace: Speed,
}

impl Outlook {
    /// Moves the train through one second, given its acceleration on the level.
    #[inline]
    pub fn drive(&self, Motion { head, speed, pace }: Motion, throttle: i64) -> Motion {
        let (speed, service) = (speed.0, self.braking());
        let (room, least) = (self.room_at(head, speed), speed - self.hardest());
        let mut next = (speed + throttle - self.grade.drag).min(self.cap(speed, pace)).max(speed - service);
        if least > 0 && (0..self.near()).contains(&(room - speed * (speed - service))) {
            next = speed - service;
        } else if next * (next + service) > room {
            next = next.min((root(service * service + 4 * room.max(0)) - service) / 2);
        }
        next = next.max(least).max(0);
        let run = Distance((speed + next) >> 1);
        match self.stop {
            Some((mark, _)) if least <= 0 && head + run + SLACK >= mark => {
                Motion { head: mark.max(head), speed: Speed::ZERO, pace }
            }
            _ => Motion { head: head + self.mileposts(run), speed: Speed(next), pace },
        }
    }

    /// Moves the train through as many as `most` seconds in which its speed changes evenly, just as
    /// [`Outlook::drive`] would. It stays short of the braking curve and of a stand, and goes no
    /// further than the second in which it reaches `bound`. Says how many seconds.
    #[inline]
    pub fn drive_evenly(&self, motion: &mut Motion, throttle: i64, bound: Distance, most: i64) -> i64 {
        let (speed, service, cap) = (motion.speed.0, self.braking(), self.cap(motion.speed.0, motion.pace));
        let (gain, room) = ((throttle - self.grade.drag).max(-service), self.room_at(motion.head, speed));
        // Braking leaves this as it is, but for rounding, which adds up to `service` a second.
        let spare = room - speed * (speed - service);
        let (change, mut seconds) = if spare < 0 || speed <= self.hardest() {
            return 0;
        } else if spare < self.near() {
            (-service, (self.near() - spare) / service)
        } else if speed > cap {
            (-service, (speed - cap) / service)
        } else if gain < 0 {
            // The pull is the same within a band.
            (gain, within_band(speed) / -gain + 1)
        } else if gain == 0 || speed == cap {
            (0, most)
        } else {
            (gain, (cap - speed).min(BAND - within_band(speed) - 1 + gain) / gain)
        };
        seconds = seconds.min(most);
        if speed + change * seconds < self.hardest() {
            seconds = (speed - self.hardest()) / -change;
        }
        if change != 0 && self.scale < 1.0 {
            return 0;
        }
        let (first, clear) = (self.mileposts(Distance(speed + (change >> 1))).0, (bound - motion.head).0 - 1);
        let run = |seconds: i64| first * seconds + change * ((seconds * (seconds - 1)) >> 1);
        if run(seconds - 1) > clear {
            seconds = seconds.min(seconds_to_run(clear, first - (change >> 1), change) + 1);
            while seconds > 1 && run(seconds - 1) > clear {
                seconds -= 1;
            }
        }
        let fastest = speed + change.max(0) * seconds;
        let (margin, each) = (room - self.near() - fastest * (fastest + 2 * service), 2 * service * fastest);
        if change > -service && margin < each * seconds {
            seconds = (margin / each).max(0);
        }
        (motion.head, motion.speed) = (motion.head + Distance(run(seconds)), Speed(speed + change * seconds));
        seconds
    }

    /// The speed that he makes for. Under power alone the train goes no faster than it can hold.
    fn cap(&self, speed: i64, pace: Speed) -> i64 {
        let allowed = self.ceiling.min(pace).0;
        if speed <= self.grade.balance.0 { allowed.min(self.grade.balance.0) } else { allowed }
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

    fn mileposts(&self, run: Distance) -> Distance {
        if self.scale < 1.0 { scaled(run, self.scale) } else { run }
    }
}

#[cold]
fn scaled(run: Distance, scale: f64) -> Distance {
    Distance((run.0 as f64 * scale) as i64)
}

fn within_band(speed: i64) -> i64 {
    (speed as u64 % BAND as u64) as i64
}

/// About how many whole seconds a distance takes from this speed, changing so much each second.
fn seconds_to_run(distance: i64, speed: i64, change: i64) -> i64 {
    let (distance, speed) = (distance.max(0) as f64, speed as f64);
    (2.0 * distance / (speed + (speed * speed + 2.0 * change as f64 * distance).max(0.0).sqrt())) as i64
}
