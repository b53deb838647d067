//! `<practice>`, `<air>`, `<signal-types>` and `<district>`.

use trainsheet_engine::{Air, Distance, District, Element as PlanElement, Plan, Practice, Role, SignalTypeId};

use super::{PlanReader, ROLES};
use crate::common::problem::Problem;
use crate::read::railway::element::XmlElement;

impl PlanReader<'_> {
    pub(super) fn practice(&self, element: &XmlElement, types: &XmlElement) -> Practice {
        let mut practice = Practice::standard(self.signal_types(types));
        practice.sighting = element.feet("sighting_ft", 300.0);
        practice.braking_distance = element.feet("braking_ft", 100.0);
        practice.braking_speed = element.speed("braking_from_mph");
        practice.block_length = block_length(element);
        practice.turnout_length = element.feet("turnout_ft", 50.0);
        practice.releasing_distance = element.feet("releasing_ft", 60.0);
        practice.switch_time = element.seconds("switch_s");
        practice.code_time = element.seconds("code_s");
        practice.release_time = element.seconds("release_s");
        practice.time_locking = element.flag("time_locking");
        practice.block_lighting = element.flag("block_lighting");
        practice.block_indication = element.flag("block_indication");
        practice.codes_on_demand = element.flag("codes_on_demand");
        practice.air = self.optional("air").map(air);
        practice
    }

    pub(super) fn add_districts(&mut self, plan: &mut Plan) {
        let standard = plan.practice.signal_types;
        plan.districts = self.list(
            &["district"],
            "from",
            |_| PlanElement::Line,
            |reader, element| District {
                span: reader.span(element),
                block_length: block_length(element),
                signal_types: element.child("signal-types").map_or(standard, |types| reader.signal_types(types)),
            },
        );
    }

    pub(super) fn signal_type(&self, element: &XmlElement, key: &'static str) -> SignalTypeId {
        let types = self.rulebook.signal_types.iter_enumerated().map(|(id, kind)| (&kind.name, id));
        element.choice(key, "signal type", types).unwrap_or(SignalTypeId::new(0))
    }

    /// A role that is not named has the type given for `others`.
    fn signal_types(&self, element: &XmlElement) -> [SignalTypeId; Role::ALL.len()] {
        ROLES.map(|role| {
            self.signal_type(element, if element.has("others") && !element.has(role) { "others" } else { role })
        })
    }
}

fn block_length(element: &XmlElement) -> Distance {
    Distance::miles(element.number("block_miles", 0.25..=1000.0))
}

fn air(element: &XmlElement) -> Air {
    let pounds = |key| element.count(key, 500);
    let air = Air {
        cut_in: [pounds("first_in_lb"), pounds("second_in_lb")],
        cut_out: [pounds("first_out_lb"), pounds("second_out_lb")],
        per_throw: pounds("per_throw_lb"),
        least: pounds("least_lb"),
        pump_time: element.seconds("pump_s"),
    };
    if air.cut_in.iter().zip(air.cut_out).any(|(&low, high)| low >= high) || air.least + air.per_throw > air.cut_in[0] {
        element.complain(
            None,
            Problem::error(
                "a compressor must cut in below its cut-out, and the first while there is still air for a throw",
            ),
        );
    }
    air
}
