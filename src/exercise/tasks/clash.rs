//! Point at the clash in a term, or say that it has none.

use super::{SOLUTION_COLUMNS, Task};
use crate::check::Mistake;
use crate::exercise::Problem;
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::limits::Budget;
use crate::reduce::Clash;
use crate::syntax::Printer;
use crate::term::{Calculus, Patterns, Region, Term};

/// With the one clash that the term has outside every bang.
pub(in crate::exercise) struct FindClash(pub Option<Term>);

impl Task for FindClash {
    fn question(&self, _: &Problem) -> String {
        "Which part of this term is a clash outside every bang?".into()
    }

    fn form(&self, _: &Problem) -> String {
        "Give that part, or none.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.0.as_ref().map_or(Solution::Formula("none".into()), Solution::Term)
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
    type Answer = Option<Term>;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<Option<Term>>>, Unread> {
        let Placed { line, value: text } = reading.whole();
        if text.eq_ignore_ascii_case("none") {
            return Ok(vec![line.has(None)]);
        }
        let terms = reading.terms(&reading.problem.scope, |_| false)?;
        Ok(terms.into_iter().map(|term| term.line.has(Some(term.value))).collect())
    }

    fn judge(&self, _: &Problem, answer: &Option<Term>, _: &mut Budget) -> Judged {
        let mistake = match answer.as_ref().map(|part| Clash::find(part, Calculus::Bang)) {
            None => Mistake::MissedClash,
            Some(None) => Mistake::NoClash,
            Some(Some(clash)) if !clash.path.is_empty() => Mistake::AroundClash,
            Some(Some(_)) => Mistake::ForeignClash,
        };
        require(*answer == self.0, mistake)
    }
}
