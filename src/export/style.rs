//! How a subject is written: in which format, and with which names.

use std::sync::Arc;

use super::placement::Placement;
use super::{name_repeats, naming_fixed_points};
use crate::calculus::Calculus;
use crate::limits::Limit;
use crate::notation::Notation;
use crate::reduce::{Pace, Reduction, Strategy};
use crate::syntax::{Alphabet, Definition, Printer, Scope};
use crate::term::{Name, Position, Term};
use crate::typing::{Shorthand, System};
use crate::value::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Dot,
    Csv,
}

#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub format: Format,
    pub alphabet: Alphabet,
    pub reduction: Reduction,
    pub max_output: usize,
    pub place: Placement,
    pub pace: Pace,
    pub strategy: Strategy,
    pub value: Option<Value>,
    /// Whether the value was asked for, so that its absence is said too.
    pub wants_value: bool,
    /// What kept it from being found.
    pub value_limit: Option<Limit>,
    /// Said after the result's own notes.
    pub remark: Option<String>,
    /// With it, LaTeX counts the copies in a multiset, and gives types these names.
    pub shorthand: Option<Shorthand>,
    pub notation: Arc<Notation>,
    /// The terms of a run, in order, each with the redex that LaTeX underlines in it.
    pub underlined: Arc<[(Term, Position)]>,
    pub(super) scope: Scope,
    /// The free variables that a reader would otherwise take for definitions.
    pub(super) free: Vec<Name>,
    folds: bool,
    /// Whether a part that equals a definition gets its name, however it was written.
    recognises: bool,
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
        let free = scope.misleading_names(term);
        let folds = match format {
            Format::Json | Format::Csv => false,
            Format::Text => free.is_empty(),
            Format::Latex | Format::Dot => true,
        };
        let (place, shorthand) = Default::default();
        Self {
            format,
            alphabet,
            reduction,
            max_output,
            place,
            pace: Pace::Step,
            strategy: Strategy::Dw.within(reduction.calculus),
            value: None,
            wants_value: false,
            value_limit: None,
            remark: None,
            shorthand,
            notation: Notation::standard(),
            underlined: Arc::default(),
            scope: scope.clone(),
            free,
            folds,
            recognises: true,
        }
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

    /// The names of `normal`, a result of `input`, that a trace can define before it uses them.
    pub(super) fn names_in_trace(&self, normal: &Term, input: &Term) -> Vec<&Definition> {
        let mut names = self.scope.names_for(normal, input);

        names.retain(|one| self.folds || !self.scope.is_users(one.name));
        names
    }

    /// For a result that stands alone. A short one needs no name of the prelude's, and so gets none.
    pub(super) fn for_result(&self, result: &Term, input: &Term) -> Self {
        const SHORT: u32 = 40;
        let scope = if result.nodes() <= SHORT && self.scope.definitions().is_empty() {
            Scope::bare(self.scope.calculus())
        } else {
            naming_fixed_points(&self.scope, input, self.alphabet)
        };
        Self { scope, ..self.clone() }
    }

    /// With short names for the large parts of a sequence's terms.
    pub(super) fn naming_parts_of<'t>(&self, terms: impl Iterator<Item = &'t Term>) -> Self {
        /// A fixed point has unfolded long before so many steps.
        const LOOKED_AT: usize = 300;
        if !self.folds {
            return self.clone();
        }
        let mut terms = terms.take(LOOKED_AT).peekable();
        let Some(start) = terms.peek() else { return self.clone() };
        let mut scope = naming_fixed_points(&self.scope, start, self.alphabet);
        terms.for_each(|term| _ = name_repeats(&mut scope, term, self.alphabet));
        Self { scope, ..self.clone() }
    }

    /// The definitions that a reader must be told, in order to read the terms as they are printed.
    pub(super) fn definitions_in<'s>(
        &'s self,
        terms: impl IntoIterator<Item = &'s Term>,
    ) -> Vec<&'s Definition> {
        if self.folds { self.scope.definitions_in(terms) } else { Vec::new() }
    }

    /// For a result about the same terms in another calculus.
    pub fn in_calculus(mut self, calculus: crate::calculus::Calculus) -> Self {
        self.reduction.calculus = calculus;
        self
    }

    pub fn unfolded(&self) -> Self {
        Self { folds: false, ..self.clone() }
    }

    pub fn as_written(&self) -> Self {
        Self { recognises: false, ..self.clone() }
    }

    pub fn printer(&self) -> Printer<'_> {
        let printer = if self.folds { Printer::folding(&self.scope) } else { Printer::PLAIN };
        if self.recognises { printer } else { printer.as_written() }.in_alphabet(self.alphabet)
    }
}
