//! A hand-in: text in which an answer runs from its heading to the next one.

mod heading;
mod html;

use self::heading::headings;
use super::reading::{Answer, LineNumber, Placed};
use super::{Exercise, Marked, Outcome, Sheet};
use crate::limits::Budget;
use crate::syntax::{comment_start, tidy, visible};

const TITLE_MARK: &str = "-- | ";

/// A file, split into its answers.
pub(crate) struct HandIn {
    /// For each exercise its answer, or else the outcome that it has without one.
    answers: Vec<Result<Answer, Outcome>>,
    /// What stands under the heading of an exercise that the sheet lacks.
    pub unasked: Vec<Placed<String>>,
}

/// The first line of a printed sheet, and of a hand-in that the program writes.
pub(crate) fn title_line(title: &str) -> String {
    format!("{TITLE_MARK}{}\n", one_line(title))
}

fn one_line(title: &str) -> String {
    visible(&tidy(title).split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}

impl HandIn {
    /// The error holds for the whole file.
    pub fn split(file: &str, sheet: &Sheet) -> Result<Self, Placed<String>> {
        let text = tidy(html::text_of(file).as_deref().unwrap_or(file));
        let lines: Vec<_> = text.lines().collect();
        refuse_other_sheet(&lines, &sheet.title)?;
        let count = sheet.exercises.len();
        let mut hand_in = Self { answers: vec![Err(Outcome::Missing); count], unasked: Vec::new() };
        let headings = headings(&lines, count);
        if headings.is_empty() {
            let whole = Answer { first_line: LineNumber(1), text };
            if count > 1 && !whole.is_blank() {
                return Err(LineNumber(1).has("no heading was found; start each answer with a line such as `Exercise 2`, `Question 2`, `2.` or `(2)`".into()));
            }
            hand_in.answers[0] = Ok(whole);
            return Ok(hand_in);
        }
        for (place, heading) in headings.iter().enumerate() {
            let end = headings.get(place + 1).map_or(lines.len(), |next| next.line);
            let text = [&[heading.rest], &lines[heading.line + 1..end]].concat().join("\n");
            hand_in
                .take(heading.exercise, Answer { first_line: LineNumber(heading.line + 1), text });
        }
        let is_work = |line: &&str| {
            ["→", "->", "⊢", "|-", "λ"]
                .iter()
                .any(|sign| line[..comment_start(line)].contains(sign))
        };
        if let Some(place) = lines[..headings[0].line].iter().position(is_work)
            && headings.iter().all(|one| one.exercise != 1)
        {
            let why = "this stands before the first heading; start each answer with a line such as `Exercise 1`";
            hand_in.answers[0] = Err(Outcome::Unreadable(LineNumber(place + 1).has(why.into())));
        }
        Ok(hand_in)
    }

    fn take(&mut self, exercise: usize, answer: Answer) {
        let line = answer.first_line;
        match exercise.checked_sub(1).and_then(|place| self.answers.get_mut(place)) {
            _ if answer.is_blank() => {}
            None => self.unasked.push(line.has(format!("the sheet has no exercise {exercise}"))),
            Some(slot @ Err(Outcome::Missing)) => *slot = Ok(answer),
            Some(Err(_)) => {}
            Some(slot) => {
                let first = slot.as_ref().map_or(line, |first| first.first_line);
                let why = format!("it is answered twice, on lines {} and {}", first.0, line.0);
                *slot = Err(Outcome::Unreadable(line.has(why)));
            }
        }
    }

    /// One for each exercise. Each answer has the limits to itself.
    pub fn mark(&self, sheet: &Sheet) -> Vec<Marked> {
        let mark = |(answer, exercise): (&Result<Answer, Outcome>, &Exercise)| match answer {
            Ok(answer) => exercise.mark(answer, &mut Budget::new(exercise.problem.limits)),
            Err(outcome) => outcome.clone().into(),
        };
        self.answers.iter().zip(&sheet.exercises).map(mark).collect()
    }
}

fn refuse_other_sheet(lines: &[&str], title: &str) -> Result<(), Placed<String>> {
    let Some(place) = lines.iter().position(|line| !line.trim().is_empty()) else { return Ok(()) };
    let (named, own) = (lines[place].strip_prefix(TITLE_MARK).map(one_line), one_line(title));
    let first_line_of_title = one_line(title.lines().next().unwrap_or_default());
    match named.filter(|named| {
        !own.is_empty() && !["", &own, &first_line_of_title].contains(&named.as_str())
    }) {
        Some(named) => Err(LineNumber(place + 1)
            .has(format!("this is a hand-in for “{named}”, and the sheet is “{own}”"))),
        None => Ok(()),
    }
}
