//! Trains that run from one line on to another.
//!
//! A train has one scale of mileposts. So a branch that has through trains takes up the mileposts of
//! its trunk at the junction, and they are trains of the branch.

use std::collections::{BTreeMap, VecDeque};

use super::network::Network;
use crate::basis::Basis;
use crate::documents::Reader;
use crate::documents::inference::Inference;
use crate::documents::sheet::{Sheet, station_key};
use crate::input::Cell;
use crate::problem::Problem;
use crate::tables::{StopTime, rounded};

/// A run between two stations of one line, by their keys.
struct Step<'a> {
    line: usize,
    from: &'a str,
    to: &'a str,
}

impl Network {
    fn milepost(&self, line: usize, key: &str) -> f64 {
        self.lines[line].placed(key).map_or(0.0, |post| post.milepost)
    }

    fn miles(&self, step: &Step) -> f64 {
        self.milepost(step.line, step.to) - self.milepost(step.line, step.from)
    }

    /// The way along some stations, through any junctions between them.
    fn steps<'a>(&'a self, keys: &[&'a str]) -> Option<Vec<Step<'a>>> {
        let has = |line: usize, key: &str| self.lines[line].placed(key).is_some();
        let whole = (0..self.lines.len()).find(|&line| keys.iter().all(|key| has(line, key)));
        let mut steps: Vec<Step> = Vec::new();
        for &[from, to] in keys.array_windows() {
            match whole.or(steps.last().map(|last| last.line).filter(|&line| has(line, to))) {
                Some(line) => steps.push(Step { line, from, to }),
                None => steps.extend(self.fewest_lines(from, to)?),
            }
        }
        Some(steps)
    }

    fn fewest_lines<'a>(&'a self, from: &'a str, to: &'a str) -> Option<Vec<Step<'a>>> {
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
                    steps.insert(0, Step { line, from, to });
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
    pub(super) fn carry_mileposts_through(&mut self, sheets: &[Sheet]) {
        let trains = sheets.iter().flat_map(|sheet| sheet.trains.iter().map(move |train| (sheet, train)));
        let mut runs: Vec<(&String, Vec<&str>)> = Vec::new();
        for (sheet, train) in trains.filter(|_| self.lines.len() > 1) {
            let mut keys: Vec<&str> =
                train.times.iter().map(|time| sheet.stations[time.station].key.as_str()).collect();
            keys.dedup();
            runs.push((&train.name.text, keys));
        }
        runs.sort();
        // A train may go on in another table.
        runs.dedup_by(|(name, next), (kept_name, kept)| match () {
            () if name != kept_name => false,
            () if kept.last() == next.first() => {
                kept.extend(next.drain(..).skip(1));
                true
            }
            () if next.last() == kept.first() => {
                next.pop();
                kept.splice(..0, next.drain(..));
                true
            }
            () => false,
        });
        let mut changes = Vec::new();
        for steps in runs.iter().filter_map(|(_, keys)| self.steps(keys)) {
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

    /// Gives the calls of a train the mileposts of its line, and returns the line's name if there are
    /// several. A junction that it passes without a time gets one.
    pub fn route(
        &self,
        calls: &mut Vec<StopTime>,
        name: &Cell,
        reader: &mut Reader,
    ) -> Result<Option<String>, Problem> {
        if self.lines.len() < 2 || calls.len() < 2 {
            return Ok(None);
        }
        let keys: Vec<String> = calls.iter().map(|call| station_key(&call.station)).collect();
        let steps = self.steps(&keys.iter().map(String::as_str).collect::<Vec<_>>()).ok_or_else(|| {
            Problem::error(format!("train {} runs on lines that have no station in common", name.shown()))
                .help("give the junction a row on each line")
        })?;
        let mut lines: Vec<usize> = steps.iter().map(|step| step.line).collect();
        lines.dedup();
        // Its own scale is that of its first line in the file, carried on each way.
        let anchor = steps.iter().enumerate().min_by_key(|(_, step)| step.line).map_or(0, |(index, _)| index);
        let way = self.miles(&steps[anchor]).signum();
        let mut mileposts = vec![0.0];
        steps.iter().for_each(|step| mileposts.push(mileposts[mileposts.len() - 1] + way * self.miles(step).abs()));
        let origin = self.milepost(steps[anchor].line, steps[anchor].from) - mileposts[anchor];
        let mut fits = true;
        for (index, step) in steps.iter().enumerate() {
            for (at, key) in [(index, step.from), (index + 1, step.to)] {
                fits &= (origin + mileposts[at] - self.milepost(step.line, key)).abs() < 1e-5;
            }
        }
        let mileposts: Vec<f64> = mileposts.iter().map(|milepost| rounded(origin + milepost, 6)).collect();
        calls[0].milepost = mileposts[0];
        for (index, step) in steps.iter().enumerate() {
            if station_key(&calls[index + 1].station) != step.to {
                let timed = (index..steps.len())
                    .find(|&on| steps[on].to == station_key(&calls[index + 1].station))
                    .unwrap_or(index);
                let share = (mileposts[index + 1] - mileposts[index]) / (mileposts[timed + 1] - mileposts[index]);
                let time = calls[index].depart_s
                    + (share * (calls[index + 1].arrive_s - calls[index].depart_s) as f64).round() as i64;
                let station = self.placed(step.to).map_or(step.to, |(name, _)| name).to_owned();
                let why = "It changes lines there, and has no time; this is in proportion to the distance.";
                let item = format!("time of train {} at {station}", name.text);
                reader.assume(
                    &name.place,
                    Inference::new(item, crate::time::clock::format(time), why).help("give it a time at the junction"),
                );
                let (dataset, train) = (reader.dataset.into(), name.text.clone());
                calls.insert(
                    index + 1,
                    StopTime { dataset, train, station, arrive_s: time, depart_s: time, ..StopTime::default() },
                );
            }
            (calls[index + 1].milepost, calls[index + 1].seq) = (mileposts[index + 1], index as i64 + 2);
        }
        lines.sort_unstable();
        lines.dedup();
        let joined = lines.iter().map(|&line| self.lines[line].name.as_str()).collect::<Vec<_>>().join(" + ");
        Ok(Some(match lines[..] {
            [line] if fits => self.lines[line].name.clone(),
            [trunk, branch] if fits && self.lines[branch].trunk == Some(trunk) => self.lines[branch].name.clone(),
            _ if fits => joined,
            _ => {
                let own = format!("{} - {}", calls[0].station, calls[calls.len() - 1].station);
                let why = "It runs against the way that the mileposts are counted at a junction, so its meets beyond it are not found.";
                reader.assume(&name.place, Inference::new(format!("line of train {}", name.text), &own, why));
                own
            }
        }))
    }
}
