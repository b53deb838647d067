//! A train's motion between the seconds in which something happens to it.
//!
//! The fast path runs a train ahead by the same arithmetic as the every-cycle
//! loop, and leaves it alone until the second in which it next needs a cycle.

use super::driving::Motion;
use super::{GLANCE, SAMPLE, Train};
use crate::event::Obstacle;
use crate::ids::SignalId;
use crate::layout::Layout;
use crate::rulebook::Indication;
use crate::units::{Distance, Speed, Time};

/// The longest that a moving train is left alone.
const LONGEST: Time = Time::minutes(10);

/// The speed and the place up to which a train needs no watching.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leeway {
    pub speed: Speed,
    pub head: Distance,
}

impl Train<'_> {
    /// Brings the body up to a second before the train next needs a cycle.
    pub fn catch_up(&mut self, now: Time) {
        if self.as_of < now && self.body.speed > Speed::ZERO {
            let boundless = Leeway { speed: Speed::UNLIMITED, head: Distance::UNLIMITED };
            let motion = if now + Time(1) == self.wakes { self.ahead } else { self.run_on(now, boundless).1 };
            self.set_motion(motion);
        }
        self.as_of = now;
    }

    /// Works out when the train next needs a cycle. It must be up to date.
    pub fn run_ahead(&mut self, layout: &Layout, leeway: Leeway, detailed: bool) {
        let (now, body) = (self.as_of, &self.body);
        self.wakes = match self.leaves {
            Some(leaves) if now < leaves || self.has_arrived() => leaves,
            _ if self.outlook.is_wary() => now + Time(1),
            _ if body.speed == Speed::ZERO && self.unmoved => {
                self.may_proceed_at(layout).map_or(Time::UNLIMITED, |(at, _)| at)
            }
            _ if body.speed == Speed::ZERO => now + Time(1),
            _ => {
                let rear =
                    body.segments.first().map(|&rear| layout.segments[rear].span.end(body.direction) + body.length);
                let joint = body.segments.last().map(|&head| layout.segments[head].span.end(body.direction));
                let station =
                    (!self.working.stops_at(self.call)).then(|| body.direction.along(self.working.calls[self.call].at));
                let head = [rear, joint, station]
                    .into_iter()
                    .flatten()
                    .fold(leeway.head.min(self.outlook.valid_to), Distance::min);
                let until = if detailed { last_before(SAMPLE, now) } else { now + LONGEST };
                let (time, motion) = self.run_on(until, Leeway { head, ..leeway });
                self.ahead = motion;
                self.wakes = time + Time(1);
                return;
            }
        };
        self.ahead = self.motion();
    }

    /// When he may go on from the red signal that holds him, if time alone will free him.
    pub(super) fn may_proceed_at(&self, layout: &Layout) -> Option<(Time, SignalId)> {
        let (Obstacle::Signal(signal), since) = self.held? else { return None };
        let permissive = layout.rulebook.indication(layout.signals[signal].stop) == Indication::StopAndProceed;
        (permissive || self.dispatched && self.engineman.has_overrun())
            .then_some((since + layout.rulebook.stop_and_proceed_wait, signal))
    }

    /// The motion at the end of the second `now`.
    #[inline(always)]
    pub(super) fn second(&self, mut motion: Motion, now: Time) -> Motion {
        if self.watches_the_time(motion) && now.0 % GLANCE.0 == 0 {
            motion.pace = self.pace(motion.head, now);
        }
        self.outlook.drive(motion, self.throttle(motion.speed))
    }

    /// He checks his watch while it is the schedule that holds him back.
    fn watches_the_time(&self, motion: Motion) -> bool {
        motion.pace < self.outlook.ceiling
    }

    #[inline(never)]
    pub(super) fn pace(&self, head: Distance, now: Time) -> Speed {
        let Some((call, place)) = self.outlook.timed.filter(|&(_, place)| place > head) else {
            return Speed::UNLIMITED;
        };
        self.working.pace(call, Distance(((place - head).0 as f64 / self.outlook.scale) as i64), now)
    }

    pub(super) fn motion(&self) -> Motion {
        Motion { head: self.body.head, speed: self.body.speed, pace: self.pace }
    }

    pub(super) fn set_motion(&mut self, motion: Motion) {
        (self.body.head, self.body.speed, self.pace) = (motion.head, motion.speed, motion.pace);
    }

    fn throttle(&self, speed: Speed) -> i64 {
        self.acceleration[speed.whole_mph().min(self.acceleration.len() - 1)]
    }

    /// The last second up to `until` that the train is sure to end moving and within its leeway, and its motion then.
    fn run_on(&self, until: Time, leeway: Leeway) -> (Time, Motion) {
        let (mut time, mut motion) = (self.as_of, self.motion());
        let within_limit = self.outlook.ceiling.max(motion.speed) <= leeway.speed;
        while time < until {
            let most = if self.watches_the_time(motion) { until.min(last_before(GLANCE, time)) } else { until } - time;
            if within_limit && most > Time::ZERO {
                let throttle = self.throttle(motion.speed);
                let (seconds, bounded) = self.outlook.drive_evenly(&mut motion, throttle, leeway.head, most.0);
                time += Time(seconds);
                if bounded {
                    break;
                } else if seconds > 0 {
                    continue;
                }
            }
            let next = self.second(motion, time + Time(1));
            if next.head >= leeway.head || next.speed > leeway.speed || next.speed == Speed::ZERO {
                break;
            }
            (time, motion) = (time + Time(1), next);
        }
        (time, motion)
    }
}

/// The second before the next that falls on an interval.
fn last_before(interval: Time, now: Time) -> Time {
    now + interval - Time(now.0.rem_euclid(interval.0) + 1)
}
