//! One cell at the head of a train's column, such as `No. 303 Daily A.M.`

use super::day_phrases::{mentions_days, pairs_of_letters, phrase};
use super::words;
use crate::common::text::has_digit;
use crate::common::time::spelling::{self, CallSide, Half, is_reference};

#[derive(Default)]
pub(super) struct Caption {
    /// What is left when the rest is taken out: the train's name, if anything.
    pub rest: String,
    pub half: Option<Half>,
    pub side: Option<CallSide>,
    pub days: Option<String>,
    pub class: Option<&'static str>,
    pub marks: Vec<String>,
}

/// Takes a cell apart. Days and class are looked for only `with_particulars`.
pub(super) fn caption(text: &str, with_particulars: bool) -> Caption {
    const MOST_WORDS: usize = 12;
    let is_mark = |c: char| is_reference(c) && !"#+°".contains(c);
    // `#5` is a name, and `5#` has a mark.
    let (text, hash) =
        text.strip_suffix('#').filter(|rest| !rest.ends_with("Train ")).map_or((text, None), |rest| (rest, Some("#")));
    let marks = text.split(|c| !is_mark(c)).filter(|run| !run.is_empty());
    let marks = marks
        .flat_map(|run| if run == "**" { vec![run] } else { run.matches(is_mark).collect() })
        .chain(hash)
        .map(str::to_owned)
        .collect();
    let text = text.replace(is_mark, " ");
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
    let is_half =
        |text: &str| spelling::half(text).is_some() && (is_alone || crate::common::text::key(text).len() == 2);
    caption.half = take(2, &is_half).and_then(|word| spelling::half(&word));
    caption.side =
        take(1, &|word| word.len() > 1 && spelling::side(word).is_some()).and_then(|word| spelling::side(&word));
    // `MT 12` is a name, and `Daily 12` is not.
    let is_whole_or_spelt = |days: &str| {
        let bare = days.trim_matches(['(', ')']);
        let is_code = ["SO", "SX"].contains(&bare) || (pairs_of_letters(bare) > 0 && text.ends_with(days));
        let rest = text.replacen(days, "", 1);
        let is_idle = |word: &String| word.len() <= 2 && word != "ex" || side_or_half(word);
        let is_about_more =
            words::words(&rest).iter().any(|word| words::is_among(word, "not except ex only stops stop"))
                || mentions_days(&rest);
        let is_phrase = phrase(days).is_some() && mentions_days(days) && !days.to_lowercase().starts_with("no.");
        let stands_out = if has_digit(&text) {
            days.len() > 2 && !words::is_prose(&rest)
        } else {
            words::words(&rest).iter().all(is_idle)
        };
        (words::names_days(days) || is_phrase) && !is_about_more && (is_code || stands_out)
    };
    if with_particulars {
        caption.days = take(MOST_WORDS, &is_whole_or_spelt);
        let class =
            take(2, &|class| has_digit(&text) && words::class(class).is_some()).and_then(|word| words::class(&word));
        caption.class = class.or_else(|| phrase(caption.days.as_ref()?)?.class);
    }
    let rest = words.join(" ");
    caption.rest = without_no(rest.trim_end_matches([',', ' '])).into();
    caption
}

fn side_or_half(word: &str) -> bool {
    spelling::side(word).is_some() || spelling::half(word).is_some()
}

impl Caption {
    /// Some days, with the `Arrive` or `Leave` that says which end of the run they are for.
    pub fn with_side(&self, days: &str) -> String {
        match self.side.filter(|_| phrase(days).is_some()) {
            Some(CallSide::Arrive) => format!("Arrive {days}"),
            Some(CallSide::Leave) => format!("Leave {days}"),
            None => days.into(),
        }
    }
}

/// `No. 303` is train 303.
pub(super) fn without_no(name: &str) -> &str {
    let start = name.find(|c: char| c.is_ascii_digit()).unwrap_or(0);
    let (prefix, number) = name.split_at(start);
    let is_no = words::is_among(&crate::common::text::key(prefix), "no nr nº trainno zugnr")
        || ["#", "N°"].contains(&prefix.trim());
    if is_no && !prefix.contains('-') { number } else { name }
}
