//! The pages of a file into tables. A sheet of a workbook that holds no timetable is passed over.

use super::blocks::{self, TableRows};
use super::notes::{self, Note, Standing, TableAt};
use super::token::{TokenKind, TokenRow};
use super::words::RowLabel;
use super::{TypedTable, Typing, misfit, side_by_side};
use crate::common::problem::{Problem, Problems};
use crate::common::text::argument;
use crate::read::basis::Basis;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::input::{Cell, GridPage, GridRow, Settings};
use crate::tables::Fact;

/// What reading something had to say, held back until it is known to be worth saying.
#[derive(Default)]
struct Held {
    problems: Problems,
    facts: Vec<Fact>,
}

/// One page, read.
struct PageRead {
    name: Cell,
    tables: Vec<TypedTable>,
    /// An error for each table that is not understood.
    misfits: Vec<Problem>,
    notes: Vec<Note>,
    held: Held,
}

impl PageRead {
    fn has_trains(&self) -> bool {
        self.tables.iter().flat_map(|table| &table.sheet.trains).any(misfit::is_journey)
    }

    fn has_distances_alone(&self) -> bool {
        let is_list = |table: &TypedTable| {
            table.sheet.trains.is_empty() && table.sheet.stations.iter().any(|row| row.miles.is_some())
        };
        self.held.problems.errors_so_far() == 0 && !self.tables.is_empty() && self.tables.iter().all(is_list)
    }
}

