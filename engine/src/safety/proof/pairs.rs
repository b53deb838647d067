//! The parts of an interlocking that is too large to explore whole: each route by itself, and each
//! two routes that need the same track or switch.

use super::parts::{POSITIONS, Part};
use super::region::Region;
use crate::ids::{RouteId, SignalId, SwitchId};
use crate::signalling::{Control, Input, Timer};
use crate::track::{Layout, Position, Section};

/// So many switch levers can be moved either way at any time. The others only go where the routes need them.
const FREE_LEVERS: usize = 3;

impl Layout {
    pub(super) fn route_pairs(&self, name: &str, signals: &[SignalId]) -> Vec<Part> {
        let routes: Vec<_> = signals.iter().flat_map(|&signal| &self.signals[signal].routes).copied().collect();
        let pairs =
            routes.iter().enumerate().flat_map(|(place, &one)| routes[place..].iter().map(move |&other| [one, other]));
        let interact = |&[one, other]: &[RouteId; 2]| {
            self.routes[one].conflicts_with(&self.routes[other])
                || self.levers_of(one).any(|lever| self.levers_of(other).any(|each| each == lever))
        };
        pairs.filter(interact).map(|pair| self.route_pair(name, pair)).collect()
    }

    fn route_pair(&self, interlocking: &str, pair @ [one, other]: [RouteId; 2]) -> Part {
        let words = |route: RouteId| {
            format!(
                "{} to {}",
                self.signals[self.routes[route].signal].name, self.tracks[self.routes[route].track].name
            )
        };
        let name = match one == other {
            true => format!("interlocking {interlocking}, {}", words(one)),
            false => format!("interlocking {interlocking}, {} with {}", words(one), words(other)),
        };
        let sections: Vec<_> =
            pair.iter().flat_map(|&route| self.routes[route].os_circuits()).map(Section::Plant).collect();
        let region = Region::around(self, self.segments_of(&sections), |_| 0);
        let mut part =
            Part::new(self, name, region, [2, 2]).with_levers(self, one == other, |route, _| pair.contains(&route));

        // The switches that the two routes share come first.
        let mut levers: Vec<_> = pair.iter().flat_map(|&route| self.levers_of(route)).collect();
        levers
            .sort_by_key(|&lever| (!pair.iter().all(|&route| self.levers_of(route).any(|each| each == lever)), lever));
        levers.dedup();
        for &lever in levers.iter().take(FREE_LEVERS) {
            part.allow(POSITIONS.map(|position| Input::Control(Control::Throw(lever, position))));
        }
        part.allow(levers.first().map(|&lever| Input::Expired(Timer::Switch(lever))));

        // Trains come in only on their way to one of the two signals.
        part.entrances.retain(|&(segment, direction)| {
            let rails = std::iter::successors(Some(segment), |&at| self.beyond(at, direction, |_| Position::Normal));
            let home = rails
                .filter_map(|at| self.segments[at].signals[direction as usize])
                .find(|&signal| self.signals[signal].control_point.is_some());
            pair.iter().any(|&route| Some(self.routes[route].signal) == home)
        });
        part
    }

    /// The switches that a route needs, with one standing for both ends of a crossover.
    fn levers_of(&self, route: RouteId) -> impl Iterator<Item = SwitchId> {
        self.routes[route].switches.iter().map(|&(switch, _)| switch).filter(|&switch| self.leads_its_lever(switch))
    }
}
