//! The library's public face. What is public stays public, so it wraps the core's own types.

mod checking;
mod derivation;
mod error;
mod judgement;
mod reduction;
mod term;

pub use checking::{Checker, Fault, Verdict};
pub use derivation::{Derivation, Node, Type, TypeKind};
pub use error::{Error, ErrorKind, Limit, Place};
pub use judgement::{Basis, Judgement};
pub use reduction::{Edge, Evaluation, Graph, NormalForm, Outcome, Redex, Run, Step, Witness};
pub use term::Term;
