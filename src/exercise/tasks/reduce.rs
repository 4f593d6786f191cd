//! Reduce a term to its normal form, step by step.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MESSAGE_COLUMNS, Task, Work};
use crate::check::{Mistake, Question, Wording, WrittenSequence, WrittenStep};
use crate::exercise::marking::{Judge, Judged, Miss};
use crate::exercise::problem::{Setup, require_end};
use crate::exercise::reading::{Claims, Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::{Course, Run, Trace};
use crate::syntax::Diagnostic;
use crate::term::Term;

/// More faults of one answer would not help its author.
const MOST_FAULTS: usize = 5;

struct Reduce {
    run: Run,
    checker: Question,
}

pub(super) fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let run = Run::to_the_end(&problem.term, problem.reduction, &Course::DW, &mut problem.budget());
    require_end(&run.end)?;
    let checker =
        problem.checker(Wording { term: Some(problem.plain.clone()), ..Wording::default() })?;
    Ok(Exercise::new(problem, Reduce { run, checker }))
}

impl Task for Reduce {
    fn question(&self, problem: &Problem) -> String {
        let (calculus, strength) = (problem.reduction.calculus, problem.reduction.strength);
        format!(
            "Reduce this {calculus} term to its {strength} normal form, step by step, in any order."
        )
    }

    fn form(&self, problem: &Problem) -> String {
        let beta = if problem.reduction.calculus.has_substitutions() {
            " You may write →β, or ->beta, for a dB step together with its substitution."
        } else {
            ""
        };
        format!("Put an arrow before each step, as in t → u → v.{beta}")
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Steps(Trace::of_steps(&self.run.start, &self.run.steps))
    }

    fn work(&self) -> Work<'_> {
        Work::Steps
    }
}

impl Judge for Reduce {
    type Answer = Claims;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Claims>>, Unread> {
        let claims = reading.steps(&self.checker)?;
        Ok(vec![claims.line(&None).has(claims)])
    }

    /// Every step must be true, and some of them must lead from the term to a normal form.
    fn judge(&self, problem: &Problem, claims: &Claims, budget: &mut Budget) -> Judged {
        all_true(claims, budget)?;
        let reached = reached_from(&problem.term, claims);
        let is_written = claims
            .sequences()
            .any(|written| written.sequence.terms().any(|term| *term == problem.term));
        if is_written && reached.iter().any(|term| problem.reduction.is_normal(term)) {
            return Ok(());
        }
        Err(shortfall(problem, claims, &reached, Mistake::NotNormal))
    }
}

pub(super) fn all_true(claims: &Claims, budget: &mut Budget) -> Judged {
    let mut faults = Vec::new();
    for written in claims.sequences() {
        match claims.judged(written.first_faults(MOST_FAULTS, budget)) {
            Err(Miss::Faults(more)) => faults.extend(more),
            Err(other) if faults.is_empty() => return Err(other),
            _ => {}
        }
        if faults.len() >= MOST_FAULTS {
            break;
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(Miss::Faults(faults)) }
}

/// Each step of each sequence, with the term before it.
pub(super) fn steps(claims: &Claims) -> impl Iterator<Item = (&Term, &WrittenStep)> {
    claims.sequences().flat_map(|written| written.sequence.terms().zip(&written.sequence.steps))
}

/// The terms to which the answer's single steps lead from `start`.
pub(super) fn reached_from<'c>(start: &'c Term, claims: &'c Claims) -> FxHashSet<&'c Term> {
    let mut next: FxHashMap<&Term, Vec<&Term>> = FxHashMap::default();
    for (from, step) in steps(claims).filter(|(_, step)| step.arrow.is_single()) {
        next.entry(from).or_default().push(&step.term);
    }
    let (mut reached, mut waiting) = (FxHashSet::default(), vec![start]);
    while let Some(term) = waiting.pop() {
        reached.insert(term);
        waiting.extend(next.remove(term).unwrap_or_default());
    }
    reached
}

/// Why true steps do not get to the end. `too_short` is the fault of those that only stop early.
pub(super) fn shortfall(
    problem: &Problem,
    claims: &Claims,
    reached: &FxHashSet<&Term>,
    too_short: Mistake,
) -> Miss {
    let is_joined =
        |written: &&WrittenSequence| written.sequence.terms().any(|term| reached.contains(term));
    let leap =
        steps(claims).find(|(from, step)| reached.contains(from) && !reached.contains(&step.term));
    let apart = claims.sequences().find(|written| !is_joined(written) && !written.is_equation());
    match (leap, apart, claims.sequences().filter(is_joined).last()) {
        (Some((_, step)), ..) => claims.fault(&step.arrow_span, Mistake::NotSingleSteps),
        (None, Some(apart), None) if !apart.sequence.steps.is_empty() => {
            let asked = problem.printer().brief(&problem.term, MESSAGE_COLUMNS);
            claims.fault(&apart.start_span, Mistake::OtherTerm(asked))
        }
        (None, Some(apart), _) => claims.fault(&apart.start_span, Mistake::Gap),
        (None, None, Some(last)) => claims.fault(last.end_span(), too_short),
        (None, None, None) => Miss::Wrong(Mistake::Absent("a reduction sequence")),
    }
}
