//! Who has each resource when, under the plan that is being improved.

use index_vec::{IndexVec, index_vec};

use crate::dispatch::ways::claim::Resource;
use crate::track::Layout;
use crate::units::Time;

/// By how much a train may overstay. Times are only estimates, and a forecast has the last word.
pub(super) const TOLERANCE: Time = Time::seconds(10);

/// A claim with its times.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reservation {
    pub takes: Resource,
    pub excludes: Resource,
    /// The place of its diagram among those being planned.
    pub owner: usize,
    /// From when the resource must be free, if the train is not to be slowed, and when the train leaves it.
    pub from: Time,
    pub until: Time,
    /// If it has been given: how soon the train could leave it, under any plan.
    pub given_until: Option<Time>,
}

/// How much of a diagram's path is in the way of others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    Whole,
    /// It is to be planned again. Only what it has been given counts.
    Lifted,
    /// It is the one being planned.
    Absent,
}

/// The next train on a resource.
#[derive(Clone, Copy)]
pub(super) struct Occupant {
    pub from: Time,
    pub until: Time,
    pub is_given: bool,
}

pub(super) struct Reservations {
    /// Each in order of `until`.
    lists: IndexVec<Resource, Vec<Reservation>>,
    /// For each diagram.
    pub presence: Vec<Presence>,
}

impl Reservations {
    /// Takes the reservations of each diagram.
    pub fn new(layout: &Layout, diagrams: &[&[Reservation]]) -> Self {
        let mut counts = index_vec![0; Resource::count(layout)];
        diagrams.iter().copied().flatten().for_each(|reservation| counts[reservation.takes] += 1);
        let lists = counts.iter().map(|&count| Vec::with_capacity(count + count / 2)).collect();
        let mut reservations = Self { lists, presence: vec![Presence::Whole; diagrams.len()] };
        diagrams.iter().for_each(|each| reservations.add(each));
        reservations
    }

    pub fn add(&mut self, reservations: &[Reservation]) {
        for reservation in reservations {
            let list = &mut self.lists[reservation.takes];
            list.insert(list.partition_point(|other| other.until <= reservation.until), *reservation);
        }
    }

    pub fn remove(&mut self, reservations: &[Reservation]) {
        for reservation in reservations {
            let list = &mut self.lists[reservation.takes];
            let first = list.partition_point(|other| other.until < reservation.until);
            if let Some(place) = list[first..].iter().position(|other| other.owner == reservation.owner) {
                list.remove(first + place);
            }
        }
    }

    /// The first train that has a resource at this time or later. Several may have one direction of traffic at once.
    pub fn next(&self, resource: Resource, after: Time, is_shared: bool) -> Option<Occupant> {
        let mut occupants = self.after(resource, after).iter().filter_map(|reservation| {
            let until = match self.presence[reservation.owner] {
                Presence::Whole => reservation.until,
                Presence::Lifted => reservation.given_until.filter(|&until| until > after)?,
                Presence::Absent => return None,
            };
            Some(Occupant { from: reservation.from, until, is_given: reservation.given_until.is_some() })
        });
        if is_shared { occupants.min_by_key(|each| (!each.is_given, each.from)) } else { occupants.next() }
    }

    /// The diagrams that have a resource at any time between these two.
    pub fn owners(&self, resource: Resource, from: Time, until: Time) -> impl Iterator<Item = usize> {
        self.after(resource, from)
            .iter()
            .filter(move |reservation| reservation.from < until)
            .map(|reservation| reservation.owner)
    }

    /// The diagrams that cannot keep their paths beside this reservation.
    pub fn displaced_by(&self, reservation: &Reservation) -> impl Iterator<Item = usize> {
        self.owners(reservation.excludes, reservation.from + TOLERANCE, reservation.until - TOLERANCE)
    }

    fn after(&self, resource: Resource, time: Time) -> &[Reservation] {
        let list = &self.lists[resource];
        &list[list.partition_point(|reservation| reservation.until <= time)..]
    }
}
