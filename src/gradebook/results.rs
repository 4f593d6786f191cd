//! A class's marks as a grid, as CSV and as JSON, and one student's as feedback or for Gradescope.

use serde::Serialize;
use serde_json::json;

use super::Class;
use crate::exercise::{Label, Mark, Placed, Points};
use crate::export::{aligned, clip, csv_rows, json_line};
use crate::plural::plural;
use crate::syntax::{Alphabet, visible};

const MOST_ASIDE: usize = 20;
pub(super) const ASIDE_COLUMNS: usize = 70;

/// When Gradescope shows a student the marks.
#[derive(Clone, Copy, Debug, Default, strum::Display, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Visibility {
    #[default]
    AfterPublished,
    AfterDueDate,
    Visible,
    Hidden,
}

#[derive(Serialize)]
struct MarksJson<'c> {
    file: String,
    marks: Vec<Mark>,
    errors: Vec<ErrorJson<'c>>,
    score: Points,
    max: Points,
    set_aside: Vec<AsideJson>,
    labels: Vec<String>,
    scores: Vec<Points>,
    proposed: Vec<Option<Mark>>,
    /// How many answers wait for a person.
    open: usize,
    comments: Vec<Option<&'c str>>,
}

/// Both are missing for the file as a whole.
#[derive(Serialize)]
struct WhereJson {
    exercise: Option<usize>,
    /// Only a part has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
}

#[derive(Serialize)]
struct ErrorJson<'c> {
    #[serde(flatten)]
    at: WhereJson,
    message: &'c str,
}

#[derive(Serialize)]
struct AsideJson {
    #[serde(flatten)]
    at: WhereJson,
    line: usize,
    text: String,
}

impl WhereJson {
    fn of(label: Option<Label>) -> Self {
        Self {
            exercise: label.map(|label| label.number),
            label: label.filter(|label| label.part.is_some()).map(|label| label.to_string()),
        }
    }
}

/// The first few, each cut to a line.
fn briefly(all: &[Placed<String>]) -> impl Iterator<Item = Placed<String>> {
    let more = all
        .get(MOST_ASIDE)
        .map(|next| next.line.has(format!("and {} more, from here on", all.len() - MOST_ASIDE)));
    all.iter()
        .take(MOST_ASIDE)
        .map(|aside| aside.line.has(clip(&aside.value, ASIDE_COLUMNS)))
        .chain(more)
}

fn set_aside(all: &[Placed<String>]) -> impl Iterator<Item = String> {
    briefly(all).map(|aside| format!("line {}: set aside: {}", aside.line.0, aside.value))
}

fn visible_lines(text: &str) -> String {
    text.lines().map(|line| format!("{}\n", visible(line))).collect()
}

impl Class {
    fn open(&self, student: usize) -> usize {
        self.grades(student).filter(|grade| grade.mark.waits_for_a_person()).count()
    }

    /// What is said of one answer. Once a person has decided, their comment stands for the reader's complaints.
    fn remarks(&self, student: usize, place: usize) -> Vec<String> {
        let (given, grade) = (&self.students[student].answers[place], self.grade(student, place));
        let Some(comment) = grade.comment else {
            return given.messages.iter().cloned().chain(set_aside(&given.marked.aside)).collect();
        };
        let mut remarks = match &given.marked.proposal {
            _ if grade.mark == Mark::Right => Vec::new(),
            Some((outcome, _)) => outcome.messages(),
            None => given.messages.clone(),
        };
        remarks.extend((!comment.is_empty()).then(|| format!("The lecturer's comment: {comment}")));
        remarks
    }

    fn general_remarks(&self, student: usize) -> Vec<String> {
        let student = &self.students[student];
        student.problems.iter().cloned().chain(set_aside(&student.unasked)).collect()
    }

    /// The first row names the columns.
    fn rows(&self) -> Vec<Vec<String>> {
        let is_plain = |grade: super::Grade| {
            grade.score == if grade.mark == Mark::Right { Points::ONE } else { Points::default() }
        };
        let is_counted = self
            .sheet
            .exercises
            .iter()
            .all(|one| one.points == Points::ONE && !one.gives_part_marks);
        // Scripts know these sheets' rows without a score, which there only counts the right answers.
        let totals =
            if self.sheet.is_of_first_format && is_counted && self.all_grades().all(is_plain) {
                1
            } else {
                2
            };
        let labels = self.sheet.exercises.iter().map(|exercise| exercise.label.to_string());
        let heading = ["file".into()]
            .into_iter()
            .chain(labels)
            .chain(["right", "score"].map(String::from).into_iter().take(totals));
        let row = |student: usize| {
            let right = self.grades(student).filter(|grade| grade.mark == Mark::Right).count();
            let name = visible(&self.students[student].submission.shown()).into_owned();
            let marks = self.grades(student).map(|grade| grade.mark.to_string());
            [name]
                .into_iter()
                .chain(marks)
                .chain(
                    [right.to_string(), self.score(student).to_string()].into_iter().take(totals),
                )
                .collect()
        };
        [heading.collect()].into_iter().chain((0..self.students.len()).map(row)).collect()
    }

