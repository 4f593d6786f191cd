//! Types, the type systems, derivations and their inference.

mod audit;

mod consumed;
mod context;
mod derivation;
mod infer;
mod judgement;
mod read_off;
mod readings;
mod shorthand;
mod systems;
#[cfg(test)]
mod tests;
mod trace;
mod types;

pub(crate) use audit::Bug;
pub(crate) use context::{Assumption, Context};
pub(crate) use derivation::{Derivation, Judgement, NodeId, Stated};
pub(crate) use infer::{Typing, derive, infer};

pub(crate) use shorthand::Shorthand;
pub(crate) use systems::{Arity, Assumes, Measure, Persistence, Premises, TypingRule, Weight};
pub use systems::{Counters, System};
pub(crate) use types::{Type, TypeGlyph, TypeId, Types};
