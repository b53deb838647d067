//! What a moving train runs onto and off.

use super::{Footfall, Train, View};
use crate::event::{Log, Movement};
use crate::ids::SegmentId;
use crate::layout::{Position, Section};
use crate::plan::Machine;
use crate::units::Distance;

impl Train<'_> {
    #[inline(never)]
    pub(super) fn follow_rails(&mut self, view: View, log: &mut Log, footfalls: &mut Vec<Footfall>) {
        let View { layout, field, .. } = view;
        let section = |segment: SegmentId| layout.segments[segment].section;
        while let Some(behind) = self.body.segments.last().copied()
            && let Some(segment) = self.body.enter_next(layout, |switch| field.lie(switch))
        {
            footfalls.push((segment, true));
            if let Some(signal) = layout.segments[segment].signals[self.body.direction as usize] {
                self.engineman.pass(signal, &self.body, view);
                self.stale |= self.outlook.clear_signal.take() != Some(signal);
                self.outlook.read_to = -Distance::UNLIMITED;
                self.record(Movement::Signal(signal, field.aspect(signal)), log);
            }
            self.stale |= layout.segments[segment].scale != self.outlook.scale;
            if let Some(circuit) =
                layout.segments[segment].circuit.filter(|&circuit| layout.segments[behind].circuit != Some(circuit))
            {
                self.record(Movement::Shunt(circuit), log);
            }
            if let Section::Track(track) = section(segment)
                && section(behind) != section(segment)
            {
                self.record(Movement::Take(track), log);
                self.stale |= !layout.tracks[track].boards.is_empty();
            }
            if let Some(road) = layout.segments[segment].roads[self.body.direction as usize] {
                self.record(Movement::Road(road, true), log);
            }
            // No signal governs a move through a hand-throw turnout.
            if let Some((switch, Position::Reverse)) = layout.segments[segment].leg_of
                && layout.switches[switch].machine == Machine::Hand
            {
                self.engineman.run_on_sight();
                self.look_again();
            }
        }
        while let Some(segment) = self.body.leave_last(layout) {
            footfalls.push((segment, false));
            if let Some(road) = layout.segments[segment].roads[!self.body.direction as usize] {
                self.record(Movement::Road(road, false), log);
            }
            if let Section::Plant(point) = section(segment)
                && self.body.segments.first().is_some_and(|&next| section(next) != section(segment))
            {
                self.record(Movement::Clear(point), log);
            }
        }
        self.next_joint = self.body.next_joint(layout);
    }
}
