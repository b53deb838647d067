//! A railroad's aspects, codes and signal types, as data.

use index_vec::IndexVec;

use crate::ids::{AspectId, CodeId, SignalTypeId};
use crate::units::{Speed, Time};

/// What an aspect tells an engineman.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indication {
    /// The block is clear. Proceed at these speeds.
    Proceed(Speeds),
    /// Proceed on sight: the block may be occupied.
    Restricting,
    /// Stop, then proceed on sight.
    StopAndProceed,
    /// Stop and stay.
    Stop,
}

/// The speeds that a proceed aspect allows. [`Speed::UNLIMITED`] is line speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Speeds {
    /// At this signal, and until the rear is out of the interlocking.
    pub here: Speed,
    /// Through the block; a faster train begins to reduce at once.
    pub block: Speed,
    /// At the next signal. Zero means prepared to stop.
    pub next: Speed,
}

/// A named aspect.
#[derive(Clone, Debug)]
pub struct Aspect {
    /// Its name in the rule book.
    pub name: String,
    /// What it means.
    pub indication: Indication,
}

/// A track code, which tells a signal how fast the next one may be passed.
#[derive(Clone, Debug)]
pub struct Code {
    /// Pulses a minute.
    pub rate: u32,
    /// The speed at which the signal that sends it may be passed.
    pub next: Speed,
}

/// A build of signal, and the aspects that its heads can make.
#[derive(Clone, Debug)]
pub struct SignalType {
    /// Its name.
    pub name: String,
    /// The aspects that it can display, each with its lamps from the top down.
    pub aspects: Vec<(AspectId, Vec<Colour>)>,
}

/// What one head of a signal shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Colour {
    /// Red, yellow, green or whatever the railroad uses.
    pub name: String,
    /// Whether it flashes.
    pub flashing: bool,
}

impl SignalType {
    /// An aspect's lamps in words, such as "red over flashing yellow".
    pub fn lamps(&self, aspect: AspectId) -> String {
        let heads = self.aspects.iter().filter(|(each, _)| *each == aspect).flat_map(|(_, heads)| heads);
        let words: Vec<_> =
            heads.map(|head| format!("{}{}", if head.flashing { "flashing " } else { "" }, head.name)).collect();
        words.join(" over ")
    }
}

/// One railroad's signal rules.
#[derive(Clone, Debug)]
pub struct Rulebook {
    /// Every aspect, the most favourable first.
    pub aspects: IndexVec<AspectId, Aspect>,
    /// Every track code. One must stand for a next signal at Stop.
    pub codes: IndexVec<CodeId, Code>,
    /// Every build of signal.
    pub signal_types: IndexVec<SignalTypeId, SignalType>,
    /// The most that a train running on sight may make.
    pub restricted_speed: Speed,
    /// A turnout slower than this gets the slow leaving signal.
    pub medium_speed: Speed,
    /// How long an engineman stands at Stop and Proceed before he goes on.
    pub stop_and_proceed_wait: Time,
}

impl Rulebook {
    pub(crate) fn indication(&self, aspect: AspectId) -> Indication {
        self.aspects[aspect].indication
    }

    /// The most favourable aspect of a signal type whose indication is wanted.
    pub(crate) fn best(&self, kind: SignalTypeId, wanted: impl Fn(Indication) -> bool) -> Option<AspectId> {
        let aspects = self.signal_types[kind].aspects.iter().map(|&(aspect, _)| aspect);
        aspects.filter(|&aspect| wanted(self.indication(aspect))).min()
    }

    /// The best code that promises no more than this speed.
    pub(crate) fn code_for(&self, speed: Speed) -> Option<CodeId> {
        let honest = self.codes.iter_enumerated().filter(|(_, code)| code.next <= speed);
        honest.max_by_key(|(_, code)| code.next).map(|(id, _)| id)
    }
}

impl Indication {
    /// Whether a train may pass without stopping.
    pub fn permits_passing(self) -> bool {
        matches!(self, Self::Proceed(_) | Self::Restricting)
    }
}
