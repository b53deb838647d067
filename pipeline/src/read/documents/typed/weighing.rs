//! The days that a train is left with, when several things are said of them.

use super::clues::{Clue, ClueExtent};
use super::day_phrases::Sense;
use crate::common::time::DaySet;
use crate::common::time::spelling::CallSide;

/// The clues to one train's days, weighed from the farthest to the nearest. Each is kept with the days that it names.
#[derive(Default)]
pub(super) struct Weighing {
    pub days: Option<DaySet>,
    /// Those that the days rest on.
    pub used: Vec<(Clue, DaySet)>,
    /// Those that gave way to a nearer one.
    pub overruled: Vec<(Clue, DaySet)>,
    /// Those that disagree with the days, and are not applied.
    pub refused: Vec<Clue>,
}

impl Weighing {
    pub fn add(&mut self, mut clue: Clue, named: DaySet) {
        let (before, sense) = (self.days.unwrap_or(DaySet::DAILY), clue.phrase.sense);
        let at_start = named.earlier_by(clue.nights);
        let own = if clue.phrase.side == Some(CallSide::Arrive) { at_start } else { named };
        let narrows = sense == Sense::Except && !before.intersection(own).is_empty();
        let days = match sense {
            Sense::Also => before.union(own),
            _ if narrows => before.intersection(own),
            _ => own,
        };
        let has_own = self.used.iter().any(|(used, _)| used.extent > ClueExtent::Several);
        // Days that stand after the first time may be those of one call, or of the day after.
        let may_be_for_a_call = match clue.extent {
            ClueExtent::Several | ClueExtent::Own => false,
            ClueExtent::End => has_own || (self.days.is_some() && clue.item.is_some()),
            ClueExtent::OnTheWay => true,
        };
        if may_be_for_a_call {
            self.refused.extend((before != days && before != at_start).then_some(clue));
            return;
        }
        if has_own && days == before {
            return;
        }
        if has_own && sense != Sense::Also && !narrows {
            if !days.is_within(before) {
                return self.refused.push(clue);
            }
            clue.doubt = Some("The train is given more days elsewhere.");
        } else if days == own {
            self.overruled.append(&mut self.used);
        }
        self.days = Some(days);
        self.used.push((clue, own));
    }
}
