//! Settles the days of each train, and warns of days that are named and not applied.

use std::collections::{BTreeMap, BTreeSet};

use super::Table;
use super::claims::{self, Claim, Reach};
use super::day_phrases::{Sense, mentions_days, phrase};
use super::notes::Standing;
use super::statements::{Statements, Subject};
use super::titles;
use super::weekdays::Week;
use super::words;
use crate::basis::Basis;
use crate::documents::Reader;
use crate::documents::inference::Inference;
use crate::documents::sheet::{RunningDays, TrainColumn, argument};
use crate::problem::Problem;
use crate::time::Days;
use crate::time::spelling::Side;

/// What is kept from train to train.
struct Settling<'a> {
    week: &'a mut Week,
    /// The statements that were applied, or of which the user has heard.
    heeded: BTreeSet<usize>,
    /// The inferences that have been told.
    told: BTreeSet<(String, String)>,
}

fn help_for(train: &TrainColumn) -> String {
    format!("give its days in a `Days` row, or with --runs {}", argument(&format!("{}=DAYS", train.name.shown())))
}

impl Reader<'_> {
    pub(super) fn settle_days(&mut self, tables: &mut [Table], statements: &Statements, week: &mut Week) {
        let titles = titles::of_tables(tables, statements);
        let named = named_in_notes(tables, statements);
        let in_manifest: BTreeSet<&str> = self
            .manifest
            .entries
            .running_days
            .iter()
            .flat_map(|entry| &entry.trains)
            .map(|it| it.get_ref().as_str())
            .collect();
        let mut settling = Settling { week, heeded: BTreeSet::new(), told: BTreeSet::new() };
        // The trains whose days the user has given, and whether any other is left with none of its own.
        let (mut given, mut any_open, mut all_given) = (BTreeSet::new(), false, true);
        for (nth, (table, titles)) in tables.iter_mut().zip(&titles).enumerate() {
            for (index, train) in table.sheet.trains.iter_mut().enumerate() {
                let notes = named.get(&(nth, index)).map_or(&[][..], Vec::as_slice);
                let origin = train.times.first().map_or("", |time| &table.sheet.stations[time.station].name.text);
                let mut claims = claims::about(train, origin, table.at, titles, notes, statements);
                let option = table.sheet.settings.days_of(&train.name.text);
                let is_given = option.is_some() || in_manifest.contains(train.name.text.as_str());
                if is_given {
                    given.insert(train.name.text.to_lowercase());
                    settling.heeded.extend(claims.iter().filter_map(|claim| claim.statement));
                    claims.retain(|claim| claim.item.is_none() && option.is_none());
                }
                let has_own = claims.iter().any(|claim| matches!(claim.reach, Reach::Own | Reach::End));
                any_open |= !is_given && !has_own;
                all_given &= is_given;
                train.days = self.weigh(claims, train, statements, &mut settling);
                if let Some(days) = option {
                    let basis = Some(Basis::assumed("An option says so."));
                    train.days = Some(RunningDays { days, place: train.name.place.clone(), basis });
                }
                if !is_given && !has_own {
                    self.warn_of_bare_marks(
                        train,
                        |mark| statements.about_mark(mark, table.at).is_empty(),
                        &mut settling,
                    );
                }
            }
        }
        let all_daily = tables
            .iter()
            .flat_map(|table| &table.sheet.trains)
            .all(|it| it.days.as_ref().is_none_or(|it| it.days == Days::DAILY));
        for (index, statement) in statements.all.iter().enumerate() {
            let says_daily = || all_daily && !mentions_days(&statement.clause.to_lowercase().replace("daily", ""));
            let matters = match &statement.subject {
                Subject::Trains(names) => !names.iter().all(|name| given.contains(name)),
                Subject::Column(_) => true,
                Subject::Mark(_) if phrase(&statement.predicate).is_some() && statement.after.is_none() => any_open,
                Subject::Mark(_) => true,
                Subject::Unnamed => any_open || words::has_verb(&statement.clause),
            };
            if matters
                && !all_given
                && !settling.heeded.contains(&index)
                && mentions_days(&statement.clause)
                && !says_daily()
            {
                let cell = statement.note.cell.saying(&statement.clause);
                let why = match &statement.subject {
                    subject if *subject != Subject::Unnamed && words::is_about_stops(&cell.text) => {
                        "A stop cannot have days of its own.".into()
                    }
                    Subject::Mark(mark) if phrase(&statement.predicate).is_some() => {
                        format!("No train has the mark `{mark}`.")
                    }
                    Subject::Trains(names) if phrase(&statement.predicate).is_some() => {
                        format!("No table has train {}.", names.join(" or "))
                    }
                    _ => "It is not plain which trains run on which days.".into(),
                };
                let inference = Inference::new(format!("days in `{}`", cell.shown()), "not applied", why);
                self.assume(
                    &cell.place,
                    inference.help("give the trains' days in a `Days` row, or with --runs TRAIN=DAYS"),
                );
            }
        }
    }

    /// The days that the claims leave a train with.
    fn weigh(
        &mut self,
        claims: Vec<Claim>,
        train: &TrainColumn,
        statements: &Statements,
        settling: &mut Settling,
    ) -> Option<RunningDays> {
        let (mut held, mut used): (Option<(Days, Reach)>, Vec<(Claim, Days)>) = (None, Vec::new());
        let mut overruled = Vec::new();
        for mut claim in claims {
            settling.heeded.extend(claim.statement);
            let Some(named) = self.problems.keep_at(settling.week.read(&claim.phrase.days), &claim.cell.place) else {
                continue;
            };
            let at_start = named.earlier_by(claim.nights);
            let own =
                if claim.phrase.side == Some(Side::Arrive) || claim.reach == Reach::Own { at_start } else { named };
            let days = match (held, claim.phrase.sense) {
                (Some((days, _)), Sense::Also) => days.union(own),
                (None, Sense::Also) => Days::DAILY,
                (Some((days, _)), Sense::Except) if !days.intersection(own).is_empty() => days.intersection(own),
                _ => own,
            };
            let (before, reach) = held.unwrap_or((Days::DAILY, Reach::Several));
            let is_late = claim.reach > Reach::Own;
            let agrees = before == days
                || (is_late && (before == at_start || before.is_within(named) && claim.phrase.sense == Sense::Except));
            let is_contradicted = reach > Reach::Several && claim.phrase.sense == Sense::Only;
            let may_be_for_a_call = claim.reach == Reach::OnTheWay
                || (is_late && held.is_some() && (reach > Reach::Several || claim.item.is_some()));
            if agrees && (reach > Reach::Several || may_be_for_a_call) {
                continue;
            } else if may_be_for_a_call || (is_contradicted && !days.is_within(before)) {
                self.disagree(&claim, before, train, settling);
                continue;
            } else if is_contradicted {
                claim.doubt = Some("The train is given more days elsewhere.");
            } else if claim.phrase.sense == Sense::Only || days == own {
                overruled.append(&mut used);
            }
            held = Some((days, claim.reach));
            used.push((claim, own));
        }
        let (days, _) = held?;
        for (claim, named) in overruled {
            let is_rule = claim.statement.is_some_and(|index| {
                let clause = &statements.all[index].clause;
                words::has_verb(clause) && !clause.contains("unless")
            });
            if is_rule && claim.phrase.sense == Sense::Except && !days.is_within(named) {
                self.disagree(&claim, days, train, settling);
            }
        }
        let doubt = used.iter().find_map(|(claim, _)| claim.doubt);
        for (claim, named) in &used {
            self.explain_weekdays(&claim.phrase.days, &claim.cell, settling.week);
            self.explain_claim(claim, *named, train, settling);
        }
        Some(RunningDays { days, place: used.last()?.0.cell.place.clone(), basis: doubt.map(Basis::assumed) })
    }

    fn explain_claim(&mut self, claim: &Claim, named: Days, train: &TrainColumn, settling: &mut Settling) {
        let own = || claim.doubt.map(|_| format!("days headed `{}`", claim.cell.shown()));
        let Some(item) = claim.item.clone().or_else(own) else { return };
        let value = format!("{}{}", if claim.phrase.sense == Sense::Also { "also " } else { "" }, named.in_words());
        if settling.told.insert((item.clone(), format!("{value}{:?}", claim.doubt))) {
            let says = if claim.reach == Reach::Several {
                "It heads them all, but for any with days of its own."
            } else {
                "The file says so."
            };
            match claim.doubt {
                Some(doubt) => self.assume(
                    &claim.cell.place,
                    Inference::new(item, value, doubt).help(format!(
                        "for train {} and any other, {}",
                        train.name.shown(),
                        help_for(train)
                    )),
                ),
                None => self.infer(&claim.cell.place, Inference::new(item, value, says)),
            }
        }
    }

    fn disagree(&mut self, claim: &Claim, days: Days, train: &TrainColumn, settling: &mut Settling) {
        let item = format!("days in `{}` for train {}", claim.cell.shown(), train.name.shown());
        let why = match claim.reach {
            Reach::End | Reach::OnTheWay => {
                format!("They stand after its first time, and it is taken to run {} all the way.", days.in_words())
            }
            _ => format!("It is given other days too, and is taken to run {}.", days.in_words()),
        };
        if settling.told.insert((item.clone(), String::new())) {
            self.assume(&claim.cell.place, Inference::new(item, "not applied", why).help(help_for(train)));
        }
    }

    /// A mark at the head of a column nearly always gives the train's days.
    fn warn_of_bare_marks(&mut self, train: &TrainColumn, is_bare: impl Fn(&str) -> bool, settling: &mut Settling) {
        let first =
            train.times.first().into_iter().flat_map(|time| time.marks.iter().map(move |mark| (mark, &time.cell)));
        let first = first.filter(|(mark, _)| super::stops::usual_meaning(mark).is_none());
        for (mark, cell) in train.said.marks.iter().map(|mark| (mark, &train.name)).chain(first) {
            if is_bare(mark) && settling.told.insert((mark.clone(), String::new())) {
                let days = train.days.as_ref().map_or(Days::DAILY, |it| it.days).in_words();
                let cause = format!(
                    "no footnote explains the mark `{mark}` on train {}, which is taken to run {days}",
                    train.name.shown()
                );
                let help = format!("add a line such as `{mark} Daily except Sunday`, or {}", help_for(train));
                self.problems.push(Problem::warning(cause).at(&cell.place).help(help));
            }
        }
    }
}