    pub fn csv(&self) -> String {
        let open = ["open".into()]
            .into_iter()
            .chain((0..self.students.len()).map(|student| self.open(student).to_string()));
        csv_rows(
            self.rows().into_iter().zip(open).map(|(row, open)| row.into_iter().chain([open])),
            b',',
        )
    }

    /// The grid, and then what there is to say of each hand-in.
    pub fn grid(&self, alphabet: Alphabet) -> String {
        let mut text: String = aligned(&self.rows(), &[])
            .iter()
            .map(|line| format!("{}\n", line.trim_end()))
            .collect();
        for (number, student) in self.students.iter().enumerate() {
            let mut report = String::new();
            for (place, (exercise, given)) in
                self.sheet.exercises.iter().zip(&student.answers).enumerate()
            {
                let proposed = given
                    .marked
                    .proposed_mark()
                    .filter(|_| self.grade(number, place).comment.is_none());
                let proposal =
                    proposed.map(|mark| format!("proposed: {mark}, without what was left over"));
                for remark in self.remarks(number, place).into_iter().chain(proposal) {
                    report += &visible_lines(&format!(
                        "Exercise {}: {}",
                        exercise.label,
                        alphabet.spell(&remark)
                    ));
                }
            }
            report.extend(self.general_remarks(number).iter().map(|remark| visible_lines(remark)));
            if !report.is_empty() {
                text += &format!("\n== {}\n{report}", visible(&student.submission.shown()));
            }
        }
        text
    }

    pub fn json(&self, number: usize) -> String {
        let (student, labels) =
            (&self.students[number], self.sheet.exercises.iter().map(|exercise| exercise.label));
        let answers = || labels.clone().map(Some).zip(&student.answers);
        let messages = answers()
            .map(|(label, given)| (label, &given.messages))
            .chain([(None, &student.problems)]);
        let errors = messages.flat_map(|(label, all)| {
            all.iter().map(move |message| ErrorJson { at: WhereJson::of(label), message })
        });
        let asides = answers()
            .map(|(label, given)| (label, &given.marked.aside))
            .chain([(None, &student.unasked)]);
        let set_aside = asides.flat_map(|(label, all)| {
            briefly(all).map(move |aside| AsideJson {
                at: WhereJson::of(label),
                line: aside.line.0,
                text: aside.value,
            })
        });
        json_line(&MarksJson {
            file: student.submission.shown(),
            marks: self.grades(number).map(|grade| grade.mark).collect(),
            errors: errors.collect(),
            score: self.score(number),
            max: self.sheet.points(),
            set_aside: set_aside.collect(),
            labels: labels.clone().map(|label| label.to_string()).collect(),
            scores: self.grades(number).map(|grade| grade.score).collect(),
            proposed: student.answers.iter().map(|given| given.marked.proposed_mark()).collect(),
            open: self.open(number),
            comments: self
                .grades(number)
                .map(|grade| grade.comment.filter(|comment| !comment.is_empty()))
                .collect(),
        })
    }

    /// What one student is sent. It has nothing of any other's.
    pub fn feedback(&self, number: usize) -> String {
        let student = &self.students[number];
        let total = format!("{} of {}", self.score(number), plural(self.sheet.points(), "point"));
        let mut text = format!("{}\n{}: {total}\n", self.sheet.title, student.submission.name);
        text.extend(self.general_remarks(number).iter().map(|remark| format!("{remark}\n")));
        for (place, (exercise, grade)) in
            self.sheet.exercises.iter().zip(self.grades(number)).enumerate()
        {
            let (label, mark, points) =
                (exercise.label, grade.mark, plural(exercise.points, "point"));
            let score = if mark.waits_for_a_person() {
                "a person has yet to mark it".into()
            } else {
                format!("{} of {points}", grade.score)
            };
            text += &format!("\nExercise {label}: {mark}, {score}\n");
            text.extend(student.answers[place].lines.iter().map(|line| {
                format!(
                    "{}\n",
                    format!("  > {}{} {}", line.read, line.unread, line.comment).trim_end()
                )
            }));
            text.extend(self.remarks(number, place).iter().map(|remark| format!("  {remark}\n")));
        }
        visible_lines(text.trim_start())
    }

    /// The first student's `results.json`, in which each exercise is a test.
    pub fn gradescope(&self, visibility: Visibility) -> String {
        let visibility = visibility.to_string();
        let test = |(place, (exercise, grade)): (
            usize,
            (&crate::exercise::Exercise, super::Grade),
        )| {
            let waits = grade.mark.waits_for_a_person();
            let verdict = format!(
                "{}{}",
                grade.mark,
                if waits { ": a person has yet to mark this" } else { "" }
            );
            let mut test = json!({
                "name": format!("Exercise {}", exercise.label),
                "number": exercise.label.to_string(),
                "score": grade.score,
                "max_score": exercise.points,
                "visibility": visibility,
                "output": ([vec![verdict], self.general_remarks(0), self.remarks(0, place)].concat().join("\n")),
            });
            if !waits {
                test["status"] = if grade.mark == Mark::Right { "passed" } else { "failed" }.into();
            }
            test
        };
        let tests: Vec<_> =
            self.sheet.exercises.iter().zip(self.grades(0)).enumerate().map(test).collect();
        json_line(&json!({ "score": self.score(0), "visibility": visibility, "tests": tests }))
    }
}
