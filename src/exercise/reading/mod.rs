//! Reads an answer as people write it: finds its mathematics, and sets the rest aside.
//!
//! ```text
//! 2. → z[z\!y]   (outermost redex)
//! ^^ line.rs     ^^^^^^^^^^^^^^^^^ formulas.rs, with words.rs
//!    ^^^^^^^^^ steps.rs, tree.rs, term.rs, numbers.rs, lists.rs or options.rs, as the task asks
//! ```

mod arrows;
mod fair_copy;
mod formulas;
mod judgements;
mod line;
mod lists;
mod none;
mod notation;
mod numbers;
mod options;
mod steps;
mod term;
mod tree;
mod words;

use std::collections::BTreeSet;
use std::fmt;

pub(super) use self::arrows::starts_with_arrow;
pub(super) use self::fair_copy::Claims;
pub(super) use self::term::Spelt;
use self::words::is_variable;
use super::Problem;
use crate::limits::Budget;
use crate::syntax::{Diagnostic, Names, Severity, comment_start, letters, tidy};
use crate::term::{Name, Term};

/// A line of a hand-in, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(crate) struct LineNumber(pub usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed<T> {
    pub line: LineNumber,
    pub value: T,
}

/// What stands under one heading.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub first_line: LineNumber,
    pub text: String,
}

pub(crate) enum Unread {
    Line(Placed<String>),
    Limit(String),
}

/// A place where a text can be read in a second way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// What stands at one end of a term is no part of it.
    Tail,
    /// `xy` is two variables.
    Letters,
    /// The answer is a term that a sentence mentions.
    Mention,
    /// What follows a wide gap starts a reason.
    Gap,
    /// An indented line does not go on with the one above it.
    Indent,
    /// A term that stands under another follows from it.
    Arrows,
    /// The steps in sentences are a part of the answer.
    Sentences,
    /// A `β` beside a step is its arrow's label.
    Beta,
    /// An arrow with "renaming" or "unfolding" beside it is no step.
    Same,
    /// `7→` is what a PDF makes of `↦`.
    Seven,
    /// Judgements belong where their terms put them, however they are indented.
    Tree,
    /// A number or a strategy's letter that touches an arrow is its label.
    Touching,
    /// It is the label even though the question has it as a variable or a numeral.
    TouchingName,
    /// The first of a column of terms follows from the question's.
    Start,
    /// `t[u/x]` and `[x ↦ u]t` put `u` for `x`.
    Substitution,
    /// Each `=β` of a plain λ-term is one step forwards.
    Convertible,
    /// A sentence such as "rename y to w" gives no next term.
    Cues,
    /// A term after a label, such as "redex:", is a remark.
    Labelled,
    /// "The whole term" is an item of a list.
    WholeTerm,
    /// An arrow that leads to words leads to no term.
    Dangling,
    /// A step that is called a mistake is quoted, and not claimed.
    Quoted,
    /// A path that starts with an arrow starts from the question's term, and not from the path above.
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Doubts(u32);

/// One way through an answer.
pub(crate) struct Reading<'r> {
    pub problem: &'r Problem,
    pub budget: &'r mut Budget,
    answer: &'r Answer,
    names: Names,
    /// Whether `false` may stand for `False`.
    mends_capitals: bool,
    /// The doubts on which it takes the second way.
    taken: Doubts,
    /// The first place of each doubt.
    pub(super) met: Vec<Placed<Doubt>>,
    pub(super) aside: Vec<Placed<String>>,
    /// Whether it picked the answer out of prose, and may have picked badly.
    pub(super) is_guess: bool,
    /// The first free name that is neither the question's nor a plain variable. It may be a word or a sign that was misread.
    pub(super) stranger: Option<Placed<Name>>,
}

impl LineNumber {
    pub fn has<T>(self, value: T) -> Placed<T> {
        Placed { line: self, value }
    }

    pub(super) fn unread(self, why: impl Into<String>) -> Unread {
        Unread::Line(self.has(why.into()))
    }

    fn refuses(self, error: Diagnostic) -> Unread {
        match error.severity {
            Severity::Limit => Unread::Limit(self.has(error.message).to_string()),
            _ => self.unread(error.message),
        }
    }
}

impl<T: fmt::Display> fmt::Display for Placed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line.0, self.value)
    }
}

