//! Answer a question in words with a number.

use super::{Shown, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::marking::{Judge, Judged, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::{Placed, Reading, Unread};
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;

pub(super) const TASK: TaskKind = TaskKind { name: "number", keys: &["right"], pose };

struct Number {
    question: String,
    right: u64,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let task =
        Number { question: setup.keys.required("question")?, right: setup.keys.required("right")? };
    Ok(Exercise::new(setup.in_words(), task))
}

impl Task for Number {
    fn question(&self, _: &Problem) -> String {
        self.question.clone()
    }

    fn form(&self, _: &Problem) -> String {
        "Give one number.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        Solution::Formula(self.right.to_string())
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for Number {
    type Answer = u128;

    fn read(&self, reading: &mut Reading) -> Result<Vec<Placed<u128>>, Unread> {
        reading.numbers()
    }

    fn judge(&self, _: &Problem, given: &u128, _: &mut Budget) -> Judged {
        let order = given.cmp(&self.right.into());
        require(order.is_eq(), Mistake::OtherNumber(order))
    }
}
