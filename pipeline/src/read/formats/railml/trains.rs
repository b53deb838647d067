//! The trains of railML 2, each put together from its parts.

use super::chains::{Chain, Step, chains};
use super::train_parts::TrainPartReader;
use super::{by_id, follow};
use crate::common::time::{DAY_S, DaySet};
use crate::read::formats::model::{ImportedFile, TimetableCall, TimetableTrain, whole};
use crate::read::formats::notes::Notes;
use crate::read::xml::{Document, Node};

pub(super) fn read(document: &Document, railway: &mut ImportedFile, station_ids: &mut Vec<String>, notes: &mut Notes) {
    let root = document.node(0);
    let nodes: Vec<_> = root.members("trainParts", "trainPart").collect();
    let ids = by_id(&nodes);
    let mut reader = TrainPartReader::new(root, &mut railway.stations, station_ids, notes);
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
            let sound = found.filter_map(|part| Some((part, parts[part].as_ref()?)));
            steps.push(Step { parts: sound.collect(), days_on: 0 });
        }
        if node.is("type", "commercial") {
            steps.iter_mut().for_each(|step| step.parts.retain(|&(part, _)| !taken[part]));
        }
        steps.retain(|step| !step.parts.is_empty());
        steps.iter().flat_map(|step| &step.parts).for_each(|&(part, _)| taken[part] = true);
        match (is_cancelled(node), steps.is_empty()) {
            (true, _) => notes.list("trains left out: cancelled", id),
            (_, true) => notes.list("trains left out: no part of their own, as with commercial trains", id),
            _ => {
                let name = node.first_of(&["trainNumber", "name", "code"]);
                let runs = assemble(node, steps, notes).into_iter();
                trains.extend(runs.map(|run| TimetableTrain {
                    name: name.clone().unwrap_or(run.name),
                    id: id.clone(),
                    ..run
                }));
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

fn times(train: &TimetableTrain) -> impl DoubleEndedIterator<Item = i64> {
    train.calls.iter().flat_map(|call| [call.arrive, call.depart]).flatten()
}

/// One train for each different chain of parts that some day has.
fn assemble(node: Node, mut steps: Vec<Step>, notes: &mut Notes) -> Vec<TimetableTrain> {
    let mut reached = 0;
    for step in &mut steps {
        let first = step.parts[0].1;
        step.days_on = times(first).next().map_or(0, |start| (reached - start + DAY_S / 2).div_euclid(DAY_S).max(0));
        reached = times(first).next_back().map_or(reached, |end| end + step.days_on * DAY_S);
    }
    let (chains, is_rough) = chains(&steps);
    if is_rough {
        notes.guess("trains that have the dates of their first parts", node.get("id").unwrap_or_default(), || {
            node.problem("", "the calendars of this train's parts span centuries, so it has the dates of the first")
        });
    }
    let mut trains = Vec::new();
    for &(number, part) in steps.iter().flat_map(|step| &step.parts) {
        if chains.iter().flat_map(|chain| &chain.links).any(|link| link.0 == number) {
            continue;
        }
        match part.days.unwrap_or(DaySet::DAILY).iter().next() {
            Some(_) => notes.list("train parts left out: coupled to another, whose times are used", &part.id),
            None => trains.push(part.clone()),
        }
    }
    notes.count(
        "stop times joined where one part of a train follows another",
        chains.iter().map(|chain| chain.links.len() - 1).sum(),
    );
    trains.extend(chains.into_iter().map(joined));
    trains
}

fn joined(Chain { links, days, dates }: Chain) -> TimetableTrain {
    let (_, first, days_on) = links[0];
    let mut train = TimetableTrain { calls: Vec::new(), days, dates, ..first.clone() };
    for (_, part, later) in links {
        let (shift, joined) = ((later - days_on) * DAY_S, train.calls.pop());
        let so_far = joined.map_or(Some(0.0), |call| call.miles);
        let start = train.calls.len();
        train.calls.extend(part.calls.iter().map(|call| TimetableCall {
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
    train
}
