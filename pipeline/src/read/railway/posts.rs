//! A layout's series of posts as the `mileposts` table, and back.

use std::collections::BTreeMap;

use trainsheet_engine::{Direction, Distance, MilepostSeries, Mileposts, PostRun, Rail, Span};

use crate::common::units::KM_PER_MILE;
use crate::tables::{PostRunRow, rounded};

/// The number that a line's posts give to a milepost of the tables.
pub(crate) fn post(mileposts: &Mileposts, line: Option<&str>, at: Distance) -> Option<f64> {
    Some(rounded(mileposts.on(line).number(at), 4))
}

pub(crate) fn rows(key: impl Fn() -> (String, String), mileposts: &Mileposts, rails: &[Rail]) -> Vec<PostRunRow> {
    let mut lines: BTreeMap<_, Span> = BTreeMap::new();
    for rail in rails {
        let whole = lines.entry(rail.line.as_deref()).or_insert(rail.span);
        *whole = Span { from: whole.from.min(rail.span.from), to: whole.to.max(rail.span.to) };
    }
    let mut rows = Vec::new();
    for (line, whole) in lines {
        let series = mileposts.on(line);
        for run in series.runs() {
            let span = match series.runs().len() {
                1 => whole,
                _ => Span { from: run.span.from.max(whole.from), to: run.span.to.min(whole.to) },
            };
            let ends = [span.from, span.to];
            let [from_milepost, to_milepost] = ends.map(|end| rounded(end.in_miles(), 6));
            let [from_post, to_post] = ends.map(|end| rounded(run.post(end).in_miles() * series.units_per_mile(), 6));
            let ((dataset, layout), line) = (key(), line.map(Into::into));
            let unit = if series.is_km { "km" } else { "miles" }.into();
            if span.from < span.to {
                rows.push(PostRunRow { dataset, layout, line, from_milepost, to_milepost, from_post, to_post, unit });
            }
        }
    }
    rows
}

/// From the rows of one layout.
pub(crate) fn from_rows(rows: &[PostRunRow]) -> Mileposts {
    let run = |row: &PostRunRow| {
        let [from, to] =
            [row.from_post, row.to_post].map(|post| if row.unit == "km" { post / KM_PER_MILE } else { post });
        let span = Span { from: Distance::miles(row.from_milepost), to: Distance::miles(row.to_milepost) };
        PostRun {
            span,
            origin: (span.from, Distance::miles(from)),
            rate: (to - from) / (row.to_milepost - row.from_milepost),
        }
    };
    let mut all = rows.chunk_by(|a, b| a.line == b.line).map(|rows| {
        let outward =
            if rows[0].from_milepost <= rows[rows.len() - 1].from_milepost { Direction::Up } else { Direction::Down };
        let mut series = MilepostSeries::new(rows[0].line.clone(), rows[0].unit == "km", outward, run(&rows[0]));
        rows[1..].iter().for_each(|row| series.push(run(row)));
        series
    });
    let mut mileposts = all.next().map(Mileposts::new).unwrap_or_default();
    all.for_each(|series| mileposts.add(series));
    mileposts
}
