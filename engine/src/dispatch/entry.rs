//! One trip on the sheet: its part of the plan, and how far it has come.

use std::borrow::Cow;
use std::rc::Rc;

use super::claim::{Claim, Taken, common_blocks};
use super::itinerary::{Itinerary, Occupation};
use super::path_cache::PathCache;
use super::trajectory::Trajectory;
use super::trip::{Layover, Trip, TripLink};
use super::turn::Turn;
use crate::ids::TrainId;
use crate::track::{Section, SlowOrder};
use crate::train::Working;
use crate::units::{Distance, Span, Speed, Time};

/// How far a train may stray from its forecast before the plan is reconsidered.
const DRIFT: Time = Time::seconds(40);
/// How often the plan is reconsidered while a train is kept from its route.
pub(super) const REVIEW: Time = Time::minutes(1);
/// How long a train that is behind its forecast is left, if no route is asked for meanwhile.
const GRACE: Time = Time::minutes(5);
/// A better plan is sought when a train stands to lose so many seconds more or less than it did.
const WORTH_A_SEARCH: i64 = 90;

/// What the dispatcher hears of a train when it starts, stops, passes a signal or clears a section.
#[derive(Clone, Copy, Debug)]
pub(super) struct Report {
    pub head: Distance,
    pub speed: Speed,
    pub time: Time,
    pub call: usize,
    pub leaves: Option<Time>,
}

pub(super) struct SheetEntry<'a> {
    pub train: TrainId,
    pub working: Cow<'a, Working>,
    /// The place of its first call among the train's, and what turns an offset on its way into one of the train's.
    pub first_call: usize,
    pub shift: Distance,
    pub paths: Rc<PathCache>,
    /// The mileposts of every track that it could want, or a trip that it is tied to.
    pub range: Span,
    pub weight: i64,
    pub slow_orders: &'a [SlowOrder],
    /// The soonest that it can have its first track.
    pub ready: Time,
    /// The soonest that it could have ended, with the line to itself.
    soonest_end: Time,
    /// Whether it has to wait for the entry before it on the sheet to end, and how.
    pub follows: bool,
    pub connection: TripLink,
    pub way: Rc<Itinerary>,
    /// Its turn for each of the way's steps, and for what it has from the trip before.
    pub turns: Vec<Turn>,
    pub inherited: Turn,
    pub trajectory: Rc<Trajectory>,
    /// The time that it stood to lose when a better plan was last sought.
    pub lost: Option<i64>,
    /// Where its head will be when it has passed a signal or cleared a section, or before.
    pub next_news: Distance,
    /// How many steps it has been given, and how many of their signals it has passed.
    pub granted: usize,
    pub passed: usize,
    /// Its next step was due, and it was not its turn.
    pub blocked: bool,
    /// A route that it has been given may have been lost, and need lining again.
    pub unlined: bool,
    /// By how much it has been heard of ahead of its forecast, so that its next route is due sooner.
    pub early: Time,
    /// When the dispatcher next has to see to it.
    pub wakes: Time,
    /// How many of the way's sections it has been given, and how many it has left.
    pub given: usize,
    pub cleared: usize,
    /// When its next step should be given.
    pub due: Time,
    /// When its forecast should no longer be trusted.
    pub doubt: Time,
    pub report: Option<Report>,
    /// The steps that it has been kept from, and for which train.
    pub held: Vec<(usize, TrainId)>,
}

impl<'a> SheetEntry<'a> {
    /// It has no turns and no forecast yet.
    pub fn new(train: TrainId, trip: Trip<'a>, paths: Rc<PathCache>, way: Rc<Itinerary>, now: Time) -> Self {
        let ready = trip.working.ready;
        Self {
            train,
            working: trip.working,
            first_call: trip.first_call,
            shift: Distance::ZERO,
            range: paths.range,
            paths,
            weight: 0,
            slow_orders: &[],
            ready,
            soonest_end: ready + way.stops.last().map_or(Time::ZERO, |stop| stop.soonest),
            follows: false,
            connection: TripLink::default(),
            turns: Vec::new(),
            inherited: Turn::default(),
            trajectory: Rc::new(Trajectory::blank(way.clone())),
            way,
            next_news: -Distance::UNLIMITED,
            granted: 0,
            given: 0,
            passed: 0,
            blocked: false,
            unlined: false,
            early: Time::ZERO,
            wakes: ready,
            lost: None,
            cleared: 0,
            due: ready,
            doubt: now,
            report: None,
            held: Vec::new(),
        }
    }

