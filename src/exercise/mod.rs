//! Exercises: what they ask, and how an answer is marked. A sheet lists them, and practice draws them.
//!
//! ```text
//! a file ──split──▶ Answer ──read──▶ a task's own type ──judge──▶ Outcome
//!       hand_in/            reading/                     tasks/
//! ```
//!
//! Only the last stage can call an answer wrong.

mod drawing;
mod hand_in;
mod marking;
mod printing;
mod problem;
mod reading;
mod score;
mod sheet;
mod solution;
mod tasks;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use self::hand_in::{HandIn, title_line};
pub(crate) use self::marking::{Mark, Marked, Outcome};
pub(crate) use self::problem::Problem;
pub(crate) use self::reading::{Answer, Placed};
pub(crate) use self::score::{Score, Tally, Topic};
pub(crate) use self::sheet::{Sheet, Unsolved, is_sheet, sheet_format};
pub(crate) use self::tasks::{Shown, Task, Work};
use crate::syntax::Printer;

pub(crate) struct Exercise {
    pub problem: Problem,
    pub task: Box<dyn Task>,
}

impl Exercise {
    fn new(problem: Problem, task: impl Task + 'static) -> Self {
        Self { problem, task: Box::new(task) }
    }

    pub fn question(&self) -> String {
        self.task.question(&self.problem)
    }

    pub fn form(&self) -> String {
        self.task.form(&self.problem)
    }

    /// The right answer for the screen, with its reason where that is short.
    pub fn explained(&self, printer: Printer) -> String {
        self.task.explained(&self.problem, printer)
    }
}
