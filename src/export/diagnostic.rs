//! A diagnostic, laid out with its line and an underline.

use std::fmt;

use crate::export::DrawnWidth;
use crate::limits::Limit;
use crate::syntax::{Diagnostic, Remedy, Severity, Source, visible};

/// The end of a message, with the remedy as a flag.
pub(crate) fn as_flag(remedy: Remedy) -> String {
    match remedy {
        Remedy::ReadAs(calculus) => format!("; `--calculus {calculus}` reads it as {calculus}"),
        Remedy::ReadAsLambdaTerm => {
            "; `--calculus cbn` or `--calculus cbv` reads plain λ-terms".into()
        }
        Remedy::Letters => "; `--letters` reads each letter as a variable".into(),
        Remedy::NoPrelude => "; `--no-prelude` makes the prelude's names variables".into(),
        Remedy::Strong => "; `--strong` allows steps everywhere".into(),
        Remedy::LoadDefinitions => {
            ", and `--load FILE` brings in another file's definitions".into()
        }
        Remedy::CheckIt => {
            "; `bang check` reads sequences and derivations, and `bang derive` judgements".into()
        }
        Remedy::Raise(limit) => limit.how_to_raise(),
    }
}

/// A diagnostic that no longer needs its source. Every part is safe to send to a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Report {
    pub severity: Severity,
    cause: String,
    remedy: Option<Remedy>,
    /// What is said if a byte at or before the place was not UTF-8.
    about_encoding: Option<String>,
    /// `file:line:column`
    place: Option<String>,
    /// The place, its line and the carets under that. Without a place it is empty.
    pub excerpt: Vec<String>,
}

/// How many characters are shown on each side of the place, and of the place itself.
const MARGIN: usize = 36;
const MARKED: usize = 100;
const MESSAGE_LINE: usize = 600;

impl Report {
    pub fn warning(message: impl fmt::Display) -> Self {
        Self::error(message).into_warning()
    }

    pub fn error(message: impl fmt::Display) -> Self {
        Self {
            severity: Severity::Error,
            cause: safe_line(&message.to_string()),
            remedy: None,
            about_encoding: None,
            place: None,
            excerpt: Vec::new(),
        }
    }

    pub fn new(diagnostic: &Diagnostic, source: &Source) -> Self {
        let Some(span) = &diagnostic.span else {
            return Self {
                severity: diagnostic.severity,
                remedy: diagnostic.remedy,
                ..Self::error(format_args!("{}: {diagnostic}", source.name))
            };
        };
        let text = &source.text;
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = text.ceil_char_boundary(span.end.clamp(start, line_end));

        let before = &text[line_start..start];
        let before = match before.char_indices().nth_back(2 * MARGIN) {
            Some(_) => format!(
                "…{}",
                &before[before.char_indices().nth_back(MARGIN).map_or(0, |(at, _)| at)..]
            ),
            None => before.to_owned(),
        };
        let (before, marked) =
            (visible(&before), visible(&clip(&text[start..end], MARKED)).into_owned());
        let after = if marked.ends_with('…') {
            String::new()
        } else {
            clip(&text[end..line_end], 2 * MARGIN)
        };
        let (line_number, column) = source.line_and_column(start);
        let place = format!("{}:{line_number}:{column}", visible(&source.name));
        let gutter = " ".repeat(line_number.to_string().len());
        let carets = "^".repeat(marked.drawn_width().max(1));
        let excerpt = vec![
            format!("{gutter}--> {place}"),
            format!("{line_number} | {before}{marked}{}", visible(after.trim_end())),
            format!("{gutter} | {}{carets}", " ".repeat(before.drawn_width())),
        ];
        let is_garbled = text[line_start..end].contains(char::REPLACEMENT_CHARACTER);
        Self {
            severity: diagnostic.severity,
            cause: diagnostic.message.split('\n').map(safe_line).collect::<Vec<_>>().join("\n"),
            remedy: diagnostic.remedy,
            about_encoding: is_garbled.then(|| about_encoding(line_number)),
            place: Some(place),
            excerpt,
        }
    }

    /// Names a byte that is not UTF-8 anywhere in the source, for an error whose cause need not lie at its place.
    pub fn naming_encoding(mut self, source: &Source) -> Self {
        let first = source.encoding_warning().and_then(|warning| warning.span);
        if let Some(span) = first
            && self.about_encoding.is_none()
        {
            self.about_encoding = Some(about_encoding(source.line_and_column(span.start).0));
        }
        self
    }

    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// Puts the remedy in other words than a flag.
    pub fn worded(self, words: impl FnOnce(Remedy) -> String) -> Self {
        let (first, rest) = self.cause.split_at(self.cause.find('\n').unwrap_or(self.cause.len()));
        let cause = format!("{first}{}{rest}", self.remedy.map(words).unwrap_or_default());
        Self { cause, remedy: None, ..self }
    }

    pub fn message(&self) -> String {
        let cause = self.clone().worded(as_flag).cause;
        self.about_encoding.iter().fold(cause, |cause, note| format!("{cause}\n{note}"))
    }

    pub fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub fn heading(&self) -> &'static str {
        if self.severity == Severity::Warning { "warning" } else { "error" }
    }

    /// The place and the message on one line.
    pub fn summary(&self) -> String {
        let message = self.message().replace('\n', " ");
        self.place.as_ref().map_or(message.clone(), |place| format!("{place}: {message}"))
    }
}

impl From<Limit> for Report {
    fn from(limit: Limit) -> Self {
        Self {
            severity: Severity::Limit,
            remedy: Some(Remedy::Raise(limit)),
            ..Self::error(limit.to_string())
        }
    }
}

impl std::error::Error for Report {}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.heading(), self.message())?;
        self.excerpt.iter().try_for_each(|line| write!(f, "\n{line}"))
    }
}

fn about_encoding(line: usize) -> String {
    format!("line {line} is not UTF-8; save the file as UTF-8")
}

fn safe_line(line: &str) -> String {
    visible(&clip(line, MESSAGE_LINE)).into_owned()
}

/// The start of a text, with an ellipsis if there is more.
pub(crate) fn clip(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
