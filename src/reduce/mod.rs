//! Reduction: the rules taken literally, what can be seen with them, and a machine that counts.

mod anatomy;
mod calculi;
mod clash;
mod diamond;
mod evaluate;
mod graph;
mod loops;
mod machine;

mod redex;
mod rules;
mod run;
mod simulate;
#[cfg(test)]
mod tests;

pub(crate) use calculi::theory::{Class, DiamondProperty};
pub(crate) use clash::Clash;
pub(crate) use diamond::{Closing, Diamond, Meeting, meet};
pub(crate) use evaluate::{Evaluation, Outcome, evaluate};
pub(crate) use graph::{Graph, Paths, Vertex};
pub(crate) use loops::{Claimed, Flaw, Walk, Witness};
pub(crate) use redex::{Redex, RedexNumber, Step};
pub(crate) use rules::Reduction;
pub use rules::{Counts, StepRule, Strength};
pub use run::Strategy;
pub(crate) use run::{Ending, Run, Until};
pub(crate) use simulate::simulate;
