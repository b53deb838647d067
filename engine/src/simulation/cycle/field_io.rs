//! What passes between the field and everything else: wheels and controls in, changes and timers out.

use super::{Simulation, Stepping};
use crate::recorder::Recorder;
use crate::signalling::{FieldChange, Input, RouteLocking};
use crate::track::Position;
use crate::track::plan::Machine;
use crate::train::{OccupancyChange, VisibleChange};

impl Simulation<'_> {
    /// Passes to the monitor and the field what the wheels have done.
    pub(super) fn shunt(&mut self) {
        self.monitor.watch_wheels(&self.occupancy_changes, &self.trains, self.log.now);
        for index in 0..self.occupancy_changes.len() {
            self.apply_wheels(self.occupancy_changes[index]);
        }
        self.occupancy_changes.clear();
    }

    fn apply_wheels(&mut self, OccupancyChange { segment, on, .. }: OccupancyChange) {
        let segment = &self.layout.segments[segment];
        if let Some(circuit) = segment.circuit {
            self.segments_shunted[circuit] =
                if on { self.segments_shunted[circuit] + 1 } else { self.segments_shunted[circuit] - 1 };
            if self.segments_shunted[circuit] == u32::from(on) {
                self.field.apply(Input::Shunt(circuit, on));
            }
        }
        if let Some((switch, Position::Reverse)) = segment.leg_of
            && self.layout.switches[switch].machine == Machine::Spring
        {
            self.field.apply(Input::Trail(switch, on));
        }
    }

    pub(super) fn input(&mut self, input: Input) {
        self.field.apply(input);
        self.settle();
    }

    /// Lets the signals follow the field's inputs, and everyone see the result.
    pub(super) fn settle(&mut self) {
        self.field.settle();
        if self.field.has_news() {
            self.publish();
        }
    }

    /// Starts the timers that the field asks for, and tells everyone of its changes.
    fn publish(&mut self) {
        let mut changes = std::mem::take(&mut self.field.changes);
        for change in &changes {
            match change {
                // Nobody acts on these.
                FieldChange::Code(..) | FieldChange::Reason(..) | FieldChange::Lit(..) => self.log.detail(*change),
                _ => self.tell(change),
            }
        }
        if self.log.detailed {
            self.log_lamps(&changes);
        }
        changes.clear();
        self.field.changes = changes;
        for &(timer, lasts) in &self.field.timers {
            self.timers.start(timer, self.log.now + lasts);
        }
        self.field.timers.clear();
        self.monitor.watch_field(&self.trains, self.log.now);
    }

    /// Logs the signals that these changes have lit or put out. The reference loop looks at every one.
    fn log_lamps(&mut self, changes: &[FieldChange]) {
        let mut signals: Vec<_> = match self.stepping {
            Stepping::SkipIdle => changes.iter().flat_map(|&change| self.field.lamps_touched_by(change)).collect(),
            Stepping::EveryCycle => self.layout.signals.indices().collect(),
        };
        signals.sort_unstable();
        for signal in signals {
            let lit = self.field.is_lit(signal);
            if std::mem::replace(&mut self.lit[signal], lit) != lit {
                self.log.record(FieldChange::Lit(signal, lit));
            }
        }
    }

    /// The monitor is told of every change, whether or not the log takes it.
    fn tell(&mut self, change: &FieldChange) {
        if self.log.detailed || matches!(change, FieldChange::Route(_, RouteLocking::Lined(_))) {
            self.log.record(*change);
        }
        self.office.notice(change);
        self.monitor.notice(change, &self.trains, self.log.now);
        if let Some(visible) = VisibleChange::of(change, self.layout) {
            self.show(visible);
        }
    }
}
