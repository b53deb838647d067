//! Finds a train's straightest way over the line, as a list of routes.

use rustc_hash::FxHashMap;

use crate::ids::{RouteId, TrackId};
use crate::track::{Layout, Position, Route, STANDOFF, TrackKind};
use crate::train::Working;

pub(super) struct PathFinder<'a> {
    pub layout: &'a Layout,
    pub working: &'a Working,
    /// The routes that it could use, in the layout's order.
    pub in_range: &'a [RouteId],
    /// The numbers of the tracks to keep off.
    pub avoided: &'a [u32],
}

impl PathFinder<'_> {
    /// Carries `routes` on to the last station. Ties go to the route that the layout lists first.
    pub fn routes(&self, mut routes: Vec<RouteId>) -> Option<Vec<RouteId>> {
        let layout = self.layout;
        // A signal's routes come after those of the signal ahead, so each
        // route's best continuation is known by the time it is needed.
        let mut onward: FxHashMap<RouteId, (u32, Option<RouteId>)> = FxHashMap::default();
        onward.reserve(self.in_range.len());
        let in_range = || self.in_range.iter().map(|&id| (id, &layout.routes[id]));
        for (id, route) in in_range() {
            if self.may_use(route) || routes.last() == Some(&id) {
                let choices = route.exit.iter().flat_map(|&exit| &layout.signals[exit].routes);
                let best = choices.filter_map(|&next| Some((onward.get(&next)?.0, Some(next)))).min();
                let rest = if self.serves(route, self.working.calls.len() - 1) { Some((0, None)) } else { best };
                let turnouts = route.switches.iter().filter(|&&(_, position)| position == Position::Reverse).count();
                let detour = if layout.tracks[route.track].kind == TrackKind::Main { 0 } else { 3 };
                onward.extend(rest.map(|(cost, next)| (id, (cost + turnouts as u32 + detour, next))));
            }
        }
        if routes.is_empty() {
            let starts = in_range().filter(|(_, route)| self.may_start(route));
            routes.push(starts.filter_map(|(id, _)| Some((onward.get(&id)?.0, id))).min()?.1);
        }
        while let Some(next) = onward.get(routes.last()?)?.1 {
            routes.push(next);
        }
        Some(routes)
    }

    /// A train keeps to the current of traffic, and out of sidings that it overhangs.
    fn may_use(&self, route: &Route) -> bool {
        let track = &self.layout.tracks[route.track];
        let bypasses = |via: TrackId| via != route.track && track.span.overlaps(self.layout.tracks[via].span);
        !route.against_current
            && !self.avoided.contains(&route.track.raw())
            && !self.working.via.is_some_and(bypasses)
            && (track.kind != TrackKind::Siding || self.working.consist.length + STANDOFF * 2 <= track.whole_length)
    }

    fn may_start(&self, route: &Route) -> bool {
        self.working.track.is_none_or(|track| track == route.track)
            && self.layout.tracks[route.track].holds(self.working.consist.length)
            && self.serves(route, 0)
    }

    fn serves(&self, route: &Route, call: usize) -> bool {
        let (start, end) = (route.ends - route.length, route.ends);
        let berth = self.working.berth(&self.layout.tracks[route.track], call);
        berth.is_some_and(|berth| start - STANDOFF < berth && berth <= end - STANDOFF)
    }
}
