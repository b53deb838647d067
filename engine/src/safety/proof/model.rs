//! The field with a few trains on it, and the moves that can be made there.

use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use super::Counterexample;
use super::parts::Part;
use super::sentences::sentences;
use crate::ids::{SegmentId, SignalId};
use crate::signalling::{Field, FieldChange, FieldState, Input, LockAction, RoadAction, RouteLocking, Timer};
use crate::track::Layout;
use crate::units::Direction;

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Input(Input),
    /// An option of the plant, chosen before anything else is done.
    Set(Input),
    /// A train comes in at one of the part's entrances.
    Enter(usize),
    /// The head of a train takes the next zone, or its rear gives one up.
    Head(usize),
    Rear(usize),
}

/// Something unsafe, and the condition of a script that would hold if it were not so.
pub(super) struct Breach {
    pub what: String,
    pub expectation: String,
}

pub(super) type Verdict = Result<(), Breach>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ModelTrain {
    pub direction: Direction,
    /// From rear to head.
    pub segments: SmallVec<[SegmentId; 12]>,
    /// He is prepared to stop short of anything.
    pub on_sight: bool,
    /// The signal that he has been led to count on, and may be unable to stop for.
    pub committed: Option<SignalId>,
}

impl ModelTrain {
    pub fn head(&self) -> SegmentId {
        self.segments[self.segments.len() - 1]
    }
}

/// All that is true of a model beyond its field.
#[derive(Clone, Default, Hash)]
pub(super) struct GroundTruth {
    pub trains: SmallVec<[ModelTrain; 2]>,
    started: bool,
    /// A person has the road's gates held up: the watchman, by the toggle, or by the plug.
    pub raised: [bool; 3],
}

pub(super) struct Model<'a> {
    pub layout: &'a Layout,
    pub part: &'a Part,
    pub field: Field<'a>,
    pub truth: GroundTruth,
    key: StateKey,
    /// The script so far, when a counterexample is being retold.
    script_so_far: Option<Vec<String>>,
}

impl<'a> Model<'a> {
    pub fn new(layout: &'a Layout, part: &'a Part) -> Self {
        let mut field = Field::new(layout);

        field.changes.clear();
        Self { layout, part, field, truth: GroundTruth::default(), key: StateKey::default(), script_so_far: None }
    }

    pub fn save(&self) -> (FieldState, GroundTruth) {
        (self.field.save(), self.truth.clone())
    }

    pub fn restore(&mut self, (state, truth): &(FieldState, GroundTruth)) {
        self.field.restore(state);
        self.truth.clone_from(truth);
    }

    /// The state as bytes, which two states share only if they are the same.
    pub fn key(&mut self) -> &[u8] {
        self.key.0.clear();
        self.truth.hash(&mut self.key);
        self.field.describe(&self.part.scope, &mut self.key);
        &self.key.0
    }

    pub fn moves(&self) -> Vec<Move> {
        let (part, trains) = (self.part, self.truth.trains.len());
        let mut moves: Vec<_> = part.settings.iter().filter(|_| !self.truth.started).copied().map(Move::Set).collect();
        moves.extend((0..part.entrances.len()).filter(|_| trains < part.trains).map(Move::Enter));
        moves.extend((0..trains).flat_map(|train| [Move::Head(train), Move::Rear(train)]));
        moves.extend(part.inputs.iter().copied().map(Move::Input));
        moves
    }

    /// Makes a move, and says whether it can have changed anything.
    pub fn make(&mut self, choice: Move) -> Result<bool, Breach> {
        let moved = match choice {
            Move::Set(input) => return self.feed(input),
            Move::Input(input) => self.crew_would(input) && self.feed(input)?,
            Move::Enter(entrance) => self.enter(entrance)?,
            Move::Head(train) => self.advance(train)?,
            Move::Rear(train) => self.draw_up(train)?,
        };
        if moved {
            self.truth.started = !self.part.settings.is_empty();
            self.read_signals();
            self.truth.trains.sort();
        }
        Ok(moved)
    }

