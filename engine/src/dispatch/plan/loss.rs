//! What a plan costs one train, in seconds of lateness.

use crate::train::Working;
use crate::units::Time;

/// What a stop at a signal costs beyond the time lost.
const COST_OF_A_STOP: i64 = 120;
/// The same for going through a siding.
pub(crate) const COST_OF_A_SIDING: i64 = 20;
/// Beyond so much lateness, each second counts for more than the last, and after three times
/// as much for three. So no train is starved for the good of the rest.
const PATIENCE: i64 = 2 * 3600;

/// Time lost before a leg, waiting for its block.
#[derive(Clone, Copy)]
pub(crate) struct Delay {
    pub leg: usize,
    pub seconds: i64,
    pub halted: bool,
    /// For another train, and not just for the route to be lined.
    pub hindered: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Loss {
    /// At its last station in full, and at other stops by half.
    late: i64,
    /// By how much it is later in the end than it has [`PATIENCE`] for.
    excess: i64,
    /// Time lost at signals.
    held: i64,
    /// For stops at signals, sidings, and track that is out of order.
    other: i64,
}

impl Loss {
    /// Takes the working, and the soonest that it could have ended with the line to itself.
    pub fn add_stop(&mut self, (working, soonest_end): (&Working, Time), call: usize, reached: Time) {
        let (calls, ready) = (&working.calls, working.ready);
        let late = (reached - calls[call].arrive.unwrap_or(ready)).0.max(0);
        if call + 1 == calls.len() {
            self.late += late;
            self.excess = (late.min((reached - soonest_end).0) - PATIENCE).max(0);
        } else {
            self.late += late / 2;
        }
    }

    pub fn add_delay(&mut self, delay: &Delay) {
        self.held += delay.seconds;
        self.other += COST_OF_A_STOP * i64::from(delay.halted);
    }

    pub fn add_sidings(&mut self, count: u32) {
        self.other += COST_OF_A_SIDING * i64::from(count);
    }

    pub fn add_penalty(&mut self, seconds: i64) {
        self.other += seconds;
    }

    /// For a few trains. Time held that a slack schedule would absorb still counts for half.
    pub fn seconds(&self) -> i64 {
        self.late.max(self.held / 2) + self.starvation() + self.other
    }

    /// For many, which need all the slack that they have. Time held counts a little, since
    /// the train then takes up a track that trains which are not yet known may want.
    pub fn seconds_in_a_crowd(&self) -> i64 {
        self.late + self.held / 10 + self.starvation() + self.other
    }

    fn starvation(&self) -> i64 {
        let rising = self.excess.min(2 * PATIENCE);
        rising * (2 * self.excess - rising) / (2 * PATIENCE)
    }
}
