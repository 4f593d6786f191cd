//! The current term with binders that can be printed as they are, as far as it has been looked at.

use crate::syntax::Reach;
use crate::term::{Position, Term};
use crate::tui::scene::Scene;

/// Terms up to this size are named as a whole.
const NAMED_AT_ONCE: usize = 20_000;
const NAMED_AT_MOST: u64 = 20_000_000;

/// With the number of nodes that it is good for.
#[derive(Default)]
pub(super) struct Named(Option<(Term, usize)>);

impl Named {
    pub fn up_to(&mut self, end: Position, scene: Scene) -> &Term {
        let term = &scene.current.term;
        let wanted = end.0.min(term.nodes().into()).min(NAMED_AT_MOST) as usize;
        self.0.take_if(|(_, reach)| *reach < wanted);
        let reach = wanted + NAMED_AT_ONCE;
        &self
            .0
            .get_or_insert_with(|| (scene.printer().name_apart(term, Reach::nodes(reach)), reach))
            .0
    }
}