    /// Gives the field an input, and says whether it was taken. The timers of other parts run out at once.
    pub fn feed(&mut self, input: Input) -> Result<bool, Breach> {
        if let Some(script_so_far) = &mut self.script_so_far {
            script_so_far.extend(sentences(self.layout, input));
        }
        if self.is_idle(input) {
            return Ok(false);
        }
        let before = self.field_before();
        self.field.apply(input);
        self.field.settle();
        let refused = matches!(self.field.changes[..], [FieldChange::Refused(..)]);
        self.note_overrides();
        let verdict = self.judge_changes(input, &before);
        self.field.changes.clear();
        let foreign = |&(timer, _): &(Timer, _)| {
            !matches!(timer, Timer::Air(_)) && !self.part.inputs.contains(&Input::Expired(timer))
        };
        let timers: SmallVec<[_; 2]> = self.field.timers.drain(..).filter(foreign).collect();
        verdict?;
        for (timer, _) in timers {
            self.feed(Input::Expired(timer))?;
        }
        Ok(!refused)
    }

    /// A timer for approach locking that is not running. It must not run out, or it would free a train from its signal.
    fn is_idle(&self, input: Input) -> bool {
        matches!(input, Input::Expired(Timer::ApproachLocking(point)) if !matches!(self.field.route_locking(point), RouteLocking::TimeRunning(_)))
    }

    /// A crew heeds a switch indicator before it unlocks the switch. Where no circuit can tell, it looks
    /// for a train on the points before it throws them.
    fn crew_would(&self, input: Input) -> bool {
        let Input::Lock(lock, action) = input else { return true };
        let (layout, lock) = (self.layout, &self.layout.locks[lock]);
        match action {
            LockAction::Unlock | LockAction::PushButton => {
                lock.relays.is_none_or(|[_, indicator]| self.field.is_up(indicator))
            }
            LockAction::Throw(_) => {
                let undetected = lock.switches.iter().filter(|&&switch| layout.is_undetected(switch));
                undetected.map(|&switch| layout.switches[switch].legs[0]).all(|leg| self.occupant(leg).is_none())
            }
            _ => true,
        }
    }

    fn note_overrides(&mut self) {
        let raised = &mut self.truth.raised;
        for change in &self.field.changes {
            match *change {
                FieldChange::AtRoad(road, action) if Some(road) == self.part.road => match action {
                    RoadAction::RaiseButton => raised[0] = true,
                    RoadAction::Lever(lever) => raised[0] &= lever == Some(false),
                    RoadAction::Toggle(toggle) => raised[1] = toggle == Some(false),
                    RoadAction::Plug(plugged) => raised[2] = plugged,
                    _ => {}
                },
                FieldChange::Duty(_) => raised[0] = false,
                _ => {}
            }
        }
    }

    pub fn remark(&mut self, remark: impl FnOnce(&Layout) -> String) {
        if let Some(script_so_far) = &mut self.script_so_far {
            script_so_far.push(format!("# {}", remark(self.layout)));
        }
    }

    /// Makes the moves again, and writes them as a script.
    pub fn retell(mut self, moves: &[Move]) -> Option<Counterexample> {
        self.script_so_far = Some(vec!["timers are held".into(), "the tower is off duty".into()]);
        let mut play = || -> Verdict {
            moves.iter().try_for_each(|&choice| self.make(choice).map(drop))?;
            self.judge()
        };
        let Breach { what, expectation } = play().err()?;
        let mut script = self.script_so_far?;
        script.push(format!("expect {expectation}"));
        Some(Counterexample { breach: what, script })
    }
}

/// Collects what is hashed instead of hashing it, so that no two states can be confused.
#[derive(Default)]
struct StateKey(Vec<u8>);

impl Hasher for StateKey {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn write_u8(&mut self, byte: u8) {
        self.0.push(byte);
    }

    /// Seven bits to a byte, since nearly every number is small.
    fn write_usize(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn write_u32(&mut self, number: u32) {
        self.write_usize(number as usize);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}
