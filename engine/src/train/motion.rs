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
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leeway {
    pub speed: Speed,
    pub head: Distance,
}

impl Train<'_> {
    /// Brings the body up to a second before the train next needs a cycle.
    pub fn catch_up(&mut self, now: Time) {
        if self.as_of < now && self.body.speed > Speed::ZERO {
            self.set_motion(self.run_on(now, Leeway { speed: Speed::UNLIMITED, head: Distance::UNLIMITED }).1);
        }
        self.as_of = now;
    }

    /// Works out when the train next needs a cycle. It must be up to date.
    #[inline]
    pub fn run_ahead(&mut self, layout: &Layout, leeway: Leeway, detailed: bool) {
        let (now, moving) = (self.as_of, self.body.speed > Speed::ZERO);
        (self.wakes, self.ahead) = match self.leaves {
            Some(leaves) if now < leaves || self.has_arrived() => (leaves, None),
            _ if self.outlook.is_wary() || !moving && !self.unmoved => (now + Time(1), None),
            _ if !moving => (self.may_proceed_at(layout).map_or(Time::UNLIMITED, |(at, _)| at), None),
            _ => {
                let head = leeway.head.min(self.outlook.valid_to).min(self.next_joint);
                let until = if detailed { next_on(SAMPLE, now) } else { now + LONGEST };
                let (time, motion) = self.run_on(until, Leeway { head, ..leeway });
                (time, Some(motion))
            }
        };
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
    fn second(&self, mut motion: Motion, now: Time) -> Motion {
        if self.watches_the_time(motion) && now.0 % GLANCE.0 == 0 {
            motion.pace = self.pace(motion.head, now);
        }
        self.outlook.drive(motion, self.throttle(motion.speed))
    }

    #[inline(never)]
    pub(super) fn next_second(&self) -> Motion {
        self.second(self.motion(), self.as_of)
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

    /// Runs on to `until`, or to the first second that ends at a stand or outside the leeway. Says which, and the motion then.
    #[inline(never)]
    fn run_on(&self, until: Time, leeway: Leeway) -> (Time, Motion) {
        let (mut time, mut motion) = (self.as_of, self.motion());
        let within_limit = self.outlook.ceiling.max(motion.speed) <= leeway.speed;
        loop {
            let last = if self.watches_the_time(motion) { until.min(next_on(GLANCE, time) - Time(1)) } else { until };
            let throttle = self.throttle(motion.speed);
            if within_limit
                && time < last
                && let seconds @ 1.. = self.outlook.drive_evenly(&mut motion, throttle, leeway.head, (last - time).0)
            {
                time += Time(seconds);
            } else {
                time += Time(1);
                motion = self.second(motion, time);
                if motion.speed > leeway.speed || motion.speed == Speed::ZERO {
                    return (time, motion);
                }
            }
            if motion.head >= leeway.head || time >= until {
                return (time, motion);
            }
        }
    }
}

/// The next second that falls on an interval.
fn next_on(interval: Time, now: Time) -> Time {
    now + interval - Time(now.0.rem_euclid(interval.0))
}
