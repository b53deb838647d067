//! Settles the days of each train, and warns of days that are named and not applied.

use std::collections::BTreeSet;

use super::clues::{self, Clue, ClueExtent};
use super::day_phrases::{Sense, mentions_days, phrase};
use super::statements::{NoteClause, Statements, Topic};
use super::weekdays::Week;
use super::weighing::Weighing;
use super::{TypedTable, sentences, stops, subjects, titles};
use crate::common::problem::Problem;
use crate::common::text::argument;
use crate::common::time::DaySet;
use crate::read::basis::Basis;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{RunningDays, TrainColumn};

/// What is kept from train to train.
struct Settling<'a> {
    week: Week,
    statements: &'a Statements<'a>,
    /// The statements that were applied, or of which the user has heard.
    heeded: BTreeSet<usize>,
    /// What has been told, so that it is told once.
    told: BTreeSet<String>,
    /// The trains whose days an option or the manifest gives, in lower case.
    given: BTreeSet<String>,
    /// Whether any other train has no days of its own.
    any_open: bool,
}

impl Settling<'_> {
    /// Whether some train's days may be wrong for want of a statement.
    fn matters(&self, statement: &NoteClause) -> bool {
        match &statement.subject {
            Topic::Trains(names) => !names.iter().all(|name| self.given.contains(name)),
            Topic::Mark(_) if phrase(&statement.predicate).is_some() && statement.after.is_none() => self.any_open,
            Topic::Mark(_) | Topic::Column(_) => true,
            Topic::Unnamed => self.any_open || sentences::has_verb(&statement.clause),
        }
    }
}

fn help_for(train: &TrainColumn) -> String {
    format!("give the days in a `Days` row, or with --runs {}", argument(&format!("{}=DAYS", train.name.shown())))
}

