//! Distances as they are typed: `46.09`, `12,5`, `2½`, `12m 34ch`, `km 7`.

use crate::common::problem::Problem;
use crate::common::units::CHAINS_PER_MILE;
use crate::read::input::Cell;

const FARTHEST: f64 = 40_000.0;
const FRACTIONS: [(&str, &str, f64); 7] = [
    ("¼", "1/4", 0.25),
    ("½", "1/2", 0.5),
    ("¾", "3/4", 0.75),
    ("⅛", "1/8", 0.125),
    ("⅜", "3/8", 0.375),
    ("⅝", "5/8", 0.625),
    ("⅞", "7/8", 0.875),
];

/// The number in a cell. `decimal_comma` settles one such as `1,234`.
pub(super) fn read(cell: &Cell, decimal_comma: Option<bool>) -> Result<f64, Problem> {
    let refuse =
        |cause: &str, help: &str| Problem::error(format!("`{}` {cause}", cell.shown())).at(&cell.place).help(help);
    match (number(&cell.text, decimal_comma.unwrap_or(true)), decimal_comma) {
        (Some(_), None) if may_group_thousands(&cell.text) => Err(refuse(
            "may have a decimal comma or a thousands comma",
            "say which, with --decimal-mark comma or --decimal-mark point",
        )),
        (Some(number), _) => Ok(number),
        (None, _) => Err(refuse("is not a distance", "write a distance as 46.09, 12,5, 2½ or 12m 34ch")),
    }
}

/// Whether a column's own figures show its commas to be decimal marks.
pub(super) fn has_decimal_commas<'a>(mut texts: impl Iterator<Item = &'a str> + Clone) -> Option<bool> {
    let has_one = texts.clone().any(|text| text.contains(',') && !text.contains('.') && !may_group_thousands(text));
    has_one.then_some(true).or(texts.any(|text| text.contains('.')).then_some(false))
}

/// How far apart two figures for one place may be, if they are printed like these.
pub(super) fn rounding<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> f64 {
    let decimals = |text: &str| text.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
    let has_fraction =
        |text: &str| FRACTIONS.iter().any(|(sign, typed, _)| text.contains(sign) || text.contains(typed));
    match texts.clone().map(decimals).max() {
        _ if texts.clone().any(has_fraction) => 0.251,
        Some(1) => 0.101,
        _ => 0.011,
    }
}

fn may_group_thousands(text: &str) -> bool {
    let is_group = |(before, after): (&str, &str)| after.len() == 3 && !before.starts_with('0');
    !text.contains('.') && text.split_once(',').is_some_and(is_group)
}

pub(super) fn number(text: &str, decimal_comma: bool) -> Option<f64> {
    let text = text.to_lowercase().replace('−', "-");
    let text = ["mp", "km"].iter().find_map(|unit| text.strip_prefix(unit)).unwrap_or(&text);
    if let Some((miles, chains)) =
        text.trim_end_matches(['h', 's', '.']).strip_suffix('c').and_then(|t| t.split_once('m'))
    {
        return Some(decimal(miles, true)? + decimal(chains.trim_start_matches('.'), true)? / CHAINS_PER_MILE);
    }
    let text = ["miles", "mls", "mi", "km"].iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(text);
    let with_fraction = FRACTIONS.iter().find_map(|(sign, typed, part)| {
        let whole = text.trim().strip_suffix(sign).or_else(|| text.trim().strip_suffix(typed))?;
        Some(if whole.is_empty() { *part } else { decimal(whole, true)? + part })
    });
    with_fraction.or_else(|| decimal(text, decimal_comma))
}

fn decimal(text: &str, decimal_comma: bool) -> Option<f64> {
    let text = text.trim();
    let plain = match (text.rfind(','), text.rfind('.')) {
        (Some(comma), Some(point)) if comma < point => text.replace(',', ""),
        (Some(_), None) if !decimal_comma && may_group_thousands(text) => text.replace(',', ""),
        (Some(_), _) => text.replace('.', "").replace(',', "."),
        (None, _) => text.into(),
    };
    plain.parse().ok().filter(|number: &f64| number.abs() <= FARTHEST && !plain.contains('e'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_are_read_as_they_are_typed() {
        for text in ["12.5", "12,5", "12½", "12 1/2", "12m 40ch", "12m40c", "MP 12.5", "12,5 km", "12,500"] {
            assert_eq!(number(text, true), Some(12.5), "{text}");
        }
        for text in ["1,234.5", "1.234,5"] {
            assert_eq!(number(text, false), Some(1234.5), "{text}");
        }
        for text in ["", "five", "NaN", "inf", "1e2", "1.2.3"] {
            assert_eq!(number(text, true), None, "{text}");
        }
    }
}
