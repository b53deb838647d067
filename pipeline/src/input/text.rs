//! A decoded file, and places in it.

use std::ops::Range;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::problem::{Location, Problem, did_you_mean};

/// The text of one file, with `\n` for every line end. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Text(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    file: String,
    body: String,
    line_starts: Vec<usize>,
}

/// A stretch of a file, at which a problem can be reported. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    text: Text,
    span: Range<usize>,
}

impl Text {
    pub fn new(file: impl Into<String>, body: impl Into<String>) -> Self {
        let body = body.into();
        let after_breaks = body.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Self(Arc::new(Contents { file: file.into(), body, line_starts }))
    }

    pub fn body(&self) -> &str {
        &self.0.body
    }

    /// The place of some bytes of the body.
    pub fn place(&self, span: Range<usize>) -> Place {
        Place { text: self.clone(), span }
    }

    /// The place of a value that [`Text::toml`] read.
    pub fn place_of<T>(&self, value: &Spanned<T>) -> Place {
        self.place(value.span())
    }

    /// Reads the file as TOML. Fields of type [`Spanned`] remember their place.
    pub fn toml<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        toml::from_str(self.body()).map_err(|error| {
            let place = self.place(error.span().unwrap_or(0..0));
            let mut problem = Problem::error(error.message().trim()).at(&place);
            problem.help = nearest_key(error.message());
            problem
        })
    }
}

/// Turns serde's "unknown field `a`, expected one of `b`, `c`" into a suggestion.
fn nearest_key(message: &str) -> Option<String> {
    let mut quoted = message.strip_prefix("unknown ")?.split('`').skip(1).step_by(2);
    let written = quoted.next()?;
    let known: Vec<String> = quoted.map(str::to_owned).collect();
    did_you_mean(written, &known).map(|nearest| format!("did you mean `{nearest}`?"))
}

impl Place {
    /// The line and column at which the place begins.
    pub fn locate(&self) -> Location {
        let Contents { file, body, line_starts } = &*self.text.0;
        let start = body.floor_char_boundary(self.span.start);
        let line = line_starts.partition_point(|&line_start| line_start <= start);
        let line_start = line_starts[line - 1];
        let line_text = body[line_start..].split('\n').next().unwrap_or_default();
        let end = line_text.floor_char_boundary(self.span.end.max(start) - line_start);
        Location {
            file: file.clone(),
            line,
            column: body[line_start..start].chars().count() + 1,
            line_text: line_text.to_owned(),
            span: start - line_start..end,
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let at = self.locate();
        write!(f, "{}:{}:{}", at.file, at.line, at.column)
    }
}
