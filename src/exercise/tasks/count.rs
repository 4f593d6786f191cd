//! Say how many steps of each kind a term takes.

use super::{SOLUTION_COLUMNS, Task};
use crate::check::Mistake;
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::problem::{Setup, no_solution, require_end};
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::{Counts, Run, evaluate};
use crate::syntax::{Diagnostic, Printer};

pub(in crate::exercise) struct Count(pub Counts);

pub(super) fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    if !problem.reduction.calculus.theory().is_confluent {
        return Err(no_solution("in this calculus the count depends on the path"));
    }
    let evaluation = evaluate(&problem.term, problem.reduction, &mut problem.budget());
    require_end(&evaluation.end)?;
    Ok(Exercise::new(problem, Count(evaluation.counts)))
}

impl Task for Count {
    fn question(&self, problem: &Problem) -> String {
        let (calculus, strength) = (problem.reduction.calculus, problem.reduction.strength);
        let order = if problem.reduction.is_strong() {
            " Take the default order: weak steps while there are any, and then the frozen parts, from the outside in and from left to right."
        } else {
            ""
        };
        format!("How many steps take this {calculus} term to its {strength} normal form?{order}")
    }

    fn form(&self, _: &Problem) -> String {
        let example = if self.0 == Counts::new(40, 70) { "(50,80)" } else { "(40,70)" };
        format!("Give (b,e), as in {example}: b for the dB steps, and e for the others.")
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Formula(self.0.to_string())
    }

    fn explained(&self, problem: &Problem, printer: Printer) -> String {
        let run = Run::dw(&problem.term, problem.reduction, &mut problem.budget());
        let rules: Vec<&str> = run.steps.iter().map(|step| step.rule.into()).collect();
        format!(
            "{}, by {}, to {}",
            self.0,
            rules.join(" "),
            printer.brief(run.last(), SOLUTION_COLUMNS)
        )
    }
}

impl Judge for Count {
    type Answer = Counts;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Counts>>, Unread> {
        reading.counts()
    }

    fn judge(&self, _: &Problem, &given: &Counts, _: &mut Budget) -> Judged {
        require(given == self.0, Mistake::Miscounted { given, real: self.0 })
    }
}
