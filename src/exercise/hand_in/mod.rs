//! A hand-in: text in which an answer runs from its heading to the next one.

mod heading;
mod parts;

use std::time::Duration;

use self::heading::{could_be_heading, headings};
use super::answer::{Answer, Placed};
use super::markup::{self, Line, LineNumber, SHEET_MARK};
use super::{Exercise, Label, Marked, Outcome, Readability, Sheet};
use crate::limits::{Budget, Deadline, Limits};
use crate::syntax::{Names, single_spaced, tidy, visible};

const MOST_MEBIBYTES: usize = 8;
/// With the default fuel. This leaves room under 30 seconds for the work between two looks at the clock.
const TIME: Duration = Duration::from_secs(20);

/// What was handed in for one exercise.
#[derive(Clone, Default)]
pub(crate) struct AnswerSlot {
    pub answer: Answer,
    /// Why it is not read at all.
    refusal: Option<Placed<String>>,
    /// The file that it stands in, if there are several.
    pub file: Option<String>,
}

impl AnswerSlot {
    fn is_empty(&self) -> bool {
        self.refusal.is_none() && self.answer.first_line().is_none()
    }
}

/// One student's file or files, split into the answers.
pub(crate) struct HandIn {
    /// One for each exercise.
    pub slots: Vec<AnswerSlot>,
    /// What stands under no heading of the sheet, and may have been meant as an answer.
    pub unasked: Vec<Placed<String>>,
    pub has_headings: bool,
    deadline: Deadline,
}

/// The first line of a printed sheet, and of a hand-in that the program writes.
pub(crate) fn title_line(title: &str) -> String {
    format!("{SHEET_MARK} {}\n", one_line(title))
}

fn one_line(title: &str) -> String {
    visible(&single_spaced(&tidy(title))).into_owned()
}

/// An answer as it stands in a hand-in. A line that could be taken for a heading is quoted.
pub(crate) fn under_a_heading(answer: &str) -> String {
    let quoted = |text: &str| {
        let lines = Budget::unlimited(|budget| markup::lines(text, Names::Words, budget));
        format!("{}{text}\n", if lines.iter().any(could_be_heading) { "> " } else { "" })
    };
    tidy(answer).trim_end().lines().map(quoted).collect()
}

impl HandIn {
    /// Its time starts now.
    pub fn empty(sheet: &Sheet) -> Self {
        // Whoever raises the fuel has asked for more work.
        let factor =
            (sheet.exercises[0].problem.limits.fuel / Limits::DEFAULT.fuel).clamp(1, 1_000_000);
        Self::until(Deadline::after(TIME * factor as u32), sheet)
    }

    fn until(deadline: Deadline, sheet: &Sheet) -> Self {
        Self {
            slots: vec![AnswerSlot::default(); sheet.exercises.len()],
            unasked: Vec::new(),
            has_headings: false,
            deadline,
        }
    }

    /// The error holds for the whole file.
    pub fn split(file: &str, sheet: &Sheet) -> Result<Self, Placed<String>> {
        Self::empty(sheet).with_answers_of(file, sheet)
    }

    /// Takes in one of several files. Two different answers to one exercise are both refused.
    pub fn add_file(
        &mut self,
        name: &str,
        file: &str,
        sheet: &Sheet,
    ) -> Result<(), Placed<String>> {
        let other = Self::until(self.deadline, sheet).with_answers_of(file, sheet)?;
        self.unasked.extend(other.unasked);
        for (slot, new) in self.slots.iter_mut().zip(other.slots) {
            if slot.is_empty() && (!new.is_empty() || new.answer.has_any_text()) {
                *slot = AnswerSlot { file: Some(name.into()), ..new };
            } else if !new.is_empty() && new.answer.text() != slot.answer.text() {
                let line = slot.answer.first_line().unwrap_or(LineNumber(1));
                slot.refusal = Some(line.has(format!("it has another answer in {name}")));
                slot.answer.0.extend(new.answer.0);
            }
        }
        Ok(())
    }

