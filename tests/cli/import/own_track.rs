//! railML's own track as a layout that can be proved and run on.

use super::{change, desk, import, rows};
use crate::support::{Desk, Ran};

const OPEN: &str = "<openEnd/>";
const BUFFER: &str = "<bufferStop/>";

/// A track of railML 2, on a line of the file to itself.
fn track(id: &str, metres: u32, [begin, end]: [&str; 2], within: &str) -> String {
    format!(
        "\n<track id='{id}'><trackTopology><trackBegin pos='0'>{begin}</trackBegin>\
         <trackEnd pos='{metres}'>{end}</trackEnd></trackTopology>{within}</track>"
    )
}

/// The end of a track that leads to the switch of this name.
fn to(switch: &str) -> String {
    format!("<connection id='to-{switch}' ref='at-{switch}'/>")
}

fn switch(id: &str, metres: u32, orientation: &str) -> String {
    format!(
        "<connections><switch id='{id}' pos='{metres}'>\
         <connection id='at-{id}' ref='to-{id}' orientation='{orientation}'/></switch></connections>"
    )
}

fn signal(id: &str, metres: u32, dir: &str) -> String {
    format!("<signals><signal id='{id}' pos='{metres}' dir='{dir}' type='main'/></signals>")
}

/// A main of 3 km with switches `a` and `b` at its first and second kilometres, and a loop between them.
fn passing_loop(on_main: &str, loop_metres: u32) -> [String; 2] {
    let main = switch("a", 1000, "outgoing") + &switch("b", 2000, "incoming") + on_main;
    [track("one", 3000, [OPEN, OPEN], &main), track("two", loop_metres, [&to("a"), &to("b")], "")]
}

fn import_tracks(tracks: &[String]) -> (Desk, Ran) {
    import_text(&format!("<railml><tracks>{}</tracks></railml>", tracks.concat()))
}

/// Net elements of railML 3, each with its length, and the relations from the end of one to the beginning of another.
fn import_net(elements: &[(&str, u32)], relations: &[[&str; 2]], more: &str) -> (Desk, Ran) {
    let element = |(id, metres): &(&str, u32)| format!("\n<netElement id='{id}' length='{metres}'/>");
    let relation = |[a, b]: &[&str; 2]| {
        format!(
            "\n<netRelation id='{a}{b}' positionOnA='1' positionOnB='0' navigability='Both'>\
             <elementA ref='{a}'/><elementB ref='{b}'/></netRelation>"
        )
    };
    import_text(&format!(
        "<railML><netElements>{}</netElements><netRelations>{}</netRelations>\
         <switchesIS><switchIS id='w'/></switchesIS>{more}</railML>",
        elements.iter().map(element).collect::<String>(),
        relations.iter().map(relation).collect::<String>()
    ))
}

fn import_text(text: &str) -> (Desk, Ran) {
    let desk = Desk::new();
    let ran = import(desk.write("track.xml", text), "track.xml", &[]);
    ran.exits(0);
    (desk, ran)
}

/// The name and the metre of each row of a table of the layout.
fn places(desk: &Desk, table: &str, condition: &str) -> Vec<String> {
    let columns = "name, CAST(round(milepost * 1609.344) AS INTEGER) AS metres";
    rows(desk, &format!("SELECT {columns} FROM {table} WHERE layout = 'railml' AND {condition} ORDER BY metres, name"))
}

fn fact(desk: &Desk, item: &str) -> Vec<String> {
    rows(desk, &format!("SELECT value, basis FROM facts WHERE item = 'railml: {item}'"))
}

#[track_caller]
fn assert_proved_and_run(desk: &Desk) {
    desk.run(&["prove", "out"]).exits(0);
    desk.run(&["verify", "out"]).exits(0);
    assert_eq!(rows(desk, "SELECT train FROM runs WHERE scenario = 'trial' ORDER BY train"), ["Down", "Up"]);
}

#[test]
fn the_files_trains_run_on_its_own_track() {
    let desk = desk();
    import(&desk, "loop-2.xml", &[]).exits(0).says("layout: railml").says("1 of its 1 main signals");
    assert_eq!(places(&desk, "switches", "true"), ["W1,22531", "W2,24140"]);
    assert_eq!(rows(&desk, "SELECT direction FROM signals WHERE layout = 'railml' AND name = 'P2'"), ["decreasing"]);
    assert_eq!(rows(&desk, "SELECT count(*) FROM runs WHERE scenario = 'monday'"), ["2"]);
    assert_proved_and_run(&desk);
    desk.run(&["replay", "out"]).exits(0);
}

#[test]
fn a_loop_that_is_longer_than_the_main_takes_longer_to_run_through() {
    let seconds = [1000, 1400].map(|metres| {
        let (desk, _) = import_tracks(&passing_loop("", metres));
        assert_eq!(fact(&desk, "from a, speed_kmh"), ["40,assumed"]);
        change(&desk, "out/scenarios/trial.scene", "9:00 AM", "9:00 AM, via two");
        rows(&desk, "SELECT arrive_s - depart_s FROM runs WHERE train = 'Up'")[0].parse::<i64>().unwrap()
    });
    // So slow a turnout is taken on Restricting, and 400 m at 15 mph takes 60 s. Each time is to the second.
    assert!((seconds[1] - seconds[0] - 60).abs() <= 1, "{seconds:?}");
}

