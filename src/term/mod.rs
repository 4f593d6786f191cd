//! Terms: the shared tree, paths into it, substitution, sizes and the embeddings.

mod calculus;

mod embed;
mod equality;
mod facts;
mod fold;
mod generate;
mod name;
mod numeral;
mod path;
mod size;
mod substitute;
mod tree;

pub use calculus::Calculus;
pub(crate) use calculus::{Language, Substitutes};

pub(crate) use embed::{Embedding, Images};
pub(crate) use facts::{Origin, Patterns, Region, Shape};
pub(crate) use generate::{Family, binder_name};
pub(crate) use name::Name;
pub(crate) use numeral::Numerals;
pub use path::Side;
pub(crate) use path::*;
pub(crate) use tree::{Address, Constructor, Index, Kind, Term};
