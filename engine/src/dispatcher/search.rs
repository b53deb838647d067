//! Branch and bound over conflicts. Every train starts on its best way as if
//! alone. The earliest conflict is then settled in each way that it can be:
//! either train first, or either train by another track.

use std::rc::Rc;

use super::forecast::{Each, Forecast, Graph, Precedence, WHOLE};
use super::itinerary::{Itinerary, Occupation};
use super::line::COST_OF_A_SIDING;
use crate::ids::TrackId;
use crate::layout::Section;
use crate::units::Time;

/// How many forecasts one search may make. When they are spent the best plan
/// so far stands, so the limit costs quality and never safety.
const BUDGET: usize = 1500;
/// A plan must save this much weighted time to be thought better than another.
const WORTH_A_CHANGE: i64 = 150;

/// A plan, with its conflicts settled up to some moment.
pub(super) struct Draft {
    pub forecast: Forecast,
    precedences: Vec<Precedence>,
    avoided: Vec<(usize, TrackId)>,
}

/// One way to settle a conflict: `then` gives way, by waiting or by taking another track.
pub(super) struct Choice {
    parent: Rc<Draft>,
    precedence: Precedence,
    detour: Option<Rc<Itinerary>>,
    /// What the plan will cost at the least, as far as can be told without a forecast.
    estimate: i64,
}

impl Graph<'_> {
    /// A plan without conflicts that is better than the present one, if one is found.
    /// Of equal choices, the train that would come to the place first goes first.
    pub fn search(&self, present: &Forecast) -> Option<Forecast> {
        let mut bound = present.cost - WORTH_A_CHANGE;
        let (mut next, mut open, mut best) = (self.first_draft(present), Vec::new(), None);
        for _ in 0..BUDGET {
            if let Some(draft) = next.filter(|draft| draft.forecast.cost < bound) {
                if let Some(conflict) = self.earliest_conflict(&draft.forecast) {
                    let first = open.len();
                    self.choices(draft, conflict, &mut open);
                    open[first..].sort_by_key(|choice| choice.estimate);
                    open[first..].reverse();
                } else {
                    bound = draft.forecast.cost - WORTH_A_CHANGE;
                    best = Some(draft.forecast);
                }
            }
            let Some(choice) = std::iter::from_fn(|| open.pop()).find(|choice| choice.estimate < bound) else { break };
            next = self.follow(choice);
        }
        best
    }

    /// What has been given is not taken back: those trains keep their order.
    pub fn first_draft(&self, present: &Forecast) -> Option<Draft> {
        let ways: Each<_> =
            (0..self.entries.len()).map(|train| self.reroute(train, [].iter())).collect::<Option<_>>()?;
        let stands =
            |train: usize| !present.lines[train].is_hindered() && Rc::ptr_eq(&ways[train], &present.ways[train]);
        let sound = (0..ways.len()).map(|train| if stands(train) { WHOLE } else { 0 }).collect();
        let precedences = self.precedences(true);
        Some(Draft {
            forecast: self.forecast(ways, &precedences, &present.lines, sound)?,
            precedences,
            avoided: Vec::new(),
        })
    }

    /// Adds each way to settle a conflict, beginning with those in which its `first` train has its way.
    pub fn choices(&self, parent: Draft, conflict: Precedence, choices: &mut Vec<Choice>) {
        let (parent, Precedence { first, then, section }) = (Rc::new(parent), conflict);
        for precedence in [conflict, Precedence { first: then, then: first, section }] {
            let (entry, forecast) = (self.entries[precedence.then], &parent.forecast);
            if entry.holds(section) {
                continue;
            }
            let mut add = |detour, seconds: i64| {
                choices.push(Choice {
                    parent: parent.clone(),
                    precedence,
                    detour,
                    estimate: forecast.cost + entry.weight * seconds,
                })
            };
            let detour = match section {
                Section::Track(track) => {
                    self.reroute(precedence.then, parent.avoided.iter().chain([&(precedence.then, track)]))
                }
                Section::Plant(_) => None,
            };
            if let Some(way) = detour.filter(|way| way.occupation(section).is_none()) {
                let sidings = way.sidings.saturating_sub(forecast.ways[precedence.then].sidings);
                add(Some(way), COST_OF_A_SIDING * i64::from(sidings));
            }
            // A wait may be absorbed by one that comes later, and half of it by a slack schedule.
            add(None, (self.delay(forecast, precedence).0 - forecast.lines[precedence.then].held()).max(0) / 2);
        }
    }

    /// The draft that a choice leads to, unless it would deadlock.
    pub fn follow(&self, Choice { parent, precedence, detour, .. }: Choice) -> Option<Draft> {
        let (mut precedences, mut avoided) = (parent.precedences.clone(), parent.avoided.clone());
        let (Precedence { then, section, .. }, mut ways) = (precedence, parent.forecast.ways.clone());
        let mut sound: Each<_> = ways.iter().map(|_| WHOLE).collect();
        if let (Some(way), Section::Track(track)) = (detour, section) {
            // The last step that the two ways share ends at another speed.
            sound[then] = way
                .steps
                .iter()
                .zip(&ways[then].steps)
                .take_while(|(new, old)| new.route == old.route)
                .count()
                .saturating_sub(1);
            // A train that waited for it on the old way may wait no longer.
            for each in precedences.iter().filter(|each| each.first == then && way.occupation(each.section).is_none()) {
                sound[each.then] = sound[each.then]
                    .min(ways[each.then].occupation(each.section).map_or(WHOLE, |occupation| occupation.steps.start));
            }
            ways[then] = way;
            avoided.push((then, track));
        } else {
            sound[then] = ways[then].occupation(section)?.steps.start;
            precedences.push(precedence);
        }
        Some(Draft {
            forecast: self.forecast(ways, &precedences, &parent.forecast.lines, sound)?,
            precedences,
            avoided,
        })
    }

    fn reroute<'t>(&self, train: usize, avoided: impl Iterator<Item = &'t (usize, TrackId)>) -> Option<Rc<Itinerary>> {
        let entry = self.entries[train];
        let tracks = avoided.filter(|(who, _)| *who == train).map(|&(_, track)| track);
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
            if self.are_apart(forecast, one, other) || self.are_apart(forecast, other, one) {
                continue;
            }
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
