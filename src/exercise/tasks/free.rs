//! List a term's free variables.

use super::{Shown, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, none_if, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::{Diagnostic, tokens};
use crate::term::Name;

pub(super) const TASK: TaskKind = TaskKind { name: "free", keys: &[], pose };

struct Free(Vec<Name>);

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let problem = setup.term()?;
    let mut names = problem.term.free_names();
    names.sort_by_key(|name| name.as_str());
    Ok(Exercise::new(problem, Free(names)))
}

impl Task for Free {
    fn question(&self, _: &Problem) -> String {
        "Which variables are free in this term?".into()
    }

    fn form(&self, _: &Problem) -> String {
        "Give them with commas between, or write none.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        let names: Vec<_> = self.0.iter().map(|name| name.as_str()).collect();
        if names.is_empty() {
            Solution::NONE
        } else {
            Solution::Formula(format!("{{{}}}", names.join(", ")))
        }
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for Free {
    type Answer = Vec<Name>;

    fn read(&self, reading: &mut Reading) -> Option<Placed<Vec<Name>>> {
        reading.variables()
    }

    fn judge(&self, problem: &Problem, given: &Vec<Name>, _: &mut Budget) -> Judged {
        if let Some(&name) = given.iter().find(|name| !self.0.contains(name)) {
            let is_written = tokens(&problem.plain).any(|(_, word)| word == name.as_str());
            return Err(Miss::Wrong(match problem.scope.lookup(name) {
                _ if !is_written => Mistake::NotInTheTerm(name),
                Some(_) => Mistake::Defined(name),
                None => Mistake::Bound(name),
            }));
        }
        require(self.0.iter().all(|name| given.contains(name)), Mistake::MissedFreeVariable)
    }

    fn judge_none(&self, _: &Problem) -> Option<Judged> {
        none_if(self.0.is_empty(), "some variable stands outside every λ of its name")
    }
}
