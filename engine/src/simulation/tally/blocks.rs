//! Blocking times: how long each block is kept for each train.

use index_vec::index_vec;

use super::Tally;
use crate::ids::{SignalId, TrackId};
use crate::signalling::{FieldChange, RouteLocking};
use crate::simulation::event::Change;
use crate::simulation::outcome::Run;
use crate::simulation::scenario::Scenario;
use crate::train::Movement;
use crate::units::{Span, Time};

/// One step of a train's stairway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// The train's place in [`Scenario::workings`].
    pub train: usize,
    /// The signal at its entrance; none where the train comes onto the line.
    pub signal: Option<SignalId>,
    /// The track that it leads into.
    pub track: TrackId,
    /// From signal to signal, or as much of that as the train used.
    pub span: Span,
    /// When the route was lined. At an automatic signal, when the train sighted
    /// the signal before it, or last started from a stand if that is later.
    pub from: Time,
    /// When the rear left it.
    pub to: Time,
}

impl Tally {
    /// The blocks of the run that it last read, in the order in which they were entered.
    pub fn blocks(&self, scenario: &Scenario, run: &Run) -> Vec<Block> {
        let (layout, workings) = (scenario.layout, scenario.workings());
        let mut lined = index_vec![None; layout.control_points.len()];
        let mut blocks: Vec<Block> = Vec::new();
        // The block that each train's head is in, and when the train last started.
        let (mut present, mut started) = (vec![0; workings.len()], vec![run.ended; workings.len()]);
        for event in &run.events {
            let (train, movement) = match event.change {
                Change::Train(train, movement) => (train.index(), movement),
                Change::Field(FieldChange::Route(point, RouteLocking::Lined(_))) => {
                    lined[point] = Some(event.time);
                    continue;
                }
                _ => continue,
            };
            let (direction, length) = (workings[train].direction, workings[train].consist.length);
            let (trace, now) = (&self.traces[train], event.time);
            let Some([(_, origin), (gone, last)]) = trace.ends() else { continue };
            let onward = |entrance| Span::between(entrance, direction.along(last));
            let block = match movement {
                Movement::Enter(track) => {
                    let span = onward(direction.along(origin - length));
                    Block { train, signal: None, track, span, from: now, to: gone }
                }
                Movement::Signal(id, _) => {
                    let (signal, behind) = (&layout.signals[id], &mut blocks[present[train]]);
                    let entrance = behind.span.start(direction);
                    behind.span = Span::between(direction.along(entrance), signal.at);
                    behind.to = trace.reached(direction.along(signal.at) + length).unwrap_or(gone);
                    let sighted = trace.reached(entrance - layout.practice.sighting).unwrap_or(now).max(started[train]);
                    let from = signal.control_point.and_then(|point| lined[point].take()).unwrap_or(sighted).min(now);
                    Block { signal: Some(id), span: onward(signal.at), from, to: gone, ..*behind }
                }
                Movement::Take(track) => {
                    blocks[present[train]].track = track;
                    continue;
                }
                Movement::Depart(_) | Movement::Start => {
                    started[train] = now;
                    continue;
                }
                _ => continue,
            };
            present[train] = blocks.len();
            blocks.push(block);
        }
        blocks
    }
}
