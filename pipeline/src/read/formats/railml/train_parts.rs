//! The train parts of railML 2: each a run with its own times and days.

use std::collections::HashMap;

use super::periods::Periods;
use super::{by_id, figure, follow};
use crate::common::problem::Problem;
use crate::common::time::DAY_S;
use crate::common::units::METRES_PER_MILE;
use crate::read::formats::model::{TimetableCall, TimetableStation, TimetableTrain, seconds, whole};
use crate::read::formats::notes::Notes;
use crate::read::xml::Node;

/// The kinds of time that a call may have, from the most wanted.
const SCOPES: [&str; 4] = ["scheduled", "published", "calculated", "actual"];

pub(super) struct TrainPartReader<'a, 'b> {
    periods: Periods,
    categories: Vec<Node<'a>>,
    category_ids: HashMap<String, usize>,
    stations: &'b mut Vec<TimetableStation>,
    station_ids: &'b mut Vec<String>,
    by_station_id: HashMap<String, usize>,
}

impl<'a, 'b> TrainPartReader<'a, 'b> {
    pub fn new(
        root: Node<'a>,
        stations: &'b mut Vec<TimetableStation>,
        ids: &'b mut Vec<String>,
        notes: &mut Notes,
    ) -> Self {
        let categories: Vec<_> = root.members("categories", "category").collect();
        Self {
            periods: Periods::read(root, notes),
            category_ids: by_id(&categories),
            by_station_id: ids.iter().cloned().enumerate().rev().map(|(index, id)| (id, index)).collect(),
            categories,
            stations,
            station_ids: ids,
        }
    }

    /// The part as a train of its own; nothing if it has a fault.
    pub fn part(&mut self, node: Node, notes: &mut Notes) -> Option<TimetableTrain> {
        let period = self.periods.of(node, notes);
        let mut listed: Vec<_> = node.members("ocpsTT", "ocpTT").collect();
        let sequence = |node: &Node| whole(&node.get("sequence")?);
        if listed.iter().all(|node| sequence(node).is_some()) {
            listed.sort_by_cached_key(sequence);
        }
        let mut miles = Some(0.0);
        let call = |node: Node| {
            let call = self.call(node, miles, notes);
            let section = node.child("sectionTT").filter(|section| section.peek("distance").is_some());
            miles = miles
                .zip(section.and_then(|at| figure(at, "distance", notes)))
                .map(|(so_far, more)| so_far + more / METRES_PER_MILE);
            call
        };
        let calls: Vec<_> = listed.into_iter().map(call).collect();
        let (period, mut calls) = (period?, calls.into_iter().collect::<Option<Vec<_>>>()?);
        // A train may come in on the day before the one on which it starts.
        if let Some(first) = calls.first_mut() {
            first.arrive.take_if(|arrive| *arrive < 0 && first.depart.is_some());
        }
        for call in &mut calls {
            [&mut call.arrive, &mut call.depart]
                .into_iter()
                .flatten()
                .for_each(|time| *time += period.days_later * DAY_S);
        }
        let category = follow(node, "categoryRef", &self.category_ids, notes).map(|index| self.categories[index]);
        let word = category.and_then(|category| category.first_of(&["name", "code"]));
        let class = match category.and_then(|category| category.get("trainUsage")) {
            Some(usage) if usage == "goods" => Some("freight".into()),
            usage => usage.or(word),
        };
        Some(TimetableTrain {
            name: node.first_of(&["trainNumber", "name", "code", "id"]).unwrap_or_else(|| "train".into()),
            id: node.get("id").unwrap_or_default(),
            class,
            days: period.days,
            dates: period.dates,
            route: node.first_of(&["line", "trainLine"]),
            line: node.members("ocpTT", "sectionTT").find_map(|section| section.peek("section")),
            calls,
        })
    }

    fn call(&mut self, node: Node, miles: Option<f64>, notes: &mut Notes) -> Option<TimetableCall> {
        let id = notes.keep(node.get("ocpRef").ok_or_else(|| node.problem("", "this <ocpTT> has no ocpRef")));
        let station = id.map(|id| self.station(id, node, notes));
        let rank = |times: &Node| {
            let scope = times.peek("scope").unwrap_or_default();
            let is_empty = times.peek("arrival").or(times.peek("departure")).is_none();
            (is_empty, SCOPES.iter().position(|known| *known == scope).unwrap_or(SCOPES.len()))
        };
        let times = node.all("times").min_by_key(rank);
        let [arrive, depart] =
            ["arrival", "departure"].map(|key| notes.keep(times.map_or(Ok(None), |at| time(at, key))));
        let (arrive, depart) = (arrive?, depart?);
        let stops = match node.get("ocpType") {
            Some(kind) => !kind.eq_ignore_ascii_case("pass"),
            None => arrive.zip(depart).is_some_and(|(arrive, depart)| arrive != depart),
        };
        Some(TimetableCall { station: station?, arrive, depart, stops, miles, origin: times.unwrap_or(node).index })
    }

    /// A timetable may come without its infrastructure. Its stations are then named by their ids.
    fn station(&mut self, id: String, node: Node, notes: &mut Notes) -> usize {
        *self.by_station_id.entry(id).or_insert_with_key(|id| {
            notes.warn("stations that the file calls at and does not describe, named by their ids", id, || {
                node.problem("ocpRef", format_args!("the file has no <ocp> `{id}`, so the station is named by this id"))
            });
            self.stations.push(TimetableStation { name: id.clone(), ..TimetableStation::default() });
            self.station_ids.push(id.clone());
            self.stations.len() - 1
        })
    }
}

/// A time on the railway's own clock, whatever zone it ends in, with its day.
fn time(times: Node, key: &str) -> Result<Option<i64>, Problem> {
    let time = times.value(key, "a time such as 07:44:00", |text| seconds(text.split(['Z', '+', '-']).next()?))?;
    let day = times.value(&format!("{key}Day"), "a number of days", |text| whole(text).filter(|day| day.abs() < 30))?;
    Ok(time.map(|time| time + day.unwrap_or(0) * DAY_S))
}
