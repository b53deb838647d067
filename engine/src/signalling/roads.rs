//! Flashers, bells and gates.

use super::{Field, FieldChange, Gates, Plug, Timer, VitalRule};
use crate::ids::{CircuitId, RoadId, SignalId};
use crate::track::{Approach, RoadCrossing, WARNING};

/// What people have asked of a road. Down prevails over up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct RoadOverrides {
    /// The watchman's lever: true for down, false for up, none for automatic.
    pub lever: Option<bool>,
    /// He has pushed the raise button with the lever up.
    pub cut_out: bool,
    pub flashers_only: bool,
    /// The trainmen's toggle, while its box is open.
    pub toggle: Option<bool>,
    pub plug: Plug,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct CrossingState {
    pub gates: Gates,
    pub overrides: RoadOverrides,
    flashers: bool,
    bell: bool,
    /// The warning has lasted its full time.
    warned: bool,
    /// The directional stick: for each approach circuit, whether its train came from the road.
    receding: Vec<bool>,
}

impl CrossingState {
    pub fn at_rest(road: &RoadCrossing) -> Self {
        let overrides =
            RoadOverrides { lever: None, cut_out: false, flashers_only: false, toggle: None, plug: Plug::Normal };
        Self {
            gates: Gates::Up,
            overrides,
            flashers: false,
            bell: false,
            warned: false,
            receding: vec![false; road.approaches.len()],
        }
    }
}

