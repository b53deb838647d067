//! The locking rules by name, so that a test can defeat one and see the monitor
//! and the proof catch the result. In any other build every rule always holds.

use super::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// No switch moves while its track circuit is occupied.
    DetectorLocking,
    /// No switch moves in a route that is lined.
    RouteLocking,
    /// A route that is taken from an approaching train is held for a time.
    ApproachLocking,
    /// No route is lined against the traffic.
    TrafficLocking,
    /// Traffic stays as it is while a train is on the track.
    TrafficHolding,
    /// No signal clears over points that are not locked for it.
    SwitchDetection,
    /// No signal clears into an occupied block.
    BlockDetection,
    /// An electric lock runs time when a train may be coming.
    LockTiming,
    /// A hand-throw switch does not move until its lock has released.
    LockHolding,
    /// A train in the approach starts the warning at a road.
    RoadApproach,
}

impl Field<'_> {
    #[cfg(not(test))]
    pub(super) fn defeats(&self, _: Rule) -> bool {
        false
    }

    #[cfg(test)]
    pub(super) fn defeats(&self, rule: Rule) -> bool {
        self.layout.defeated == Some(rule)
    }
}
