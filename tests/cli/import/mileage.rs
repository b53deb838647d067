//! A jump in railML's mileage is a change of labels, and no distance.

use super::{import, rows};
use crate::support::Desk;

/// The stations' mileposts in kilometres, by their names.
fn kilometres(xml: &str) -> Vec<f64> {
    let desk = Desk::new();
    import(desk.write("line.xml", xml), "line.xml", &[]).exits(0).says("warning: the mileage jumps");
    let miles = rows(&desk, "SELECT milepost FROM stations ORDER BY station");
    miles.iter().map(|miles| (miles.parse::<f64>().unwrap() * 160.9344).round() / 100.0).collect()
}

/// A track of railML 2 that is joined to those numbered next to it. It has its labels at its
/// ends, its jumps as position and two labels, and its stations by position and label, all in km.
fn track(number: i64, length: i64, ends: [i64; 2], jumps: &[[i64; 3]], stations: &[(&str, i64, i64)]) -> String {
    let [begin, end, before, next] = [ends[0], ends[1], number - 1, number + 1];
    let jump =
        |[at, from, to]: &[i64; 3]| format!("<mileageChange pos='{at}000' absPosIn='{from}000' absPos='{to}000'/>");
    let station = |(name, at, label): &(&str, i64, i64)| {
        format!("<crossSection ocpRef='{name}' pos='{at}000' absPos='{label}000'/>")
    };
    format!(
        "<track id='t{number}'><trackTopology>\
        <trackBegin pos='0' absPos='{begin}000'><connection id='b{number}' ref='e{before}'/></trackBegin>\
        <trackEnd pos='{length}000' absPos='{end}000'><connection id='e{number}' ref='b{next}'/></trackEnd>\
        <mileageChanges>{}</mileageChanges><crossSections>{}</crossSections></trackTopology></track>",
        jumps.iter().map(jump).collect::<String>(),
        stations.iter().map(station).collect::<String>()
    )
}

fn version_2(tracks: &[String]) -> Vec<f64> {
    let stations = "<operationControlPoints><ocp id='A'/><ocp id='B'/><ocp id='C'/></operationControlPoints>";
    kilometres(&format!("<railml><tracks>{}</tracks>{stations}</railml>", tracks.concat()))
}

#[test]
fn stations_before_and_beyond_a_gap_keep_their_distances() {
    assert_eq!(kilometres(include_str!("../../files/imports/mileage-change.xml")), [0.0, 10.0, 30.0]);
}

#[test]
fn where_the_mileage_overlaps_the_position_says_which_place_is_meant() {
    let stations = [("A", 0, 100), ("B", 18, 118), ("C", 23, 118)];
    assert_eq!(version_2(&[track(1, 30, [100, 125], &[[20, 120, 115]], &stations)]), [100.0, 118.0, 123.0]);
}

#[test]
fn a_track_may_run_against_its_mileage_and_have_several_jumps() {
    let stations = [("A", 0, 90), ("B", 15, 45), ("C", 30, 0)];
    assert_eq!(version_2(&[track(1, 30, [90, 0], &[[10, 80, 50], [20, 40, 10]], &stations)]), [30.0, 15.0, 0.0]);
}

#[test]
fn a_jump_is_carried_on_to_the_tracks_beyond_it() {
    let first = track(1, 10, [50, 60], &[], &[("A", 0, 50)]);
    let (again_from_zero, counting_down) = ([[0, 60, 0]], [[0, 60, 40]]);
    let beyond =
        [track(3, 10, [10, 20], &[], &[("C", 5, 15)]), track(2, 10, [0, 10], &again_from_zero, &[("B", 5, 5)])];
    assert_eq!(version_2(&[&beyond[..], std::slice::from_ref(&first)].concat()), [50.0, 65.0, 75.0]);
    let beyond =
        [track(2, 10, [40, 30], &counting_down, &[("B", 5, 35)]), track(3, 10, [30, 20], &[], &[("C", 5, 25)])];
    assert_eq!(version_2(&[&[first], &beyond[..]].concat()), [50.0, 65.0, 75.0]);
}

