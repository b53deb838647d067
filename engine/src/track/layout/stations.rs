//! Which tracks a train can make a call on.

use super::*;

/// Where a station is, if it is not simply at its milepost on the main's line.
#[derive(Clone, Debug)]
pub(crate) struct StationTracks {
    pub line: Option<String>,
    /// The ways at which trains can stop; any of the line's if there are none.
    pub ways: Vec<usize>,
}

impl Layout {
    /// The first line that a station is on; none for the main.
    pub(crate) fn line_of_station(&self, name: &str) -> Option<&str> {
        self.stations.get(name)?.first()?.line.as_deref()
    }

    /// Whether a train cannot use a track, because that passes a call's milepost and is not at its
    /// station. At a junction the milepost is among the switches, and no track passes it.
    pub(crate) fn misses_station(&self, track: &Track, name: &str, at: Distance, stops: bool) -> bool {
        if !track.span.contains(at) {
            return false;
        }
        let is_served = |station: &StationTracks| match stops && !station.ways.is_empty() {
            true => station.ways.contains(&track.way),
            false => station.line == track.line,
        };
        self.stations.get(name).map_or(track.line.is_some(), |lines| !lines.iter().any(is_served))
    }
}
