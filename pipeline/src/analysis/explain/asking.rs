//! Names and times as people type them.

use crate::common::problem::Problem;
use crate::common::time::clock::{self, Dial};
use crate::common::time::{DAY_S, HOUR_S};

/// The known name that was meant. Case, spaces, punctuation, O for zero and a
/// leading "train", "signal" or "No." are passed over, unless two names differ by no more.
pub(super) fn known<'a>(kind: &str, typed: &str, names: &[&'a str]) -> Result<&'a str, Problem> {
    let bare = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "").replace('o', "0");
    let whole = bare(typed);
    let unprefixed = [kind, "no"].iter().fold(&*whole, |rest, word| rest.strip_prefix(&bare(word)).unwrap_or(rest));
    let only = |fits: &dyn Fn(&str) -> bool| {
        let mut found = names.iter().copied().filter(|name| fits(name));
        found.next().filter(|&first| found.all(|other| other == first))
    };
    only(&|name| name == typed)
        .or_else(|| only(&|name| bare(name) == whole))
        .or_else(|| only(&|name| bare(name) == unprefixed))
        .ok_or_else(|| Problem::unknown(kind, typed, names))
}

/// A time of day as a moment of a run, which may go on past midnight. A time
/// without AM or PM is on the 24-hour clock, unless only the other half of the day fits.
pub(super) fn moment(typed: &str, (first, last): (i64, i64)) -> Result<i64, Problem> {
    let reading = clock::read(&with_minutes(typed.trim())).or_else(|_| clock::read(typed))?;
    let other_half = (reading.dial == Dial::Either).then_some((reading.seconds + 12 * HOUR_S) % DAY_S);
    let mut moments = [reading.seconds].into_iter().chain(other_half).flat_map(|time| [time, time + DAY_S]);
    moments.find(|time| (first..=last).contains(time)).ok_or_else(|| {
        let [first, last] = [first, last].map(clock::format);
        Problem::error(format!("the scenario runs from {first} to {last}, and {typed} is not within it"))
    })
}

/// `4pm` as `4:00pm`, and `1635` as `16:35`.
fn with_minutes(typed: &str) -> String {
    let (digits, rest) = typed.split_at(typed.find(|c: char| !c.is_ascii_digit()).unwrap_or(typed.len()));
    match digits.len() {
        _ if rest.starts_with([':', '.']) => typed.into(),
        length @ 3..=4 => format!("{}:{}{rest}", &digits[..length - 2], &digits[length - 2..]),
        _ => format!("{digits}:00{rest}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_however_it_is_typed_but_never_guessed() {
        let names = ["351-X", "313", "N-1", "N1", "LAO6"];
        for (typed, meant) in [("351x", "351-X"), ("No. 313", "313"), ("train 313", "313"), ("LA0 6", "LAO6")] {
            assert_eq!(known("train", typed, &names), Ok(meant));
        }
        assert_eq!(known("train", "N1", &names), Ok("N1"));
        assert!(known("train", "n 1", &names).is_err() && known("train", "31", &names).is_err());
    }

    #[test]
    fn a_time_is_taken_in_the_half_of_the_day_that_the_run_covers() {
        let evening = (16 * HOUR_S, 25 * HOUR_S);
        for typed in ["5:00 PM", "5pm", "5:00", "17:00", "1700", "5"] {
            assert_eq!(moment(typed, evening), Ok(17 * HOUR_S), "{typed}");
        }
        assert_eq!(moment("12:30", evening), Ok(24 * HOUR_S + 1800));
        assert_eq!(moment("5:00", (0, DAY_S)), Ok(5 * HOUR_S));
        assert!(moment("5:00 AM", evening).is_err() && moment("tea", evening).is_err());
    }
}
