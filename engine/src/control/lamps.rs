//! The panel. It is dark except where a lamp has something to say.

use super::{Glow, Lamp, Office, OfficeChange};
use crate::ids::{ControlPointId, SignalId, TrackId};
use crate::recorder::Recorder;
use crate::signalling::RouteLocking;

/// The lamps of one control point that are not dark. Switch levers and
/// approaches are bits, in the order of the control point's own lists.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct LitLamps {
    switch_levers: u32,
    approaches: u32,
    section: bool,
    low_air: bool,
    signal: Option<SignalId>,
    exit: Option<TrackId>,
    signal_lever: Option<Glow>,
}

impl Office<'_> {
    /// Brings one control point's lamps up to date.
    pub(super) fn relight(&mut self, id: ControlPointId, log: &mut impl Recorder<OfficeChange>) {
        if log.is_detailed() {
            self.log_lamps(id, log);
        }
    }

    fn log_lamps(&mut self, id: ControlPointId, log: &mut impl Recorder<OfficeChange>) {
        let (point, new) = (&self.layout.control_points[id], self.lamps(id));
        let old = std::mem::replace(&mut self.columns[id].lit, new);
        let mut show = |lamp, lit: bool| log.record(OfficeChange::Lamp(lamp, if lit { Glow::Lit } else { Glow::Dark }));
        for (place, lit) in changed_bits(old.switch_levers, new.switch_levers) {
            show(Lamp::SwitchLever(point.switches[place]), lit);
        }
        for (place, lit) in changed_bits(old.approaches, new.approaches) {
            show(Lamp::Approach(point.signals[place]), lit);
        }
        if old.section != new.section {
            show(Lamp::Section(id), new.section);
        }
        if old.low_air != new.low_air {
            show(Lamp::LowAir(id), new.low_air);
        }
        if old.signal != new.signal {
            old.signal.into_iter().for_each(|signal| show(Lamp::Signal(signal), false));
            new.signal.into_iter().for_each(|signal| show(Lamp::Signal(signal), true));
        }
        if old.exit != new.exit {
            old.exit.into_iter().for_each(|track| show(Lamp::Exit(id, track), false));
            new.exit.into_iter().for_each(|track| show(Lamp::Exit(id, track), true));
        }
        if old.signal_lever != new.signal_lever {
            log.record(OfficeChange::Lamp(Lamp::SignalLever(id), new.signal_lever.unwrap_or(Glow::Dark)));
        }
    }

    fn lamps(&self, id: ControlPointId) -> LitLamps {
        let (layout, column) = (self.layout, &self.columns[id]);
        let shown = &column.indications;
        let switches = layout.control_points[id].switches.iter().enumerate();
        let out_of_agreement = switches.filter(|&(place, &switch)| !shown.switch_is(place, self.switch_levers[switch]));
        let signal =
            shown.plant.locking.route().filter(|_| shown.plant.signal_clear).map(|route| layout.routes[route].signal);
        let held = shown.plant.locking.route().filter(|_| !shown.os_occupied());
        let disagrees = column.signal_lever != signal.map(|signal| layout.signals[signal].direction);
        LitLamps {
            switch_levers: out_of_agreement.map(|(place, _)| 1 << place).sum(),
            approaches: shown.approaches(),
            section: shown.os_occupied(),
            low_air: shown.plant.low_air,
            signal,
            exit: held.or_else(|| self.checked_route(id)).map(|route| layout.routes[route].track),
            signal_lever: match shown.plant.locking {
                RouteLocking::TimeRunning(_) => Some(Glow::Flashing),
                _ => disagrees.then_some(Glow::Lit),
            },
        }
    }
}

/// The place of each bit that differs, and whether it is now set.
fn changed_bits(old: u32, new: u32) -> impl Iterator<Item = (usize, bool)> {
    let mut differing = old ^ new;
    std::iter::from_fn(move || {
        let place = (differing != 0).then(|| differing.trailing_zeros())?;
        differing &= differing - 1;
        Some((place as usize, new >> place & 1 == 1))
    })
}
