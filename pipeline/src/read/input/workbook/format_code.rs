//! The code of an Excel number format, such as `[$-409]h:mm\ AM/PM;@`, as symbols.

use std::cmp::Ordering;

/// Excel allows no longer code.
const LONGEST_CODE: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// Shown as it is.
    Letter(char),
    General,
    /// `@`, the place of a cell's text.
    Text,
    /// `0`
    Zero,
    /// `#` or `?`
    Digit,
    Point,
    /// A percentage, an exponent or a fraction.
    Scaling,
    Date,
    Hours {
        is_padded: bool,
    },
    /// The `[h]` by which the hours run on past 24.
    Elapsed,
    MinutesOrSeconds,
    /// `AM/PM`
    Half,
}

/// One of the parts between semicolons.
#[derive(Default)]
pub(super) struct FormatSection {
    pub symbols: Vec<Symbol>,
    /// A bound, and whether a number may be less than it, equal or greater.
    pub condition: Option<(f64, [bool; 3])>,
}

impl Symbol {
    pub fn is_digit(&self) -> bool {
        matches!(self, Self::Zero | Self::Digit)
    }

    pub fn is_of_a_time(&self) -> bool {
        matches!(self, Self::Hours { .. } | Self::MinutesOrSeconds | Self::Half)
    }
}

impl FormatSection {
    pub fn holds_for(&self, number: f64) -> bool {
        self.condition.is_none_or(|(bound, [less, equal, greater])| match number.total_cmp(&bound) {
            Ordering::Less => less,
            Ordering::Equal => equal,
            Ordering::Greater => greater,
        })
    }

    fn is_of_a_number(&self) -> bool {
        self.symbols.iter().any(Symbol::is_digit) && !self.symbols.iter().any(Symbol::is_of_a_time)
    }

    /// Reads what begins `code`, and returns its length.
    fn read(&mut self, code: &str, first: char) -> usize {
        let rest = &code[first.len_utf8()..];
        let begins = |word: &&str| code.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let run = code.len() - code.trim_start_matches([first.to_ascii_lowercase(), first.to_ascii_uppercase()]).len();
        let (symbol, length) = match first.to_ascii_lowercase() {
            '"' => {
                let words = rest.split('"').next().unwrap_or(rest);
                self.symbols.extend(words.chars().map(Symbol::Letter));
                return words.len() + 2;
            }
            '[' => {
                let inside = rest.split(']').next().unwrap_or(rest);
                self.read_bracket(&inside.to_lowercase());
                return inside.len() + 2;
            }
            '\\' | '_' | '*' => {
                let next = rest.chars().next().unwrap_or(' ');
                (Symbol::Letter(if first == '\\' { next } else { ' ' }), 1 + next.len_utf8())
            }
            _ if let Some(word) = ["General", "Standard"].into_iter().find(begins) => (Symbol::General, word.len()),
            _ if let Some(word) = ["AM/PM", "A/P", "上午/下午"].into_iter().find(begins) => {
                (Symbol::Half, word.len())
            }
            // The format is a number's, and its words were left unquoted.
            'h' | 'm' | 's' | 'd' | 'y' if self.is_of_a_number() => (Symbol::Letter(first), 1),
            'h' => (Symbol::Hours { is_padded: run > 1 }, run),
            // `m` is the month, except after hours or before seconds.
            'm' if run > 2 || !self.symbols.iter().any(Symbol::is_of_a_time) && !code[run..].starts_with(":s") => {
                (Symbol::Date, run)
            }
            'm' | 's' => (Symbol::MinutesOrSeconds, run),
            'd' | 'y' => (Symbol::Date, run),
            '0' => (Symbol::Zero, 1),
            '#' | '?' => (Symbol::Digit, 1),
            '.' => (Symbol::Point, 1),
            '@' => (Symbol::Text, 1),
            '%' | '/' | 'e' => (Symbol::Scaling, 1),
            ',' => return 1,
            _ => (Symbol::Letter(first), first.len_utf8()),
        };
        self.symbols.push(symbol);
        length
    }

    /// A colour or a locale changes nothing that is read.
    fn read_bracket(&mut self, inside: &str) {
        let bound = inside.trim_start_matches(['<', '=', '>']);
        let signs = &inside[..inside.len() - bound.len()];
        match inside {
            "h" | "hh" => self.symbols.extend([Symbol::Elapsed, Symbol::Hours { is_padded: inside == "hh" }]),
            "m" | "mm" | "s" | "ss" => self.symbols.push(Symbol::MinutesOrSeconds),
            _ if signs.is_empty() => {}
            _ => self.condition = bound.trim().parse().ok().zip(Some(['<', '=', '>'].map(|sign| signs.contains(sign)))),
        }
    }
}

/// There is at least one.
pub(super) fn sections(code: &str) -> Vec<FormatSection> {
    let mut code = if code.is_empty() || code.chars().nth(LONGEST_CODE).is_some() { "General" } else { code };
    let (mut sections, mut section) = (Vec::new(), FormatSection::default());
    while let Some(first) = code.chars().next() {
        let length = if first == ';' { 1 } else { section.read(code, first) };
        sections.extend((first == ';').then(|| std::mem::take(&mut section)));
        code = code.get(length..).unwrap_or_default();
    }
    sections.push(section);
    sections
}
