//! The figures of `study delays`.

use super::rows::{ByClass, ByTrainAndPlace, Summary};
use crate::analysis::draw::{Axis, Plot};
use crate::analysis::study::figures::{Bar, Figure, bars, doubled, mileposts, name_above};
use crate::analysis::study::trials::StudyCase;

/// A figure by train has only those that stand longest.
const MOST_TRAINS: usize = 40;
const LARGEST_DOT: f64 = 10.0;

pub(super) fn of(
    cases: &[StudyCase],
    summaries: &[Summary],
    by_class: &[ByClass],
    stands: &[ByTrainAndPlace],
    benchmark: Option<f64>,
) -> Vec<Figure> {
    let shares = summaries.iter().flat_map(|row| {
        let whole = Bar { marked: true, ..Bar::new(&row.layout, row.non_stop_share, row.non_stop_share_ci95) };
        let parts = by_class.iter().filter(|part| part.layout == row.layout);
        [whole]
            .into_iter()
            .chain(parts.map(|part| Bar::new(&part.classes, part.non_stop_share, part.non_stop_share_ci95)))
    });
    let benchmark = benchmark.map(|share| (100.0 * share, "other lines"));
    let delays = summaries.iter().map(|row| Bar::new(&row.layout, row.mean_delay_s, row.mean_delay_s_ci95));
    let longest = stands.iter().filter_map(|row| row.held_s_a_day).fold(1.0, f64::max);
    let figures = [
        bars(
            "per cent",
            100.0,
            shares.collect(),
            benchmark,
            "Non-stop meets at sidings. Blue is all of a layout’s, and under it are those of each two classes.",
        ),
        bars("minutes", 1.0 / 60.0, delays.collect(), None, "How late a train reaches its last station, on average."),
    ];
    figures.into_iter().chain(cases.iter().map(|case| standing(case, stands, longest))).flatten().collect()
}

/// `longest` has the largest dot, so that all layouts are drawn alike.
fn standing(case: &StudyCase, stands: &[ByTrainAndPlace], longest: f64) -> Option<Figure> {
    let held = |train: &str| {
        let own = stands.iter().filter(|row| row.layout == case.name && row.train == train);
        own.filter_map(|row| Some((case.places().iter().find(|place| place.name == row.place)?, row.held_s_a_day?)))
            .collect::<Vec<_>>()
    };
    let names = case.setting.trains.iter().map(|part| (&part.class, &part.label));
    let trains = names.map(|(class, name)| (held(name), class, name)).filter(|(held, ..)| !held.is_empty());
    let mut trains: Vec<_> =
        trains.map(|(held, class, name)| (held.iter().map(|at| at.1).sum::<f64>(), held, class, name)).collect();
    trains.sort_by(|a, b| b.0.total_cmp(&a.0));
    trains.truncate(MOST_TRAINS);

    let up = Axis::names(trains.iter().map(|(total, .., name)| format!("{name}, {:.1} min", total / 60.0))).reversed();
    let mut plot =
        Plot::new(&Axis::numbers("milepost", mileposts(case.places()), 20), &up, 17.0 * trains.len() as f64, 36.0);
    let mut places = Vec::new();
    for (place, from, to) in doubled(case.places()) {
        plot.bar("veil", (from, up.ends.0), (to, up.ends.1));
        places.push((from.midpoint(to), place.name.as_str()));
    }
    name_above(&mut plot, &places);
    for (row, (_, held, class, name)) in trains.iter().enumerate() {
        for (place, seconds) in held {
            let centre = plot.at((place.from_milepost.midpoint(place.to_milepost), row as f64));
            let dot = plot.svg.circle(
                if *class == "passenger" { "ink" } else { "blue" },
                centre,
                LARGEST_DOT * (seconds / longest).sqrt(),
            );
            dot.title(&format!("{name} at {}: {seconds} s a day", place.name));
        }
    }
    let caption = format!(
        "Where each train stands on {}, and for how long in an average day. A dot’s area is the time; the largest on this page is {:.1} min. Passenger trains are black, and two tracks are shaded.",
        case.name,
        longest / 60.0
    );
    (!trains.is_empty()).then(|| Figure::new(plot, caption))
}
