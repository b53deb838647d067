//! The series of posts along each line: its unit, where it starts, and its jumps.

use trainsheet_engine::{Direction, Distance, MilepostSeries, Mileposts, PostRun, Span};

use super::places::{PlaceReader, begun_by, turnouts};
use super::track::length;
use crate::common::problem::Problem;
use crate::read::railway::element::XmlElement;

const UNITS: [(&str, bool); 2] = [("miles", false), ("km", true)];

/// Where a line leaves another.
struct LineJunction<'a> {
    from: Option<&'a str>,
    at: Distance,
    outward: Direction,
}

impl<'a> PlaceReader<'a> {
    /// Reads the series of every line. Also gives the extent of the main.
    pub fn new(roots: &[&'a XmlElement], main: &XmlElement) -> (Self, Span) {
        let all = |tag| Vec::from_iter(roots.iter().flat_map(|root| root.all(tag)));
        let (jumps, own) = (all("jump"), all("mileposts"));
        let mut this = Self::default();
        let figures = [("mileposts", false), ("distances", true)];
        this.has_timetabled_distances =
            main.has("timetables") && main.choice("timetables", "kind of figure", figures) == Some(true);
        let mut series = MilepostSeries::plain(None, is_km(roots, main));
        let post = |this: &Self, key, series: &MilepostSeries| this.post(main, key, series).unwrap_or_default().0;
        this.station_zero = main.has("station_zero").then(|| post(&this, "station_zero", &series));
        if !jumps.is_empty() || !own.is_empty() {
            this.note_tracks(roots);
        }
        let lines: Vec<_> = this.tracks.iter().filter_map(|track| begun_by(track)).collect();
        for element in jumps.iter().chain(&own).filter(|each| each.tag == "mileposts" || each.has("line")) {
            let main = (element.tag == "jump").then_some(("main", ()));
            if element.choice("line", "line", lines.iter().map(|&line| (line, ())).chain(main)).is_none() {
                element.pass_over();
            }
        }

        let from = post(&this, "from", &series);
        series.begin_at(from);
        this.add_jumps(&mut series, &jumps);
        let to = series.last().place(post(&this, "to", &series));
        if !series.end_at(to) && series.runs().len() > 1 {
            main.complain(Some("to"), Problem::error("`to` must lie beyond the main's last <jump>"));
        }
        this.mileposts = Mileposts::new(series);
        this.add_lines(&jumps, &own, main);
        (this, Span { from, to })
    }

    /// Adds the series of each other line, after that of the line that it leaves.
    fn add_lines(&mut self, jumps: &[&XmlElement], own: &[&XmlElement], main: &XmlElement) {
        let mut waiting: Vec<_> = self.tracks.iter().copied().filter(|track| begun_by(track).is_some()).collect();
        while !waiting.is_empty() {
            let is_known = |line: Option<&str>| self.mileposts.on(line).line.as_deref() == line;
            let is_ready = |track: &&XmlElement| self.lines_joined(track).into_iter().all(is_known);
            let track = waiting.remove(waiting.iter().position(is_ready).unwrap_or(0));
            let line = begun_by(track).and_then(|line| self.line_named(line));
            if is_known(line) {
                continue;
            }
            let mut stated = own.iter().filter(|each| self.is_on(each, line));
            let mut series = self.begin(track, line, stated.next().copied(), main);
            for extra in stated {
                extra.pass_over();
                extra.complain(None, Problem::error("a line has only one <mileposts>; a <jump> changes them along it"));
            }
            self.add_jumps(&mut series, jumps);
            if track.tag == "branch" && !series.end_at(series.start() + series.outward.along(length(track))) {
                track.complain(None, Problem::error("the branch ends before its last <jump>"));
            }
            self.mileposts.add(series);
        }
    }

    fn is_on(&self, element: &XmlElement, line: Option<&str>) -> bool {
        match element.optional("line").filter(|name| !name.eq_ignore_ascii_case("main")) {
            Some(name) => line.is_some() && self.line_named(name) == line,
            None => line.is_none(),
        }
    }

    fn lines_joined(&self, track: &XmlElement) -> Vec<Option<&'a str>> {
        match track.tag.as_str() {
            "track" => turnouts(track).map(|end| self.line_of(end, "at")).collect(),
            _ => vec![self.line_of(track, "at")],
        }
    }

