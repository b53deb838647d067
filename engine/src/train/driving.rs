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
        let mut next = (speed + throttle - self.drag).min(self.ceiling.min(pace).0).max(speed - service);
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

    /// Moves the train through as many as `most` seconds in which its speed
    /// changes evenly, just as [`Outlook::drive`] would, and says how many. It
    /// stays short of `bound`, of the braking curve and of a stand.
    #[inline]
    pub fn drive_evenly(&self, motion: &mut Motion, throttle: i64, bound: Distance, most: i64) -> i64 {
        let (speed, service, cap) = (motion.speed.0, self.braking(), self.ceiling.min(motion.pace).0);
        let (gain, room) = ((throttle - self.drag).max(-service), self.room_at(motion.head, speed));
        // Braking leaves this as it is, but for rounding, which adds up to `service` a second.
        let spare = room - speed * (speed - service);
        let (change, seconds) = if spare < 0 || speed <= self.hardest() {
            return 0;
        } else if spare < self.near() {
            (-service, (self.near() - spare) / service)
        } else if speed > cap {
            (-service, (speed - cap) / service)
        } else if gain < 0 {
            // The pull is the same within a band.
            (gain, speed % BAND / -gain + 1)
        } else if gain == 0 || speed == cap {
            (0, most)
        } else {
            (gain, (cap - speed).min(BAND - speed % BAND - 1 + gain) / gain)
        };
        let mut seconds = seconds.min(most);
        if change < 0 {
            seconds = seconds.min((speed - self.hardest()) / -change);
        }
        if seconds < 2 || change != 0 && self.scale < 1.0 {
            return 0;
        }
        let fastest = speed + change.max(0) * seconds;
        let (step, mut clear) = (self.mileposts(Distance(fastest)).0.max(1), (bound - motion.head).0 - 1);
        let margin = room - self.near() - fastest * (fastest + 2 * service);
        if change > -service && margin < 2 * service * step * seconds {
            clear = clear.min(margin / (2 * service));
        }
        if clear < step * seconds {
            seconds = (clear / step).max(0);
        }
        let run = self.mileposts(Distance(speed + (change >> 1))).0 * seconds + change * (seconds * (seconds - 1) / 2);
        (motion.head, motion.speed) = (motion.head + Distance(run), Speed(speed + change * seconds));
        seconds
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
        self.service + self.drag
    }

    fn hardest(&self) -> i64 {
        EMERGENCY * self.service + self.drag
    }

    fn mileposts(&self, run: Distance) -> Distance {
        if self.scale < 1.0 { scaled(run, self.scale) } else { run }
    }
}

#[cold]
fn scaled(run: Distance, scale: f64) -> Distance {
    Distance((run.0 as f64 * scale) as i64)
}
