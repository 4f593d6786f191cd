//! The redexes of a calculus whose terms cache nothing about them. One search finds them all, and
//! is remembered, since each step asks several questions about one term.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use super::{Redex, Reduction};
use crate::calculus::{Found, FoundRedex};
use crate::term::Term;

const REMEMBERED: usize = 4;

thread_local! {
    static RECENT: RefCell<VecDeque<(Term, Reduction, Arc<Found>)>> = RefCell::default();
}

impl Reduction {
    /// `None` if the calculus has an index, which is quicker.
    #[inline]
    pub(super) fn search(self, term: &Term) -> Option<Arc<Found>> {
        self.calculus.theory().index.is_none().then(|| self.search_by_the_file(term))
    }

    fn search_by_the_file(self, term: &Term) -> Arc<Found> {
        RECENT.with_borrow_mut(|recent| {
            if let Some((.., found)) =
                recent.iter().find(|(known, reduction, _)| known.is(term) && *reduction == self)
            {
                return found.clone();
            }
            let found = Arc::new(self.calculus.definition().redexes(term, self.is_strong()));
            recent.truncate(REMEMBERED - 1);
            recent.push_front((term.clone(), self, found.clone()));
            found
        })
    }

    pub(super) fn found_redex(self, term: &Term, found: &FoundRedex) -> Redex {
        Redex {
            path: term.path_to(found.position),
            rule: self.calculus.step_rule(found.rule),
            number: found.number,
        }
    }
}
