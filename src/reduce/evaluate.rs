//! Where a term ends, and after how many steps.

use std::sync::Arc;

use super::loops::find_witness;
use super::machine::Machine;
use super::{Clash, Counts, Ending, Reduction, Run, Strategy, Until, Witness};
use crate::limits::{Budget, Limit, Limits};
use crate::term::{Calculus, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Outcome {
    Normal,
    /// A normal form that holds a clash outside every bang.
    Clash,
    /// A term came back, or a part of it did.
    Loop,
    Limit(Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct Evaluation {
    pub outcome: Outcome,
    /// The steps to `term`, or as many as were counted before a limit.
    pub counts: Counts,
    /// The normal form, or the term that came back, or one on the way to a part that does. After a
    /// limit, the last one if it is known.
    pub term: Option<Term>,
    /// Whether a clash was seen on the way, whatever the outcome.
    pub met_clash: bool,
    /// For a loop that grows.
    pub witness: Option<Arc<Witness>>,
    /// Whether a limit stopped it before the last step.
    pub may_run_for_ever: bool,
}

impl Evaluation {
    fn at_normal_form(term: Term, counts: Counts, calculus: Calculus) -> Self {
        let met_clash = Clash::find(&term, calculus).is_some();
        let outcome = if met_clash { Outcome::Clash } else { Outcome::Normal };
        Self {
            outcome,
            counts,
            term: Some(term),
            met_clash,
            witness: None,
            may_run_for_ever: false,
        }
    }

    /// How a run that went on to its end ended.
    pub fn of_run(run: &Run, calculus: Calculus) -> Self {
        let last = Self::at_normal_form(run.last().clone(), run.counts(), calculus);
        match run.ending {
            Ending::Loop { .. } => Self { outcome: Outcome::Loop, ..last },
            Ending::Limit(limit) => Self {
                outcome: Outcome::Limit(limit),
                may_run_for_ever: limit != Limit::Cancelled,
                ..last
            },
            Ending::Normal | Ending::Paused => last,
        }
    }

    /// The run, which did not end, is of a term that has this witness.
    pub fn of_growing(run: &Run, witness: Arc<Witness>, calculus: Calculus) -> Self {
        Self {
            outcome: Outcome::Loop,
            witness: Some(witness),
            may_run_for_ever: false,
            ..Self::of_run(run, calculus)
        }
    }

    pub fn normal_form(&self) -> Option<&Term> {
        self.term.as_ref().filter(|_| matches!(self.outcome, Outcome::Normal | Outcome::Clash))
    }
}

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
    if reduction.is_normal(term) {
        return Evaluation::at_normal_form(term.clone(), Counts::default(), reduction.calculus);
    }
    let Some(passing) = reduction.calculus.theory().machine else {
        return Evaluation::of_run(&Run::dw(term, reduction, budget), reduction.calculus);
    };
    let mut machine = Machine::new(term, reduction, passing);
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
            return found;
        }
        if length > FIRST_RUN
            && let Some(found) = look_for_growth(term, reduction, share(SEARCH_SHARE), budget)
        {
            return Evaluation { met_clash: machine.met_clash(), ..found };
        }
        length = length.saturating_mul(GROWTH);
    };
    let (counts, met_clash) = (machine.counts(), machine.met_clash());
    let may_run_for_ever = matches!(finished, Err(Limit::Fuel(_) | Limit::Size(_)));
    let result = finished.and_then(|()| machine.read_back(budget));
    if may_run_for_ever {
        let exact = look_for_loop(term, reduction, LAST_LOOK, budget);
        let growing = || {
            look_for_growth(term, reduction, LAST_LOOK, budget)
                .map(|found| Evaluation { met_clash, ..found })
        };
        if let Some(found) = exact.or_else(growing) {
            return found;
        }
    }
    match result {
        Ok(normal) => Evaluation::at_normal_form(normal, counts, reduction.calculus),
        Err(limit) => Evaluation {
            outcome: Outcome::Limit(limit),
            counts,
            term: None,
            met_clash,
            witness: None,
            may_run_for_ever,
        },
    }
}

impl Run {
    /// The steps to the end. A loop that grows has none, so its run stops where the witness's part
    /// starts, unless a lower limit on the steps says how many are wanted.
    pub fn to_the_end(
        term: &Term,
        reduction: Reduction,
        strategy: Strategy,
        budget: &mut Budget,
    ) -> (Self, Option<Arc<Witness>>) {
        /// For about the machine's first four runs.
        const FUEL: u64 = 16_000_000;
        let has_machine = reduction.calculus.theory().machine.is_some();
        let witness = has_machine
            .then(|| evaluate(term, reduction, &mut budget.aside(FUEL)).witness)
            .flatten();
        match &witness {
            Some(found) if budget.limits().max_steps >= Limits::DEFAULT.max_steps => {
                (found.run(reduction), witness)
            }
            _ => (Self::new(term, reduction, strategy, Until::End, budget), witness),
        }
    }
}

fn look_for_growth(
    term: &Term,
    reduction: Reduction,
    fuel: u64,
    budget: &Budget,
) -> Option<Evaluation> {
    let witness = find_witness(term, reduction, fuel, budget)?;
    Some(Evaluation::of_growing(&witness.run(reduction), Arc::new(witness), reduction.calculus))
}

/// The machine holds no terms, so only the stepper can see one come back.
fn look_for_loop(
    term: &Term,
    reduction: Reduction,
    fuel: u64,
    budget: &Budget,
) -> Option<Evaluation> {
    let run = Run::dw(term, reduction, &mut budget.aside(fuel).with_steps(LOOK_STEPS));
    matches!(run.ending, Ending::Loop { .. }).then(|| Evaluation::of_run(&run, reduction.calculus))
}
