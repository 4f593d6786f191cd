//! What an exercise is about, and how its answers are read.

use std::sync::Arc;

use crate::check::{Goal, Question, Wish, Wording};
use crate::limits::{Budget, Limit, Limits};
use crate::reduce::{End, Reduction};
use crate::syntax::{
    Diagnostic, Layout, Names, Printer, Reach, Reader, Remedy, Scope, Setting, Snippet, tidy,
};
use crate::term::{Name, Term};
use crate::typing::{BLANK, Sequent};

#[derive(Clone)]
pub(crate) struct Problem {
    /// The term or the judgement, as its author wrote it.
    pub written: String,
    /// The same without LaTeX, and with spaces between letters that are variables.
    pub plain: String,
    /// A blank, if a term is what is asked for.
    pub term: Term,
    /// The free variables of the term, and those of a context.
    pub variables: Vec<Name>,
    pub scope: Scope,
    pub reduction: Reduction,
    pub names: Names,
    /// For solving it, and for marking one answer.
    pub limits: Limits,
    /// What was read as written, but may have been meant otherwise.
    pub warnings: Vec<Diagnostic>,
}

/// A question's text, with all that decides what it means.
pub(super) struct Setup<'s> {
    pub question: &'s str,
    pub scope: Scope,
    pub reduction: Reduction,
    pub names: Names,
    pub limits: Limits,
}

impl Setup<'_> {
    pub fn term(&self) -> Result<Problem, Diagnostic> {
        let (problem, ()) = self.read(|snippet, reader| Ok((reader.lone_term(snippet)?, ())))?;
        Ok(problem)
    }

    pub fn judgement(&self, wish: Wish) -> Result<(Problem, Sequent), Diagnostic> {
        let (mut problem, asked) = self.read(|snippet, reader| {
            let (goal, asked) = Goal::read(snippet, reader, self.limits)?;
            match wish {
                Wish::Inhabit if goal.wish == wish => Ok((Term::free(Name::new(BLANK)), asked)),
                _ if goal.wish == wish => Ok((asked.judgement.term.clone(), asked)),
                Wish::Inhabit => Err(Diagnostic::general("this task needs the form Γ ⊢ ? : σ")),
                _ => Err(Diagnostic::general("this task needs the form Γ ⊢ t : σ")),
            }
        })?;
        let assumed = asked.judgement.context.assumptions.iter().map(|assumed| assumed.name);
        problem.variables.extend(assumed.clone());
        problem.scope = problem.scope.hiding(assumed);
        Ok((problem, asked))
    }

    fn read<T>(
        &self,
        read: impl FnOnce(Snippet, &mut Reader) -> Result<(Term, T), Diagnostic>,
    ) -> Result<(Problem, T), Diagnostic> {
        let in_question = |error: Diagnostic| Diagnostic {
            message: format!("in its question, {error}"),
            ..error
        };
        let text = tidy(self.question);
        let layout = Layout::of(&text, self.names).map_err(in_question)?;
        let mut reader = Reader::new(self.scope.clone(), self.limits).with_names(layout.names);
        let snippet = layout.snippet(&(0..text.len()));
        let (term, more) = read(snippet, &mut reader).map_err(in_question)?;
        let problem = Problem {
            written: text.trim().into(),
            plain: reader.spaced(snippet).split_whitespace().collect::<Vec<_>>().join(" "),
            variables: term.free_names(),
            scope: self.scope.clone().hiding(term.free_names()),
            term,
            reduction: self.reduction,
            names: self.names,
            limits: self.limits,
            warnings: [layout.warnings.clone(), reader.warnings()].concat(),
        };
        Ok((problem, more))
    }
}

impl Problem {
    /// About a term that nobody wrote.
    pub(super) fn drawn(term: &Term, scope: Scope, limits: Limits) -> Self {
        let printer = Printer::folding(&scope);
        let term = printer.name_apart(term, Reach::ALL);
        let written = printer.brief(&term, limits.max_output);
        Self {
            plain: written.clone(),
            written,
            variables: term.free_names(),
            term,
            reduction: Reduction::weak(scope.calculus()),
            scope,
            names: Names::Words,
            limits,
            warnings: Vec::new(),
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::folding(&self.scope)
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.limits)
    }

    /// What `check` needs to read an answer, and to hold it against `wording`.
    pub(super) fn checker(&self, wording: Wording) -> Result<Question, Diagnostic> {
        let Reduction { calculus, strength } = self.reduction;
        let setting =
            Setting { chosen: Some(calculus), prelude: self.scope.prelude(), ..Setting::default() };
        let definitions = self.scope.definitions().iter().map(|one| Arc::clone(&one.text));
        Question::new(wording, setting, strength, definitions.collect(), self.limits)
            .map_err(|(error, _)| error)
    }
}

pub(super) fn past(limit: Limit) -> Diagnostic {
    Diagnostic::too_large(0..0, format!("its solution was not found: {limit}"))
        .with_remedy(Remedy::Raise(limit))
}

pub(super) fn no_solution(why: &str) -> Diagnostic {
    Diagnostic::general(format!("it has no solution: {why}"))
}

pub(super) fn require_end(end: &End) -> Result<(), Diagnostic> {
    end.normal().map_err(past)?.map(drop).ok_or(no_solution("the term loops"))
}
