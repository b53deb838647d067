//! Branch and bound over conflicts. Every train starts on its best way as if
//! alone. The earliest conflict is then settled in each way that it can be:
//! either train first, or either train by another track.

use std::ops::Range;
use std::rc::Rc;

use super::conflict::Conflict;
use super::context::{Each, Graph, WHOLE};
use super::forecast::Forecast;
use super::itinerary::Itinerary;
use super::line::Line;
use super::projection::COST_OF_A_SIDING;
use super::wait::{Precedence, Wait, spread};
use crate::ids::TrackId;
use crate::track::Section;
use crate::units::Time;

/// How many forecasts one search may make. When they are spent the best plan
/// so far stands, so the limit costs quality and never safety.
const BUDGET: usize = 1500;
/// A plan must save this much weighted time to be thought better than another.
const WORTH_A_CHANGE: i64 = 150;

/// A plan with its conflicts settled up to some moment, and how many precedences and avoided tracks that took.
struct Draft {
    forecast: Forecast,
    precedences: usize,
    avoided: usize,
    waits: Range<usize>,
}

/// One way to settle a conflict: `then` gives way, by waiting or by taking another track.
pub(super) struct Choice {
    /// How many drafts lead to the conflict.
    depth: usize,
    precedence: Precedence,
    detour: Option<Rc<Itinerary>>,
    /// What the plan will cost at the least, as far as can be told without a forecast.
    estimate: i64,
}

/// A walk through the plans, depth first.
pub(super) struct Tree<'g> {
    graph: &'g Graph<'g>,
    /// From the first draft to the one in hand, and what has been settled on the way.
    drafts: Vec<Draft>,
    precedences: Vec<Precedence>,
    avoided: Vec<(usize, TrackId)>,
    /// The waits of those precedences. Those of the forecast in hand are the last, and begin at `own_waits`.
    waits: Vec<Wait>,
    own_waits: usize,
    /// For each draft and the forecast in hand, the first conflict of each pair of trains.
    conflicts: Vec<Option<Conflict>>,
    /// The choices not yet followed. The last must be the next.
    pub open: Vec<Choice>,
}

impl Graph<'_> {
    /// A plan without conflicts that is better than the present one, if one is found.
    /// Of equal choices, the train that would come to the place first goes first.
    pub fn search(&self, present: &Forecast) -> Option<Forecast> {
        let (mut bound, mut best) = (present.cost - WORTH_A_CHANGE, None);
        let (mut tree, mut next) = Tree::new(self, present);
        for _ in 0..BUDGET {
            match next {
                Some(forecast) if forecast.cost >= bound => self.discard(forecast),
                Some(forecast) => match tree.earliest_conflict(&forecast) {
                    Some(conflict) => {
                        let choices = tree.branch(forecast, conflict);
                        choices.sort_by_key(|choice| choice.estimate);
                        choices.reverse();
                    }
                    None => (bound, best) = (forecast.cost - WORTH_A_CHANGE, Some(forecast)),
                },
                None => {}
            }
            let Some(choice) = std::iter::from_fn(|| tree.open.pop()).find(|choice| choice.estimate < bound) else {
                break;
            };
            next = tree.follow(choice);
        }
        tree.back_to(0);
        best
    }

    fn reroute<'t>(&self, train: usize, avoided: impl Iterator<Item = &'t (usize, TrackId)>) -> Option<Rc<Itinerary>> {
        let entry = self.entries[train];
        let tracks = avoided.filter(|(who, _)| *who == train).map(|&(_, track)| track);
        entry.handbook.way(self.layout, entry.working, Some((&entry.way, entry.granted)), tracks)
    }
}

impl<'g> Tree<'g> {
    /// Also gives the first draft. What has been given is not taken back: those trains keep their order.
    pub fn new(graph: &'g Graph<'g>, present: &Forecast) -> (Self, Option<Forecast>) {
        let mut tree = Self {
            graph,
            drafts: Vec::with_capacity(8),
            precedences: Vec::with_capacity(32),
            avoided: Vec::new(),
            waits: Vec::with_capacity(128),
            own_waits: 0,
            conflicts: Vec::with_capacity(64),
            open: Vec::with_capacity(16),
        };
        graph.given_order(&mut tree.precedences);
        let ways: Option<Each<_>> = (0..graph.entries.len()).map(|train| graph.reroute(train, [].iter())).collect();
        let first = ways.and_then(|ways| {
            let stands = |(way, line): (&Rc<Itinerary>, &Rc<Line>)| !line.is_hindered() && line.way.is_the_same_as(way);
            let mut sound: Each<_> =
                ways.iter().zip(&present.lines).map(|each| if stands(each) { WHOLE } else { 0 }).collect();
            let ways: Each<_> = ways.iter().collect();
            tree.precedences.iter().for_each(|each| graph.add_precedence(&ways, each, &mut tree.waits));
            spread(&tree.waits, &mut sound);
            graph.forecast(&ways, &tree.waits, &present.lines, &sound)
        });
        (tree, first)
    }

