//! Steps taken one by one.

use rustc_hash::FxHashMap;

use super::{Counts, Redex, RedexNumber, Reduction, Step, StepRule};
use crate::limits::{Budget, Limit};
use crate::term::Term;

/// Which redex each step takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The root, then the function, then the argument; in `t[x\u]`, `u` before `t`.
    Dw,
    /// Any redex.
    Random {
        /// The same seed takes the same path.
        seed: u64,
    },
}

/// What stops a run before the normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Until {
    End,
    OneStep,
    /// After the first step, a term with two redexes.
    Choice,
    Fired(StepRule),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Normal,
    /// The last term is the one that was reached after so many steps.
    Loop {
        first_seen: usize,
    },
    /// What [`Until`] asked for has happened.
    Paused,
    Limit(Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub start: Term,
    pub steps: Vec<Step>,
    pub ending: Ending,
}

impl Run {
    pub fn new(
        start: &Term,
        reduction: Reduction,
        strategy: Strategy,
        until: Until,
        budget: &mut Budget,
    ) -> Self {
        let mut run = Self { start: start.clone(), steps: Vec::new(), ending: Ending::Normal };
        run.ending = run.extend(reduction, strategy, until, budget).unwrap_or_else(Ending::Limit);
        run
    }

    pub fn dw(start: &Term, reduction: Reduction, budget: &mut Budget) -> Self {
        Self::new(start, reduction, Strategy::Dw, Until::End, budget)
    }

    pub fn last(&self) -> &Term {
        self.steps.last().map_or(&self.start, |step| &step.term)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.start).chain(self.steps.iter().map(|step| &step.term))
    }

    pub fn counts(&self) -> Counts {
        Counts::of(self.steps.iter().map(|step| step.rule))
    }

    fn extend(
        &mut self,
        reduction: Reduction,
        strategy: Strategy,
        until: Until,
        budget: &mut Budget,
    ) -> Result<Ending, Limit> {
        let mut rng = match strategy {
            Strategy::Dw => None,
            Strategy::Random { seed } => Some(fastrand::Rng::with_seed(seed)),
        };
        let mut seen = FxHashMap::default();
        loop {
            let term = self.last().clone();
            if reduction.is_normal(&term) {
                return Ok(Ending::Normal);
            }
            if let Some(first_seen) = seen.insert(term.clone(), self.steps.len()) {
                return Ok(Ending::Loop { first_seen });
            }
            let pauses = self.steps.last().is_some_and(|last| match until {
                Until::End => false,
                Until::OneStep => true,
                Until::Choice => reduction.redexes(&term).nth(1).is_some(),
                Until::Fired(rule) => last.rule == rule,
            });
            if pauses {
                return Ok(Ending::Paused);
            }
            if self.steps.len() >= budget.limits().max_steps {
                return Err(Limit::Steps(budget.limits().max_steps));
            }
            let redex = match &mut rng {
                None => reduction.default_redex(&term),
                Some(rng) => random_redex(&term, reduction, rng, budget)?,
            };
            let redex = redex.expect("a term that is not normal has a redex");
            self.steps.push(reduction.step(&term, &redex, budget)?);
        }
    }
}

fn random_redex(
    term: &Term,
    reduction: Reduction,
    rng: &mut fastrand::Rng,
    budget: &mut Budget,
) -> Result<Option<Redex>, Limit> {
    let count = reduction.count_redexes(term, budget)? as u64;
    reduction.redex(term, RedexNumber(rng.u64(1..=count) as usize), budget)
}
