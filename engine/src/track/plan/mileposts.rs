//! Mileposts as labels.
//!
//! Every place in a plan or a layout is on one unbroken scale. What the railway writes on its posts
//! may jump, or start again on a branch, and a [`MilepostSeries`] turns the one into the other.

use crate::units::{Direction, Distance, Span};

const KM_PER_MILE: f64 = 1.609_344;
/// Beyond the end of any line.
const FAR: Distance = Distance::miles(100_000.0);

/// A post that is rounded, as in turning kilometres to miles, may miss a jump by this much.
const ROUNDING: Distance = Distance::feet(0.1);

/// The series of the main, and then those of the lines that have another.
#[derive(Clone, Debug, PartialEq)]
pub struct Mileposts(Vec<MilepostSeries>);

/// The posts of one line. A post is a distance here, whatever unit it is written in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MilepostSeries {
    /// The line; none for the main.
    pub line: Option<String>,
    /// Whether the posts are written in kilometres.
    pub is_km: bool,
    /// Whether they start afresh, and do not carry on from those at the line's junction.
    pub starts_afresh: bool,
    /// The way from the line's junction, or up on the main.
    pub outward: Direction,
    /// The lengths between its jumps, going outward. There is at least one.
    runs: Vec<PostRun>,
}

/// A length of line along which the posts count evenly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PostRun {
    /// Its places.
    pub span: Span,
    /// Any place, and its post.
    pub origin: (Distance, Distance),
    /// How far the posts rise for each mile up: usually 1 or -1.
    pub rate: f64,
}

impl PostRun {
    /// Posts that count on for ever, each way.
    pub fn endless(origin: (Distance, Distance), rate: f64) -> Self {
        Self { span: Span::around(Distance::ZERO, FAR), origin, rate }
    }

    /// The post of a place, as if the run had no ends.
    pub fn post(&self, place: Distance) -> Distance {
        self.origin.1 + Distance(((place - self.origin.0).0 as f64 * self.rate).round() as i64)
    }

    /// The place of a post, as if the run had no ends.
    pub fn place(&self, post: Distance) -> Distance {
        self.origin.0 + Distance(((post - self.origin.1).0 as f64 / self.rate).round() as i64)
    }

    /// How far a place lies outside it; nothing or less for one within.
    fn distance_to(&self, place: Distance) -> Distance {
        (self.span.from - place).max(place - self.span.to)
    }
}

impl MilepostSeries {
    /// A series with no jump yet.
    pub fn new(line: Option<String>, is_km: bool, outward: Direction, first: PostRun) -> Self {
        Self { line, is_km, starts_afresh: false, outward, runs: vec![first] }
    }

    /// A series in which each post is its place.
    pub fn plain(line: Option<String>, is_km: bool) -> Self {
        Self::new(line, is_km, Direction::Up, PostRun::endless(Default::default(), 1.0))
    }

    /// The lengths between its jumps, going outward.
    pub fn runs(&self) -> &[PostRun] {
        &self.runs
    }

    /// The run furthest out.
    pub fn last(&self) -> &PostRun {
        &self.runs[self.runs.len() - 1]
    }

    /// Adds a run beyond the last.
    pub fn push(&mut self, run: PostRun) {
        self.runs.push(run);
    }

    /// The place at which the line begins.
    pub fn start(&self) -> Distance {
        self.outward.along(self.runs[0].span.start(self.outward))
    }

    /// Says where the line begins.
    pub fn begin_at(&mut self, place: Distance) {
        self.runs[0].span = Span::between(place, self.outward.along(self.runs[0].span.end(self.outward)));
    }

    /// Says where the line ends. Returns whether that is beyond its last jump; if not, nothing is done.
    pub fn end_at(&mut self, place: Distance) -> bool {
        let (start, last) = (self.last().span.start(self.outward), self.runs.len() - 1);
        let is_beyond = start < self.outward.along(place);
        if is_beyond {
            self.runs[last].span = Span::between(self.outward.along(start), place);
        }
        is_beyond
    }

