//! Reduction: the rules taken literally, what can be seen with them, and a machine that counts.

#[cfg(feature = "program")]
mod anatomy;
mod calculi;
mod clash;
mod diamond;
mod end;
mod evaluate;
mod graph;
mod loops;
mod machine;
mod pace;
mod redex;
mod rules;
mod run;
mod sequence;
mod simulate;
#[cfg(test)]
mod tests;

#[cfg(feature = "program")]
pub(crate) use calculi::theory::DiamondProperty;
pub(crate) use clash::Clash;
#[cfg(feature = "program")]
pub(crate) use diamond::{Closing, Diamond};
pub(crate) use diamond::{Meeting, meet};
pub(crate) use end::{End, Evaluation};
pub(crate) use evaluate::evaluate;
pub(crate) use evaluate::evaluate_into;
#[cfg(feature = "program")]
pub(crate) use evaluate::witness_ahead;
pub(crate) use graph::Graph;
#[cfg(feature = "program")]
pub(crate) use graph::{Paths, Vertex};
pub(crate) use loops::{Flaw, Walk, Witness};
pub(crate) use machine::Shares;
pub(crate) use pace::Pace;
#[cfg(feature = "program")]
pub(crate) use pace::Part;
pub(crate) use redex::{Redex, RedexNumber, Step};
pub(crate) use rules::Reduction;
pub use rules::{Counts, StepRule, Strength};
pub use run::Strategy;
#[cfg(feature = "program")]
pub(crate) use run::Until;
pub(crate) use run::{Course, Run};
#[cfg(feature = "program")]
pub(crate) use sequence::Trace;
pub(crate) use sequence::{Arrow, Sequence};
#[cfg(feature = "program")]
pub(crate) use simulate::simulate;
