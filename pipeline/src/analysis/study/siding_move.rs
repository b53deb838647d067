//! The option that puts a siding somewhere else.

use std::fmt;
use std::str::FromStr;

/// A siding's new mileposts. Written `NAME=FROM..TO`.
#[derive(Clone, Debug, PartialEq)]
pub struct SidingMove {
    pub(super) name: String,
    pub(super) from: f64,
    pub(super) to: f64,
}

impl FromStr for SidingMove {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let milepost = |text: &str| text.trim().parse().ok().filter(|miles: &f64| miles.abs() < 10_000.0);
        let read = |(name, span): (&str, &str)| {
            let (from, to) = span.split_once("..")?;
            Some(Self { name: name.trim().into(), from: milepost(from)?, to: milepost(to)? })
        };
        let found = text.rsplit_once('=').and_then(read).filter(|each| each.from < each.to);
        found.ok_or("write the siding's name and its mileposts, the lower first, such as 'Hooksett=62.5..65'")
    }
}

impl fmt::Display for SidingMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}..{}", self.name, self.from, self.to)
    }
}
