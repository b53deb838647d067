//! What a sentence is about, as far as its words show.

use super::day_phrases::mentions_days;
use super::words::{is_among, words};
use crate::common::text::has_digit;
use crate::common::time::spelling::is_reference;

/// Whether a text says what trains do. `Bull Run` and `Will Rogers` are places.
pub(super) fn has_verb(text: &str) -> bool {
    let words = words(text);
    let is_said = |[one, next]: &[String; 2]| {
        let has_subject = is_among(one, "not will does trains") || has_digit(one);
        is_among(one, "runs operates stops calls connects")
            || is_among(next, "runs operates")
            || (has_subject && is_among(next, "run operate stop call"))
    };
    let denies =
        words.first().is_some_and(|first| first == "no") && words.iter().any(|it| is_among(it, "trains service"));
    denies || words.array_windows().any(is_said)
}

/// Whether a text is a note about trains, which cannot be a station's name.
pub(super) fn is_note(text: &str) -> bool {
    let begins_as_one = || text.starts_with(is_reference) || text.to_lowercase().starts_with("nos");
    text.len() > 9 && text.contains(' ') && (has_verb(text) || (begins_as_one() && mentions_days(text)))
}

/// Whether a title says when the timetable takes effect.
pub(super) fn is_dated(text: &str) -> bool {
    words(text).iter().any(|word| is_among(word, "effective effect commencing superseding"))
}

pub(super) fn is_about_stops(text: &str) -> bool {
    let words = words(text);
    let sets_down =
        |[one, next]: &[String; 2]| is_among(one, "set sets take takes pick picks") && is_among(next, "down up");
    words.iter().any(|word| is_among(word, "stop stops call calls calling flag request"))
        || words.array_windows().any(sets_down)
}

pub(super) fn is_about_all_trains(text: &str) -> bool {
    let words = words(text);
    (words.first().is_some_and(|first| first == "trains") && has_verb(text))
        || words.array_windows().any(|[one, next]| is_among(one, "all both") && next == "trains")
}
