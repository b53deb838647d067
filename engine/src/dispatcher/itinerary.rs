//! One way for a train to get over the line, and the choice among such ways.

use index_vec::{IndexVec, index_vec};

use crate::ids::{ControlPointId, RouteId, TrackId};
use crate::layout::{Layout, Position, Route, STANDOFF, Section, TrackKind};
use crate::rulebook::Indication;
use crate::train::{Working, on_sight_speed};
use crate::units::{Distance, Speed};

/// One block of an itinerary. All places are distances along.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub route: RouteId,
    /// Where the head waits for this block. For the first, where it starts.
    pub gate: Distance,
    /// The next gate, or where it finally stops.
    pub end: Distance,
    /// The control point that must be lined to enter it.
    pub point: Option<ControlPointId>,
    /// The limits at its signal and along it.
    pub entry_speed: Speed,
    pub speed: Speed,
    pub scale: f64,
}

/// A train's use of one section.
#[derive(Clone, Debug)]
pub(super) struct Occupation {
    pub section: Section,
    pub steps: std::ops::Range<usize>,
    /// Where the head is when the rear has left the section, and the control
    /// point beyond it.
    pub cleared_at: Distance,
    /// Whether another train can be signalled into it behind this one, or this one behind another.
    pub shared: bool,
}

#[derive(Debug)]
pub(crate) struct Itinerary {
    pub(super) steps: Vec<Step>,
    pub(super) occupations: Vec<Occupation>,
    /// Where the head is at each call.
    pub(super) places: Vec<Distance>,
    pub(super) origin: TrackId,
    pub(super) sidings: u32,
}

impl Itinerary {
    /// The straightest way that begins with `fixed` and keeps off the
    /// `avoided` tracks. Ties go to the route that the layout lists first.
    pub(super) fn find(layout: &Layout, working: &Working, fixed: &[Step], avoided: &[TrackId]) -> Option<Self> {
        let finder = Finder { layout, working, avoided };
        // A signal's routes come after those of the signal ahead, so each
        // route's best continuation is known by the time it is needed.
        let mut onward: IndexVec<RouteId, Option<(u32, Option<RouteId>)>> = index_vec![None; layout.routes.len()];
        for (id, route) in layout.routes.iter_enumerated() {
            if finder.may_use(route) || fixed.last().is_some_and(|step| step.route == id) {
                let choices = route.exit.iter().flat_map(|&exit| &layout.signals[exit].routes);
                let best = choices.filter_map(|&next| Some((onward[next]?.0, Some(next)))).min();
                let rest = if finder.serves(route, working.calls.len() - 1) { Some((0, None)) } else { best };
                let turnouts =
                    route.switches.iter().filter(|&&(_, position)| position == Position::Reverse).count() as u32;
                let detour = if layout.tracks[route.track].kind == TrackKind::Main { 0 } else { 3 };
                onward[id] = rest.map(|(cost, next)| (cost + turnouts + detour, next));
            }
        }
        let mut routes: Vec<_> = fixed.iter().map(|step| step.route).collect();
        if routes.is_empty() {
            let starts = layout.routes.iter_enumerated().filter(|(_, route)| finder.may_start(route));
            routes.push(starts.filter_map(|(id, _)| Some((onward[id]?.0, id))).min()?.1);
        }
        while let Some(next) = onward[*routes.last()?]?.1 {
            routes.push(next);
        }
        finder.itinerary(&routes)
    }

    pub fn exists(layout: &Layout, working: &Working) -> bool {
        Self::find(layout, working, &[], &[]).is_some()
    }

    pub(super) fn occupation(&self, section: Section) -> Option<&Occupation> {
        self.occupations.iter().find(|occupation| occupation.section == section)
    }

    /// The step that a head at this place is in.
    pub(super) fn step_at(&self, head: Distance) -> usize {
        self.steps.partition_point(|step| step.gate < head).saturating_sub(1)
    }
}

