//! The commands that run a case, or one failed day of it, again.

use super::case::BLOCK_DAYS;
use super::spells::block_of;
use super::{Round, Sampling, StudyCase, Trials};
use crate::read::dataset::Dataset;

/// How many failed days are described.
const MOST_FAILURES: usize = 3;

impl Trials<'_> {
    /// The command that runs a case by itself.
    pub fn command(&self, case: &StudyCase, seed: u64) -> String {
        let Sampling { delay_mean_min, extra_class, extra_chance, .. } = self.sampling;
        let mut options = vec![("layout", case.layout.clone())];
        options.extend(case.moves.iter().map(|each| ("siding", each.to_string())));
        options.extend(
            Some(&case.setting.row.scenario).filter(|name| !name.is_empty()).map(|name| ("scenario", name.clone())),
        );
        if case.extras > 0 {
            options.extend([("extras", case.extras.to_string()), ("extra-chance", extra_chance.to_string())]);
            options.extend(extra_class.clone().map(|class| ("extra-class", class)));
        }
        options.extend([("delay-mean", delay_mean_min.to_string()), ("seed", seed.to_string())]);
        let options: String = options.iter().map(|(key, value)| format!(" --{key} {}", quoted(value))).collect();
        format!("trainsheet study delays {}{options}", self.dataset.argument())
    }

    pub(super) fn fail(&mut self, case: &StudyCase, round: &Round, day: u32, cause: &str) {
        self.failed_days += 1;
        if self.failures.len() < MOST_FAILURES {
            let (mut command, last) = (self.command(case, round.seed), round.last_day(self.sampling));
            if block_of(day, last).len() < BLOCK_DAYS as usize {
                command += &format!(" --days {last}");
            }
            self.failures
                .push(format!("day {day} failed on {}: {cause}\n  replay it: {command} --day {day}", case.name));
        }
    }
}

impl Dataset {
    /// What names it on the command line.
    pub(crate) fn argument(&self) -> String {
        quoted(&self.folder.on_disk().map_or(self.name().into(), |path| path.display().to_string()))
    }
}

/// A word as a POSIX shell needs it.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "-_./".contains(letter));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
