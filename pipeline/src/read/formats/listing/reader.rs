//! What the readers of one listing share.

use crate::read::basis::Basis;
use crate::read::formats::notes::Notes;
use crate::tables::{Fact, Tables};

pub(super) struct ListingReader<'a> {
    pub dataset: &'a str,
    pub basis: Basis,
    pub mileposts: Basis,
    pub tables: &'a mut Tables,
    pub notes: Notes,
    pub facts: Vec<Fact>,
}

impl ListingReader<'_> {
    /// The milepost of something, or zero with the reason on record.
    pub fn milepost(&mut self, of: &str, milepost: Option<f64>) -> f64 {
        let unplaced = Basis::assumed("The file does not say where it is.");
        let basis = if milepost.is_some() { &self.mileposts } else { &unplaced };
        self.facts.push(basis.fact(self.dataset, format!("milepost of {of}"), milepost.unwrap_or(0.0)));
        milepost.unwrap_or(0.0)
    }
}