impl Field<'_> {
    /// Whether a slow train may go onto the road: the warning has run and the
    /// gates are down, or the emergency plug is in and the crew flags it.
    pub fn road_is_protected(&self, road: RoadId) -> bool {
        let crossing = &self.state.crossings[road];
        crossing.warned && crossing.gates == Gates::Down || crossing.overrides.plug == Plug::GatesUp
    }

    pub fn gates(&self, road: RoadId) -> Gates {
        self.state.crossings[road].gates
    }

    pub(super) fn is_receding(&self, road: RoadId, circuit: CircuitId) -> bool {
        self.approaches(road).any(|(approach, receding)| approach.circuit == circuit && receding)
    }

    /// A circuit is stuck out if its train has just come from the one nearer
    /// the road. One that drops by itself is taken for a train coming.
    pub(super) fn road_circuit_changed(&mut self, road: RoadId, circuit: CircuitId) {
        let RoadCrossing { islands, approaches, .. } = &self.layout.roads[road];
        if let Some(index) = approaches.iter().position(|approach| approach.circuit == circuit) {
            let track = |circuit: CircuitId| self.layout.circuits[circuit].section;
            // One island alone may have failed. A train that has crossed is on both.
            let crossed = |near: CircuitId| {
                islands.contains(&near)
                    && islands.iter().any(|&far| far != near && track(far) == track(near) && self.state.occupied[far])
            };
            let left_the_road = approaches[index].inner.iter().any(|&(inner, switch)| {
                let joined = switch.is_none_or(|(switch, position)| self.lie(switch) == position);
                joined && self.state.occupied[inner] && (crossed(inner) || self.is_receding(road, inner))
            });
            self.state.crossings[road].receding[index] = self.state.occupied[circuit] && left_the_road;
        }
        self.work_road(road);
    }

    /// A train that is given a signal toward the road is coming, wherever it came from.
    pub(super) fn road_signal_changed(&mut self, road: RoadId, signal: SignalId) {
        if self.holds_route(signal) {
            for (approach, receding) in
                self.layout.roads[road].approaches.iter().zip(&mut self.state.crossings[road].receding)
            {
                *receding &= approach.homes.iter().all(|&(home, _)| home != signal);
            }
        }
        self.work_road(road);
    }

    /// A train that is already in the approach gets its signal only after the full warning.
    pub(super) fn road_awaited_by(&self, signal: SignalId) -> Option<RoadId> {
        let behind = |approach: &Approach| {
            self.state.occupied[approach.circuit] && approach.homes.iter().any(|&(home, _)| home == signal)
        };
        let awaited =
            |&road: &RoadId| !self.road_is_protected(road) && self.layout.roads[road].approaches.iter().any(behind);
        self.layout.signals[signal].roads.iter().copied().find(awaited)
    }

    pub(super) fn gate_time_has_run(&mut self, road: RoadId) {
        match self.state.crossings[road].gates {
            Gates::Waiting => self.move_gates(road, Gates::Lowering),
            Gates::Lowering => self.move_gates(road, Gates::Down),
            Gates::Raising => self.move_gates(road, Gates::Up),
            Gates::Up | Gates::Down => {}
        }
        self.work_road(road);
    }

    pub(super) fn warning_has_run(&mut self, road: RoadId) {
        self.state.crossings[road].warned = !matches!(self.state.crossings[road].gates, Gates::Up | Gates::Raising);
        if self.state.crossings[road].warned {
            self.report(FieldChange::Warned(road));
        }
        self.work_road(road);
    }

    pub(super) fn work_road(&mut self, road: RoadId) {
        match (self.must_close(road), self.state.crossings[road].gates) {
            (true, gates @ (Gates::Up | Gates::Raising)) => {
                self.move_gates(road, if gates == Gates::Up { Gates::Waiting } else { Gates::Lowering });
                self.timers.push((Timer::Warning(road), WARNING));
            }
            (false, Gates::Waiting) => self.move_gates(road, Gates::Up),
            (false, Gates::Lowering | Gates::Down) => self.move_gates(road, Gates::Raising),
            _ => {}
        }
        let crossing = &mut self.state.crossings[road];
        crossing.warned &= !matches!(crossing.gates, Gates::Up | Gates::Raising);
        let by_hand =
            self.state.on_duty && crossing.overrides.flashers_only && crossing.overrides.plug != Plug::GatesUp;
        let flashers = by_hand || crossing.gates != Gates::Up;
        let bell = by_hand || matches!(crossing.gates, Gates::Waiting | Gates::Lowering);
        let was = (std::mem::replace(&mut crossing.flashers, flashers), std::mem::replace(&mut crossing.bell, bell));
        if was.0 != flashers {
            self.report(FieldChange::Flashers(road, flashers));
        }
        if was.1 != bell {
            self.report(FieldChange::Bell(road, bell));
        }
    }

    /// Only the emergency plug raises the gates with a train on the road itself.
    fn must_close(&self, road: RoadId) -> bool {
        let RoadOverrides { lever, cut_out, toggle, plug, .. } = self.state.crossings[road].overrides;
        let wished_down = self.state.on_duty && lever == Some(true) || toggle == Some(true);
        let wished_up = self.state.on_duty && cut_out || toggle == Some(false);
        let on_the_road = self.any_occupied(&self.layout.roads[road].islands);
        plug != Plug::GatesUp && (on_the_road || wished_down || !wished_up && self.train_coming(road))
    }

    fn train_coming(&self, road: RoadId) -> bool {
        self.approaches(road).any(|(approach, receding)| {
            let held = approach.homes.iter().any(|&(home, holds)| holds && !self.holds_route(home));
            self.state.occupied[approach.circuit] && !receding && !held && !VitalRule::RoadApproach.is_defeated()
        })
    }

    fn approaches(&self, road: RoadId) -> impl Iterator<Item = (&Approach, bool)> {
        self.layout.roads[road].approaches.iter().zip(self.state.crossings[road].receding.iter().copied())
    }

    fn holds_route(&self, signal: SignalId) -> bool {
        let route = self.layout.signals[signal].control_point.and_then(|point| self.route_locking(point).route());
        route.is_some_and(|route| self.layout.routes[route].signal == signal)
    }

    fn move_gates(&mut self, road: RoadId, gates: Gates) {
        let was_down = self.gates_lamp(road);
        self.state.crossings[road].gates = gates;
        self.report(FieldChange::Gates(road, gates));
        self.show_gates(road, was_down);
        let plan = &self.layout.roads[road].plan;
        match gates {
            Gates::Waiting => self.timers.push((Timer::Gates(road), plan.gate_delay)),
            Gates::Lowering | Gates::Raising => self.timers.push((Timer::Gates(road), plan.gate_travel)),
            Gates::Up | Gates::Down => {}
        }
    }
}
