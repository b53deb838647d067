//! The one place where bytes are read and become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FORMATS_READ;
use crate::common::problem::{Problem, Problems};
use crate::common::text::Text;

pub(crate) const SIZE_LIMIT: u64 = 1 << 30;

/// The bytes of a file that is within the size limit.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let unreadable = |error| Problem::error(format!("cannot read {}: {error}", path.display()));
    let too_large = || Problem::error(format!("{} is over the limit of 1 GiB for one file", path.display()));
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > SIZE_LIMIT {
        return Err(too_large());
    }
    // A pipe has no length to ask for, so the reading itself is bounded too.
    let mut bytes = Vec::new();
    let length = file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if length as u64 > SIZE_LIMIT { Err(too_large()) } else { Ok(bytes) }
}

/// Decodes UTF-8 or UTF-16 with any line ends; other text is read as
/// Windows-1252, with a warning.
pub(crate) fn decode(file: &str, bytes: &[u8], problems: &mut Problems) -> Result<Text, Problem> {
    decode_as(file, bytes, None, problems).map(|(text, _)| text)
}

/// Like [`decode`], in the encoding that the user names unless the file marks
/// its own. It also returns the name of an encoding that it had to guess.
pub(crate) fn decode_as(
    file: &str,
    bytes: &[u8],
    named: Option<&'static Encoding>,
    problems: &mut Problems,
) -> Result<(Text, Option<&'static str>), Problem> {
    let unmarked = || (named.unwrap_or_else(|| unmarked_encoding(bytes)), 0);
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(unmarked);
    let (body, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if body.contains('\0') {
        let problem = Problem::error(format!("{file} is not a text file, or is in UTF-32"));
        return Err(problem.help(format!("save text as UTF-8. {FORMATS_READ}")));
    }
    // DOS programs end a file with Ctrl-Z.
    let body =
        body.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace(['\r', '\u{c}', '\u{85}', '\u{2028}'], "\n");
    let text = Text::new(file, body);
    let first = |wanted: fn(char) -> bool| {
        let at = text.body().find(wanted).unwrap_or(0);
        text.place(at..at)
    };
    if damaged {
        return Err(Problem::error(format!("the file should be {}, but is not", encoding.name()))
            .at(&first(|c| c == char::REPLACEMENT_CHARACTER))
            .help("save it again as UTF-8"));
    }
    let is_guess = encoding == WINDOWS_1252 && named.is_none();
    if is_guess {
        problems.push(
            Problem::warning("the file is not UTF-8, and was read as Windows-1252").at(&first(|c| !c.is_ascii())).help(
                "if this letter is wrong, save the file as UTF-8, or name a timetable's encoding with --encoding",
            ),
        );
    }
    Ok((text, is_guess.then(|| encoding.name())))
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        for (bytes, warnings) in [
            ("\u{feff}Gare é\r\nb".as_bytes().to_vec(), 0),
            (utf16("\u{feff}Gare é\rb"), 0),
            (utf16("Gare é\nb"), 0),
            (b"Gare \xe9\nb".to_vec(), 1),
        ] {
            let mut problems = Problems::default();
            assert_eq!(decode("f", &bytes, &mut problems).unwrap().body(), "Gare é\nb");
            assert_eq!(problems.warnings(), warnings);
        }
    }

    #[test]
    fn a_file_over_the_limit_is_refused_with_the_limit_named() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(SIZE_LIMIT + 1).unwrap();
        assert!(read_bytes(file.path()).unwrap_err().cause.contains("1 GiB"));
    }
}
