use super::*;

/// Two stacked tables whose times are spelt by `spell(hour of 24, minute)`.
fn spelt(parting: &str, halves: bool, spell: fn(u32, u32) -> String) -> String {
    let table = |head: &str, marks: &str, rows: [(&str, [u32; 2]); 4]| {
        let row = |(name, times): (&str, [u32; 2])| {
            let times = times.map(|time| spell(time / 100, time % 100));
            format!("{}{parting}{}\n", name.replace(',', parting), times.join(parting))
        };
        let head = format!("Station,Miles,,{head}\n{}", if halves { marks } else { "" });
        head.replace(',', parting) + &rows.map(row).concat()
    };
    let (ash, bay, cove) = ("Ash,0,", ["Bay,4.5,Ar", "Bay,4.5,Lv"], "Cove Road,10,");
    table(
        "101,103",
        ",,,A.M.,a.m.\n",
        [(ash, [704, 1140]), (bay[0], [715, 1155]), (bay[1], [720, 1205]), (cove, [744, 1300])],
    ) + &table(
        "102,104",
        ",,,morn,aft\n",
        [(cove, [700, 1730]), (bay[0], [716, 1745]), (bay[1], [718, 1750]), (ash, [730, 1808])],
    )
}

fn dial(hour: u32) -> u32 {
    (hour + 11) % 12 + 1
}

#[test]
fn every_spelling_of_a_time_gives_the_same_tables() {
    same_as_clean(&[
        spelt(",", false, |h, m| format!("{h}:{m:02}")),
        spelt(";", false, |h, m| format!("{h},{m:02}")),
        spelt("\t", false, |h, m| format!("{h:02}{m:02}")),
        spelt("|", false, |h, m| format!("{h}h{m:02}")),
        spelt(";", false, |h, m| format!("{h}.{m:02} Uhr")),
        spelt(",", false, |h, m| format!("1899-12-30 {h:02}:{m:02}:00")),
        spelt(",", false, |h, m| (f64::from(h * 60 + m) / 1440.0).to_string()),
        spelt(",", false, |h, m| (f64::from(h * 100 + m) / 100.0).to_string()),
        spelt(",", false, |h, m| format!("{}:{m:02}{}", dial(h), if h < 12 { "a" } else { "p" })),
        spelt(",", false, |h, m| format!("s {}.{m:02} {}", dial(h), if h < 12 { "A.M." } else { "P. M." })),
        spelt(",", true, |h, m| format!("{} {m}", dial(h))),
        spelt(",", true, |h, m| format!("{}{m:02}", dial(h))),
        spelt(",", true, |h, m| format!("{}f{m:02}", dial(h))),
        spelt(",", true, |h, m| format!("†{}-{m:02} [1]", dial(h))),
        spelt("   ", true, |h, m| format!("{}.{m:02}", dial(h))),
        spelt(" ", false, |h, m| format!("{h}:{m:02}")),
    ]);
}

#[test]
fn encodings_line_ends_titles_and_empty_rows_change_nothing() {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    same_as_clean(&[
        utf16(format!("\u{feff}{}", CLEAN.replace(',', "\t").replace('\n', "\r\n"))),
        [b"Horaire d'\xe9t\xe9\r", CLEAN.replace('\n', "\r").as_bytes()].concat(),
        format!("sep=;\n{}", CLEAN.replace(',', " ; ").replace("4.5", "4,5")).into(),
        format!("Ash & Cove Railway,,1949\nTable 7\n\n{}\nSource:,a working timetable", CLEAN.replace('\n', "\n,,,\n"))
            .into(),
        CLEAN.lines().map(|line| format!(",\"{}\",\n", line.replace(',', "\",\""))).collect::<String>().into(),
    ]);
}

