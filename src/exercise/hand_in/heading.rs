//! Which lines of a hand-in are headings, and which numbers only count the steps of an answer.

use crate::exercise::markup::Line;
use crate::exercise::{Label, Sheet};
use crate::syntax::{Rule, turnstile};

/// How the words for an exercise start, in the languages of the courses that we know.
#[rustfmt::skip]
const WORDS: [&str; 18] = [
    "exer", "excer", "question", "problem", "task", "number", "aufgabe", "übung", "ejercicio", "esercizio",
    "pregunta", "questão", "opgave", "oefening", "uppgift", "zadanie", "задача", "упражнение",
];
const SHORT_WORDS: [&str; 9] = ["ex", "exo", "q", "qn", "prob", "no", "nr", "#", "№"];
/// These head an answer only in a file that has none of the others.
const WEAK_WORDS: [&str; 5] = ["part", "solution", "answer", "lösung", "solución"];

#[derive(Clone, Copy)]
pub(super) struct Heading<'l> {
    /// Its place among the lines.
    pub line: usize,
    pub exercise: usize,
    pub part: Option<char>,
    /// The start of the answer, on the heading's own line.
    pub rest: &'l str,
    look: HeadingStyle,
}

/// The plainest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum HeadingStyle {
    /// `Exercise 2`, alone or with a sign after it.
    Worded,
    /// `Exercise 2 (1,1)`, which a sentence about that exercise also looks like.
    RunningOn,
    WeaklyWorded,
    /// A number alone, with its indentation and the sign after it.
    Bare(usize, char),
}

/// Whether a sheet has this part.
type HasPart<'s> = &'s dyn Fn(Label) -> bool;

/// On any sheet.
pub(super) fn could_be_heading(line: &Line) -> bool {
    candidate(0, line, &|_| true).is_some() || part_heading(&line.text).is_some()
}

/// The letter of `(a)`, `a)`, `Part a` or `a. …`, and the start of the answer after it.
pub(super) fn part_heading(text: &str) -> Option<(char, &str)> {
    let worded = text.strip_prefix("Part ").or(text.strip_prefix("part "));
    let text = worded.unwrap_or(text);
    let (letter, after) = first_letter(text.strip_prefix('(').unwrap_or(text))?;
    let rest = after_the_number(after).0;
    let is_closed = after.starts_with(')')
        || !text.starts_with('(') && after.starts_with(". ") && !rest.is_empty()
        || worded.is_some() && (after.is_empty() || after.starts_with([':', '.']));
    is_closed.then_some((letter, rest))
}

/// A letter that stands alone, and what follows it.
fn first_letter(text: &str) -> Option<(char, &str)> {
    let letter = text.chars().next().filter(char::is_ascii_alphabetic)?;
    (!text[1..].starts_with(char::is_alphanumeric))
        .then(|| (letter.to_ascii_lowercase(), &text[1..]))
}

/// The part of `2a`, `2.a`, `2 (a)` or `Exercise 2 a`, given what follows the number.
fn part_after_the_number(after: &str, has_word: bool) -> Option<(char, &str)> {
    let after = after.strip_prefix('.').unwrap_or(after);
    let spaced = first_letter(after.trim_start())
        .filter(|(_, rest)| has_word && (rest.is_empty() || rest.starts_with([':', '.'])));
    let alone =
        first_letter(after).or(spaced).map(|(letter, rest)| (letter, after_the_number(rest).0));
    alone.or_else(|| part_heading(after.trim_start()))
}

pub(super) fn headings<'l>(lines: &'l [Line], sheet: &Sheet) -> Vec<Heading<'l>> {
    let (exercises, has_part) = (sheet.last_number(), &|label| sheet.place_of(label).is_some());
    let mut candidates: Vec<_> = lines
        .iter()
        .enumerate()
        .filter_map(|(place, line)| candidate(place, line, has_part))
        .collect();
    if candidates.iter().any(|one| one.look < HeadingStyle::WeaklyWorded) {
        candidates.retain(|one| one.look != HeadingStyle::WeaklyWorded);
    }
    // Of the lines that name one exercise, only those of the plainest look head it.
    let mut plainest: Vec<Option<HeadingStyle>> = vec![None; exercises + 1];
    for worded in candidates
        .iter()
        .filter(|one| !one.is_bare() && one.part.is_none() && one.exercise <= exercises)
    {
        let look = &mut plainest[worded.exercise];
        *look = Some(look.map_or(worded.look, |other| other.min(worded.look)));
    }
    let mut headings: Vec<Heading> = Vec::new();
    // The last number that counted a step of the current answer.
    let mut step: Option<Heading> = None;
    for (place, &one) in candidates.iter().enumerate() {
        let end = candidates.get(place + 1).map_or(lines.len(), |next| next.line);
        let is_heading = match (plainest.get(one.exercise), headings.last()) {
            _ if one.part.is_some() => true,
            (Some(&Some(look)), _) => one.look == look,
            _ if !one.is_bare() => true,
            (None, _) => false,
            _ if one.exercise == 0 => false,
            (_, None) => exercises > 1 || !one.starts_with_arrow(),
            (_, Some(current)) => !one.counts_a_step(current, step) && !one.is_all_of(current, end),
        };
        if is_heading {
            headings.push(one);
        }
        step = (!is_heading).then_some(one);
    }
    headings
}

