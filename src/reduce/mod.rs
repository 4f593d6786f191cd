//! Reduction: the rules taken literally, what can be seen with them, and a machine that counts.

mod diamond;
mod evaluate;
mod graph;
mod machine;
mod normal;
mod redex;
mod rules;
mod run;
mod simulate;
#[cfg(test)]
mod tests;

pub(crate) use diamond::{Closing, Diamond, Meeting, meet};
pub(crate) use evaluate::{Evaluation, Outcome, evaluate};
pub(crate) use graph::{Graph, Paths, Vertex};
pub(crate) use normal::{Clash, normal_class};
pub(crate) use redex::{Redex, RedexNumber, Step};
pub use rules::Counts;
pub(crate) use rules::{Reduction, StepRule, Strength};
pub(crate) use run::{Ending, Run, Strategy, Until};
pub(crate) use simulate::simulate;
