//! What the reader works out or assumes: told to the user, and kept in `facts`.

use super::DocumentReader;
use crate::common::problem::Problem;
use crate::common::text::TextSpan;
use crate::common::time::spelling::{TimeSeparator, half, spell};
use crate::read::basis::Basis;
use crate::read::input::Cell;

/// That `item` is taken to be `value`, and why.
pub(super) struct Inference {
    pub item: String,
    pub value: String,
    pub why: String,
    /// How to say otherwise.
    pub help: Option<String>,
}

impl Inference {
    pub fn new(item: impl Into<String>, value: impl Into<String>, why: impl Into<String>) -> Self {
        Self { item: item.into(), value: value.into(), why: why.into(), help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl DocumentReader<'_> {
    /// Something that follows from the file: a note, and a derived fact.
    pub(super) fn infer(&mut self, place: &TextSpan, inference: Inference) {
        self.tell(Problem::note(""), Basis::derived(&inference.why), place, inference);
    }

    /// Something that is only likely: a warning, and an assumed fact.
    pub(super) fn assume(&mut self, place: &TextSpan, inference: Inference) {
        self.tell(Problem::warning(""), Basis::assumed(&inference.why), place, inference);
    }

    fn tell(&mut self, problem: Problem, basis: Basis, place: &TextSpan, inference: Inference) {
        let Inference { item, value, why, help } = inference;
        self.problems.push(Problem { cause: format!("{item}: {value}. {why}"), help, ..problem }.at(place));
        self.record(&basis.located(place.locator()), item, value);
    }

    /// Keeps words that are no part of any table. If there may be a time among
    /// them, that is a warning.
    pub(super) fn pass_over(&mut self, cells: &[&Cell]) {
        let Some(first) = cells.first() else { return };
        let text = cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" ");
        let is_time = |word: &str| spell(word).is_some_and(|times| times[0].form <= TimeSeparator::Point);
        let is_bare_time = |cell: &Cell| spell(&cell.text).is_some_and(|times| times[0].form != TimeSeparator::Hour);
        // `Effective 12.01 A.M.` is no train.
        let words: Vec<&str> = text.split([' ', ',', ';']).collect();
        let is_dated = text.to_lowercase().contains("effect");
        let is_date =
            |at: usize| words[at.saturating_sub(2)..at].iter().any(|word| word.to_lowercase().starts_with("effect"));
        self.problems.push(
            if words.iter().enumerate().any(|(at, word)| is_time(word) && !is_date(at))
                || (cells.iter().any(|cell| is_bare_time(cell)) && !is_dated)
                || has_spaced_time(&text)
            {
                Problem::warning("this was taken for a title or a note, and the times in it were not read")
                    .help("to have a train read, give it a column in a table")
            } else {
                Problem::note("this was taken for a title or a note")
            }
            .at(&first.place),
        );
        self.record(&Basis::typed_in(&first.place.locator()), "title or note", text);
    }
}

/// `10 5 a.m.`
fn has_spaced_time(text: &str) -> bool {
    let words: Vec<&str> = text.split(' ').collect();
    let is_figure = |word: &str| word.parse::<u8>().is_ok();
    words.array_windows().any(|[hour, minute, word]| is_figure(hour) && is_figure(minute) && half(word).is_some())
}
