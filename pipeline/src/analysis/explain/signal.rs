//! Why a signal showed its aspect.

use super::story::RunRows;
use crate::common::time::clock;
use crate::tables::Event;

impl RunRows<'_> {
    pub fn signal(&mut self, signal: &str, time: i64) {
        self.signal_from(signal, time, true);
    }

    /// Each aspect that a signal took, with its cause.
    pub fn signal_history(&mut self, signal: &str) {
        let changes = self.events.iter().filter(|event| event.kind == "aspect" && event.object == signal);
        let mut times: Vec<_> = changes.map(|event| event.time_s).collect();
        times.dedup();
        times.into_iter().for_each(|time| self.signal_from(signal, time, false));
    }

    /// The aspect that a train found at a signal, each time that it passed.
    pub fn passing(&mut self, train: &str, signal: &str) {
        let passed = |event: &&Event| {
            event.kind == "pass_signal" && event.object == signal && event.train.as_deref() == Some(train)
        };
        let passings: Vec<_> = self.events.iter().filter(passed).collect();
        for event in &passings {
            // By the end of that second the train has put the signal to Stop.
            self.signal(signal, event.time_s - 1);
            self.say(event.time_s, format!("Train {train} passed {signal} on {}.", event.value));
        }
        if passings.is_empty() {
            self.say(self.span().1, format!("Train {train} never passed {signal}."));
        }
    }

    /// A signal's aspect and its cause; then the signal ahead, and the one at Stop beyond that.
    fn signal_from(&mut self, signal: &str, time: i64, first: bool) {
        let (Some(aspect), Some(reason)) = (self.latest("aspect", signal, time), self.latest("reason", signal, time))
        else {
            return;
        };
        let thing = reason.cause.as_deref().unwrap_or_default();
        let code = self.latest("code", signal, time).map_or("none", |code| &code.value);
        let because = match reason.value.as_str() {
            "signal ahead" => format!("its block was clear, and code {code} came from {thing}"),
            "end of the line" if self.leads_to_a_buffer(signal, time) => {
                "its block was clear to a buffer stop, which counts as a signal at Stop".into()
            }
            "end of the line" => "its block was clear to the end of the line".into(),
            "circuit occupied" => self.circuit(thing, time),
            "opposing traffic" => self.traffic(thing, time),
            "switch not locked" => format!(
                "switch {thing} was {}",
                self.latest("switch", thing, time).map_or("on hand", |event| &event.value)
            ),
            "lock open" => format!(
                "the electric lock at {thing} was {}",
                self.latest("lock", thing, time).map_or("open", |event| &event.value)
            ),
            "time running" if self.was_entered(signal, time) => {
                "its first OS section had gone clear with no train seen beyond, and the time release was running".into()
            }
            "time running" => {
                "it had been taken away with a train approaching, and the time release was running".into()
            }
            "called on" => "the director had called a train on, with the block not proved clear".into(),
            "against the current" => "its route ran against the current of traffic, which needs a call-on".into(),
            "road not ready" => match self.latest("plug", thing, time).filter(|plug| plug.value != "normal") {
                Some(_) => format!("the emergency plug was in at {thing}"),
                None => format!("{thing} had not yet had its warning"),
            },
            "relay" => {
                format!("relay {thing} was {}", self.latest("relay", thing, time).map_or("down", |event| &event.value))
            }
            "unsignalled track" => "the track beyond it has no circuit".into(),
            "not cleared" => match self.conflict(signal, time) {
                Some(conflict) => format!("{}, and {conflict}", self.not_cleared(signal, time)),
                None => self.not_cleared(signal, time),
            },
            "lamp out" => "one of its lamps had burnt out".into(),
            "no code" => "no code was reaching it".into(),
            other => format!("of this: {other} {thing}").trim().into(),
        };
        let lamps = aspect.lamps.as_deref().unwrap_or_default();
        self.say(time, format!("{signal} showed {} ({lamps}) because {because}.", aspect.value));
        if reason.value == "signal ahead" && (first || self.is_restrictive(thing, time)) {
            self.signal_from(thing, time, false);
        }
    }

    /// Whether a signal had no code, and so was the end of a chain of warnings.
    fn is_restrictive(&self, signal: &str, time: i64) -> bool {
        self.latest("code", signal, time).is_none_or(|code| code.value == "none")
    }

    fn circuit(&self, circuit: &str, time: i64) -> String {
        let failed =
            self.latest("fault", &format!("circuit {circuit}"), time).is_some_and(|fault| fault.value == "failed");
        match self.latest("shunt", circuit, time).and_then(|event| event.train.as_ref()) {
            Some(train) if !failed => format!("train {train} was on track circuit {circuit}"),
            _ => format!("track circuit {circuit} had failed"),
        }
    }

    fn traffic(&self, track: &str, time: i64) -> String {
        let Some(set) = self.latest("traffic", track, time) else {
            return format!("{track} is signalled the other way");
        };
        let taken = self
            .latest("take_track", track, time)
            .filter(|taken| taken.time_s >= set.time_s)
            .and_then(|taken| taken.train.as_ref());
        let holder =
            taken.map_or("a signal had been lined into it".into(), |train| format!("train {train} had entered it"));
        format!("traffic on {track} was locked {} from {}: {holder}", set.value, clock::format(set.time_s))
    }

    fn not_cleared(&self, signal: &str, time: i64) -> String {
        let cleared_since = |hold: &Event| {
            self.until(time)
                .take_while(|event| event.seq > hold.seq)
                .any(|event| event.kind == "pass_signal" && event.object == signal && event.train == hold.train)
        };
        match self.latest("hold", signal, time).filter(|hold| !cleared_since(hold)) {
            Some(Event { train: Some(train), cause: Some(other), .. }) => {
                format!("the dispatcher had not cleared it: train {train} was to wait there for train {other}")
            }
            _ => "the director had not cleared it".into(),
        }
    }
}
