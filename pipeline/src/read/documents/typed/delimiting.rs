//! What parts the cells of a text file: whichever sets the most times apart.

use std::collections::BTreeSet;

use super::aligned;
use super::comments::Comments;
use super::token::{TokenKind, kind};
use crate::common::problem::Problems;
use crate::common::text::Text;
use crate::read::input::{GridRow, Separator, Settings, commonest_delimiter, declared_delimiter};

/// This much of a file is enough to judge by.
const SAMPLE_BYTES: usize = 32 << 10;

/// The rows of a text file, and whether it is column-aligned.
pub(super) fn rows(
    text: &Text,
    name: &str,
    settings: &Settings,
    problems: &mut Problems,
) -> Option<(Vec<GridRow>, bool)> {
    let given = settings.separator.or(declared_delimiter(text).map(Separator::Byte));
    let separator = given.unwrap_or_else(|| likeliest(text, name));
    let rows = parted(text, separator, problems)?;
    Some((rows, separator == Separator::Spaces))
}

fn parted(text: &Text, separator: Separator, problems: &mut Problems) -> Option<Vec<GridRow>> {
    let comments = Comments::of(text.body().lines());
    let rows = match separator {
        Separator::Byte(delimiter) => text.split_keeping(delimiter, |line| comments.is_comment(line)),
        Separator::Spaces => aligned::split(text, comments, problems),
    };
    problems.keep(rows)
}

fn likeliest(text: &Text, name: &str) -> Separator {
    let (comments, mut room) = (Comments::of(text.body().lines()), SAMPLE_BYTES);
    let lines =
        text.body().split_inclusive('\n').filter(|line| !comments.is_comment(line.trim_end())).map_while(|line| {
            let kept = &line[..line.floor_char_boundary(room)];
            room -= kept.len();
            (!kept.is_empty()).then_some(kept)
        });
    let sample = Text::new(name, lines.collect::<String>());
    // The rows that have a figure beside something else, the figures, and their columns.
    let measure = |separator| {
        let rows = parted(&sample, separator, &mut Problems::default()).unwrap_or_default();
        let (mut timed_rows, mut times, mut columns) = (0, 0, BTreeSet::new());
        for row in rows.iter().filter(|row| row.cells.len() > 1) {
            let before = times;
            for cell in &row.cells {
                let kind = kind(&cell.text);
                if kind == TokenKind::Time || (kind == TokenKind::Figure && cell.text.len() > 2) {
                    times += 1;
                }
                columns.extend(matches!(kind, TokenKind::Time | TokenKind::Figure).then_some(cell.column));
            }
            timed_rows += usize::from(times > before);
        }
        (timed_rows, times, columns.len())
    };
    // Of equals, the last is chosen.
    let delimiters =
        [b'|', b',', b';', b'\t'].into_iter().filter(|delimiter| sample.body().as_bytes().contains(delimiter));
    let best = delimiters.map(|delimiter| (measure(Separator::Byte(delimiter)), delimiter));
    let best = best.max_by_key(|&((rows, times, _), _)| (rows, times));
    let spaced = measure(Separator::Spaces);
    match best {
        Some(((_, times, columns), b'\t')) if spaced.1 >= times && spaced.2 < columns && tabs_pad(&sample, name) => {
            Separator::Spaces
        }
        Some(((rows, times, _), delimiter)) if rows > 0 && (rows * 3 > spaced.0 * 2 || times >= spaced.1) => {
            let is_no_time_mark = delimiter == b'|' && times < spaced.1;
            if is_no_time_mark { Separator::Spaces } else { Separator::Byte(delimiter) }
        }
        _ if spaced.0 > 0 => Separator::Spaces,
        _ => Separator::Byte(commonest_delimiter(&sample)),
    }
}

/// Whether tabs may have been typed until the columns lined up.
fn tabs_pad(sample: &Text, name: &str) -> bool {
    let counts: BTreeSet<_> = sample.body().lines().map(|line| line.matches('\t').count()).filter(|&n| n > 0).collect();
    counts.len() > 1 && sample.body().contains("\t\t") && !name.to_lowercase().ends_with(".tsv")
}
