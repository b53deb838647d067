//! What a train has been given, and which of two goes first.

use super::entry::SheetEntry;
use crate::dispatch::ways::claim::{Claim, Taken, common_blocks};
use crate::dispatch::ways::itinerary::{Itinerary, Occupation};
use crate::track::Section;

impl SheetEntry<'_> {
    /// The claims that it has yet to give up.
    pub fn open_claims(&self) -> impl Iterator<Item = &Claim> {
        self.open_claims_on(&self.way)
    }

    /// The same for another way, which begins with what it has been given.
    pub fn open_claims_on<'w>(&self, way: &'w Itinerary) -> impl Iterator<Item = &'w Claim> {
        way.claims[way.occupations[self.cleared].claims.start..]
            .iter()
            .filter(|claim| !self.has_reached(claim.cleared.at))
    }

    /// Whether a claim has been given to it, so that no other train can come first.
    pub fn has(&self, claim: &Claim) -> bool {
        match claim.taken {
            Taken::WhenGiven => claim.step < self.granted,
            Taken::WhenPassed => claim.step < self.passed,
            Taken::Already => !self.follows,
        }
    }

    /// Whether its turn for a section comes before another's. None if they follow each other, and on no block of both.
    pub fn goes_before(&self, own: &Occupation, other: &Self, theirs: &Occupation) -> Option<bool> {
        let (own, theirs) = match may_follow(self, own, other, theirs) {
            true => common_blocks(self.way.blocks(own), other.way.blocks(theirs)).next()?,
            false => (&self.way.claims[own.claims.start], &other.way.claims[theirs.claims.start]),
        };
        Some(own.turn(&self.turns, self.inherited) < theirs.turn(&other.turns, other.inherited))
    }

    /// Whether it has yet to start on a track that another has been given, and that is still far enough back.
    pub fn may_start_before(&self, other: &Self, theirs: &Occupation) -> bool {
        let own = &self.way.occupations[0];
        self.granted == 0
            && own.section == theirs.section
            && may_follow(self, own, other, theirs)
            && common_blocks(self.way.blocks(own), other.way.blocks(theirs))
                .next()
                .is_none_or(|(_, block)| !other.has(block))
    }

    /// Whether it was to start ahead of another train, which has come too near for that.
    pub fn is_overtaken_by(&self, other: &Self) -> bool {
        let own = &self.way.occupations[0];
        self.granted == 0
            && other.way.occupation(own.section).is_some_and(|theirs| {
                theirs.steps.start < other.granted
                    && self.goes_before(own, other, theirs) == Some(true)
                    && !self.may_start_before(other, theirs)
            })
    }

    /// Whether another train keeps it from being given a section now.
    pub fn must_wait(&self, wanted: &Occupation, other: &Self) -> bool {
        let Some(place) = other.way.position(wanted.section).filter(|&place| place >= other.cleared) else {
            return false;
        };
        let theirs = &other.way.occupations[place];
        if !may_follow(other, theirs, self, wanted) {
            return other.goes_before(theirs, self, wanted) == Some(true);
        }
        // The signals space a train that comes in by a route. One that is put on the line needs its blocks clear.
        let blocks = common_blocks(other.way.blocks(theirs), self.way.blocks(wanted));
        blocks.take_while(|(_, own)| own.step == wanted.steps.start).any(|(theirs, own)| {
            let is_in_the_way =
                if self.granted == 0 { !other.has_reached(theirs.cleared.at) } else { place >= other.given };
            is_in_the_way && other.turns[theirs.step] < self.turns[own.step]
        })
    }

    /// Whether it has been given a section.
    pub fn holds(&self, section: Section) -> bool {
        self.way.occupation(section).is_some_and(|occupation| occupation.steps.start < self.granted)
    }
}

/// Trains share a track if they run the same way and both are signalled into it.
pub(crate) fn may_follow(leader: &SheetEntry, ahead: &Occupation, follower: &SheetEntry, behind: &Occupation) -> bool {
    ahead.shared && behind.shared && leader.working.direction == follower.working.direction
}