impl Heading<'_> {
    fn is_bare(&self) -> bool {
        matches!(self.look, HeadingStyle::Bare(..))
    }

    fn is_a_judgement(&self) -> bool {
        turnstile(self.rest).is_some()
    }

    fn starts_with_arrow(&self) -> bool {
        Rule::arrow_ahead.starts(self.rest)
    }

    /// Whether it is the whole answer under a heading of another look, as `3.` may be.
    fn is_all_of(&self, current: &Self, next_heading: usize) -> bool {
        self.look != current.look
            && self.rest.is_empty()
            && current.rest.is_empty()
            && (current.line + 1, self.line + 1) == (self.line, next_heading)
    }

    fn counts_a_step(&self, current: &Self, step: Option<Self>) -> bool {
        let goes_on = step.is_some_and(|step| {
            let ends_the_list = step.is_a_judgement() && !self.is_a_judgement();
            step.exercise.checked_add(1) == Some(self.exercise)
                && step.look == self.look
                && !ends_the_list
        });
        let is_indented = match (self.look, current.look) {
            (HeadingStyle::Bare(own, _), HeadingStyle::Bare(other, _)) => own > other + 1,
            (own, _) => matches!(own, HeadingStyle::Bare(1.., _)),
        };
        if self.look == current.look {
            self.starts_with_arrow() && (goes_on || self.exercise <= current.exercise)
                || self.is_a_judgement()
                    && (goes_on || self.exercise == 1 && current.rest.is_empty())
        } else {
            goes_on
                || is_indented
                || self.starts_with_arrow()
                || self.exercise <= current.exercise && (self.exercise == 1 || !current.is_bare())
        }
    }
}

fn candidate<'l>(place: usize, line: &'l Line, has_part: HasPart) -> Option<Heading<'l>> {
    // Markdown's largest title looks like a comment.
    let commented = line.comment.strip_prefix("# ").filter(|_| line.text.is_empty());
    let (text, is_title) = match commented {
        _ if line.is_quoted => return None,
        Some(title) => (title.trim(), true),
        None => (&*line.text, line.is_title),
    };
    let (written, number) =
        text.split_at(text.bytes().take(40).position(|byte| byte.is_ascii_digit())?);
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let exercise = number[..number.len() - after.len()].parse().ok()?;
    let is_decimal = after
        .strip_prefix(['.', ','])
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let part = part_after_the_number(after, !written.is_empty())
        .filter(|&(letter, _)| has_part(Label { number: exercise, part: Some(letter) }));
    let (rest, closer) = match part {
        Some((_, rest)) => (rest, Some(')')),
        None if after.starts_with(char::is_alphanumeric)
            || is_decimal
            || after.starts_with(":=") =>
        {
            return None;
        }
        None => after_the_number(after),
    };
    let is_closed = closer.is_some() || rest.is_empty();
    let word =
        written.trim_start_matches('[').trim_end_matches([' ', '.', '#', '~']).to_lowercase();
    let word = ["solution to ", "answer to "]
        .iter()
        .find_map(|lead| word.strip_prefix(lead))
        .unwrap_or(&word);
    let is_word = |known: &&str| {
        word.starts_with(known) && word.len() <= known.len() + 5 && !word.contains([' ', ':'])
    };
    let look = match (word, closer) {
        ("" | "(", _) if commented.is_some() && !rest.is_empty() => return None,
        ("" | "(", _) if is_title => HeadingStyle::Bare(0, '#'),
        ("(", Some(')')) => HeadingStyle::Bare(line.indent, '('),
        ("", Some(closer @ ('.' | ')' | ':'))) if written.is_empty() => {
            HeadingStyle::Bare(line.indent, closer)
        }
        _ if WORDS.iter().any(is_word)
            || SHORT_WORDS.contains(&word)
                && (is_closed || written.starts_with(char::is_uppercase) || word == "ex") =>
        {
            if is_closed {
                HeadingStyle::Worded
            } else {
                HeadingStyle::RunningOn
            }
        }
        _ if WEAK_WORDS.contains(&word) && is_closed || written == "q" => {
            HeadingStyle::WeaklyWorded
        }
        _ => return None,
    };
    let part = part.map(|(letter, _)| letter);
    Some(Heading {
        line: place,
        exercise,
        part,
        rest: if commented.is_some() { "" } else { rest },
        look,
    })
}

/// The start of the answer, and the first of the signs that end the heading.
fn after_the_number(after: &str) -> (&str, Option<char>) {
    let (mut rest, mut closer) = (after, None);
    loop {
        let trimmed = rest.trim_start();
        let points = Rule::points_note.at_start_of(trimmed).and_then(|mut pairs| pairs.next());
        let is_dash = trimmed.len() < rest.len()
            && trimmed.split(' ').next().is_some_and(|word| ["-", "–", "—"].contains(&word));
        let length = match (points, trimmed.chars().next()) {
            (Some(points), _) => points.as_str().len(),
            // After a space, a full stop may be the start of `.5`.
            (None, Some(sign)) if is_dash || ":)]".contains(sign) || rest.starts_with('.') => {
                sign.len_utf8()
            }
            _ => return (trimmed, closer),
        };
        closer = closer.or(trimmed.chars().next());
        rest = &trimmed[length..];
    }
}
