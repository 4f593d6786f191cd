//! Lemmas about a calculus, and the search for their counter-examples.
//!
//! ```text
//! text ─reading─▶ Lemma ─judging, over the Space of one term's reducts─▶ holds, fails or undecided
//! Census ─sweep, on all cores─▶ every small term, then `larger` ones ─testing─▶ TestResult
//! ```
//!
//! Whatever a limit leaves open is undecided, so a limit never becomes a verdict.

mod catalogue;
mod census;
mod claim;
mod explaining;
mod judging;
mod larger;
mod measures;
mod peaks;
mod reading;
mod space;
mod sweep;
mod testing;
#[cfg(test)]
mod tests;
mod writing;

pub(crate) use self::catalogue::{NamedLemma, Standing, chosen, of_calculus};
pub(crate) use self::census::MOST_NODES;
pub(crate) use self::claim::Lemma;
pub(crate) use self::explaining::CounterExample;
pub(crate) use self::peaks::Peaks;
pub(crate) use self::sweep::{Advance, Plan, free_variables};
pub(crate) use self::testing::{LemmaVerdict, TestResult};
pub(crate) use self::writing::Writer;
