//! The places and lengths that are tried, spread evenly over all that are allowed.

use super::SidingStudy;
use crate::analysis::study::siding_move::SidingMove;
use crate::common::problem::Problem;
use crate::common::units::FEET_PER_MILE;
use crate::replay::Setting;
use crate::tables::{Stretch, rounded};

/// The least single track beside a siding, in miles.
const APART: f64 = 0.5;
/// By default the shortest siding has this much to spare for the longest train.
const SPARE_FT: f64 = 300.0;
/// By default the longest is so many times the longest that the layout has.
const STRETCH: f64 = 1.25;

/// Lengths and mileposts are in miles.
pub(super) struct Search {
    rooms: Vec<Room>,
    lengths: (f64, f64),
    reach: f64,
}

/// Where one siding may lie.
struct Room {
    name: String,
    centre: f64,
    ends: (f64, f64),
}

impl Search {
    pub fn new(base: &Setting, study: &SidingStudy) -> Result<Self, Problem> {
        let places = &base.stretches;
        let sidings = || {
            places.iter().enumerate().filter(|(_, place)| place.kind == "siding" && base.movable.contains(&place.name))
        };
        let train_ft = base.trains.iter().map(|part| part.working.consist.length.in_feet()).fold(0.0, f64::max);
        let roomy_ft = train_ft + 2.0 * base.layout.practice.turnout_length.in_feet() + SPARE_FT;
        let lengths_ft = || sidings().map(|(_, each)| (each.to_milepost - each.from_milepost) * FEET_PER_MILE);
        let shortest_ft = study.shortest_ft.unwrap_or(lengths_ft().fold(roomy_ft, f64::min));
        let longest_ft = study.longest_ft.unwrap_or(STRETCH * lengths_ft().fold(shortest_ft, f64::max));
        if shortest_ft > longest_ft {
            let cause = format!("the shortest siding, of {shortest_ft:.0} ft, is longer than the longest");
            return Err(Problem::error(cause).help("give both --shortest and --longest"));
        }
        let room = |(index, siding): (usize, &Stretch)| {
            // Two sidings share the single track between them.
            let end = |step: isize, own: f64, far: fn(&Stretch) -> f64| {
                let [single, beyond] = [step, 2 * step].map(|step| places.get(index.checked_add_signed(step)?));
                let single = single.filter(|place| place.kind == "single").map_or(own, far);
                let is_shared = beyond.is_some_and(|place| place.kind == "siding");
                (if is_shared { own.midpoint(single) } else { single }) - step as f64 * APART
            };
            let (from, to) = (siding.from_milepost, siding.to_milepost);
            let ends = (end(-1, from, |place| place.from_milepost), end(1, to, |place| place.to_milepost));
            Room { name: siding.name.clone(), centre: from.midpoint(to), ends: (ends.0.min(from), ends.1.max(to)) }
        };
        let lengths = (shortest_ft / FEET_PER_MILE, longest_ft / FEET_PER_MILE);
        Ok(Self { rooms: sidings().map(room).collect(), lengths, reach: study.reach_miles })
    }

    /// A point of Roberts's additive sequence, with a length and a place for each siding.
    pub fn candidate(&self, number: u32) -> Vec<SidingMove> {
        let dimensions = 2.0 * self.rooms.len() as f64;
        let ratio = (0..64).fold(2.0_f64, |ratio, _| (1.0 + ratio).powf(1.0 / (dimensions + 1.0)));
        let between = |dimension: i32, (low, high): (f64, f64)| {
            low + (high - low) * (0.5 + f64::from(number) / ratio.powi(dimension)).fract()
        };
        let place = |(Room { name, centre, ends }, dimension): (&Room, i32)| {
            let most = ends.1 - ends.0;
            let half = between(dimension, (self.lengths.0.min(most), self.lengths.1.min(most))) / 2.0;
            let within = |at: f64| at.max(ends.0 + half).min(ends.1 - half);
            let centre = between(dimension + 1, (within(centre - self.reach), within(centre + self.reach)));
            SidingMove { name: name.clone(), from: rounded(centre - half, 2), to: rounded(centre + half, 2) }
        };
        self.rooms.iter().zip((1..).step_by(2)).map(place).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn candidates_keep_within_their_room_and_fill_it() {
        let room = Room { name: "Bay".into(), centre: 14.0, ends: (10.5, 16.5) };
        let search = Search { rooms: vec![room], lengths: (1.0, 3.0), reach: 2.0 };
        let mut quarters = [0; 4];
        for SidingMove { from, to, .. } in (1..=100).flat_map(|number| search.candidate(number)) {
            assert!(from >= 10.5 && to <= 16.5 && (0.99..=3.01).contains(&(to - from)), "{from} to {to}");
            quarters[usize::from(to - from > 2.0) * 2 + usize::from(from.midpoint(to) > 13.75)] += 1;
        }
        assert!(quarters.iter().all(|count| (18..=32).contains(count)), "{quarters:?}");
    }
}
