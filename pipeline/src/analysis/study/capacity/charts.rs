//! The figures of `study capacity`.

use trainsheet_engine::{Block, Direction};

use super::rows::{Load, Occupancy};
use crate::analysis::draw::{Axis, Plot, shortened};
use crate::analysis::study::figures::{Bar, Figure, bars, doubled, extent, mileposts, name_points, rule_up};
use crate::analysis::study::trials::StudyCase;
use crate::common::time::{HOUR_S, clock};

/// How much of the day a stairway shows.
const WINDOW_S: i64 = 4 * HOUR_S;

pub(super) fn delay_curves(loads: &[Load], limit_min: f64) -> Figure {
    let point = |load: &Load| Some((load.trains_a_day, load.mean_delay_s? / 60.0));
    let points = || loads.iter().filter_map(point);
    let across = Axis::numbers("trains a day", extent(points().map(|point| point.0)), 12);
    let margin = |load: &Load| load.mean_delay_s_ci95.unwrap_or_default() / 60.0;
    let reached = loads.iter().filter_map(|load| Some(point(load)?.1 + margin(load)));
    let up = Axis::numbers(
        "mean delay, minutes",
        extent(points().map(|point| point.1).chain(reached).chain([0.0, limit_min])),
        8,
    );
    let mut plot = Plot::new(&across, &up, 300.0, 24.0);
    rule_up(&mut plot, limit_min, "the limit");
    let mut names = Vec::new();
    for (own, class) in loads.chunk_by(|a, b| a.layout == b.layout).zip(["ink", "blue", "red"].into_iter().cycle()) {
        plot.line(class, own.iter().filter_map(point));
        for (load, (trains, delay)) in own.iter().filter_map(|load| Some((load, point(load)?))) {
            plot.line("frame", [(delay - margin(load)).max(up.ends.0), delay + margin(load)].map(|end| (trains, end)));
            plot.dot(class, (trains, delay)).title(&format!("{}: {trains} trains, {delay:.1} min", load.layout));
        }
        names.extend(own.last().and_then(|load| Some((point(load)?, load.layout.as_str()))));
    }
    name_points(&mut plot, &names);
    Figure::new(plot, "Delay as trains are added. The upright strokes are 95 % intervals.")
}

pub(super) fn occupancy(case: &StudyCase, places: &[Occupancy], bottleneck: &str) -> Option<Figure> {
    let bar = |row: &Occupancy| Bar {
        marked: row.place == bottleneck,
        ..Bar::new(&row.place, row.occupancy, row.occupancy_ci95)
    };
    let caption = format!(
        "How long each place is kept for trains on {}, with {} extras. Blue is the bottleneck.",
        case.name, case.extras
    );
    bars("per cent of the day", 100.0, places.iter().map(bar).collect(), None, &caption)
}

/// The hours of one day in which most blocks of the bottleneck are taken.
pub(super) fn stairways(case: &StudyCase, blocks: &[Block], bottleneck: &str) -> Option<Figure> {
    let is_there = |block: &&Block| case.places()[case.place_of(block)].name == bottleneck;
    let taken: Vec<_> = blocks.iter().filter(is_there).map(|block| block.from.in_seconds()).collect();
    let within = |&from_s: &i64| taken.iter().filter(|&time_s| (from_s..from_s + WINDOW_S).contains(time_s)).count();
    let from_s = taken.iter().copied().filter(|&from_s| from_s >= case.setting.row.begins_s()).max_by_key(within)?;
    let across = Axis::clock((from_s, from_s + WINDOW_S), 8);
    let mut plot = Plot::new(&across, &Axis::numbers("milepost", mileposts(case.places()), 10), 420.0, 10.0);
    let (first, last) = across.ends;
    doubled(case.places()).for_each(|(_, from, to)| drop(plot.bar("veil", (first, from), (last, to))));
    for block in blocks {
        let (working, [from_s, to_s]) = (case.working_in(block), [block.from, block.to].map(|time| time.in_seconds()));
        let [from, to] = [from_s, to_s].map(|time_s| (time_s as f64).clamp(first, last));
        if from < to {
            let class = if working.direction == Direction::Up { "ink step" } else { "blue step" };
            let step = plot.bar(class, (from, block.span.from.in_miles()), (to, block.span.to.in_miles()));
            step.title(&format!("{}: {} to {}", working.name, clock::format(from_s), clock::format(to_s)));
        }
    }
    let place = case.places().iter().find(|place| place.name == bottleneck)?;
    plot.bar("outline", (first, place.from_milepost), (last, place.to_milepost));
    let (x, y) = plot.at((first, place.to_milepost));
    plot.svg.text("note haloed", (x + 6.0, y + 14.0), &shortened(bottleneck, 40));
    let caption = format!(
        "Blocking-time stairways on {}, in the first day’s busiest hours. Each step is a block, for as long as it is kept for one train; {} trains are blue. The bottleneck is outlined, and two tracks are shaded.",
        case.name,
        case.setting.layout.direction_name(Direction::Down)
    );
    Some(Figure::new(plot, caption))
}
