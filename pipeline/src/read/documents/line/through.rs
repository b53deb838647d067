//! Trains that run from one line on to another.
//!
//! A train has one scale of mileposts. So a branch that has through trains takes up the mileposts of
//! its trunk at the junction, and they are trains of the branch.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::network::TypedNetwork;
use crate::common::problem::Problem;
use crate::common::time::clock;
use crate::read::basis::Basis;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, station_key};
use crate::read::input::Cell;
use crate::tables::{StopTime, rounded};

/// A run between two stations of one line, by their keys.
struct LineStep<'a> {
    line: usize,
    from: &'a str,
    to: &'a str,
}

impl TypedNetwork {
    fn milepost(&self, line: usize, key: &str) -> f64 {
        self.lines[line].placed(key).map_or(0.0, |post| post.milepost)
    }

    fn miles(&self, step: &LineStep) -> f64 {
        self.milepost(step.line, step.to) - self.milepost(step.line, step.from)
    }

    /// The way along some stations, through any junctions between them.
    fn steps<'a>(&'a self, keys: &[&'a str]) -> Option<Vec<LineStep<'a>>> {
        let has = |line: usize, key: &str| self.lines[line].placed(key).is_some();
        let whole = (0..self.lines.len()).find(|&line| keys.iter().all(|key| has(line, key)));
        let mut steps: Vec<LineStep> = Vec::new();
        for &[from, to] in keys.array_windows() {
            match whole.or(steps.last().map(|last| last.line).filter(|&line| has(line, to))) {
                Some(line) => steps.push(LineStep { line, from, to }),
                None => steps.extend(self.fewest_lines(from, to)?),
            }
        }
        Some(steps)
    }

    fn fewest_lines<'a>(&'a self, from: &'a str, to: &'a str) -> Option<Vec<LineStep<'a>>> {
        let lines_at = |key: &'a str| (0..self.lines.len()).filter(move |&line| self.lines[line].placed(key).is_some());
        // For each line that is reached: the line before it, and the station at which it is joined.
        let mut joined: BTreeMap<usize, (Option<usize>, &str)> =
            lines_at(from).map(|line| (line, (None, from))).collect();
        let mut waiting: VecDeque<usize> = joined.keys().copied().collect();
        while let Some(line) = waiting.pop_front() {
            if self.lines[line].placed(to).is_some() {
                let (mut steps, mut at) = (Vec::new(), Some((line, to)));
                while let Some((line, to)) = at {
                    let (before, from) = joined[&line];
                    steps.insert(0, LineStep { line, from, to });
                    at = before.map(|before| (before, from));
                }
                return Some(steps);
            }
            let start = self.milepost(line, joined[&line].1);
            let mut posts: Vec<_> = self.lines[line].posts.iter().collect();
            posts.sort_by(|a, b| (a.1.milepost - start).abs().total_cmp(&(b.1.milepost - start).abs()));
            for (key, next) in posts.into_iter().flat_map(|(key, _)| lines_at(key).map(move |next| (key, next))) {
                joined.entry(next).or_insert_with(|| {
                    waiting.push_back(next);
                    (Some(line), key)
                });
            }
        }
        None
    }

    /// Counts each branch on from its trunk, the way that its first through train runs.
    pub(super) fn carry_mileposts_through(&mut self, sheets: &[ParsedTable]) {
        let mut changes = Vec::new();
        for steps in runs(sheets).iter().filter_map(|keys| self.steps(keys)) {
            for [one, next] in steps.array_windows().filter(|[one, next]| one.line != next.line) {
                let turns = self.miles(one) * self.miles(next) < 0.0;
                changes.push((one.line.min(next.line), one.line.max(next.line), one.to.to_owned(), turns));
            }
        }
        changes.sort_by_key(|&(trunk, branch, ..)| (trunk, branch));
        let mut is_reversed = vec![false; self.lines.len()];
        for (trunk, branch, junction, turns) in changes {
            self.lines[trunk].is_fixed = true;
            let (there, here) = (self.milepost(trunk, &junction), self.milepost(branch, &junction));
            let line = &mut self.lines[branch];
            if !std::mem::replace(&mut line.is_fixed, true) {
                is_reversed[branch] = turns != is_reversed[trunk];
                let sign = if is_reversed[branch] { -1.0 } else { 1.0 };
                line.trunk = Some(trunk);
                for post in line.posts.values_mut().filter(|_| (there, sign) != (here, 1.0)) {
                    let working = format!(
                        "{} on its own line, counted on from the junction at {there} since trains run through",
                        post.milepost
                    );
                    post.basis = if post.is_assumed { Basis::assumed(working) } else { Basis::derived(working) };
                    post.milepost = rounded(there + sign * (post.milepost - here), 6);
                }
            }
        }
    }

    /// Gives the calls of a train the mileposts of its line, and returns the line's name if there are several.
    pub fn route(
        &self,
        calls: &mut Vec<StopTime>,
        name: &Cell,
        reader: &mut DocumentReader,
    ) -> Result<Option<String>, Problem> {
        if self.lines.len() < 2 || calls.len() < 2 {
            return Ok(None);
        }
        let keys: Vec<String> = calls.iter().map(|call| station_key(&call.station)).collect();
        let steps = self.steps(&keys.iter().map(String::as_str).collect::<Vec<_>>()).ok_or_else(|| {
            Problem::error(format!("train {} runs on lines that have no station in common", name.shown()))
                .help("give the junction a row on each line")
        })?;
        let mileposts = self.mileposts_along(&steps);
        let mut timed = std::mem::take(calls).into_iter().zip(&keys).peekable();
        let mut junctions = Vec::new();
        for (key, &milepost) in [steps[0].from].into_iter().chain(steps.iter().map(|step| step.to)).zip(&mileposts) {
            let call = timed.next_if(|(_, own)| *own == key).map(|(call, _)| call).unwrap_or_else(|| {
                junctions.push(calls.len());
                let station = self.placed(key).map_or(key, |(name, _)| name).into();
                StopTime { dataset: reader.dataset.into(), train: name.text.clone(), station, ..StopTime::default() }
            });
            calls.push(StopTime { seq: calls.len() as i64 + 1, milepost, ..call });
        }
        time_junctions(calls, &junctions, name, reader);

        let is_at = |line: usize, key: &str, milepost: f64| (self.milepost(line, key) - milepost).abs() < 1e-5;
        let fits = |(step, [from, to]): (&LineStep, &[f64; 2])| {
            is_at(step.line, step.from, *from) && is_at(step.line, step.to, *to)
        };
        if !steps.iter().zip(mileposts.array_windows()).all(fits) {
            let own = format!("{} - {}", calls[0].station, calls[calls.len() - 1].station);
            let why = "It runs against the count of the mileposts at a junction, so its meets beyond it are not found.";
            reader.assume(&name.place, Inference::new(format!("line of train {}", name.text), &own, why));
            return Ok(Some(own));
        }
        let lines = Vec::from_iter(steps.iter().map(|step| step.line).collect::<BTreeSet<_>>());
        Ok(Some(match lines[..] {
            [trunk, branch] if self.lines[branch].trunk == Some(trunk) => self.lines[branch].name.clone(),
            _ => lines.iter().map(|&line| self.lines[line].name.as_str()).collect::<Vec<_>>().join(" + "),
        }))
    }

    /// The milepost at each end of each step: those of the earliest line, carried on each way.
    fn mileposts_along(&self, steps: &[LineStep]) -> Vec<f64> {
        let anchor = (0..steps.len()).min_by_key(|&index| steps[index].line).unwrap_or(0);
        let way = self.miles(&steps[anchor]).signum();
        let mut miles = vec![0.0];
        steps.iter().for_each(|step| miles.push(miles[miles.len() - 1] + way * self.miles(step).abs()));
        let origin = self.milepost(steps[anchor].line, steps[anchor].from) - miles[anchor];
        miles.iter().map(|miles| rounded(origin + miles, 6)).collect()
    }
}

