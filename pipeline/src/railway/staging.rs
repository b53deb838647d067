//! A scenario's rows as a scenario for the engine.

use std::collections::BTreeMap;

use trainsheet_engine::{self as engine, Call, Direction, Director, Distance, Time, Working};

use super::equipment::Equipment;
use super::model::Railway;
use super::plan::Line;
use crate::graph::Path;
use crate::problem::Problem;
use crate::tables::{Scenario, ScenarioTrain, ScriptLine, Station, StopTime, Tables};
use crate::time::{DAY_S, Days, clock, day_after};

/// How long before it leaves a train is on its track, if no arrival is printed.
const ON_HAND: Time = Time::minutes(2);

/// A fault in a scenario, and the words in its file to point at.
pub(super) struct Flaw {
    pub spot: Spot,
    pub words: String,
    pub problem: Problem,
}

#[derive(Clone, Copy)]
pub(super) enum Spot {
    Line(i64),
    Key(&'static str),
}

fn flaw(spot: Spot, words: &str, problem: Problem) -> Flaw {
    Flaw { spot, words: words.into(), problem }
}

/// The rows that scenarios are made from.
pub(super) struct Stage<'a> {
    railway: &'a Railway,
    paths: Vec<Path>,
    stations: Vec<Station>,
    scenarios: Vec<String>,
    trains: Vec<ScenarioTrain>,
    script: Vec<ScriptLine>,
}

/// A scenario that is ready to run.
pub(super) struct Staged<'a> {
    pub scenario: engine::Scenario<'a>,
    pub cast: BTreeMap<String, Part>,
    pub script: Vec<&'a ScriptLine>,
}

/// A train in a scenario.
#[derive(Clone)]
pub(super) struct Part {
    pub class: String,
    pub working: Working,
    spot: Spot,
}

impl<'a> Stage<'a> {
    pub fn new(railway: &'a Railway, tables: &Tables) -> Self {
        let scenarios = tables.rows::<Scenario>().into_iter().map(|row| row.scenario).collect();
        Self {
            railway,
            paths: Path::all(tables),
            stations: tables.rows(),
            scenarios,
            trains: tables.rows(),
            script: tables.rows(),
        }
    }

