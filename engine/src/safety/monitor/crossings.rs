//! Checks at roads and diamonds.

use super::Monitor;
use crate::ids::{DiamondId, SegmentId, SignalId};
use crate::signalling::{FieldChange, Gates, Plug, RoadAction};
use crate::track::Section;
use crate::train::{OccupancyChange, Train};
use crate::units::Time;

/// The warning that every road must have.
const LEAST_WARNING: Time = Time::seconds(20);

#[derive(Clone, Copy, Default)]
pub(super) struct RoadWatch {
    flashing_since: Option<Time>,
    down: bool,
    /// For each [`GateHold`], whether it has the gates held up.
    raised: [bool; 3],
    /// When the last of them let go.
    let_go: Option<Time>,
}

/// A way in which a person can hold the gates up.
enum GateHold {
    Watchman,
    Toggle,
    Plug,
}

impl RoadWatch {
    fn hold_up(&mut self, by: GateHold, raised: bool, now: Time) {
        if std::mem::replace(&mut self.raised[by as usize], raised) && !raised {
            self.let_go = Some(now);
        }
    }
}

impl Monitor<'_> {
    pub(super) fn note_road(&mut self, change: FieldChange) {
        let (road, by, raised) = match change {
            FieldChange::Flashers(road, on) => return self.roads[road].flashing_since = on.then_some(self.now),
            FieldChange::Gates(road, gates) => return self.roads[road].down = gates == Gates::Down,
            FieldChange::AtRoad(road, RoadAction::RaiseButton) => (road, GateHold::Watchman, true),
            FieldChange::AtRoad(road, RoadAction::Lever(lever)) if lever != Some(false) => {
                (road, GateHold::Watchman, false)
            }
            FieldChange::AtRoad(road, RoadAction::Toggle(toggle)) => (road, GateHold::Toggle, toggle == Some(false)),
            FieldChange::Plug(road, plug) => (road, GateHold::Plug, plug == Plug::GatesUp),
            _ => return,
        };
        self.roads[road].hold_up(by, raised, self.now);
    }

    /// The raise button holds no longer than the watchman who pushed it stays.
    pub(super) fn note_change_of_duty(&mut self) {
        self.roads.iter_mut().for_each(|road| road.hold_up(GateHold::Watchman, false, self.now));
    }

    pub(super) fn check_crossings(
        &mut self,
        &OccupancyChange { train, direction, segment: onto, .. }: &OccupancyChange,
        from: SegmentId,
        trains: &[Train],
    ) {
        let layout = self.layout;
        if let Some(road) = layout.segments[onto].roads[direction as usize] {
            let (watch, plan) = (self.roads[road], &layout.roads[road].plan);
            let warning = watch.flashing_since.map_or(Time::ZERO, |since| self.now - since);
            let to_recover = LEAST_WARNING.max(plan.gate_delay + plan.gate_travel);
            let overridden = watch.raised.contains(&true) || watch.let_go.is_some_and(|at| self.now <= at + to_recover);
            if !(warning >= LEAST_WARNING && watch.down || overridden) {
                let gates = if watch.down { "down" } else { "not down" };
                self.violation(format!(
                    "train {} reached {} after {} s of warning, with the gates {gates}",
                    self.name(train),
                    plan.name,
                    warning.in_seconds()
                ));
            }
        }
        if let Some((diamond, side)) = layout.segments[onto].diamond.filter(|_| layout.segments[from].diamond.is_none())
        {
            let across = &layout.diamonds[diamond].segments[1 - side];
            if let Some(other) =
                trains.iter().find(|other| other.body.segments.iter().any(|segment| across.contains(segment)))
            {
                self.violation(format!(
                    "trains {} and {} were on the diamond together",
                    self.name(other.id),
                    self.name(train)
                ));
            }
        }
    }

    /// Another signal showing proceed over the other side of a diamond.
    pub(super) fn crossing_signal(&self, id: SignalId) -> Option<SignalId> {
        let (diamond, side) = self.governs(id)?;
        let mut clear = self.layout.signals.indices().filter(|&other| self.indications[other].permits_passing());
        clear.find(|&other| self.governs(other) == Some((diamond, 1 - side)))
    }

    /// The diamond in a signal's block, unless a stop board stands between them.
    fn governs(&self, id: SignalId) -> Option<(DiamondId, usize)> {
        let (layout, signal) = (self.layout, &self.layout.signals[id]);
        if layout.diamonds.is_empty() {
            return None;
        }
        let segment = self.block(id).map(|at| &layout.segments[at]).find(|segment| segment.diamond.is_some())?;
        let Section::Track(track) = segment.section else { return None };
        let between =
            layout.tracks[track].chainage.along(signal.direction, signal.at)..segment.extent.start(signal.direction);
        let boarded = layout.tracks[track]
            .boards
            .iter()
            .any(|(direction, at)| *direction == signal.direction && between.contains(at));
        segment.diamond.filter(|_| !boarded)
    }
}