/// The end of the element `e` meets the beginning of `f`.
const JOINT: &str = "<netRelations><netRelation positionOnA='1' positionOnB='0'>\
    <elementA ref='e'/><elementB ref='f'/></netRelation></netRelations>";

fn coordinate(km: i64) -> String {
    format!("<linearCoordinate positioningSystemRef='line' measure='{km}000'/>")
}

fn element(id: &str, attributes: &str, labels: &[(f64, i64)]) -> String {
    let mark = |&(share, km): &(f64, i64)| {
        format!("<intrinsicCoordinate intrinsicCoord='{share}'>{}</intrinsicCoordinate>", coordinate(km))
    };
    format!("<netElement id='{id}' {attributes}>{}</netElement>", labels.iter().map(mark).collect::<String>())
}

fn spot(id: &str, element: &str, share: f64, km: i64) -> String {
    format!(
        "<spotLocation id='{id}' netElementRef='{element}' intrinsicCoord='{share}'>{}</spotLocation>",
        coordinate(km)
    )
}

fn version_3(elements: &str, more: &str, stations: [String; 2]) -> Vec<f64> {
    let [a, b] = stations;
    kilometres(&format!(
        "<railML><netElements>{elements}</netElements>{more}<operationalPoints>\
        <operationalPoint id='A'>{a}</operationalPoint><operationalPoint id='B'>{b}</operationalPoint></operationalPoints></railML>"
    ))
}

#[test]
fn railml_3_jumps_within_an_element_or_between_two() {
    let change = |share, from, to| {
        let sides = spot("to", "e", share, to) + &spot("from", "e", share, from);
        format!("<mileageChanges><mileageChange from='from' to='to'>{sides}</mileageChange></mileageChanges>")
    };
    let at = |element, share, km| spot(&format!("{element}{share}"), element, share, km);
    let twice = element("e", "", &[(0.0, 0), (0.5, 20), (0.5, 70), (1.0, 90)]);
    assert_eq!(version_3(&twice, "", [at("e", 0.25, 10), at("e", 1.0, 90)]), [10.0, 40.0]);
    let overlapping = element("e", "length='40000'", &[(0.0, 0), (1.0, 25)]);
    assert_eq!(version_3(&overlapping, &change(0.5, 20, 5), [at("e", 0.25, 10), at("e", 0.625, 10)]), [10.0, 25.0]);
    let backward = element("e", "", &[(0.0, 90), (1.0, 0)]);
    assert_eq!(version_3(&backward, &change(0.5, 20, 70), [at("e", 0.75, 10), at("e", 0.0, 90)]), [10.0, 40.0]);
    let two = element("e", "", &[(0.0, 0), (1.0, 20)]) + &element("f", "", &[(0.0, 70), (1.0, 90)]);
    let sides = spot("from", "e", 1.0, 20) + &spot("to", "f", 0.0, 70);
    let joint = format!("{JOINT}<mileageChanges><mileageChange>{sides}</mileageChange></mileageChanges>");
    assert_eq!(version_3(&two, &joint, [at("e", 0.5, 10), at("f", 1.0, 90)]), [10.0, 40.0]);
}

#[test]
fn a_station_with_two_labels_and_an_element_joined_by_its_wrong_end_are_no_jumps() {
    let elements = [element("e", "", &[(0.0, 0), (1.0, 20)]), element("f", "", &[(0.0, 30), (1.0, 20)])].concat()
        + &element("g", "", &[(0.0, 30), (0.0, 31)]);
    let desk = Desk::new();
    let station = format!(
        "<operationalPoints><operationalPoint>{}</operationalPoint></operationalPoints>",
        spot("s", "f", 0.0, 30)
    );
    desk.write("line.xml", format!("<railML><netElements>{elements}</netElements>{JOINT}{station}</railML>"));
    assert_eq!(import(&desk, "line.xml", &[]).exits(0).stderr, "");
    assert_eq!(rows(&desk, "SELECT milepost FROM stations"), ["18.641136"]);
}
