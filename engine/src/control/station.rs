//! A field station's end of the code line, and what it has to report.

use crate::ids::ControlPointId;
use crate::signalling::{Field, RouteLocking};
use crate::track::{APPROACH_LAMPS, Layout, Position};

/// All that one field station reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Indications {
    pub plant: PlantIndications,
    /// A bit for each track lamp: those of the OS sections, and then of each signal's approach.
    occupied: u64,
}

/// The state of a control point. Switches are bits, in the order of its own list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PlantIndications {
    pub locking: RouteLocking,
    pub signal_clear: bool,
    pub low_air: bool,
    switches: [u32; 2],
    /// A bit for each OS section that a route holds.
    locked: u32,
}

pub(super) struct FieldStation {
    pub sent: Indications,
    /// The office did not acknowledge that.
    pub repeats: bool,
    pub queued: bool,

    /// How many circuits of each track lamp are occupied, and the lamps that have any.
    circuits: [u16; u64::BITS as usize],
    occupied: u64,
}

impl Indications {
    pub fn os_occupied(&self) -> bool {
        self.occupied & ((1 << APPROACH_LAMPS) - 1) != 0
    }

    /// For the OS section with this place in the lever's list.
    pub fn is_occupied(&self, place: usize) -> bool {
        self.occupied >> place & 1 == 1
    }

    pub fn is_locked(&self, place: usize) -> bool {
        self.plant.locked >> place & 1 == 1
    }

    pub fn approaches(&self) -> u32 {
        (self.occupied >> APPROACH_LAMPS) as u32
    }

    pub fn switch_is(&self, place: usize, position: Position) -> bool {
        self.plant.switches[position as usize] >> place & 1 == 1
    }
}

impl PlantIndications {
    fn read(layout: &Layout, field: &Field, id: ControlPointId) -> Self {
        let locking = field.route_locking(id);
        let signal_clear = locking.route().is_some_and(|route| field.shows_proceed(layout.routes[route].signal));
        let (mut normal, mut reverse) = (0, 0);
        for (place, &switch) in layout.control_points[id].switches.iter().enumerate() {
            let position = field.correspondence(switch);
            normal |= u32::from(position == Some(Position::Normal)) << place;
            reverse |= u32::from(position == Some(Position::Reverse)) << place;
        }
        let sections = layout.control_points[id].os_sections.iter().enumerate();
        let locked = sections.map(|(place, &circuit)| u32::from(field.locked_by(circuit).is_some()) << place).sum();
        Self { locking, signal_clear, low_air: field.air_is_low(id), switches: [normal, reverse], locked }
    }
}

impl FieldStation {
    /// Of a field at rest.
    pub fn new(layout: &Layout, field: &Field, id: ControlPointId) -> Self {
        let sent = Indications { plant: PlantIndications::read(layout, field, id), occupied: 0 };
        Self { sent, repeats: false, queued: false, circuits: [0; _], occupied: 0 }
    }

    pub fn count_circuit(&mut self, lamp: usize, occupied: bool) {
        let circuits = &mut self.circuits[lamp];
        *circuits = if occupied { *circuits + 1 } else { *circuits - 1 };
        self.occupied = self.occupied & !(1 << lamp) | u64::from(*circuits > 0) << lamp;
    }

    /// Takes its turn on the line, and says whether it has anything to send.
    pub fn report(&mut self, layout: &Layout, field: &Field, id: ControlPointId) -> bool {
        let present = Indications { plant: PlantIndications::read(layout, field, id), occupied: self.occupied };
        self.queued = false;
        std::mem::take(&mut self.repeats) | (std::mem::replace(&mut self.sent, present) != present)
    }
}