    fn with_answers_of(mut self, file: &str, sheet: &Sheet) -> Result<Self, Placed<String>> {
        let refusal = |why: String| LineNumber(1).has(why);
        if file.len() > MOST_MEBIBYTES << 20 {
            return Err(refusal(format!("a hand-in may have at most {MOST_MEBIBYTES} MiB")));
        }
        let (problem, text) = (&sheet.exercises[0].problem, markup::file_text(file));
        refuse_other_sheet(&text, &sheet.title)?;
        let budget = &mut Budget::new(problem.limits).until(self.deadline);
        let lines = markup::lines(&text, problem.names, budget)
            .map_err(|limit| refusal(limit.to_string()))?;
        let headings = headings(&lines, sheet);
        self.has_headings = !headings.is_empty();
        let mut blocks = Vec::new();
        for (place, heading) in headings.iter().enumerate() {
            let end = headings.get(place + 1).map_or(lines.len(), |next| next.line);
            let block = [
                &[lines[heading.line].after_its_heading(heading.rest)],
                &lines[heading.line + 1..end],
            ]
            .concat();
            blocks.push((Label { number: heading.exercise, part: heading.part }, Answer(block)));
        }
        let opening =
            Answer(lines[..headings.first().map_or(lines.len(), |first| first.line)].into());
        let lacks_the_first = headings.iter().all(|heading| heading.exercise != 1);
        if headings.is_empty() && sheet.last_number() > 1 && opening.first_line().is_some() {
            return Err(refusal("no heading was found; start each answer with a line such as `Exercise 2`, `Question 2`, `2.` or `(2)`".into()));
        } else if headings.is_empty() {
            blocks.push((Label { number: 1, part: None }, opening));
        } else if lacks_the_first {
            self.take_opening(opening, sheet.exercises[0].label);
        }
        self.take_blocks(blocks, sheet);
        Ok(self)
    }

    fn take(&mut self, label: Label, answer: Answer, sheet: &Sheet) {
        let Some(slot) = sheet.place_of(label).map(|place| &mut self.slots[place]) else {
            let heading = answer.first_line().map(|_| answer.0[0].number);
            return self.unasked.extend(
                heading.map(|line| line.has(format!("the sheet has no exercise {label}"))),
            );
        };
        if let (Some(first), Some(second)) = (slot.answer.first_line(), answer.first_line()) {
            slot.refusal.get_or_insert(
                second.has(format!("it is answered twice, on lines {} and {}", first.0, second.0)),
            );
        }
        slot.answer.0.extend(answer.0);
    }

    /// What stands above the first heading may be the first answer, without its heading.
    fn take_opening(&mut self, opening: Answer, first: Label) {
        let lines = opening.0.iter().filter(|line| !line.is_title && !line.text.is_empty());
        let is_work = |line: &&Line| {
            ["→", "->", "⊢", "|-", "λ", "\\"].iter().any(|sign| line.text.contains(sign))
        };
        match lines.clone().find(is_work).map(|line| line.number) {
            Some(line) => {
                let why = format!(
                    "this stands before the first heading; start each answer with a line such as `Exercise {first}`"
                );
                self.slots[0] =
                    AnswerSlot { answer: opening, refusal: Some(line.has(why)), file: None };
            }
            None => self.unasked.extend(lines.map(|line| line.number.has(line.text.clone()))),
        }
    }

    /// One for each exercise. An answer first gets an equal share of the time that is left, and one
    /// that has run out of it gets a second turn, so that a slow answer takes nothing from a quick one.
    pub fn mark(&self, sheet: &Sheet) -> Vec<Marked> {
        let mut all = vec![Marked::from(Outcome::Missing); self.slots.len()];
        let mut waiting: Vec<usize> = (0..all.len()).collect();
        for _turn in 0..2 {
            let mut left = waiting.len();
            waiting.retain(|&place| {
                let (exercise, share) = (&sheet.exercises[place], self.deadline.share(left));
                left -= 1;
                all[place] = match &self.slots[place] {
                    AnswerSlot { answer, refusal: None, .. } => {
                        exercise.mark(answer, &mut exercise.problem.budget().until(share))
                    }
                    AnswerSlot { refusal: Some(why), .. } => {
                        Outcome::Unreadable(why.clone()).into()
                    }
                };
                share.has_passed()
            });
        }
        all
    }

    /// One for each exercise. Nothing is judged.
    pub fn validate(&self, sheet: &Sheet) -> Vec<Readability> {
        let validate = |(slot, exercise): (&AnswerSlot, &Exercise)| match &slot.refusal {
            None => {
                exercise.validate(&slot.answer, &mut exercise.problem.budget().until(self.deadline))
            }
            Some(why) => Readability::Unreadable(why.to_string()),
        };
        self.slots.iter().zip(&sheet.exercises).map(validate).collect()
    }
}

fn refuse_other_sheet(text: &str, title: &str) -> Result<(), Placed<String>> {
    let first = text.lines().zip(1..).find(|(line, _)| !line.trim().is_empty());
    let Some((line, number)) = first else { return Ok(()) };
    let (named, own) = (line.strip_prefix(SHEET_MARK).map(one_line), one_line(title));
    let first_line_of_title = one_line(title.lines().next().unwrap_or_default());
    match named.filter(|named| {
        !own.is_empty() && !["", &own, &first_line_of_title].contains(&named.as_str())
    }) {
        Some(named) => Err(LineNumber(number)
            .has(format!("this is a hand-in for “{named}”, and the sheet is “{own}”"))),
        None => Ok(()),
    }
}