/// The keys of each train's stations in running order, through all the tables that it is in.
fn runs(sheets: &[ParsedTable]) -> Vec<Vec<&str>> {
    let mut legs: BTreeMap<&String, Vec<Vec<&str>>> = BTreeMap::new();
    for (sheet, train) in sheets.iter().flat_map(|sheet| sheet.trains.iter().map(move |train| (sheet, train))) {
        let keys = train.times.iter().map(|time| sheet.stations[time.station].key.as_str());
        legs.entry(&train.name.text).or_default().push(keys.collect());
    }
    let join = |run: Vec<_>, leg: Vec<_>| {
        if leg.last() == run.first() { [leg, run].concat() } else { [run, leg].concat() }
    };
    let mut runs: Vec<Vec<&str>> = legs.into_values().filter_map(|legs| legs.into_iter().reduce(join)).collect();
    runs.iter_mut().for_each(Vec::dedup);
    runs
}

/// Gives a time to each junction that a train passes without one.
fn time_junctions(calls: &mut [StopTime], junctions: &[usize], name: &Cell, reader: &mut DocumentReader) {
    for &index in junctions {
        let Some(timed) = (index..calls.len()).find(|next| !junctions.contains(next)) else { continue };
        let (from, to) = (&calls[index - 1], &calls[timed]);
        let share = (calls[index].milepost - from.milepost) / (to.milepost - from.milepost);
        let time = from.depart_s + (share * (to.arrive_s - from.depart_s) as f64).round() as i64;
        (calls[index].arrive_s, calls[index].depart_s) = (time, time);
        let item = format!("time of train {} at {}", name.text, calls[index].station);
        let why = "It changes lines there, and has no time; this is in proportion to the distance.";
        reader.assume(&name.place, Inference::new(item, clock::format(time), why).help("give it a time there"));
    }
}
