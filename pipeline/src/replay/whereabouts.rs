//! Which track and which line a replayed train was on.

use crate::tables::{Event, Track};

/// The tracks that one train took, each with the second in which its head came onto it.
pub(crate) struct Whereabouts<'a>(Vec<(i64, &'a Track)>);

impl<'a> Whereabouts<'a> {
    /// From the train's own events and its layout's tracks.
    pub fn new<'e>(events: impl IntoIterator<Item = &'e Event>, tracks: &'a [Track]) -> Self {
        let takings = events.into_iter().filter(|event| matches!(event.kind.as_str(), "enter" | "take_track"));
        let taken = |event: &Event| Some((event.time_s, tracks.iter().find(|track| track.name == event.object)?));
        Self(takings.filter_map(taken).collect())
    }

    /// The track under a head that is at this milepost. Within an interlocking, that which it is making for.
    pub fn track(&self, time_s: i64, milepost: f64) -> Option<&'a Track> {
        self.tracks(time_s, milepost).last()
    }

    /// The branch under the head; none for the main's line. A junction counts as part of the branch.
    pub fn line(&self, time_s: i64, milepost: f64) -> Option<&'a str> {
        self.tracks(time_s, milepost).find_map(|track| track.line.as_deref())
    }

    /// Each second in which the head came onto another line than it was on, with that line. The first is its start.
    pub fn changes_of_line(&self) -> Vec<(i64, Option<&'a str>)> {
        let mut changes: Vec<_> = self.0.iter().map(|&(time_s, track)| (time_s, track.line.as_deref())).collect();
        changes.dedup_by_key(|&mut (_, line)| line);
        changes
    }

    /// The last track taken, and the next too if the head has run off it.
    fn tracks(&self, time_s: i64, milepost: f64) -> impl Iterator<Item = &'a Track> {
        let last = self.0.partition_point(|&(taken_s, _)| taken_s <= time_s).saturating_sub(1);
        let is_on_it = |(_, track): &(i64, &Track)| (track.from_milepost..=track.to_milepost).contains(&milepost);
        let count = if self.0.get(last).is_some_and(is_on_it) { 1 } else { 2 };
        self.0.iter().skip(last).take(count).map(|&(_, track)| track)
    }
}
