mod answers;
mod dressing;
mod first_week;
mod first_week_properties;
mod hand_ins;
mod notations;
mod practice;
mod properties;
mod sheets;

use super::{Answer, Exercise, Mark, Marked, Sheet};
use crate::limits::{Budget, Limits};

const LAMBDA: &str = "calculus = 'lambda'\n";
const OPTIONS: &str = "options = ['one', 'no redex', 'a b', 'four']\n";

/// `more` are further lines of the exercise.
fn sheet(task: &str, question: &str, more: &str) -> Option<Sheet> {
    let text = format!(
        "sheet = 2\n[[exercise]]\ntask = '{task}'\nquestion = \"\"\"{}\"\"\"\n{more}",
        question.replace('\\', "\\\\")
    );
    let limits = Limits { fuel: 2_000_000, ..Limits::DEFAULT };
    let read = Sheet::read(&text, Default::default(), limits);
    assert!(!read.as_ref().is_err_and(|error| error.message.contains("own solution")), "{text}");
    read.ok()
}

fn exercise(task: &str, question: &str, more: &str) -> Exercise {
    sheet(task, question, more).unwrap().exercises.remove(0)
}

fn marked(exercise: &Exercise, answer: &str) -> Marked {
    exercise.mark(&Answer::typed(answer), &mut Budget::new(exercise.problem.limits))
}

fn mark(exercise: &Exercise, answer: &str) -> Mark {
    marked(exercise, answer).outcome.mark()
}
