//! The days that a train is left with, when several things are said of them.

use super::clues::{Clue, Extent};
use super::day_phrases::Sense;
use crate::common::time::Days;
use crate::common::time::spelling::Side;

/// The clues to one train's days, weighed from the farthest to the nearest. Each is kept with the days that it names.
#[derive(Default)]
pub(super) struct Weighing {
    pub days: Option<Days>,
    /// Those that the days rest on.
    pub used: Vec<(Clue, Days)>,
    /// Those that gave way to a nearer one.
    pub overruled: Vec<(Clue, Days)>,
    /// Those that disagree with the days, and are not applied.
    pub refused: Vec<Clue>,
}

impl Weighing {
    pub fn add(&mut self, mut clue: Clue, named: Days) {
        let (before, sense) = (self.days.unwrap_or(Days::DAILY), clue.phrase.sense);
        let at_start = named.earlier_by(clue.nights);
        let own = if clue.phrase.side == Some(Side::Arrive) { at_start } else { named };
        let narrows = sense == Sense::Except && !before.intersection(own).is_empty();
        let days = match sense {
            Sense::Also => before.union(own),
            _ if narrows => before.intersection(own),
            _ => own,
        };
        let has_own = self.used.iter().any(|(used, _)| used.extent > Extent::Several);
        // Days that stand after the first time may be those of one call, or of the day after.
        let may_be_for_a_call = match clue.extent {
            Extent::Several | Extent::Own => false,
            Extent::End => has_own || (self.days.is_some() && clue.item.is_some()),
            Extent::OnTheWay => true,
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