/// The statements that name each train, by the indices of its table and column. Of several trains
/// with one number, a note is about those in the nearest table that has one.
pub(super) fn named_in_notes(tables: &[Table], statements: &Statements) -> BTreeMap<(usize, usize), Vec<usize>> {
    let mut by_subject: BTreeMap<_, Vec<(usize, usize)>> = BTreeMap::new();
    let mut by_column = BTreeMap::new();
    for (nth, table) in tables.iter().enumerate() {
        for (index, train) in table.sheet.trains.iter().enumerate() {
            by_subject.entry(train.name.text.to_lowercase()).or_default().push((nth, index));
            by_column.insert((table.at, train.said.column), (nth, index));
        }
    }
    let mut named: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, statement) in
        statements.all.iter().enumerate().filter(|(_, it)| it.note.standing != Standing::SheetName)
    {
        let trains: Vec<(usize, usize)> = match &statement.subject {
            Subject::Trains(names) => names
                .iter()
                .filter_map(|name| by_subject.get(name))
                .flat_map(|namesakes| meant(namesakes, tables, statement.note.at))
                .collect(),
            Subject::Column(column) => by_column.get(&(statement.note.at, *column)).into_iter().copied().collect(),
            Subject::Mark(_) | Subject::Unnamed => continue,
        };
        trains.into_iter().for_each(|train| named.entry(train).or_default().push(index));
    }
    named
}

/// Columns of one number that start at different stations are one train's run through several tables.
fn meant(namesakes: &[(usize, usize)], tables: &[Table], at: super::notes::Position) -> Vec<(usize, usize)> {
    let start = |&(nth, index): &(usize, usize)| {
        let sheet = &tables[nth].sheet;
        sheet.trains[index].times.first().map(|time| &sheet.stations[time.station].key)
    };
    let distance =
        |&(nth, _): &(usize, usize)| (tables[nth].at.page != at.page, tables[nth].at.table.abs_diff(at.table));
    let is_nearest = |one: &&(usize, usize)| {
        namesakes.iter().all(|other| start(other) != start(one) || distance(other) >= distance(one))
    };
    namesakes.iter().filter(is_nearest).copied().collect()
}
