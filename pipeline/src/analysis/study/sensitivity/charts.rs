//! The figures of `study sensitivity`.

use super::rows::{Influence, LatenessPoint};
use super::summary::FigureSummary;
use crate::analysis::draw::{Axis, Plot};
use crate::analysis::study::figures::{Bar, Figure, HEADROOM, ROW, bars, extent, name_points, rule_across, rule_up};

/// A figure's own chart has only the assumptions that move it most.
const MOST_BARS: usize = 5;

pub(super) fn of(
    curve: &[LatenessPoint],
    benchmark: Option<f64>,
    influences: &[Influence],
    figures: &[FigureSummary],
) -> Vec<Figure> {
    let influences = influences.iter().map(|row| Bar {
        marked: row.overturns.is_some_and(|claims| claims > 0),
        ..Bar::new(&row.assumption, row.influence_percent, None)
    });
    let caption = "Which assumptions matter most. Each has its share of the movement of all the figures; a blue one by itself changes a verdict.";
    let ranking = bars("per cent", 1.0, influences.collect(), None, caption);
    let curves = curve.chunk_by(|a, b| a.layout == b.layout).map(|points| against_lateness(points, benchmark));
    ranking.into_iter().chain(curves).chain(figures.iter().filter_map(tornado)).collect()
}

fn against_lateness(points: &[LatenessPoint], benchmark: Option<f64>) -> Figure {
    let across = Axis::numbers("mean lateness, minutes", extent(points.iter().map(|point| point.late_min)), 10);
    let mut plot = Plot::new(&across, &Axis::numbers("per cent non-stop", (0.0, 100.0), 5), 240.0, HEADROOM);
    benchmark.into_iter().for_each(|share| rule_up(&mut plot, 100.0 * share, "trains on other lines"));
    let shares = |point: &LatenessPoint| [point.siding_meets_percent, point.all_meets_percent, point.trains_percent];
    let mut names = Vec::new();
    for (index, (class, name)) in
        [("blue", "meets at sidings"), ("ink", "all meets"), ("red", "trains")].into_iter().enumerate()
    {
        let line: Vec<_> = points.iter().filter_map(|point| Some((point.late_min, shares(point)[index]?))).collect();
        plot.line(class, line.iter().copied());
        line.iter().for_each(|&point| drop(plot.dot(class, point)));
        names.extend(line.last().map(|&point| (point, name)));
    }
    name_points(&mut plot, &names);
    let caption = format!(
        "Non-stop meets on {}, against how late the trains are handed over. Blue is the meets at sidings. Black is all meets, with those on double track and at its ends. Red is the share of the trains that meet another whose meets are all non-stop.",
        points[0].layout
    );
    Figure::new(plot, caption)
}

fn tornado(figure: &FigureSummary) -> Option<Figure> {
    let (spread, mut effects) = (&figure.spread, figure.ranked());
    let (given, least, most) = (spread.as_given?, spread.least?, spread.most?);
    effects.truncate(MOST_BARS);
    let names = effects.iter().map(|effect| effect.assumption.as_str()).chain(["any run"]);
    let (across, up) = (Axis::numbers(&spread.unit, (least, most), 8), Axis::names(names).reversed());
    let mut plot = Plot::new(&across, &up, ROW * (effects.len() as f64 + 1.2), HEADROOM);
    for (row, effect) in (0..).map(f64::from).zip(&effects) {
        for (class, value, from, to) in [("blue", effect.at_low, -0.35, 0.0), ("ink", effect.at_high, 0.0, 0.35)] {
            value.into_iter().for_each(|value| drop(plot.bar(class, (given, row + from), (value, row + to))));
        }
    }
    let row = effects.len() as f64;
    plot.bar("red", (least, row - 0.2), (most, row + 0.2));
    rule_across(&mut plot, given, "as given");
    let caption = format!("{} Blue is an assumption at its least, and black at its most.", figure.statement);
    (least < most && !effects.is_empty()).then(|| Figure::new(plot, caption))
}
