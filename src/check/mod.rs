//! Checks derivations and reduction sequences that were written elsewhere.
//!
//! A derivation is held against the figures in `typing/systems`, which inference does not use to
//! find its types, and a sequence against the literal stepper.

mod arrow;
mod attached;
mod claim;
mod derivation;
mod ending;
mod misread;
mod mistake;
mod question;
mod read;
mod read_goal;
mod read_json;
mod read_line;
mod read_text;
mod read_type;
mod sequence;
mod shape;
#[cfg(all(test, feature = "program"))]
mod tests;
mod verdict;
mod witness;

pub(crate) use attached::{Attached, Examined};
pub(crate) use claim::Claim;
pub(crate) use mistake::hint;
pub use question::Requirement;
pub(crate) use question::{Question, check_all};
pub(crate) use read::{Reading, holds_claims, read_claims};
pub(crate) use read_goal::{Goal, Statements, Wish};
pub(crate) use read_type::TypeReader;
pub(crate) use verdict::{Fault, Mark, Verdict};
