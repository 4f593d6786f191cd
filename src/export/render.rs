//! What can be exported, and the one way in.

use super::{dot, json, latex, text};
use crate::limits::Limit;
use crate::reduce::{Diamond, Evaluation, Graph, Reduction, Run, Step, StepRule};
use crate::syntax::{Alphabet, Output, Printer, Scope};
use crate::term::{Calculus, Name, Term};
use crate::typing::{Derivation, NodeId, System, Typing};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    Step(StepRule),
    /// Any number of steps.
    Many,
}

impl Arrow {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Step(rule) => rule.into(),
            Self::Many => "*",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub start: Term,
    pub steps: Vec<(Arrow, Term)>,
}

impl Sequence {
    pub fn of(start: &Term, steps: &[Step]) -> Self {
        let steps = steps.iter().map(|step| (Arrow::Step(step.rule), step.term.clone()));
        Self { start: start.clone(), steps: steps.collect() }
    }

    /// From `start` to `end`, without the steps between.
    pub(super) fn leap(start: &Term, end: Option<&Term>) -> Self {
        let steps = end.filter(|end| !end.is(start)).map(|end| (Arrow::Many, end.clone()));
        Self { start: start.clone(), steps: steps.into_iter().collect() }
    }
}

pub(crate) enum Subject<'s> {
    Term(&'s Term),
    Sequence(&'s Sequence),
    /// A term's outcome, with its steps if they were asked for.
    Reduced {
        input: &'s Term,
        evaluation: &'s Evaluation,
        trace: Option<&'s Run>,
    },
    Redexes {
        term: &'s Term,
        steps: &'s [Step],
    },
    Typed {
        input: &'s Term,
        evaluation: &'s Evaluation,
        system: System,
        typing: &'s Typing,
        is_summary: bool,
    },
    Subtree(&'s Derivation, NodeId),
    Graph(&'s Graph),
    Diamond(&'s Diamond),
    /// A limit was reached before there was anything to show. It has the field that JSON leaves null.
    Nothing(&'static str, Limit),
}

#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub format: Format,
    pub alphabet: Alphabet,
    pub reduction: Reduction,
    pub max_output: usize,
    pub(super) scope: Scope,
    /// The free variables that a reader would otherwise take for definitions.
    pub(super) free: Vec<Name>,
    folds: bool,
}

impl Style {
    /// A style for `term`, which was read in `scope`, and for all that it reduces to.
    pub fn new(
        format: Format,
        alphabet: Alphabet,
        reduction: Reduction,
        scope: &Scope,
        term: &Term,
        max_output: usize,
    ) -> Self {
        let folds = match format {
            Format::Json => false,
            Format::Text => scope.needed_by(term).is_some(),
            Format::Latex | Format::Dot => true,
        };
        let free = scope.hidden().to_vec();
        Self { format, alphabet, reduction, max_output, scope: scope.clone(), free, folds }
    }

    /// The style for a derivation in `system`, whose terms may be the image's.
    pub fn for_system(&self, system: System, term: &Term) -> Self {
        if system.calculus() == self.scope.calculus() {
            return self.clone();
        }
        // The user's definitions are no bang terms, but an earlier result may have printed them.
        let (own, prelude) = (&self.scope, Scope::new(Calculus::Bang));
        let mut free = term.free_names();
        free.retain(|&name| {
            own.hidden().contains(&name) || own.lookup(name).or(prelude.lookup(name)).is_some()
        });
        let redefined = own.prelude_definitions().iter().filter(|&definition| {
            !own.lookup(definition.name).is_some_and(|found| std::ptr::eq(found, definition))
        });
        let scope =
            prelude.hiding(redefined.map(|definition| definition.name).chain(free.iter().copied()));
        Self { folds: self.format != Format::Json, scope, free, ..self.clone() }
    }

    pub fn unfolded(&self) -> Self {
        Self { folds: false, ..self.clone() }
    }

    pub fn printer(&self) -> Printer<'_> {
        if self.folds { Printer::folding(&self.scope) } else { Printer::PLAIN }
            .in_alphabet(self.alphabet)
    }

    /// The subject's text, and the limit if some of it had to be left out.
    pub fn render(&self, subject: &Subject) -> (String, Option<Limit>) {
        let mut output = Output::new(self.max_output);
        let limit = match self.format {
            Format::Json => json::write(subject, self, &mut output),
            Format::Text => text::write(subject, self, &mut output),
            Format::Latex => latex::write(subject, self, &mut output),
            Format::Dot => dot::write(subject, self, &mut output),
        };
        (output.into_string(), limit.err())
    }
}

impl Format {
    /// What stands once before the results, and once after them.
    pub fn frame(self, is_standalone: bool) -> [String; 2] {
        match self {
            Self::Latex => latex::frame(is_standalone),
            _ => Default::default(),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Json => "json",
            Self::Latex => "tex",
            Self::Dot => "dot",
        }
    }
}

/// Writes the long part of a result, or leaves it out whole, and then the notes on it as comments.
pub(super) fn with_notes(
    marker: &str,
    mut notes: Vec<String>,
    style: &Style,
    output: &mut Output,
    body: impl FnOnce(&mut Output) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let written = output.attempt(body);
    notes.extend(written.err().map(|limit| format!("left out: {limit}")));
    for note in notes {
        output.insist(&format!("{marker} {}\n", style.alphabet.spell(&note)));
    }
    written
}
