//! The stations, mileposts and tracks that a line of a scenario names.

use trainsheet_engine::{Call, Distance, Span, Speed, TrackId};

use super::{ScenarioError, ScenarioLocation, flaw};
use crate::common::problem::Problem;
use crate::common::time::DAY_S;
use crate::read::railway::plan::{LayoutFile, TimedLimit};
use crate::tables::{ScenarioSlowOrder, Station};

pub(super) struct Places<'a> {
    pub line: &'a LayoutFile,
    pub stations: &'a [Station],
    pub spot: ScenarioLocation,
}

pub(super) fn unknown<S: AsRef<str>>(
    spot: ScenarioLocation,
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> ScenarioError {
    flaw(spot, name, Problem::unknown(kind, name, known))
}

impl Places<'_> {
    /// An untimed stop at a station, or at a milepost of the line that it is `on`.
    pub fn call(&self, place: &str, on: Option<&str>) -> Result<Call, ScenarioError> {
        let placed = self.line.sites.iter().filter_map(|(name, site)| Some((name, site.at?)));
        let stations = placed.chain(self.stations.iter().map(|each| (&each.station, Distance::miles(each.milepost))));
        let station =
            stations.clone().find(|(name, _)| name.eq_ignore_ascii_case(place)).map(|(name, at)| (name.clone(), at));
        let post = self.line.layout.place_of_post(on, place).filter(|_| station.is_none()).transpose();
        let post = post.map_err(|cause| flaw(self.spot, place, Problem::error(cause)))?;
        let milepost = post.map(|at| (format!("milepost {place}"), at));
        let (name, at) =
            station.or(milepost).ok_or_else(|| unknown(self.spot, "station", place, stations.map(|(name, _)| name)))?;
        Ok(Call { name, at, arrive: None, depart: None, stops: true })
    }

    /// Of a track that is in several parts, the part within a stretch.
    pub fn track(&self, name: &str, stretch: Span) -> Result<TrackId, ScenarioError> {
        let layout = &self.line.layout;
        let track = layout.track_named(name, stretch);
        track.ok_or_else(|| unknown(self.spot, "track", name, layout.tracks.iter().map(|track| &track.name)))
    }

    /// The branch that a named track is on, if any.
    pub fn line_of(&self, track: Option<&str>) -> Option<&str> {
        let layout = &self.line.layout;
        layout.tracks[layout.track_named(track?, layout.span)?].line.as_deref()
    }

    /// Hours that are over when the day begins are the next morning's.
    pub fn slow_order(&self, order: &ScenarioSlowOrder, begins_s: i64) -> Result<TimedLimit, ScenarioError> {
        let on = self.line_of(order.track.as_deref());
        let span = Span::between(self.call(&order.from_place, on)?.at, self.call(&order.to_place, on)?.at);
        let line = self.line.layout.span;
        if span.to.min(line.to) <= span.from.max(line.from) {
            return Err(flaw(self.spot, &order.to_place, Problem::error("the slow order covers no part of the line")));
        }
        let hours_s = order.from_s.zip(order.until_s).map(|(from_s, until_s)| TimedLimit::hours_s(from_s, until_s));
        Ok(TimedLimit {
            span,
            track: order.track.as_deref().map(|name| self.track(name, span)).transpose()?,
            speed: Speed::mph(order.speed_mph),
            hours_s: hours_s.map(|hours| hours.map(|time_s| time_s + if hours[1] <= begins_s { DAY_S } else { 0 })),
            is_daily: false,
        })
    }
}
