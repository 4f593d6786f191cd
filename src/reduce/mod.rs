//! Reduction, twice: the paper's rules taken literally, and a machine that only counts.
//!
//! ```text
//! Term ─Reduction─▶ Redex ─fire─▶ Step ─▶ Run, Diamond, Graph      by a calculus's file
//! Term ─evaluate────────────────────────▶ Evaluation: End, Counts  machine/, with loops/
//! ```
//!
//! A `Reduction` is a calculus and a strength, and a `Strategy` chooses among its redexes.

mod anatomy;
mod clash;
mod diamond;
mod end;
mod evaluate;
mod graph;
mod innermost;
mod loops;
mod machine;
mod meet;
mod orders;
mod pace;
mod paths;
mod pool;
mod redex;
mod rules;
mod run;
mod searched;
mod sequence;
mod simulate;
mod strategy;
#[cfg(test)]
mod tests;
mod theory;

pub(crate) use clash::Clash;
pub(crate) use diamond::{Closing, Diamond};
pub(crate) use end::{End, Evaluation};
pub(crate) use evaluate::*;
pub(crate) use graph::*;
pub(crate) use loops::{Flaw, Walk, Witness};
pub(crate) use machine::Shares;
pub(crate) use meet::meet;
pub(crate) use orders::{ORDERS, Order};
pub(crate) use pace::*;
pub(crate) use paths::Paths;
pub(crate) use redex::{Redex, RedexNumber, Step};
pub(crate) use rules::Reduction;
pub use rules::{Counts, FileRule, StepRule, Strength};
pub(crate) use run::*;
pub(crate) use sequence::*;
pub(crate) use simulate::simulate;
pub use strategy::Strategy;
pub(crate) use strategy::Takers;
pub(crate) use theory::DiamondProperty;
