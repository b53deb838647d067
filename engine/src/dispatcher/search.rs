//! Branch and bound over conflicts. Every train starts on its best way as if
//! alone. The earliest conflict is then settled in each way that it can be:
//! either train first, or either train by another track.

use std::rc::Rc;

use super::Sheet;
use super::forecast::{Forecast, Precedence};
use super::itinerary::{Itinerary, Occupation};
use crate::ids::TrackId;
use crate::layout::Section;
use crate::units::Time;

/// How many forecasts one search may make. When they are spent the best plan
/// so far stands, so the limit costs quality and never safety.
const BUDGET: usize = 1500;

/// A plan, with its conflicts settled up to some moment.
pub(super) struct Draft {
    pub ways: Vec<Rc<Itinerary>>,
    pub forecast: Forecast,
    precedences: Vec<Precedence>,
    avoided: Vec<(usize, TrackId)>,
}

impl Sheet<'_> {
    /// A plan without conflicts that costs less than `bound`, if one is found.
    /// Of equal choices, the train that came on the sheet first goes first.
    pub(super) fn search(&self, mut bound: i64, now: Time) -> Option<Draft> {
        // What has been given is not taken back: those trains keep their order.
        let given = self.precedences(|entry, section| entry.holds(section));
        let draft = |ways: Vec<Rc<Itinerary>>, precedences: Vec<Precedence>, avoided| {
            let forecast = self.forecast(&ways, given.iter().chain(&precedences).copied(), now)?;
            Some(Draft { ways, forecast, precedences, avoided })
        };
        let ways = (0..self.entries.len()).map(|train| self.reroute(train, &[])).collect::<Option<_>>()?;
        let mut open = vec![draft(ways, Vec::new(), Vec::new())?];
        let (mut best, mut spent) = (None, 0);
        while let Some(parent) = open.pop().filter(|_| spent < BUDGET) {
            if parent.forecast.cost >= bound {
                continue;
            }
            let Some(conflict) = self.earliest_conflict(&parent) else {
                bound = parent.forecast.cost;
                best = Some(parent);
                continue;
            };
            let Precedence { first, then, section } = conflict;
            let mut children = Vec::new();
            let choices = [conflict, Precedence { first: then, then: first, section }];
            for choice in choices.into_iter().filter(|choice| !self.entries[choice.then].holds(section)) {
                children.extend(draft(
                    parent.ways.clone(),
                    [&parent.precedences[..], &[choice]].concat(),
                    parent.avoided.clone(),
                ));
                let Section::Track(track) = section else { continue };
                let avoided = [&parent.avoided[..], &[(choice.then, track)]].concat();
                if let Some(way) = self.reroute(choice.then, &avoided).filter(|way| way.occupation(section).is_none()) {
                    let mut ways = parent.ways.clone();
                    ways[choice.then] = way;
                    children.extend(draft(ways, parent.precedences.clone(), avoided));
                }
            }
            spent += 4;
            children.sort_by_key(|child| child.forecast.cost);
            open.extend(children.into_iter().rev());
        }
        best
    }

    fn reroute(&self, train: usize, avoided: &[(usize, TrackId)]) -> Option<Rc<Itinerary>> {
        let entry = &self.entries[train];
        let tracks: Vec<_> = avoided.iter().filter(|(who, _)| *who == train).map(|&(_, track)| track).collect();
        Itinerary::find(self.layout, entry.working, &entry.way.steps[..entry.granted], &tracks).map(Rc::new)
    }

    fn earliest_conflict(&self, Draft { ways, forecast, .. }: &Draft) -> Option<Precedence> {
        let mut earliest: Option<(Time, Precedence)> = None;
        for first in 0..ways.len() {
            for one in ways[first].occupations.iter().filter(|one| !self.entries[first].has_reached(one.cleared_at)) {
                for then in first + 1..ways.len() {
                    let Some(other) = ways[then].occupation(one.section) else { continue };
                    let (a, b) = ((first, one), (then, other));
                    let given = |(train, occupation): (usize, &Occupation)| {
                        occupation.steps.start < self.entries[train].granted
                    };
                    let entered = |(train, occupation): (usize, &Occupation)| {
                        forecast.lines[train].timings[occupation.steps.start].entered
                    };
                    let in_order = |ahead, behind| !given(behind) && self.keeps_order(ways, forecast, ahead, behind);
                    // Settling a track settles the control point before it, so tracks go first.
                    let time = entered(a).max(entered(b));
                    let sooner = earliest.is_none_or(|(best, found)| {
                        time < best || time == best && matches!(found.section, Section::Plant(_))
                    });
                    if sooner && !(given(a) && given(b) || in_order(a, b) || in_order(b, a)) {
                        earliest = Some((time, Precedence { first, then, section: one.section }));
                    }
                }
            }
        }
        earliest.map(|(_, conflict)| conflict)
    }
}
