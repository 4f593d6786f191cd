//! Point at the clash in a term, or say that it has none.

use super::{SOLUTION_COLUMNS, Task, TaskKind};
use crate::calculus::Calculus;
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, none_if, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::reduce::Clash;
use crate::syntax::{Diagnostic, Printer};
use crate::term::{Constructor, Patterns, Region, Term};

pub(super) const TASK: TaskKind = TaskKind { name: "clash", keys: &[], pose };

/// With the first clash that the term has outside every bang.
struct FindClash(Option<Term>);

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let part = Clash::find(&problem.term, Calculus::Bang)
        .map(|clash| problem.term.at(&clash.path).clone());
    if !problem.reduction.calculus.theory().has_clashes
        || part.as_ref().is_some_and(|part| part.loose() > 0)
    {
        return Err(setup.keys.refusal(
            "question",
            "this needs a bang term, whose clash has no variable that is bound outside it",
        ));
    }
    Ok(Exercise::new(problem, FindClash(part)))
}

impl Task for FindClash {
    fn question(&self, _: &Problem) -> String {
        "Which part of this term is a clash outside every bang?".into()
    }

    fn form(&self, _: &Problem) -> String {
        "Give that part, or none.".into()
    }

    fn starts_from_the_question(&self) -> bool {
        true
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.0.as_ref().map_or(Solution::NONE, Solution::Term)
    }

    fn explained(&self, problem: &Problem, printer: Printer) -> String {
        match self.0.as_ref().zip(Clash::find(&problem.term, Calculus::Bang)) {
            Some((part, clash)) => {
                format!("{}: {}", printer.brief(part, SOLUTION_COLUMNS), clash.reason)
            }
            None if problem.term.holds(Patterns::CLASH, Region::Everywhere) => {
                "none: what is under a bang does not count".into()
            }
            None => {
                "none: no bang is applied, and no abstraction stands where a bang is needed".into()
            }
        }
    }
}

impl Judge for FindClash {
    type Answer = Term;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Term>> {
        reading.term()
    }

    fn judge(&self, problem: &Problem, part: &Term, _: &mut Budget) -> Judged {
        let clash = Clash::find(part, Calculus::Bang).ok_or(Miss::Wrong(Mistake::NoClash))?;
        require(clash.path.is_empty(), Mistake::AroundClash)?;
        let mut open = problem.term.subterms(|part| part.constructor() != Constructor::Bang);
        require(open.any(|own| own == part), Mistake::ForeignClash)
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(
            self.0.is_none(),
            "there is one. Look at what each application, der and substitution meets",
        )
    }
}
