//! Give a tight derivation for a term.

use super::derive::{all_valid, form_of_derivation};
use super::{Task, Work};
use crate::check::{Claim, Mistake, Question, Requirement, Wording};
use crate::exercise::marking::{Judge, Judged};
use crate::exercise::problem::{Setup, no_solution, past};
use crate::exercise::reading::{Claims, Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;
use crate::typing::{Derivation, NodeId, System, Untyped, infer};

struct Tight {
    solution: Derivation,
    checker: Question,
}

pub(super) fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let calculus = problem.reduction.calculus;
    let system =
        System::counting(calculus).ok_or(no_solution("this calculus has no types here"))?;
    let solution =
        match infer(&problem.term, calculus, system, problem.printer(), &mut problem.budget()).1 {
            Ok(solution) => solution,
            Err(Untyped::Clash(_)) => return Err(no_solution("the term reaches a clash")),
            Err(Untyped::Loop(_)) => return Err(no_solution("the term loops")),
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
    Ok(Exercise::new(problem, Tight { solution, checker }))
}

impl Task for Tight {
    fn question(&self, problem: &Problem) -> String {
        let (calculus, system) = (problem.reduction.calculus, self.solution.system);
        format!(
            "Give a tight derivation for this {calculus} term in system {system}, with its counters."
        )
    }

    fn form(&self, _: &Problem) -> String {
        form_of_derivation(self.solution.system)
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Derivation(&self.solution)
    }

    fn work(&self) -> Work<'_> {
        Work::Derivation(&self.solution)
    }
}

impl Judge for Tight {
    type Answer = Claims;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Claims>>, Unread> {
        let claims = reading.derivation(self.solution.system, &self.checker)?;
        Ok(vec![claims.line(&None).has(claims)])
    }

    fn judge(&self, _: &Problem, claims: &Claims, budget: &mut Budget) -> Judged {
        all_valid(claims, &self.checker, budget)?;
        for claim in &claims.all {
            if let Claim::Derivation(written) = claim
                && written.derivation.stated_counters(NodeId::ROOT).is_none()
            {
                return Err(claims.fault(&written.root_span(), Mistake::NoCounters));
            }
        }
        Ok(())
    }
}
