//! Fire one redex by hand.

use super::reduce::this_term;
use super::{MESSAGE_COLUMNS, SOLUTION_COLUMNS, Shown, Task, TaskKind};
use crate::check::{Mistake, hint};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss};
use crate::exercise::problem::{Setup, past};
use crate::exercise::reading::{Reading, Spelt};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::{Redex, RedexNumber};
use crate::syntax::{Diagnostic, Printer};
use crate::term::{Name, Term};

pub(super) const TASK: TaskKind = TaskKind { name: "step", keys: &["redex"], pose };

struct OneStep {
    redex: Redex,
    reduct: Term,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, number) = (setup.term()?, setup.keys.get("redex")?.unwrap_or(RedexNumber::FIRST));
    let redex =
        problem.reduction.redex(&problem.term, number, &mut problem.budget()).map_err(past)?;
    let redex = redex.ok_or_else(|| {
        setup.keys.refusal("redex", format!("the term has no redex {}", number.0))
    })?;
    let reduct = redex.fire(&problem.term, &mut problem.budget()).map_err(past)?;
    Ok(Exercise::new(problem, OneStep { redex, reduct }))
}

impl Task for OneStep {
    fn question(&self, problem: &Problem) -> String {
        let redex = problem.printer().brief_at(&problem.term, &self.redex.path, MESSAGE_COLUMNS);
        format!("Fire the {} redex {redex} in {}.", self.redex.rule, this_term(problem))
    }

    fn form(&self, _: &Problem) -> String {
        "Give the whole term after that one step.".into()
    }

    fn starts_from_the_question(&self) -> bool {
        true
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

impl Judge for OneStep {
    type Answer = Spelt;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Spelt>> {
        reading.spelt_term()
    }

    fn judge(&self, problem: &Problem, spelt: &Spelt, budget: &mut Budget) -> Judged {
        let (Problem { term, reduction, .. }, answer) = (problem, &spelt.term);
        let is_new = |name: &Name| !problem.variables.contains(name);
        Err(Miss::Wrong(if spelt.leaves_a_substitution(reduction.calculus) {
            Mistake::Unsubstituted
        } else if *answer == self.reduct {
            return Ok(());
        } else if reduction.steps(term, budget)?.iter().any(|step| step.term == *answer) {
            Mistake::OtherRedex
        } else if answer == self.reduct.at(&self.redex.path) {
            Mistake::OnlyTheRedex
        } else if let Some(slip) = hint(term, answer, *reduction, budget) {
            Mistake::Untrue(slip.into())
        } else if let Some(name) = answer.free_names().into_iter().find(is_new) {
            Mistake::NewVariable(name)
        } else {
            let contexts = self.redex.anatomy(term).contexts;
            let is_at_a_distance = contexts.iter().any(|(_, root, hole)| root != hole)
                || !reduction.calculus.has_theory();
            Mistake::NotTheReduct { rule: self.redex.rule, is_at_a_distance }
        }))
    }
}