#[test]
fn arrivals_and_departures_may_be_written_in_any_way() {
    same_as_clean(&[
        "Station,Miles,101,103\nAsh,,7.04 AM,11.40 AM\nBay,4½,A 7.15 L 7.20,A 11.55 L 12.05\nCove Road,10,7.44,1.00\n\
         Station,Miles,102,104\nCove Road,—,7.00 AM,5.30 PM\nBay,5½,7.16/7.18,\"5.45\n5.50\"\nAsh,10,7.30,6.08",
        "M,C,DOWN,101,103\n0,0,Ash d.,0704,1140\n4,40,Bay a.,0715,1155\n,,\" d.,0720,1205\n10,0,Cove Road arr,0744,1300\n\n\
         UP,102,104\nCove Road dep,0700,1730\nBay arr,0716,1745\ndep,0718,1750\nAsh arr,0730,1808",
        "Station,Miles,101,,103,\n,,Arr,Dep,Arr,Dep\nAsh,0,,7:04,,11:40\nBay,4.5,7:15,7:20,11:55,12:05\nCove Road,10,7:44,,13:00,\n\n\
         Station,102 arr,102 dep,104 arr,104 dep\nCove Road,,7:00,,17:30\nBay,7:16,7:18,17:45,17:50\nAsh,7:30,,18:08,",
        "km;Zug Nr.;;101;103\n0,0;Ash;ab;7.04;11.40\n7,24;Bay;an;7.15;11.55\n\";\";ab;7.20;12.05\n16,09;Cove Road;an;7.44;13.00\n\n\
         km;Zug Nr.;;102;104\n0,0;Cove Road;ab;7.00;17.30\n8,85;Bay;an;7.16;17.45\n;;ab;7.18;17.50\n16,09;Ash;an;7.30;18.08",
    ]);
}

#[test]
fn columns_may_read_up_and_stand_either_side_of_the_stations() {
    same_as_clean(&[
        "Read Down,,,,,,Read Up,\nNo. 103 Daily,No. 101 Daily,Mls.,,STATIONS,,No. 102 Daily,No. 104 Daily\nAM,AM,,,,,AM,PM\n\
         11 40,7 04,0,Lv,Ash,Ar,7 30,6 08\n11 55,7 15,4.5,Ar,Bay,Lv,7 18,5 50\n12 05,7 20,4.5,Lv,Bay,Ar,7 16,5 45\n\
         1 00,7 44,10,Ar,Cove Road,Lv,7 00,5 30\nPM,AM,,,,,AM,PM",
        "Station,Miles,,101,102,103,104\nAsh,0,,7:04,7:30,11:40,18:08\nBay,4.5,Ar,7:15,7:16,11:55,17:45\n\
         Bay,4.5,Lv,7:20,7:18,12:05,17:50\nCove Road,10,,7:44,7:00,13:00,17:30",
        "Miles,Station,101,103,,Miles,Station,102,104\n0,Ash,7:04,11:40,,0,Cove Road,7:00,17:30\n4.5,Bay,7:15,11:55,,5.5,Bay,7:16,17:45\n\
         4.5,Bay,7:20,12:05,,5.5,Bay,7:18,17:50\n10,Cove Road,7:44,13:00,,10,Ash,7:30,18:08",
    ]);
}

#[test]
fn trains_may_run_down_the_page_or_be_listed_call_by_call() {
    same_as_clean(&[
        "Summer service\nTrain,Ash,Bay arr,Bay dep,Cove Road\nMiles,0,4.5,4.5,10\n101,7:04,7:15,7:20,7:44\n103,11:40,11:55,12:05,13:00\n\n\
         Train,Cove Road,Bay arr,Bay dep,Ash\n102,7:00,7:16,7:18,7:30\n104,17:30,17:45,17:50,18:08",
        "Station,Ash,Bay,Bay,Cove Road\nMiles,0,4.5,4.5,10\n,Lv,Ar,Lv,Ar\n101,7:04 AM,7:15,7:20,7:44\n103,11:40 AM,11:55,12:05,1:00\n\
         102,7:30 AM,7:18,7:16,7:00\n104,6:08 PM,5:50,5:45,5:30",
        "Train,Station,Miles,Arrive,Depart\n101,Ash,0,,7:04\n101,Bay,4.5,7:15,7:20\n101,Cove Road,10,7:44,\n\
         103,Ash,0,,11:40\n,Bay,4.5,11:55,12:05\n,Cove Road,10,13:00,\n102,Cove Road,10,,7:00\n102,Bay,4.5,7:16,7:18\n102,Ash,0,7:30,\n\
         104,Cove Road,10,,17:30\n104,Bay,4.5,17:45,17:50\n104,Ash,0,18:08,",
    ]);
}

