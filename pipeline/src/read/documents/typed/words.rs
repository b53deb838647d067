//! The words by which headings say what a row or a column holds.

use crate::common::text::{has_digit, key};
use crate::common::time::{DaySet, DayWordUsage};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RowLabel {
    Station,
    Train,
    Distance,
    Direction,
    Days,
    Class,
    /// `Ar/Lv`, `AM/PM` or `Time`: the cells speak for themselves.
    Marks,
    Platform,
    /// The train that the same stock works next.
    Forms,
    Line,
    /// `Time over subdivision`, `Average speed`: figures that follow from the times, and look like them.
    Summary,
    /// Engines, sources: something that is not read.
    Remark,
}

impl RowLabel {
    pub fn heads_table(self) -> bool {
        self <= Self::Direction
    }
}

const LABELS: [(RowLabel, &str); 10] = [
    (
        RowLabel::Station,
        "station stations stationname stationnames stationsandsidings stationssidings stops stopname place places \
         location locations timingpoint bahnhof bahnhöfe haltestelle betriebsstelle gare gares stazione stazioni \
         estación estaciones estacion stasjon",
    ),
    (
        RowLabel::Train,
        "train trains trainno trainnos trainnumber trainnumbers trainid no nos number numbers nr zug zugnr zugnummer \
         headcode reportingnumber trip treno tren trein tåg numéro",
    ),
    (RowLabel::Days, "days day runs runningdays daysofoperation daysrun frequency operates verkehrstage tage jours"),
    (RowLabel::Class, "class type kind traintype trainclass category gattung zuggattung"),
    (RowLabel::Marks, "arlv arrdep anab ad al ampm time times"),
    (RowLabel::Platform, "platform platforms plat plats plt pfm pl track gleis gl voie"),
    (
        RowLabel::Forms,
        "forms toform formsnext thenforms formstrain next nextworking nextworkings nexttrain nextservice nexttrip \
         worksnext becomes continuesas returnsas",
    ),
    (RowLabel::Line, "line linename branch subdivision strecke"),
    (RowLabel::Summary, "runningtime journeytime scheduletime elapsedtime totaltime duration tonnage"),
    (
        RowLabel::Remark,
        "note notes remark remarks comment comments footnote footnotes key name trainname operator route via engine \
         loco locomotive power path timingload stock unit diagram crew formedby formedof formedfrom previousworking direction dir from to origin destination consist equipment facilities \
         catering classes klasse source sources table page total date printed revised effective version exported \
         generated created author",
    ),
];

pub(super) fn label(text: &str) -> Option<RowLabel> {
    const LONGEST: usize = 60;
    if text.len() > LONGEST {
        return None;
    }
    let whole = key(text);
    let listed = LABELS.iter().find(|(_, words)| words.split(' ').any(|word| word == whole));
    listed.map(|&(label, _)| label).or_else(|| {
        let words = words(text);
        let is_unit = |word: &str| is_distance_word(word) || is_km_word(word);
        match &words[..] {
            [unit] if is_unit(unit) => Some(RowLabel::Distance),
            [unit, next, ..] if is_unit(unit) && (is_unit(next) || is_among(next, "from to in post posts ab von")) => {
                Some(RowLabel::Distance)
            }
            _ if words.iter().any(|word| is_direction(word))
                && words.iter().all(|word| is_direction(word) || is_among(word, "train trains read line")) =>
            {
                Some(RowLabel::Direction)
            }
            // `Northbound to Concord`
            [way, next, ..] if is_direction(way) && is_among(next, "to from") => Some(RowLabel::Direction),
            [one, next, ..]
                if (one == "time" && is_among(next, "over on"))
                    || (is_among(one, "average avg") && is_among(next, "speed miles mph")) =>
            {
                Some(RowLabel::Summary)
            }
            _ => None,
        }
    })
}

/// The words of a text, in lower case.
pub(super) fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn is_distance_word(word: &str) -> bool {
    is_miles_word(word) || is_among(word, "distance distances dist entfernung")
}

pub(super) fn is_miles_word(word: &str) -> bool {
    is_among(word, "mile miles mls mi mileage milepost mileposts mp")
}

pub(super) fn is_km_word(word: &str) -> bool {
    is_among(word, "km kms kil pk") || word.starts_with("kilom")
}

pub(super) fn is_direction(word: &str) -> bool {
    let stem = ["wards", "ward", "bound"].iter().find_map(|ending| word.strip_suffix(ending));
    is_among(word, "up down") || stem.is_some_and(|stem| is_among(stem, "north south east west in out up down"))
}

/// Whether a heading says `Read up`, or `Read down`.
pub(super) fn reads_up(text: &str) -> Option<bool> {
    let key = key(text);
    let says = |phrases: [&str; 2]| phrases.iter().any(|phrase| key.contains(phrase));
    match (says(["readup", "readsup"]) || text.contains('↑'), says(["readdown", "readsdown"]) || text.contains('↓'))
    {
        (true, false) => Some(true),
        (false, true) => Some(false),
        _ => None,
    }
}

/// The class of train that a word in a heading stands for.
pub(super) fn class(text: &str) -> Option<&'static str> {
    let classes = [
        ("passenger", "passenger pass psgr pgr express exp local mail parl stopping fast railcar motor"),
        ("freight", "freight frt fgt goods gds mineral wayfreight localfreight fastfreight"),
        ("mixed", "mixed mxd"),
    ];
    let key = key(text);
    classes.into_iter().find(|(_, words)| is_among(&key, words)).map(|(class, _)| class)
}

/// `1, 2, 3`, `1 & 2` or `1, 2, P`: the classes of carriage in a train.
pub(super) fn is_carriage_classes(text: &str) -> bool {
    let words = words(text);
    let is_class = |word: &String| is_among(word, "1 2 3 4 1st 2nd 3rd p parl gov class cl kl and");
    words.len() > 1 && words.iter().all(is_class)
}

/// Whether a text names days, whatever its file may mean by `Weekdays`.
pub(super) fn names_days(text: &str) -> bool {
    let usage = DayWordUsage { weekdays: Some(DaySet::DAILY), is_german: false };
    // `TO` is Tuesdays only.
    let is_english = is_among(text.trim_end_matches([':', '.']), "To to Two two");
    text.len() <= 80 && key(text).len() > 1 && !has_digit(text) && !is_english && DaySet::read(text, usage).is_ok()
}
/// Whether a text reads like a sentence, and not like a name.
pub(super) fn is_prose(text: &str) -> bool {
    let is_plain = |word: &&str| word.len() > 1 && word.trim_end_matches([',', '.']).chars().all(char::is_lowercase);
    text.split(' ').filter(is_plain).count() >= 3
}

pub(super) fn is_ditto(text: &str) -> bool {
    let marks = ["\"", "''", ",,", "”", "“", "„", "〃", "»", "″", "’’", "do", "ditto", "dto", "idem"];
    marks.iter().any(|mark| text.trim_matches(['.', '-', ' ']).eq_ignore_ascii_case(mark)) && text != "Do"
}
