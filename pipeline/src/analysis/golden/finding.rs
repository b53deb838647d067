//! Verdicts, and how a printed meet and a scene come by theirs.

use crate::analysis::graph;
use crate::common::time::{DaySet, clock, day_name};
use crate::tables::{Claim, Expectation, GraphMeet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum ClaimVerdict {
    Reproduced,
    SourceConflict,
    NotCheckable,
    #[default]
    Failed,
}

/// What a test found.
#[derive(Default)]
pub(super) struct ClaimFinding {
    pub verdict: ClaimVerdict,
    pub printed: Option<String>,
    pub computed: Option<String>,
    pub tolerance: Option<String>,
    pub why: Option<String>,
    /// The second of the replay that shows it.
    pub moment_s: Option<i64>,
}

impl ClaimFinding {
    pub fn into_row(self, row: Claim) -> Claim {
        let verdict = match self.verdict {
            ClaimVerdict::Reproduced => "reproduced",
            ClaimVerdict::SourceConflict => "source-conflict",
            ClaimVerdict::NotCheckable => "not-checkable",
            ClaimVerdict::Failed => "failed",
        };
        let note = self.why.into_iter().chain(row.note).reduce(|why, note| format!("{why} {note}"));
        Claim {
            printed: self.printed,
            computed: self.computed,
            tolerance: self.tolerance,
            verdict: verdict.into(),
            note,
            moment_s: self.moment_s.filter(|_| row.scenario.is_some()),
            ..row
        }
    }
}

/// A printed meet holds if the graph has it on every one of its days.
pub(super) fn meet(
    meets: &[GraphMeet],
    [a, b]: &[String; 2],
    days: DaySet,
    milepost: f64,
    time_s: i64,
) -> ClaimFinding {
    let mut finding = ClaimFinding {
        verdict: ClaimVerdict::Reproduced,
        printed: Some(format!("mile {milepost:?}, {}", clock::format(time_s))),
        tolerance: Some(graph::MEET_TOLERANCE.into()),
        ..ClaimFinding::default()
    };
    for day in days.iter() {
        let found = graph::nearest(meets, &day_name(day), [a, b], time_s);
        finding.computed = found.map(|meet| {
            let until = (meet.together_s > 0).then(|| format!(" to {}", clock::format(meet.time_s + meet.together_s)));
            format!("mile {:.2}, {}{}", meet.milepost, clock::format(meet.time_s), until.unwrap_or_default())
        });
        let why = match found {
            Some(meet) if graph::agrees(meet, milepost, time_s) => continue,
            Some(_) => "The timetables put the meet at another place or time.".into(),
            None => format!("By the timetables they do not meet on {day}."),
        };
        return ClaimFinding { verdict: ClaimVerdict::Failed, why: Some(why), ..finding };
    }
    finding
}

/// A scene holds if its script expects something, and all of that came about.
pub(super) fn scene(expectations: &[Expectation], scenario: &str, label: Option<&str>) -> ClaimFinding {
    let chosen = |row: &&Expectation| row.scenario == scenario && (label.is_none() || row.label.as_deref() == label);
    let rows: Vec<_> = expectations.iter().filter(chosen).collect();
    let why = match (rows.iter().find(|row| !row.met), label) {
        (Some(unmet), _) => Some(format!("Line {} expects {}; found {}.", unmet.line, unmet.text, unmet.found)),
        (None, _) if !rows.is_empty() => None,
        (None, Some(label)) => Some(format!("Scenario {scenario} has no expectation labelled {label}.")),
        (None, None) => Some(format!("Scenario {scenario} has no expectation.")),
    };
    ClaimFinding {
        verdict: if why.is_none() { ClaimVerdict::Reproduced } else { ClaimVerdict::Failed },
        printed: Some("described".into()),
        computed: Some(format!("{} of {} expectations met", rows.iter().filter(|row| row.met).count(), rows.len())),
        tolerance: None,
        why,
        moment_s: rows.iter().find_map(|row| row.time_s),
    }
}
