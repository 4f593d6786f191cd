//! Cuts a file into statements, by brackets, line ends and indentation.

use super::grammar::{Snippet, first_word, last_word};
use super::{Brackets, Diagnostic, Names, Span, latex, notation};
use crate::calculus::Calculus;
use crate::plural::listed;

/// A file, cut up.
#[derive(Default)]
pub(crate) struct Layout {
    /// The text with spaces for its comments, and in our notation. Offsets hold in both.
    code: String,
    pub statements: Vec<Statement>,
    /// What a `calculus:` line says.
    pub calculus: Option<Calculus>,
    pub calculus_line: Option<Span>,
    /// What a `names:` line says, or else what the caller did.
    pub names: Names,
    names_line: Option<Span>,
    /// The comments, without their markers.
    pub comments: Vec<Span>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub span: Span,
    /// The column in which it starts.
    pub indent: usize,
}

/// What a kind of file adds to the rules for where a statement ends.
#[derive(Clone, Copy)]
pub(crate) struct LineRules {
    /// Whether the line starts a statement wherever it stands.
    pub stands_alone: fn(&str) -> bool,
    /// Whether the line needs the next one.
    pub is_unfinished: fn(&str) -> bool,
}

/// What the end of a line says about the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NextLine {
    GoesOn,
    ByIndent,
    New,
}

impl Layout {
    /// A file of terms and definitions.
    pub fn of(text: &str, names: Names) -> Result<Self, Diagnostic> {
        Self::with_rules(
            text,
            names,
            LineRules { stands_alone: |_| false, is_unfinished: |_| false },
        )
    }

    pub fn with_rules(text: &str, names: Names, rules: LineRules) -> Result<Self, Diagnostic> {
        let code = String::with_capacity(text.len());
        let mut layout = Self { code, names, ..Self::default() };
        let mut brackets = Brackets::default();
        let mut next_line = NextLine::New;
        let mut has_turnstile = false;
        for line in text.split_inclusive('\n') {
            let offset = layout.code.len();
            let written = layout.without_comment(line);
            let margin = &written[..written.len() - written.trim_start().len()];
            let may_be_setting = brackets.open.is_empty() && next_line != NextLine::GoesOn;
            let is_setting = may_be_setting
                && layout.read_setting(
                    written.trim(),
                    &(offset + margin.len()..offset + written.trim_end().len()),
                )?;
            let code = notation::tidied(
                Snippet { text: written, offset },
                &layout.code,
                &text[offset..],
                layout.names,
            )?;
            layout.warnings.extend(latex::wide_gap(Snippet { text: written, offset }, &code));
            layout.code += &code;
            layout.code.extend(
                line[code.len()..].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
            let content = code.trim();
            if content.is_empty() || is_setting {
                continue;
            }
            let span =
                offset + code.len() - code.trim_start().len()..offset + code.trim_end().len();
            let indent = indentation(margin);
            let is_judgement = turnstile(content).is_some();
            let stands_alone = is_judgement && has_turnstile || (rules.stands_alone)(content);
            let goes_on = |last: &Statement| match next_line {
                _ if !brackets.open.is_empty() || first_word(content) == "in" => true,
                NextLine::GoesOn => true,
                NextLine::ByIndent => indent > last.indent,
                NextLine::New => false,
            };
            match layout.statements.last_mut() {
                Some(last) if goes_on(last) && !stands_alone => last.span.end = span.end,
                _ => {
                    layout.statements.push(Statement { span: span.clone(), indent });
                    brackets.open.clear();
                    has_turnstile = false;
                }
            }
            brackets.read(content, span.start);
            has_turnstile |= is_judgement;
            let is_unfinished =
                ["=", "≡", ".", "->", "=>", "→"].iter().any(|end| content.ends_with(end))
                    || matches!(last_word(content), "let" | "in")
                    || (rules.is_unfinished)(content);
            next_line = match is_unfinished {
                true => NextLine::GoesOn,
                false if written.trim_end().ends_with("\\\\") => NextLine::New,
                false => NextLine::ByIndent,
            };
        }
        Ok(layout)
    }

    pub fn snippet(&self, span: &Span) -> Snippet<'_> {
        Snippet { text: &self.code[span.clone()], offset: span.start }
    }

    pub fn has_line_break(&self, span: Span) -> bool {
        self.code.as_bytes()[span].contains(&b'\n')
    }

    /// Notes the comment of the line that comes next in the code, and returns the part before it.
    fn without_comment<'l>(&mut self, line: &'l str) -> &'l str {
        let body = line.trim_end_matches('\n');
        let start = comment_start(body);
        if start < body.len() {
            let words = body[start..].trim_start_matches(['-', '#', ' ']);
            let end = self.code.len() + body.len();
            self.comments.push(end - words.len()..end);
        }
        &body[..start]
    }

    /// Takes the line in if it is a `calculus:` line or a `names:` line.
    fn read_setting(&mut self, line: &str, span: &Span) -> Result<bool, Diagnostic> {
        // `names := t` is a definition, and `names : [a]` starts a context.
        let is_value =
            |value: &str| !value.starts_with('=') && !value.trim_start().starts_with('[');
        let Some((key, value)) = line.split_once(':').filter(|(_, value)| is_value(value)) else {
            return Ok(false);
        };
        match key.trim_end() {
            key if key.eq_ignore_ascii_case("calculus") => self.read_calculus(value, span)?,
            key if key.eq_ignore_ascii_case("names") => self.read_names(value, span)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn read_names(&mut self, value: &str, span: &Span) -> Result<(), Diagnostic> {
        let error = |message| Err(Diagnostic::error(span.clone(), message));
        let names = match value.trim().to_lowercase().as_str() {
            "letters" => Names::Letters,
            "words" => Names::Words,
            _ => return error("the names are `letters` or `words`"),
        };
        if self.names_line.replace(span.clone()).is_some() && names != self.names {
            return error("a file has one kind of names, and an earlier line says the other");
        }
        self.names = names;
        Ok(())
    }

    fn read_calculus(&mut self, value: &str, span: &Span) -> Result<(), Diagnostic> {
        let error = |message| Err(Diagnostic::error(span.clone(), message));
        match (Calculus::in_use(value.trim()), self.calculus) {
            (None, _) => error(format!(
                "the calculus is one of {}; for any other, give its file with --calculus",
                listed(&Calculus::names())
            )),
            (Some(new), Some(old)) if new != old => {
                error(format!("a file has one calculus, and an earlier line says {old}"))
            }
            (calculus, _) => {
                self.calculus = calculus;
                self.calculus_line.get_or_insert(span.clone());
                Ok(())
            }
        }
    }
}

/// Where the text's first `⊢` is.
pub(crate) fn turnstile(text: &str) -> Option<usize> {
    text.find('⊢').into_iter().chain(text.find("|-")).min()
}

/// Where a line's comment starts, or else where the line ends.
pub(crate) fn comment_start(line: &str) -> usize {
    let margin = line.len() - line.trim_start().len();
    let hash = line
        .match_indices('#')
        .map(|(at, _)| at)
        .find(|&at| at == margin || line[at + 1..].chars().next().is_none_or(char::is_whitespace));
    hash.into_iter().chain(line.find("--")).min().unwrap_or(line.len())
}

/// The column in which the text after this white space starts.
pub(crate) fn indentation(margin: &str) -> usize {
    margin.chars().fold(0, |column, c| if c == '\t' { (column / 8 + 1) * 8 } else { column + 1 })
}
