//! Name the rule of each redex of a term, or write each one out where there is only one rule.

use super::reduce::this_term;
use super::{MESSAGE_COLUMNS, SOLUTION_COLUMNS, Shown, Task, TaskKind};
use crate::calculus::Calculus;
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, none_if, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::plural::listed;
use crate::reduce::{Redex, StepRule};
use crate::syntax::{Diagnostic, Printer, Reader, Scope};
use crate::term::{Region, Term};

pub(super) const TASK: TaskKind = TaskKind { name: "redexes", keys: &[], pose };

struct RedexesTask;

/// The redexes, with their variables named as in the question.
struct WrittenOut(Vec<Term>);

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    const MOST: usize = 100;
    let problem = setup.term()?;
    if redexes(&problem).nth(MOST).is_some() {
        return Err(setup
            .keys
            .refusal("question", format!("the term has more than {MOST} redexes")));
    }
    if !problem.reduction.calculus.is_plain() {
        return Ok(Exercise::new(problem, RedexesTask));
    }
    let alone = |redex: Redex| {
        let text = Printer::PLAIN.brief_at(&problem.term, &redex.path, problem.limits.max_output);
        Reader::stored_term(&text, &Scope::bare(Calculus::Lambda), problem.limits)
    };
    let task = WrittenOut(redexes(&problem).map(alone).collect::<Result<_, _>>()?);
    Ok(Exercise::new(problem, task))
}

fn redexes(problem: &Problem) -> impl Iterator<Item = Redex> {
    problem.reduction.redexes(&problem.term)
}

impl Task for RedexesTask {
    fn question(&self, problem: &Problem) -> String {
        let weak = if problem.reduction.region() == Region::Everywhere { "" } else { "weak " };
        format!("Which {weak}redexes does {} have?", this_term(problem))
    }

    fn form(&self, problem: &Problem) -> String {
        let rules = listed(&StepRule::names(problem.reduction.calculus));
        format!("Give one rule for each, with spaces between, or none. The rules are {rules}.")
    }

    fn solution<'t>(&'t self, problem: &'t Problem) -> Solution<'t> {
        let rules: Vec<&str> = redexes(problem).map(|redex| redex.rule.into()).collect();
        if rules.is_empty() { Solution::NONE } else { Solution::Formula(rules.join(" ")) }
    }

    fn explained(&self, problem: &Problem, printer: Printer) -> String {
        let line = |redex: Redex| {
            format!(
                "{}  {}",
                redex.rule,
                printer.brief_at(&problem.term, &redex.path, SOLUTION_COLUMNS)
            )
        };
        let lines: Vec<_> = redexes(problem).map(line).collect();
        if lines.is_empty() { "none".into() } else { lines.join("\n") }
    }

    /// The Redexes pane would have the answer.
    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for RedexesTask {
    type Answer = Vec<StepRule>;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Vec<StepRule>>> {
        reading.rules()
    }

    fn judge(&self, problem: &Problem, rules: &Vec<StepRule>, _: &mut Budget) -> Judged {
        for &rule in StepRule::of(problem.reduction.calculus) {
            let given = rules.iter().filter(|&&other| other == rule).count();
            let real: Vec<_> = redexes(problem).filter(|redex| redex.rule == rule).collect();
            require(given >= real.len(), Mistake::MissedRedex(rule))?;
            require(given == real.len(), Mistake::TooManyRedexes(rule))?;
        }
        Ok(())
    }

    fn judge_none(&self, problem: &Problem) -> Option<Judged> {
        none_if(redexes(problem).next().is_none(), "there is a redex")
    }
}

impl Task for WrittenOut {
    fn question(&self, _: &Problem) -> String {
        "Which redexes does this term have?".into()
    }

    fn form(&self, _: &Problem) -> String {
        "Write each one out, with commas between. If it has none, write none.".into()
    }

    fn solution<'t>(&'t self, problem: &'t Problem) -> Solution<'t> {
        let text = |redex| Printer::PLAIN.brief(redex, problem.limits.max_output);
        let texts: Vec<_> = self.0.iter().map(text).collect();
        if texts.is_empty() { Solution::NONE } else { Solution::Formula(texts.join(", ")) }
    }

    /// The Redexes pane would have the answer.
    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for WrittenOut {
    type Answer = Vec<Term>;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Vec<Term>>> {
        // A redex inside a definition has that definition's variables.
        let problem = reading.problem;
        let binders = problem
            .term
            .subterms(|part| !problem.reduction.is_normal(part))
            .filter_map(Term::binder);
        binders.for_each(|name| reading.know(name.as_str()));
        reading.listed_terms()
    }

    fn judge(&self, problem: &Problem, given: &Vec<Term>, _: &mut Budget) -> Judged {
        if let Some(other) = given.iter().find(|term| !self.0.contains(term)) {
            return Err(Miss::Wrong(Mistake::NoRedex(
                problem.printer().brief(other, MESSAGE_COLUMNS),
            )));
        }
        require(
            self.0.iter().all(|redex| given.contains(redex)),
            Mistake::MissedRedex(StepRule::PlainBeta),
        )
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(self.0.is_empty(), "there is a redex")
    }
}
