//! How the class did on each exercise.

use indexmap::IndexMap;
use serde::Serialize;

use super::Class;
use super::results::ASIDE_COLUMNS;
use crate::exercise::{Mark, Points};
use crate::export::clip;
use crate::export::json_line;
use crate::syntax::visible;

const LISTED: usize = 3;

#[derive(Serialize)]
struct ExerciseSummary<'c> {
    label: String,
    students: usize,
    right: usize,
    missing: usize,
    open: usize,
    mean: Points,
    max: Points,
    /// The most common ones.
    wrong: Vec<WrongAnswer<'c>>,
}

#[derive(Serialize)]
struct WrongAnswer<'c> {
    answer: &'c str,
    count: usize,
}

impl Class {
    fn summary_of(&self, place: usize) -> ExerciseSummary<'_> {
        let (exercise, students) = (&self.sheet.exercises[place], self.students.len());
        let grades: Vec<_> = (0..students).map(|student| self.grade(student, place)).collect();
        let count = |is_counted: fn(Mark) -> bool| {
            grades.iter().filter(|grade| is_counted(grade.mark)).count()
        };
        let mut wrong: IndexMap<&str, usize> = IndexMap::new();
        for (student, grade) in self.students.iter().zip(&grades) {
            let answer = &student.answers[place].text;
            if matches!(grade.mark, Mark::Wrong | Mark::Partial) && !answer.is_empty() {
                *wrong.entry(answer).or_default() += 1;
            }
        }
        wrong.sort_by(|_, one, _, other| other.cmp(one));
        ExerciseSummary {
            label: exercise.label.to_string(),
            students,
            right: count(|mark| mark == Mark::Right),
            missing: count(|mark| mark == Mark::Missing),
            open: count(Mark::waits_for_a_person),
            mean: grades.iter().map(|grade| grade.score).sum::<Points>().share(1, students),
            max: exercise.points,
            wrong: wrong
                .into_iter()
                .take(LISTED)
                .map(|(answer, count)| WrongAnswer { answer, count })
                .collect(),
        }
    }

    pub fn summary_json(&self) -> String {
        (0..self.sheet.exercises.len()).map(|place| json_line(&self.summary_of(place))).collect()
    }

    pub fn summary(&self) -> String {
        let mut text = String::new();
        for place in 0..self.sheet.exercises.len() {
            let ExerciseSummary { label, students, right, missing, open, mean, max, wrong } =
                self.summary_of(place);
            let percent = (200 * right + students) / (2 * students);
            text += &format!(
                "Exercise {label}: {percent}% right ({right} of {students}) · mean {mean} of {max} · {missing} missing · {open} open\n"
            );
            text.extend(wrong.iter().map(|one| {
                format!("  {} × wrong: {}\n", one.count, visible(&clip(one.answer, ASIDE_COLUMNS)))
            }));
        }
        text
    }
}
