//! Types, the type systems and derivations: inferred, asked for, built by hand and stepped.

mod audit;
#[cfg(feature = "program")]
mod build;
mod carry;
#[cfg(feature = "program")]
mod consumed;
mod context;
mod derivation;
mod derive;
#[cfg(feature = "program")]
mod guide;
mod infer;
mod inhabit;
mod judgement;
mod lay_out;
#[cfg(feature = "program")]
mod open;
mod proof;
mod read_off;
mod readings;
#[cfg(feature = "program")]
mod shorthand;
mod systems;
#[cfg(test)]
mod tests;
mod trace;
mod types;
mod uses;

pub(crate) use audit::Bug;
#[cfg(feature = "program")]
pub(crate) use build::Move;
#[cfg(feature = "program")]
pub(crate) use carry::{Crossing, Heading};
pub(crate) use context::{Assumption, Context};
pub(crate) use derivation::{Derivation, Judgement, NodeId, Stated};
pub(crate) use derive::{Cause, Derivability, derive};
#[cfg(feature = "program")]
pub(crate) use guide::Guidance;
#[cfg(feature = "program")]
pub(crate) use infer::infer_after;
pub(crate) use infer::{Typing, infer};
#[cfg(feature = "program")]
pub(crate) use inhabit::Basis;
pub(crate) use inhabit::{BLANK, inhabit};

#[cfg(feature = "program")]
pub(crate) use shorthand::{Naming, Shorthand};
#[cfg(feature = "program")]
pub(crate) use systems::Persistence;
pub(crate) use systems::{Arity, Assumes, Measure, Premises, TypingRule, Weight};
pub use systems::{Counters, System};
pub(crate) use types::{Type, TypeId, Types};
#[cfg(feature = "program")]
pub(crate) use types::{TypeGlyph, copies};
