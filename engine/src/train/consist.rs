//! What a train is made of, and so how it accelerates and brakes.

use crate::track::Load;
use crate::units::{Distance, GRAVITY, Speed, Time, root};

/// Pounds of pull at 1 mph for each horsepower: 375, less 18 % lost on the way
/// to the rail.
const POUNDS_PER_HORSEPOWER: f64 = 308.0;
/// The share of their weight that powered vehicles can exert without slipping.
const ADHESION: f64 = 0.25;
/// Wheels and armatures must be spun up as well as moved.
const ROTATING_MASS: f64 = 1.05;
const POUNDS_PER_TON: f64 = 2000.0;
/// A train's pull is taken to be the same within each band of so many mph.
pub(super) const BAND: usize = 2;

/// So many vehicles of one kind.
#[derive(Clone, Debug, PartialEq)]
pub struct Vehicles {
    /// How many.
    pub count: u32,
    /// The weight of each, in short tons.
    pub tons: f64,
    /// The axles of each.
    pub axles: u32,
    /// The power of each; zero for a car.
    pub horsepower: f64,
    /// Davis's flange coefficient, b.
    pub davis_b: f64,
    /// Davis's air coefficient, c.
    pub davis_c: f64,
    /// The cross-section in square feet.
    pub area_sq_ft: f64,
}

/// The make-up and handling of a train.
#[derive(Clone, Debug, PartialEq)]
pub struct Consist {
    /// Locomotives and cars.
    pub vehicles: Vec<Vehicles>,
    /// From end to end.
    pub length: Distance,
    /// The most that it is allowed.
    pub max_speed: Speed,
    /// The speed that a service application takes off each second on the level.
    pub braking: Speed,
    /// The least that a late train can cut a booked stop to.
    pub least_dwell: Time,
    /// What a minute of its delay weighs with the dispatcher.
    pub priority: u32,
}

impl Vehicles {
    /// Davis resistance in pounds.
    fn resistance(&self, mph: f64) -> f64 {
        let per_axle = self.tons / f64::from(self.axles);
        let air = self.davis_c * self.area_sq_ft * mph * mph / self.tons;
        f64::from(self.count) * self.tons * (1.3 + 29.0 / per_axle + self.davis_b * mph + air)
    }

    /// Tractive effort in pounds.
    fn effort(&self, mph: f64) -> f64 {
        let grip = ADHESION * self.tons * POUNDS_PER_TON;
        f64::from(self.count) * grip.min(POUNDS_PER_HORSEPOWER * self.horsepower / mph)
    }
}

impl Consist {
    /// The distance in which a service application stops it on the level.
    pub fn stopping_distance(&self, from: Speed) -> Distance {
        Distance(from.squared() / (2 * self.braking.0.max(1)))
    }

    /// The time that is enough to get down to any speed, even on a falling grade that takes half its brakes.
    pub(crate) fn slowing_time(&self) -> Time {
        Time(2 * self.max_speed.0 / self.braking.0.max(1) + 1)
    }

    pub(crate) fn load(&self) -> Load {
        Load { length: self.length, braking: self.braking.0 }
    }

    /// The speed from which a service application stops it in this distance.
    pub(crate) fn speed_to_stop_in(&self, distance: Distance) -> Speed {
        Speed(root(distance.0.saturating_mul(2 * self.braking.0)))
    }

    /// Acceleration at full throttle on the level, for each whole mph.
    pub(crate) fn acceleration_table(&self) -> Vec<i64> {
        let pounds: f64 = self.vehicles.iter().map(|each| f64::from(each.count) * each.tons * POUNDS_PER_TON).sum();
        let at = |mph: usize| {
            let mph = ((mph / BAND * BAND) as f64) + BAND as f64 / 2.0;
            let net: f64 = self.vehicles.iter().map(|each| each.effort(mph) - each.resistance(mph)).sum();
            (net / (pounds * ROTATING_MASS) * GRAVITY as f64).round() as i64
        };
        (0..=self.max_speed.whole_mph()).map(at).collect()
    }
}

/// The highest speed at which a train with this table still gains against a drag.
pub(super) fn balancing_speed(acceleration: &[i64], drag: i64) -> Speed {
    match acceleration.partition_point(|&gain| gain > drag) {
        mph if mph == acceleration.len() => Speed::UNLIMITED,
        mph => Speed::mph(1.0) * mph as i64 - Speed(1),
    }
}
