//! A lecturer's decisions: their file, and which answers each holds for.
//!
//! A new decision is added at the file's end, and the last one for an answer counts. So the
//! lecturer's own comments in the file stay, and so does what a colleague has added meanwhile.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::student::{Student, StudentAnswer};
use crate::exercise::{Answer, Points, Sheet};
use crate::syntax::{Diagnostic, single_spaced};

const FORMAT: i64 = 1;
pub(super) const FIRST_LINE: &str = "decisions = 1\n";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DecisionsFile {
    decisions: Spanned<i64>,
    #[serde(default)]
    decision: Vec<Spanned<Decision>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Decision {
    /// A label such as `"2a"`, or a number.
    pub exercise: toml::Value,
    pub question: String,
    pub student: Option<String>,
    pub answer: Option<String>,
    /// The answer's circumstances in the review. If they change, the decision must be made again.
    pub seen: Option<String>,
    pub score: Points,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub comment: String,
}

impl Decision {
    pub fn table(&self) -> String {
        format!("\n[[decision]]\n{}", toml::to_string(self).expect("every field has a TOML form"))
    }
}

#[derive(Clone)]
pub(super) struct Award {
    pub seen: Option<String>,
    pub score: Points,
    pub comment: String,
}

/// The answers that a decision holds for. `None` stands for any student, or for any answer of one student.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Target {
    pub place: usize,
    pub student: Option<usize>,
    pub answer: Option<String>,
}

/// For each target, its decisions in the order of the file.
#[derive(Default)]
pub(crate) struct Decisions(HashMap<Target, Vec<Award>>);

impl Decisions {
    /// With a warning for each decision that is not applied.
    pub fn read(
        text: &str,
        sheet: &Sheet,
        students: &[Student],
    ) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let file: DecisionsFile =
            toml::from_str(text).map_err(|error| Diagnostic::in_toml("these decisions", &error))?;
        if *file.decisions.get_ref() != FORMAT {
            return Err(Diagnostic::error(
                file.decisions.span(),
                format!("this program reads decisions of format {FORMAT}"),
            ));
        }
        let (mut decisions, mut warnings, names) = (Self::default(), Vec::new(), by_name(students));
        let mut circumstances = HashMap::<_, Vec<_>>::new();
        for (place, given) in students.iter().flat_map(|student| student.answers.iter().enumerate())
        {
            let known = circumstances.entry((place, given.text.as_str())).or_default();
            known.extend(
                (known.last() != Some(&&given.circumstances)).then_some(&given.circumstances),
            );
        }
        for table in file.decision {
            let (span, decision) = (table.span(), table.into_inner());
            let label = decision
                .exercise
                .as_str()
                .map_or_else(|| decision.exercise.to_string(), str::to_owned);
            let answer = decision.answer.as_deref().map(single_spaced);
            if decision.student.is_none() && answer.as_ref().is_none_or(String::is_empty) {
                return Err(Diagnostic::error(
                    span,
                    "this decision has no `answer`, so it needs a `student`",
                ));
            }
            let mut skip = |why: String| {
                warnings.push(Diagnostic::warning(
                    span.clone(),
                    format!("this decision is not applied: {why}"),
                ))
            };
            let Some(place) =
                sheet.exercises.iter().position(|exercise| exercise.label.to_string() == label)
            else {
                skip(format!("the sheet has no exercise {label}"));
                continue;
            };
            let exercise = &sheet.exercises[place];
            if single_spaced(&exercise.written_question) != single_spaced(&decision.question) {
                skip(format!("exercise {label} no longer has that question"));
                continue;
            } else if decision.score > exercise.points && decision.seen.is_none() {
                return Err(Diagnostic::error(
                    span,
                    format!(
                        "this decision gives {} points, and exercise {label} has only {}",
                        decision.score, exercise.points
                    ),
                ));
            }
            let student = match decision
                .student
                .as_ref()
                .map(|name| (name, names.get(name).map_or(&[][..], Vec::as_slice)))
            {
                None => None,
                Some((_, &[student])) => Some(student),
                Some((name, fitting)) => {
                    let count = if fitting.is_empty() { "none" } else { "more than one" };
                    skip(format!("{count} of these hand-ins is by `{name}`"));
                    continue;
                }
            };
            let is_stale = |seen: &String| match student {
                Some(student) => students[student].answers[place].circumstances != *seen,
                None => circumstances
                    .get(&(place, answer.as_deref().unwrap_or_default()))
                    .is_some_and(|all: &Vec<_>| !all.contains(&seen)),
            };
            if decision.seen.as_ref().is_some_and(is_stale) {
                skip("its points, its proposed mark or its files have changed since; review it again".into());
                continue;
            } else if decision.score > exercise.points {
                skip(format!("exercise {label} has only {} points", exercise.points));
                continue;
            }
            // An answer may be copied into the file with its markup.
            let without_markup = decision.answer.as_deref().map(|text| Answer::typed(text).text());
            let (target, ruling) = (
                Target { place, student, answer },
                Award { seen: decision.seen, score: decision.score, comment: decision.comment },
            );
            if without_markup != target.answer
                && without_markup.as_ref().is_some_and(|text| !text.is_empty())
            {
                decisions
                    .0
                    .entry(Target { answer: without_markup, ..target.clone() })
                    .or_default()
                    .insert(0, ruling.clone());
            }
            decisions.push(target, ruling);
        }
        Ok((decisions, warnings))
    }

    pub(super) fn push(&mut self, target: Target, ruling: Award) {
        self.0.entry(target).or_default().push(ruling);
    }

    pub(super) fn pop(&mut self, target: &Target) {
        self.0.get_mut(target).and_then(Vec::pop);
    }

    /// One for that student comes before one for everybody.
    pub(super) fn find(
        &self,
        place: usize,
        student: usize,
        given: &StudentAnswer,
    ) -> Option<&Award> {
        if self.0.is_empty() {
            return None;
        }
        let answer = given.text.as_str();
        let holds =
            |ruling: &&Award| ruling.seen.as_ref().is_none_or(|seen| *seen == given.circumstances);
        let targets = [(Some(student), Some(answer)), (Some(student), None), (None, Some(answer))];
        targets.into_iter().find_map(|(student, answer)| {
            self.0
                .get(&Target { place, student, answer: answer.map(String::from) })?
                .iter()
                .rfind(holds)
        })
    }
}

/// A decision may call a student by any of the names that their hand-in has.
fn by_name(students: &[Student]) -> HashMap<String, Vec<usize>> {
    let mut names: HashMap<_, Vec<_>> = HashMap::new();
    for (number, Student { submission, .. }) in students.iter().enumerate() {
        for name in [
            submission.key.clone(),
            submission.entry.clone(),
            submission.name.clone(),
            submission.shown(),
        ] {
            let fitting = names.entry(name).or_default();
            fitting.extend((fitting.last() != Some(&number)).then_some(number));
        }
    }
    names
}