#[test]
fn a_signal_is_kept_where_it_can_stand_and_is_named_where_it_cannot() {
    let signals = [signal("Block", 300, "up"), signal("Home", 800, "up"), signal("Crowded", 810, "down")].concat();
    let (desk, ran) = import_tracks(&passing_loop(&signals, 1000));
    ran.says("2 of its 3 main signals").says("signal `Crowded` is not in the layout");
    assert_eq!(places(&desk, "signals", "name IN ('Block', 'Home', 'Crowded')"), ["Block,300", "Home,800"]);
    assert_proved_and_run(&desk);
}

#[test]
fn limits_and_grades_follow_a_track_that_is_drawn_backward() {
    let changes = "<speedChanges><speedChange id='v' pos='100' dir='up' vMax='25'/><speedChange id='e' pos='300' dir='up' vMax='end'/>\
        </speedChanges><gradientChanges><gradientChange id='g' pos='600' slope='12'/></gradientChanges>";
    let [main, _] = passing_loop("", 1000);
    let (desk, _) = import_tracks(&[main, track("two", 1000, [&to("b"), &to("a")], changes)]);
    assert_eq!(fact(&desk, "track two speed-limit 1.7, to"), ["1.9,derived"]);
    assert_eq!(fact(&desk, "track two speed-limit 1.7, speed_kmh"), ["25,printed"]);
    assert_eq!(fact(&desk, "track two grade 1, to"), ["1.4,derived"]);
    assert_eq!(fact(&desk, "track two grade 1, percent"), ["'-1.2,derived"]);
}

#[test]
fn a_second_main_is_placed_by_its_crossovers() {
    let (desk, _) = import_tracks(&[
        track("one", 4000, [OPEN, OPEN], &(switch("a", 1000, "outgoing") + &switch("d", 3000, "incoming"))),
        track("two", 3500, [OPEN, OPEN], &(switch("b", 600, "incoming") + &switch("c", 2400, "outgoing"))),
        track("x", 100, [&to("a"), &to("b")], ""),
        track("y", 100, [&to("c"), &to("d")], ""),
    ]);
    assert_eq!(places(&desk, "switches", "true"), ["a,1000", "b,1100", "c,2900", "d,3000"]);
    assert_eq!(fact(&desk, "track x, kind"), ["crossover,assumed"]);
    assert_proved_and_run(&desk);
}

#[test]
fn a_stub_too_short_for_its_switch_is_lengthened_and_says_so() {
    let main = track("one", 2000, [OPEN, OPEN], &switch("a", 1000, "outgoing"));
    let (desk, ran) = import_tracks(&[main, track("stub", 20, [&to("a"), BUFFER], "")]);
    ran.says("tracks lengthened");
    assert_eq!(fact(&desk, "track stub, length_km"), ["0.046,assumed"]);
    assert_proved_and_run(&desk);
}

#[test]
fn a_diamond_and_each_kind_of_slip_are_laid() {
    let elements = [("a", 900), ("b", 600), ("c", 900), ("d", 600)];
    let crossing = "<crossings><crossing id='x'><straightBranch netRelationRef='ac'/><straightBranch netRelationRef='bd'/></crossing></crossings>";
    let relations = [["a", "c"], ["b", "d"], ["a", "d"], ["b", "c"]];
    for (ways, more, switches, slip) in [(2, crossing, 0, "none"), (3, "", 2, "single"), (4, "", 4, "double")] {
        let (desk, _) = import_net(&elements, &relations[..ways], more);
        assert_eq!(places(&desk, "switches", "true").len(), switches);
        assert_eq!(rows(&desk, "SELECT coalesce(slip, 'none') FROM diamonds WHERE layout = 'railml'"), [slip]);
        assert_proved_and_run(&desk);
    }
}

#[test]
fn a_balloon_loop_is_named_and_the_track_is_still_tabled() {
    let back = "<connection id='round' ref='at-a'/>";
    let (desk, ran) = import_tracks(&[track("one", 3000, [OPEN, back], &switch("a", 1000, "outgoing"))]);
    ran.says("track.xml:2:").says("a train can turn round").says("nothing to replay");
    assert_eq!(rows(&desk, "SELECT layout, name FROM switches"), ["imported,a"]);
}

#[test]
fn a_circle_is_named_by_an_element_that_is_on_it() {
    let (_, ran) = import_net(&[("out", 500), ("ring", 3000)], &[["ring", "ring"], ["ring", "out"]], "");
    ran.says("netElement `ring` is on a circle of track (line 3)");
}

#[test]
fn track_that_is_not_connected_is_named_and_the_rest_is_laid() {
    let [main, second] = passing_loop("", 1000);
    let (desk, ran) = import_tracks(&[track("island", 9000, [OPEN, OPEN], ""), main, second]);
    ran.says("track `island` is not connected");
    assert_eq!(places(&desk, "switches", "true"), ["a,1000", "b,2000"]);
}

#[test]
fn a_wish_for_the_standard_layout_or_for_none_is_kept() {
    for (flag, layouts) in [("--no-layout", &["imported"][..]), ("--standard-layout", &["imported", "standard"])] {
        let desk = desk();
        import(&desk, "loop-2.xml", &[flag]).exits(0);
        assert_eq!(rows(&desk, "SELECT layout FROM layouts ORDER BY layout"), layouts);
    }
}