    /// The first section that two trains want at once in the latest forecast.
    pub fn earliest_conflict(&mut self, forecast: &Forecast) -> Option<Precedence> {
        let (lines, same_until) =
            (&forecast.lines[..], if self.drafts.is_empty() { -Time::UNLIMITED } else { forecast.same_until });
        let pairs = lines.len() * lines.len().saturating_sub(1) / 2;
        let (begins, before) = (self.drafts.len() * pairs, self.drafts.last().map(|draft| &draft.forecast.lines[..]));
        self.conflicts.truncate(begins);
        match before {
            Some(_) => self.conflicts.extend_from_within(begins - pairs..),
            None => self.conflicts.resize(pairs, None),
        }
        let redrawn = |train: usize| before.is_none_or(|before| !Rc::ptr_eq(&before[train], &lines[train]));
        let mut conflicts = self.conflicts[begins..].iter_mut();
        for one in 0..lines.len() {
            for (other, conflict) in (one + 1..lines.len()).zip(&mut conflicts) {
                if redrawn(one) || redrawn(other) {
                    let clear_until = conflict.map_or(same_until, |before| before.begins.min(same_until));
                    *conflict = self.graph.conflict(lines, one, other, clear_until);
                }
            }
        }
        self.conflicts[begins..].iter().flatten().min_by_key(|each| each.rank()).map(|each| each.precedence)
    }

    /// Opens each way to settle a conflict in the latest forecast, beginning with those in which its `first` train has its way.
    pub fn branch(&mut self, forecast: Forecast, conflict: Precedence) -> &mut [Choice] {
        let (Precedence { first, then, section }, before) = (conflict, self.open.len());
        let (graph, lines, depth) = (self.graph, &forecast.lines, self.drafts.len() + 1);
        for precedence in [conflict, Precedence { first: then, then: first, section }] {
            let (entry, line) = (graph.entries[precedence.then], &lines[precedence.then]);
            if entry.holds(section) {
                continue;
            }
            let mut add = |detour, seconds: i64| {
                self.open.push(Choice { depth, precedence, detour, estimate: forecast.cost + entry.weight * seconds })
            };
            let detour = match section {
                Section::Track(track) if entry.handbook.can_avoid(graph.layout, entry.working, track) => {
                    graph.reroute(precedence.then, self.avoided.iter().chain([&(precedence.then, track)]))
                }
                _ => None,
            };
            if let Some(way) = detour.filter(|way| way.occupation(section).is_none()) {
                let sidings = way.sidings.saturating_sub(line.way.sidings);
                let loss = (line.least_cost_by(entry, &way) - line.lost).max(COST_OF_A_SIDING * i64::from(sidings));
                add(Some(way), loss);
            }
            // It cannot wait for a train that is waiting for it to leave the track where it would stand.
            let standing = line.way.track_before(section);
            let awaited = |each: &Precedence| {
                Some(each.section) == standing && (each.first, each.then) == (precedence.then, precedence.first)
            };
            if !self.precedences.iter().any(awaited) {
                add(None, graph.least_loss(lines, precedence));
            }
        }
        self.drafts.push(Draft {
            forecast,
            precedences: self.precedences.len(),
            avoided: self.avoided.len(),
            waits: self.own_waits..self.waits.len(),
        });
        &mut self.open[before..]
    }

    /// The forecast that a choice leads to, unless it would deadlock.
    pub fn follow(&mut self, Choice { depth, precedence, detour, .. }: Choice) -> Option<Forecast> {
        self.back_to(depth);
        let (parent, Precedence { then, section, .. }) = (self.drafts.last()?, precedence);
        self.precedences.truncate(parent.precedences);
        self.avoided.truncate(parent.avoided);
        self.waits.truncate(parent.waits.end);
        // A detour changes the waits that have been settled. Otherwise the parent's stand.
        let (own_waits, settled) =
            if detour.is_some() { (parent.waits.end, 0) } else { (parent.waits.start, parent.precedences) };
        let lines = &parent.forecast.lines[..];
        let mut ways: Each<_> = lines.iter().map(|line| &line.way).collect();
        let mut sound = Each::from_elem(WHOLE, lines.len());
        let (ways, sound) = (&mut ways[..], &mut sound[..]);
        if let (Some(way), Section::Track(track)) = (&detour, section) {
            sound[then] = way.legs_shared_with(ways[then]);
            // A train that waited for it on the old way may wait no longer.
            for each in
                self.precedences.iter().filter(|each| each.first == then && way.occupation(each.section).is_none())
            {
                let waited =
                    ways[each.then].occupation(each.section).map_or(WHOLE, |occupation| occupation.legs.start());
                sound[each.then] = sound[each.then].min(waited);
            }
            ways[then] = way;
            self.avoided.push((then, track));
        } else {
            sound[then] = ways[then].occupation(section)?.legs.start();
            self.precedences.push(precedence);
            // Where neither can turn off, the one behind stays behind.
            let (mine, theirs) =
                (ways[then].sole_tracks_after(section), ways[precedence.first].sole_tracks_after(section));
            let shared = mine.zip(theirs).take_while(|(mine, theirs)| mine == theirs);
            shared.for_each(|(section, _)| self.precedences.push(Precedence { section, ..precedence }));
        }
        self.precedences[settled..].iter().for_each(|each| self.graph.add_precedence(ways, each, &mut self.waits));
        self.own_waits = own_waits;
        spread(&self.waits[own_waits..], sound);
        self.graph.forecast(ways, &self.waits[own_waits..], lines, sound)
    }

    fn back_to(&mut self, depth: usize) {
        while self.drafts.len() > depth
            && let Some(draft) = self.drafts.pop()
        {
            self.graph.discard(draft.forecast);
        }
    }
}
