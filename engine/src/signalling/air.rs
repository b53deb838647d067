//! The compressors and reservoir of electro-pneumatic switches. Nothing here is
//! vital: want of air can only leave a switch where it is.

use super::{Fault, Field, FieldChange, Refusal, Timer, require};
use crate::ids::ControlPointId;
use crate::track::plan::Air;

#[derive(Clone, Copy, Debug)]
pub(super) struct Reservoir {
    pounds: u32,
    /// Each compressor's pressure switch is closed.
    called: [bool; 2],
    running: [bool; 2],
    /// A pound is being added.
    pumping: bool,
}

impl Reservoir {
    pub fn full(air: Option<Air>) -> Self {
        Self { pounds: air.map_or(0, |air| air.cut_out[0]), called: [false; 2], running: [false; 2], pumping: false }
    }
}

impl Field<'_> {
    /// The low-pressure indication stands for as long as the second compressor is wanted.
    pub fn air_is_low(&self, point: ControlPointId) -> bool {
        self.reservoirs[point].called[1]
    }

    pub(super) fn draw_air(&mut self, point: ControlPointId) -> Result<(), Refusal> {
        let Some(air) = self.layout.practice.air else { return Ok(()) };
        require(self.reservoirs[point].pounds >= air.least + air.per_throw, Refusal::NoAir)?;
        self.set_pressure(point, self.reservoirs[point].pounds - air.per_throw);
        Ok(())
    }

    pub(super) fn pump(&mut self, point: ControlPointId) {
        let reservoir = &mut self.reservoirs[point];
        reservoir.pumping = false;
        let pounds = reservoir.pounds + reservoir.running.iter().map(|&running| u32::from(running)).sum::<u32>();
        self.set_pressure(point, pounds);
    }

    pub(super) fn set_pressure(&mut self, point: ControlPointId, pounds: u32) {
        if std::mem::replace(&mut self.reservoirs[point].pounds, pounds) != pounds {
            self.report(FieldChange::Air(point, pounds));
        }
        self.work_compressors(point);
    }

    pub(super) fn work_compressors(&mut self, point: ControlPointId) {
        let Some(air) = self.layout.practice.air else { return };
        for number in 0..2 {
            let dead = self.has_fault(Fault::Power) || number == 0 && self.has_fault(Fault::Compressor(point));
            let reservoir = &mut self.reservoirs[point];
            let called = &mut reservoir.called[number];
            *called = reservoir.pounds <= air.cut_in[number] || *called && reservoir.pounds < air.cut_out[number];

            let running = *called && !dead;
            if std::mem::replace(&mut reservoir.running[number], running) != running {
                self.report(FieldChange::Compressor(point, number, running));
            }
        }
        let reservoir = &mut self.reservoirs[point];
        if reservoir.running.contains(&true) && !std::mem::replace(&mut reservoir.pumping, true) {
            self.timers.push((Timer::Air(point), air.pump_time));
        }
    }
}
