use super::layout::ChartLayout;
use super::{Drawing, TrainLine};
use crate::read::documents::tests::tables;
use crate::tables::{Stretch, TrainPath};

fn with_drawing<T>(timetable: &str, stretches: &[Stretch], look: impl FnOnce(Drawing) -> T) -> T {
    let tables = tables(timetable);
    let paths = TrainPath::all(&tables);
    look(Drawing {
        title: "Line".into(),
        cautions: vec!["It is invented.".into()],
        stations: &tables.rows(),
        mileposts: &Default::default(),
        stretches,
        traces: paths.iter().map(|path| TrainLine::scheduled(path, 0)).collect(),
        marks: Vec::new(),
    })
}

fn with_layout(timetable: &str, look: impl FnOnce(ChartLayout)) {
    with_drawing(timetable, &[], |drawing| look(ChartLayout::new(&drawing).unwrap()));
}

#[test]
fn a_lone_train_toward_lower_mileposts_slopes_down_to_the_right() {
    with_layout("Station,Miles,2\nCove,30,7:00\nBay,20,7:10\nAsh,10,7:30\n", |layout| {
        let points = &layout.lines[0];
        assert_eq!(points.len(), 3);
        // On the page, y grows downward.
        assert!(points.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1), "{points:?}");
        assert_eq!((layout.rules[0].place.name.as_str(), layout.rules[0].y), ("Cove", points[0].1));
    });
}

#[test]
fn a_line_runs_unbroken_over_midnight() {
    with_layout("Station,Miles,1\nAsh,10,11:30 PM\nBay,20,11:55\nBay,20,12:10 AM\nCove,30,12:30\n", |layout| {
        let [line] = &layout.lines[..] else { panic!("one train has one line") };
        assert!(line.len() == 4 && line.is_sorted_by(|a, b| a.0 < b.0));
        assert!((line[1].0..line[2].0).contains(&layout.x.at(86_400.0)));
    });
}

#[test]
fn labels_of_trains_that_start_together_and_of_stations_close_together_do_not_collide() {
    let timetable =
        "Station,Miles,1,3,5,7\nAsh,10,7:00,7:00,7:01,22:00\nAsh Yard,10.1,,,,\nCove,30,7:30,7:40,7:50,22:30\n";
    with_layout(timetable, |layout| {
        assert_eq!((layout.labels.len(), layout.rules.len()), (4, 3));
        assert!(
            layout.labels.is_sorted_by(|a, b| a.above == b.above && b.end.0 + b.offset - a.end.0 - a.offset > 11.9)
        );
        assert!(layout.rules.is_sorted_by(|a, b| b.label_y - a.label_y > 13.9));
    });
}

#[test]
fn two_tracks_are_shaded_and_the_download_is_xml_that_carries_its_cautions() {
    let stretch = |kind: &str, from_milepost, to_milepost| Stretch {
        kind: kind.into(),
        from_milepost,
        to_milepost,
        ..Stretch::default()
    };
    let stretches = [stretch("single", 10.0, 19.0), stretch("siding", 19.0, 21.0), stretch("double", 40.0, 50.0)];
    let timetable = "Station,Miles,1\n<A&B's #1%>,10,7:00\nCove,30,7:30\n";
    let chart = with_drawing(timetable, &stretches, |drawing| drawing.chart("imprint").unwrap());
    assert_eq!(chart.field.as_str().matches("class=\"band\"").count(), 1);
    assert!(!chart.download.contains(['<', '\'', '#', '&']));

    let codes = [("%3C", "<"), ("%3E", ">"), ("%23", "#"), ("%26", "&"), ("%27", "'"), ("%25", "%")];
    let encoded = chart.download.split_once(',').unwrap().1.to_owned();
    let file = codes.iter().fold(encoded, |text, (code, letter)| text.replace(code, letter));
    let mut reader = quick_xml::Reader::from_str(&file);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    assert!(["&lt;A&amp;B's #1%&gt;", "It is invented.", "imprint"].iter().all(|text| file.contains(text)));
}
