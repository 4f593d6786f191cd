//! A judgement that stands alone: one that is asked, and has no rule yet.

use super::{Derivation, Judgement, NodeId, Stated, System, Types, TypingRule};
use crate::term::Term;

#[derive(Clone)]
pub(crate) struct Sequent {
    pub system: System,
    pub types: Types,
    pub judgement: Judgement,
}

impl Sequent {
    /// The same typing for another term.
    pub fn about(mut self, term: Term) -> Self {
        self.judgement.term = term;
        self
    }

    /// The derivation whose one open goal it is, which is also how it is printed.
    pub fn as_goal(&self) -> Derivation {
        let goal = Stated {
            rule: TypingRule::open(self.system),
            depth: 0,
            judgement: self.judgement.clone(),
        };
        Derivation::written(self.system, self.types.clone(), vec![goal])
    }
}

impl Derivation {
    pub fn sequent(&self, id: NodeId) -> Sequent {
        Sequent { system: self.system, types: self.types.clone(), judgement: self.judgement(id) }
    }
}
