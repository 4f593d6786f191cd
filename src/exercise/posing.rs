//! From an exercise as a sheet writes it to one that has its solution.

use std::sync::Arc;

use serde::Deserialize;

use super::{Exercise, Task};
use crate::check::{Goal, Question, Requirement, Wish, Wording};
use crate::limits::{Budget, Limit, Limits};
use crate::reduce::{Course, End, Reduction, Run, Strength, evaluate};
use crate::syntax::{Diagnostic, Names, Printer, Reader, Remedy, Scope, Setting};
use crate::term::{Calculus, Embedding, Term};
use crate::typing::{Derivability, Sequent, System, Untyped, derive, infer, inhabit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum TaskName {
    Reduce,
    Count,
    Type,
    Derive,
    Inhabit,
    Translate,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Posed {
    task: TaskName,
    question: String,
    #[serde(default)]
    calculus: Calculus,
    #[serde(default)]
    strong: bool,
    #[serde(default)]
    pub text: String,
}

fn past(limit: Limit) -> Diagnostic {
    Diagnostic::general(format!("its solution was not found: {limit}"))
        .with_remedy(Remedy::Raise(limit))
}

fn no_solution(why: &str) -> Diagnostic {
    Diagnostic::general(format!("it has no solution: {why}"))
}

fn require_end(end: &End) -> Result<(), Diagnostic> {
    end.normal().map_err(past)?.map(drop).ok_or(no_solution("the term loops"))
}

impl Posed {
    /// The error says why it is no exercise.
    pub fn exercise(
        &self,
        definitions: &[Arc<str>],
        names: Names,
        limits: Limits,
    ) -> Result<Exercise, Diagnostic> {
        let calculus = self.calculus;
        let reduction = Reduction { calculus, strength: Strength::strong_if(self.strong) };
        let scope = Scope::new(calculus).defining(definitions, limits);
        let (term, asked) = self
            .read(&scope, limits)
            .map_err(|error| Diagnostic::general(format!("in its question, {error}")))?;
        let assumed = asked.iter().flat_map(|asked| &asked.judgement.context.assumptions);
        let scope = scope.hiding(term.free_names()).hiding(assumed.map(|assumed| assumed.name));
        let (printer, budget) = (Printer::folding(&scope), &mut Budget::new(limits));
        // The sheet's own text is in words, however its answers are read.
        let question = |wording| {
            let setting = Setting { chosen: Some(calculus), ..Setting::default() };
            let question =
                Question::new(wording, setting, reduction.strength, definitions.to_vec(), limits);
            question.map(|question| Box::new(question.reading(names))).map_err(|(error, _)| error)
        };
        let about_term = Wording { term: Some(self.question.clone()), ..Wording::default() };
        let mut term = term;
        let task = match (self.task, asked) {
            (TaskName::Reduce, _) => {
                let run = Run::to_the_end(&term, reduction, &Course::DW, budget);
                require_end(&run.end)?;
                let requirements = vec![Requirement::Normal, Requirement::SingleSteps];
                Task::Reduce(run, question(Wording { requirements, ..about_term })?)
            }
            (TaskName::Count, _) if !calculus.theory().is_confluent => {
                return Err(no_solution("in this calculus the count depends on the path"));
            }
            (TaskName::Count, _) => {
                let evaluation = evaluate(&term, reduction, budget);
                require_end(&evaluation.end)?;
                Task::Counts(evaluation.counts)
            }
            (TaskName::Translate, _) => {
                let embedding = Embedding::of(calculus).ok_or(Diagnostic::general(
                    "only a λ-term has an image; set its calculus to cbn or cbv",
                ))?;
                Task::Translate(embedding.image(&term, budget).map_err(past)?)
            }
            (TaskName::Type, _) => {
                let system = System::counting(calculus)
                    .ok_or(no_solution("this calculus has no types here"))?;
                let wording = Wording {
                    system: Some(system),
                    requirements: vec![Requirement::Tight],
                    ..about_term
                };
                match infer(&term, calculus, system, printer, budget).1 {
                    Ok(solution) => Task::Type(solution, question(wording)?),
                    Err(Untyped::Clash(_)) => return Err(no_solution("the term reaches a clash")),
                    Err(Untyped::Loop(_)) => return Err(no_solution("the term loops")),
                    Err(Untyped::Limit(limit)) => return Err(past(limit)),
                    Err(Untyped::Bug(bug)) => return Err(Diagnostic::general(bug.to_string())),
                }
            }
            (TaskName::Derive, Some(asked)) => {
                let wording = Wording {
                    judgement: Some(self.question.clone()),
                    system: Some(asked.system),
                    ..Wording::default()
                };
                match derive(&asked, printer, budget).map_err(past)? {
                    Derivability::Derivable(solution) => Task::Derive(solution, question(wording)?),
                    Derivability::Underivable(refusal) => {
                        return Err(no_solution(&refusal.message));
                    }
                }
            }
            (TaskName::Inhabit, Some(asked)) => {
                let mut basis = inhabit(&asked, &mut Budget::new(limits).with_terms(1));
                term = basis
                    .terms
                    .pop()
                    .ok_or(basis.limit.map_or(no_solution("no term has this typing"), past))?;
                Task::Inhabit(asked)
            }
            (TaskName::Derive | TaskName::Inhabit, None) => {
                unreachable!("their questions are judgements")
            }
        };
        Ok(Exercise { term, scope, reduction, limits, task })
    }

    /// The question's term, and its judgement if the task has one.
    fn read(&self, scope: &Scope, limits: Limits) -> Result<(Term, Option<Sequent>), String> {
        let (wish, form) = match self.task {
            TaskName::Derive => (Wish::Derive, "Γ ⊢ t : σ"),
            TaskName::Inhabit => (Wish::Inhabit, "Γ ⊢ ? : σ"),
            _ => {
                let term = Reader::typed_term(&self.question, scope, Names::Words, limits);
                return term.map(|term| (term, None)).map_err(|error| error.message);
            }
        };
        match Goal::typed(&self.question, scope, limits).map_err(|error| error.message)? {
            (goal, asked) if goal.wish == wish => Ok((asked.judgement.term.clone(), Some(asked))),
            _ => Err(format!("this task needs the form {form}")),
        }
    }
}
