//! Answer in one's own words, for a person to mark.

use super::{Shown, Task, TaskKind};
use crate::exercise::marking::{Judge, Judged, Miss};
use crate::exercise::problem::Setup;
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;

pub(super) const TASK: TaskKind = TaskKind { name: "explain", keys: &["solution"], pose };

struct Explain {
    question: String,
    solution: String,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let given = setup.keys.get::<String>("solution")?.filter(|text| !text.trim().is_empty());
    let solution = given.unwrap_or("The sheet gives no solution for this one.".into());
    Ok(Exercise::new(
        setup.in_words(),
        Explain { question: setup.keys.required("question")?, solution },
    ))
}

impl Task for Explain {
    fn question(&self, _: &Problem) -> String {
        self.question.clone()
    }

    fn form(&self, _: &Problem) -> String {
        "A person will read and mark this answer.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Words(&self.solution)
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for Explain {
    type Answer = ();

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<()>>, Unread> {
        Ok(vec![reading.joined().line.has(())])
    }

    fn judge(&self, _: &Problem, (): &(), _: &mut Budget) -> Judged {
        Err(Miss::ByHand)
    }
}