    /// Makes the posts go on from `to` where they reach `from`. Returns whether they do reach it, beyond the last jump.
    pub fn jump(&mut self, from: Distance, to: Distance) -> bool {
        let (place, rate) = (self.last().place(from), self.last().rate);
        let is_reached = self.end_at(place);
        if is_reached {
            self.push(PostRun { span: Span::between(place, self.outward.along(FAR)), origin: (place, to), rate });
        }
        is_reached
    }

    /// The post on each side of each jump, going outward.
    pub fn jumps(&self) -> Vec<[Distance; 2]> {
        self.runs.windows(2).map(|pair| [pair[0].post(pair[1].origin.0), pair[1].origin.1]).collect()
    }

    /// The run that labels a place. At a jump it is the one beyond.
    pub fn run_at(&self, place: Distance) -> &PostRun {
        self.runs.iter().rev().min_by_key(|run| run.distance_to(place).max(Distance::ZERO)).unwrap_or(&self.runs[0])
    }

    /// How many of the units in which posts are written make a mile.
    pub fn units_per_mile(&self) -> f64 {
        if self.is_km { KM_PER_MILE } else { 1.0 }
    }

    /// The number that is written for a place.
    pub fn number(&self, place: Distance) -> f64 {
        self.run_at(place).post(place).in_miles() * self.units_per_mile()
    }

    /// That number to two places, with a letter if the line has it more than once: `18.50b`.
    pub fn figure(&self, place: Distance) -> String {
        let places = self.places(self.run_at(place).post(place));
        let nearest = places.iter().zip('a'..='z').min_by_key(|&(&each, _)| (each - place).0.abs());
        let letter = nearest.filter(|_| places.len() > 1).map(|(_, letter)| letter);
        format!("{:.2}{}", self.number(place), String::from_iter(letter))
    }

    /// A place in a sentence: `milepost 20.40` or `km 12.40`.
    pub fn name(&self, place: Distance) -> String {
        format!("{} {}", self.unit_word(), self.figure(place))
    }

    /// Parts a post as it is written, such as `18.5b`, into its number and its letter.
    pub fn split_letter(text: &str) -> (&str, Option<char>) {
        let number = text.strip_suffix(|last: char| last.is_ascii_alphabetic());
        let number = number.filter(|number| number.ends_with(|last: char| last.is_ascii_digit()));
        number
            .map_or((text, None), |number| (number, text.chars().next_back().map(|letter| letter.to_ascii_lowercase())))
    }

    /// The place of a post, or why it has none. The letter tells apart those of one number, going outward.
    pub fn place(&self, post: Distance, letter: Option<char>) -> Result<Distance, String> {
        let written = |post: Distance| (post.in_miles() * self.units_per_mile() * 1e4).round() / 1e4;
        let (places, word, number) = (self.places(post), self.unit_word(), written(post));
        let (first, last) = (self.runs[0], *self.last());
        let is_before = self.outward.along(first.place(post)) < first.span.start(self.outward);
        let is_beyond = self.outward.along(last.place(post)) > last.span.end(self.outward);
        match (&places[..], letter) {
            (&[place], None) => Ok(place),
            ([], None) if is_beyond => Ok(last.place(post)),
            ([], None) if is_before => Ok(first.place(post)),
            ([], None) => {
                let gap = self.jumps().into_iter().find(|&[from, to]| from.min(to) < post && post < from.max(to));
                let [from, to] = gap.unwrap_or_default().map(written);
                Err(format!("there is no {word} {number}, since the posts jump from {from} to {to}"))
            }
            (_, None) => {
                let choices = Vec::from_iter(('a'..='z').take(places.len()).map(|letter| format!("{number}{letter}")));
                Err(format!("the line has {word} {number} more than once; write {}", choices.join(" or ")))
            }
            (_, Some(letter)) => {
                let found = places.iter().zip('a'..='z').find(|&(_, each)| each == letter);
                found.map(|(&place, _)| place).ok_or_else(|| format!("the line has no {word} {number}{letter}"))
            }
        }
    }

    /// The number of a place in tenths, for a standard name.
    pub(crate) fn tenths(&self, place: Distance) -> i64 {
        let post = self.run_at(place).post(place);
        let tenth = Distance::miles(0.1 / self.units_per_mile());
        post.0.div_euclid(tenth.0)
    }

