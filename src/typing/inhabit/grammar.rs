//! For each query, the ways in which its answers are made of the answers to others.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::BLANK;
use super::split::Splitter;
use crate::calculus::Calculus;
use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::term::{Name, Term};
use crate::typing::uses::{Use, UseCounts};
use crate::typing::{Type, TypeId, Types};

/// The kind of normal form that a query asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum NormalFormKind {
    Any,
    /// An abstraction, a bang or a value, under substitutions.
    Answer,
    Neutral,
    /// By value: a variable that is applied, under substitutions.
    Head,
    /// By value: a variable or an abstraction, at one element of its multiset.
    Value,
    /// One term that has each element of a multiset, and so a blank for `[]`.
    Copies,
}

/// A query that has answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Query(pub usize);

pub(super) enum Alternative {
    Leaf(Term),
    Same(Query),
    Lam(Query),
    Bang(Query),
    Der(Query),
    App(Query, Query),
    Sub(Query, Query),
    /// An answer to both, once their blanks are filled from each other.
    Join(Query, Query),
}

pub(super) struct Alternatives {
    pub ways: Vec<Alternative>,
    /// No answer has a number of nodes outside this range.
    pub sizes: RangeInclusive<usize>,
}

pub(super) struct InhabitantGrammar<'b> {
    calculus: Calculus,
    types: Types,
    splitter: Splitter,
    budget: &'b mut Budget,
    asked: FxHashMap<(NormalFormKind, UseCounts, TypeId), Option<Query>>,
    answers: Vec<Alternatives>,
    /// No more splits are tried for a query that has so many ways.
    most_ways: usize,
}

/// What a query weighs beside its context, in nodes of a term.
const NODES_A_QUESTION: usize = 8;

impl<'b> InhabitantGrammar<'b> {
    pub fn new(calculus: Calculus, types: Types, most_ways: usize, budget: &'b mut Budget) -> Self {
        Self {
            calculus,
            types,
            splitter: Splitter::default(),
            budget,
            asked: FxHashMap::default(),
            answers: Vec::new(),
            most_ways,
        }
    }

    pub fn start(&mut self, uses: UseCounts, ty: TypeId) -> Result<Option<Query>, Limit> {
        if !self.splitter.is_balanced(&uses, ty, &self.types, self.budget)? {
            return Ok(None);
        }
        self.ask(NormalFormKind::Any, &uses, ty)
    }

    pub fn into_answers(self) -> Vec<Alternatives> {
        self.answers
    }

    fn ask(
        &mut self,
        form: NormalFormKind,
        uses: &UseCounts,
        ty: TypeId,
    ) -> Result<Option<Query>, Limit> {
        let nodes = NODES_A_QUESTION + uses.all().len() / 2;
        self.budget.spend(nodes as u64 * Budget::VISIT)?;
        let key = (form, uses.clone(), ty);
        if let Some(&known) = self.asked.get(&key) {
            return Ok(known);
        }
        self.budget.build(nodes)?;
        let ways = deeper(|| self.ways(form, uses, ty))?;
        self.budget.build(ways.len())?;
        let sizes =
            ways.iter().map(|way| self.sizes(way)).reduce(|(a, b), (c, d)| (a.min(c), b.max(d)));
        let query = sizes.map(|(least, most)| {
            self.answers.push(Alternatives { ways, sizes: least..=most });
            Query(self.answers.len() - 1)
        });
        self.asked.insert(key, query);
        Ok(query)
    }

    /// The least and the most.
    fn sizes(&self, way: &Alternative) -> (usize, usize) {
        let of = |query: &Query| self.answers[query.0].sizes.clone().into_inner();
        let sum = |(a, b): (usize, usize), (c, d): (usize, usize)| {
            (a.saturating_add(c), b.saturating_add(d))
        };
        match way {
            Alternative::Leaf(_) => (1, 1),
            Alternative::Same(only) => of(only),
            Alternative::Lam(body) | Alternative::Bang(body) | Alternative::Der(body) => {
                sum(of(body), (1, 1))
            }
            Alternative::App(first, second) | Alternative::Sub(first, second) => {
                sum(sum(of(first), of(second)), (1, 1))
            }
            Alternative::Join(one, other) => {
                (of(one).0.max(of(other).0), sum(of(one), of(other)).1 - 1)
            }
        }
    }

    fn ways(
        &mut self,
        form: NormalFormKind,
        uses: &UseCounts,
        ty: TypeId,
    ) -> Result<Vec<Alternative>, Limit> {
        let by_value = self.calculus.substitutes_only_values();
        let mut ways = Vec::new();
        match form {
            NormalFormKind::Any => {
                ways.extend(self.ask(NormalFormKind::Neutral, uses, ty)?.map(Alternative::Same));
                ways.extend(self.ask(NormalFormKind::Answer, uses, ty)?.map(Alternative::Same));
            }
            NormalFormKind::Answer if by_value => {
                ways.extend(self.ask(NormalFormKind::Copies, uses, ty)?.map(Alternative::Same))
            }
            NormalFormKind::Answer => {
                ways.extend(self.abstraction(uses, ty)?);
                if self.calculus.has_bangs() {
                    ways.extend(self.ask(NormalFormKind::Copies, uses, ty)?.map(Alternative::Bang));
                }
            }
            NormalFormKind::Neutral => {
                if !by_value {
                    ways.extend(variable(uses, ty));
                }
                self.eliminations(uses, ty, &mut ways)?;
            }
            NormalFormKind::Head => ways.extend(variable(uses, ty)),
            NormalFormKind::Value => {
                ways.extend(variable(uses, ty).into_iter().chain(self.abstraction(uses, ty)?))
            }
            NormalFormKind::Copies => self.copies(uses, ty, &mut ways)?,
        }

        if matches!(form, NormalFormKind::Answer | NormalFormKind::Neutral | NormalFormKind::Head)
            && !self.calculus.substitutes_any_term()
        {
            self.substitutions(form, uses, ty, &mut ways)?;
        }
        Ok(ways)
    }