    /// None for another railway, which only crosses.
    fn junction(&self, track: &XmlElement, main: &XmlElement) -> Option<LineJunction<'a>> {
        let (switch, is_up) = match track.tag.as_str() {
            "branch" => (track, track.text("faces").to_lowercase() == main.text("increasing").to_lowercase()),
            "track" => turnouts(track).next().map(|end| (end, end.tag == "from"))?,
            _ => return None,
        };
        let outward = if is_up { Direction::Up } else { Direction::Down };
        Some(LineJunction { from: self.line_of(switch, "at"), at: self.place(switch, "at"), outward })
    }

    /// A line's series up to its first jump: as `<mileposts>` states it, or else carrying on from the junction.
    fn begin(
        &self,
        track: &XmlElement,
        line: Option<&str>,
        stated: Option<&XmlElement>,
        main: &XmlElement,
    ) -> MilepostSeries {
        let line = line.map(String::from);
        let Some(LineJunction { from, at, outward }) = self.junction(track, main) else {
            if let Some(stated) = stated {
                stated.pass_over();
                stated.complain(
                    Some("line"),
                    Problem::error("<mileposts> is for a line that leaves another by a switch"),
                );
            }
            return MilepostSeries::plain(line, self.mileposts.on(None).is_km);
        };
        let trunk = self.mileposts.on(from);
        let PostRun { origin, rate, .. } = *trunk.run_at(at);
        let mut series = MilepostSeries::new(line, trunk.is_km, outward, PostRun::endless(origin, rate));
        if let Some(stated) = stated {
            if stated.has("unit") {
                series.is_km = stated.choice("unit", "unit", UNITS).unwrap_or_default();
            }
            let origin = stated.has("at").then(|| self.post(stated, "at", trunk)).flatten().map(|(post, letter)| {
                trunk
                    .place(post, letter)
                    .map_err(|cause| stated.complain(Some("at"), Problem::error(cause)))
                    .unwrap_or(at)
            });
            let start =
                stated.has("start").then(|| self.post(stated, "start", &series)).flatten().unwrap_or_default().0;
            let falls = stated.has("counts")
                && stated.choice("counts", "way to count", [("up", false), ("down", true)]) == Some(true);
            let rate = self.true_miles_per_mile(track) * if falls == (outward == Direction::Up) { -1.0 } else { 1.0 };
            series = MilepostSeries::new(
                series.line,
                series.is_km,
                outward,
                PostRun::endless((origin.unwrap_or(at), start), rate),
            );
            series.starts_afresh = true;
        }
        series.begin_at(at);
        series
    }

    /// The posts of a cut-off measure its own length, and not that between its switches.
    fn true_miles_per_mile(&self, track: &XmlElement) -> f64 {
        let ends: Vec<_> =
            if track.tag == "track" { turnouts(track).map(|end| self.place(end, "at")).collect() } else { Vec::new() };
        match ends[..] {
            [from, to] if from < to && track.has("length_miles") => length(track).in_miles() / (to - from).in_miles(),
            _ => 1.0,
        }
    }

    /// Where no post is repeated, the order of the jumps in the file does not matter.
    fn add_jumps(&self, series: &mut MilepostSeries, jumps: &[&XmlElement]) {
        let own = jumps.iter().filter(|jump| self.is_on(jump, series.line.as_deref()));
        let read = |jump: &&'_ XmlElement| {
            let [from, to] = ["from", "to"].map(|key| self.post(jump, key, series));
            Some([from?.0, to?.0])
        };
        let mut own: Vec<_> = own.filter_map(|jump| Some((jump, read(jump)?))).collect();
        let out = |post: Distance| series.outward.along(series.runs()[0].place(post));
        if own.iter().all(|&(_, [from, to])| out(from) <= out(to)) {
            own.sort_by_key(|&(_, [from, _])| out(from));
        }
        for (element, [from, to]) in own {
            if !series.jump(from, to) {
                let help = "`from` is the post before the jump, going up the main or away from a junction; \
                    where posts are repeated, list the jumps in that order";
                element.complain(Some("from"), Problem::error("the line does not come to this post").help(help));
            }
        }
    }
}

fn is_km(roots: &[&XmlElement], main: &XmlElement) -> bool {
    if main.has("unit") {
        return main.choice("unit", "unit", UNITS).unwrap_or_default();
    } else if main.metric("to").is_some() {
        return true;
    }
    if roots.iter().any(|root| root.has_metric_values()) {
        let problem = Problem::warning("the layout has metric values, but its places are read as miles");
        main.complain(None, problem.help("give <main> unit=\"km\", or unit=\"miles\" if that is right"));
    }
    false
}