struct Finder<'a> {
    layout: &'a Layout,
    working: &'a Working,
    avoided: &'a [TrackId],
}

impl Finder<'_> {
    /// A train keeps to the current of traffic, and out of sidings that it overhangs.
    fn may_use(&self, route: &Route) -> bool {
        let track = &self.layout.tracks[route.track];
        self.layout.signals[route.signal].direction == self.working.direction
            && !route.against_current
            && !self.avoided.contains(&route.track)
            && self
                .working
                .via
                .is_none_or(|via| via == route.track || !track.span.overlaps(self.layout.tracks[via].span))
            && (track.kind != TrackKind::Siding || track.holds(self.working.consist.length))
    }

    fn may_start(&self, route: &Route) -> bool {
        self.working.track.is_none_or(|track| track == route.track)
            && self.layout.tracks[route.track].holds(self.working.consist.length)
            && self.serves(route, 0)
    }

    fn berth(&self, track: TrackId, call: usize) -> Option<Distance> {
        let direction = self.working.direction;
        self.layout.tracks[track].berth(
            direction,
            direction.along(self.working.calls[call].at),
            self.working.consist.length,
        )
    }

    fn serves(&self, route: &Route, call: usize) -> bool {
        let (start, end) = (route.span.start(self.working.direction), route.span.end(self.working.direction));
        self.berth(route.track, call).is_some_and(|berth| start - STANDOFF < berth && berth <= end - STANDOFF)
    }

    fn itinerary(&self, routes: &[RouteId]) -> Option<Itinerary> {
        let (layout, working) = (self.layout, self.working);
        let direction = working.direction;
        let tracks = || routes.iter().map(|&route| layout.routes[route].track);
        let place = |call: usize| match working.stops_at(call) {
            true => tracks().find_map(|track| self.berth(track, call)),
            false => Some(direction.along(working.calls[call].at)),
        };
        let places: Vec<_> = (0..working.calls.len()).map(place).collect::<Option<_>>()?;
        let mut way =
            Itinerary { steps: Vec::new(), occupations: Vec::new(), origin: tracks().next()?, sidings: 0, places };
        for (index, &id) in routes.iter().enumerate() {
            let route = &layout.routes[id];
            let point = layout.signals[route.signal].control_point.filter(|_| index > 0);
            let gate = if index == 0 { way.places[0] } else { route.span.start(direction) - STANDOFF };
            let end = (route.span.end(direction) - STANDOFF).min(*way.places.last()?);
            let on_sight =
                route.on_code.iter().all(|&(aspect, _)| layout.rulebook.indication(aspect) == Indication::Restricting);
            let speed = if on_sight && index > 0 {
                on_sight_speed(layout, &working.consist)
            } else {
                layout.tracks[route.track].speed
            };
            way.steps.push(Step {
                route: id,
                gate,
                end,
                point,
                entry_speed: route.speed.min(speed),
                speed,
                scale: layout.tracks[route.track].scale,
            });
            let blocks = index > 0 && layout.tracks[route.track].is_signalled();
            let occupy = |section, cleared_at| Occupation {
                section,
                steps: index..index + 1,
                cleared_at,
                shared: blocks && matches!(section, Section::Track(_)),
            };
            match (point, way.occupations.last_mut()) {
                (None, Some(track)) => track.steps.end = index + 1,
                (_, behind) => {
                    if let (Some(point), Some(behind)) = (point, behind) {
                        let cleared_at = layout.control_points[point].span.end(direction) + working.consist.length;
                        behind.cleared_at = cleared_at;
                        way.occupations.push(occupy(Section::Plant(point), cleared_at));
                    }
                    way.occupations.push(occupy(Section::Track(route.track), Distance::UNLIMITED));
                    way.sidings += u32::from(layout.tracks[route.track].kind == TrackKind::Siding);
                }
            }
        }
        Some(way)
    }
}
