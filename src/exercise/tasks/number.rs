//! Answer a question in words with a number.

use super::{Shown, Task, TaskKind};
use crate::check::Mistake;
use crate::exercise::answer::Placed;
use crate::exercise::marking::{Judge, Judged, Miss, require};
use crate::exercise::problem::Setup;
use crate::exercise::reading::Reading;
use crate::exercise::solution::Solution;
use crate::exercise::{Exercise, Problem};
use crate::limits::Budget;
use crate::syntax::Diagnostic;

pub(super) const TASK: TaskKind = TaskKind { name: "number", keys: &["right"], pose };

struct NumberTask {
    question: String,
    /// `None` if it is withheld.
    right: Option<u64>,
}

fn pose(setup: &Setup) -> Result<Exercise, Diagnostic> {
    let task =
        NumberTask { question: setup.keys.required("question")?, right: setup.secret("right")? };
    Ok(Exercise::new(setup.in_words(), task))
}

impl Task for NumberTask {
    fn question(&self, _: &Problem) -> String {
        self.question.clone()
    }

    fn form(&self, _: &Problem) -> String {
        "Give one number, in digits alone.".into()
    }

    fn solution<'t>(&'t self, _: &'t Problem) -> Solution<'t> {
        self.right.map_or(Solution::Withheld, |right| Solution::Formula(right.to_string()))
    }

    fn shown(&self) -> Shown<'_> {
        Shown::Text
    }
}

impl Judge for NumberTask {
    type Answer = u128;

    fn read(&self, reading: &mut Reading) -> Option<Placed<u128>> {
        reading.number()
    }

    fn judge(&self, _: &Problem, given: &u128, _: &mut Budget) -> Judged {
        let order = given.cmp(&self.right.ok_or(Miss::Withheld)?.into());
        require(order.is_eq(), Mistake::OtherNumber(order))
    }
}
