//! The trains of a scenario, from the timetable and from its own lines.

use std::collections::BTreeMap;

use trainsheet_engine::{Call, Direction, Distance, Span, Time, Working};

use super::{ScenarioBuilder, ScenarioError, ScenarioLocation, ScenarioWorking, flaw};
use crate::common::problem::Problem;
use crate::common::time::{DAY_S, DaySet, day_after};
use crate::read::railway::equipment::Equipment;
use crate::read::railway::plan::LayoutFile;
use crate::tables::{Scenario, ScenarioTrain, StopTime, TrainPath};

/// How long before it leaves a train is on its track, if no arrival is printed.
const ON_HAND: Time = Time::minutes(2);

impl ScenarioBuilder<'_> {
    /// The day's timetable if it is asked for, and the scenario's own trains in their place or beside it.
    pub(super) fn cast(
        &self,
        row: &Scenario,
        line: &LayoutFile,
        flaws: &mut Vec<ScenarioError>,
    ) -> BTreeMap<String, ScenarioWorking> {
        let own: Vec<_> = self.railway.traffic.trains.iter().filter(|train| train.scenario == row.scenario).collect();
        let mut parts = Vec::new();
        for path in self
            .railway
            .traffic
            .paths
            .iter()
            .filter(|path| !row.scripted && own.iter().all(|own| own.train != path.train.train))
        {
            let shift = day_shift(row, path);
            if DaySet::from_table(&row.day).iter().any(|day| path.days.contains(day_after(day, shift / DAY_S))) {
                parts.push(self.timetabled(path, &path.calls, line, shift, ScenarioLocation::Key("trains")));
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

    fn timetabled(
        &self,
        path: &TrainPath,
        calls: &[StopTime],
        line: &LayoutFile,
        shift: i64,
        spot: ScenarioLocation,
    ) -> Result<ScenarioWorking, ScenarioError> {
        let (name, class) = (&path.train.train, &path.train.class);
        let equipment = self.railway.equipment_for(&path.train);
        let missing = || {
            Problem::error(format!("no consist is given for {class} trains"))
                .help(format!("add <consist name=\"{class}\"> to equipment.xml"))
        };
        let at = |stop: &StopTime| {
            line.sites.get(&stop.station).and_then(|site| site.at).unwrap_or(Distance::miles(stop.milepost))
        };
        let call = |stop: &StopTime| Call {
            name: stop.station.clone(),
            at: at(stop),
            arrive: Some(Time::seconds(stop.arrive_s + shift)),
            depart: Some(Time::seconds(stop.depart_s + shift)),
            stops: stop.stops,
        };
        let direction =
            if at(&path.calls[0]) <= at(&path.calls[path.calls.len() - 1]) { Direction::Up } else { Direction::Down };
        let part = part(
            name,
            equipment.ok_or_else(|| flaw(spot, "", missing()))?,
            direction,
            calls.iter().map(call).collect(),
            spot,
        );
        Ok(ScenarioWorking { class: class.clone(), ..part })
    }

    fn own_train(
        &self,
        row: &Scenario,
        train: &ScenarioTrain,
        line: &LayoutFile,
    ) -> Result<ScenarioWorking, ScenarioError> {
        let spot = ScenarioLocation::Line(train.line);
        let unknown = |kind: &str, name: &str, known: Vec<&str>| flaw(spot, name, Problem::unknown(kind, name, known));
        let leaves = train
            .leaves_s
            .map(|time| if row.starts_s.is_some_and(|starts| time < starts) { time + DAY_S } else { time });
        let mut part = match &train.consist {
            None => {
                let path = self.railway.traffic.paths.iter().find(|path| path.train.train == train.train);
                let path = path.ok_or_else(|| {
                    unknown(
                        "timetable train",
                        &train.train,
                        self.railway.traffic.paths.iter().map(|path| path.train.train.as_str()).collect(),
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
                self.timetabled(path, calls, line, shift, spot)?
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
                let start = train.track.as_ref().and_then(|name| line.layout.track_named(name, line.layout.span));
                let on = start.and_then(|track| line.layout.tracks[track].line.as_deref());
                let [origin, destination] = [(&train.origin, on), (&train.destination, None)]
                    .map(|(place, on)| self.call(place.as_ref().ok_or_else(needs)?, on, line, spot));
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
        let track = |name: &String, stretch: Span| {
            let track = layout.track_named(name, stretch);
            track.ok_or_else(|| unknown("track", name, layout.tracks.iter().map(|track| track.name.as_str()).collect()))
        };
        let [first, last] =
            [working.calls.first(), working.calls.last()].map(|call| call.map(|call| call.at).unwrap_or_default());
        working.track = train.track.as_ref().map(|name| track(name, Span::between(first, first))).transpose()?;
        working.via = train.via.as_ref().map(|name| track(name, Span::between(first, last))).transpose()?;
        if let Some(name) = &train.heading {
            let both = [Direction::Up, Direction::Down];
            let heading = both.into_iter().find(|&way| layout.direction_name(way).eq_ignore_ascii_case(name));
            working.direction = heading
                .ok_or_else(|| unknown("direction", name, both.map(|way| layout.direction_name(way)).to_vec()))?;
        }
        Ok(part)
    }

    /// An untimed stop at a station, or at a milepost of the line that it is `on`.
    fn call(
        &self,
        place: &str,
        on: Option<&str>,
        line: &LayoutFile,
        spot: ScenarioLocation,
    ) -> Result<Call, ScenarioError> {
        let placed = line.sites.iter().filter_map(|(name, site)| Some((name, site.at?)));
        let stations = placed
            .chain(self.railway.traffic.stations.iter().map(|each| (&each.station, Distance::miles(each.milepost))));
        let station =
            stations.clone().find(|(name, _)| name.eq_ignore_ascii_case(place)).map(|(name, at)| (name.clone(), at));
        let post = line.layout.place_of_post(on, place).filter(|_| station.is_none()).transpose();
        let post = post.map_err(|cause| flaw(spot, place, Problem::error(cause)))?;
        let milepost = post.map(|at| (format!("milepost {place}"), at));
        let unknown = || flaw(spot, place, Problem::unknown("station", place, stations.map(|(name, _)| name)));
        let (name, at) = station.or(milepost).ok_or_else(unknown)?;
        Ok(Call { name, at, arrive: None, depart: None, stops: true })
    }
}

/// A day runs for 24 hours from its start, so an earlier train is the next morning's.
fn day_shift(row: &Scenario, path: &TrainPath) -> i64 {
    if path.start_s() < row.starts_s.unwrap_or(0) { DAY_S } else { 0 }
}

fn part(
    name: &str,
    equipment: &Equipment,
    direction: Direction,
    calls: Vec<Call>,
    spot: ScenarioLocation,
) -> ScenarioWorking {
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
    ScenarioWorking { class: equipment.class.clone(), working, spot }
}
