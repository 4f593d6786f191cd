//! What is known at once about the term that the session stands on.

use crate::limits::{Budget, Limits};
use crate::reduce::{Clash, Redex, RedexNumber, Reduction};
use crate::session::{EntryId, Link, Session};
use crate::syntax::{Alphabet, Printer, Reach, Scope};
use crate::term::{Extent, Position, Term};

/// No more redexes than this are listed.
const MAX_REDEXES: usize = 100_000;
/// Terms up to this size are named as a whole, and larger ones as far as they are looked at.
const NAMED_AT_ONCE: usize = 20_000;
const NAMED_AT_MOST: u64 = 20_000_000;

pub(super) struct Current {
    pub id: EntryId,
    pub term: Term,
    pub reduction: Reduction,
    pub scope: Scope,
    pub redex_count: usize,
    /// The redex that `dw` takes.
    pub default: Option<RedexNumber>,
    pub selected: Option<(RedexNumber, Redex)>,
    /// What the last step made.
    pub changed: Option<Extent>,
    pub clash: Option<Clash>,
    /// The term named apart: how far, and whether for folded names.
    named: Option<(Term, usize, bool)>,
}

/// A budget for work on the UI's own thread.
pub(super) fn within_a_frame() -> Budget {
    Budget::new(Limits { fuel: 400_000, ..Limits::DEFAULT })
}

impl Current {
    pub fn of(session: &Session) -> Self {
        let (entry, start) = (session.current(), session.start());
        let (term, reduction) = (entry.term.clone(), start.reduction);
        // One walk counts the redexes and finds the number of the one that `dw` takes.
        let wanted = reduction.default_redex(&term);
        let (mut redexes, mut redex_count, mut number) = (reduction.redexes(&term), 0, None);
        while redex_count < MAX_REDEXES
            && let Some(rule) = redexes.advance()
        {
            redex_count += 1;
            if number.is_none()
                && wanted.as_ref().is_some_and(|dw| dw.rule == rule && redexes.is_at(&dw.path))
            {
                number = Some(RedexNumber(redex_count));
            }
        }
        let default = number.zip(wanted);
        let last = match entry.link {
            Link::Step { from, redex, .. } => reduction
                .redex(&session.history()[from].term, redex, &mut within_a_frame())
                .ok()
                .flatten(),
            _ => None,
        };
        let mut current = Self {
            id: session.position(),
            reduction,
            scope: start.scope.clone(),
            redex_count,
            default: default.as_ref().map(|(number, _)| *number),
            selected: default,
            changed: last.map(|redex| term.extent_at(&redex.path)),
            clash: Clash::find(&term, reduction.calculus),
            named: None,
            term,
        };
        if current.selected.is_none() {
            current.select(RedexNumber::FIRST);
        }
        current
    }

    pub fn has_unlisted_redexes(&self) -> bool {
        self.redex_count == MAX_REDEXES
    }

    pub fn redex(&self, number: RedexNumber) -> Option<Redex> {
        match &self.selected {
            Some((selected, redex)) if *selected == number => Some(redex.clone()),
            _ => self.reduction.redexes(&self.term).nth(number.0.checked_sub(1)?),
        }
    }

    pub fn select(&mut self, number: RedexNumber) {
        if let Some(redex) = self.redex(number) {
            self.selected = Some((number, redex));
        }
    }

    /// Selects the innermost redex around a node.
    pub fn select_at(&mut self, position: Position) {
        let mut redexes = self.reduction.redexes(&self.term);
        let extents =
            std::iter::from_fn(|| redexes.advance().map(|_| redexes.extent())).take(MAX_REDEXES);
        if let Some((_, number)) =
            extents.zip(1..).filter(|(extent, _)| extent.contains(&position)).last()
        {
            self.select(RedexNumber(number));
        }
    }

    /// The term, with binders that can be printed as they are as far as `end`.
    pub fn named(&mut self, end: Position, folds_names: bool, alphabet: Alphabet) -> Term {
        let wanted = end.0.min(self.term.nodes().into()).min(NAMED_AT_MOST) as usize;
        match &self.named {
            Some((named, reach, folded)) if *reach >= wanted && *folded == folds_names => {
                named.clone()
            }
            _ => {
                let reach = wanted + NAMED_AT_ONCE;
                let named = printer(&self.scope, folds_names, alphabet)
                    .name_apart(&self.term, Reach::nodes(reach));
                self.named.insert((named, reach, folds_names)).0.clone()
            }
        }
    }
}

pub(super) fn printer(scope: &Scope, folds_names: bool, alphabet: Alphabet) -> Printer<'_> {
    if folds_names { Printer::folding(scope) } else { Printer::PLAIN }.in_alphabet(alphabet)
}

impl super::app::App {
    /// How the screen prints terms that were read in `scope`.
    pub fn printer<'s>(&self, scope: &'s Scope) -> Printer<'s> {
        printer(scope, self.folds_names, self.look.alphabet)
    }
}
