//! The speed limits in the order in which a train comes to them.

use crate::units::{Direction, Distance, Span, Speed};

/// By direction, in order of start.
#[derive(Clone, Debug)]
pub(crate) struct Limits([Vec<Zone>; 2]);

/// One limit. Its places are distances along.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zone {
    pub start: Distance,
    pub end: Distance,
    pub speed: Speed,
    /// The furthest end of it and all before it. Limits may overlap.
    reach: Distance,
}

impl Limits {
    pub fn new(limits: &[(Span, Speed)]) -> Self {
        Self(Direction::BOTH.map(|direction| {
            let mut reach = -Distance::UNLIMITED;
            let zone = |&(span, speed): &(Span, Speed)| Zone {
                start: span.start(direction),
                end: span.end(direction),
                speed,
                reach,
            };
            let mut zones: Vec<_> = limits.iter().map(zone).collect();
            zones.sort_by_key(|zone| zone.start);
            for zone in &mut zones {
                reach = reach.max(zone.end);
                zone.reach = reach;
            }
            zones
        }))
    }

    /// Those that do not end short of a distance along, in order of start.
    pub fn onward(&self, direction: Direction, from: Distance) -> impl Iterator<Item = &Zone> {
        let zones = &self.0[direction as usize];
        zones[zones.partition_point(|zone| zone.reach < from)..].iter().filter(move |zone| zone.end >= from)
    }

    /// The speeds of those that cover the whole of a span.
    pub fn over(&self, span: Span) -> impl Iterator<Item = Speed> {
        self.onward(Direction::Up, span.to).take_while(move |zone| zone.start <= span.from).map(|zone| zone.speed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::{miles, mph};

    #[test]
    fn limits_are_found_in_running_order_though_they_overlap_and_are_listed_in_none() {
        let limits = [(8.0, 9.0, 40.0), (1.0, 7.0, 50.0), (2.0, 3.0, 20.0), (4.0, 5.0, 30.0)];
        let limits = Limits::new(&limits.map(|(from, to, speed)| (miles(from, to), mph(speed))));
        let onward = |direction: Direction, at| {
            Vec::from_iter(limits.onward(direction, direction.along(Distance::miles(at))).map(|zone| zone.speed))
        };
        assert_eq!(onward(Direction::Up, 3.0), [50.0, 20.0, 30.0, 40.0].map(mph));
        assert_eq!(onward(Direction::Up, 3.5), [50.0, 30.0, 40.0].map(mph));
        assert_eq!(onward(Direction::Up, 7.0), [50.0, 40.0].map(mph));
        assert_eq!(onward(Direction::Up, 7.5), [40.0].map(mph));
        assert_eq!(onward(Direction::Down, 3.5), [50.0, 20.0].map(mph));
        assert_eq!(onward(Direction::Down, 0.5), []);
        assert_eq!(Vec::from_iter(limits.over(miles(4.0, 5.0))), [50.0, 30.0].map(mph));
        assert_eq!(Vec::from_iter(limits.over(miles(2.5, 4.5))), [50.0].map(mph));
    }
}
