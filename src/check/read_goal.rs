//! Judgements that stand where terms can: `Γ ⊢ t : σ`, `? Γ ⊢ t : σ` and `Γ ⊢ ? : σ`.

use super::misread::{self, turnstile};
use super::read_line::judgement;
use super::read_type::TypeReader;
use crate::limits::Limits;
use crate::syntax::{Diagnostic, Layout, Pair, Program, Reader, Rule, Scope, Snippet, Span};
use crate::typing::{BLANK, Derivation, NodeId, System, Types};

/// What is to be done with a judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wish {
    Derive,
    /// By hand.
    Build,
    Inhabit,
}

pub(crate) struct Goal {
    pub wish: Wish,
    /// One open node. With counters it is in the calculus's tight system, and otherwise in U, N or V.
    pub asked: Derivation,
    /// On one line, in the form in which a session stores it.
    pub text: String,
    /// Where its term, or its `?`, stands.
    pub term_span: Span,
}

/// A file of definitions, terms and judgements.
pub(crate) struct Statements {
    pub program: Program,
    /// For each of the program's inputs, the judgement whose term it is.
    pub goals: Vec<Option<Goal>>,
}

impl Statements {
    pub fn read(layout: &Layout, scope: Scope, limits: Limits) -> Result<Self, Diagnostic> {
        let mut goals = Vec::new();
        let mut program = Program::read_with(layout, scope, limits, |snippet, reader| {
            if turnstile(snippet.text).is_none() {
                let term = reader.statement(snippet)?;
                goals.extend(term.iter().map(|_| None));
                return Ok(term.map(|term| (term, snippet.span())));
            }
            let goal = Goal::read(snippet, reader, limits)?;
            let term = (goal.asked.root_term().clone(), goal.term_span.clone());
            goals.push(Some(goal));
            Ok(Some(term))
        })?;
        for (input, goal) in program.inputs.iter_mut().zip(&goals) {
            let assumptions =
                goal.iter().flat_map(|goal| goal.asked.context(NodeId::ROOT).assumptions);
            input.variables = assumptions
                .map(|assumed| assumed.name)
                .filter(|name| input.scope.hidden().contains(name))
                .collect();
        }
        Ok(Self { program, goals })
    }
}

impl Goal {
    pub fn read(snippet: Snippet, reader: &mut Reader, limits: Limits) -> Result<Self, Diagnostic> {
        let (mut types, calculus) = (Types::default(), reader.scope().calculus());
        let read = snippet.parse(Rule::goal, |pairs| {
            let parts: Vec<Pair> = pairs.collect();
            let has = |rule| parts.iter().any(|part| part.as_rule() == rule);
            let wish = match (has(Rule::hole), has(Rule::no_rule)) {
                (true, _) => Wish::Inhabit,
                (false, true) => Wish::Build,
                (false, false) => Wish::Derive,
            };
            Ok((
                wish,
                judgement(snippet, &parts, &[], reader, &mut TypeReader::new(&mut types, limits)),
            ))
        });
        let (wish, read) = read.map_err(|error| misread::in_goal(snippet, error))?;
        let (judgement, spans) = read?;
        let assumed = || judgement.context.assumptions.iter().map(|assumption| assumption.name);
        reader.declare_free(assumed(), snippet.offset);
        if wish == Wish::Inhabit && assumed().any(|name| name.as_str() == BLANK) {
            return Err(Diagnostic::error(
                spans.context,
                "`_` is the blank in an answer; give this variable another name",
            ));
        }
        if judgement.counters.is_some() && wish != Wish::Build {
            let message = "only a judgement without counters can be decided, in U, N or V; leave them out. \
                           In the UI, a `?` before a judgement starts building it by hand";
            return Err(Diagnostic::error(spans.counters, message));
        }
        let system = if judgement.counters.is_some() {
            System::counting(calculus)
        } else {
            System::deciding(calculus)
        };
        let system = system.ok_or_else(|| {
            Diagnostic::error(
                snippet.span(),
                format!("{calculus} has no type system for this judgement"),
            )
        })?;
        let text = reader.spaced(snippet).replace('\n', " ");
        Ok(Self {
            wish,
            asked: Derivation::goal(system, types, judgement),
            text,
            term_span: spans.term,
        })
    }
}
