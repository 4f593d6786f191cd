//! Give a tight derivation for a term. It is answered and judged as `derive` is.

use super::derive::Derive;
use super::{Scaffold, TaskKind};
use crate::check::{Requirement, Wording};
use crate::exercise::Exercise;
use crate::exercise::problem::{Setup, no_solution, past};
use crate::syntax::Diagnostic;
use crate::term::Term;
use crate::typing::{
    Assumption, Context, Derivation, Judgement, NodeId, Sequent, System, Types, Untyped, infer,
};

pub(super) const TASK: TaskKind = TaskKind { name: "type", keys: super::scaffold::KEYS, pose };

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
    Ok(Exercise::new(problem, Derive { scaffold, solution, checker }))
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
