//! Mileposts as the pages give them: by the posts of the line that a place is on.

use minijinja::Value;
use trainsheet_engine::{Distance, MilepostSeries, Mileposts};

use crate::tables::rounded;

/// For a margin or a column of miles: `20.40` or `km 12.40`.
pub(super) fn figure(mileposts: &Mileposts, line: Option<&str>, milepost: f64) -> String {
    let series = mileposts.on(line);
    format!("{}{}", if series.is_km { "km " } else { "" }, series.figure(Distance::miles(milepost)))
}

/// The same with its line, unless that is the main.
pub(super) fn with_line(mileposts: &Mileposts, line: Option<&str>, milepost: f64) -> String {
    let figure = figure(mileposts, line, milepost);
    line.map_or(figure.clone(), |line| format!("{figure} on {line}"))
}

/// For a sentence: `mile 20.40` or `km 12.40 on Hill branch`.
pub(super) fn in_words(mileposts: &Mileposts, line: Option<&str>, milepost: f64) -> String {
    format!("{}{}", if mileposts.on(line).is_km { "" } else { "mile " }, with_line(mileposts, line, milepost))
}

/// [`with_line`] as a function of a milepost and a line, for a template.
pub(super) fn for_templates(mileposts: &Mileposts) -> Value {
    let mileposts = mileposts.clone();
    Value::from_function(move |milepost: Option<f64>, line: Option<String>| {
        milepost.map(|at| with_line(&mileposts, line.as_deref(), at)).unwrap_or_default()
    })
}

/// What `script/posts.js` needs of a series: its word, and mileposts against posts in rising order of milepost.
pub(super) fn for_scripts(series: &MilepostSeries) -> (&'static str, Vec<[f64; 2]>) {
    let mut runs = series.runs().to_vec();
    runs.sort_by_key(|run| run.span.from);
    let ends = runs.iter().flat_map(|run| [run.span.from, run.span.to].map(|end| (end, run.post(end))));
    let points = ends
        .map(|(end, post)| [end.in_miles(), post.in_miles() * series.units_per_mile()].map(|each| rounded(each, 4)));
    (if series.is_km { "km" } else { "mile" }, points.collect())
}

/// Whether every post of a series is the milepost that the tables give.
pub(super) fn is_plain(series: &MilepostSeries) -> bool {
    let is_same = |at: Distance| (series.number(at) - at.in_miles()).abs() < 0.001;
    !series.is_km && series.runs().iter().all(|run| is_same(run.span.from) && is_same(run.span.to))
}
