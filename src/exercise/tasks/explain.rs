//! Answer in one's own words, for a person to mark.

use std::convert::Infallible;

use super::{Shown, Task, TaskKind};
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged};
use crate::exercise::problem::Setup;
use crate::exercise::reading::Reading;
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

    fn is_marked_by_hand(&self) -> bool {
        true
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

/// Nothing is read, so nothing comes to be judged.
impl Judge for Explain {
    type Answer = Infallible;

    fn read(&self, _: &mut Reading) -> Option<Placed<Infallible>> {
        None
    }

    fn judge(&self, _: &Problem, answer: &Infallible, _: &mut Budget) -> Judged {
        match *answer {}
    }
}
