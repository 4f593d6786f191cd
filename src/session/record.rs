//! History keeps every step, and few of the terms. The others are found by taking steps again.
//!
//! ```text
//!   ●──○──○──○──○──●──○──○──●──○      ● keeps its term
//!   └─ a few ms ───┘                  ○ has only its redex's number
//! ```

use crate::limits::{Budget, Limit};
use crate::reduce::{
    Arrow, End, Pace, Redex, RedexNumber, Reduction, RunPlan, Step, StepRole, StepRule, Trace,
};
use crate::term::{Path, Term};

use super::EntryId;

/// A term is kept once the steps since the last one have cost this much fuel.
pub(super) const BETWEEN_KEPT_TERMS: u64 = 750_000;
/// What a step costs beside its nodes.
const FUEL_A_STEP: u64 = 200;

/// How an entry's term is found.
#[derive(Clone, Debug)]
pub(super) enum Held {
    Kept(Term),
    /// By steps of so much fuel from the last term that is kept.
    After(u32),
}

pub(super) struct RecordedStep {
    pub rule: StepRule,
    pub redex: RedexNumber,
    pub part: StepRole,
    pub fingerprint: u64,
    pub held: Held,
}

/// Steps from an entry, on their way into the history. It can work on any thread.
pub(crate) struct Recorder {
    pub term: Term,
    pub reduction: Reduction,
    /// The substitution that the last step made.
    pub(super) made: Option<Path>,
    /// The fuel since the last term that is kept.
    pub(super) distance: u64,
    pub(super) records: Vec<RecordedStep>,
}

impl Recorder {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn last_rule(&self) -> Option<StepRule> {
        self.records.last().map(|record| record.rule)
    }

    /// The step that would end the β-step under way.
    pub fn due(&self) -> Option<Redex> {
        self.reduction.redex_at(&self.term, self.made.clone()?)
    }

    /// Only the terms that are kept count against the size limit.
    pub fn follow(&mut self, plan: &RunPlan, budget: &mut Budget) -> End {
        let mut spent = budget.spent();
        let mut kept = budget.built();
        let mut new = 0;
        plan.follow(&self.term.clone(), self.reduction, budget, |step, redex, budget| {
            // A term has no more new nodes than were built since the last one that is kept.
            new = (new + budget.built() - kept).min(step.term.nodes() as usize);
            self.note(step, redex, budget.spent() - spent);
            if self.distance == 0 {
                kept += std::mem::take(&mut new);
            }
            spent = budget.spent();
            budget.drop_to(kept);
        })
    }

    /// For a step that was taken elsewhere, whose cost is only guessed.
    pub(super) fn adopt(&mut self, step: Step) {
        let redex = redex_of(self.reduction, &self.term, step.redex);
        let copied = if redex.rule.statement().substitutes() {
            self.term.at(&redex.path).nodes()
        } else {
            0
        };
        self.note(step, &redex, (redex.path.len() as u64 + u64::from(copied)) * Budget::VISIT);
    }

    pub(super) fn note(&mut self, step: Step, redex: &Redex, fuel: u64) {
        self.distance += fuel + FUEL_A_STEP;
        let held = if self.distance >= BETWEEN_KEPT_TERMS {
            self.distance = 0;
            Held::Kept(step.term.clone())
        } else {
            Held::After(self.distance as u32)
        };
        let part = redex.part(&self.term, self.made.as_ref());
        self.made = redex.substitution(&self.term);
        let fingerprint = step.term.fingerprint();
        self.records.push(RecordedStep {
            rule: step.rule,
            redex: step.redex,
            part,
            fingerprint,
            held,
        });
        self.term = step.term;
    }
}

/// The redex of a step that was taken before.
pub(super) fn redex_of(reduction: Reduction, term: &Term, number: RedexNumber) -> Redex {
    reduction.redexes(term).nth(number.0 - 1).expect("this step was taken before")
}

/// A path of the history, which can be gone along on any thread.
pub(crate) struct Route {
    pub start: Term,
    pub reduction: Reduction,
    pub(super) legs: Vec<Leg>,
}

pub(crate) struct Leg {
    pub id: EntryId,
    pub arrow: Arrow,
    pub part: StepRole,
    /// A jump has none.
    pub redex: Option<RedexNumber>,
    pub(super) kept: Option<Term>,
}

impl Route {
    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }
    /// Each leg with the term that it leads to. Only the latest term is held.
    pub fn terms(&self) -> impl Iterator<Item = (&Leg, Term)> {
        self.legs.iter().scan(self.start.clone(), |term, leg| {
            *term = leg.kept.clone().unwrap_or_else(|| {
                let number = leg.redex.expect("only a step's term is let go");
                Budget::unlimited(|budget| {
                    redex_of(self.reduction, term, number).fire(term, budget)
                })
            });
            Some((leg, term.clone()))
        })
    }

    pub fn at_pace(&self, pace: Pace, budget: &mut Budget) -> Result<Trace, Limit> {
        /// A term shares most of its nodes with the one before it.
        const MOST_NEW_NODES: u32 = 1_000;
        let mut limit = None;
        let steps = self.terms().map_while(|(leg, term)| {
            let new =
                if pace.stops_before(leg.part) { term.nodes().min(MOST_NEW_NODES) } else { 0 };
            limit = budget.build(new as usize).and_then(|()| budget.spend(FUEL_A_STEP)).err();
            limit.is_none().then_some((leg.arrow, leg.part, term))
        });
        let trace = pace.fold(&self.start, steps);
        limit.map_or(Ok(trace), Err)
    }
}
