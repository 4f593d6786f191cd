//! Find a term that has a typing.

use super::{SOLUTION_COLUMNS, Shown, Task, TaskKind};
use crate::check::{Mistake, Wish};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, none_if};
use crate::exercise::problem::{Setup, past};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::{Diagnostic, Printer};
use crate::term::Term;
use crate::typing::{Derivability, Sequent, derive, inhabit};

pub(super) const TASK: TaskKind = TaskKind { name: "inhabit", keys: &[], pose };

struct Inhabit {
    asked: Sequent,
    smallest: Option<Term>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, asked) = setup.judgement_in("question", Wish::Inhabit)?;
    let mut basis = inhabit(&asked, &mut problem.budget().with_terms(1));
    let smallest = basis.terms.pop();
    if let (None, Some(limit)) = (&smallest, basis.limit) {
        return Err(past(limit));
    }
    Ok(Exercise::new(problem, Inhabit { asked, smallest }))
}

impl Task for Inhabit {
    fn question(&self, problem: &Problem) -> String {
        format!(
            "Give a {} term that has this typing in system {}.",
            problem.reduction.calculus, self.asked.system
        )
    }

    fn form(&self, problem: &Problem) -> String {
        let example = if problem.reduction.calculus.has_bangs() { "λu.v !w" } else { "λu.v w" };
        format!("Give the term alone, as in {example}. If there is no such term, write none.")
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.smallest.as_ref().map_or(Solution::NONE, Solution::Term)
    }

    fn explained(&self, problem: &Problem, printer: Printer) -> String {
        let basis = inhabit(&self.asked, &mut problem.budget().with_terms(3)).terms;
        let terms: Vec<_> =
            basis.iter().map(|term| printer.brief(term, SOLUTION_COLUMNS)).collect();
        if terms.is_empty() { "none".into() } else { terms.join("   or   ") }
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for Inhabit {
    type Answer = Term;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Term>> {
        reading.allows_single_letters = true;
        reading.term()
    }

    fn judge(&self, problem: &Problem, term: &Term, budget: &mut Budget) -> Judged {
        match derive(&self.asked.clone().about(term.clone()), problem.printer(), budget)? {
            Derivability::Derivable(_) => Ok(()),
            Derivability::Underivable(refusal) => {
                Err(Miss::Wrong(Mistake::Untrue(refusal.message)))
            }
        }
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(self.smallest.is_none(), "there is such a term")
    }
}
