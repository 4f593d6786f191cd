//! Fire one redex by hand.

use super::{SOLUTION_COLUMNS, Shown, Task};
use crate::check::{Mistake, Reducts, hint};
use crate::exercise::Problem;
use crate::exercise::marking::{Judge, Judged, Miss};
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::limits::Budget;
use crate::reduce::{Arrow, Redex};
use crate::syntax::Printer;
use crate::term::Term;

pub(in crate::exercise) struct Step {
    pub redex: Redex,
    pub reduct: Term,
}

impl Task for Step {
    fn question(&self, problem: &Problem) -> String {
        format!(
            "Fire the underlined {} redex: ^ is what it consumes, * what it replaces, and ~ its list L.",
            problem.reduction.calculus
        )
    }

    fn form(&self, _: &Problem) -> String {
        "Give the whole term after that one step.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Term(&self.reduct)
    }

    fn explained(&self, _: &Problem, printer: Printer) -> String {
        format!("→{} {}", self.redex.rule, printer.brief(&self.reduct, SOLUTION_COLUMNS))
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Redex(&self.redex)
    }
}

impl Judge for Step {
    type Answer = Term;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Term>>, Unread> {
        let problem = reading.problem;
        reading.terms(&problem.scope, |term| *term == problem.term && *term != self.reduct)
    }

    fn judge(&self, problem: &Problem, answer: &Term, budget: &mut Budget) -> Judged {
        let Problem { term, reduction, .. } = problem;
        if *answer == self.reduct {
            Ok(())
        } else if reduction.steps(term, budget)?.iter().any(|step| step.term == *answer) {
            Err(Miss::Wrong(Mistake::OtherRedex))
        } else {
            let slip = hint(term, answer, *reduction, budget);
            Err(Miss::Wrong(Mistake::NoSuchStep {
                arrow: Arrow::AnyRule,
                slip,
                reducts: Reducts::default(),
            }))
        }
    }
}
