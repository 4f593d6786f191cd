//! Types, derivations in systems U, E, N and V, and their inference.

mod consumed;
mod context;
mod derivation;
mod infer;
mod judgement;
mod read_off;
mod rules;
#[cfg(test)]
mod tests;
mod trace;
mod types;

pub(crate) use context::{Assumption, Context};
pub(crate) use derivation::{Counters, Derivation, NodeId, Stated};
pub(crate) use infer::{Typing, derive, infer};
pub(crate) use judgement::BriefJudgement;
pub(crate) use rules::{Role, System, TypingRule};
pub(crate) use types::{Type, TypeGlyph, TypeId, Types};