#[test]
fn column_aligned_text_is_read_by_where_its_figures_stand() {
    same_as_clean(&[
        "          ASH AND COVE RAILWAY\n\n\
         \x20 103    101   Miles      Stations          102    104\n\
         \x20 A.M.   A.M.                               A.M.   P.M.\n\
         ------------------------------------------------------\n\
         \x2011.40   7.04    0.0  Lv Ash.......... Ar   7.30   6.08\n\
         \x2011.55   7.15    4.5  Ar Bay.......... Lv   7.18   5.50\n\
         \x2012.05   7.20    4.5  Lv Bay.......... Ar   7.16   5.45\n\
         \x20 1.00   7.44   10.0  Ar Cove Road.... Lv   7.00   5.30\n",
        "Miles  Down             101    103\n\
         \x20                      am     am\n\
         0      Ash      dep    7  4  11 40\n\
         4½     Bay      arr    7 15  11 55\n\
         \x20               dep    7 20  12  5\n\
         10     Cove     arr    7 44   1  0\n\
         \x20      Road\n\n\
         Up               102    104\n\
         \x20                am     pm\n\
         Cove Road dep    7  0   5 30\n\
         Bay arr          7 16   5 45\n\
         . . . dep        7 18   5 50\n\
         Ash arr          7 30   6  8\n",
        "Station\t\tMiles\t101\t103\t102\t104\nAsh\t\t0\t7:04\t11:40\t7:30\t18:08\nBay\t\t4.5\t7:15\t11:55\t7:18\t17:50\n\
         Bay\t\t4.5\t7:20\t12:05\t7:16\t17:45\nCove Road\t10\t7:44\t13:00\t7:00\t17:30\n",
        "| Station | Miles | 101 | 103 | 102 | 104 |\n|---|--:|---|---|---|---|\n| Ash | 0 | 7:04 | 11:40 | 7:30 | 18:08 |\n\
         | Bay | 4.5 | 7:15 7:20 | 11:55 12:05 | 7:18 7:16 | 17:50 17:45 |\n| Cove Road | 10 | 7:44 | 13:00 | 7:00 | 17:30 |\n",
    ]);
}

#[test]
fn american_guides_and_employee_timetables_are_read_as_printed() {
    let guide = sound(
        " Read down                            Read up\n\
         \x20 305   303  Mls.                      302\n\
         \x20 A M   A M                            A M\n\
         \x20*9 02 †7 44  0   lve. Nashua ...arr.  7 02\n\
         \x20 9 12 f7 53  7.1 .....Merrimack ....  6 52\n\
         \x20 9 55  8 40 34.4 arr. Concord ..lve.  6 10\n\n\
         * Daily; † daily, except Sunday; f flag stop.",
        &[],
    );
    let employee = sound(
        "NORTHWARD,,,,,SOUTHWARD\n305,303,Miles from Nashua,STATIONS,Siding Capacity,302\nPass.,Pass.,,,,Pass.\n\
         Daily,Daily Except Sunday,,,,Daily\nA.M.,A.M.,,,,\nL 9.02,L 7.44,0,Nashua,Yard,A 7.02\n\
         9.12,f 7.53,7.1,Merrimack,120,6.52\nA 9.55,A 8.40,34.4,Concord,Yard,L 6.10\nA.M.,A.M.,,,,A.M.\n305,303,,,,302",
        &[],
    );
    assert_eq!(runs(&guide)[0], "302: Concord 6:10 AM, Merrimack 6:52 AM, Nashua 7:02 AM");
    assert_eq!(days(&guide)[1], "303: mon,tue,wed,thu,fri,sat");
    assert_eq!(
        (runs(&guide), days(&guide), mileposts(&guide)),
        (runs(&employee), days(&employee), mileposts(&employee))
    );
}

#[test]
fn a_station_may_have_any_name_and_any_spelling_of_it() {
    let tables = sound(
        "Station,Miles,A\nDown,0,17:00\nPlatform,1,17:05\nMile End,2,17:10\nD,3,17:15\nÉcu Jct.,4,17:20\nE\u{301}CU JUNCTION,4,17:25",
        &[],
    );
    assert_eq!(
        runs(&tables),
        ["A: Down 5:00 PM, Platform 5:05 PM, Mile End 5:10 PM, D 5:15 PM, Écu Jct. 5:20 PM-5:25 PM"]
    );
}

