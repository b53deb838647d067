//! One cell at the head of a train's column, such as `No. 303 Daily A.M.`

use super::token::has_digit;
use super::words;
use crate::time::spelling::{self, Half, Side, is_reference};

#[derive(Default)]
pub(super) struct Caption {
    /// What is left when the rest is taken out: the train's name, if anything.
    pub rest: String,
    pub half: Option<Half>,
    pub side: Option<Side>,
    pub days: Option<String>,
    pub class: Option<&'static str>,
    pub marks: Vec<String>,
}

/// Takes a cell apart. Days and class are looked for only `with_particulars`.
pub(super) fn caption(text: &str, with_particulars: bool) -> Caption {
    const MOST_WORDS: usize = 8;
    let marks = text.matches(|c| is_reference(c) && !"#+°".contains(c)).map(str::to_owned).collect();
    let text = text.replace(|c| is_reference(c) && !"#+°".contains(c), " ");
    let mut words: Vec<&str> = text.split_whitespace().collect();
    let mut caption = Caption { marks, ..Caption::default() };
    // Takes the longest run of words that passes the test, from the end or else from the start.
    let mut take = |most: usize, test: &dyn Fn(&str) -> bool| {
        let lengths = || (1..=most.min(words.len())).rev();
        let ends = lengths().map(|length| words.len() - length..words.len());
        let run = ends.chain(lengths().map(|length| 0..length)).find(|run| test(&words[run.clone()].join(" ")))?;
        Some(words.drain(run).collect::<Vec<_>>().join(" "))
    };
    let is_alone = !text.trim().contains(' ');
    let is_half = |text: &str| spelling::half(text).is_some() && (is_alone || crate::input::key(text).len() == 2);
    caption.half = take(2, &is_half).and_then(|word| spelling::half(&word));
    caption.side =
        take(1, &|word| word.len() > 1 && spelling::side(word).is_some()).and_then(|word| spelling::side(&word));
    // `MT 12` is a name, and `Daily 12` is not.
    let is_whole_or_spelt = |days: &str| {
        let is_code = ["SO", "SX"].contains(&days.trim_matches(['(', ')']));
        words::names_days(days)
            && (!has_digit(&text) && days.len() + 6 >= text.len() || is_code || has_digit(&text) && days.len() > 2)
    };
    if with_particulars {
        caption.days = take(MOST_WORDS, &is_whole_or_spelt);
        caption.class =
            take(2, &|class| has_digit(&text) && words::class(class).is_some()).and_then(|word| words::class(&word));
    }
    let rest = words.join(" ");
    caption.rest = without_no(rest.trim_end_matches([',', ' '])).into();
    caption
}

/// `No. 303` is train 303.
fn without_no(name: &str) -> &str {
    let start = name.find(|c: char| c.is_ascii_digit()).unwrap_or(0);
    let (prefix, number) = name.split_at(start);
    let is_no =
        words::is_among(&crate::input::key(prefix), "no nr nº trainno zugnr") || ["#", "N°"].contains(&prefix.trim());
    if is_no && !prefix.contains('-') { number } else { name }
}
