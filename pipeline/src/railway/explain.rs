//! Answers in plain words, read from the tables of a replay.

use crate::problem::Problem;
use crate::tables::{Event, Run, Tables, Wait};
use crate::time::{DAY_S, clock};

/// What to explain. A time is seconds after midnight.
pub(crate) enum Question<'a> {
    /// Why a train waited: at one moment, or all through its run.
    Train(&'a str, Option<i64>),
    /// Why a signal showed its aspect.
    Signal(&'a str, i64),
}

/// The sentences of the answer, each with the time that it speaks of.
pub(crate) fn explain(tables: &Tables, scenario: &str, question: &Question) -> Result<Vec<(i64, String)>, Problem> {
    let mut events = tables.rows::<Event>();
    events.retain(|event| event.scenario == scenario);
    let mut story = Story { events: &events, sentences: Vec::new() };
    match *question {
        Question::Signal(name, time) => {
            let signals = events.iter().filter(|event| event.kind == "aspect").map(|event| event.object.as_str());
            let signal = known("signal", name, signals)?;
            story.signal(signal, story.within_run(time)?);
        }
        Question::Train(name, time) => {
            let runs: Vec<_> = tables.rows::<Run>().into_iter().filter(|run| run.scenario == scenario).collect();
            let train = known("train", name, runs.iter().map(|run| run.train.as_str()))?;
            let time = time.map(|time| story.within_run(time)).transpose()?;
            let mut waits = tables.rows::<Wait>();
            waits.retain(|wait| {
                wait.scenario == scenario
                    && wait.train == train
                    && time.is_none_or(|time| (wait.from_s..=wait.to_s).contains(&time))
            });
            waits.iter().for_each(|wait| story.wait(wait));
            match time {
                Some(time) if waits.is_empty() => story.not_waiting(train, time),
                Some(_) => {}
                None => {
                    runs.iter().filter(|run| run.train == train).for_each(|run| story.whole_run(run, waits.is_empty()))
                }
            }
        }
    }
    story.sentences.sort_by_key(|&(time, _)| time);
    Ok(story.sentences)
}

fn known<'a>(kind: &str, name: &str, names: impl Iterator<Item = &'a str> + Clone) -> Result<&'a str, Problem> {
    names.clone().find(|each| each.eq_ignore_ascii_case(name)).ok_or_else(|| Problem::unknown(kind, name, names))
}

fn minutes(seconds: i64) -> String {
    match (seconds / 60, seconds % 60) {
        (0, seconds) => format!("{seconds} s"),
        (minutes, 0) => format!("{minutes} min"),
        (minutes, seconds) => format!("{minutes} min {seconds} s"),
    }
}

struct Story<'a> {
    events: &'a [Event],
    sentences: Vec<(i64, String)>,
}

impl<'a> Story<'a> {
    fn say(&mut self, time: i64, sentence: String) {
        self.sentences.push((time, sentence));
    }

    /// A time of day as a moment of the run, which may go on past midnight.
    fn within_run(&self, time: i64) -> Result<i64, Problem> {
        let [first, last] =
            [self.events.first(), self.events.last()].map(|event| event.map_or(0, |event| event.time_s));
        let outside = || {
            Problem::error(format!(
                "the scenario runs from {} to {}, and {} is not within it",
                clock::format(first),
                clock::format(last),
                clock::format(time)
            ))
        };
        [time, time + DAY_S].into_iter().find(|time| (first..=last).contains(time)).ok_or_else(outside)
    }

    fn until(&self, time: i64) -> impl Iterator<Item = &'a Event> + use<'a> {
        self.events[..self.events.partition_point(|event| event.time_s <= time)].iter().rev()
    }

    fn latest(&self, kind: &str, object: &str, time: i64) -> Option<&'a Event> {
        self.until(time).find(|event| event.kind == kind && event.object == object)
    }

    fn wait(&mut self, wait: &Wait) {
        let Wait { train, from_s, held_by, object, .. } = wait;
        let place = wait.milepost.map(|milepost| format!(" at milepost {milepost:.2}")).unwrap_or_default();
        let other = wait
            .for_train
            .as_ref()
            .filter(|_| held_by != "train")
            .map(|other| format!(", waiting for train {other}"))
            .unwrap_or_default();
        let cause = format!("{held_by} {object}");
        self.say(
            *from_s,
            format!(
                "Train {train} stood{place} for {}, until {}, held by {}{other}.",
                minutes(wait.waited_s),
                clock::format(wait.to_s),
                cause.trim()
            ),
        );
        if held_by == "signal" {
            self.signal(object, *from_s);
        }
    }

    fn not_waiting(&mut self, train: &str, time: i64) {
        let mut own = self.until(time).filter(|event| event.train.as_deref() == Some(train));
        let state = own.find_map(|event| match event.kind.as_str() {
            "leave" => Some(format!("it had finished its run at {}", event.object)),
            "arrive" => Some(format!("it was making its stop at {}", event.object)),
            "enter" => Some("it was at its first station, not yet due to leave".into()),
            "depart" => Some(format!("it had left {} at {}", event.object, clock::format(event.time_s))),
            "pass_signal" => {
                Some(format!("it had passed {} on {} at {}", event.object, event.value, clock::format(event.time_s)))
            }
            _ => None,
        });
        self.say(
            time,
            format!("Nothing held train {train}: {}.", state.unwrap_or("it had not yet come on the line".into())),
        );
    }

    /// The signals that slowed a train without stopping it, and how it ended.
    fn whole_run(&mut self, run: &Run, never_held: bool) {
        let (train, events) = (&run.train, self.events);
        let own = || events.iter().filter(|event| event.train.as_ref() == Some(train));
        for hold in own().filter(|event| event.kind == "hold") {
            let other = hold.cause.as_deref().unwrap_or_default();
            self.say(
                hold.time_s,
                format!(
                    "The dispatcher kept {} at Stop against train {train}, to let train {other} go first.",
                    hold.object
                ),
            );
        }
        for taking in own().filter(|event| event.kind == "take_track" && event.object.ends_with(" siding")) {
            self.say(taking.time_s, format!("Train {train} went through {}, at its lower speed.", taking.object));
        }
        let late = match run.delay_s {
            Some(late) if late > 0 => format!(", {} late", minutes(late)),
            Some(_) => ", on time".into(),
            None => String::new(),
        };
        let held = if never_held { "was never held, and " } else { "" };
        match run.arrive_s {
            Some(time) => self.say(time, format!("Train {train} {held}reached its last station{late}.")),
            None => self
                .say(events.last().map_or(0, |event| event.time_s), format!("Train {train} did not finish its run.")),
        }
    }

    fn signal(&mut self, signal: &str, time: i64) {
        self.signal_from(signal, time, true);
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
            "not cleared" => self.not_cleared(signal, time),
            _ => "no code was reaching it".into(),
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