    fn abstraction(&mut self, uses: &UseCounts, ty: TypeId) -> Result<Option<Alternative>, Limit> {
        let Type::Arrow(domain, result) = *self.types.get(ty) else { return Ok(None) };
        Ok(self
            .ask(NormalFormKind::Any, &uses.binding(domain, &self.types), result)?
            .map(Alternative::Lam))
    }

    fn copies(
        &mut self,
        uses: &UseCounts,
        ty: TypeId,
        ways: &mut Vec<Alternative>,
    ) -> Result<(), Limit> {
        let one = if self.calculus.substitutes_only_values() {
            NormalFormKind::Value
        } else {
            NormalFormKind::Any
        };
        match self.types.elements(ty).map(<[_]>::to_vec).as_deref() {
            None => {}
            Some([]) => ways.extend(
                uses.all().is_empty().then(|| Alternative::Leaf(Term::free(Name::new(BLANK)))),
            ),
            Some(&[only]) => ways.extend(self.ask(one, uses, only)?.map(Alternative::Same)),
            Some(&[first, ref others @ ..]) => {
                self.budget.spend(others.len() as u64 * Budget::VISIT)?;
                self.budget.build(others.len() / NODES_A_QUESTION)?;
                let others = self.types.multiset(others.to_vec());
                let mut splits = self.splitter.splits(uses, first, &self.types, self.budget)?;
                while ways.len() < self.most_ways
                    && let Some((own, rest)) = splits.next(self.budget)?
                {
                    if let Some(first) = self.ask(one, &own, first)?
                        && let Some(others) = self.ask(NormalFormKind::Copies, &rest, others)?
                    {
                        ways.push(Alternative::Join(first, others));
                    }
                }
            }
        }
        Ok(())
    }

    /// `t u` and `der t`.
    fn eliminations(
        &mut self,
        uses: &UseCounts,
        ty: TypeId,
        ways: &mut Vec<Alternative>,
    ) -> Result<(), Limit> {
        let argument = if self.calculus.substitutes_any_term() {
            NormalFormKind::Copies
        } else {
            NormalFormKind::Any
        };
        for reached in self.reach(uses)? {
            let by_value = self.calculus.substitutes_only_values();
            let (form, arrow) = match self.types.elements(reached) {
                None if by_value => (NormalFormKind::Head, reached),
                None => (NormalFormKind::Neutral, reached),
                Some(&[only]) if by_value => (NormalFormKind::Neutral, only),
                Some(&[only]) if only == ty && self.calculus.has_bangs() => {
                    ways.extend(
                        self.ask(NormalFormKind::Neutral, uses, reached)?.map(Alternative::Der),
                    );
                    continue;
                }
                Some(_) => continue,
            };
            let domain = match *self.types.get(arrow) {
                Type::Arrow(domain, result) if result == ty => domain,
                _ => continue,
            };
            let mut splits = self.splitter.splits(uses, reached, &self.types, self.budget)?;
            while ways.len() < self.most_ways
                && let Some((own, rest)) = splits.next(self.budget)?
            {
                if let Some(function) = self.ask(form, &own, reached)?
                    && let Some(argument) = self.ask(argument, &rest, domain)?
                {
                    ways.push(Alternative::App(function, argument));
                }
            }
        }
        Ok(())
    }

    /// `t[y\u]`, for a neutral `u`.
    fn substitutions(
        &mut self,
        form: NormalFormKind,
        uses: &UseCounts,
        ty: TypeId,
        ways: &mut Vec<Alternative>,
    ) -> Result<(), Limit> {
        for multiset in self.reach(uses)? {
            if self.types.elements(multiset).is_none() {
                continue;
            }
            let mut splits = self.splitter.splits(uses, multiset, &self.types, self.budget)?;
            while ways.len() < self.most_ways
                && let Some((own, rest)) = splits.next(self.budget)?
            {
                // The first test makes the body's query a smaller one. The argument's may have
                // the same context, but once the body has an answer, it has a larger type.
                if self.reach(&own)?.contains(&multiset)
                    && let Some(body) = self.ask(form, &rest.binding(multiset, &self.types), ty)?
                    && let Some(argument) = self.ask(NormalFormKind::Neutral, &own, multiset)?
                {
                    ways.push(Alternative::Sub(body, argument));
                }
            }
        }
        Ok(())
    }

    /// The types that a neutral term can have: those of its head, an arrow's result in one, an
    /// element of a multiset, and so on inwards.
    fn reach(&mut self, uses: &UseCounts) -> Result<BTreeSet<TypeId>, Limit> {
        let mut reached = BTreeSet::new();
        let mut pending: Vec<_> = uses.all().iter().map(|one| one.ty).collect();
        while let Some(ty) = pending.pop() {
            self.budget.visit()?;
            match self.types.get(ty) {
                _ if !reached.insert(ty) => {}
                Type::Arrow(_, result) => pending.push(*result),
                _ => pending.extend(self.types.parts(ty)),
            }
        }
        Ok(reached)
    }
}

fn variable(uses: &UseCounts, wanted: TypeId) -> Option<Alternative> {
    match *uses.all() {
        [Use { variable, ty, count: 1 }] if ty == wanted => {
            Some(Alternative::Leaf(variable.term()))
        }
        _ => None,
    }
}
