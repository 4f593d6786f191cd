//! Finds a term's end with the machine, and between its runs looks for a loop with the stepper.

use std::sync::Arc;

use super::loops::find_witness;
use super::machine::{Ledger, Machine};
use super::{Clash, Counts, Course, End, Evaluation, Reduction, Run, Strategy, Witness};
use crate::limits::{Budget, Limits};
use crate::term::Term;

/// The machine's first run, after which the stepper first looks for a loop.
const FIRST_RUN: u64 = 20_000;
/// Each run is this many times as long as the one before.
const GROWTH: u64 = 8;
/// The stepper's first look, in fuel. Later ones get a share of what the machine had.
const FIRST_LOOK: u64 = 40_000;
const LOOK_SHARE: u64 = 128;
/// The search for a part that comes back starts after the second run, with a share of its own.
const SEARCH_SHARE: u64 = 48;
/// The last look, made before a limit is reported.
const LAST_LOOK: u64 = 50_000_000;
/// Enough for a cycle of 10,000 steps after a long way in.
const LOOK_STEPS: usize = 100_000;

/// The normal form and the exact counts, without taking the steps where that can be helped.
pub(crate) fn evaluate(term: &Term, reduction: Reduction, budget: &mut Budget) -> Evaluation {
    evaluate_into((), term, reduction, budget).0
}

/// The ledger has all the steps if the machine has counted them to the end.
pub(crate) fn evaluate_into<L: Ledger>(
    ledger: L,
    term: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> (Evaluation, L) {
    if reduction.is_normal(term) {
        let end = End::at_normal_form(term.clone(), reduction.calculus);
        return (Evaluation { counts: Counts::default(), end }, ledger);
    }
    let Some(passing) = reduction.calculus.theory().machine else {
        return (Run::dw(term, reduction, budget).evaluation(), ledger);
    };
    let look_for_growth = |fuel, met_clash, budget: &Budget| {
        let witness = Arc::new(find_witness(term, reduction, fuel, budget)?);
        let lead = witness.allowed_steps(reduction);
        let counts = Counts::of(lead.iter().map(|step| step.rule));
        let term = witness.lead.after(lead.len()).clone();
        Some(Evaluation { counts, end: End::Grows { term, witness, met_clash } })
    };
    let mut machine = Machine::new(term, reduction, passing, ledger);
    let mut length = FIRST_RUN;
    let finished = loop {
        match machine.run(length, budget) {
            Ok(true) => break Ok(()),
            Ok(false) => {}
            Err(limit) => break Err(limit),
        }
        let share = |share: u64| (length / share).clamp(FIRST_LOOK, LAST_LOOK);
        let is_new_look = length == FIRST_RUN || share(LOOK_SHARE) > FIRST_LOOK;
        if is_new_look
            && let Some(found) = look_for_loop(term, reduction, share(LOOK_SHARE), budget)
        {
            return (found, machine.ledger);
        }
        if length > FIRST_RUN
            && let Some(found) = look_for_growth(share(SEARCH_SHARE), machine.met_clash(), budget)
        {
            return (found, machine.ledger);
        }
        length = length.saturating_mul(GROWTH);
    };
    let (counts, met_clash) = (reduction.counted(machine.counts()), machine.met_clash());
    let end = match finished {
        Ok(()) => match machine.read_back(budget) {
            Ok(normal) => End::at_normal_form(normal, reduction.calculus),
            Err(limit) => End::TooLarge { limit, met_clash },
        },
        Err(limit) => End::Stopped { limit, term: None, met_clash },
    };
    let ledger = machine.into_ledger();
    let last_look = || {
        look_for_loop(term, reduction, LAST_LOOK, budget)
            .or_else(|| look_for_growth(LAST_LOOK, met_clash, budget))
    };
    (end.may_run_for_ever().then(last_look).flatten().unwrap_or(Evaluation { counts, end }), ledger)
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
    let mut machine = Machine::new(term, reduction, reduction.calculus.theory().machine?, ());
    machine.run(u64::MAX, budget).ok()?;
    machine.read_back(budget).ok()
}

impl Run {
    /// The steps to the end. A loop that grows has none, so its run is about as long as its witness,
    /// unless the steps have a limit of the user's: then it has so many, up to the default limit.
    pub fn to_the_end(
        term: &Term,
        reduction: Reduction,
        course: &Course,
        budget: &mut Budget,
    ) -> Self {
        let Some(witness) = witness_ahead(term, reduction, course.strategy, budget) else {
            return Self::new(term, reduction, course, budget);
        };
        let max_steps = budget.limits().max_steps;
        let first = |length| {
            Self::new(term, reduction, course, &mut budget.aside(u64::MAX).with_steps(length)).steps
        };
        let steps = match course.strategy {
            _ if course.has_own_limit || max_steps != Limits::DEFAULT.max_steps => {
                first(max_steps.min(Limits::DEFAULT.max_steps))
            }
            Strategy::Random { .. } => first(witness.steps()),
            _ => witness.allowed_steps(reduction),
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
    /// For about the machine's first four runs.
    const FUEL: u64 = 16_000_000;
    let has_its_own_end = strategy.order().is_some() && !strategy.is_default();
    if has_its_own_end || !reduction.calculus.theory().has_witnesses {
        return None;
    }
    evaluate(term, reduction, &mut budget.aside(FUEL)).end.witness().cloned()
}

/// The machine holds no terms, so only the stepper can see one come back.
fn look_for_loop(
    term: &Term,
    reduction: Reduction,
    fuel: u64,
    budget: &Budget,
) -> Option<Evaluation> {
    let run = Run::dw(term, reduction, &mut budget.aside(fuel).with_steps(LOOK_STEPS));
    run.end.is_loop().then(|| run.evaluation())
}
