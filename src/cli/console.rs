//! Results to standard output; warnings and errors to standard error.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use clap::ColorChoice;
use clap::builder::styling::{AnsiColor, Style};

use super::progress::ProgressBar;
use crate::export::Report;
use crate::syntax::{Alphabet, Severity};

/// The exit status. The highest over all terms wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Yes = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
    /// What a shell reports after Ctrl-C.
    Interrupted = 130,
}

impl From<Severity> for Status {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Warning => Self::Yes,
            Severity::Error => Self::BadInput,
            Severity::Limit => Self::Limit,
        }
    }
}

/// What ends a command early.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Report(#[from] Report),
    #[error("the output cannot be written: {0}")]
    Output(#[from] io::Error),
}

/// Whether to use colour on a stream.
pub(super) fn wants_colour(choice: ColorChoice, stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    // A Windows console shows escape codes as text until it is told to read them.
    let reads_codes = anstyle_query::windows::enable_ansi_colors().unwrap_or(true);
    choice == ColorChoice::Always
        || choice == ColorChoice::Auto && stream.is_terminal() && !is_refused && reads_codes
}

pub(super) struct Console {
    out: BufWriter<StdoutLock<'static>>,
    is_interactive: bool,
    colours_results: bool,
    colours_messages: bool,
    pub alphabet: Alphabet,
    pub progress: ProgressBar,
    status: Status,
}

impl Console {
    pub fn new(colour: ColorChoice, alphabet: Alphabet) -> Self {
        let is_interactive = io::stdout().is_terminal();
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            is_interactive,
            colours_results: wants_colour(colour, &io::stdout()),
            colours_messages: wants_colour(colour, &io::stderr()),
            alphabet,
            progress: ProgressBar::new(),
            status: Status::Yes,
        }
    }

    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn print(&mut self, text: &str) -> io::Result<()> {
        let _hidden = self.is_interactive.then(|| self.progress.hide());
        self.out.write_all(text.as_bytes())?;
        if self.is_interactive { self.out.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Prints a result in one of the text forms, with its comments and its rules set off.
    pub fn print_text(&mut self, text: &str) -> io::Result<()> {
        if !self.colours_results {
            return self.print(text);
        }
        let (comment, rule) = (Style::new().dimmed(), AnsiColor::Cyan.on_default());
        let _hidden = self.progress.hide();
        for line in text.lines() {
            let (code, note) = line.split_at(line.find("--").unwrap_or(line.len()));
            let has_rule =
                code.starts_with(['→', '-']) || code.contains('⊢') || code.contains("|-");
            let margin = code.len() - code.trim_start().len();
            let (word, rest) = code.split_at(if has_rule {
                code[margin..].find(' ').map_or(0, |end| margin + end)
            } else {
                0
            });
            writeln!(self.out, "{}{rest}{}", paint(rule, word), paint(comment, note))?;
        }
        self.out.flush()
    }

    /// A report in this console's alphabet. The user's line stays as it is, above its underline.
    fn layout(&self, report: &Report, is_coloured: bool) -> String {
        let colour =
            if report.severity == Severity::Warning { AnsiColor::Yellow } else { AnsiColor::Red };
        let style = if is_coloured { colour.on_default().bold() } else { Style::new() };
        let mut text = format!(
            "{}: {}\n",
            paint(style, report.heading()),
            self.alphabet.spell(&report.message())
        );
        for (index, line) in report.excerpt.iter().enumerate() {
            let (plain, carets) = match line.find('^') {
                Some(at) if index == 2 => line.split_at(at),
                _ => (line.as_str(), ""),
            };
            text += &format!("{plain}{}\n", paint(style, carets));
        }
        text
    }

    /// Prints a report that is a result, as a fault that `check` finds is.
    pub fn print_report(&mut self, report: &Report) -> io::Result<()> {
        self.print(&self.layout(report, self.colours_results))
    }

    /// Prints, among the results, why one of several files has none.
    pub fn print_refusal(&mut self, report: &Report) -> io::Result<()> {
        self.raise(report.severity.into());
        self.print_report(report)
    }

    /// Prints a warning or an error, and raises the status to match.
    pub fn report(&mut self, report: &Report) {
        self.raise(report.severity.into());
        let _hidden = self.progress.hide();
        // If either stream is closed there is nobody to tell, and the next result will find out.
        let _ = self.out.flush();
        let _ = io::stderr().write_all(self.layout(report, self.colours_messages).as_bytes());
    }

    pub fn finish(mut self, result: Result<(), Failure>) -> Status {
        drop(self.progress.hide());
        match result.and_then(|()| Ok(self.out.flush()?)) {
            Err(Failure::Report(report)) => self.report(&report),
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Err(failure) => self.report(&Report::error(failure)),
            Ok(()) => {}
        }
        self.status
    }
}

fn paint(style: Style, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{style}{text}{style:#}") }
}
