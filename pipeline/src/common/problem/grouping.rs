//! Problems that are alike, put together.

use std::collections::BTreeMap;

use super::Problem;

/// The problems by their kinds, in the order in which each kind first comes.
pub(super) fn by_kind<'a>(problems: &[&'a Problem]) -> Vec<Vec<&'a Problem>> {
    grouped(problems, |problem| (problem.severity, problem.file(), wording(&problem.cause)))
}

/// The last words of a cause that are neither quoted, nor names, nor figures.
fn wording(cause: &str) -> Vec<&str> {
    let words = cause.split('`').step_by(2).flat_map(|unquoted| unquoted.split([' ', ',', '.', ':', ';']));
    let mut plain: Vec<_> =
        words.filter(|word| !word.is_empty() && word.bytes().all(|letter| letter.is_ascii_lowercase())).collect();
    plain.split_off(plain.len().saturating_sub(3))
}

/// The problems that say the same thing together. Every kind has a turn before any has a second.
pub(crate) fn varied<'a>(problems: &[&'a Problem]) -> Vec<Vec<&'a Problem>> {
    let mut turns: Vec<_> = by_kind(problems).iter().flat_map(|kind| by_cause(kind).into_iter().enumerate()).collect();
    turns.sort_by_key(|(turn, _)| *turn);
    turns.into_iter().map(|(_, same)| same).collect()
}

pub(super) fn by_cause<'a>(problems: &[&'a Problem]) -> Vec<Vec<&'a Problem>> {
    grouped(problems, |problem| &problem.cause)
}

fn grouped<'a, K: Ord>(problems: &[&'a Problem], key: impl Fn(&'a Problem) -> K) -> Vec<Vec<&'a Problem>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), BTreeMap::new());
    for &problem in problems {
        let place = *places.entry(key(problem)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(problem);
    }
    groups
}