impl Answer {
    /// One that stands alone.
    pub fn typed(text: &str) -> Self {
        Self { first_line: LineNumber(1), text: tidy(text) }
    }

    pub fn is_blank(&self) -> bool {
        let is_blank = |line: &str| {
            let code = line[..comment_start(line)].trim();
            line::is_fence(code) || code.is_empty() && !starts_with_arrow(line)
        };
        self.text.lines().all(is_blank)
    }
}

impl Doubt {
    /// Whether both ways have the same mathematics. If one of them is right, then so is the answer.
    pub(super) fn is_layout(self) -> bool {
        !matches!(self, Self::Tail | Self::Letters | Self::Mention | Self::TouchingName)
    }

    pub(super) fn advice(self, stranger: Option<Name>) -> String {
        match (self, stranger) {
            (Self::Letters, Some(name)) => {
                format!("`{name}` is one name; write `{}`", letters(name.as_str()).join(" "))
            }
            (Self::Letters, None) => "put a space between two variables, as in `x y`".into(),
            (Self::Mention, _) => "give the answer a line of its own, and only one".into(),
            (Self::TouchingName, _) => "put a space after the arrow, and no label on it".into(),
            _ => "put `--` before what is no part of the term".into(),
        }
    }
}

impl Doubts {
    pub const NONE: Self = Self(0);

    pub fn with(self, doubt: Doubt) -> Self {
        Self(self.0 | 1 << doubt as u32)
    }

    pub fn has(self, doubt: Doubt) -> bool {
        self == self.with(doubt)
    }
}

impl<'r> Reading<'r> {
    pub(super) fn new(
        problem: &'r Problem,
        answer: &'r Answer,
        taken: Doubts,
        budget: &'r mut Budget,
    ) -> Self {
        let (names, met, aside) = (problem.names, Vec::new(), Vec::new());
        Self {
            problem,
            budget,
            answer,
            names,
            mends_capitals: false,
            taken,
            met,
            aside,
            is_guess: false,
            stranger: None,
        }
    }

    /// Notes the doubt, and says whether this reading takes the second way.
    fn takes(&mut self, doubt: Doubt, line: LineNumber) -> bool {
        if self.met.iter().all(|met| met.value != doubt) {
            self.met.push(line.has(doubt));
        }
        self.taken.has(doubt)
    }

    fn note_strangers(&mut self, line: LineNumber, term: &Term) {
        if self.stranger.is_none() {
            self.stranger = self.stranger_in(term).map(|name| line.has(name));
        }
    }

    fn stranger_in(&self, term: &Term) -> Option<Name> {
        let is_known =
            |name: &Name| self.problem.variables.contains(name) || is_variable(name.as_str());
        term.free_names().into_iter().find(|name| !is_known(name))
    }

    fn set_aside(&mut self, line: LineNumber, text: &str) {
        let words = text.trim_start_matches([' ', '\t', ',', ';', '.', ':']).trim_end();
        match self.aside.last_mut() {
            _ if !words.contains(char::is_alphanumeric) => {}
            Some(last) if last.line == line => last.value.extend([" … ", words]),
            _ => self.aside.push(line.has(words.into())),
        }
    }

    /// These lines decide the mark after all, so the report must not list them as set aside.
    pub fn take_back(&mut self, lines: impl IntoIterator<Item = LineNumber>) {
        let lines: BTreeSet<_> = lines.into_iter().collect();
        self.aside.retain(|aside| !lines.contains(&aside.line));
    }

    /// The error for an answer in which `what` was not found.
    pub fn lacks(&self, what: &str) -> Unread {
        let blank = self.answer.text.lines().take_while(|line| line.trim().is_empty()).count();
        LineNumber(self.answer.first_line.0 + blank).unread(format!("no {what} was found here"))
    }

    /// The answer on one line and without its comments, for a task that reads it in a way of its own.
    pub fn joined(&self) -> Placed<String> {
        let lines = self.answer.text.lines().map(|line| line[..comment_start(line)].trim());
        self.answer.first_line.has(lines.collect::<Vec<_>>().join(" ").trim().into())
    }

    fn whole(&self) -> Placed<&'r str> {
        self.answer.first_line.has(self.answer.text.trim())
    }
}
