//! The automatic plants of a layout: its diamonds, and whatever its own relays work.

use super::parts::{Part, sort_and_dedup};
use super::region::Region;
use crate::ids::*;
use crate::signalling::{Input, Timer};
use crate::track::{Contacts, Layout, Position, RelayFeed, Signal};
use crate::units::Time;

/// Things that are wired to each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum WiringNode {
    Diamond(DiamondId),
    Lock(LockId),
    Signal(SignalId),
    Relay(RelayId),
    Circuit(CircuitId),
}

impl Layout {
    pub(super) fn automatic_plants(&self) -> Vec<Part> {
        let mut groups: Vec<Vec<WiringNode>> = Vec::new();
        for mut joined in self.wires() {
            let shares = |group: &mut Vec<WiringNode>| group.iter().any(|node| joined.contains(node));
            let others: Vec<_> = groups.extract_if(.., shares).flatten().collect();
            joined.extend(others);
            sort_and_dedup(&mut joined);
            groups.push(joined);
        }
        groups.sort();
        groups.iter().filter_map(|group| self.plant(group)).collect()
    }

    /// Each thing, with those that it is directly wired to.
    fn wires(&self) -> Vec<Vec<WiringNode>> {
        let mut wires = Vec::new();
        let is_interlocked = |&segment: &SegmentId| self.interlocking(self.segments[segment].section).is_some();
        for (id, diamond) in
            self.diamonds.iter_enumerated().filter(|(_, each)| !each.segments[0].iter().any(is_interlocked))
        {
            let circuits = diamond.segments.iter().flatten().filter_map(|&segment| self.segments[segment].circuit);
            wires.push(circuits.map(WiringNode::Circuit).chain([WiringNode::Diamond(id)]).collect());
        }
        for (id, lock) in self.locks.iter_enumerated() {
            let relays = lock.relays.map(|relays| relays.map(WiringNode::Relay));
            let own = self.switch_circuits(id).into_iter().map(WiringNode::Circuit).chain([WiringNode::Lock(id)]);
            wires.extend(relays.map(|relays| own.chain(relays).collect()));
        }
        for (id, signal) in self.signals.iter_enumerated() {
            let relays: Vec<_> = [signal.clears, signal.caution, signal.restricting]
                .into_iter()
                .flatten()
                .map(WiringNode::Relay)
                .collect();
            let block =
                signal.routes.iter().flat_map(|&route| &self.routes[route].circuits).copied().map(WiringNode::Circuit);
            wires.extend((!relays.is_empty()).then(|| block.chain(relays).chain([WiringNode::Signal(id)]).collect()));
        }
        for (id, relay) in self.relays.iter_enumerated() {
            let mut contacts = vec![WiringNode::Relay(id)];
            if let RelayFeed::Circuit(condition, _) = &relay.feed {
                self.contacts(condition, &mut contacts);
            }
            wires.push(contacts);
        }
        wires
    }

    fn contacts(&self, condition: &Contacts, found: &mut Vec<WiringNode>) {
        match condition {
            Contacts::All(each) | Contacts::Any(each) => each.iter().for_each(|inner| self.contacts(inner, found)),
            Contacts::Not(inner) => self.contacts(inner, found),
            Contacts::Occupied(circuits) => found.extend(circuits.iter().copied().map(WiringNode::Circuit)),
            Contacts::Up(relay) => found.push(WiringNode::Relay(*relay)),
            Contacts::Proceed(signal) => found.push(WiringNode::Signal(*signal)),
            Contacts::Unlocked(lock) => found.push(WiringNode::Lock(*lock)),
            Contacts::Reversed(switch) => {
                found.extend(self.locks.position(|lock| lock.switches.contains(switch)).map(WiringNode::Lock))
            }
            Contacts::OnDuty => {}
        }
    }

    /// Whether a relay's circuit runs through its own contacts, or those of relays that it works.
    fn feeds_itself(&self, relay: RelayId) -> bool {
        let (mut found, mut open) = (Vec::new(), vec![relay]);
        while let Some(next) = open.pop() {
            let mut contacts = Vec::new();
            if let RelayFeed::Circuit(condition, _) = &self.relays[next].feed {
                self.contacts(condition, &mut contacts);
            }
            for contact in contacts {
                if let WiringNode::Relay(feeder) = contact
                    && !found.contains(&feeder)
                {
                    found.push(feeder);
                    open.push(feeder);
                }
            }
        }
        found.contains(&relay)
    }

    /// None for relays that work nothing vital and cannot oscillate, such as an indicator.
    fn plant(&self, nodes: &[WiringNode]) -> Option<Part> {
        let is_worked = |signal: &Signal| signal.clears.or(signal.caution).or(signal.restricting).is_some();
        let name = nodes.iter().find_map(|&node| match node {
            WiringNode::Diamond(diamond) => Some(format!("crossing with {}", self.diamonds[diamond].name)),
            WiringNode::Lock(lock) => Some(format!("plant at {}", self.locks[lock].name)),
            WiringNode::Signal(signal) if is_worked(&self.signals[signal]) => {
                Some(format!("plant at signal {}", self.signals[signal].name))
            }
            WiringNode::Relay(relay) if self.feeds_itself(relay) => {
                Some(format!("relays wired to {}", self.relays[relay].name))
            }
            WiringNode::Signal(_) | WiringNode::Relay(_) | WiringNode::Circuit(_) => None,
        })?;
        let wired = |circuit: CircuitId| nodes.contains(&WiringNode::Circuit(circuit));
        // Circuits that lie in the same named sections look alike to the relays, unless they hold a switch.
        let sections = |circuit: CircuitId| self.sections.iter().map(move |(_, circuits)| circuits.contains(&circuit));
        let at_a_switch: Vec<_> = self.locks.indices().flat_map(|lock| self.switch_circuits(lock)).collect();
        let mark = |circuit: CircuitId| match at_a_switch.contains(&circuit) {
            true => self.circuits.len() + circuit.index(),
            false => self.circuits.indices().position(|other| sections(other).eq(sections(circuit))).unwrap_or(0),
        };
        let marks: Vec<_> = self.circuits.indices().map(mark).collect();
        let mut core: Vec<_> =
            self.segments.indices().filter(|&segment| self.segments[segment].circuit.is_some_and(wired)).collect();
        let beside: Vec<_> = core.iter().filter_map(|&segment| self.segments[segment].leg_of).collect();
        core.extend(beside.into_iter().map(|(switch, _)| self.switches[switch].legs[Position::Reverse as usize]));
        let region = Region::around(self, core, |circuit| marks[circuit.index()]);
        // Switches multiply the states, so their plants get shorter trains.
        let longest = if nodes.iter().any(|node| matches!(node, WiringNode::Lock(_))) { 2 } else { 3 };
        let mut part =
            Part::new(self, name, region, [2, longest]).with_levers(self, false, |_, route| !route.against_current);
        for &node in nodes {
            match node {
                WiringNode::Lock(lock) => part.add_lock(self, lock),
                WiringNode::Relay(relay) => match self.relays[relay].feed {
                    RelayFeed::Setting(on) => part.settings.push(Input::Relay(relay, !on)),
                    RelayFeed::Lever => part.inputs.extend([true, false].map(|up| Input::Relay(relay, up))),
                    RelayFeed::Circuit(_, Time::ZERO) => {}
                    RelayFeed::Circuit(..) => part.inputs.push(Input::Expired(Timer::Relay(relay))),
                },
                _ => {}
            }
        }
        part.inputs.extend([true, false].map(Input::Duty).into_iter().filter(|_| self.duty.is_some()));
        Some(part)
    }
}
