//! A whole file of definitions and terms.

use super::grammar::tokens;
use super::{Diagnostic, Layout, Reader, Scope, Source, Span};
use crate::limits::Limits;
use crate::term::{Calculus, Term};

/// A term of a file, with the definitions that it saw.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub term: Term,
    pub scope: Scope,
    /// The term as it was written, without comments.
    pub text: String,
    pub span: Span,
}

/// Whether a term was written without `!` and `der`, as a λ-term is.
pub(crate) fn looks_like_lambda_term(text: &str) -> bool {
    tokens(text).all(|(_, token)| !matches!(token, "!" | "der"))
}

pub(crate) struct Program {
    pub inputs: Vec<Input>,
    /// All the definitions.
    pub scope: Scope,
    pub warnings: Vec<Diagnostic>,
}

/// What decides a file's calculus, beside its own `calculus:` line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setting {
    /// Wins over the line.
    pub chosen: Option<Calculus>,
    /// Holds if there is no line.
    pub fallback: Option<Calculus>,
}

impl Setting {
    /// The calculus of a file, if anything names one.
    pub fn calculus(self, source: &Source, layout: &Layout) -> Option<Calculus> {
        let extension = source.name.rsplit_once('.').map(|(_, extension)| extension.to_lowercase());
        let is_lambda_file = matches!(extension.as_deref(), Some("lam" | "lambda" | "lc"));
        self.chosen
            .or(layout.calculus)
            .or(is_lambda_file.then_some(Calculus::Cbn))
            .or(self.fallback)
    }
}

impl Program {
    /// Reads every statement. `scope` gives the calculus and the definitions made before.
    pub fn read(layout: &Layout, scope: Scope, limits: Limits) -> Result<Self, Diagnostic> {
        let mut reader = Reader::new(scope, limits);
        let mut terms = Vec::new();
        for statement in &layout.statements {
            if let Some(term) = reader.statement(layout.snippet(&statement.span))? {
                terms.push((term, reader.scope().definitions().len(), &statement.span));
            }
        }
        let scope = reader.scope().clone();
        let inputs = terms.into_iter().map(|(term, seen, span)| Input {
            scope: scope.up_to(seen).hiding(term.free_names()),
            term,
            text: layout.snippet(span).text.trim_end_matches([';', ' ']).to_owned(),
            span: span.clone(),
        });
        Ok(Self { inputs: inputs.collect(), warnings: reader.warnings(), scope })
    }

    /// Reads a file that must give a term: one with definitions alone means its last one.
    pub fn read_terms(layout: &Layout, scope: Scope, limits: Limits) -> Result<Self, Diagnostic> {
        let mut program = Self::read(layout, scope, limits)?;
        let Some(statement) = layout.statements.last() else {
            let is_blank = layout.comments.is_empty() && layout.calculus.is_none();
            let message = if is_blank { "the input is empty" } else { "the input holds no term" };
            return Err(Diagnostic::general(message));
        };
        if program.inputs.is_empty()
            && let Some(last) = program.scope.definitions().last()
            && let Some(term) = last.term.clone()
        {
            let scope = program.scope.clone().hiding(term.free_names());
            let (text, span) = (last.name.to_string(), statement.span.clone());
            program.inputs.push(Input { term, scope, text, span });
        }
        Ok(program)
    }
}
