//! Steps taken one by one.

use rustc_hash::FxHashMap;

use super::{
    Clash, Counts, End, Evaluation, Graph, Redex, RedexNumber, Reduction, Sequence, Step, StepRule,
    evaluate,
};
use crate::limits::{Budget, Limit};
use crate::term::Term;

/// Which redex each step takes.
///
/// ```
/// # use bang_calculus::*;
/// let run = Term::parse("der(!K) !I !Ω", Calculus::Bang)?.run(Strength::Weak, Strategy::Random { seed: 7 }, Limits::default());
/// assert_eq!(run.steps.len(), 5);
/// # Ok::<(), Error>(())
/// ```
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
#[cfg_attr(not(feature = "program"), expect(dead_code))]
pub(crate) enum Until {
    End,
    OneStep,
    /// After the first step, a term with two redexes.
    Choice,
    Fired(StepRule),
}

pub(crate) type Run = Sequence<Step, End>;

impl Run {
    pub fn new(
        start: &Term,
        reduction: Reduction,
        strategy: Strategy,
        until: Until,
        budget: &mut Budget,
    ) -> Self {
        let end = End::Paused(start.clone());
        let mut run = Self { start: start.clone(), steps: Vec::new(), end };
        run.end = run.extend(reduction, strategy, until, budget).unwrap_or_else(|limit| {
            let met_clash = Clash::find(run.last(), reduction.calculus).is_some();
            End::Stopped { limit, term: Some(run.last().clone()), met_clash }
        });
        run
    }

    pub fn dw(start: &Term, reduction: Reduction, budget: &mut Budget) -> Self {
        Self::new(start, reduction, Strategy::Dw, Until::End, budget)
    }

    pub fn evaluation(&self) -> Evaluation {
        Evaluation { counts: self.counts(), end: self.end.clone() }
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
    ) -> Result<End, Limit> {
        let mut rng = match strategy {
            Strategy::Dw => None,
            Strategy::Random { seed } => Some(fastrand::Rng::with_seed(seed)),
        };
        let mut seen = FxHashMap::default();
        let mut is_loop = None;
        loop {
            let term = self.last().clone();
            if reduction.is_normal(&term) {
                return Ok(End::at_normal_form(term, reduction.calculus));
            }
            if let Some(earlier) = seen.insert(term.clone(), self.steps.len())
                && *is_loop.get_or_insert_with(|| {
                    cycle_is_a_loop(&self.start, reduction, strategy, budget)
                })
            {
                return Ok(End::Repeats { term, period: self.steps.len() - earlier });
            }
            let pauses = self.steps.last().is_some_and(|last| match until {
                Until::End => false,
                Until::OneStep => true,
                Until::Choice => reduction.redexes(&term).nth(1).is_some(),
                Until::Fired(rule) => last.rule == rule,
            });
            if pauses {
                return Ok(End::Paused(term));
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

/// Whether a term that comes back on the way from `start` shows that no path reaches a normal form.
/// It need not: strong reduction can go round in the `Ω` of `(λx.y) !Ω`, and then erase it.
fn cycle_is_a_loop(
    start: &Term,
    reduction: Reduction,
    strategy: Strategy,
    budget: &Budget,
) -> bool {
    const FUEL: u64 = 50_000_000;
    let budget = &mut budget.aside(FUEL);
    if !reduction.calculus.theory().is_confluent {
        let graph = Graph::explore(start, reduction, budget.limits().max_terms, budget);
        return graph.limit.is_none() && !graph.vertices().any(|vertex| graph.is_normal(vertex));
    }
    // With the diamond all paths end if one does, and the default order ends if any path does.
    reduction.has_diamond()
        || strategy == Strategy::Dw
        || evaluate(start, reduction, budget).end.is_loop()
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
