//! A `<speed-limit>` that holds only between two times.

use trainsheet_engine::{Span, Speed, TrackId};

use super::PlanReader;
use crate::common::problem::Problem;
use crate::common::time::{DAY_S, clock};
use crate::read::railway::element::XmlElement;

/// A speed limit that a layout or a scenario sets for a time.
#[derive(Clone)]
pub(crate) struct TimedLimit {
    pub span: Span,
    /// None for the main and the tracks beside it.
    pub track: Option<TrackId>,
    pub speed: Speed,
    /// When it begins and ends; none if it holds throughout.
    pub hours_s: Option<[i64; 2]>,
    pub is_daily: bool,
}

impl TimedLimit {
    /// From one time of day until the clock next shows another.
    pub fn hours_s(from_s: i64, until_s: i64) -> [i64; 2] {
        [from_s, from_s + (until_s - from_s - 1).rem_euclid(DAY_S) + 1]
    }
}

impl PlanReader<'_> {
    /// The limits that always hold, and those that have hours.
    pub(super) fn limits(&self) -> (Vec<(Span, Speed)>, Vec<TimedLimit>) {
        let all = self.all(&["speed-limit"], |reader, element| reader.milepost(element, "from"));
        let (timed, fixed): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|element| element.has("from_time") | element.has("to_time"));
        let fixed = fixed.into_iter().map(|element| self.limit(element)).collect();
        (fixed, timed.into_iter().filter_map(|element| self.timed_limit(element)).collect())
    }

    fn timed_limit(&self, element: &XmlElement) -> Option<TimedLimit> {
        let (span, speed) = self.limit(element);
        let [from_s, until_s] = ["from_time", "to_time"].map(|key| element.value(key, clock::parse));
        if from_s? == until_s? {
            let problem = Problem::error("a limit cannot end as it begins");
            element.complain(Some("to_time"), problem.help("leave out both times if it holds all day"));
        }
        let hours_s = Some(TimedLimit::hours_s(from_s? % DAY_S, until_s?));
        Some(TimedLimit { span, track: None, speed, hours_s, is_daily: true })
    }
}
