//! The passing places that the user gives. A list of sidings has on each row a name, and perhaps a milepost and a length in feet.

use std::path::Path;

use super::places::{SecondTrack, place};
use crate::common::problem::Problem;
use crate::common::text::tidy;
use crate::common::units::FEET_PER_MILE;
use crate::read::formats::Import;
use crate::read::formats::model::number;
use crate::read::formats::notes::Notes;
use crate::read::formats::select::find;
use crate::read::formats::source::open_unless_interchange;
use crate::read::input::{Cell, Content, GridRow, commonest_delimiter, split};
use crate::tables::Station;

/// Two turnouts, and the room that signals need between them.
const SHORTEST_FT: f64 = 700.0;
/// How the headings of the name, the milepost and the length begin.
const HEADINGS: [&[&str]; 3] =
    [&["station", "siding", "name", "place", "passing"], &["mile", "mp"], &["length", "feet", "ft"]];

fn read(file: &Path, stations: &[Station], room: f64, notes: &mut Notes) -> Result<Vec<SecondTrack>, Problem> {
    let folder = open_unless_interchange(file)?;
    let name = folder.lone_file().ok_or_else(|| Problem::error(format!("{} is not a file", file.display())))?;
    let rows: Vec<GridRow> = match folder.content(&name, None, &mut notes.problems) {
        Some(Content::Text { text, .. }) => split(&text, commonest_delimiter(&text))?,
        Some(Content::Workbook(pages)) => pages.into_iter().flat_map(|page| page.rows).collect(),
        None => return Ok(Vec::new()),
    };
    let heads = |cell: &Cell| HEADINGS.iter().position(|words| words.iter().any(|word| cell.key().starts_with(word)));
    let is_heading = |row: &&GridRow| {
        heads(&row.cells[0]).is_some()
            && place(&row.cells[0].text, stations).is_err()
            && row.cells.iter().all(|cell| !cell.text.contains(|letter: char| letter.is_ascii_digit()))
    };
    let heading = rows.first().filter(is_heading);
    let mut columns = if heading.is_some() { [None; 3] } else { [0, 1, 2].map(Some) };
    for cell in heading.iter().flat_map(|row| &row.cells) {
        match heads(cell) {
            Some(kind) => columns[kind] = Some(cell.column),
            None => notes.problems.push(
                Problem::warning(format!("the column `{}` is not read", cell.text))
                    .at(&cell.place)
                    .help("a list of sidings has the columns Station, Miles and Length (in feet)"),
            ),
        }
    }
    let mut loops = Vec::new();
    for row in &rows[usize::from(heading.is_some())..] {
        let [name, milepost, length] = columns.map(|column| row.at(column?));
        let at = milepost.or(name).unwrap_or(&row.cells[0]);
        let found = notes.keep(place(&at.text, stations).map_err(|problem| problem.at(&at.place)));
        if let Some(((found, at), miles)) = found.zip(notes.keep(length.map_or(Ok(room), miles))) {
            loops.push(SecondTrack::around(milepost.and(name).map_or(found, |name| name.text.clone()), at, miles));
        }
    }
    Ok(loops)
}

fn miles(length: &Cell) -> Result<f64, Problem> {
    let feet = number(length.text.replace([',', ' '], "").trim_end_matches("ft")).filter(|&feet| feet >= SHORTEST_FT);
    let wrong = || Problem::error(format!("`{}` is not a length of {SHORTEST_FT} feet or more", length.text));
    feet.map(|feet| feet / FEET_PER_MILE).ok_or_else(|| wrong().at(&length.place))
}

/// The passing places of `--passing` and `--sidings`.
pub(super) fn given(
    options: &Import,
    stations: &[Station],
    room: f64,
    notes: &mut Notes,
) -> Result<Vec<SecondTrack>, Problem> {
    let mut loops = Vec::new();
    for named in &options.passing {
        // A station's name may have a comma in it.
        let is_one = find(named, stations.iter().map(|at| &at.station)).is_ok();
        for name in named.split(|mark| mark == ',' && !is_one).map(tidy).filter(|name| !name.is_empty()) {
            loops.extend(notes.keep(passing_place(&name, stations, room)));
        }
    }
    if let Some(file) = &options.sidings {
        loops.extend(read(file, stations, room, notes)?);
    }
    Ok(loops)
}

/// A station, a milepost, or two of those with `..` between for double track.
fn passing_place(text: &str, stations: &[Station], room: f64) -> Result<SecondTrack, Problem> {
    let (one, other) = text.split_once("..").unwrap_or((text, text));
    let mut ends = [place(one.trim(), stations)?, place(other.trim(), stations)?];
    ends.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [(low, from), (high, to)] = ends;
    Ok(SecondTrack { places: vec![low, high], span: [from - room / 2.0, to + room / 2.0], ends: [true; 2] })
}
