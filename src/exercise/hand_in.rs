//! A hand-in: plain text, in which an answer runs from its heading to the next one.

use super::{Exercise, Miss};
use crate::syntax::Names;

/// What stands under one heading.
#[derive(Clone, Debug, Default)]
pub(crate) struct Answer {
    /// Its first line is the rest of the heading's.
    text: String,
    /// That of the heading, from 1.
    line: usize,
    /// The line of a second heading for the same exercise.
    again: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Marked {
    Right,
    Wrong,
    Missing,
    Unreadable,
    Undecided,
}

/// The exercise's number and the rest of the line. A bare number counts only if it is an exercise's.
fn heading(line: &str, exercises: usize) -> Option<(usize, &str)> {
    let inner = line.trim_start_matches(['#', '*', ' ']);
    let after_word =
        inner.get(.."exercise".len()).filter(|word| word.eq_ignore_ascii_case("exercise"));
    let (rest, closers): (_, &[char]) = match (after_word, line.strip_prefix('(')) {
        (Some(word), _) => (inner[word.len()..].trim_start(), &[]),
        (None, Some(rest)) => (rest, &[')']),
        (None, None) if line.starts_with("##") => (inner, &['.', ')']),
        (None, None) => (line, &['.', ')']),
    };
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = rest[..rest.len() - after.len()].parse().ok()?;
    if closers.is_empty() {
        let is_whole = !after.starts_with(char::is_alphanumeric);
        return is_whole
            .then(|| (number, after.trim_start_matches([':', '.', ')', '*', ' ', '\t'])));
    }
    let after = after
        .strip_prefix(closers)
        .filter(|after| !after.starts_with(|c: char| c.is_ascii_digit()))?;
    (1..=exercises).contains(&number).then(|| (number, after.trim_start()))
}

/// One for each exercise. An exercise that has no heading has an empty one.
pub(crate) fn answers_in(hand_in: &str, exercises: usize) -> Vec<Answer> {
    let mut answers = vec![Answer::default(); exercises];
    let mut current = None;
    for (mut line, number) in hand_in.lines().zip(1..) {
        if let Some((exercise, rest)) = heading(line, exercises) {
            line = rest;
            current = exercise.checked_sub(1).filter(|&place| place < exercises);
            match current.map(|place| &mut answers[place]) {
                Some(answer) if answer.is_blank() => {
                    *answer = Answer { line: number, ..Answer::default() }
                }
                Some(answer) => answer.again = Some(number),
                None => {}
            }
        }
        let is_fence = ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
        let code = line.trim_end().strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
        if let Some(place) = current {
            answers[place].text.extend([if is_fence { "" } else { code.unwrap_or(line) }, "\n"]);
        }
    }
    answers
}

impl Answer {
    fn is_blank(&self) -> bool {
        self.text
            .lines()
            .map(str::trim)
            .all(|line| line.is_empty() || line.starts_with("--") || line.starts_with('#'))
    }

    /// The mark, and the faults in words for the student.
    pub fn mark(&self, exercise: &Exercise, names: Names) -> (Marked, Vec<String>) {
        if self.is_blank() {
            return (Marked::Missing, Vec::new());
        } else if let Some(again) = self.again {
            return (
                Marked::Unreadable,
                vec![format!("it is answered twice, on lines {} and {again}", self.line)],
            );
        }
        let mut marked = exercise.mark(&self.text, names);
        // What follows a heading on its line may be only a title.
        let (title, below) = self.text.split_once('\n').unwrap_or_default();
        if matches!(marked, Err(Miss::Unread(_))) && !title.is_empty() && !below.trim().is_empty() {
            let untitled = exercise.mark(&format!("\n{below}"), names);
            marked = if matches!(untitled, Err(Miss::Unread(_))) { marked } else { untitled };
        }
        let placed = |(line, why): (Option<usize>, String)| match line {
            Some(line) => format!("line {}: {why}", self.line + line - 1),
            None => why,
        };
        match marked {
            Ok(()) => (Marked::Right, Vec::new()),
            Err(Miss::Wrong(faults)) => (Marked::Wrong, faults.into_iter().map(placed).collect()),
            Err(Miss::Unread(why)) => (
                Marked::Unreadable,
                vec![format!("the answer from line {} cannot be read: {why}", self.line)],
            ),
            Err(Miss::Undecided(why)) => (Marked::Undecided, vec![why]),
        }
    }
}