    pub fn set(&'a self, row: &Scenario) -> Result<Staged<'a>, Vec<Flaw>> {
        let unknown = || {
            vec![flaw(
                Spot::Key("layout"),
                &row.layout,
                Problem::unknown("layout", &row.layout, self.railway.lines.keys()),
            )]
        };
        let line = self.railway.lines.get(&row.layout).ok_or_else(unknown)?;
        let mut flaws = Vec::new();
        if let Some(baseline) = row.baseline.as_ref().filter(|baseline| !self.scenarios.contains(baseline)) {
            flaws.push(flaw(Spot::Key("baseline"), baseline, Problem::unknown("scenario", baseline, &self.scenarios)));
        }
        let cast = self.cast(row, line, &mut flaws);
        let workings: Vec<_> = cast.values().map(|part| part.working.clone()).collect();
        let starts =
            row.starts_s.map(Time::seconds).or(workings.iter().map(|working| working.ready).min()).unwrap_or_default();
        let director = if row.director == "automatic" {
            Director::Automatic { superior: line.superior }
        } else {
            Director::Scripted
        };
        let mut scenario = match engine::Scenario::new(&line.layout, workings, director, starts) {
            Ok(scenario) if flaws.is_empty() => scenario,
            result => {
                let errors = result.err().into_iter().flatten();
                flaws.extend(errors.map(|error| flaw(cast[&error.train].spot, "", Problem::error(error.to_string()))));
                return Err(flaws);
            }
        };
        Days::from_table(&row.day).iter().for_each(|day| scenario.set_weekday(day.num_days_from_monday()));
        // A time of day before the start is one on the next morning.
        let clock = |text: &str| {
            clock::parse(text)
                .ok()
                .map(Time::seconds)
                .map(|time| if time < starts { time + Time::seconds(DAY_S) } else { time })
        };
        let script: Vec<_> = self.script.iter().filter(|line| line.scenario == row.scenario).collect();
        for line in &script {
            if let Err(error) = scenario.script(line.line as usize, &line.text, &clock) {
                let help = Problem::unknown("", &error.words, &error.choices)
                    .help
                    .or(error.like.map(|pattern| format!("the nearest sentence is `{pattern}`")));
                flaws.push(flaw(
                    Spot::Line(line.line),
                    &error.words,
                    Problem { help, ..Problem::error(error.message) },
                ));
            }
        }
        if flaws.is_empty() { Ok(Staged { scenario, cast, script }) } else { Err(flaws) }
    }

    /// The day's timetable if it is asked for, and the scenario's own trains in their place or beside it.
    fn cast(&self, row: &Scenario, line: &Line, flaws: &mut Vec<Flaw>) -> BTreeMap<String, Part> {
        let own: Vec<_> = self.trains.iter().filter(|train| train.scenario == row.scenario).collect();
        let mut parts = Vec::new();
        for path in
            self.paths.iter().filter(|path| !row.scripted && own.iter().all(|own| own.train != path.train.train))
        {
            let shift = day_shift(row, path);
            if Days::from_table(&row.day).iter().any(|day| path.days.contains(day_after(day, shift / DAY_S))) {
                parts.push(self.timetabled(path, &path.calls, shift, Spot::Key("trains")));
            }
        }
        parts.extend(own.into_iter().map(|train| self.own_train(row, train, line)));
        for working in parts.iter_mut().flatten().map(|part| &mut part.working).filter(|_| row.best_speed) {
            working.drop_schedule();
        }
        let mut cast = BTreeMap::new();
        for part in parts {
            match part.map(|part| (part.spot, cast.insert(part.working.name.clone(), part))) {
                Ok((spot, Some(twin))) => {
                    flaws.push(flaw(spot, "", Problem::error(format!("train {} is given twice", twin.working.name))))
                }
                Ok(_) => {}
                Err(found) => flaws.push(found),
            }
        }
        cast
    }

    fn timetabled(&self, path: &Path, calls: &[StopTime], shift: i64, spot: Spot) -> Result<Part, Flaw> {
        let (name, class, stock) = (&path.train.train, &path.train.class, &self.railway.equipment);
        let equipment = stock
            .iter()
            .find(|each| each.trains.contains(name))
            .or_else(|| stock.iter().find(|each| each.name == *class));
        let missing = || {
            Problem::error(format!("no consist is given for {class} trains"))
                .help(format!("add <consist name=\"{class}\"> to equipment.xml"))
        };
        let call = |stop: &StopTime| Call {
            name: stop.station.clone(),
            at: Distance::miles(stop.milepost),
            arrive: Some(Time::seconds(stop.arrive_s + shift)),
            depart: Some(Time::seconds(stop.depart_s + shift)),
            stops: stop.stops,
        };
        let direction = if path.way() > 0.0 { Direction::Up } else { Direction::Down };
        let part = part(
            name,
            equipment.ok_or_else(|| flaw(spot, "", missing()))?,
            direction,
            calls.iter().map(call).collect(),
            spot,
        );
        Ok(Part { class: class.clone(), ..part })
    }

    fn own_train(&self, row: &Scenario, train: &ScenarioTrain, line: &Line) -> Result<Part, Flaw> {
        let spot = Spot::Line(train.line);
        let unknown = |kind: &str, name: &str, known: Vec<&str>| flaw(spot, name, Problem::unknown(kind, name, known));
        let leaves = train
            .leaves_s
            .map(|time| if row.starts_s.is_some_and(|starts| time < starts) { time + DAY_S } else { time });
        let mut part = match &train.consist {
            None => {
                let path = self.paths.iter().find(|path| path.train.train == train.train);
                let path = path.ok_or_else(|| {
                    unknown(
                        "timetable train",
                        &train.train,
                        self.paths.iter().map(|path| path.train.train.as_str()).collect(),
                    )
                })?;
                let stations: Vec<_> = path.calls.iter().map(|call| call.station.as_str()).collect();
                let find = |name: &Option<String>, default: usize| match name {
                    Some(name) => stations
                        .iter()
                        .position(|each| each.eq_ignore_ascii_case(name))
                        .ok_or_else(|| unknown("timed station", name, stations.clone())),
                    None => Ok(default),
                };
                let calls = path
                    .calls
                    .get(find(&train.origin, 0)?..=find(&train.destination, stations.len() - 1)?)
                    .unwrap_or_default();
                let shift =
                    leaves.zip(calls.first()).map_or(day_shift(row, path), |(leaves, first)| leaves - first.depart_s);
                self.timetabled(path, calls, shift, spot)?
            }
            Some(consist) => {
                let stock = &self.railway.equipment;
                let equipment = stock.iter().find(|each| each.name.eq_ignore_ascii_case(consist));
                let equipment = equipment.ok_or_else(|| {
                    unknown("consist", consist, stock.iter().map(|each| each.name.as_str()).collect())
                })?;
                let needs = || {
                    flaw(spot, "", Problem::error("a train that is not in the timetable needs `from`, `to` and `at`"))
                };
                let [origin, destination] =
                    [&train.origin, &train.destination].map(|place| self.call(place.as_ref().ok_or_else(needs)?, spot));
                let leaves = Some(Time::seconds(leaves.ok_or_else(needs)?));
                let calls = vec![Call { arrive: leaves, depart: leaves, ..origin? }, destination?];
                part(
                    &train.train,
                    equipment,
                    if calls[0].at <= calls[1].at { Direction::Up } else { Direction::Down },
                    calls,
                    spot,
                )
            }
        };
        let (layout, working) = (&line.layout, &mut part.working);
        working.ready = working.ready.max(row.starts_s.map_or(working.ready, Time::seconds));
        if let Some(late) = train.late_s {
            working.run_late(Time::seconds(late));
        }
        let track = |name: &String| {
            let track = layout.tracks.position(|track| track.name.eq_ignore_ascii_case(name));
            track.ok_or_else(|| unknown("track", name, layout.tracks.iter().map(|track| track.name.as_str()).collect()))
        };
        working.track = train.track.as_ref().map(track).transpose()?;
        working.via = train.via.as_ref().map(track).transpose()?;
        if let Some(name) = &train.heading {
            let both = [Direction::Up, Direction::Down];
            let heading = both.into_iter().find(|&way| layout.direction_name(way).eq_ignore_ascii_case(name));
            working.direction = heading
                .ok_or_else(|| unknown("direction", name, both.map(|way| layout.direction_name(way)).to_vec()))?;
        }
        Ok(part)
    }

    /// An untimed stop at a station or a milepost.
    fn call(&self, place: &str, spot: Spot) -> Result<Call, Flaw> {
        let station = self
            .stations
            .iter()
            .find(|each| each.station.eq_ignore_ascii_case(place))
            .map(|each| (each.station.clone(), each.milepost));
        let milepost = place
            .parse::<f64>()
            .ok()
            .filter(|miles| miles.abs() < 10_000.0)
            .map(|miles| (format!("milepost {place}"), miles));
        let unknown =
            || flaw(spot, place, Problem::unknown("station", place, self.stations.iter().map(|each| &each.station)));
        let (name, miles) = station.or(milepost).ok_or_else(unknown)?;
        Ok(Call { name, at: Distance::miles(miles), arrive: None, depart: None, stops: true })
    }
}

/// A day runs for 24 hours from its start, so an earlier train is the next morning's.
fn day_shift(row: &Scenario, path: &Path) -> i64 {
    if path.start_s() < row.starts_s.unwrap_or(0) { DAY_S } else { 0 }
}

fn part(name: &str, equipment: &Equipment, direction: Direction, calls: Vec<Call>, spot: Spot) -> Part {
    let ready = calls.first().and_then(|first| Some(first.arrive?.min(first.depart? - ON_HAND))).unwrap_or_default();
    let working = Working {
        name: name.into(),
        consist: equipment.consist.clone(),
        direction,
        ready,
        calls,
        track: None,
        via: None,
    };
    Part { class: equipment.class.clone(), working, spot }
}
