//! Types, the type systems and derivations: inferred, asked for, built by hand and stepped.

mod audit;
mod build;
mod carry;
mod consumed;
mod context;
mod derivation;
mod derive;
mod guide;
mod infer;
mod inhabit;
mod judgement;
mod lay_out;
mod proof;
mod read_off;
mod readings;
mod shorthand;
mod systems;
#[cfg(test)]
mod tests;
mod trace;
mod types;
mod uses;

pub(crate) use audit::Bug;
pub(crate) use build::Move;
pub(crate) use carry::{Crossing, Heading};
pub(crate) use context::{Assumption, Context};
pub(crate) use derivation::{Derivation, Judgement, NodeId, Stated};
pub(crate) use derive::{Cause, Derivability, derive};
pub(crate) use guide::Guidance;
pub(crate) use infer::{Typing, infer, infer_after};
pub(crate) use inhabit::{BLANK, Basis, inhabit};

pub(crate) use shorthand::{Naming, Shorthand};
pub(crate) use systems::{Arity, Assumes, Measure, Persistence, Premises, TypingRule, Weight};
pub use systems::{Counters, System};
pub(crate) use types::{Type, TypeGlyph, TypeId, Types, copies};
