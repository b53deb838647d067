//! Timetables as people type them, into [`Sheet`]s.
//!
//! A file becomes rows of cells (`delimiting`), each of a kind (`token`). Tables
//! that lie another way are turned (`across`, `listed`) and the rows are cut into
//! tables (`blocks`). In each, the `columns` are told apart, and the `heading` and
//! `body` are read. Last, each train's direction (`order`) and half of the day
//! (`halves`) are settled.

mod across;
mod aligned;
mod blocks;
mod body;
mod caption;
mod columns;
mod delimiting;
mod halves;
mod heading;
mod listed;
mod mileage;
mod order;
mod phrases;
mod running_days;
mod station_names;
mod style;
mod table;
#[cfg(test)]
mod tests;
mod token;
mod words;

use std::rc::Rc;

pub(super) use style::Style;

use super::Reader;
use super::inference::Inference;
use super::sheet::{Sheet, argument};
use crate::basis::Basis;
use crate::input::{Content, GridRow, Page, Settings};
use crate::problem::Problem;

use running_days::Calendar;
use token::Row;

/// A timetable file, with what the manifest and the command line say about it.
pub(super) struct Timetable<'a> {
    pub name: &'a str,
    pub basis: Basis,
    pub class: Option<&'a str>,
    pub settings: Rc<Settings>,
}

/// What the tables of one file share while they are read.
struct Typing<'a> {
    file: &'a Timetable<'a>,
    settings: &'a Settings,
    /// In column-aligned text, a long name runs on to the next line.
    is_aligned: bool,
    calendar: Calendar,
}

impl Reader<'_> {
    /// Reads every table in the file.
    pub(super) fn timetable(&mut self, file: &Timetable, content: Content) -> Vec<Sheet> {
        let settings = &*file.settings;
        let (pages, is_aligned, start) = match content {
            Content::Workbook(pages) => (self.chosen_pages(pages, settings), false, None),
            Content::Text { text, guessed_encoding } => {
                if let Some(encoding) = guessed_encoding {
                    let basis = Basis::assumed("The file is not UTF-8.");
                    self.record(&basis, format!("encoding of {}", file.name), encoding);
                }
                let Some((rows, is_aligned)) = delimiting::rows(&text, file.name, settings, self.problems) else {
                    return Vec::new();
                };
                (vec![Page { name: String::new(), is_hidden: false, rows }], is_aligned, Some(text.place(0..0)))
            }
        };
        let first_cell = pages.iter().find_map(|page| page.rows.first()).map(|row| row.cells[0].place.clone());
        let pages: Vec<_> = pages.into_iter().map(|page| (page.name, token::rows(page.rows))).collect();
        let mut typing = Typing { file, settings, is_aligned, calendar: Calendar::of(&pages, settings) };
        let (mut sheets, errors) = (Vec::new(), self.problems.errors_so_far());
        for (name, rows) in pages {
            sheets.extend(self.page(&name, rows, &mut typing));
        }
        if sheets.is_empty() && self.problems.errors_so_far() == errors {
            let problem = Problem::error(format!("no timetable was found in {}", file.name))
                .help("a table has a column of stations and a column of times for each train");
            self.problems.push(first_cell.or(start).iter().fold(problem, Problem::at));
        }
        sheets.iter_mut().for_each(|sheet| self.settle_order(sheet));
        self.settle_halves(&mut sheets);
        sheets
    }

    fn chosen_pages(&mut self, mut pages: Vec<Page>, settings: &Settings) -> Vec<Page> {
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

    fn page(&mut self, name: &str, rows: Vec<Row>, typing: &mut Typing) -> Vec<Sheet> {
        let Some(first) = rows.first() else { return Vec::new() };
        typing.calendar.begin_page(&first.cells[0].saying(name));
        let rows = self.turn_across(listed::regroup(rows), typing.settings);
        let (blocks, rest) = blocks::cut(rows);
        self.pass_over_rows(&rest);
        let blocks = blocks.into_iter().flat_map(columns::part_side_by_side);
        blocks.filter_map(|block| self.table(block, typing)).collect()
    }

    /// Passes over rows, taking each paragraph as one.
    fn pass_over_rows(&mut self, rows: &[Row]) {
        for paragraph in rows.chunk_by(|_, next| !next.after_gap) {
            let cells: Vec<_> = paragraph.iter().flat_map(|row| &row.cells).map(|token| &token.cell).collect();
            self.pass_over(&cells);
        }
    }
}
