//! What a net element's coordinates say of its mileage, and where that jumps.

use std::collections::{BTreeSet, HashMap};

use crate::read::formats::model::number;
use crate::read::formats::notes::Notes;
use crate::read::formats::railml::ruler::{Jump, RulerPiece};
use crate::read::formats::railml::{figure, follow};
use crate::read::xml::Node;

/// Two labels for one place that differ by less than this are the same.
pub(super) const LEAST_JUMP_M: f64 = 1.0;

/// An element's first positioning system and its labels in that, each at a share of its length.
pub(super) struct Marks {
    pub system: Option<String>,
    labels: Vec<(f64, f64)>,
    /// The two labels of each declared change within the element, in the order of the mileage.
    changes: Vec<(f64, [f64; 2])>,
}

impl Marks {
    pub fn of(element: Node, notes: &mut Notes) -> Self {
        let coordinates: Vec<_> = element.members("intrinsicCoordinate", "linearCoordinate").collect();
        let system = coordinates.first().and_then(|first| first.get("positioningSystemRef"));
        let on_it = coordinates.into_iter().filter(|node| node.get("positioningSystemRef") == system);
        let label = |node: Node| figure(node.parent(), "intrinsicCoord", notes).zip(figure(node, "measure", notes));
        Self { labels: on_it.filter_map(label).collect(), system, changes: Vec::new() }
    }

    /// Adds the two sides of a `<mileageChange>` to the elements that they are on, and returns those.
    pub fn add_change(
        all: &mut [Self],
        change: Node,
        ids: &HashMap<String, usize>,
        lengths: &[Option<f64>],
        notes: &mut Notes,
    ) -> BTreeSet<usize> {
        let mut spots: Vec<_> = change.all("spotLocation").collect();
        spots.sort_by_key(|spot| spot.get("id") != change.get("from"));
        let side = |spot: Node| {
            let (element, coordinate) = (follow(spot, "netElementRef", ids, notes)?, spot.child("linearCoordinate")?);
            let by_position = || Some(number(&spot.get("pos")?)? / lengths[element].filter(|&length| length > 0.0)?);
            let share = figure(spot, "intrinsicCoord", notes).or_else(by_position)?;
            let system = coordinate.get("positioningSystemRef");
            let is_its_own = Some(&*all[element].system.get_or_insert(system.clone()?)) == system.as_ref();
            Some((element, share, figure(coordinate, "measure", notes)?)).filter(|_| is_its_own)
        };
        let sides: Vec<_> = spots.into_iter().filter_map(side).collect();
        match sides[..] {
            [(one, share, from), (other, _, to)] if one == other => all[one].changes.push((share, [from, to])),
            _ => {
                for &(element, share, label) in &sides {
                    let labels = &mut all[element].labels;
                    labels.extend(labels.iter().all(|known| known.0 != share).then_some((share, label)));
                }
            }
        }
        sides.into_iter().map(|(element, ..)| element).collect()
    }

    /// The element in metres, if there are so many in its `unit`. Two labels at one place within
    /// it are a jump; at its ends some producers give two for the extent of a station.
    pub fn into_piece(mut self, length: Option<f64>, unit: f64) -> RulerPiece {
        self.labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let falls = self.falls(length.map(|length| length / unit));
        for &(share, [from, to]) in &self.changes {
            self.labels.retain(|known| known.0 != share);
            self.labels.extend(if falls { [to, from] } else { [from, to] }.map(|label| (share, label)));
        }
        self.labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (leaps, steps): (Vec<&[_; 2]>, Vec<_>) = self.labels.array_windows().partition(|[from, to]| from.0 == to.0);
        let covered: f64 = steps.iter().map(|[from, to]| to.0 - from.0).sum();
        let extent: f64 = steps.iter().map(|[from, to]| (to.1 - from.1).abs()).sum();
        let length = length.or((covered > 0.01).then(|| extent / covered * unit)).unwrap_or(0.0);
        let is_jump = |[from, _]: &&[(f64, f64); 2]| {
            0.0 < from.0 && from.0 < 1.0 || self.changes.iter().any(|(share, _)| *share == from.0)
        };
        let jump = |[from, to]: &[(f64, f64); 2]| Jump {
            position: from.0 * length,
            before: from.1 * unit,
            after: to.1 * unit,
        };
        RulerPiece {
            ends: [0.0, length],
            anchors: self.labels.iter().map(|(share, label)| (share * length, label * unit)).collect(),
            jumps: leaps
                .into_iter()
                .filter(is_jump)
                .map(jump)
                .filter(|jump| (jump.after - jump.before).abs() >= LEAST_JUMP_M)
                .collect(),
            mileage: self.system.unwrap_or_default(),
        }
    }

    /// Whether the element runs against its mileage: which way leaves it a length like its own.
    fn falls(&self, length: Option<f64>) -> bool {
        let [first, .., last] = self.labels[..] else { return false };
        let jumped: f64 = self.changes.iter().map(|(_, [from, to])| to - from).sum();
        let [if_rising, if_falling] = [last.1 - first.1 - jumped, first.1 - last.1 - jumped];
        match length.map(|length| length * (last.0 - first.0)) {
            Some(length) => (if_falling - length).abs() < (if_rising - length).abs(),
            None => if_rising < 0.0 || if_falling > 0.0 && last.1 < first.1,
        }
    }
}
