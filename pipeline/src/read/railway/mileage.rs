//! `mileage.xml`: a printed table of track miles, segment by segment.

use super::element::XmlElement;
use crate::tables::Mileage;

pub(crate) fn read(root: &XmlElement, dataset: &str) -> Vec<Mileage> {
    root.expect_tag("mileage");
    let row = |(element, seq): (&XmlElement, i64)| {
        let miles = |key| if element.has(key) { element.number(key, 0.0..=5000.0) } else { 0.0 };
        Mileage {
            dataset: dataset.into(),
            seq,
            segment: element.text("name"),
            route: element.optional("route").map(Into::into),
            two_way_miles: miles("two_way"),
            single_miles: miles("single"),
            one_way_miles: miles("one_way"),
            siding_miles: miles("siding"),
        }
    };
    root.all("segment").zip(1..).map(row).collect()
}
