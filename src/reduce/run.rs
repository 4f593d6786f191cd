//! The stepper takes steps one by one, as the paper defines them, so the machine is tested against it.
//!
//! To find a cycle it keeps fingerprints, and not terms. It reports one only after it has compared
//! the two terms themselves.

use rustc_hash::FxHashMap;

use super::{
    Clash, Counts, End, Evaluation, Graph, Pace, Redex, RedexNumber, Reduction, Sequence, Step,
    StepRule, Strategy, evaluate,
};
use crate::limits::{Budget, Limit};
use crate::term::{Path, Term};

/// What stops a run before the normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Until {
    End,
    /// The run pauses after one step, one β-step or one call, as [`RunPlan::pace`] says.
    OneStep,
    /// After the first step, a term with two redexes.
    Choice,
    Fired(StepRule),
}

/// A run forgets its fingerprints once it has this many, so that they take bounded memory.
/// It therefore misses a cycle that is longer than this.
const REMEMBERED_TERMS: usize = 1 << 18;

pub(crate) type Run = Sequence<Step, End>;

/// Which steps a run takes.
#[derive(Clone, Debug)]
pub(crate) struct RunPlan {
    pub strategy: Strategy,
    pub until: Until,
    /// Above single steps, each substitution is fired as soon as its `dB` has made it.
    pub pace: Pace,
    /// The redex to start with, whatever the strategy would take.
    pub first: Option<Redex>,
    /// Only this subterm is reduced, and the run pauses when it is normal.
    pub within: Path,
    /// Whether the user gave the limit on the steps, even if that is the default one.
    pub has_own_limit: bool,
}

/// A run under way.
struct Walker<'c> {
    plan: &'c RunPlan,
    reduction: Reduction,
    term: Term,
    rng: Option<fastrand::Rng>,
    /// The redex that must come next.
    due: Option<Redex>,
}

impl Run {
    pub fn new(start: &Term, reduction: Reduction, plan: &RunPlan, budget: &mut Budget) -> Self {
        let mut steps = Vec::new();
        let end = plan.follow(start, reduction, budget, |step, _, _| steps.push(step));
        Self { start: start.clone(), steps, end }
    }

    pub fn dw(start: &Term, reduction: Reduction, budget: &mut Budget) -> Self {
        Self::new(start, reduction, &RunPlan::DW, budget)
    }

    pub fn evaluation(&self) -> Evaluation {
        Evaluation { counts: self.counts(), end: self.end.clone() }
    }

    pub fn counts(&self) -> Counts {
        Counts::of(self.steps.iter().map(|step| step.rule))
    }
}

impl RunPlan {
    pub const DW: Self = Self::by(Strategy::Dw);

    pub const fn by(strategy: Strategy) -> Self {
        Self {
            strategy,
            until: Until::End,
            pace: Pace::Step,
            first: None,
            within: Path::new(),
            has_own_limit: false,
        }
    }

    /// Takes the steps and only counts them, so its memory follows the current term.
    pub(super) fn count(
        &self,
        start: &Term,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Evaluation {
        let (mut counts, before) = (Counts::default(), budget.built());
        let end = self.follow(start, reduction, budget, |step, _, budget| {
            counts = counts.plus(step.rule.cost()).unwrap_or(counts);
            // Earlier terms are dropped, so only the current one counts towards the size limit.
            budget.recount(before, || step.term.footprint());
        });
        Evaluation { counts, end }
    }

    /// Hands each step to `take`, and keeps no term itself.
    pub fn follow(
        &self,
        start: &Term,
        reduction: Reduction,
        budget: &mut Budget,
        take: impl FnMut(Step, &Redex, &mut Budget),
    ) -> End {
        let mut walker = Walker::new(self, start, reduction);
        walker.walk(budget, take).unwrap_or_else(|limit| {
            let met_clash = Clash::find(&walker.term, reduction.calculus).is_some();
            End::Stopped { limit, term: Some(walker.term), met_clash }
        })
    }
}

impl<'c> Walker<'c> {
    fn new(plan: &'c RunPlan, start: &Term, reduction: Reduction) -> Self {
        let rng = match plan.strategy {
            Strategy::Random { seed } => Some(fastrand::Rng::with_seed(seed)),
            _ => None,
        };
        Self { plan, reduction, term: start.clone(), rng, due: plan.first.clone() }
    }

