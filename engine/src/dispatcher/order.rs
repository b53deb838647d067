//! The order of trains that the sheet's turns lay down, as a forecast takes it.

use super::entry::Entry;
use super::forecast::Graph;
use super::itinerary::Occupation;
use crate::layout::Section;

/// One train before another on a section. Trains are places on the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precedence {
    pub first: usize,
    pub then: usize,
    pub section: Section,
}

impl Graph<'_> {
    /// The present order, pair by pair, on the sections that both trains have been given.
    pub fn given_order(&self) -> Vec<Precedence> {
        let mut precedences = Vec::with_capacity(16);
        for (one, other) in self.pairs() {
            self.order(one, other, |entry| entry.given).for_each(|each| precedences.push(each));
        }
        precedences
    }

    /// The same on all sections, without those precedences that others imply.
    pub fn whole_order(&self) -> Vec<Precedence> {
        let mut precedences: Vec<Precedence> = Vec::with_capacity(40);
        for (one, other) in self.pairs() {
            let order = self.order(one, other, |entry| entry.turns.len());
            if self.entries[one].working.direction == self.entries[other].working.direction {
                // Waiting for the track is waiting for the control point before it too.
                let mut plant = None;
                for each in order {
                    let implied =
                        |plant: &Precedence| plant.first == each.first && self.leads(one, plant.section, each.section);
                    precedences.extend(plant.take().filter(|plant| !implied(plant)));
                    match each.section {
                        Section::Plant(_) => plant = Some(each),
                        Section::Track(_) => precedences.push(each),
                    }
                }
                precedences.extend(plant);
            } else {
                // Once a train has waited for an opposing one, that has left all that lies further on.
                let (mut waits, mut is_awaited) = (None, None);
                order.for_each(
                    |each| if each.then == one { waits = waits.or(Some(each)) } else { is_awaited = Some(each) },
                );
                precedences.extend(waits.into_iter().chain(is_awaited));
            }
        }
        precedences
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.entries.len()).flat_map(|one| (0..one).map(move |other| (one, other)))
    }

    /// Whether a train goes from one section straight into another.
    fn leads(&self, train: usize, from: Section, into: Section) -> bool {
        let way = &self.entries[train].way;
        way.position(from).map(|place| place + 1) == way.position(into)
    }

    /// Two trains' order on each section that both have yet to leave, up to a limit, as `one` comes to them.
    fn order(&self, one: usize, other: usize, limit: impl Fn(&Entry) -> usize) -> impl Iterator<Item = Precedence> {
        let (entry, rival) = (self.entries[one], self.entries[other]);
        let (mine, theirs) = (entry.cleared..limit(entry), rival.cleared..limit(rival));
        let turns = entry.way.occupations[mine.clone()].iter().zip(&entry.turns[mine]);
        turns.filter_map(move |(&Occupation { section, .. }, turn)| {
            let place = rival.way.position(section).filter(|place| theirs.contains(place))?;
            let (first, then) = if rival.turns[place] < *turn { (other, one) } else { (one, other) };
            Some(Precedence { first, then, section })
        })
    }
}
