//! What a study needs to know of a day, read from its typed events in one pass.

mod blocks;
mod graph_line;
mod trace;

use crate::ids::TrackId;
use crate::simulation::event::Change;
use crate::simulation::outcome::Run;
use crate::simulation::scenario::Scenario;
use crate::track::Layout;
use crate::train::{Movement, Working};
use crate::units::{Direction, Distance, Time};
pub use blocks::Block;
pub use graph_line::{Contact, GraphLine};
use trace::{BoundingBox, Trace};

/// The arrivals, waits and meets of a run in which no train turns back. A train
/// is known by its place in [`Scenario::workings`]. Keep one for many runs, and
/// it allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// When each train reached its last station, if it did.
    pub arrivals: Vec<Option<Time>>,
    /// Each spell for which a train stood against its will, for one cause.
    pub waits: Vec<Wait>,
    /// Each pair of opposing trains whose heads came level.
    pub meets: Vec<Meet>,
    traces: Vec<Trace>,
    /// The corners of each trace, as [`GraphLine`] takes them.
    corners: Vec<Vec<(i64, f64)>>,
    /// The tracks that each train took, in order.
    tracks: Vec<Vec<TrackId>>,
    /// The up trains, each with the bounding box of its trace.
    boxes: Vec<(usize, BoundingBox)>,
    /// The trains on whose account each train stood.
    held_for: Vec<Vec<usize>>,
    /// The spell that each train is now in.
    waiting: Vec<Option<usize>>,
}

/// A train brought to a stand, or kept past its leaving time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wait {
    /// The train that stood.
    pub train: usize,
    /// The train on whose account it stood, if any.
    pub for_train: Option<usize>,
    /// The milepost of its head, or of its first station if it had no track yet.
    pub at: Distance,
    /// When the spell began.
    pub from: Time,
    /// When it ended, or the run did.
    pub to: Time,
}

/// Two opposing trains passing each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Meet {
    /// The train toward lower mileposts, and the other.
    pub trains: [usize; 2],
    /// A milepost in the block in which their heads came level.
    pub at: Distance,
    /// Neither stood on account of the other, there or anywhere before.
    pub non_stop: bool,
}

impl Tally {
    /// Replaces what it holds with a run of this scenario, or of its [`Days`](crate::Days).
    pub fn read(&mut self, scenario: &Scenario, run: &Run) {
        let (layout, workings) = (scenario.layout, scenario.workings());
        self.clear(workings.len());
        for event in &run.events {
            let Change::Train(train, movement) = event.change else { continue };
            let (train, now) = (train.index(), event.time);
            let (working, trace) = (&workings[train], &mut self.traces[train]);
            match movement {
                Movement::Position(milepost, _) => trace.extend(now, working.direction.along(milepost)),
                Movement::Signal(signal, _) => trace.extend(now, working.direction.along(layout.signals[signal].at)),
                Movement::Enter(track) => self.tracks[train].push(track),
                Movement::Take(track) => {
                    trace.extend(now, layout.tracks[track].span.start(working.direction));
                    self.tracks[train].push(track);
                }
                Movement::Arrive(call) if call + 1 == working.calls.len() => self.arrivals[train] = Some(now),
                Movement::Halt(_, other) | Movement::Wait(_, other) => {
                    let at = trace.head().map_or(working.calls[0].at, |head| working.direction.along(head));
                    self.end_wait(train, now);
                    self.held_for[train].extend(other.map(|id| id.index()));
                    self.waiting[train] = Some(self.waits.len());
                    self.waits.push(Wait {
                        train,
                        for_train: other.map(|id| id.index()),
                        at,
                        from: now,
                        to: run.ended,
                    });
                }
                Movement::Start => self.end_wait(train, now),
                _ => {}
            }
        }
        self.find_meets(layout, workings);
    }

    fn find_meets(&mut self, layout: &Layout, workings: &[Working]) {
        let traces = &self.traces;
        self.corners.resize_with(workings.len(), Vec::new);
        for ((corners, trace), working) in self.corners.iter_mut().zip(traces).zip(workings) {
            corners.clear();
            corners.extend(trace.corners(working.direction));
        }
        let graph_line = |train: usize| GraphLine::new(&self.corners[train]);
        let running = |direction| {
            let trains = (0..workings.len()).filter(move |&train| workings[train].direction == direction);
            trains.filter_map(move |train| Some((train, traces[train].bounds(direction)?)))
        };
        self.boxes.clear();
        self.boxes.extend(running(Direction::Up));
        for (down, bounds) in running(Direction::Down) {
            for &(up, _) in self.boxes.iter().filter(|(_, other)| other.touches(bounds)) {
                let Some((_, milepost)) = graph_line(down).meet_with(graph_line(up)) else { continue };
                let at = Distance::miles(milepost);
                // A branch has the same mileposts as the line that it leaves.
                let line = |train: usize, direction: Direction| {
                    let mut tracks = self.tracks[train].iter().map(|&track| &layout.tracks[track]);
                    tracks
                        .find(|track| direction.along(at) <= track.span.end(direction))
                        .and_then(|track| track.line.as_ref())
                };
                if line(up, Direction::Up) != line(down, Direction::Down) {
                    continue;
                }
                let waits = [down, up]
                    .into_iter()
                    .flat_map(|train| self.held_for[train].iter().map(move |&other| (train, Some(other))));
                let non_stop = GraphLine::is_non_stop([down, up], waits);
                self.meets.push(Meet { trains: [down, up], at, non_stop });
            }
        }
    }

    fn clear(&mut self, trains: usize) {
        self.waits.clear();
        self.meets.clear();
        self.arrivals.clear();
        self.arrivals.resize(trains, None);
        self.waiting.clear();
        self.waiting.resize(trains, None);
        self.tracks.resize_with(trains, Vec::new);
        self.tracks.iter_mut().for_each(Vec::clear);
        self.held_for.resize_with(trains, Vec::new);
        self.held_for.iter_mut().for_each(Vec::clear);
        self.traces.resize_with(trains, Trace::default);
        self.traces.iter_mut().for_each(Trace::clear);
    }

    fn end_wait(&mut self, train: usize, now: Time) {
        if let Some(phase) = self.waiting[train].take() {
            self.waits[phase].to = now;
        }
    }
}
