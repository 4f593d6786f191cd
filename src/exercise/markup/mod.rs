//! Removes the markup and the comments of a text, and leaves its mathematics as it is.
//!
//! Only a whole HTML or LaTeX file carries anything from one line to the next. So a line means the
//! same in the screen's field as in the hand-in that is written from it.

mod html;
mod latex;
mod markdown;
mod numbering;

pub(super) use self::numbering::{has_bare_numbers, without_label};
use crate::limits::{Budget, Limit};
use crate::syntax::{Names, Rule, indentation, tidy};

/// The printed sheet's own words stand after this mark. They are no part of any answer.
pub(super) const SHEET_MARK: &str = "-- |";

/// What stands between two cells of a table, and between two columns of formulas.
pub(super) const COLUMN_GAP: &str = "   ";

/// A line of a hand-in, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(crate) struct LineNumber(pub usize);

/// A line as it would be seen. A line break in markup gives several of these the same number.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub number: LineNumber,
    /// The column in which its text starts.
    pub indent: usize,
    pub text: String,
    /// With its marker.
    pub comment: String,
    /// A section's title can be a heading, and is otherwise set aside.
    pub is_title: bool,
    /// After Markdown's `>`, a line is never a heading.
    pub is_quoted: bool,
    /// Why its LaTeX was left as it is.
    pub fault: Option<String>,
}

impl Line {
    /// Whether it is more than a comment, a title, or a bar without a name.
    pub fn has_content(&self) -> bool {
        let is_bare_bar = || {
            Rule::bar_stroke
                .at_start_of(&self.text)
                .is_some_and(|stroke| stroke.as_str() == self.text)
        };
        !self.is_title && !self.text.is_empty() && !is_bare_bar()
    }

    /// The start of an answer, where `rest` is what follows the heading on this line.
    pub fn after_its_heading(&self, rest: &str) -> Self {
        // A heading that looks like a comment is not set aside as one.
        let comment = if self.text.is_empty() { String::new() } else { self.comment.clone() };
        Self { text: rest.into(), comment, indent: 0, is_title: false, ..self.clone() }
    }
}

/// The text of an HTML file, or the body of a LaTeX file. Any other file stays as it is.
pub(super) fn file_text(file: &str) -> String {
    let file = tidy(file);
    let start = file.trim_start();
    if html::starts_with_tag(start) {
        tidy(&html::text_of(start))
    } else if start.starts_with(['\\', '%']) {
        latex::body(&file)
    } else {
        file
    }
}

/// The lines that hold anything. `text` is tidy.
pub(super) fn lines(text: &str, names: Names, budget: &mut Budget) -> Result<Vec<Line>, Limit> {
    let mut lines = Vec::new();
    for (written, number) in text.lines().zip((1..).map(LineNumber)) {
        budget.look_at_the_time()?;
        let (written, is_quoted) = markdown::without_quote_marks(written);
        let start = written.trim_start();
        if start.is_empty() || start.starts_with(SHEET_MARK) || markdown::is_furniture(start) {
            continue;
        }
        let indent = indentation(&written[..written.len() - start.len()]);
        let shown =
            if html::has_markup(start) { tidy(&html::text_of(start)) } else { start.into() };
        for part in shown.lines() {
            let blank = Line {
                number,
                indent,
                text: String::new(),
                comment: String::new(),
                is_title: false,
                is_quoted,
                fault: None,
            };
            push_lines(part, &blank, names, &mut lines);
        }
    }
    lines.retain(|line| !line.text.is_empty() || !line.comment.is_empty());
    Ok(lines)
}

fn push_lines(written: &str, blank: &Line, names: Names, lines: &mut Vec<Line>) {
    let (written, is_title) = markdown::without_title_marks(written);
    let written = markdown::plain(written);
    let is_latex =
        latex::is_used_in(split_comment(&written[..latex::comment_start(&written, false)]).0);
    let (code, percent_comment) = written.split_at(latex::comment_start(&written, is_latex));
    let pieces = if is_latex { latex::pieces(code) } else { vec![(code.into(), false)] };
    let first = lines.len();
    for (piece, is_section) in pieces {
        let (code, comment) = split_comment(&piece);
        let (text, fault) = match is_latex.then(|| latex::formula(code, names)) {
            Some(Ok(plain)) => (with_its_sign(code, plain), None),
            Some(Err(why)) => (code.into(), Some(why)),
            None => (code.into(), None),
        };
        // A comment may also have stood inside `\text{…}`.
        let (text, inner_comment) = split_comment(&text);
        let comment = [inner_comment, comment].join(" ").trim().to_owned();
        let is_title = is_title || is_section;
        lines.push(Line { text: text.trim().into(), comment, is_title, fault, ..blank.clone() });
    }
    if let Some(last) = lines[first..].last_mut().filter(|_| !percent_comment.is_empty()) {
        last.comment = [&last.comment, percent_comment].join(" ").trim().into();
    }
}

/// A sign that starts a formula is no bullet, so it loses the space after it.
fn with_its_sign(latex: &str, plain: String) -> String {
    let starts_with_bullet = |text: &str| text.trim_start().starts_with(['-', '+', '*']);
    if starts_with_bullet(&plain) && !starts_with_bullet(latex) {
        let (sign, rest) = plain.trim_start().split_at(1);
        return format!("{sign}{}", rest.trim_start());
    }
    plain
}

/// A comment starts at `--` or `#`, with white space or the line's edge on both sides.
fn split_comment(line: &str) -> (&str, &str) {
    let mut words = line.split_inclusive([' ', '\t']);
    let code = words.by_ref().take_while(|word| !matches!(word.trim_end(), "--" | "#"));
    line.split_at(code.map(str::len).sum())
}
