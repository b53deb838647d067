use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::read::input::workbook::MOST_TEXT;

/// The bytes of text that are left before the limit, in the workbook of a test.
const ROOM: usize = 100_000;
const SAMPLE: &[u8] = include_bytes!("../../../../../../tests/files/workbooks/excel-97.xls");

/// The cells of a workbook of one sheet, with these records for the whole and for the sheet.
fn cells(version: u8, globals: &[(usize, &[u8])], sheet: &[(usize, &[u8])]) -> Result<Vec<String>, Problem> {
    let part = |records: &[(usize, &[u8])]| {
        let version = [0, version];
        let whole = [&[(BEGIN, &version[..])], records, &[(END, &[])]].concat();
        let bytes = |(kind, data): (usize, &[u8])| {
            [&(kind as u16).to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat()
        };
        whole.into_iter().flat_map(bytes).collect::<Vec<_>>()
    };
    let head = |start: usize| {
        part(&[globals, &[(STYLE, &[0; 4]), (SHEET, &[&(start as u32).to_le_bytes()[..], &[0; 4]].concat())]].concat())
    };
    let mut book = Book { text: MOST_TEXT - ROOM, ..Book::default() };
    read_stream(&[head(head(0).len()), part(sheet)].concat(), &mut book)?;
    Ok(book.ended[0].2.values().map(|value| value.text.clone()).collect())
}

#[test]
fn a_string_runs_on_into_the_next_record_and_may_widen_there() {
    let strings = [(SHARED_STRINGS, &b"\0\0\0\0\0\0\0\0\x03\0\x08\x01\0ab"[..]), (0x3c, b"\x01\xac\x20runs\x01\0\0c")];
    let sheet = [(SHARED_LABEL, &[0; 10][..]), (SHARED_LABEL, &[1, 0, 0, 0, 0, 0, 1, 0, 0, 0])];
    assert_eq!(cells(6, &strings, &sheet).unwrap(), ["ab€", "c"]);
    assert!(cells(6, &strings[..1], &sheet).is_err());
}

#[test]
fn a_formula_gives_the_number_or_the_text_that_it_last_had() {
    let number = [&[0; 6][..], &7.44_f64.to_le_bytes()].concat();
    let sheet =
        [(FORMULA, &number[..]), (FORMULA, b"\x01\0\0\0\0\0\0\0\0\0\0\0\xff\xff"), (FORMULA_TEXT, b"\x03\0\0Ash")];
    assert_eq!(cells(6, &[], &sheet).unwrap(), ["7.44", "Ash"]);
}

#[test]
fn the_text_of_excel_95_is_in_its_code_page() {
    let label = (LABEL, &b"\0\0\0\0\0\0\x04\0\xa3\xf3d\x9f"[..]);
    assert_eq!(cells(5, &[(CODE_PAGE, &1250_u16.to_le_bytes())], &[label]).unwrap(), ["Łódź"]);
}

#[test]
fn one_long_string_in_many_cells_is_over_the_limit() {
    let strings = [&[0; 8][..], &60_000_u16.to_le_bytes(), &[0], &[b'x'; 60_000]].concat();
    let in_cells = |count| cells(6, &[(SHARED_STRINGS, &strings)], &vec![(SHARED_LABEL, &[0; 10][..]); count]);
    assert!(in_cells(1).is_ok());
    let refusal = in_cells(2).unwrap_err();
    assert!(refusal.cause.contains("128 MiB"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1949), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_workbook_gives_sheets_or_an_error_that_names_it(
        damage in prop::collection::vec((any::<Index>(), prop_oneof![any::<u8>(), Just(0), Just(255)]), 1..12),
    ) {
        let mut bytes = SAMPLE.to_vec();
        damage.iter().for_each(|(at, byte)| bytes[8 + at.index(SAMPLE.len() - 8)] = *byte);
        if let Err(problem) = crate::read::input::workbook::read("t.xls", &bytes).unwrap() {
            prop_assert!(problem.cause.starts_with("t.xls: "));
        }
    }
}
