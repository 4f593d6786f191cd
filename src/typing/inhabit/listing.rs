//! The terms of a grammar, size by size.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::BLANK;
use super::grammar::{Alternative, Alternatives, Query};
use crate::calculus::Calculus;
use crate::limits::{Budget, Limit, Limits};
use crate::stack::deeper;
use crate::term::{Kind, Name, Side, Term};

#[derive(Clone, Default)]
struct TermsBySize {
    /// A join can be larger than both of its parts, so some terms are here before their turn.
    by_size: BTreeMap<usize, IndexSet<Term, FxBuildHasher>>,
    complete_up_to: usize,
}

pub(super) struct Enumeration<'l> {
    pub budget: &'l mut Budget,
    /// Whether some query had more answers of one size than are kept.
    pub is_cut: bool,
    answers: &'l [Alternatives],
    tables: Vec<TermsBySize>,
    calculus: Calculus,
    blank: Name,
    /// Binders get their real names at the end.
    binder: Name,
}

/// What it costs to make a term and look it up.
const FUEL_A_TERM: u64 = 6 * Budget::VISIT;

impl<'l> Enumeration<'l> {
    pub fn new(answers: &'l [Alternatives], calculus: Calculus, budget: &'l mut Budget) -> Self {
        let (tables, blank, binder) =
            (vec![TermsBySize::default(); answers.len()], Name::new(BLANK), Name::new("x"));
        Self { budget, is_cut: false, answers, tables, calculus, blank, binder }
    }

    pub fn of_size(&mut self, query: Query, size: usize) -> Result<Vec<Term>, Limit> {
        self.complete(query, size)?;
        let terms = self.tables[query.0].by_size.get(&size);
        self.budget.spend(Budget::VISIT + terms.map_or(0, |terms| terms.len() as u64))?;
        Ok(terms.into_iter().flatten().cloned().collect())
    }

    /// The sizes up to `most` that the query has answers of.
    fn sizes(&mut self, query: Query, most: usize) -> Result<Vec<usize>, Limit> {
        self.complete(query, most)?;
        Ok(self.tables[query.0].by_size.range(..=most).map(|(&size, _)| size).collect())
    }

    fn complete(&mut self, query: Query, most: usize) -> Result<(), Limit> {
        let Alternatives { ways, sizes } = &self.answers[query.0];
        let next = self.tables[query.0].complete_up_to + 1;
        for size in next.max(*sizes.start())..=most.min(*sizes.end()) {
            for way in ways {
                self.budget.visit()?;
                if !self.is_full(query, size) {
                    deeper(|| self.follow(way, query, size))?;
                }
            }
            self.tables[query.0].complete_up_to = size;
        }
        Ok(())
    }

    /// A part may need more answers than are asked of the whole, because a join drops some.
    fn is_full(&mut self, query: Query, size: usize) -> bool {
        let kept = self.budget.limits().max_terms.max(Limits::DEFAULT.max_terms);
        let is_full =
            self.tables[query.0].by_size.get(&size).is_some_and(|terms| terms.len() > kept);
        self.is_cut |= is_full;
        is_full
    }

    fn keep(&mut self, query: Query, term: Term) -> Result<(), Limit> {
        self.budget.spend(FUEL_A_TERM)?;
        self.budget.build(2)?;
        self.tables[query.0].by_size.entry(term.nodes() as usize).or_default().insert(term);
        Ok(())
    }

    fn follow(&mut self, way: &Alternative, query: Query, size: usize) -> Result<(), Limit> {
        let binder = self.binder;
        match *way {
            Alternative::Leaf(ref leaf) if size == 1 => self.keep(query, leaf.clone()),
            Alternative::Leaf(_) => Ok(()),
            Alternative::Same(only) => self.wrap(query, only, size, |term| term),
            Alternative::Lam(body) => {
                self.wrap(query, body, size - 1, |body| Term::lam(binder, body))
            }
            Alternative::Bang(body) => self.wrap(query, body, size - 1, Term::bang),
            Alternative::Der(body) => self.wrap(query, body, size - 1, Term::der),
            Alternative::App(function, argument) => {
                self.pair(query, [function, argument], size, Term::app)
            }
            Alternative::Sub(body, argument) => {
                self.pair(query, [body, argument], size, |body, argument| {
                    Term::sub(binder, body, argument)
                })
            }
            Alternative::Join(one, other) => {
                self.join_all(query, one, size, other, size)?;
                self.join_all(query, other, size, one, size - 1)
            }
        }
    }

    fn wrap(
        &mut self,
        query: Query,
        part: Query,
        size: usize,
        make: impl Fn(Term) -> Term,
    ) -> Result<(), Limit> {
        self.of_size(part, size)?.into_iter().try_for_each(|part| self.keep(query, make(part)))
    }

    fn pair(
        &mut self,
        query: Query,
        [first, second]: [Query; 2],
        size: usize,
        make: impl Fn(Term, Term) -> Term,
    ) -> Result<(), Limit> {
        let least_second = *self.answers[second.0].sizes.start();
        for first_size in self.sizes(first, (size - 1).saturating_sub(least_second))? {
            let seconds = self.of_size(second, size - 1 - first_size)?;
            if seconds.is_empty() {
                continue;
            }
            for first in self.of_size(first, first_size)? {
                if self.is_full(query, size) {
                    return Ok(());
                }
                seconds
                    .iter()
                    .try_for_each(|second| self.keep(query, make(first.clone(), second.clone())))?;
            }
        }
        Ok(())
    }

    /// Joins the answers to `larger` that have `size` with those to `smaller` that have at `most`.
    fn join_all(
        &mut self,
        query: Query,
        larger: Query,
        size: usize,
        smaller: Query,
        most: usize,
    ) -> Result<(), Limit> {
        let larger = self.of_size(larger, size)?;
        if larger.is_empty() {
            return Ok(());
        }
        for size in self.sizes(smaller, most)? {
            for one in self.of_size(smaller, size)? {
                for other in &larger {
                    if let Some(both) = self.join(&one, other)? {
                        self.keep(query, both)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A blank gives way to a term, and otherwise the two must agree.
    fn join(&mut self, one: &Term, other: &Term) -> Result<Option<Term>, Limit> {
        self.budget.spend(Budget::VISIT / 2)?;
        let gives_way = |blank: &Term, term: &Term| {
            matches!(blank.kind(), Kind::Free(name) if *name == self.blank)
                && self.calculus.may_substitute(term)
        };
        if gives_way(one, other) || one == other {
            return Ok(Some(other.clone()));
        } else if gives_way(other, one) {
            return Ok(Some(one.clone()));
        } else if one.constructor() != other.constructor() {
            return Ok(None);
        }
        let mut joined = [None, None];
        for (side, place) in Side::BOTH.into_iter().zip(&mut joined) {
            if let Some((one, other)) = one.child(side).zip(other.child(side)) {
                let Some(both) = deeper(|| self.join(one, other))? else { return Ok(None) };
                *place = Some(both);
            }
        }
        let [first, second] = joined;
        self.budget.build(usize::from(first.is_some()))?;
        Ok(first.map(|first| one.with_children(first, second)))
    }
}
