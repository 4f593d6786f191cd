//! Take two different steps from one term, and bring the two paths together again.

use rustc_hash::FxHashSet;

use super::reduce::{form_of_steps, reached_from, successors, taken, this_term, with_true_steps};
use super::{AnswerMode, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::chains::Chains;
use crate::exercise::marking::{Judge, Judged, Made, require};
use crate::exercise::problem::Setup;
use crate::exercise::problem::{no_solution, past};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::{Trace, meet};
use crate::syntax::Diagnostic;

pub(super) const TASK: TaskKind = TaskKind { name: "meet", keys: &[], pose };

struct Meet {
    solution: Vec<Trace>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let steps = problem.reduction.steps(&problem.term, &mut problem.budget()).map_err(past)?;
    let other = steps.iter().find(|step| step.term != steps[0].term);
    let first = [other.ok_or(no_solution("the term has no two different reducts"))?, &steps[0]];
    let rest = meet(first.map(|step| &step.term), problem.reduction, &mut problem.budget())
        .map_err(past)?;
    let paths =
        first.into_iter().zip(rest.ok_or(no_solution("its first two paths never meet"))?).rev();
    let solution = paths
        .map(|(first, rest)| Trace::of_steps(&problem.term, &[vec![first.clone()], rest].concat()))
        .collect();
    Ok(Exercise::new(problem, Meet { solution }))
}

impl Task for Meet {
    fn question(&self, problem: &Problem) -> String {
        format!(
            "From {}, take two steps that give different terms. Then go on from each until the two paths meet.",
            this_term(problem)
        )
    }

    fn form(&self, problem: &Problem) -> String {
        form_of_steps(problem) + " Start the second chain on a new line, with its first term."
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Steps(self.solution.clone())
    }

    fn work(&self) -> AnswerMode<'_> {
        AnswerMode::Branches(None)
    }
}

impl Judge for Meet {
    type Answer = Chains;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Chains>> {
        reading.steps(&[&reading.problem.term])
    }

    fn take(&self, made: Made, problem: &Problem) -> Option<Chains> {
        taken(made, problem)
    }

    fn judge(&self, problem: &Problem, chains: &Chains, budget: &mut Budget) -> Judged {
        with_true_steps(paths_meet(problem, chains), chains, budget)
    }

    fn progress(
        &self,
        problem: &Problem,
        chains: &Chains,
        budget: &mut Budget,
    ) -> Option<[usize; 2]> {
        let all = self.solution.iter().map(|trace| trace.steps.len()).sum();
        Some([chains.right_steps(&[&problem.term], budget), all])
    }
}

fn paths_meet(problem: &Problem, chains: &Chains) -> Judged {
    let first: FxHashSet<_> =
        successors(chains).remove(&problem.term).into_iter().flatten().collect();
    require(first.len() > 1, Mistake::OnePath)?;
    let mut seen = FxHashSet::default();
    let mut reached = first.into_iter().flat_map(|start| reached_from(start, chains).into_keys());
    require(reached.any(|term| !seen.insert(term)), Mistake::NotMet)
}
