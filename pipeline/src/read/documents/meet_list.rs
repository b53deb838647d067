//! Printed lists of meets into `printed_meets`.

use super::trains::Roster;
use super::{DocumentReader, distance};
use crate::common::problem::Problem;
use crate::common::text::TextSpan;
use crate::common::time::clock::{self, Dial};
use crate::common::time::{DAY_S, DaySet};
use crate::read::input::{Cell, Content, Folder, GridRow, commonest_delimiter};
use crate::tables::{PrintedMeet, Train};

const HEADING: &str = "Train,Train,Miles,Time";

/// The columns of the two trains, the place and the time, if this is the heading.
fn columns(row: &GridRow) -> Option<[usize; 4]> {
    let headed =
        |test: fn(&str) -> bool| row.cells.iter().filter(move |cell| test(&cell.key())).map(|cell| cell.column);
    let mut trains = headed(|key| key.starts_with("train"));
    let miles = headed(|key| key.starts_with("mile") || key == "mp").next()?;
    Some([trains.next()?, trains.next()?, miles, headed(|key| key == "time").next()?])
}

/// A meet may begin with train `#5`.
fn is_comment(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
}

impl DocumentReader<'_> {
    /// Reads the meet lists. Without a roster, train names go unchecked.
    pub(super) fn meet_lists(&mut self, folder: &Folder, roster: Option<&Roster>) {
        let mut meets = Vec::new();
        for entry in &self.manifest.entries.meet_list {
            let basis = self.manifest.basis(&entry.basis, self.problems);
            let days = self.problems.keep_at(DaySet::parse(entry.days.get_ref()), &self.manifest.place(&entry.days));
            let days = days.unwrap_or(DaySet::DAILY);
            let is_there = self.manifest.has_listed(folder, &entry.file, self.problems);
            let rows = match is_there.then(|| folder.content(entry.file.get_ref(), None, self.problems)).flatten() {
                Some(Content::Text { text, .. }) => {
                    self.problems.keep(text.split_keeping(commonest_delimiter(&text), is_comment))
                }
                Some(Content::Workbook(pages)) => Some(pages.into_iter().flat_map(|page| page.rows).collect()),
                None => None,
            };
            let Some(rows) = rows else { continue };
            let listed = self.meet_list(&rows, &self.manifest.place(&entry.file), days, roster);
            self.record(&basis, format!("meets listed for {}", days.in_words()), listed.len());
            meets.extend(listed);
        }
        let key = |meet: &PrintedMeet| (meet.days.clone(), meet.time_s, meet.train_a.clone(), meet.train_b.clone());
        meets.sort_by(|a, b| key(a).cmp(&key(b)).then(a.milepost.total_cmp(&b.milepost)));
        self.tables.append(&meets);
    }

    fn meet_list(
        &mut self,
        rows: &[GridRow],
        file: &TextSpan,
        days: DaySet,
        roster: Option<&Roster>,
    ) -> Vec<PrintedMeet> {
        let Some((top, at)) = rows.iter().enumerate().find_map(|(index, row)| Some((index, columns(row)?))) else {
            let problem = Problem::error("no meet list was found in this file")
                .at(rows.first().map_or(file, |row| &row.cells[0].place));
            self.problems.push(problem.help(format!("begin it with the row `{HEADING}`")));
            return Vec::new();
        };
        if top + 1 == rows.len() {
            self.problems.push(Problem::warning("this list holds no meet").at(&rows[top].cells[0].place));
        }
        let is_marked = |cell: &Cell| clock::read(&cell.text).is_ok_and(|reading| reading.dial == Dial::Twelve);
        let uses_am_pm = rows.iter().filter_map(|row| row.at(at[3])).any(is_marked);
        let mut meets = Vec::new();
        for (index, row) in rows.iter().enumerate().filter(|(_, row)| columns(row) != Some(at)) {
            match at.map(|column| row.at(column)) {
                [Some(one), Some(other), Some(place), Some(time)] => {
                    let pair = roster.and_then(|roster| self.opposing(one, other, roster));
                    let milepost = self.problems.keep(distance::read(place, None));
                    let time_s = self.problems.keep_at(time_of_day(time, uses_am_pm), &time.place);
                    if let (Some((train_a, train_b)), Some(milepost), Some(time_s)) = (pair, milepost, time_s) {
                        let (dataset, days) = (self.dataset.into(), days.to_string());
                        meets.push(PrintedMeet { dataset, days, train_a, train_b, milepost, time_s });
                    }
                }
                _ if index < top || row.cells.len() == 1 => self.pass_over(&row.cells.iter().collect::<Vec<_>>()),
                _ => self
                    .problems
                    .push(Problem::error("a meet needs two trains, a milepost and a time").at(&row.cells[0].place)),
            }
        }
        meets
    }

    /// The two trains, with the one that runs toward lower mileposts first.
    fn opposing(&mut self, one: &Cell, other: &Cell, roster: &Roster) -> Option<(String, String)> {
        let [a, b] = [one, other].map(|cell| -> Option<&Train> {
            let found = roster.get(&self.corrected_name(&cell.text));
            let found = found.ok_or_else(|| Problem::unknown("train", &cell.text, roster.keys()));
            self.problems.keep_at(found, &cell.place)?.as_ref()
        });
        let (a, b) = (a?, b?);
        if a.direction == b.direction {
            let cause = format!("trains {} and {} run the same way, so they cannot meet", a.train, b.train);
            self.problems.push(Problem::error(cause).at(&other.place));
            return None;
        }
        let (a, b) = if a.direction == "decreasing" { (a, b) } else { (b, a) };
        Some((a.train.clone(), b.train.clone()))
    }
}

fn time_of_day(cell: &Cell, list_uses_am_pm: bool) -> Result<i64, Problem> {
    let reading = clock::read(&cell.text)?;
    if list_uses_am_pm && reading.dial == Dial::Either {
        return Err(Problem::error(format!("`{}` has no AM or PM, though other times in the list do", cell.text)));
    }
    Ok(reading.seconds % DAY_S)
}
