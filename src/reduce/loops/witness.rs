//! A proof that a term has no normal form, and the check of one.

use super::places::Comeback;
use crate::limits::{Budget, Limit};
use crate::reduce::{Ending, Redex, Reduction, Run, Step, StepRule};
use crate::term::{Path, Term};

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    /// From the term to one that holds an instance of the part.
    pub lead: Walk,
    /// From the part to a term that holds an instance of it again.
    pub cycle: Walk,
}

/// Steps, which may be in frozen parts.
#[derive(Clone, Debug)]
pub(crate) struct Walk {
    pub start: Term,
    pub steps: Vec<(Redex, Term)>,
    /// Where the last term holds the instance.
    pub place: Path,
}

/// A walk as somebody states it.
#[derive(Clone, Debug)]
pub(crate) struct Claimed {
    pub start: Term,
    pub steps: Vec<(Option<StepRule>, Term)>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("step {0} on the way to the part is no step of the term before it")]
    WrongLead(usize),
    #[error("step {0} of the part is no step of the term before it")]
    WrongCycle(usize),
    #[error(
        "the part does not come back: after a weak step, its last term must hold an instance of it where reduction cannot avoid it"
    )]
    NoComeback,
    #[error(
        "the way to the part does not end in a term that holds an instance of it, where reduction cannot avoid it"
    )]
    NotReached,
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl Witness {
    pub fn verify(
        lead: &Claimed,
        cycle: &Claimed,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Result<Self, Flaw> {
        let mut lead = lead.taken(reduction, Flaw::WrongLead, budget)?;
        let mut cycle = cycle.taken(reduction, Flaw::WrongCycle, budget)?;
        let part = &cycle.start;
        let weak = Reduction::weak(reduction.calculus);
        let has_weak_step = cycle
            .terms()
            .zip(&cycle.steps)
            .any(|(term, (redex, _))| weak.reaches(term, &redex.path));
        let comeback = Comeback::find(part, cycle.last(), has_weak_step, reduction, budget)?
            .ok_or(Flaw::NoComeback)?;
        lead.place =
            comeback.entrance(part, lead.last(), reduction, budget)?.ok_or(Flaw::NotReached)?;
        cycle.place = comeback.place;
        Ok(Self { lead, cycle })
    }

    /// The steps of the lead, up to the first that `reduction` does not allow.
    pub fn run(&self, reduction: Reduction) -> Run {
        let allowed = self
            .lead
            .terms()
            .zip(&self.lead.steps)
            .take_while(|(term, (redex, _))| reduction.reaches(term, &redex.path));
        let steps = allowed.map(|(before, (redex, term))| {
            let number = Budget::unlimited(|budget| reduction.number_of(before, redex, budget));
            Step { rule: redex.rule, redex: number, term: term.clone() }
        });
        Run { start: self.lead.start.clone(), steps: steps.collect(), ending: Ending::Paused }
    }
}

impl Claimed {
    fn taken(
        &self,
        reduction: Reduction,
        wrong: fn(usize) -> Flaw,
        budget: &mut Budget,
    ) -> Result<Walk, Flaw> {
        let mut walk = Walk { start: self.start.clone(), steps: Vec::new(), place: Path::new() };
        for (number, (rule, reduct)) in (1..).zip(&self.steps) {
            let term = walk.last();
            // Where two redexes give the same term, the weak one is meant.
            let all = [Reduction::weak, Reduction::strong]
                .into_iter()
                .flat_map(|kind| kind(reduction.calculus).redexes(term));
            let mut found = None;
            for redex in all.filter(|redex| rule.is_none_or(|rule| rule == redex.rule)) {
                let built = budget.built();
                let is_it = redex.fire(term, budget)? == *reduct;
                budget.drop_to(built);
                if is_it {
                    found = Some(redex);
                    break;
                }
            }
            walk.steps.push((found.ok_or(wrong(number))?, reduct.clone()));
        }
        Ok(walk)
    }
}

impl Walk {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.start).chain(self.steps.iter().map(|(_, term)| term))
    }

    pub fn last(&self) -> &Term {
        self.steps.last().map_or(&self.start, |(_, term)| term)
    }
}
