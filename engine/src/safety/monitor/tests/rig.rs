//! A monitor with a forged log, and trains that are pushed along by hand.

use trainsheet_engine::*;

use crate::ids::{AlignmentId, LockId, RoadId, SwitchId, TrainId};
use crate::safety::Monitor;
use crate::signalling::{FieldChange, Points};
use crate::simulation::EventLog;
use crate::tests::support::*;
use crate::track::{Position, SlowOrder};
use crate::train::{Movement, OccupancyChange, Train};

pub struct Rig<'a> {
    pub layout: &'a Layout,
    scenario: &'a Scenario<'a>,
    pub monitor: Monitor<'a>,
    log: EventLog,
    pub trains: Vec<Train<'a>>,
    reversed: Vec<SwitchId>,
}

pub const LOCK: LockId = LockId::from_raw_unchecked(0);
pub const ROAD: RoadId = RoadId::from_raw_unchecked(0);

/// What the monitor finds when `act` is done. Trains 1 and 3 run east and 2 west; each is 900 ft long.
pub fn found(plan: &Plan, act: impl FnOnce(&mut Rig)) -> Vec<String> {
    let layout = build(plan);
    let trains = [("1", 1.0, 19.0), ("2", 19.0, 1.0), ("3", 1.0, 19.0)]
        .map(|(name, from, to)| train(name, freight(900.0), from, to, 0));
    let scenario = stage(&layout, trains.into(), Director::Scripted, "");
    let log = EventLog::new(NOON);
    let mut rig = Rig {
        layout: &layout,
        scenario: &scenario,
        monitor: Monitor::new(&layout, &scenario.workings, NOON),
        log,
        trains: Vec::new(),
        reversed: Vec::new(),
    };
    act(&mut rig);
    rig.monitor.violations.into_iter().map(|failure| failure.message).collect()
}

impl<'a> Rig<'a> {
    pub fn log(&mut self, changes: &[FieldChange]) -> &mut Self {
        for change in changes {
            self.monitor.notice(change, &self.trains, self.log.now);
        }
        self.monitor.watch_field(&self.trains, self.log.now);
        self
    }

    /// Begins again with a slow order on the main, which holds for the first ten minutes.
    pub fn slow_order(&mut self, span: Span, speed: Speed) -> &mut Self {
        let order = SlowOrder::new(self.layout, (AlignmentId::new(0), span), speed, [NOON, NOON + Time::minutes(10)]);
        self.monitor = Monitor::new(self.layout, &self.scenario.workings, NOON).with_slow_orders(vec![order].leak());
        self
    }

    pub fn wait(&mut self, seconds: i64) -> &mut Self {
        self.log.now += Time::seconds(seconds);
        self
    }

    pub fn signal(&self, name: &str) -> SignalId {
        self.layout.signals.position(|signal| signal.name == name).unwrap()
    }

    pub fn track(&self, name: &str) -> TrackId {
        self.layout.tracks.position(|track| track.name == name).unwrap()
    }

    pub fn aspect(&self, signal: &str, aspect: &str) -> FieldChange {
        FieldChange::Aspect(
            self.signal(signal),
            self.layout.rulebook.aspects.position(|each| each.name == aspect).unwrap(),
        )
    }

    pub fn show(&mut self, signal: &str, aspect: &str) -> &mut Self {
        self.log(&[self.aspect(signal, aspect)])
    }

    /// Clears a signal, and puts it back to Stop.
    pub fn withdraw(&mut self, signal: &str) -> &mut Self {
        self.show(signal, "Approach").show(signal, "Stop")
    }

    pub fn points(&mut self, name: &str, points: Points) -> &mut Self {
        let switch = self.layout.switches.position(|switch| switch.name == name).unwrap();
        self.reversed.extend((points == Points::Locked(Position::Reverse)).then_some(switch));
        self.log(&[FieldChange::Points(switch, points)])
    }

    pub fn reverse(&mut self, name: &str) -> &mut Self {
        self.points(name, Points::Locked(Position::Reverse))
    }

    pub fn tell(&mut self, number: usize, movement: Movement) -> &mut Self {
        if movement == Movement::Leave {
            let occupancy_changes = Vec::from_iter(self.train(number).whole_occupancy(false));
            self.trains.retain(|train| train.id != number - 1);
            self.look(&occupancy_changes);
        } else if movement == Movement::Reverse {
            let layout = self.layout;
            self.train(number).body.reverse(layout);
        }
        self.log(&[])
    }

    pub fn permit(&mut self, number: usize, signal: &str) -> &mut Self {
        self.monitor.note_permission(TrainId::new(number - 1), self.signal(signal));
        self
    }

    pub fn break_seal(&mut self, lock: LockId) -> &mut Self {
        self.monitor.note_broken_seal(lock, self.log.now);
        self
    }

    /// Puts a train on a track at walking pace, with its head at a milepost.
    pub fn put(&mut self, number: usize, track: &str, at: f64) -> &mut Self {
        let (id, working) = (TrainId::new(number - 1), &self.scenario.workings()[number - 1]);
        let place = (self.track(track), working.direction.along(Distance::miles(at)));
        self.trains.push(Train::enter(id, (working, [].into()), place, self.layout, &mut self.log));
        let occupancy_changes = Vec::from_iter(self.train(number).whole_occupancy(true));
        self.look(&occupancy_changes).speed(number, 5.0)
    }

    /// Puts train 1 just short of RAw, the home signal at the west end of siding A.
    pub fn approach_a(&mut self) -> &mut Self {
        self.put(1, "West-A w", 7.9)
    }

    /// The same, with train 3 a mile behind it.
    pub fn follow_to_a(&mut self) -> &mut Self {
        self.put(3, "West-A w", 7.0).approach_a()
    }

    /// Takes train 1 past RAw with permission, as far as a milepost.
    pub fn flag_into_a(&mut self, to: f64) -> &mut Self {
        self.approach_a().permit(1, "RAw").push(1, to)
    }

    pub fn speed(&mut self, number: usize, speed: f64) -> &mut Self {
        self.train(number).body.speed = mph(speed);
        self.look(&[])
    }

    /// Pushes a train on to a milepost, in no time and whatever the signals show.
    pub fn push(&mut self, number: usize, to: f64) -> &mut Self {
        let (layout, reversed) = (self.layout, self.reversed.clone());
        let lie = |switch| if reversed.contains(&switch) { Position::Reverse } else { Position::Normal };
        let end = self.train(number).body.direction.along(Distance::miles(to));
        while let train = self.train(number)
            && train.body.head < end
        {
            train.body.head = end.min(train.body.head + Distance::feet(120.0));
            let mut occupancy_changes = Vec::new();
            while let from = train.body.segments.last().copied()
                && let Some(onto) = train.body.enter_next(layout, lie)
            {
                occupancy_changes.push(train.occupancy_change(onto, true, from));
            }
            while let Some(off) = train.body.leave_last(layout) {
                occupancy_changes.push(train.occupancy_change(off, false, None));
            }
            self.look(&occupancy_changes);
        }
        self
    }

    fn train(&mut self, number: usize) -> &mut Train<'a> {
        self.trains.iter_mut().find(|train| train.id == number - 1).unwrap()
    }

    fn look(&mut self, occupancy_changes: &[OccupancyChange]) -> &mut Self {
        self.monitor.watch_wheels(occupancy_changes, &self.trains, self.log.now);
        self.trains.iter().for_each(|train| self.monitor.watch_speed(train, self.log.now));
        if self.monitor.sees_trains_close() {
            self.monitor.watch_gaps(&self.trains, self.log.now);
        }
        self
    }
}
