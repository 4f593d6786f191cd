//! Name the rule of each redex of a term.

use super::{MESSAGE_COLUMNS, SOLUTION_COLUMNS, Task};
use crate::check::Mistake;
use crate::exercise::Problem;
use crate::exercise::marking::{Judge, Judged, Miss, require};
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::limits::Budget;
use crate::plural::listed;
use crate::reduce::{Redex, StepRule};
use crate::syntax::Printer;

pub(in crate::exercise) struct Redexes;

fn redexes(problem: &Problem) -> impl Iterator<Item = Redex> {
    problem.reduction.redexes(&problem.term)
}

impl Task for Redexes {
    fn question(&self, problem: &Problem) -> String {
        format!("Which weak redexes does this {} term have?", problem.reduction.calculus)
    }

    fn form(&self, problem: &Problem) -> String {
        let rules = listed(&StepRule::names(problem.reduction.calculus));
        format!("Give one rule for each, with spaces between. The rules are {rules}.")
    }

    fn solution<'t>(&'t self, problem: &'t Problem) -> Solution<'t> {
        Solution::Formula(
            redexes(problem).map(|redex| redex.rule.to_string()).collect::<Vec<_>>().join(" "),
        )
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
            let found =
                StepRule::of(calculus).iter().find(|&&rule| word.eq_ignore_ascii_case(rule.into()));
            found.copied().ok_or_else(|| {
                line.unread(format!(
                    "`{word}` is no rule; the rules are {}",
                    listed(&StepRule::names(calculus))
                ))
            })
        };
        let words = text.split([' ', ',', '\n']).filter(|word| !word.is_empty());
        Ok(vec![line.has(words.map(rule).collect::<Result<_, _>>()?)])
    }

    fn judge(&self, problem: &Problem, rules: &Vec<StepRule>, _: &mut Budget) -> Judged {
        for &rule in StepRule::of(problem.reduction.calculus) {
            let given = rules.iter().filter(|&&other| other == rule).count();
            let real: Vec<_> = redexes(problem).filter(|redex| redex.rule == rule).collect();
            if let Some(missed) = real.get(given) {
                let redex =
                    problem.printer().brief_at(&problem.term, &missed.path, MESSAGE_COLUMNS);
                return Err(Miss::Wrong(Mistake::MissedRedex { rule, redex }));
            }
            require(given == real.len(), Mistake::TooManyRedexes(rule))?;
        }
        Ok(())
    }
}
