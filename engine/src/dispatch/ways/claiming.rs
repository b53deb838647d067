//! Works out the claims of a way from its steps and sections.

use super::claim::{Claim, Resource, Taken};
use super::itinerary::{Itinerary, Occupation};
use super::leg::PathPoint;
use crate::ids::{RouteId, TrackId};
use crate::track::{Layout, Section};
use crate::train::Working;
use crate::units::{Direction, Distance};

impl Itinerary {
    pub(super) fn add_claims(&mut self, layout: &Layout, working: &Working) {
        for place in 0..self.occupations.len() {
            let Occupation { section, ref steps, cleared, shared, taken, .. } = self.occupations[place];
            let (first, steps) = (self.claims.len(), steps.clone());
            match section {
                Section::Plant(circuit) => {
                    self.claims.push(Claim::sole(Resource::os_section(circuit), steps.start, taken, cleared))
                }
                // A train that can share a track with none takes it in both directions.
                Section::Track(track) => {
                    let directions = Direction::BOTH.into_iter().filter(|&way| way == working.direction || !shared);
                    self.claims.extend(directions.map(|way| Claim {
                        takes: Resource::traffic(layout, track, way),
                        excludes: Resource::traffic(layout, track, !way),
                        step: steps.start,
                        taken,
                        cleared,
                    }));
                }
            }
            let blocks = self.claims.len();
            if shared && steps.start == 0 {
                self.claim_blocks_in_rear(layout, working);
            }
            for step in steps.clone().filter(|_| shared) {
                let taken = if step == steps.start { Taken::WhenGiven } else { Taken::WhenPassed };
                let block = Resource::block(layout, self.steps[step].route);
                self.claims.push(Claim::sole(block, step, taken, self.steps[step].cleared));
            }
            let occupation = &mut self.occupations[place];
            (occupation.claims, occupation.blocks) = (first..self.claims.len(), blocks..self.claims.len());
        }
    }

    /// A train that is put on the line also needs the blocks under its rear. For that moment it needs those behind
    /// them too, back to the signal that warns of it, so that no train finds a signal dropped in its face.
    fn claim_blocks_in_rear(&mut self, layout: &Layout, working: &Working) {
        let (step, first) = (&self.steps[0], self.claims.len());
        let starts = |route: RouteId| layout.routes[route].ends - layout.routes[route].length;
        let (rear, mut route) = (step.gate - working.consist.length, step.route);
        let mut at_stop = starts(route);
        while starts(route) > rear.min(at_stop - layout.practice.braking_distance)
            && let Some(behind) = block_behind(layout, route, self.origin)
        {
            let is_under_it = starts(route) > rear;
            (route, at_stop) = (behind, if is_under_it { starts(behind) } else { at_stop });
            let cleared = if is_under_it { step.cleared } else { self.start() };
            self.claims.insert(first, Claim::sole(Resource::block(layout, route), 0, Taken::WhenGiven, cleared));
        }
    }

    /// Where the train is put on the line.
    pub(super) fn start(&self) -> PathPoint {
        PathPoint::on(&self.legs, self.places[0] - Distance(1))
    }
}

fn block_behind(layout: &Layout, route: RouteId, track: TrackId) -> Option<RouteId> {
    let signal = Some(layout.routes[route].signal);
    layout.tracks[track].routes.iter().copied().find(|&behind| layout.routes[behind].exit == signal)
}
