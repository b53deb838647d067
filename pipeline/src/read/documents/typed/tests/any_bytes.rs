//! Any bytes give tables, or an error that says where; never a panic.

use std::io::{Cursor, Read};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::workbooks::{of_day, xlsx, zipped};
use super::*;

const CELLS: &[&str] = &[
    "",
    "",
    "Station",
    "Miles",
    "km",
    "Days",
    "Class",
    "Train",
    "Ash",
    "Bay",
    "Cove a.",
    ". . . Elm",
    "é†",
    "Ar",
    "Lv",
    "dep",
    "am",
    "P.M.",
    "noon",
    "\"",
    "…",
    "SO",
    "Sundays",
    "Weekdays",
    "Read up",
    "Down",
    "0",
    "4.5",
    "2½",
    "-3",
    "101",
    "744",
    "7.4",
    "7:44",
    "7 44",
    "12:05",
    "1:00 PM",
    "23:59",
    "71:00",
    "A 3.11 L 3.33",
    "f",
    "0.322222",
    "7:6x",
    "#",
    "# Sundays",
    "#5",
    "Line",
    "Pl",
    "Forms",
    "Arrive",
    "Depart",
    "Daily",
    "Except",
    "†",
    "† Sundays only",
    "No. 101 runs Mon.",
    "f7:50",
    "Bay (4.5)",
];

fn is_read_or_located(bytes: &[u8]) -> Result<(), TestCaseError> {
    let (tables, problems) = read("t.txt", bytes, &[]);
    let told = problems.to_string();
    for error in problems.sorted().into_iter().filter(|problem| problem.severity == Severity::Error) {
        prop_assert!(error.location.is_some() || error.cause.contains("t.txt"), "{told}");
    }
    let calls = tables.rows::<StopTime>();
    prop_assert!(problems.errors() > 0 || !calls.is_empty(), "{told}");
    prop_assert!(calls.iter().all(|call| call.milepost.is_finite() && (0..=call.depart_s).contains(&call.arrive_s)));
    Ok(())
}

fn spoil(bytes: &[u8], edits: &[(Index, usize, &str)]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (at, length, with) in edits {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + length), with.bytes());
    }
    bytes
}

fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str)>> {
    prop::collection::vec(
        (any::<Index>(), 0..6_usize, prop_oneof![select(CELLS), select(&[",", "\n", "\n\n", "  ", "99999999999"][..])]),
        1..5,
    )
}

proptest! {
    // PROPTEST_CASES asks for a longer search.
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(64, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1949),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn noise(bytes in prop::collection::vec(any::<u8>(), 0..200)) {
        is_read_or_located(&bytes)?;
    }

    #[test]
    fn cells_in_any_order(rows in prop::collection::vec(prop::collection::vec(select(CELLS), 0..6), 0..9), parting in select(&[",", "\t", " ", "   "][..])) {
        is_read_or_located(rows.iter().map(|row| row.join(parting) + "\n").collect::<String>().as_bytes())?;
    }

    #[test]
    fn a_spoilt_timetable(edits in edits(), parting in select(&[",", "  "][..])) {
        is_read_or_located(&spoil(CLEAN.replace(',', parting).as_bytes(), &edits))?;
    }

    #[test]
    fn a_workbook_with_a_spoilt_part(edits in edits(), which in any::<Index>()) {
        static PARTS: std::sync::LazyLock<Vec<(String, Vec<u8>)>> = std::sync::LazyLock::new(|| {
            let mut zip = zip::ZipArchive::new(Cursor::new(xlsx(of_day, "h:mm").save_to_buffer().unwrap())).unwrap();
            let part = |index| {
                let (mut part, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
                part.read_to_end(&mut bytes).unwrap();
                (part.enclosed_name().unwrap().display().to_string().replace('\\', "/"), bytes)
            };
            (0..13).map(part).filter(|(name, _)| !name.contains("theme")).collect()
        });
        let mut parts = PARTS.clone();
        let part = &mut which.get_mut(&mut parts).1;
        *part = spoil(part, &edits);
        is_read_or_located(&zipped(&parts.iter().map(|(name, bytes)| (&**name, &**bytes)).collect::<Vec<_>>()))?;
    }
}
