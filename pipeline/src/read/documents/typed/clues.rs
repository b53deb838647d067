//! Everything that a file says about the days of one train.

use super::day_phrases::{DayPhrase, mentions_days, phrase, sense};
use super::notes::TableAt;
use super::statements::{NoteClause, Statements};
use super::subjects::Mention;
use super::titles::Title;
use super::{sentences, words};
use crate::common::time::DAY_S;
use crate::common::time::spelling::CallSide;
use crate::read::documents::sheet::{Banner, TrainColumn};
use crate::read::documents::time_cell::TimeCell;
use crate::read::input::Cell;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ClueExtent {
    /// A title or a banner, which gives way to anything nearer.
    Several,
    Own,
    /// It stands at the train's last time, and may be about that time alone.
    End,
    /// It stands at a time on the way, and cannot give the train its days.
    OnTheWay,
}

/// One thing that is said about a train's days.
pub(super) struct Clue {
    pub phrase: DayPhrase,
    pub cell: Cell,
    pub extent: ClueExtent,
    /// How many midnights the train has passed where this stands.
    pub nights: i64,
    pub doubt: Option<&'static str>,
    /// The index of the statement that it comes from.
    pub statement: Option<usize>,
    /// How it is told to the user, unless it is in the train's own heading.
    pub item: Option<String>,
}

impl Clue {
    fn new(phrase: DayPhrase, cell: &Cell, extent: ClueExtent) -> Self {
        Self { phrase, cell: cell.clone(), extent, nights: 0, doubt: None, statement: None, item: None }
    }

    /// A cell in a `Days` row need not be a phrase; it is refused when it is read.
    fn in_cell(cell: &Cell, extent: ClueExtent) -> Self {
        let as_typed = || DayPhrase { days: cell.text.clone(), sense: sense(&cell.text), class: None, side: None };
        let phrase = if words::names_days(&cell.text) { None } else { phrase(&cell.text) };
        Self::new(phrase.unwrap_or_else(as_typed), cell, extent)
    }
}

/// The clues to a train's days, from the farthest to the nearest. `origin` is its first station.
pub(super) fn about(
    train: &TrainColumn,
    origin: &str,
    at: TableAt,
    titles: &[Title],
    mentions: &[Mention],
    statements: &Statements,
) -> Vec<Clue> {
    let finder = ClueFinder { train, origin, at, statements };
    let mut clues = finder.over_several(titles);
    clues.extend(finder.in_column());
    clues.extend(train.said.marks.iter().chain(&train.said.letters).flat_map(|mark| finder.by_mark(mark)));
    clues.extend(finder.on_times());
    for mention in mentions {
        let item = format!("days of train {} by its note", train.name.text);
        let doubt =
            mention.has_namesake.then_some("Other trains have this number, and this is the nearest to the note.");
        clues.extend(finder.stated(mention.statement, item).map(|clue| Clue { doubt: clue.doubt.or(doubt), ..clue }));
    }
    clues.sort_by_key(|clue| clue.extent);
    clues
}

struct ClueFinder<'a> {
    train: &'a TrainColumn,
    origin: &'a str,
    at: TableAt,
    statements: &'a Statements<'a>,
}

