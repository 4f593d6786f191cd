//! Derive a judgement.

use super::{Task, TaskKind, Work};
use crate::check::{Claim, Mistake, Question, Wish, Wording};
use crate::exercise::marking::{Absence, Judge, Judged, require};
use crate::exercise::problem::{Setup, past};
use crate::exercise::reading::{Claims, Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;
use crate::typing::{Derivability, Derivation, System, derive};

pub(super) const TASK: TaskKind = TaskKind { name: "derive", keys: &[], pose };

struct Derive {
    goal: Derivation,
    solution: Option<Derivation>,
    checker: Question,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let (problem, asked) = setup.judgement_in("question", Wish::Derive)?;
    let solution = match derive(&asked, problem.printer(), &mut problem.budget()).map_err(past)? {
        Derivability::Derivable(solution) => Some(solution),
        Derivability::Underivable(refusal) => setup.allow_none(&refusal.message).map(|()| None)?,
    };
    let wording = Wording {
        judgement: Some(problem.plain.clone()),
        system: Some(asked.system),
        ..Wording::default()
    };
    let checker = problem.checker(wording)?;
    Ok(Exercise::new(problem, Derive { goal: asked.as_goal(), solution, checker }))
}

impl Task for Derive {
    fn question(&self, _: &Problem) -> String {
        format!("Derive this judgement in system {}.", self.goal.system)
    }

    fn form(&self, problem: &Problem) -> String {
        form_of_derivation(self.goal.system) + &problem.or_none("there is no derivation")
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.solution.as_ref().map_or(Solution::NONE, Solution::Derivation)
    }

    fn work(&self) -> Work<'_> {
        Work::Derivation(&self.goal)
    }
}

impl Judge for Derive {
    type Answer = Claims;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Claims>>, Unread> {
        let claims = reading.derivation(self.goal.system, &self.checker)?;
        Ok(vec![claims.line(&None).has(claims)])
    }

    fn judge(&self, _: &Problem, claims: &Claims, budget: &mut Budget) -> Judged {
        all_valid(claims, &self.checker, budget)
    }

    fn absence(&self) -> Option<Absence> {
        Some(no_derivation(&self.solution))
    }
}

pub(super) fn no_derivation(solution: &Option<Derivation>) -> Absence {
    #[rustfmt::skip]
    let phrases = &[
        "no derivation", "no tight derivation", "not derivable", "underivable", "cannot be derived", "impossible", "no type",
        "not typable", "not typeable", "untypable", "untypeable", "cannot be typed",
    ];
    Absence { phrases, is_true: solution.is_none(), of: "there is a derivation" }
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
