//! The moves by which a train gets into a spur and out again.

use super::{Layout, Position, STANDOFF, Section, TrackKind};
use crate::ids::{LockId, SegmentId, TrackId};
use crate::units::{Direction, Distance};

/// The mileposts at which a train of some length stops its leading end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpurAccess {
    pub lock: LockId,
    /// The track that the spur leaves, and the direction in which a train runs into the spur.
    pub track: TrackId,
    pub faces: Direction,
    /// Just short of the points, where its wheels release the lock.
    pub at_the_points: Distance,
    /// In the spur, clear of the derail.
    pub inside: Distance,
    /// On the way out, with the whole train back over the points.
    pub outside: Distance,
}

impl Layout {
    /// None if the track is no spur off a signalled track, or if either has no room for the moves.
    pub(crate) fn spur_access(&self, spur: TrackId, length: Distance) -> Option<SpurAccess> {
        let leads_in = |leg| {
            let is_in_it = |next: SegmentId| self.segments[next].section == Section::Track(spur);
            Direction::BOTH.into_iter().find(|&way| self.beyond(leg, way, |_| Position::Normal).is_some_and(is_in_it))
        };
        let (lock, switch, faces) = self.locks.iter_enumerated().find_map(|(id, lock)| {
            let &[switch] = &lock.switches[..] else { return None };
            let switch = &self.switches[switch];
            Some((id, switch, leads_in(switch.legs[Position::Reverse as usize])?))
        })?;
        let Section::Track(track) = switch.section else { return None };
        let (main, spur) = (&self.tracks[track], &self.tracks[spur]);
        let near =
            main.chainage.along(faces, switch.at) - self.segments[switch.toe].extent.length().min(STANDOFF * 2) / 2;
        let has_room = spur.kind == TrackKind::Spur
            && spur.holds(length)
            && near - length - STANDOFF * 2 >= main.extent().start(faces);
        has_room.then(|| SpurAccess {
            lock,
            track,
            faces,
            at_the_points: main.chainage.milepost(faces.along(near)),
            inside: spur.chainage.milepost(faces.along(spur.extent().start(faces) + length + STANDOFF)),
            outside: main.chainage.milepost(faces.along(near - length)),
        })
    }
}

impl SpurAccess {
    /// Where the head of a train that runs this way stands before it goes in, and after it has come out.
    pub fn head_of_a_train_running(&self, direction: Direction) -> Distance {
        if direction == self.faces { self.at_the_points } else { self.outside }
    }
}
