//! Where a term ends, and after how many steps.

use super::machine::Machine;
use super::{Clash, Counts, Ending, Reduction, Run};
use crate::limits::{Budget, Limit};
use crate::term::{Calculus, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Outcome {
    Normal,
    /// A normal form that holds a clash outside every bang.
    Clash,
    /// A term came back.
    Loop,
    Limit(Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct Evaluation {
    pub outcome: Outcome,
    /// The steps to `term`, or as many as were counted before a limit.
    pub counts: Counts,
    /// The normal form, or the term that came back. After a limit, the last one if it is known.
    pub term: Option<Term>,
    /// Whether a clash was seen on the way, whatever the outcome.
    pub met_clash: bool,
}

impl Evaluation {
    fn at_normal_form(term: Term, counts: Counts, calculus: Calculus) -> Self {
        let met_clash = Clash::find(&term, calculus).is_some();
        let outcome = if met_clash { Outcome::Clash } else { Outcome::Normal };
        Self { outcome, counts, term: Some(term), met_clash }
    }

    /// How a run that went on to its end ended.
    pub fn of_run(run: &Run, calculus: Calculus) -> Self {
        let last = Self::at_normal_form(run.last().clone(), run.counts(), calculus);
        match run.ending {
            Ending::Loop { .. } => Self { outcome: Outcome::Loop, ..last },
            Ending::Limit(limit) => Self { outcome: Outcome::Limit(limit), ..last },
            Ending::Normal | Ending::Paused => last,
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
        let look = (length / LOOK_SHARE).clamp(FIRST_LOOK, LAST_LOOK);
        if let Some(found) = look_for_loop(term, reduction, look, budget) {
            return found;
        }
        length = length.saturating_mul(GROWTH);
    };
    let (counts, met_clash) = (machine.counts(), machine.met_clash());
    let result = match finished {
        Ok(()) => machine.read_back(budget),
        Err(limit) => {
            drop(machine);
            let may_loop = matches!(limit, Limit::Fuel(_) | Limit::Size(_));
            match may_loop.then(|| look_for_loop(term, reduction, LAST_LOOK, budget)).flatten() {
                Some(found) => return found,
                None => Err(limit),
            }
        }
    };
    match result {
        Ok(normal) => Evaluation::at_normal_form(normal, counts, reduction.calculus),
        Err(limit) => Evaluation { outcome: Outcome::Limit(limit), counts, term: None, met_clash },
    }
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
