//! Everything that a file says about the days of one train.

use super::banners::Banner;
use super::day_phrases::{DayPhrase, is_unmistakable, mentions_days, phrase, sense};
use super::notes::Position;
use super::statements::{Statement, Statements};
use super::titles::Title;
use super::words;
use crate::documents::sheet::TrainColumn;
use crate::input::Cell;
use crate::time::DAY_S;
use crate::time::spelling::Side;

/// What stands in a train's column besides its name and times.
#[derive(Clone, Default)]
pub(crate) struct Said {
    pub(super) column: usize,
    /// Its cell of a row that is labelled `Days`.
    pub(super) labelled: Option<Cell>,
    /// Cells that name days above the stations, under them, and among them but outside its run.
    pub(super) above: Vec<Cell>,
    pub(super) below: Vec<Cell>,
    pub(super) among: Vec<Cell>,
    pub(super) banner: Option<Banner>,
    pub(super) marks: Vec<String>,
    /// Letters that are marks only if a footnote explains them.
    pub(super) letters: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// A title or a banner, which gives way to anything nearer.
    Several,
    Own,
    /// It stands at the train's last time, and may be about that time alone.
    End,
    /// It stands at a time on the way, and cannot give the train its days.
    OnTheWay,
}

/// One thing that is said about a train's days.
pub(super) struct Claim {
    pub phrase: DayPhrase,
    pub cell: Cell,
    pub reach: Reach,
    /// How many midnights the train has passed where this stands.
    pub nights: i64,
    pub doubt: Option<&'static str>,
    /// The index of the statement that it comes from.
    pub statement: Option<usize>,
    /// How it is told to the user, unless it is in the train's own heading.
    pub item: Option<String>,
}

impl Claim {
    fn new(phrase: DayPhrase, cell: &Cell, reach: Reach) -> Self {
        Self { phrase, cell: cell.clone(), reach, nights: 0, doubt: None, statement: None, item: None }
    }

    /// A cell in a `Days` row need not be a phrase; it is refused when it is read.
    fn in_cell(cell: &Cell, reach: Reach) -> Self {
        let as_typed = || DayPhrase { days: cell.text.clone(), sense: sense(&cell.text), class: None, side: None };
        let phrase = if words::names_days(&cell.text) { None } else { phrase(&cell.text) };
        Self::new(phrase.unwrap_or_else(as_typed), cell, reach)
    }

    /// `origin` is the train's first station, which `leaves Ash on Mondays` may name.
    fn stated(index: usize, statement: &Statement, origin: &str, item: String) -> Option<Self> {
        let leaves = || phrase(&statement.predicate.replacen(origin, "", 1)).filter(|it| it.side == Some(Side::Leave));
        let phrase = phrase(&statement.predicate).or_else(leaves)?;
        let after = statement.after.as_deref();
        let doubt = after.map(|_| "The note is about something else too.");
        let claim = Self::new(phrase, &statement.note.cell.saying(&statement.clause), Reach::Own);
        (!after.is_some_and(words::is_about_stops)).then_some(Self {
            doubt,
            statement: Some(index),
            item: Some(item),
            ..claim
        })
    }
}

/// The claims about a train, from the farthest to the nearest. `notes` are the statements that name it.
pub(super) fn about(
    train: &TrainColumn,
    origin: &str,
    at: Position,
    titles: &[Title],
    notes: &[usize],
    statements: &Statements,
) -> Vec<Claim> {
    let said = &train.said;
    let headed = |cell: &Cell| Some(format!("days of the trains under `{}`", cell.shown()));
    let mut claims = Vec::new();
    for title in titles {
        let statement = &statements.all[title.statement];
        let cell = statement.note.cell.saying(&statement.clause);
        let doubt = match (title.phrase.class, &train.class) {
            (Some(class), Some(own)) if words::class(own) != Some(class) => continue,
            (Some(_), None) => Some("It names a class of train, and the table gives none."),
            _ => title.doubt,
        };
        let claim = Claim::new(title.phrase.clone(), &cell, Reach::Several);
        claims.push(Claim { doubt, statement: Some(title.statement), item: headed(&cell), ..claim });
    }
    if let Some(Banner { cell, is_guess }) = &said.banner {
        let doubt = is_guess.then_some("Which trains it heads is judged by where it stands.");
        claims.push(Claim { doubt, item: headed(cell), ..Claim::in_cell(cell, Reach::Several) });
    }
    let by_mark = |mark: &str| {
        let item = || format!("days marked `{mark}`");
        let explained = statements.about_mark(mark, at);
        let is_code = explained.is_empty() && mark.len() > 1 && words::names_days(mark);
        let code =
            is_code.then(|| Claim { item: Some(item()), ..Claim::in_cell(&train.name.saying(mark), Reach::Own) });
        let explained =
            explained.into_iter().filter_map(|index| Claim::stated(index, &statements.all[index], origin, item()));
        explained.chain(code).collect::<Vec<_>>()
    };
    let timed: Vec<_> = train.timed().collect();
    let nights = |time: i64| time / DAY_S - timed[0].1 / DAY_S;
    let whole_run = timed.last().map_or(0, |last| nights(last.1));
    let reads_up = train.reads_up == Some(true);
    let cells = said.labelled.iter().chain(&said.above).map(|cell| (cell, !reads_up || said.below.is_empty()));
    for (cell, is_at_start) in cells.chain(said.below.iter().map(|cell| (cell, reads_up))) {
        let explained = by_mark(&cell.text).into_iter().filter(|claim| claim.statement.is_some()).collect::<Vec<_>>();
        let mut claim = Claim::in_cell(cell, Reach::Own);
        if claim.phrase.side.map_or(!is_at_start, |side| side == Side::Arrive) {
            (claim.reach, claim.nights) = (Reach::End, whole_run);
        }
        let is_labelled = said.labelled.as_ref().is_some_and(|own| own.place.is_same(&cell.place));
        if !is_labelled
            && !is_unmistakable(&cell.text)
            && !mentions_days(&cell.text)
            && !cell.text.contains(['&', ',', '-'])
        {
            claim.doubt = Some("Its letters are taken for the initials of days.");
        }
        claims.extend(if explained.is_empty() { vec![claim] } else { explained });
    }
    for cell in &said.among {
        claims.push(Claim {
            doubt: Some("It stands in the train's column, clear of its times."),
            ..Claim::in_cell(cell, Reach::Own)
        });
    }
    claims.extend(said.marks.iter().chain(&said.letters).flat_map(|mark| by_mark(mark)));
    for &(time, seconds) in &timed {
        let reach = match time.station {
            station if station == timed[0].0.station => Reach::Own,
            station if station == timed[timed.len() - 1].0.station => Reach::End,
            _ => Reach::OnTheWay,
        };
        let doubt = (reach == Reach::End).then_some("The mark is on the train's last time only.");
        let marked = time.marks.iter().flat_map(|mark| by_mark(mark));
        claims.extend(marked.map(|claim| Claim {
            reach,
            nights: nights(seconds),
            doubt: doubt.or(claim.doubt),
            ..claim
        }));
    }
    let item = || format!("days of train {} by its note", train.name.text);
    claims.extend(notes.iter().filter_map(|&index| Claim::stated(index, &statements.all[index], origin, item())));
    claims.sort_by_key(|claim| claim.reach);
    claims
}
