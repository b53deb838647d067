//! Track on which a train would turn round. No layout can have it, so it is refused with what to write instead.

use trainsheet_engine::{Direction, End, TrackPlan};

use super::PlanReader;
use crate::common::problem::Problem;
use crate::read::railway::element::XmlElement;

const INSTEAD: &str = "lay a wye as a <branch> with one of its legs, or as two that face opposite ways, and a balloon loop \
    as a <terminal>; a train that turns there is two trains, one that arrives and one that leaves";

fn refuse(element: &XmlElement, key: Option<&str>, cause: &str) {
    let problem = Problem::error(format!("{cause}; a train keeps one direction, so no track can turn it round"));
    element.complain(key, problem.help(INSTEAD));
}

impl PlanReader<'_> {
    /// The elements that someone might expect there to be.
    pub(super) fn refuse_turning_elements(&self) {
        for tag in ["wye", "triangle", "balloon", "balloon-loop", "reversing-loop", "turntable"] {
            for element in self.roots.iter().flat_map(|root| root.stray(tag)) {
                refuse(element, None, &format!("a layout cannot have a <{tag}>"));
            }
        }
    }

    /// A track that ends on itself, runs backward between its switches, or has one that faces away from it.
    pub(super) fn refuse_turning(&self, element: &XmlElement, track: &TrackPlan) {
        let (name, has_switches) = (&track.name, track.ends.iter().all(|end| matches!(end, End::Switch(..))));
        for ((tag, inward), end) in
            self.end_tags(element).into_iter().zip([Direction::Up, Direction::Down]).zip(&track.ends)
        {
            let (Some(switch), End::Switch(..)) = (element.all(tag).next(), end) else { continue };
            if switch.optional("track").is_some_and(|on| on.to_lowercase() == name.to_lowercase()) {
                return refuse(switch, Some("track"), &format!("{name} ends in a switch on itself"));
            } else if switch.has("faces") && self.direction(switch, "faces") != inward {
                let way = &self.directions[inward as usize];
                return refuse(
                    switch,
                    Some("faces"),
                    &format!("the switch at the <{tag}> end of {name} must face {way}"),
                );
            }
        }
        if has_switches && track.span.to <= track.span.from {
            let way = &self.directions[Direction::Up as usize];
            refuse(element, None, &format!("{name} must run {way} from its <from> to its <to>"));
        }
    }
}
