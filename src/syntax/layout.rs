//! Cuts a file into statements, by brackets, line ends and indentation.

use super::grammar::{Snippet, first_word, last_word};
use super::{Diagnostic, Names, Span, latex};
use crate::plural::listed;
use crate::term::Calculus;

/// A file, cut up.
pub(crate) struct Layout {
    /// The text with spaces for its comments, and with LaTeX in our notation. Offsets hold in both.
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
        let mut layout = Self {
            code,
            statements: Vec::new(),
            calculus: None,
            calculus_line: None,
            names,
            names_line: None,
            comments: Vec::new(),
        };
        let (mut open_brackets, mut unfinished) = (0, false);
        for line in text.split_inclusive('\n') {
            let offset = layout.code.len();
            let code = layout.push_without_comment(line);
            let content = code.trim();
            if content.is_empty() {
                continue;
            }
            let margin = &code[..code.len() - code.trim_start().len()];
            let span = offset + margin.len()..offset + margin.len() + content.len();
            if open_brackets <= 0 && !unfinished && layout.read_setting(content, &span)? {
                continue;
            }
            let indent = margin.chars().fold(0, |column, c| match c {
                '\t' => (column / 8 + 1) * 8,
                _ => column + 1,
            });
            let goes_on = open_brackets > 0 || unfinished || first_word(content) == "in";
            match layout.statements.last_mut() {
                Some(last)
                    if (goes_on || indent > last.indent) && !(rules.stands_alone)(content) =>
                {
                    last.span.end = span.end;
                }
                _ => {
                    layout.statements.push(Statement { span, indent });
                    open_brackets = 0;
                }
            }
            open_brackets += content.bytes().map(bracket_balance).sum::<isize>();
            unfinished = ["=", ".", "->", "=>", "→"].iter().any(|end| content.ends_with(end))
                || matches!(last_word(content), "let" | "in")
                || (rules.is_unfinished)(content);
        }
        layout.read_latex()?;
        Ok(layout)
    }

    fn read_latex(&mut self) -> Result<(), Diagnostic> {
        let mut has_seen_latex = false;
        for statement in &mut self.statements {
            let span = statement.span.clone();
            let snippet = Snippet { text: &self.code[span.clone()], offset: span.start };
            if latex::has_lambda(snippet.text)
                || has_seen_latex && latex::is_latex_step_or_judgement(snippet.text)
            {
                has_seen_latex = true;
                let plain = latex::plain_text(snippet, self.names)?;
                let start = span.end - plain.trim_start().len();
                statement.span = start..start + plain.trim().len();
                self.code.replace_range(span, &plain);
            }
        }
        Ok(())
    }

    pub fn snippet(&self, span: &Span) -> Snippet<'_> {
        Snippet { text: &self.code[span.clone()], offset: span.start }
    }

    /// Appends a line to the code, and returns the part before its comment.
    fn push_without_comment<'l>(&mut self, line: &'l str) -> &'l str {
        let body = line.trim_end_matches('\n');
        let margin = body.len() - body.trim_start().len();
        let hash = body.match_indices('#').map(|(at, _)| at).find(|&at| {
            at == margin || body[at + 1..].chars().next().is_none_or(char::is_whitespace)
        });
        let start = hash.into_iter().chain(body.find("--")).min().unwrap_or(body.len());
        if start < body.len() {
            let words = body[start..].trim_start_matches(['-', '#', ' ']);
            let end = self.code.len() + body.len();
            self.comments.push(end - words.len()..end);
        }
        self.code.push_str(&body[..start]);
        self.code.extend(std::iter::repeat_n(' ', body.len() - start));
        self.code.push_str(&line[body.len()..]);
        &body[..start]
    }

    /// Takes the line in if it is a `calculus:` line or a `names:` line.
    fn read_setting(&mut self, line: &str, span: &Span) -> Result<bool, Diagnostic> {
        let Some((key, value)) = line.split_once(':').filter(|(_, value)| !value.starts_with('='))
        else {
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
        match (Calculus::named(value.trim()), self.calculus) {
            (None, _) => error(format!("the calculus is one of {}", listed(&Calculus::names()))),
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

fn bracket_balance(byte: u8) -> isize {
    match byte {
        b'(' | b'[' => 1,
        b')' | b']' => -1,
        _ => 0,
    }
}
