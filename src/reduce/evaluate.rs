//! Finds a term's end with the machine, and between its runs looks for a loop with the stepper.
//!
//! The machine is fast, but holds no terms and so cannot see a loop. A *look* starts again from the
//! first term on a side budget, so it takes none of the machine's fuel. A *witness* shows that a part
//! of the term comes back, which proves that there is no normal form even if the whole term grows.

use std::sync::Arc;

use super::innermost::Innermost;
use super::loops::find_witness;
use super::machine::{Ledger, Machine};
use super::orders::Depth;
use super::theory::Passing;
use super::{Clash, Counts, End, Evaluation, Reduction, Run, RunPlan, Step, Strategy, Witness};
use crate::limits::{Budget, Limit, Limits};
use crate::term::Term;

/// The machine's first run gets this much fuel. It is short, so that a simple loop is found soon.
const FIRST_RUN: u64 = 20_000;
/// Each run is this many times as long as the one before.
const GROWTH: u64 = 8;
/// The stepper's first look gets this much fuel, and no later look asks for less.
const FIRST_LOOP_CHECK: u64 = 40_000;
/// A later look gets the last run's fuel divided by this, so that looking costs little beside counting.
const LOOP_CHECK_DIVISOR: u64 = 128;
/// The search for a part that comes back starts after the second run, with a share of its own.
const WITNESS_SEARCH_DIVISOR: u64 = 48;
/// The look just before a limit is reported gets this much fuel, and no earlier look gets more.
const LAST_LOOP_CHECK: u64 = 50_000_000;
/// Enough for a cycle of 10,000 steps after a long way in.
const LOOP_CHECK_STEPS: usize = 100_000;

/// What counts the steps of a run, a stretch at a time, and holds no earlier term.
pub(super) trait Counter {
    type Ledger;

    /// Runs for about `length` units of fuel, and says whether that was enough.
    fn run(&mut self, length: u64, budget: &mut Budget) -> Result<bool, Limit>;
    fn counts(&self) -> Counts;
    fn met_clash(&self) -> bool;
    /// The last term, once [`Counter::run`] has finished.
    fn result(&mut self, budget: &mut Budget) -> Result<Term, Limit>;
    /// Frees all the rest.
    fn into_ledger(self) -> Self::Ledger;
}

/// The normal form and the exact counts, without taking the steps where that can be helped.
pub(crate) fn evaluate(term: &Term, reduction: Reduction, budget: &mut Budget) -> Evaluation {
    evaluate_into((), term, reduction, budget).0
}

