//! The way that each train took across the plan.

use super::Plan;
use super::geometry::{SLANT_MILES, Spot};
use crate::report::draw::{interpolate, off_line, thin};
use crate::report::records::Ground;
use crate::tables::{Event, Position, Run, rounded};

/// Points along a train's way, by rising milepost: the milepost, the true miles
/// from the first point, x and y on the plan, and the lane.
pub(in crate::report) type Rails = Vec<[f64; 5]>;

/// A move in one direction.
pub(in crate::report) struct Leg {
    pub from_s: i64,
    /// 1 toward higher mileposts, -1 toward lower.
    pub way: f64,
    pub rails: Rails,
}

/// The lane in which a move began, and the turnouts by which it changed lane, in running order.
struct Course {
    lane: f64,
    turnouts: Vec<[Spot; 2]>,
}

impl Course {
    fn last_lane(&self) -> f64 {
        self.turnouts.last().map_or(self.lane, |ends| ends[1].1)
    }

    /// The course of the train once it has changed ends, while it stands between two mileposts.
    fn reversed(&self, one: f64, other: f64) -> Self {
        let is_under = |[a, b]: &&[Spot; 2]| a.0.min(b.0) < one.max(other) && one.min(other) < a.0.max(b.0);
        let turnouts = self.turnouts.iter().rev().filter(is_under).map(|&[a, b]| [b, a]).collect();
        Self { lane: self.last_lane(), turnouts }
    }
}

impl Plan {
    pub fn legs(&self, ground: &Ground, run: &Run, movements: &[Event], positions: &[Position]) -> Vec<Leg> {
        let (mut from_s, mut way) = (positions[0].time_s, if run.direction == "decreasing" { -1.0 } else { 1.0 });
        let (mut legs, mut course) = (Vec::new(), Course { lane: 0.0, turnouts: Vec::new() });
        let heads: Vec<_> = positions.iter().map(|row| (row.time_s as f64, row.milepost)).collect();
        for event in movements {
            let head = interpolate(&heads, event.time_s as f64);
            let lane = || ground.tracks.iter().find(|track| track.name == event.object).map(|track| track.lane as f64);
            match event.kind.as_str() {
                "enter" => course.lane = lane().unwrap_or_default(),
                "take_track" => {
                    let (from, to) = (course.last_lane(), lane().unwrap_or(course.last_lane()));
                    course.turnouts.extend((from != to).then(|| self.turnout_between(from, to, head, way)));
                }
                "reverse" => {
                    legs.push(Leg { from_s, way, rails: self.rails(ground, &course, head) });
                    let old_head = positions.iter().find(|row| row.time_s == event.time_s);
                    course = course.reversed(old_head.map_or(head, |row| row.milepost), head);
                    (from_s, way) = (event.time_s, -way);
                }
                _ => {}
            }
        }
        legs.push(Leg { from_s, way, rails: self.rails(ground, &course, heads[heads.len() - 1].1) });
        legs
    }

    /// The nearest turnout that leads from one lane to another, in the direction of travel.
    fn turnout_between(&self, from: f64, to: f64, head: f64, way: f64) -> [Spot; 2] {
        let both_ways = self.geometry.turnouts.iter().flat_map(|&[points, end]| [[points, end], [end, points]]);
        let leads = |[a, b]: &[Spot; 2]| (a.1, b.1) == (from, to) && (b.0 - a.0) * way > 0.0;
        let nearest = both_ways.filter(leads).min_by(|a, b| (a[1].0 - head).abs().total_cmp(&(b[1].0 - head).abs()));
        nearest.unwrap_or([(head - way * SLANT_MILES, from), (head, to)])
    }

    /// A course from end to end of the line that `milepost` is on.
    fn rails(&self, ground: &Ground, course: &Course, milepost: f64) -> Rails {
        let other = self.geometry.other_at(milepost);
        let shift = other.map_or(0.0, |other| other.shift);
        let mut corners: Vec<Spot> = match other {
            Some(other) => other.slant.iter().map(|&(own, lane)| (own + shift, lane)).collect(),
            None if course.turnouts.is_empty() => vec![(milepost, course.lane)],
            None => course.turnouts.concat(),
        };
        corners.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A slant is straight on the page, however the miles between its ends are stretched.
        let drawn: Vec<_> = corners.iter().map(|&corner| self.sheet.at(corner)).collect();
        let (mut rails, mut run): (Rails, f64) = (Vec::new(), 0.0);
        for &(mile, x) in self.ruler() {
            let (own, lane) = (mile - shift, interpolate(&corners, mile));
            if let Some(&[last, ..]) = rails.last() {
                run += (own - last) * windings(ground, last.midpoint(own), lane);
            }
            rails.push([rounded(own, 4), rounded(run, 4), x, rounded(interpolate(&drawn, x), 1), rounded(lane, 2)]);
        }
        let error = |from: &[f64; 5], to: &[f64; 5], point: &[f64; 5]| {
            let off = |at: usize| off_line((from[0], from[at]), (to[0], to[at]), (point[0], point[at]));
            (off(1) / 0.002).max(off(2) / 0.3).max(off(3) / 0.3)
        };
        thin(&rails, error).into_iter().copied().collect()
    }
}

/// The miles run for each milepost passed, which is more than 1 on a roundabout route.
fn windings(ground: &Ground, milepost: f64, lane: f64) -> f64 {
    let mut tracks = ground.tracks.iter().filter(|track| track.lane as f64 == lane);
    let track = tracks.find(|track| (track.from_milepost..track.to_milepost).contains(&milepost));
    track.map_or(1.0, |track| track.length_miles / (track.to_milepost - track.from_milepost))
}
