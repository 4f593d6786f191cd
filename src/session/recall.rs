//! The terms of the history, which are found again when they are asked for.

use rustc_hash::FxHashMap;

use super::record::{BETWEEN_KEPT_TERMS, Held, Leg, redex_of};
use super::{Arrival, EntryId, History, Recorder, Route};
use crate::limits::Budget;
use crate::reduce::{Arrow, Redex};
use crate::term::Term;

/// The terms that were found last, so that a move to a neighbour takes no step.
#[derive(Clone, Debug, Default)]
pub(super) struct Recent {
    terms: FxHashMap<EntryId, Term>,
    /// What they cost to make, which bounds their memory.
    fuel: u64,
}

impl Recent {
    pub fn insert(&mut self, id: EntryId, term: Term, fuel: u64) {
        const MOST_FUEL: u64 = 4 * BETWEEN_KEPT_TERMS;
        if self.fuel > MOST_FUEL {
            *self = Self::default();
        }
        self.fuel += fuel;
        self.terms.insert(id, term);
    }
}

impl History {
    pub fn term(&self, id: EntryId) -> Term {
        let mut recent = self.recent.borrow_mut();
        let mut missing = Vec::new();
        let mut at = id;
        let known = loop {
            match (&self[at].held, &self[at].arrival) {
                (Held::Kept(term), _) => break term.clone(),
                _ if let Some(term) = recent.terms.get(&at) => break term.clone(),
                (_, &Arrival::Step { from, redex, .. }) => {
                    missing.push((
                        at,
                        redex,
                        self.distance(at).saturating_sub(self.distance(from)),
                    ));
                    at = from;
                }
                _ => unreachable!("only a step's term is let go"),
            }
        };
        let reduction = self.start_of(id).reduction;
        missing.into_iter().rfold(known, |before, (id, number, fuel)| {
            let term = Budget::unlimited(|budget| {
                redex_of(reduction, &before, number).fire(&before, budget)
            });
            recent.insert(id, term.clone(), fuel);
            term
        })
    }

    /// The fuel of the steps since the last term that is kept.
    pub(super) fn distance(&self, id: EntryId) -> u64 {
        if let Held::After(fuel) = self[id].held { fuel.into() } else { 0 }
    }

    /// The term before an entry that a step made, with the redex that was fired in it.
    pub fn fired(&self, id: EntryId) -> Option<(Term, Redex)> {
        let Arrival::Step { from, redex, .. } = self[id].arrival else { return None };
        let before = self.term(from);
        let redex = redex_of(self.start_of(id).reduction, &before, redex);
        Some((before, redex))
    }

    pub fn recorder(&self, from: EntryId) -> Recorder {
        Recorder {
            made: self.fired(from).and_then(|(before, redex)| redex.substitution(&before)),
            term: self.term(from),
            reduction: self.start_of(from).reduction,
            distance: self.distance(from),
            records: Vec::new(),
        }
    }

    /// `path` has entries that follow one another.
    pub fn along(&self, path: &[EntryId]) -> Route {
        let leg = |&id: &EntryId| {
            let (arrow, redex) = match self[id].arrival {
                Arrival::Step { rule, redex, .. } => (Arrow::Rule(rule), Some(redex)),
                _ => (Arrow::Many, None),
            };
            let kept =
                if let Held::Kept(term) = &self[id].held { Some(term.clone()) } else { None };
            Leg { id, arrow, part: self[id].part, redex, kept }
        };
        Route {
            start: self.term(path[0]),
            reduction: self.start_of(path[0]).reduction,
            legs: path[1..].iter().map(leg).collect(),
        }
    }
}