impl DocumentReader<'_> {
    pub(super) fn settle_days(&mut self, tables: &mut [TypedTable], statements: &Statements, week: Week) {
        let (titles, mentions) = (titles::of_tables(tables, statements), subjects::mentions(tables, statements));
        let in_manifest = self.manifest.entries.running_days.iter().flat_map(|entry| &entry.trains);
        let in_manifest: BTreeSet<&String> = in_manifest.map(|train| train.get_ref()).collect();
        let (heeded, told, given, any_open) = Default::default();
        let mut settling = Settling { week, statements, heeded, told, given, any_open };
        for (nth, (TypedTable { sheet, at, .. }, titles)) in tables.iter_mut().zip(&titles).enumerate() {
            for (index, train) in sheet.trains.iter_mut().enumerate() {
                let mentions = mentions.get(&(nth, index)).map_or(&[][..], Vec::as_slice);
                let origin = train.times.first().map_or("", |time| &sheet.stations[time.station].name.text);
                let mut clues = clues::about(train, origin, *at, titles, mentions, statements);
                settling.heeded.extend(clues.iter().filter_map(|clue| clue.statement));
                if let Some(days) = sheet.settings.days_of(&train.name.text) {
                    let basis = Some(Basis::assumed("An option says so."));
                    train.days = Some(RunningDays { days, place: train.name.place.clone(), basis });
                    settling.given.insert(train.name.text.to_lowercase());
                    continue;
                }
                // The manifest prevails over all but the train's own column.
                let is_given = in_manifest.contains(&train.name.text);
                settling.given.extend(is_given.then(|| train.name.text.to_lowercase()));
                clues.retain(|clue| !is_given || clue.item.is_none());
                let is_open =
                    !is_given && !clues.iter().any(|clue| matches!(clue.extent, ClueExtent::Own | ClueExtent::End));
                train.days = self.weigh(clues, train, &mut settling);
                if is_open {
                    settling.any_open = true;
                    self.warn_of_bare_marks(train, |mark| statements.about_mark(mark, *at).is_empty(), &mut settling);
                }
            }
        }
        self.warn_of_unheeded(tables, &settling);
    }

    /// The days that the clues leave a train with.
    fn weigh(&mut self, clues: Vec<Clue>, train: &TrainColumn, settling: &mut Settling) -> Option<RunningDays> {
        let mut weighing = Weighing::default();
        for clue in clues {
            if let Some(named) = self.problems.keep_at(settling.week.read(&clue.phrase.days), &clue.cell.place) {
                weighing.add(clue, named);
            }
        }
        let days = weighing.days.unwrap_or(DaySet::DAILY);
        // A title gives way in silence, and a rule such as `No trains run on Sundays` does not.
        let is_broken_rule = |(clue, named): &&(Clue, DaySet)| {
            let is_rule = sentences::has_verb(&clue.cell.text) && !clue.cell.text.contains("unless");
            is_rule && clue.phrase.sense == Sense::Except && !days.is_within(*named)
        };
        for clue in
            weighing.refused.iter().chain(weighing.overruled.iter().filter(is_broken_rule).map(|(clue, _)| clue))
        {
            self.warn_of_refused(clue, days, train, settling);
        }
        for (clue, named) in &weighing.used {
            self.explain_weekdays(&clue.phrase.days, &clue.cell, &mut settling.week);
            self.explain_clue(clue, *named, train, settling);
        }
        let basis = weighing.used.iter().find_map(|(clue, _)| clue.doubt).map(Basis::assumed);
        Some(RunningDays { days, place: weighing.used.last()?.0.cell.place.clone(), basis })
    }

    fn explain_clue(&mut self, clue: &Clue, named: DaySet, train: &TrainColumn, settling: &mut Settling) {
        let own = || clue.doubt.map(|_| format!("days headed `{}`", clue.cell.shown()));
        let Some(item) = clue.item.clone().or_else(own) else { return };
        let value = format!("{}{}", if clue.phrase.sense == Sense::Also { "also " } else { "" }, named.in_words());
        let why = match clue.extent {
            ClueExtent::Several => "It heads them all, but for any with days of its own.",
            _ => "The file says so.",
        };
        let why = clue.doubt.unwrap_or(why);
        if !settling.told.insert(format!("{item}: {value}. {why}")) {
            return;
        }
        let (inference, place) = (Inference::new(item, value, why), &clue.cell.place);
        if clue.doubt.is_some() {
            self.assume(place, inference.help(help_for(train)))
        } else {
            self.infer(place, inference)
        }
    }

    fn warn_of_refused(&mut self, clue: &Clue, days: DaySet, train: &TrainColumn, settling: &mut Settling) {
        let item = format!("days in `{}` for train {}", clue.cell.shown(), train.name.shown());
        let though =
            if clue.extent > ClueExtent::Own { "They stand after its first time" } else { "It has other days too" };
        let why = format!("{though}, and it is taken to run {}.", days.in_words());
        if settling.told.insert(item.clone()) {
            self.assume(&clue.cell.place, Inference::new(item, "not applied", why).help(help_for(train)));
        }
    }

    /// A mark at the head of a column nearly always gives the train's days.
    fn warn_of_bare_marks(&mut self, train: &TrainColumn, is_bare: impl Fn(&str) -> bool, settling: &mut Settling) {
        let first = train.times.iter().take(1).flat_map(|time| time.marks.iter().map(move |mark| (mark, &time.cell)));
        let first = first.filter(|(mark, _)| stops::usual_meaning(mark).is_none());
        for (mark, cell) in train.said.marks.iter().map(|mark| (mark, &train.name)).chain(first) {
            if is_bare(mark) && settling.told.insert(mark.clone()) {
                let (name, days) =
                    (train.name.shown(), train.days.as_ref().map_or(DaySet::DAILY, |own| own.days).in_words());
                let cause =
                    format!("no footnote explains the mark `{mark}` on train {name}, which is taken to run {days}");
                let help = format!("add a line such as `{mark} Daily except Sunday`, or {}", help_for(train));
                self.problems.push(Problem::warning(cause).at(&cell.place).help(help));
            }
        }
    }

    /// Warns of each statement that names days and was applied to no train.
    fn warn_of_unheeded(&mut self, tables: &[TypedTable], settling: &Settling) {
        let trains = || tables.iter().flat_map(|table| &table.sheet.trains);
        if trains().all(|train| settling.given.contains(&train.name.text.to_lowercase())) {
            return;
        }
        let is_daily = |train: &&TrainColumn| train.days.as_ref().is_none_or(|own| own.days == DaySet::DAILY);
        let not_daily: BTreeSet<String> =
            trains().filter(|train| !is_daily(train)).map(|train| train.name.text.to_lowercase()).collect();
        for (index, statement) in settling.statements.all.iter().enumerate() {
            let are_daily = match &statement.subject {
                Topic::Trains(names) => !names.iter().any(|name| not_daily.contains(name)),
                _ => not_daily.is_empty(),
            };
            let others =
                ["Daily", "daily", "DAILY"].iter().fold(statement.clause.clone(), |text, word| text.replace(word, ""));
            let is_so_already = are_daily && !mentions_days(&others);
            if settling.heeded.contains(&index)
                || is_so_already
                || !mentions_days(&statement.clause)
                || !settling.matters(statement)
            {
                continue;
            }
            let (cell, is_plain) =
                (statement.note.cell.saying(&statement.clause), phrase(&statement.predicate).is_some());
            let why = match &statement.subject {
                Topic::Mark(_) | Topic::Trains(_) if sentences::is_about_stops(&cell.text) => {
                    "A stop cannot have days of its own.".into()
                }
                Topic::Mark(mark) if is_plain && statement.after.is_none() => {
                    format!("No train has the mark `{mark}`.")
                }
                Topic::Trains(names) if is_plain && statement.after.is_none() => {
                    format!("No table has train {}.", names.join(" or "))
                }
                _ => "It is not plain which trains run on which days.".into(),
            };
            let help = "give the trains' days in a `Days` row, or with --runs TRAIN=DAYS";
            self.assume(
                &cell.place,
                Inference::new(format!("days in `{}`", cell.shown()), "not applied", why).help(help),
            );
        }
    }
}
