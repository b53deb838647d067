//! The figures of `study sidings`.

use super::rows::Candidate;
use crate::analysis::draw::{Axis, Plot};
use crate::analysis::study::figures::{Figure, ROW, doubled, extent, mileposts, name_points, rule_up};
use crate::analysis::study::trials::StudyCase;

/// The first `named` of both lists are the dataset's own layouts; the other `cases` were confirmed.
pub(super) fn of(rows: &[Candidate], cases: &[StudyCase], named: usize, hurdle: Option<f64>) -> Vec<Figure> {
    let hurdle = hurdle.filter(|_| rows.iter().any(|row| row.return_percent.is_some()));
    let scatter = |title: &str, what: &str, measure: fn(&Candidate) -> Option<f64>| {
        let height = |row: &Candidate| if hurdle.is_some() { row.return_percent } else { Some(row.siding_ft) };
        let points = rows.iter().enumerate().filter_map(|(at, row)| Some((at, row, (measure(row)?, height(row)?))));
        let points: Vec<_> = points.collect();
        let up_title = if hurdle.is_some() { "return, per cent a year" } else { "feet of siding" };
        let across = Axis::numbers(title, extent(points.iter().map(|point| point.2.0)), 12);
        let up = Axis::numbers(up_title, extent(points.iter().map(|point| point.2.1).chain(hurdle)), 8);
        let mut plot = Plot::new(&across, &up, 340.0, 12.0);
        hurdle.into_iter().for_each(|percent| rule_up(&mut plot, percent, &format!("the hurdle, {percent} %")));
        let mut names = Vec::new();
        for &(at, row, point) in points.iter().rev() {
            let is_named = cases.iter().any(|case| case.name == row.layout);
            let (class, radius) = if at < named {
                ("red", 6.0)
            } else if is_named {
                ("blue", 6.0)
            } else {
                ("ink", 2.8)
            };
            let centre = plot.at(point);
            plot.svg.circle(class, centre, radius).title(&format!("{}: {}", row.layout, row.sidings));
            names.extend(is_named.then_some((point, row.layout.as_str())));
        }
        name_points(&mut plot, &names);
        let worth = if hurdle.is_some() { "Return" } else { "Length" };
        let key = "Each dot is one arrangement, on the search’s own days. Red is a layout of the dataset, and blue a candidate that was run again.";
        (!points.is_empty()).then(|| Figure::new(plot, format!("{worth} against {what}. {key}")))
    };
    let figures = [
        scatter("mean delay, minutes", "delay", |row| row.mean_delay_s.map(|seconds| seconds / 60.0)),
        scatter("non-stop meets at sidings, per cent", "non-stop meets", |row| {
            row.non_stop_share.map(|share| 100.0 * share)
        }),
    ];
    figures.into_iter().flatten().chain([plans(cases, named)]).collect()
}

fn plans(cases: &[StudyCase], named: usize) -> Figure {
    let up = Axis::names(cases.iter().map(|case| case.name.as_str())).reversed();
    let across = Axis::numbers("milepost", mileposts(cases[0].places()), 20);
    let mut plot = Plot::new(&across, &up, ROW * (cases.len() as f64 + 0.2), 6.0);
    for (row, case) in cases.iter().enumerate() {
        let (colour, row) = (if row < named { "red" } else { "blue" }, row as f64);
        for (place, from, to) in doubled(case.places()) {
            let bar = plot.bar(if place.kind == "siding" { colour } else { "ink" }, (from, row - 0.2), (to, row + 0.2));
            bar.title(&format!("{}, {from:.2} to {to:.2}", place.name));
        }
    }
    Figure::new(plot, "Where the sidings lie. Double track is grey.")
}
