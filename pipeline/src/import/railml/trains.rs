//! The trains of railML 2, each put together from its parts.

use std::rc::Rc;

use super::train_parts::Reader;
use super::{by_id, follow};
use crate::import::Dates;
use crate::import::model::{Call, Railway, Train, whole};
use crate::import::notes::Notes;
use crate::import::xml::{Document, Node};
use crate::time::{DAY_S, Days, day_after};

/// One step of a train: the parts that can make it, of which the first that runs that day is taken.
struct Step {
    parts: Vec<usize>,
    /// How many midnights the train has passed that the parts' own times do not count.
    days_on: i64,
}

pub(super) fn read(document: &Document, railway: &mut Railway, station_ids: &mut Vec<String>, notes: &mut Notes) {
    let root = document.node(0);
    let nodes: Vec<_> = root.members("trainParts", "trainPart").collect();
    let ids = by_id(&nodes);
    let mut reader = Reader::new(root, &mut railway.stations, station_ids, notes);
    let read = |&node: &Node| {
        let part = reader.part(node, notes);
        let reason = if is_cancelled(node) { Some("cancelled") } else { part.is_none().then_some("faulty") };
        reason
            .iter()
            .for_each(|why| notes.list(format!("train parts left out: {why}"), node.get("id").unwrap_or_default()));
        part.filter(|_| reason.is_none())
    };
    let parts: Vec<_> = nodes.iter().map(read).collect();
    let mut taken = vec![false; parts.len()];
    let mut listed: Vec<_> = root.members("trains", "train").collect();
    // A commercial train is the passenger's view of parts that an operational train moves.
    listed.sort_by_key(|node| node.is("type", "commercial"));
    let mut trains = Vec::new();
    for node in listed {
        let id = node.get("id").unwrap_or_default();
        let in_order = |mut nodes: Vec<_>, key| {
            nodes.sort_by_cached_key(|node: &Node| node.get(key).and_then(|text| whole(&text)));
            nodes
        };
        let mut steps = Vec::new();
        for sequence in in_order(node.all("trainPartSequence").collect(), "sequence") {
            let references = in_order(sequence.all("trainPartRef").collect(), "position");
            let found = references.into_iter().filter_map(|node| follow(node, "ref", &ids, notes));
            steps.push(Step { parts: found.filter(|&part| parts[part].is_some()).collect(), days_on: 0 });
        }
        if node.is("type", "commercial") {
            steps.iter_mut().for_each(|step| step.parts.retain(|&part| !taken[part]));
        }
        steps.retain(|step| !step.parts.is_empty());
        steps.iter().flat_map(|step| &step.parts).for_each(|&part| taken[part] = true);
        match (is_cancelled(node), steps.is_empty()) {
            (true, _) => notes.list("trains left out: cancelled", id),
            (_, true) => notes.list("trains left out: no part of their own, as with commercial trains", id),
            _ => {
                let name = node.first_of(&["trainNumber", "name", "code"]);
                let runs = assemble(steps, &parts, notes).into_iter();
                trains.extend(runs.map(|run| Train { name: name.clone().unwrap_or(run.name), id: id.clone(), ..run }));
            }
        }
    }
    trains.extend(parts.into_iter().zip(taken).filter_map(|(part, taken)| part.filter(|_| !taken)));
    for mut train in trains {
        match train.put_in_order(&railway.stations, notes) {
            Ok(()) => railway.trains.push(train),
            Err((origin, fault)) => {
                notes.fault(document.node(origin).locate("", fault));
                notes.list("trains left out: faulty", train.name);
            }
        }
    }
}

fn is_cancelled(node: Node) -> bool {
    node.is("cancellation", "true") || node.is("cancellation", "1")
}

fn times(train: &Train) -> impl DoubleEndedIterator<Item = i64> {
    train.calls.iter().flat_map(|call| [call.arrive, call.depart]).flatten()
}

/// One train for each different chain of parts that some day of the week has.
fn assemble(mut steps: Vec<Step>, parts: &[Option<Train>], notes: &mut Notes) -> Vec<Train> {
    let part = |index: usize| parts[index].as_ref().expect("steps hold sound parts only");
    let mut reached = 0;
    for step in &mut steps {
        let first = part(step.parts[0]);
        step.days_on = times(first).next().map_or(0, |start| (reached - start + DAY_S / 2).div_euclid(DAY_S).max(0));
        reached = times(first).next_back().map_or(reached, |end| end + step.days_on * DAY_S);
    }
    let mut chains: Vec<(Vec<(usize, i64)>, Vec<_>)> = Vec::new();
    for day in Days::DAILY.iter() {
        let choose = |step: &Step| {
            let runs =
                |&&index: &&usize| part(index).days.is_none_or(|days| days.contains(day_after(day, step.days_on)));
            step.parts.iter().find(runs).map(|&index| (index, step.days_on))
        };
        let chosen: Vec<_> = steps.iter().filter_map(choose).collect();
        let station = |call: Option<&Call>| call.map(|call| call.station);
        for chain in chosen.chunk_by(|a, b| station(part(a.0).calls.last()) == station(part(b.0).calls.first())) {
            match chains.iter_mut().find(|(known, _)| known == chain) {
                Some((_, days)) => days.push(day),
                None => chains.push((chain.to_vec(), vec![day])),
            }
        }
    }
    let mut trains = Vec::new();
    for &index in steps.iter().flat_map(|step| &step.parts) {
        let (this, is_chained) =
            (part(index), |other: usize| chains.iter().any(|(chain, _)| chain.iter().any(|link| link.0 == other)));
        let beside = steps.iter().filter(|step| step.parts.contains(&index)).flat_map(|step| &step.parts);
        let mut chained_beside = beside.filter(|&&other| is_chained(other));
        match is_chained(index) {
            true => {}
            false if chained_beside.any(|&other| part(other).dates == this.dates) => {
                notes.list("train parts left out: coupled to another, whose times are used", &this.id);
            }
            // It has dates of its own, or runs on no day.
            false => trains.push(this.clone()),
        }
    }
    for (chain, days) in chains {
        let (first, days_on) = (part(chain[0].0), chain[0].1);
        let mut train = Train { calls: Vec::new(), ..first.clone() };
        for &(index, later) in &chain {
            let (shift, joined) = ((later - days_on) * DAY_S, train.calls.pop());
            let so_far = joined.map_or(Some(0.0), |call| call.miles);
            let start = train.calls.len();
            train.calls.extend(part(index).calls.iter().map(|call| Call {
                arrive: call.arrive.map(|time| time + shift),
                depart: call.depart.map(|time| time + shift),
                miles: call.miles.zip(so_far).map(|(miles, so_far)| miles + so_far),
                ..*call
            }));
            if let Some((before, call)) = joined.zip(train.calls.get_mut(start)) {
                (call.arrive, call.stops) = (before.arrive.or(call.arrive), call.stops || before.stops);
                call.depart = call.depart.or(before.depart);
            }
        }
        notes.count("stop times joined where one part of a train follows another", chain.len() - 1);
        let days: Days = days.into_iter().map(|day| day_after(day, days_on)).collect();
        if days != first.days.unwrap_or(Days::DAILY) {
            train.days = Some(days);
            train.dates = first.dates.as_ref().map(|dates| Rc::new(only_on(days, dates)));
        }
        trains.push(train);
    }
    trains
}

fn only_on(days: Days, dates: &Dates) -> Dates {
    let mut dates = dates.clone();
    for listed in [&mut dates.added, &mut dates.removed] {
        listed.retain(|date| days.contains(chrono::Datelike::weekday(date)));
    }
    dates
}