    fn unit_word(&self) -> &'static str {
        if self.is_km { "km" } else { "milepost" }
    }

    /// Every place on the line that has a post, going outward.
    fn places(&self, post: Distance) -> Vec<Distance> {
        let within = self.runs.iter().filter(|run| run.distance_to(run.place(post)) <= ROUNDING);
        let mut places: Vec<_> = within.map(|run| run.place(post)).collect();
        places.dedup();
        places
    }
}

impl Mileposts {
    /// Those of a main, to which other lines' can be added.
    pub fn new(main: MilepostSeries) -> Self {
        Self(vec![main])
    }

    /// Adds the series of another line.
    pub fn add(&mut self, series: MilepostSeries) {
        self.0.push(series);
    }

    /// Every series. The main's is first.
    pub fn all(&self) -> &[MilepostSeries] {
        &self.0
    }

    /// The series of a line. One that has none of its own has the main's.
    pub fn on(&self, line: Option<&str>) -> &MilepostSeries {
        self.0.iter().find(|series| series.line.as_deref() == line).unwrap_or(&self.0[0])
    }

    /// A place in a sentence, with its line unless that is the main: `km 12.40 on Hill branch`.
    pub fn name(&self, line: Option<&str>, place: Distance) -> String {
        let name = self.on(line).name(place);
        line.map_or(name.clone(), |line| format!("{name} on {line}"))
    }
}

impl Default for Mileposts {
    fn default() -> Self {
        Self::new(MilepostSeries::plain(None, false))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Thirty miles of line, whose posts run from 0 to 10, from 20 to 30, and from 25 to 35.
    fn jumping() -> MilepostSeries {
        let (mut series, miles) = (MilepostSeries::plain(None, false), Distance::miles);
        series.begin_at(miles(0.0));
        assert!(
            series.jump(miles(10.0), miles(20.0))
                && series.jump(miles(30.0), miles(25.0))
                && series.end_at(miles(30.0))
        );
        series
    }

    fn place(series: &MilepostSeries, text: &str) -> Result<f64, String> {
        let (number, letter) = MilepostSeries::split_letter(text);
        let post = Distance::miles(number.parse::<f64>().unwrap() / series.units_per_mile());
        series.place(post, letter).map(Distance::in_miles)
    }

    #[test]
    fn a_jump_is_no_distance() {
        let places = ["5", "10", "20", "22", "27a", "27b", "33", "36"].map(|text| place(&jumping(), text).unwrap());
        assert_eq!(places, [5.0, 10.0, 10.0, 12.0, 17.0, 22.0, 28.0, 31.0]);
        let figures = [5.0, 12.0, 17.0, 22.0, 28.0].map(|at| jumping().figure(Distance::miles(at)));
        assert_eq!(figures, ["5.00", "22.00", "27.00a", "27.00b", "33.00"]);
    }

    #[test]
    fn a_post_that_is_rounded_into_a_gap_is_at_the_jump() {
        assert!(["10.000001", "19.999999"].iter().all(|text| (place(&jumping(), text).unwrap() - 10.0).abs() < 1e-5));
    }

    #[test]
    fn a_post_that_is_missing_or_repeated_is_refused() {
        let refusal = |text| place(&jumping(), text).unwrap_err();
        assert_eq!(refusal("15"), "there is no milepost 15, since the posts jump from 10 to 20");
        assert_eq!(refusal("27"), "the line has milepost 27 more than once; write 27a or 27b");
        assert_eq!(refusal("5b"), "the line has no milepost 5b");
    }

    #[test]
    fn a_branch_may_count_kilometres_against_the_main() {
        let run = PostRun::endless((Distance::miles(12.0), Distance::ZERO), -1.0);
        let series = MilepostSeries::new(Some("Hill".into()), true, Direction::Down, run);
        assert_eq!(place(&series, "8.04672"), Ok(7.0));
        assert_eq!((series.name(Distance::miles(7.0)), series.tenths(Distance::miles(7.0))), ("km 8.05".into(), 80));
    }
}
