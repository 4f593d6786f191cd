//! Give a tight derivation for a term.

use super::derive::{Tree, form_of_derivation};
use super::{AnswerMode, Scaffold, Task, TaskKind};
use crate::check::{Question, Requirement, Wording};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Made, none_if};
use crate::exercise::problem::{Setup, no_solution, past};
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;
use crate::term::Term;
use crate::typing::{
    Assumption, Context, Derivation, Judgement, NodeId, Sequent, System, Types, Untyped, infer,
};

pub(super) const TASK: TaskKind = TaskKind { name: "type", keys: super::scaffold::KEYS, pose };

struct Tight {
    scaffold: Scaffold,
    solution: Option<Derivation>,
    checker: Question,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let calculus = problem.reduction.calculus;
    let system =
        System::counting(calculus).ok_or(no_solution("this calculus has no types here"))?;
    let solution =
        match infer(&problem.term, calculus, system, problem.printer(), &mut problem.budget()).1 {
            Ok(solution) => Some(solution),
            Err(Untyped::Clash(_) | Untyped::Loop(_)) => None,
            Err(Untyped::Limit(limit)) => return Err(past(limit)),
            Err(Untyped::Bug(bug)) => return Err(Diagnostic::general(bug.to_string())),
        };
    let checker = problem.checker(Wording {
        term: Some(problem.plain.clone()),
        judgement: None,
        system: Some(system),
        requirements: vec![Requirement::Tight],
        strategy: None,
    })?;
    let goal = match &solution {
        Some(solution) => solution.reopened(NodeId::ROOT, &mut problem.budget()).map_err(past)?,
        None => neutral_goal(&problem.term, system),
    };
    let scaffold = Scaffold::read(setup, goal, solution.as_ref())?;
    Ok(Exercise::new(problem, Tight { scaffold, solution, checker }))
}

/// A goal that looks like any other, for a term that has no type.
fn neutral_goal(term: &Term, system: System) -> Derivation {
    let mut types = Types::default();
    let ty = types.base("n");
    let mut context = Context::default();
    context
        .assumptions
        .extend(term.free_names().into_iter().map(|name| Assumption { name, types: vec![ty] }));
    context.assumptions.sort_by_key(|assumption| assumption.name);
    let judgement = Judgement { counters: None, context, term: term.clone(), ty };
    Sequent { system, types, judgement }.as_goal()
}

impl Task for Tight {
    fn question(&self, problem: &Problem) -> String {
        let (calculus, system) = (problem.reduction.calculus, self.scaffold.start.system);
        format!(
            "Give a tight derivation for this {calculus} term in system {system}, with its counters."
        )
    }

    fn form(&self, _: &Problem) -> String {
        form_of_derivation(self.scaffold.start.system) + " If the term has no type, write none."
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.solution.as_ref().map_or(Solution::NONE, Solution::Derivation)
    }

    fn work(&self) -> AnswerMode<'_> {
        AnswerMode::Derivation(&self.scaffold.start)
    }

    fn scaffold(&self) -> Option<&Scaffold> {
        Some(&self.scaffold)
    }
}

impl Judge for Tight {
    type Answer = Tree;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Tree>> {
        Tree::read(self.scaffold.start.system, reading)
    }

    fn take(&self, made: Made, _: &Problem) -> Option<Tree> {
        Tree::take(made)
    }

    fn judge(&self, problem: &Problem, tree: &Tree, budget: &mut Budget) -> Judged {
        tree.judge(self.scaffold.start.system, &self.checker, problem, budget)
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(self.solution.is_none(), "there is a derivation")
    }
}