/// Evaluates as [`evaluate`] does, and notes in the ledger which site pays for each step.
/// The ledger is complete only if the machine has counted to the end.
pub(crate) fn evaluate_into<L: Ledger>(
    ledger: L,
    term: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> (Evaluation, L) {
    match reduction.calculus.theory().machine {
        Some(passing) if !reduction.is_normal(term) => {
            let machine = Machine::new(term, reduction, passing, &[reduction.region()], ledger);
            Strategy::Dw.count_with(machine, term, reduction, budget)
        }
        _ => (RunPlan::DW.count(term, reduction, budget), ledger),
    }
}

impl Strategy {
    /// Where it ends, without keeping the steps.
    pub(crate) fn evaluate(
        self,
        term: &Term,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Evaluation {
        let plan = RunPlan::by(self);
        let passing = match self.order() {
            _ if self.is_default() => return evaluate(term, reduction, budget),
            None if witness_ahead(term, reduction, self, budget).is_some() => {
                return Run::to_the_end(term, reduction, &plan, budget).evaluation();
            }
            None => return plan.count(term, reduction, budget),
            Some(_) if self.stops_at(term, reduction) => {
                return plan.count(term, reduction, budget);
            }
            Some(_) if self == Self::Applicative => {
                return self.count_with(Innermost::new(term), term, reduction, budget).0;
            }
            Some(order) if order.depth == Depth::Innermost => Passing::Results,
            Some(_) => Passing::Everything,
        };
        let regions = self.order().map_or(&[][..], |order| order.regions);
        self.count_with(
            Machine::new(term, reduction, passing, regions, ()),
            term,
            reduction,
            budget,
        )
        .0
    }

    /// A counter holds no terms, so between its runs the stepper looks for one that comes back.
    fn count_with<C: Counter>(
        self,
        mut counter: C,
        term: &Term,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> (Evaluation, C::Ledger) {
        let look_for_loop = |fuel, budget: &Budget| {
            let budget = &mut budget.aside(fuel).with_steps(LOOP_CHECK_STEPS);
            Some(RunPlan::by(self).count(term, reduction, budget))
                .filter(|run| run.end.never_comes())
        };
        let mut length = FIRST_RUN;
        let finished = loop {
            match counter.run(length, budget) {
                Ok(true) => break Ok(()),
                Ok(false) => {}
                Err(limit) => break Err(limit),
            }
            let share = |share: u64| (length / share).clamp(FIRST_LOOP_CHECK, LAST_LOOP_CHECK);
            // Each look starts from the first term, so one with no more fuel than the first finds nothing new.
            let is_new_look = length == FIRST_RUN || share(LOOP_CHECK_DIVISOR) > FIRST_LOOP_CHECK;
            if is_new_look && let Some(found) = look_for_loop(share(LOOP_CHECK_DIVISOR), budget) {
                return (found, counter.into_ledger());
            }
            if length > FIRST_RUN
                && let Some(found) = self.look_for_growth(
                    term,
                    reduction,
                    counter.met_clash(),
                    &budget.aside(share(WITNESS_SEARCH_DIVISOR)),
                )
            {
                return (found, counter.into_ledger());
            }
            length = length.saturating_mul(GROWTH);
        };
        let (counts, met_clash) = (reduction.counted(counter.counts()), counter.met_clash());
        let end = match finished.map(|()| counter.result(budget)) {
            Ok(Ok(normal)) => End::at_normal_form(normal, reduction.calculus),
            Ok(Err(limit)) => End::TooLarge { limit, met_clash },
            Err(limit) => End::Stopped { limit, term: None, met_clash },
        };
        let ledger = counter.into_ledger();
        let last_look = || {
            look_for_loop(LAST_LOOP_CHECK, budget).or_else(|| {
                self.look_for_growth(term, reduction, met_clash, &budget.aside(LAST_LOOP_CHECK))
            })
        };
        (
            end.may_run_for_ever().then(last_look).flatten().unwrap_or(Evaluation { counts, end }),
            ledger,
        )
    }

    fn look_for_growth(
        self,
        term: &Term,
        reduction: Reduction,
        met_clash: bool,
        budget: &Budget,
    ) -> Option<Evaluation> {
        let witness = find_witness(term, reduction, budget.limits().fuel, budget)?;
        if self.order().is_some_and(|order| !witness.holds_within(order.regions)) {
            return None;
        }
        let lead = self.steps_before(&witness, reduction, budget);
        let counts = Counts::of(lead.iter().map(|step| step.rule));
        let term = lead.last().map_or(term, |step| &step.term).clone();
        Some(Evaluation { counts, end: End::Grows { term, witness: Arc::new(witness), met_clash } })
    }

    /// The steps that are shown of a run that grows for ever. A witness follows the default order, so
    /// another strategy takes as many steps of its own.
    fn steps_before(self, witness: &Witness, reduction: Reduction, budget: &Budget) -> Vec<Step> {
        if self.is_default() {
            return witness.allowed_steps(reduction);
        }
        let budget = &mut budget.aside(u64::MAX).with_steps(witness.steps());
        Run::new(&witness.lead.start, reduction, &RunPlan::by(self), budget).steps
    }
}

/// The normal form, if the machine finds it within the budget. It looks for no loop.
pub(crate) fn normal_form_within(
    term: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> Option<Term> {
    if reduction.is_normal(term) {
        return Some(term.clone());
    }
    let passing = reduction.calculus.theory().machine?;
    let mut machine = Machine::new(term, reduction, passing, &[reduction.region()], ());
    machine.run(u64::MAX, budget).ok()?;
    machine.result(budget).ok()
}

impl Run {
    /// The steps to the end. A loop that grows has none, so its run is about as long as its witness,
    /// unless the steps have a limit of the user's: then it has so many, up to the default limit.
    pub fn to_the_end(
        term: &Term,
        reduction: Reduction,
        plan: &RunPlan,
        budget: &mut Budget,
    ) -> Self {
        let Some(witness) = witness_ahead(term, reduction, plan.strategy, budget) else {
            return Self::new(term, reduction, plan, budget);
        };
        let max_steps = budget.limits().max_steps;
        let steps = if plan.has_own_limit || max_steps != Limits::DEFAULT.max_steps {
            let budget =
                &mut budget.aside(u64::MAX).with_steps(max_steps.min(Limits::DEFAULT.max_steps));
            Self::new(term, reduction, plan, budget).steps
        } else {
            plan.strategy.steps_before(&witness, reduction, budget)
        };
        let last = steps.last().map_or(term, |step| &step.term).clone();
        let met_clash = Clash::find(&last, reduction.calculus).is_some();
        Self { start: term.clone(), steps, end: End::Grows { term: last, witness, met_clash } }
    }
}

/// Why a run from this term would grow for ever, if that is soon found.
pub(crate) fn witness_ahead(
    term: &Term,
    reduction: Reduction,
    strategy: Strategy,
    budget: &Budget,
) -> Option<Arc<Witness>> {
    /// The machine's first four runs take 11.7 million units, so all four fit in this much fuel.
    const FUEL: u64 = 16_000_000;
    if !reduction.calculus.theory().has_witnesses {
        return None;
    }
    let strategy = if strategy.order().is_some() { strategy } else { Strategy::Dw };
    strategy.evaluate(term, reduction, &mut budget.aside(FUEL)).end.witness().cloned()
}
