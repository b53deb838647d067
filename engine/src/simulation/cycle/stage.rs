//! Plays a script, line by line, and judges its expectations.

use super::Simulation;
use super::board::Board;
use crate::simulation::outcome::{Expectation, Failure, FailureKind};
use crate::simulation::statement::{Condition, Step, Window};
use crate::track::Section;
use crate::train::Obstacle;
use crate::units::Time;

#[derive(Default)]
pub(super) struct Stage {
    /// The line in hand, and when it was reached.
    line: usize,
    since: Option<Time>,
    /// When the script next has to be looked at.
    pub wakes: Time,
    board: Board,
    expectations: Vec<Expectation>,
}

impl Stage {
    pub fn new(starts: Time) -> Self {
        Self { wakes: starts, ..Self::default() }
    }
}

impl Simulation<'_> {
    pub(super) fn script_has_ended(&self) -> bool {
        self.stage.line == self.scenario.script.len()
    }

    /// Goes through the script until a line has to wait.
    pub(super) fn play(&mut self) {
        let (now, first) = (self.log.now, self.stage.line);
        let until = self.play_lines();
        // What a line has done may let a train come on in the next second.
        self.stage.wakes = if self.stage.line > first { now } else { until };
    }

    /// Returns when the line in hand may be over.
    fn play_lines(&mut self) -> Time {
        let now = self.log.now;
        while let Some(line) = self.scenario.script.get(self.stage.line) {
            if matches!(line.step, Step::When(_) | Step::Expect(..)) {
                self.stage.board.catch_up(&self.log.events);
            }
            let since = *self.stage.since.get_or_insert(now);
            let until = match &line.step {
                &Step::At(time) => time,
                &Step::After(span) => since + span,
                Step::When(condition) if self.holds(condition) => now,
                Step::When(_) => return now,
                &Step::Do(command) => {
                    self.stage.board.forget_refusals(self.log.events.len());
                    self.execute(command);
                    now
                }
                &Step::Expect(ref condition, window) => {
                    let met = self.holds(condition);
                    let until = match window {
                        Window::Within(span) if !met => since + span,
                        Window::For(span) if met => since + span,
                        _ => now,
                    };
                    if until <= now {
                        let found = self.found(condition);
                        self.stage.expectations.push(Expectation { line: line.number, time: Some(now), met, found });
                    }
                    until
                }
            };
            self.alive_until = self.alive_until.max(until);
            if until > now {
                return if matches!(line.step, Step::Expect(..)) { now } else { until };
            }
            (self.stage.line, self.stage.since) = (self.stage.line + 1, None);
        }
        Time::UNLIMITED
    }

    /// Fails what was unmet, and what the script never reached.
    pub(super) fn close_script(&mut self, failures: &mut Vec<Failure>) -> Vec<Expectation> {
        let script = &self.scenario.script;
        let mut expectations = std::mem::take(&mut self.stage.expectations);
        let mut fail = |number: usize, time, found: &str| {
            let text = script.iter().find(|line| line.number == number).map_or("", |line| &line.text);
            failures.push(Failure {
                time,
                kind: FailureKind::Expectation,
                message: format!("line {number}, \"{text}\": {found}"),
            });
        };
        for unmet in expectations.iter().filter(|expectation| !expectation.met) {
            fail(unmet.line, unmet.time.unwrap_or(self.log.now), &unmet.found);
        }
        let rest = &script[self.stage.line..];
        if let Some(line) = rest.first()
            && let Step::When(condition) = &line.step
        {
            fail(line.number, self.log.now, &format!("it never happened; {}", self.found(condition)));
        }
        let unreached = rest.iter().filter(|line| matches!(line.step, Step::Expect(..)));
        expectations.extend(unreached.map(|line| Expectation {
            line: line.number,
            time: None,
            met: false,
            found: "the script never got so far".into(),
        }));
        expectations
    }

    fn holds(&self, condition: &Condition) -> bool {
        match *condition {
            Condition::Is(ref states) => states.iter().any(|&state| self.stage.board.latest(state) == state),
            Condition::IsNot(ref states) => states.iter().all(|&state| self.stage.board.latest(state) != state),
            Condition::Happened(ref changes) => changes.iter().any(|&change| self.stage.board.has_seen(change)),
            Condition::PanelDark => self.office.is_dark(),
            Condition::Speed(id, ref range) => self.train(id).is_some_and(|train| range.contains(&train.body.speed)),
            Condition::Stopped(id) => self.train(id).is_some_and(|train| train.has_stopped()),
            Condition::HeldAt(id, signal) => self
                .train(id)
                .and_then(|train| train.held)
                .is_some_and(|(obstacle, _)| obstacle == Obstacle::Signal(signal)),
            Condition::NeverHeld(id) => !self.statuses[id].was_held,
            Condition::InTheClear(id, track) => self.train(id).is_some_and(|train| {
                train
                    .body
                    .segments
                    .iter()
                    .all(|&segment| self.layout.segments[segment].section == Section::Track(track))
            }),
        }
    }

    /// How things stand with whatever a condition is about.
    fn found(&self, condition: &Condition) -> String {
        let id = match *condition {
            Condition::Is(ref states) | Condition::IsNot(ref states) => {
                return states
                    .first()
                    .map(|&state| self.scenario.sentence(self.stage.board.latest(state)))
                    .unwrap_or_default();
            }
            Condition::Happened(ref changes) => {
                let latest = changes.first().and_then(|&change| self.stage.board.latest_like(change));
                return latest
                    .map_or("nothing of the kind has happened".into(), |change| self.scenario.sentence(change));
            }
            Condition::PanelDark => {
                return if self.office.is_dark() { "the panel is dark" } else { "lamps are burning" }.into();
            }
            Condition::Speed(id, _)
            | Condition::Stopped(id)
            | Condition::HeldAt(id, _)
            | Condition::NeverHeld(id)
            | Condition::InTheClear(id, _) => id,
        };
        let name = &self.scenario.workings[id].name;
        let held = if self.statuses[id].was_held { "has been held" } else { "has not been held" };
        match self.train(id).map(|train| &train.body) {
            Some(body) => format!(
                "{name} is at milepost {:.2}, at {:.0} mph, and {held}",
                body.milepost().in_miles(),
                body.speed.in_mph()
            ),
            None => format!("{name} is not on the line, and {held}"),
        }
    }
}