    /// Has it wait for the entry before it. On a track or in a spur it is ready as soon as that has ended.
    pub fn follow(&mut self, connection: TripLink) {
        (self.follows, self.connection) = (true, connection);
        if self.paths.terms.before != Some(Layover::OffTheLine) {
            self.ready = -Time::UNLIMITED;
        }
        if let (Some(Layover::InSpur(_)), Some(leaves)) = (self.paths.terms.before, self.working.calls[0].depart) {
            self.ready = leaves - connection.preparation;
        }
        (self.due, self.wakes) = (Time::UNLIMITED, Time::UNLIMITED);
    }

    /// Whether it can be kept off the line for as long as need be.
    pub fn is_free_to_wait(&self) -> bool {
        self.granted == 0 && matches!(self.paths.terms.before, None | Some(Layover::OffTheLine))
    }

    /// The claims that it has yet to give up.
    pub fn open_claims(&self) -> impl Iterator<Item = &Claim> {
        self.open_claims_on(&self.way)
    }

    /// The same for another way, which begins with what it has been given.
    pub fn open_claims_on<'w>(&self, way: &'w Itinerary) -> impl Iterator<Item = &'w Claim> {
        way.claims[way.occupations[self.cleared].claims.start..]
            .iter()
            .filter(|claim| !self.has_reached(claim.cleared.at))
    }

    /// Whether its engine and cars already stand on its first track.
    pub fn is_on_hand(&self) -> bool {
        self.granted == 0 && self.paths.terms.before == Some(Layover::OnTrack)
    }

    /// What its lateness is measured against.
    pub fn aim(&self) -> (&Working, Time) {
        (&self.working, self.soonest_end)
    }

    /// When it can leave, if it has its first track at this time.
    pub fn leaving_time(&self, entered: Time) -> Time {
        self.working.leaving_time(0, entered + self.connection.preparation)
    }

    /// The seconds that it is held, if it could have had its first track at one time and gets it at another.
    pub fn wait_to_start(&self, could: Time, entered: Time) -> i64 {
        if self.follows { 0 } else { (entered - could).0.max(0) }
    }

    /// Whether a claim has been given to it, so that no other train can come first.
    pub fn has(&self, claim: &Claim) -> bool {
        match claim.taken {
            Taken::WhenGiven => claim.step < self.granted,
            Taken::WhenPassed => claim.step < self.passed,
            Taken::Already => !self.follows,
        }
    }

    /// Whether its turn for a section comes before another's. None if they follow each other, and on no block of both.
    pub fn goes_before(&self, own: &Occupation, other: &Self, theirs: &Occupation) -> Option<bool> {
        let (own, theirs) = match may_follow(self, own, other, theirs) {
            true => common_blocks(self.way.blocks(own), other.way.blocks(theirs)).next()?,
            false => (&self.way.claims[own.claims.start], &other.way.claims[theirs.claims.start]),
        };
        Some(own.turn(&self.turns, self.inherited) < theirs.turn(&other.turns, other.inherited))
    }

    /// Whether it has yet to start on a track that another has been given, and that is still far enough back.
    pub fn may_start_before(&self, other: &Self, theirs: &Occupation) -> bool {
        let own = &self.way.occupations[0];
        self.granted == 0
            && own.section == theirs.section
            && may_follow(self, own, other, theirs)
            && common_blocks(self.way.blocks(own), other.way.blocks(theirs))
                .next()
                .is_none_or(|(_, block)| !other.has(block))
    }

    /// Whether it was to start ahead of another train, which has come too near for that.
    pub fn is_overtaken_by(&self, other: &Self) -> bool {
        let own = &self.way.occupations[0];
        self.granted == 0
            && other.way.occupation(own.section).is_some_and(|theirs| {
                theirs.steps.start < other.granted
                    && self.goes_before(own, other, theirs) == Some(true)
                    && !self.may_start_before(other, theirs)
            })
    }

    /// Whether another train keeps it from being given a section now.
    pub fn must_wait(&self, wanted: &Occupation, other: &Self) -> bool {
        let Some(place) = other.way.position(wanted.section).filter(|&place| place >= other.cleared) else {
            return false;
        };
        let theirs = &other.way.occupations[place];
        if !may_follow(other, theirs, self, wanted) {
            return other.goes_before(theirs, self, wanted) == Some(true);
        }
        // The signals space a train that comes in by a route. One that is put on the line needs its blocks clear.
        let blocks = common_blocks(other.way.blocks(theirs), self.way.blocks(wanted));
        blocks.take_while(|(_, own)| own.step == wanted.steps.start).any(|(theirs, own)| {
            let is_in_the_way =
                if self.granted == 0 { !other.has_reached(theirs.cleared.at) } else { place >= other.given };
            is_in_the_way && other.turns[theirs.step] < self.turns[own.step]
        })
    }

    pub fn has_reached(&self, place: Distance) -> bool {
        self.report.is_some_and(|report| report.head >= place)
    }

    /// Whether it has been given a section.
    pub fn holds(&self, section: Section) -> bool {
        self.way.occupation(section).is_some_and(|occupation| occupation.steps.start < self.granted)
    }

    /// No forecast is made before `next_review`.
    pub fn set_wakes(&mut self, now: Time, next_review: Time) {
        self.wakes = if self.unlined { now } else { self.due.min(self.review_by().max(next_review)) };
    }

    /// When its forecast has to be made afresh, though no route is asked for.
    pub fn review_by(&self) -> Time {
        if self.early > Time::ZERO {
            self.doubt
        } else if self.granted == 0 {
            Time::UNLIMITED
        } else {
            self.doubt + GRACE
        }
    }

    /// Whether another plan may have become the better one.
    pub fn is_upset(&self) -> bool {
        self.is_upset_by(&self.trajectory)
    }

    /// The same, were this its trajectory. A new train that nothing hinders upsets no plan.
    pub fn is_upset_by(&self, trajectory: &Trajectory) -> bool {
        match self.lost {
            Some(lost) => (trajectory.lost - lost).abs() > WORTH_A_SEARCH,
            None => trajectory.is_hindered() || trajectory.is_impaired,
        }
    }

    /// Takes a report. At each signal the train is checked against its forecast.
    pub fn hear(&mut self, report: Report) {
        let entering = self.report.replace(report).is_none();
        if entering || report.head >= self.next_news {
            self.advance(report, entering);
        }
    }

    fn advance(&mut self, report: Report, entering: bool) {
        let (Itinerary { occupations, steps, .. }, before) = (&*self.way, self.passed);
        while occupations[self.cleared].cleared.at <= report.head {
            self.cleared += 1;
        }
        self.passed += steps[self.passed..self.granted].iter().take_while(|step| report.head > step.signal).count();
        let signal = steps.get(self.passed).map_or(Distance::UNLIMITED, |step| step.signal.just_beyond());
        self.next_news = signal.min(occupations[self.cleared].cleared.at);
        if self.passed == before && !entering {
            return;
        }
        let expected = self.trajectory.leg_times[steps[self.passed.saturating_sub(1)].legs.start].entered;
        let early = if report.time < expected - DRIFT { expected - report.time } else { Time::ZERO };
        if !self.blocked && self.due < Time::UNLIMITED {
            self.due += self.early - early;
        }
        self.early = early;
        if early > Time::ZERO || report.time > expected + DRIFT {
            self.doubt = self.doubt.min(report.time);
        } else {
            self.expect_news(report.time);
        }
    }

    /// Where its head will be when its rear leaves the next block, if it is in more than one.
    pub fn clears_a_block_at(&self) -> Option<Distance> {
        let behind = self.way.steps[..self.passed.saturating_sub(1)].iter().rev().map(|step| step.cleared.at);
        behind.take_while(|&at| !self.has_reached(at)).last()
    }

    /// The step that its head is in.
    pub fn step(&self) -> usize {
        let beyond = self.way.steps[self.passed..].iter().take_while(|step| self.has_reached(step.gate.just_beyond()));
        (self.passed + beyond.count()).saturating_sub(1)
    }

    /// The next report should come by the time that it enters its next block.
    pub fn expect_news(&mut self, now: Time) {
        let next = self.passed.max(usize::from(self.report.is_some()));
        let expected = self
            .way
            .steps
            .get(next)
            .and_then(|step| self.trajectory.leg_times.get(step.legs.start))
            .map_or(self.trajectory.ends, |times| times.entered);
        self.doubt = (expected + DRIFT).max(now + REVIEW);
    }

    /// A route is due `lead` before the train sights a signal whose aspect
    /// depends on it, or leaves a station between the two.
    pub fn set_due(&mut self, lead: Time) {
        self.due = match self.way.steps.get(self.granted) {
            None => Time::UNLIMITED,
            Some(_) if self.follows => Time::UNLIMITED,
            Some(_) if self.granted == 0 => self.ready,
            Some(step) => self.trajectory.time_at(&step.sighted).unwrap_or(-Time::UNLIMITED) - lead - self.early,
        };
    }
}

/// Trains share a track if they run the same way and both are signalled into it.
pub(super) fn may_follow(leader: &SheetEntry, ahead: &Occupation, follower: &SheetEntry, behind: &Occupation) -> bool {
    ahead.shared && behind.shared && leader.working.direction == follower.working.direction
}
