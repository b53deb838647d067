//! The vital rules by name, so that a test can defeat one and see the monitor
//! and the proof catch the result. In any other build every rule always holds.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VitalRule {
    /// No switch moves while its track circuit is occupied.
    DetectorLocking,
    /// No switch moves in a route that is lined.
    RouteLocking,
    /// The switches ahead of a train stay locked when those behind it are released.
    SectionalLocking,
    /// No route is lined over a section that another route holds.
    ConflictLocking,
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
    /// A signal is chosen for evaluation when the code from the one ahead changes.
    FollowingTheCode,
}

#[cfg(test)]
thread_local!(static DEFEATED: std::cell::Cell<Option<VitalRule>> = const { std::cell::Cell::new(None) });

impl VitalRule {
    #[cfg(not(test))]
    pub(super) fn is_defeated(self) -> bool {
        false
    }

    #[cfg(test)]
    pub(super) fn is_defeated(self) -> bool {
        DEFEATED.get() == Some(self)
    }

    /// Does something with this rule defeated in every field on this thread.
    #[cfg(test)]
    pub fn defeated_in<T>(self, trial: impl FnOnce() -> T) -> T {
        DEFEATED.set(Some(self));
        let outcome = trial();
        DEFEATED.set(None);
        outcome
    }
}
