//! Checks derivations and reduction sequences that were written elsewhere.
//!
//! The checker is the paper's figures, taken literally. It shares no logic with inference.

mod claim;
mod derivation;
mod ending;
mod figures;
mod misread;
mod mistake;
mod read_json;
mod read_line;
mod read_text;
mod read_type;
mod sequence;
#[cfg(test)]
mod tests;

pub(crate) use claim::{Claim, Fault, Verdict, holds_claims, read_claims};
pub(crate) use mistake::hint;
