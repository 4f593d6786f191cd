//! Reduction: the rules taken literally, what can be seen with them, and a machine that counts.

#[cfg(feature = "program")]
mod anatomy;
mod calculi;
mod clash;
#[cfg(feature = "program")]
mod diamond;
mod end;
mod evaluate;
mod graph;
mod loops;
mod machine;
mod meet;
mod pace;
#[cfg(feature = "program")]
mod paths;
mod redex;
mod rules;
mod run;
mod sequence;
#[cfg(feature = "program")]
mod simulate;
#[cfg(test)]
mod tests;

#[cfg(feature = "program")]
pub(crate) use calculi::theory::DiamondProperty;
pub(crate) use clash::Clash;
#[cfg(feature = "program")]
pub(crate) use diamond::{Closing, Diamond};
pub(crate) use end::{End, Evaluation};
pub(crate) use evaluate::*;
pub(crate) use graph::*;
pub(crate) use loops::{Flaw, Walk, Witness};
pub(crate) use machine::Shares;
pub(crate) use meet::meet;
pub(crate) use pace::*;
#[cfg(feature = "program")]
pub(crate) use paths::Paths;
pub(crate) use redex::{Redex, RedexNumber, Step};
pub(crate) use rules::Reduction;
pub use rules::{Counts, StepRule, Strength};
pub use run::Strategy;
pub(crate) use run::*;
pub(crate) use sequence::*;
#[cfg(feature = "program")]
pub(crate) use simulate::simulate;