    fn walk(
        &mut self,
        budget: &mut Budget,
        mut take: impl FnMut(Step, &Redex, &mut Budget),
    ) -> Result<End, Limit> {
        let Self { plan, reduction, .. } = *self;
        let start = self.term.clone();
        let mut seen = FxHashMap::default();
        // When two fingerprints agree, the earlier term is rebuilt from the start and compared. That is
        // slow, and those of huge terms can agree by chance, so it is tried only three times.
        let (mut looks_left, mut last_rule) = (3, None);
        for taken in 0.. {
            if self.due.is_none() && plan.strategy.stops_at(&self.term, reduction) {
                return Ok(End::at_normal_form(self.term.clone(), reduction.calculus));
            }
            if seen.len() >= REMEMBERED_TERMS {
                seen.clear();
            }
            if let Some(earlier) = seen.insert(self.term.fingerprint(), taken)
                && looks_left > 0
            {
                looks_left -= 1;
                if Self::new(plan, &start, reduction).after(earlier, budget)? == self.term {
                    let (term, period) = (self.term.clone(), taken - earlier);
                    // Without a theory, a cycle says nothing about the other paths.
                    // Nor does it under an innermost order, which can loop on a term that has a normal form.
                    let is_unsafe = plan.strategy.order().is_some_and(|order| !order.is_safe());
                    if is_unsafe || !reduction.calculus.has_theory() && self.rng.is_none() {
                        return Ok(End::Endless { term, period });
                    } else if cycle_is_a_loop(&start, reduction, plan, budget) {
                        return Ok(End::Repeats { term, period });
                    }
                    looks_left = 0;
                }
            }
            if last_rule.is_some_and(|rule| self.pauses_after(rule)) {
                break;
            }
            if taken >= budget.limits().max_steps {
                return Err(Limit::Steps(budget.limits().max_steps));
            }
            let (step, redex) = self.step(budget)?;
            last_rule = Some(step.rule);
            take(step, &redex, budget);
        }
        Ok(End::Paused(self.term.clone()))
    }

    fn pauses_after(&self, rule: StepRule) -> bool {
        let RunPlan { until, pace, within, .. } = self.plan;
        let is_call = |next: Redex| pace.stops_before(next.part(&self.term, None));
        !within.is_empty() && self.own_redex().is_none()
            || self.reduction.is_normal(&self.term)
            || match until {
                Until::End => false,
                Until::OneStep => {
                    self.due.is_none()
                        && (*pace != Pace::Call || self.own_redex().is_some_and(is_call))
                }
                Until::Choice => self.reduction.redexes(&self.term).nth(1).is_some(),
                Until::Fired(wanted) => rule == *wanted,
            }
    }

    fn own_redex(&self) -> Option<Redex> {
        let within = &self.plan.within;
        // A part's own redex need not be one of the whole, unless terms cache where steps may be taken.
        if !within.is_empty() && !self.reduction.calculus.has_theory() {
            return self.reduction.redexes(&self.term).find(|redex| redex.path.starts_with(within));
        }
        let mut redex = self.plan.strategy.redex(self.term.at(within), self.reduction)?;
        redex.path.splice(..0, within.iter().copied());
        Some(redex)
    }

    fn step(&mut self, budget: &mut Budget) -> Result<(Step, Redex), Limit> {
        self.reduction.search(&self.term).and_then(|found| found.limit).map_or(Ok(()), Err)?;
        let redex = match (self.due.take(), &mut self.rng) {
            (Some(due), _) => Some(due),
            (None, None) => self.own_redex(),
            (None, Some(rng)) => random_redex(&self.term, self.reduction, rng, budget)?,
        };
        let redex = redex.expect("a term that is not normal has a redex");
        let step = self.reduction.step(&self.term, &redex, budget)?;
        if self.plan.pace != Pace::Step {
            self.due = redex
                .substitution(&self.term)
                .and_then(|path| self.reduction.redex_at(&step.term, path));
        }
        self.term = step.term.clone();
        Ok((step, redex))
    }

    /// Takes the first steps again, to rebuild an earlier term. They cost fuel again, but the run has
    /// already paid for their nodes, so those are counted on a side budget.
    fn after(mut self, steps: usize, budget: &mut Budget) -> Result<Term, Limit> {
        let again = &mut budget.aside(u64::MAX);
        for _ in 0..steps {
            self.step(again)?;
            again.drop_to(0);
        }
        budget.spend(again.spent())?;
        Ok(self.term)
    }
}

/// Whether a term that comes back on the way from `start` shows that no path reaches a normal form.
/// It need not: strong reduction can go round in the `Ω` of `(λx.y) !Ω`, and then erase it.
fn cycle_is_a_loop(start: &Term, reduction: Reduction, plan: &RunPlan, budget: &Budget) -> bool {
    const FUEL: u64 = 50_000_000;
    let budget = &mut budget.aside(FUEL);
    if !reduction.calculus.theory().is_confluent {
        let graph = Graph::explore(start, reduction, budget.limits().max_terms, budget);
        return graph.limit.is_none() && !graph.vertices().any(|vertex| graph.is_normal(vertex));
    }
    // With the diamond all paths end if one does, and the default order ends if any path does.
    let is_random = matches!(plan.strategy, Strategy::Random { .. });
    reduction.has_diamond()
        || !is_random && plan.within.is_empty() && plan.first.is_none()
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
