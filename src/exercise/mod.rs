//! Exercises: what they ask, and how an answer is marked. A sheet lists them. A lesson is a sheet, and
//! practice is a sheet that is generated.
//!
//! ```text
//! a file ──clean──▶ lines ──split──▶ Answer ──read──▶ a task's own type ──judge──▶ Outcome
//!         markup/          hand_in/          reading/                      tasks/
//! ```
//!
//! Only the last stage can call an answer wrong.

mod answer;
mod chains;
mod drawing;
mod figure;
mod hand_in;
mod marking;
mod markup;
mod points;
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

pub(crate) use self::answer::{Answer, Placed, SeenLine};
pub(crate) use self::drawing::{practice_sheet, sheet_on};
pub(crate) use self::hand_in::{HandIn, title_line, under_a_heading};
pub use self::marking::Mark;
pub(crate) use self::marking::{Made, Marked, Outcome, Readability};
pub(crate) use self::markup::LineNumber;
pub(crate) use self::points::Points;
pub(crate) use self::problem::Problem;
pub(crate) use self::score::{Score, Topic};
pub(crate) use self::sheet::{Sheet, Solutions, exercise_keys, is_sheet, to_pass_on};
use self::solution::Solution;
pub(crate) use self::tasks::{AnswerMode, Detail, Scaffold, Shown, Task};
use crate::syntax::Printer;

/// An exercise's number, with the letter of a part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label {
    pub number: usize,
    pub part: Option<char>,
}

impl Label {
    const MOST_PARTS: usize = 26;
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{}{}", self.number, String::from_iter(self.part)))
    }
}

/// An exercise, or one part of one.
pub(crate) struct Exercise {
    pub label: Label,
    /// Its key `question`, by which a lecturer's decisions know it.
    pub written_question: String,
    /// Whether right steps before a fault earn their share of the points.
    pub gives_part_marks: bool,
    pub problem: Problem,
    pub task: Box<dyn Task>,
    pub words: Words,
    pub points: Points,
}

/// What the lecturer says around a question.
#[derive(Default)]
pub(crate) struct Words {
    /// What all the parts of its exercise have above them.
    pub introduction: String,
    /// Before it.
    pub text: String,
    /// Lines that the program has drawn, to be looked at.
    pub figure: Vec<String>,
    /// In place of the task's own question.
    ask: Option<String>,
    /// A lesson's own question also says how to answer.
    hides_form: bool,
    pub hints: Vec<String>,
    /// Once it is answered.
    pub after: String,
}

impl Exercise {
    fn new(problem: Problem, task: impl Task + 'static) -> Self {
        let (label, written_question, words) = Default::default();
        Self {
            label,
            written_question,
            gives_part_marks: false,
            problem,
            task: Box::new(task),
            words,
            points: Points::ONE,
        }
    }

    /// The lecturer's words before the question.
    pub fn text(&self) -> String {
        let texts = [&self.words.introduction, &self.words.text].map(|text| text.trim_end());
        texts.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n\n")
    }

    pub fn question(&self) -> String {
        self.words.ask.clone().unwrap_or_else(|| self.task.question(&self.problem))
    }

    pub fn form(&self) -> String {
        if self.words.hides_form { String::new() } else { self.task.form(&self.problem) }
    }

    /// Whether its solution has a step.
    pub fn needs_steps(&self) -> bool {
        matches!(self.task.solution(&self.problem), Solution::Steps(traces) if traces.iter().any(|trace| !trace.steps.is_empty()))
    }

    /// The right answer for the screen, with its reason where that is short.
    pub fn explained(&self, printer: Printer) -> String {
        self.task.explained(&self.problem, printer)
    }
}
