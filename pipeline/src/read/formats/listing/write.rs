//! A railway as the files of a listing.

use super::{days_text, guarded, path};
use crate::read::formats::model::{ImportedFile, PartKind, time_text};

/// Each file's path and bytes. A list that would be empty has no file.
pub(crate) fn write(railway: &ImportedFile) -> Vec<(String, Vec<u8>)> {
    let text = |text: &Option<String>| guarded(text.as_deref().unwrap_or("")).into_owned();
    let figure = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
    let mut stations = Vec::new();
    for station in &railway.stations {
        let [north, east] = [0, 1].map(|axis| figure(station.position.map(|at| at[axis])));
        let posts = station.posts.iter().enumerate().map(|(order, (line, at))| (order, line.as_str(), Some(*at)));
        for (order, line, milepost) in posts.chain(station.posts.is_empty().then_some((0, "", None))) {
            let (name, zone) = (guarded(&station.name).into(), text(&station.time_zone));
            let row = [name, figure(milepost), guarded(line).into(), north.clone(), east.clone(), zone];
            stations.push(((milepost.is_none(), order > 0, line), milepost.unwrap_or(0.0), row));
        }
    }
    // A station's first row gives its milepost in `stations`, so its other lines come after.
    stations.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let stations = stations.into_iter().map(|(.., row)| row);
    let trains = railway.trains.iter().map(|train| {
        let days = train.days.map(days_text).unwrap_or_default();
        let dates = train.dates.as_ref().map(|dates| dates.to_string()).unwrap_or_default();
        [guarded(&train.name).into(), text(&train.class), days, text(&train.route), text(&train.line), dates]
    });
    let calls = railway.trains.iter().flat_map(|train| train.calls.iter().map(move |call| (train, call)));
    let calls = calls.map(|(train, call)| {
        let [arrive, depart] = [call.arrive, call.depart].map(|time| time.map(time_text).unwrap_or_default().into());
        let station = guarded(&railway.stations[call.station].name);
        [guarded(&train.name), station, arrive, depart, if call.stops { "yes" } else { "no" }.into()]
    });
    let mut files = vec![
        ("stations", csv(["station", "milepost", "line", "latitude", "longitude", "time_zone"], stations)),
        ("trains", csv(["train", "class", "days", "route", "line", "dates"], trains)),
        ("stop_times", csv(["train", "station", "arrive", "depart", "stops"], calls)),
    ];
    for (kind, list) in PartKind::ALL {
        let rows = railway.parts.iter().filter(|part| part.part == kind).map(|part| {
            let [track, leads_to] =
                part.tracks.map(|track| text(&track.map(|track| railway.parts[track].name.clone())));
            let (name, direction) = (guarded(&part.name).into(), part.direction.unwrap_or("").into());
            let [from, to, length, speed] =
                [part.milepost, part.to_milepost, part.length_miles, part.speed_mph].map(figure);
            match kind {
                PartKind::Track => [name, text(&part.kind), from, direction, speed, to, length],
                _ => [name, text(&part.kind), from, direction, speed, track, leads_to],
            }
        });
        let [more, last] =
            if kind == PartKind::Track { ["to_milepost", "length_miles"] } else { ["track", "leads_to"] };
        files.push((list, csv(["name", "kind", "milepost", "direction", "speed_mph", more, last], rows)));
    }
    files.into_iter().filter_map(|(list, bytes)| Some((path(list), bytes?))).collect()
}

/// A CSV file, if there are any rows for it.
pub(crate) fn csv<const N: usize>(
    headings: [&str; N],
    rows: impl Iterator<Item = [impl AsRef<str>; N]>,
) -> Option<Vec<u8>> {
    let mut rows = rows.peekable();
    rows.peek()?;
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written = writer.write_record(headings);
    let written = written.and_then(|()| rows.try_for_each(|row| writer.write_record(row.iter().map(AsRef::as_ref))));
    written.expect("rows are of one length");
    Some(writer.into_inner().expect("memory can be written to"))
}
