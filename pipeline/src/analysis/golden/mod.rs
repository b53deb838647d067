//! Golden outputs: claims hold what the documents print, and snapshots what the
//! engine last produced.

mod claim_file;
mod claims;
mod finding;
mod grounds;
#[cfg(test)]
mod mutations;
mod observe;
mod snapshot_text;
pub(crate) mod snapshots;
mod stated;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use claims::Claims;
pub(crate) use observe::Observation;
