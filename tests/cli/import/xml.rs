//! railML and .fpl in.

use super::{change, desk, import, rows};

#[test]
fn railml_2_track_is_placed_through_its_connections() {
    let desk = desk();
    import(&desk, "loop-2.xml", &["--no-layout"]).exits(0).says("1 <balise>");
    assert_eq!(rows(&desk, "SELECT station, milepost FROM stations"), ["Ash,10.0", "Baÿ,14.5", "Cove,20.0"]);
    assert_eq!(rows(&desk, "SELECT name, milepost, faces FROM switches"), ["W1,14.0,increasing", "W2,15.0,decreasing"]);
    assert_eq!(rows(&desk, "SELECT name, milepost, kind, direction FROM signals"), ["P2,14.1,exit,decreasing"]);
}

#[test]
fn a_railml_train_is_joined_from_the_parts_that_run_on_each_day() {
    let desk = desk();
    import(&desk, "loop-2.xml", &["--standard-layout"]).exits(0).says("commercial");
    assert_eq!(
        rows(&desk, "SELECT train, class, days FROM trains"),
        [
            "52,freight,\"mon,tue,wed,thu,fri,sat,sun\"",
            "9 (t9),passenger,mon",
            "9 (t9) #2,passenger,\"tue,wed,thu,fri\""
        ]
    );
    let times = |train| rows(&desk, &format!("SELECT arrive_s, depart_s FROM stop_times WHERE train = '{train}'"));
    assert_eq!(times("9 (t9)"), ["85500,85500", "86100,87000", "87630,87630"]);
    assert_eq!(times("52"), ["32400,32400", "34200,34200"]);
    desk.run(&["verify", "out"]).exits(0).says("3 passed");
}

#[test]
fn what_is_sound_is_read_from_railml_that_breaks_the_schema() {
    let desk = desk();
    let text = desk.read("loop-2.xml");
    let bare = &text[text.find("<infrastructure").unwrap()..text.find("<timetable ").unwrap()];
    let broken =
        bare.replace("id=\"w2\"", "id=\"w1\"").replace("ref=\"w1c\"", "ref=\"gone\"").replace("Cove", "Cove & Co");
    let latin: Vec<_> =
        format!("  <?xml version='1.0' encoding='ISO-8859-1'?>{broken}").chars().map(|c| c as u8).collect();
    import(desk.write("bare.xml", latin), "bare.xml", &[])
        .exits(0)
        .says("`w1` is used twice")
        .says("`gone` leads nowhere");
    assert_eq!(rows(&desk, "SELECT station FROM stations"), ["Ash", "Baÿ", "Cove & Co"]);
    assert_eq!(rows(&desk, "SELECT count(*) FROM switches WHERE layout = 'imported'"), ["2"]);
}

#[test]
fn a_timetable_without_infrastructure_has_assumed_mileposts() {
    let desk = desk();
    let text = desk.read("loop-2.xml");
    desk.write("times.xml", format!("<railml>{}", &text[text.find("<timetable ").unwrap()..]));
    import(&desk, "times.xml", &[]).exits(0).says("named by their ids");
    assert_eq!(rows(&desk, "SELECT basis FROM facts WHERE item = 'milepost of cove'"), ["assumed"]);
}

#[test]
fn railml_3_is_placed_by_its_net_elements_in_their_own_unit() {
    let desk = desk();
    import(&desk, "spur-3.xml", &["--no-layout"]).exits(0);
    assert_eq!(rows(&desk, "SELECT station, milepost FROM stations"), ["Ash,11.0"]);
    assert_eq!(rows(&desk, "SELECT name, milepost, speed_mph FROM switches"), ["w1,12.0,24.9"]);
    assert_eq!(rows(&desk, "SELECT name, milepost, direction FROM signals"), ["S1,12.75,decreasing"]);
    assert_eq!(rows(&desk, "SELECT kind, from_milepost, to_milepost FROM tracks"), ["siding,12.0,13.0"]);
    desk.run(&["replay", "out"]).exits(0);
}

#[test]
fn an_fpl_train_toward_the_origin_reads_up() {
    let desk = desk();
    import(&desk, "line.fpl", &[]).exits(0).says("at Bucht");
    let calls = rows(&desk, "SELECT station, milepost, depart, stops FROM stop_times WHERE train = 'P 2'");
    assert_eq!(calls, ["Höhle,10.0,7:01 AM,true", "Bucht,5.0,7:11 AM,false", "Esche,0.0,7:21 AM,true"]);
    assert_eq!(rows(&desk, "SELECT count(*) FROM graph_meets"), ["6"]);
}

#[test]
fn an_fpl_network_has_a_line_for_each_route() {
    let desk = desk();
    let network = r#"<jTrainGraph_timetable version="101"><stations>
        <sta name="A" fpl-id="1" km="1:0.0"/><sta name="B" fpl-id="2" km="1:8.04672;2:0.0"/><sta name="C" fpl-id="3" km="2:1.609344"/>
        </stations><trains><tr name="7"><t fpl-id="3" d="08:00"/><t fpl-id="2" d="08:05"/><t fpl-id="1" a="08:20"/></tr></trains>
        </jTrainGraph_timetable>"#;
    import(desk.write("net.fpl", network), "net.fpl", &[]).exits(0);
    assert_eq!(rows(&desk, "SELECT station, milepost FROM stop_times"), ["C,6.0", "B,5.0", "A,0.0"]);
    desk.run(&["verify", "out"]).exits(0).says("1 passed");
}

#[test]
fn bad_times_and_other_xml_are_located() {
    let desk = desk();
    change(&desk, "line.fpl", "07:12", "7h12");
    change(&desk, "line.fpl", "07:21", "07:05");
    import(&desk, "line.fpl", &[]).exits(2).says("line.fpl:11:20").says("line.fpl:15:8");
    import(desk.write("page.xml", "<recipe/>"), "page.xml", &[]).exits(2).says("neither railML nor");
    import(desk.write("cut.xml", "<railml><tracks>"), "cut.xml", &[]).exits(2).says("cut.xml:1:10");
}
