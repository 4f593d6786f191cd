//! Terms, as all calculi share them: an immutable tree with de Bruijn indices.
//!
//! `tree.rs` has a picture of one. A `Path` is the `Side`s from the root to a part. Each node knows its
//! hash, its size and where redexes lie below it, so a step shares all that it does not touch.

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
