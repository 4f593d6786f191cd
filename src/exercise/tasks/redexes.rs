//! Name the rule of each redex of a term.

use super::reduce::this_term;
use super::{SOLUTION_COLUMNS, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::plural::listed;
use crate::reduce::{Arrow, Redex, StepRule};
use crate::syntax::{Diagnostic, Printer};
use crate::term::Region;

pub(super) const TASK: TaskKind = TaskKind { name: "redexes", keys: &[], pose };

struct Redexes;

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    const MOST: usize = 100;
    let problem = setup.term()?;
    if redexes(&problem).nth(MOST).is_some() {
        return Err(setup
            .keys
            .refusal("question", format!("the term has more than {MOST} redexes")));
    }
    Ok(Exercise::new(problem, Redexes))
}

fn redexes(problem: &Problem) -> impl Iterator<Item = Redex> {
    problem.reduction.redexes(&problem.term)
}

impl Task for Redexes {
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
        redexes(problem).map(line).collect::<Vec<_>>().join("\n")
    }
}

impl Judge for Redexes {
    type Answer = Vec<StepRule>;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Vec<StepRule>>>, Unread> {
        let (Placed { line, value: text }, calculus) =
            (reading.whole(), reading.problem.reduction.calculus);
        let rule = |word: &str| {
            let found = StepRule::of(calculus).iter().find(|&&rule| {
                word.eq_ignore_ascii_case(rule.into()) || word == Arrow::Rule(rule).stored_name()
            });
            found.copied().ok_or_else(|| {
                line.unread(format!(
                    "`{word}` is no rule; the rules are {}",
                    listed(&StepRule::names(calculus))
                ))
            })
        };
        let words = text.split([' ', ',', '\n']).filter(|word| !word.is_empty() && *word != "none");
        Ok(vec![line.has(words.map(rule).collect::<Result<_, _>>()?)])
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
}
