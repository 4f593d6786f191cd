//! A derivation, made ready for the screen.

use std::collections::BTreeMap;

use super::Rows;
use crate::syntax::Scope;
use crate::typing::{Derivation, NodeId, Shorthand};

pub(in crate::tui) struct Shown {
    pub derivation: Derivation,
    pub scope: Scope,
    pub rows: Rows,
    pub shorthand: Shorthand,
    /// What the checker says of one that was written by hand.
    pub verdict: Option<String>,
    pub faults: BTreeMap<NodeId, String>,
}

impl Shown {
    pub fn inferred(derivation: Derivation, scope: Scope) -> Self {
        Self::new(derivation, scope, None, BTreeMap::new())
    }

    pub fn new(
        derivation: Derivation,
        scope: Scope,
        verdict: Option<String>,
        faults: BTreeMap<NodeId, String>,
    ) -> Self {
        let (rows, shorthand) = (Rows::of(&derivation, &faults), Shorthand::of(&derivation.types));
        Self { derivation, scope, rows, shorthand, verdict, faults }
    }
}
