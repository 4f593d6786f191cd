//! Errors and warnings as data, and the text that they point into.

use std::collections::BTreeSet;

use super::tidy;
use crate::limits::Limit;

/// A range of bytes in a [`Source`].
pub(crate) type Span = std::ops::Range<usize>;

/// Tidied text, with the name that messages give it.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The characters that stand for bytes that were not UTF-8.
    pub guessed: BTreeSet<char>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        Self { name: name.into(), text: tidy(text), guessed: BTreeSet::new() }
    }

    /// The line and the column of a byte, both counted from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        (before.matches('\n').count() + 1, before[start..].chars().count() + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Warning,
    Error,
    /// The text may be right, but it is past a limit.
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: Some(span) }
    }

    /// An error about the text as a whole.
    pub fn general(message: impl Into<String>) -> Self {
        Self { span: None, ..Self::error(0..0, message) }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn too_large(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Limit, ..Self::error(span, message) }
    }

    pub fn limit(span: Span, limit: Limit) -> Self {
        Self::too_large(span, limit.to_string())
    }
}