impl ClueFinder<'_> {
    fn stated(&self, index: usize, item: String) -> Option<Clue> {
        let NoteClause { note, clause, predicate, after, .. } = &self.statements.all[index];
        // `Leaves Ash on Mondays`
        let leaves = || phrase(&predicate.replacen(self.origin, "", 1)).filter(|it| it.side == Some(CallSide::Leave));
        let clue = Clue::new(phrase(predicate).or_else(leaves)?, &note.cell.saying(clause), ClueExtent::Own);
        let doubt = after.as_ref().map(|_| "The note is about something else too.");
        let is_of_a_stop = after.as_deref().is_some_and(sentences::is_about_stops);
        (!is_of_a_stop).then_some(Clue { doubt, statement: Some(index), item: Some(item), ..clue })
    }

    fn by_footnote(&self, mark: &str) -> Vec<Clue> {
        let explained = self.statements.about_mark(mark, self.at).into_iter();
        explained.filter_map(|index| self.stated(index, format!("days marked `{mark}`"))).collect()
    }

    /// A code such as `SO` needs no footnote.
    fn by_mark(&self, mark: &str) -> Vec<Clue> {
        if self.statements.about_mark(mark, self.at).is_empty() && words::names_days(mark) {
            let clue = Clue::in_cell(&self.train.name.saying(mark), ClueExtent::Own);
            return vec![Clue { item: Some(format!("days marked `{mark}`")), ..clue }];
        }
        self.by_footnote(mark)
    }

    fn over_several(&self, titles: &[Title]) -> Vec<Clue> {
        let headed = |cell: &Cell| Some(format!("days of the trains under `{}`", cell.shown()));
        let mut clues = Vec::new();
        for title in titles {
            let statement = &self.statements.all[title.statement];
            let cell = statement.note.cell.saying(&statement.clause);
            let doubt = match (title.phrase.class, &self.train.class) {
                (Some(class), Some(own)) if words::class(own) != Some(class) => continue,
                (Some(_), None) => Some("It names a class of train, and the table gives none."),
                _ => title.doubt,
            };
            let clue = Clue::new(title.phrase.clone(), &cell, ClueExtent::Several);
            clues.push(Clue { doubt, statement: Some(title.statement), item: headed(&cell), ..clue });
        }
        if let Some(Banner { cell, is_guess }) = &self.train.said.banner {
            let doubt = is_guess.then_some("Which trains it heads is judged by where it stands.");
            clues.push(Clue { doubt, item: headed(cell), ..Clue::in_cell(cell, ClueExtent::Several) });
        }
        clues
    }

    fn in_column(&self) -> Vec<Clue> {
        let (said, reads_up) = (&self.train.said, self.train.reads_up == Some(true));
        let nights = self.nights().last().map_or(0, |&(_, nights)| nights);
        let above = said.labelled.iter().chain(&said.above).map(|cell| (cell, !reads_up || said.below.is_empty()));
        let mut clues = Vec::new();
        for (nth, (cell, is_at_start)) in above.chain(said.below.iter().map(|cell| (cell, reads_up))).enumerate() {
            let explained = self.by_footnote(&cell.text);
            if !explained.is_empty() {
                clues.extend(explained);
                continue;
            }
            let mut clue = Clue::in_cell(cell, ClueExtent::Own);
            if clue.phrase.side.map_or(!is_at_start, |side| side == CallSide::Arrive) {
                (clue.extent, clue.nights) = (ClueExtent::End, nights);
            }
            let is_labelled = nth == 0 && said.labelled.is_some();
            if !is_labelled && !mentions_days(&cell.text) && !cell.text.contains(['&', ',', '-']) {
                clue.doubt = Some("Its letters are taken for the initials of days.");
            }
            clues.push(clue);
        }
        let doubt = Some("It stands in the train's column, clear of its times.");
        clues.extend(said.among.iter().map(|cell| Clue { doubt, ..Clue::in_cell(cell, ClueExtent::Own) }));
        clues
    }

    /// Each time, with the number of midnights that the train has passed by then.
    fn nights(&self) -> Vec<(&TimeCell, i64)> {
        let first_day = self.train.timed().next().map_or(0, |(_, seconds)| seconds / DAY_S);
        self.train.timed().map(|(time, seconds)| (time, seconds / DAY_S - first_day)).collect()
    }

    fn on_times(&self) -> Vec<Clue> {
        let (timed, mut clues) = (self.nights(), Vec::new());
        for &(time, nights) in &timed {
            let (extent, doubt) = match time.station {
                station if station == timed[0].0.station => (ClueExtent::Own, None),
                station if station == timed[timed.len() - 1].0.station => {
                    (ClueExtent::End, Some("The mark is on the train's last time only."))
                }
                _ => (ClueExtent::OnTheWay, None),
            };
            let marked = time.marks.iter().flat_map(|mark| self.by_mark(mark));
            clues.extend(marked.map(|clue| Clue { extent, nights, doubt: doubt.or(clue.doubt), ..clue }));
        }
        clues
    }
}