impl DocumentReader<'_> {
    pub(super) fn chosen_pages(&mut self, mut pages: Vec<GridPage>, settings: &Settings) -> Vec<GridPage> {
        pages.retain(|page| {
            let is_chosen = if settings.sheet.is_empty() { !page.is_hidden } else { settings.sheet.has(&page.name) };
            if let (Some(GridRow { cells, .. }), false) = (page.rows.first(), is_chosen) {
                let why = if settings.sheet.is_empty() { "It is hidden." } else { "Other sheets were chosen." };
                let inference = Inference::new(format!("sheet `{}`", page.name), "not read", why);
                self.infer(
                    &cells[0].place,
                    inference.help(format!("to read it, add --sheet {}", argument(&page.name))),
                );
            }
            is_chosen
        });
        pages
    }

    /// The tables of every page. Their notes are left in `typing`.
    pub(super) fn pages(&mut self, pages: Vec<(String, Vec<TokenRow>)>, typing: &mut Typing) -> Vec<TypedTable> {
        let pages = pages.into_iter().enumerate().filter(|(_, (_, rows))| !rows.is_empty());
        let outcomes: Vec<PageRead> = pages.map(|(page, (name, rows))| self.page(page, &name, rows, typing)).collect();
        let is_timetable = |outcome: &PageRead| outcome.has_trains() && !misfit::names_other_sheet(&outcome.name.text);
        let may_pass_over = typing.settings.sheet.is_empty() && outcomes.iter().any(PageRead::has_trains);
        let goes_by_name = outcomes.iter().any(is_timetable);
        let has_tables = outcomes.iter().any(|outcome| !outcome.tables.is_empty());
        let (mut tables, mut misfits) = (Vec::new(), Vec::new());
        for outcome in outcomes {
            let is_read =
                is_timetable(&outcome) || (outcome.has_trains() && !goes_by_name) || outcome.has_distances_alone();
            if is_read || !may_pass_over {
                // A file with no table gets its one error, and nothing else.
                if has_tables {
                    self.release(outcome.held);
                }
                tables.extend(outcome.tables);
                misfits.extend(outcome.misfits);
                typing.notes.extend(outcome.notes);
                continue;
            }
            let is_notes = outcome.tables.is_empty() && outcome.misfits.is_empty();
            let why = match outcome.misfits.first() {
                Some(misfit) => format!(
                    "As a timetable it fails, since {}.",
                    misfit.cause.trim_start_matches("this is no timetable: ")
                ),
                None if outcome.has_trains() => "Its name says that it is no timetable.".into(),
                None => "It holds no timetable.".into(),
            };
            let name = &outcome.name.text;
            let help = format!("--sheet names the sheets to read, as in --sheet {}", argument(name));
            self.assume(&outcome.name.place, Inference::new(format!("sheet `{name}`"), "passed over", why).help(help));
            // A sheet of notes may still explain marks and name trains.
            let notes = outcome.notes.into_iter().filter(|note| is_notes && note.standing != Standing::SheetName);
            typing.notes.extend(notes);
            self.facts.extend(outcome.held.facts.into_iter().filter(|_| is_notes));
        }
        let more = misfits.len().saturating_sub(1);
        if let Some(mut first) = misfits.into_iter().next() {
            first.cause += &if more > 0 {
                format!(" (and {more} more of the file's tables cannot be read)")
            } else {
                String::new()
            };
            self.problems.push(first);
        }
        tables
    }

    fn page(&mut self, page: usize, name: &str, rows: Vec<TokenRow>, typing: &mut Typing) -> PageRead {
        let name = rows[0].cells[0].saying(name);
        typing.at = TableAt { page, table: 0 };
        typing.notes.push(Note { cell: name.clone(), at: typing.at, standing: Standing::SheetName });
        let (mut tables, mut misfits) = (Vec::new(), Vec::from_iter(misfit::of_page(&name.text, &rows)));
        let rows = if misfits.is_empty() { rows } else { Vec::new() };
        let ((), held) = self.holding(|reader| {
            let (rows, is_listed) = reader.regroup_list(rows, typing.settings);
            let rows = if is_listed { rows } else { reader.turn_across(rows, typing.settings) };
            let (blocks, rest) = blocks::cut(rows);
            reader.keep_notes(&rest, Standing::Above, typing);
            for block in blocks.into_iter().flat_map(side_by_side::part_side_by_side) {
                match reader.tried_table(block, typing) {
                    Ok(Some(table)) => {
                        tables.push(TypedTable { is_listed, is_as_printed: table.is_as_printed && !is_listed, ..table })
                    }
                    Ok(None) => continue,
                    Err(misfit) => misfits.push(misfit),
                }
                typing.at.table += 1;
            }
        });
        PageRead { name, tables, misfits, notes: std::mem::take(&mut typing.notes), held }
    }

    /// A table, or the one error that stands for all of its own.
    fn tried_table(&mut self, block: TableRows, typing: &mut Typing) -> Result<Option<TypedTable>, Problem> {
        let (table, held) = self.holding(|reader| {
            let mut table = reader.table(block, typing)?;
            table.iter_mut().for_each(|table| reader.settle_order(&mut table.sheet));
            Ok::<_, Problem>(table)
        });
        let table = table?;
        if let Some(misfit) =
            table.as_ref().and_then(|table| misfit::of_table(&table.sheet, held.problems.errors_so_far()))
        {
            return Err(misfit);
        }
        self.release(held);
        Ok(table)
    }

    fn holding<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, Held) {
        let (problems, facts) = (std::mem::take(self.problems), std::mem::take(&mut self.facts));
        let value = read(self);
        let held = Held {
            problems: std::mem::replace(self.problems, problems),
            facts: std::mem::replace(&mut self.facts, facts),
        };
        (value, held)
    }

    fn release(&mut self, held: Held) {
        self.problems.extend(held.problems);
        self.facts.extend(held.facts);
    }

    /// Keeps rows that are no part of a table, for `facts` and for what they may say of days and stops.
    pub(super) fn keep_notes(&mut self, rows: &[TokenRow], standing: Standing, typing: &mut Typing) {
        typing.notes.extend(notes::lines(rows).into_iter().map(|cell| Note { cell, at: typing.at, standing }));
        for paragraph in
            rows.chunk_by(|one, next| !next.after_gap && one.has(TokenKind::Comment) == next.has(TokenKind::Comment))
        {
            let cells: Vec<_> = paragraph.iter().flat_map(|row| &row.cells).map(|token| &token.cell).collect();
            if paragraph.iter().all(|row| row.has(TokenKind::Comment) || row.label() == Some(RowLabel::Summary)) {
                let text = cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" ");
                self.record(&Basis::typed_in(&cells[0].place.locator()), "title or note", text);
            } else {
                self.pass_over(&cells);
            }
        }
    }
}
