//! Derive a judgement.

use super::{Task, Work};
use crate::check::{Claim, Mistake, Question, Wish, Wording};
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::problem::{Setup, no_solution, past};
use crate::exercise::reading::{Claims, Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;
use crate::typing::{Derivability, Derivation, System, derive};

struct Derive {
    solution: Derivation,
    checker: Question,
}

pub(super) fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, asked) = setup.judgement(Wish::Derive)?;
    let solution = match derive(&asked, problem.printer(), &mut problem.budget()).map_err(past)? {
        Derivability::Derivable(solution) => solution,
        Derivability::Underivable(refusal) => return Err(no_solution(&refusal.message)),
    };
    let wording = Wording {
        judgement: Some(problem.plain.clone()),
        system: Some(asked.system),
        ..Wording::default()
    };
    let checker = problem.checker(wording)?;
    Ok(Exercise::new(problem, Derive { solution, checker }))
}

impl Task for Derive {
    fn question(&self, _: &Problem) -> String {
        format!("Derive this judgement in system {}.", self.solution.system)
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

impl Judge for Derive {
    type Answer = Claims;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Claims>>, Unread> {
        let claims = reading.derivation(self.solution.system, &self.checker)?;
        Ok(vec![claims.line(&None).has(claims)])
    }

    fn judge(&self, _: &Problem, claims: &Claims, budget: &mut Budget) -> Judged {
        all_valid(claims, &self.checker, budget)
    }
}

pub(super) fn form_of_derivation(system: System) -> String {
    let counters = if system.has_counters() { " (b,e,s)" } else { "" };
    let rules: Vec<_> = system.rules().map(|rule| rule.name).collect();
    format!(
        "Give each judgement a line, as in rule{counters} Γ ⊢ t : σ, and indent its premises below it, or draw them above it. \
         The rules are {}.",
        rules.join(", ")
    )
}

pub(super) fn all_valid(claims: &Claims, checker: &Question, budget: &mut Budget) -> Judged {
    for claim in &claims.all {
        claims.judged(checker.verdict(claim, budget).0)?;
    }
    let has_one = claims.all.iter().any(|claim| matches!(claim, Claim::Derivation(_)));
    require(has_one, Mistake::Absent("a derivation"))
}
