//! Loops that grow: a part that comes back inside a larger term, or as an instance of itself.
//!
//! If `p` reduces, with a weak step, to a term that holds an instance of `p` outside its frozen parts,
//! then a derivation for `p` would hold a smaller one for `p`. So `p` has none, and no normal form. The
//! other steps may be anywhere, since no step makes a derivation larger.
//!
//! The search only proposes. `witness.rs` decides, with the literal stepper.

mod instance;
mod pattern;
mod places;
mod search;
#[cfg(test)]
mod tests;
mod witness;

pub(crate) use self::search::find_witness;
pub(crate) use self::witness::{Flaw, Walk, Witness};
