//! A text read as TOML, with its faults located.

use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::common::problem::{Problem, did_you_mean};
use crate::common::text::{Text, TextSpan};

impl Text {
    /// The place of a value that [`Text::toml`] read.
    pub fn place_of<T>(&self, value: &Spanned<T>) -> TextSpan {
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
