//! Show that two terms are equal, by steps to a common term.

use super::reduce::{fault, form_of_steps, reached_from, shortfall, steps, taken, with_true_steps};
use super::{AnswerMode, Task, TaskKind};
use crate::check::{Mistake, WrittenStep};
use crate::exercise::answer::Placed;
use crate::exercise::chains::Chains;
use crate::exercise::marking::{Judge, Judged, Made};
use crate::exercise::problem::Setup;
use crate::exercise::problem::{no_solution, past};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::{Reduction, Trace, meet};
use crate::syntax::Diagnostic;
use crate::term::{Region, Term};

pub(super) const TASK: TaskKind = TaskKind { name: "show", keys: &[], pose };

struct Show {
    /// The problem's term is the left side.
    right: Term,
    solution: Vec<Trace>,
}

/// Both sides of `t == u`.
pub(super) fn sides<'e>(
    equation: &'e str,
    key: &str,
    setup: &Setup,
) -> Result<[&'e str; 2], Diagnostic> {
    let sides = equation.split_once("==").map(|(left, right)| [left.trim(), right.trim()]);
    sides.ok_or_else(|| {
        setup.keys.refusal(key, format!("`{equation}` is no equation; write it as t == u"))
    })
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let written: String = setup.keys.required("question")?;
    let [left, right] =
        sides(&written, "question", setup)?.map(|side| setup.term_from("question", side));
    let (left, right) = (left?, right?);
    let steps =
        meet([&left.term, &right.term], left.reduction, &mut left.budget()).map_err(past)?;
    let steps = steps.ok_or(no_solution(if left.reduction.region() == Region::Everywhere {
        "the two sides are not equal"
    } else {
        "no weak steps make the two sides equal; `strong = true` allows all"
    }))?;
    let mut solution =
        vec![Trace::of_steps(&left.term, &steps[0]), Trace::of_steps(&right.term, &steps[1])];
    solution.retain(|trace| !trace.steps.is_empty());
    if solution.is_empty() {
        return Err(no_solution("the two sides are the same term, so there is no step to take"));
    }
    let problem = Problem {
        written: written.trim().into(),
        plain: format!("{} == {}", left.plain, right.plain),
        variables: [left.variables, right.variables].concat(),
        warnings: [left.warnings, right.warnings].concat(),
        ..left
    };
    Ok(Exercise::new(problem, Show { right: right.term, solution }))
}

impl Task for Show {
    fn question(&self, problem: &Problem) -> String {
        let Reduction { calculus, strength } = problem.reduction;
        let steps = if calculus.is_plain() {
            "β-steps".into()
        } else {
            format!("{strength} {calculus} steps")
        };
        format!(
            "Show this equation by single {steps}: from one side to the other, or from each side to the same term."
        )
    }

    fn form(&self, problem: &Problem) -> String {
        form_of_steps(problem) + " Start the second chain on a new line, with its first term."
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Steps(self.solution.clone())
    }

    fn work(&self) -> AnswerMode<'_> {
        AnswerMode::Branches(Some(&self.right))
    }
}

impl Judge for Show {
    type Answer = Chains;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Chains>> {
        reading.steps(&[&reading.problem.term, &self.right])
    }

    fn take(&self, made: Made, problem: &Problem) -> Option<Chains> {
        taken(made, problem)
    }

    fn judge(&self, problem: &Problem, chains: &Chains, budget: &mut Budget) -> Judged {
        with_true_steps(self.sides_meet(problem, chains), chains, budget)
    }

    fn progress(
        &self,
        problem: &Problem,
        chains: &Chains,
        budget: &mut Budget,
    ) -> Option<[usize; 2]> {
        let all = self.solution.iter().map(|trace| trace.steps.len()).sum();
        Some([chains.right_steps(&[&problem.term, &self.right], budget), all])
    }
}

impl Show {
    fn sides_meet(&self, problem: &Problem, chains: &Chains) -> Judged {
        let [mut left, right] = [&problem.term, &self.right].map(|side| reached_from(side, chains));
        if right.keys().any(|term| left.contains_key(term)) {
            return Ok(());
        }
        let joins_the_sides = |(from, step): &(&Term, &WrittenStep)| {
            [(&left, &right), (&right, &left)]
                .iter()
                .any(|(one, other)| one.contains_key(from) && other.contains_key(&step.term))
        };
        if let Some((_, leap)) = steps(chains).find(joins_the_sides) {
            return Err(fault(chains, &leap.arrow_span, Mistake::NotSingleSteps));
        }
        left.extend(right);
        Err(shortfall(problem, chains, &left, Mistake::NotMet))
    }
}
