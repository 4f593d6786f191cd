//! The Bang Calculus of Bucciarelli, Kesner, Ríos and Viso (*The Bang Calculus Revisited*).
//!
//! This crate is the program `bang`, a terminal stepper and type-derivation browser. The library
//! offers its core: read a term, and get its normal form with the exact number of steps.
//!
//! ```
//! use bang_calculus::{Calculus, Term};
//!
//! let t0 = Term::parse("der(!K) !I !Ω", Calculus::Bang)?;
//! let normal = t0.normalize()?;
//! assert_eq!(normal.term.to_string(), "λz.z");
//! assert_eq!((normal.counts.b, normal.counts.e), (2, 3));
//!
//! // Steps are counted without being taken.
//! let tower = Term::parse("100 (λx.x x) (λz.z)", Calculus::Cbn)?;
//! assert_eq!(tower.normalize()?.counts.b, 1 << 101);
//! # Ok::<(), bang_calculus::Error>(())
//! ```
//!
//! For derivations, graphs and checking, run the program: each command writes JSON.

mod api;
mod check;
mod cli;
mod config;
mod disk;
mod export;
mod limits;
mod load;
mod plural;
mod reduce;
mod session;
mod settings;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod tui;
mod typing;

pub use api::{Error, NormalForm, Term};
pub use cli::run;
pub use reduce::Counts;
pub use term::Calculus;
