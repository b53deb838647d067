//! Finding where two trajectories of a forecast want one section at once.

use std::rc::Rc;

use crate::dispatch::plan::constraint::{Precedence, SectionUse};
use crate::dispatch::plan::context::PlanningContext;
use crate::dispatch::plan::trajectory::Trajectory;
use crate::track::Section;
use crate::units::Time;

/// A section that two trains want at once, with the earlier of them as `first`, and when the other comes to it.
#[derive(Clone, Copy)]
pub(crate) struct Conflict {
    pub precedence: Precedence,
    time: Time,
    /// When the earlier came to it.
    pub begins: Time,
}

impl Conflict {
    /// The earliest is settled first. Settling a track settles the control point before it, so tracks go first.
    pub fn rank(&self) -> (Time, bool) {
        rank(self.time, self.precedence.section)
    }
}

fn rank(time: Time, section: Section) -> (Time, bool) {
    (time, matches!(section, Section::Plant(_)))
}

impl PlanningContext<'_> {
    /// The first conflict between two trains, which are known to have none that is over by `clear_until`.
    pub fn conflict(
        &self,
        trajectories: &[Rc<Trajectory>],
        one: usize,
        other: usize,
        clear_until: Time,
    ) -> Option<Conflict> {
        let (sooner, later) =
            if trajectories[one].ends <= trajectories[other].ends { (one, other) } else { (other, one) };
        // All that has gone before the later train wants its first track is clear of it.
        let clear_until = match self.entries[later].granted {
            0 => clear_until.max(trajectories[later].leg_times[0].wanted),
            _ => clear_until,
        } - self.setting_time;
        if trajectories[sooner].ends > clear_until {
            self.compare(trajectories, sooner, later, clear_until)
        } else {
            None
        }
    }

    /// Follows `one` over the line. The sections that it has left by `clear_until` need no look.
    fn compare(
        &self,
        trajectories: &[Rc<Trajectory>],
        one: usize,
        other: usize,
        mut clear_until: Time,
    ) -> Option<Conflict> {
        let (mine, theirs, entries) =
            (&*trajectories[one], &*trajectories[other], [self.entries[one], self.entries[other]]);
        let opposing = entries[0].working.direction != entries[1].working.direction;
        let (mut earliest, mut best) = (None, (Time::UNLIMITED, false));
        for own in &mine.way.occupations[entries[0].cleared..] {
            let gone = mine.leg_times[own.legs.end].entered;
            if gone <= clear_until {
                continue;
            }
            let Some(rival) = theirs.way.occupation(own.section) else { continue };
            let leg_times = [&mine.leg_times[own.legs.start], &theirs.leg_times[rival.legs.start]];
            if leg_times[0].entered > best.0 {
                break;
            }
            let open = [own.steps.start >= entries[0].granted, rival.steps.start >= entries[1].granted];
            // Most often one has long gone when the other comes.
            if open[1] && gone + self.setting_time <= leg_times[1].wanted {
                clear_until = if opposing { clear_until } else { leg_times[1].wanted - self.setting_time };
                continue;
            }
            if open[0] && theirs.leg_times[rival.legs.end].entered + self.setting_time <= leg_times[0].wanted {
                // An opposing train that has been here has been everywhere further on.
                if opposing { break } else { continue }
            }
            let time = leg_times[0].entered.max(leg_times[1].entered);
            if open == [false; 2] || rank(time, own.section) >= best {
                continue;
            }
            let claims = [
                SectionUse { train: one, way: &mine.way, occupation: own },
                SectionUse { train: other, way: &theirs.way, occupation: rival },
            ];
            let first = usize::from((leg_times[0].entered, one) > (leg_times[1].entered, other));
            let (ahead, behind) = (&claims[first], &claims[1 - first]);
            let may_go_second = |place: usize| {
                open[place] || entries[1 - place].may_start_before(entries[place], claims[place].occupation)
            };
            let in_order = may_go_second(1 - first) && self.keeps_order(trajectories, ahead, behind)
                || may_go_second(first) && self.keeps_order(trajectories, behind, ahead);
            if !in_order {
                let precedence = Precedence { first: ahead.train, then: behind.train, section: own.section };
                (earliest, best) =
                    (Some(Conflict { precedence, time, begins: leg_times[first].entered }), rank(time, own.section));
            }
        }
        earliest
    }
}