#[test]
fn figures_that_a_spreadsheet_has_shortened_are_still_times() {
    let (numbered, pointed) =
        ("Northbound to Cove,101\nAsh,744\nBay,800\nCove,810", "Station,101\nAsh,7.44\nBay,8\nCove,8.1");
    for text in [numbered, pointed] {
        assert_eq!(runs(&sound(text, &[])), ["101: Ash 7:44 AM, Bay 8:00 AM, Cove 8:10 AM"]);
    }
}

#[test]
fn a_table_may_go_on_under_a_second_heading() {
    same_as_clean(&[
        CLEAN.replacen("Bay,4.5,Lv,7:20", "\nStation,Miles,,101,103\nBay,4.5,Lv,7:20", 1),
        CLEAN.replacen(
            "Bay,4.5,Lv,7:20,12:05 PM\nCove Road,10,Ar,7:44,1:00",
            "\nStation,Miles,103,101\nBay,0,12:05 PM,7:20 AM\nCove Road,5.5,1:00,7:44",
            1,
        ),
    ]);
}

#[test]
fn marks_say_where_a_train_stops_and_where_it_has_no_time() {
    let tables = sound(
        "Station,Miles,1\nAsh,0,7:00\nBay,1,s7:05½\nCove,2,7:10 1/2*\nDale,3,…\nElm,4,. .\nFen,5,|\nGap,6,—\nHay,7,f\nIvy,8,f 7:30\nJet,9,25:40",
        &[],
    );
    let calls: Vec<_> = tables.rows::<StopTime>().iter().map(|call| (call.arrive_s, call.stops)).collect();
    assert_eq!(calls, [(25_200, true), (25_530, true), (25_830, false), (27_000, true), (92_400, true)]);
    assert_eq!(
        (fact(&tables, "train 1 at Cove").value, fact(&tables, "train 1 at Hay").value),
        ("*".into(), "f".into())
    );
}

#[test]
fn days_come_from_columns_headings_titles_and_footnotes() {
    let tables = sound(
        ",,Week Days,,,,Sundays\nMiles,,am,SO,pm,SX,pm\n0,Ash,635,1135,134,620,235\n4,Bay,645,1147,147,633,248\n\n\
         Bay to Ash (Mondays to Fridays)\nStation,2,4†,6 Ex. Mon.\nBay,7.00 AM,8.00 AM,9.00 AM\nAsh,7.10,8.10,9.10\n† Wednesdays only",
        &[],
    );
    let expected = [
        "06:35 Ash: mon,tue,wed,thu,fri,sat",
        "11:35 Ash: sat",
        "13:34 Ash: mon,tue,wed,thu,fri,sat",
        "14:35 Ash: sun",
        "18:20 Ash: mon,tue,wed,thu,fri",
        "2: mon,tue,wed,thu,fri",
        "4: wed",
        "6: tue,wed,thu,fri",
    ];
    assert_eq!(days(&tables), expected);
}

#[test]
fn one_number_on_different_days_is_two_trains() {
    let tables =
        sound("Station,Miles,1,1,3\nDays,,Sun.,Ex. Sun.,\"\nAsh,0,9:00,7:00,13:00\nBay,4,9:10,7:10,13:10", &[]);
    assert_eq!(days(&tables), ["1: mon,tue,wed,thu,fri,sat", "1 Sun: sun", "3: mon,tue,wed,thu,fri,sat"]);
}

#[test]
fn with_no_distances_stations_are_spaced_by_running_time_and_say_so() {
    let tables = sound(
        "Ash,7:00\nBay,7:10\nCove,7:30\n\nCove,7:00\nBurn,7:10\nBay,7:20\nAsh,7:30\n\nDown\nElm,7:00\nFen,7:20",
        &[],
    );
    assert_eq!(mileposts(&tables), [0.0, 5.0, 10.0, 15.0, 20.0, 30.0]);
    assert_eq!(fact(&tables, "milepost of Burn").basis, "assumed");
    let meets = tables.rows::<crate::tables::GraphMeet>();
    assert!(
        meets.len() == 7 && meets.iter().all(|meet| (&*meet.train_a, &*meet.train_b) == ("07:00 Cove", "07:00 Ash"))
    );
}
