//! Branch and bound over conflicts. Every train starts on its best way as if
//! alone. The earliest conflict is then settled in each way that it can be:
//! either train first, or either train by another track.

use std::rc::Rc;

use super::forecast::{Each, Forecast, Graph, Precedence};
use super::itinerary::{Itinerary, Occupation};
use crate::ids::TrackId;
use crate::layout::Section;
use crate::units::Time;

/// How many conflicts one search may settle. When they are spent the best plan
/// so far stands, so the limit costs quality and never safety.
const BUDGET: usize = 375;
/// A plan must save this much weighted time to be thought better than another.
const WORTH_A_CHANGE: i64 = 150;

/// A plan, with its conflicts settled up to some moment.
pub(super) struct Draft {
    pub forecast: Forecast,
    precedences: Vec<Precedence>,
    avoided: Vec<(usize, TrackId)>,
}

impl Graph<'_> {
    /// A plan without conflicts that is better than the present one, if one is found.
    /// Of equal choices, the train that would come to the place first goes first.
    pub fn search(&self, present: &Forecast) -> Option<Forecast> {
        let mut bound = present.cost - WORTH_A_CHANGE;
        let mut open = vec![self.first_draft(present).filter(|draft| draft.forecast.cost < bound)?];
        let (mut best, mut spent) = (None, 0);
        while let Some(parent) = open.pop().filter(|_| spent < BUDGET) {
            if parent.forecast.cost >= bound {
                continue;
            }
            let Some(conflict) = self.earliest_conflict(&parent.forecast) else {
                bound = parent.forecast.cost - WORTH_A_CHANGE;
                best = Some(parent.forecast);
                continue;
            };
            let first = open.len();
            self.settle(&parent, conflict, &mut open);
            open[first..].sort_by_key(|child| child.forecast.cost);
            open[first..].reverse();
            spent += 1;
        }
        best
    }

    /// What has been given is not taken back: those trains keep their order.
    pub fn first_draft(&self, present: &Forecast) -> Option<Draft> {
        let ways: Each<_> = (0..self.entries.len()).map(|train| self.reroute(train, &[])).collect::<Option<_>>()?;
        let stands = |train: usize| !present.lines[train].hindered && Rc::ptr_eq(&ways[train], &present.ways[train]);
        let known = present.lines.iter().enumerate().map(|(train, line)| stands(train).then_some(line)).collect();
        let precedences = self.precedences(true);
        Some(Draft { forecast: self.forecast(ways, &precedences, known)?, precedences, avoided: Vec::new() })
    }

    /// Adds each draft that settles a conflict without deadlock, beginning with
    /// those in which its `first` train has its way.
    pub fn settle(&self, parent: &Draft, conflict: Precedence, drafts: &mut Vec<Draft>) {
        let Precedence { first, then, section } = conflict;
        let choices = [conflict, Precedence { first: then, then: first, section }];
        for choice in choices.into_iter().filter(|choice| !self.entries[choice.then].holds(section)) {
            let lines = parent.forecast.lines.iter().enumerate();
            let known: Each<_> = lines.map(|(train, line)| (train != choice.then).then_some(line)).collect();
            if let Section::Track(track) = section {
                let avoided = [&parent.avoided[..], &[(choice.then, track)]].concat();
                if let Some(way) = self.reroute(choice.then, &avoided).filter(|way| way.occupation(section).is_none()) {
                    let (mut ways, mut known) = (parent.forecast.ways.clone(), known.clone());
                    ways[choice.then] = way;
                    // A train that waited for it on the old way may wait no longer.
                    for precedence in parent.precedences.iter().filter(|each| each.first == choice.then) {
                        known[precedence.then] = None;
                    }
                    let forecast = self.forecast(ways, &parent.precedences, known);
                    drafts.extend(forecast.map(|forecast| Draft {
                        forecast,
                        precedences: parent.precedences.clone(),
                        avoided,
                    }));
                }
            }
            let precedences = [&parent.precedences[..], &[choice]].concat();
            let forecast = self.forecast(parent.forecast.ways.clone(), &precedences, known);
            drafts.extend(forecast.map(|forecast| Draft { forecast, precedences, avoided: parent.avoided.clone() }));
        }
    }

    fn reroute(&self, train: usize, avoided: &[(usize, TrackId)]) -> Option<Rc<Itinerary>> {
        let entry = self.entries[train];
        let tracks = avoided.iter().filter(|(who, _)| *who == train).map(|&(_, track)| track);
        entry.handbook.way(self.layout, entry.working, Some((&entry.way, entry.granted)), tracks)
    }

    /// The first section that two trains want at once, with the earlier of them as `first`.
    pub fn earliest_conflict(&self, forecast: &Forecast) -> Option<Precedence> {
        let Forecast { ways, lines, .. } = forecast;
        let given = |(train, occupation): (usize, &Occupation)| occupation.steps.start < self.entries[train].granted;
        let entered = |(train, occupation): (usize, &Occupation)| lines[train].timings[occupation.steps.start].entered;
        let in_order = |ahead, behind| !given(behind) && self.keeps_order(forecast, ahead, behind);
        let mut earliest: Option<(Time, Precedence)> = None;
        for (one, other) in (0..ways.len()).flat_map(|one| (one + 1..ways.len()).map(move |other| (one, other))) {
            for mine in &ways[one].occupations[self.entries[one].cleared..] {
                let a = (one, mine);
                if earliest.is_some_and(|(best, _)| entered(a) > best) {
                    break;
                }
                let Some(b) = ways[other].occupation(mine.section).map(|theirs| (other, theirs)) else { continue };
                let (a, b) = if entered(a) <= entered(b) { (a, b) } else { (b, a) };
                // Settling a track settles the control point before it, so tracks go first.
                let sooner = earliest.is_none_or(|(best, found)| {
                    entered(b) < best || entered(b) == best && matches!(found.section, Section::Plant(_))
                });
                if sooner && !(given(a) && given(b) || in_order(a, b) || in_order(b, a)) {
                    earliest = Some((entered(b), Precedence { first: a.0, then: b.0, section: mine.section }));
                }
            }
        }
        earliest.map(|(_, conflict)| conflict)
    }
}
