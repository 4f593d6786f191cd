//! An answer as lines of plain text, each with its number in the hand-in. No task has read it yet.

use std::fmt;

use super::markup::{self, Line, LineNumber};
use crate::limits::Budget;
use crate::syntax::{Names, single_spaced, tidy};

/// Something that was found on a line of a hand-in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed<T> {
    pub line: LineNumber,
    pub value: T,
}

/// What stands under one heading, without its markup.
#[derive(Clone, Debug, Default)]
pub(crate) struct Answer(pub(super) Vec<Line>);

/// A line of an answer, for a person to read.
#[derive(Clone, Debug, Default)]
pub(crate) struct SeenLine {
    /// With its indentation.
    pub read: String,
    pub unread: String,
    pub comment: String,
}

impl LineNumber {
    pub fn has<T>(self, value: T) -> Placed<T> {
        Placed { line: self, value }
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
        Self(Budget::unlimited(|budget| markup::lines(&tidy(text), Names::Words, budget)))
    }

    /// With its comments, and with one space for each run of white space. Equal answers have equal texts.
    pub fn text(&self) -> String {
        let parts: Vec<&str> =
            self.0.iter().flat_map(|line| [&*line.text, &line.comment]).collect();
        single_spaced(&parts.join(" "))
    }

    /// `unread` is what the reading has left over.
    pub fn seen(&self, unread: &[Placed<String>]) -> Vec<SeenLine> {
        const MOST_LINES: usize = 1_000;
        let seen = |line: &Line| {
            let rests = unread.iter().take(MOST_LINES).filter(|rest| rest.line == line.number);
            // The reader has its own spelling of some signs, so it may not be found.
            let start = |rest: &Placed<String>| {
                line.text.rfind(&rest.value).filter(|_| !rest.value.is_empty()).unwrap_or(0)
            };
            let (read, unread) =
                line.text.split_at(rests.map(start).min().unwrap_or(line.text.len()));
            SeenLine {
                read: " ".repeat(line.indent) + read,
                unread: unread.into(),
                comment: line.comment.clone(),
            }
        };
        let lines = self.0.iter().filter(|line| !line.text.is_empty() || !line.comment.is_empty());
        lines.take(MOST_LINES).map(seen).collect()
    }

    /// The first line with more than a comment, a title or a rule across the page.
    pub(super) fn first_line(&self) -> Option<LineNumber> {
        self.0.iter().find(|line| line.has_content()).map(|line| line.number)
    }

    pub(super) fn has_any_text(&self) -> bool {
        self.first_line().is_some() || !self.set_aside().is_empty()
    }

    /// The comments and the titles.
    pub(super) fn set_aside(&self) -> Vec<Placed<String>> {
        let aside = |line: &Line| {
            let title = if line.is_title { &*line.text } else { "" };
            let text = [title, &line.comment].join(" ").trim().to_owned();
            (!text.is_empty()).then(|| line.number.has(text))
        };
        self.0.iter().filter_map(aside).collect()
    }
}
