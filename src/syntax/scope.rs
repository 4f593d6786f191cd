//! The definitions that a term can see.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Definition;
use super::prelude::prelude;
use crate::calculus::Calculus;
use crate::limits::Limits;
use crate::term::{Name, Term};

/// The prelude has these names twice, for keyboards without Greek letters.
pub(crate) const SPELT_OUT: [(&str, &str); 2] = [("Delta", "Δ"), ("Omega", "Ω")];

#[derive(Clone, Debug, Default)]
pub(super) struct DefinitionTable {
    definitions: Vec<Definition>,
    by_name: FxHashMap<Name, Vec<usize>>,
    by_term: FxHashMap<Term, Vec<usize>>,
}

impl DefinitionTable {
    pub fn push(&mut self, definition: Definition) {
        self.by_name.entry(definition.name).or_default().push(self.definitions.len());
        if let Some(term) = definition.term.clone() {
            self.by_term.entry(term).or_default().push(self.definitions.len());
        }
        self.definitions.push(definition);
    }

    /// The last definition of `name` among the first `visible`, and its number.
    fn find(&self, name: Name, visible: usize) -> Option<(usize, &Definition)> {
        let numbers = self.by_name.get(&name)?;
        let number = *numbers[..numbers.partition_point(|&number| number < visible)].last()?;
        Some((number, &self.definitions[number]))
    }
}

/// Whether `S`, `Y` and the rest have their definitions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Prelude {
    #[default]
    Defined,
    Absent,
}

/// A calculus, its prelude, and the user's definitions up to some point. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    calculus: Calculus,
    prelude: Option<&'static DefinitionTable>,
    table: Arc<DefinitionTable>,
    visible: usize,
    /// Names that are variables here, although they have a definition.
    hidden: Vec<Name>,
    /// Names that we gave to large parts, for printing. Nothing is stored with them.
    short_names: Arc<Vec<Definition>>,
}

impl Scope {
    pub fn new(calculus: Calculus) -> Self {
        Self { prelude: Some(prelude(calculus)), ..Self::bare(calculus) }
    }

    /// A scope without the prelude, in which every name is a variable.
    pub fn bare(calculus: Calculus) -> Self {
        Self { calculus, ..Self::default() }
    }

    pub fn with(calculus: Calculus, prelude: Prelude) -> Self {
        match prelude {
            Prelude::Defined => Self::new(calculus),
            Prelude::Absent => Self::bare(calculus),
        }
    }

    pub fn prelude(&self) -> Prelude {
        if self.prelude.is_some() { Prelude::Defined } else { Prelude::Absent }
    }

    pub fn calculus(&self) -> Calculus {
        self.calculus
    }

    /// The user's definitions, in order.
    pub fn definitions(&self) -> &[Definition] {
        &self.table.definitions[..self.visible]
    }

    pub fn prelude_definitions(&self) -> &'static [Definition] {
        self.prelude.map_or(&[], |table| &table.definitions)
    }

    pub fn short_names(&self) -> &[Definition] {
        &self.short_names
    }

    pub fn add_short_name(&mut self, definition: Definition) {
        Arc::make_mut(&mut self.short_names).push(definition);
    }

    /// The numbers of the user's definitions that are α-equal to a term, oldest first.
    pub(super) fn numbers_of(&self, term: &Term) -> &[usize] {
        let numbers = self.table.by_term.get(term).map_or(&[][..], Vec::as_slice);
        &numbers[..numbers.partition_point(|&number| number < self.visible)]
    }

    pub fn define(&mut self, definition: Definition) {
        if self.visible < self.table.definitions.len() {
            let mut table = DefinitionTable::default();
            self.definitions().iter().for_each(|kept| table.push(kept.clone()));
            self.table = Arc::new(table);
        }
        Arc::make_mut(&mut self.table).push(definition);
        self.visible += 1;
    }

    /// The same definitions, as another calculus reads them.
    pub fn read_as(&self, calculus: Calculus, limits: Limits) -> Self {
        let texts: Vec<_> = self.definitions().iter().map(|definition| &definition.text).collect();
        Self::with(calculus, self.prelude()).defining(&texts, limits)
    }

    /// This scope as it was after the user's first `count` definitions.
    pub fn up_to(&self, count: usize) -> Self {
        Self { visible: count.min(self.visible), ..self.clone() }
    }

    /// This scope with the names taken as variables.
    pub fn hiding(mut self, names: impl IntoIterator<Item = Name>) -> Self {
        for name in names {
            if self.lookup(name).is_some() {
                self.hidden.push(name);
            }
        }
        self
    }

    pub fn hidden(&self) -> &[Name] {
        &self.hidden
    }

    pub fn lookup(&self, name: Name) -> Option<&Definition> {
        if self.hidden.contains(&name) {
            return None;
        }
        let found = self.table.find(name, self.visible);
        let found = found.or_else(|| self.prelude?.find(name, usize::MAX));
        let short = || self.short_names.iter().find(|short| short.name == name);
        found.map(|(_, definition)| definition).or_else(short)
    }

    pub fn is_users(&self, name: Name) -> bool {
        self.table.find(name, self.visible).is_some()
    }

    /// Whether a definition of the user's hides an earlier one, or the prelude's.
    pub fn redefines_a_name(&self) -> bool {
        self.in_force().count() < self.definitions().len() + self.prelude_definitions().len()
    }

    /// Whether writing `name` here gives `term`.
    pub fn means(&self, name: Name, term: &Term) -> bool {
        name.is_numeral()
            || self.lookup(name).is_some_and(|definition| definition.term.as_ref() == Some(term))
    }

    /// Every definition that is not hidden by another: the user's latest first, then the prelude's.
    pub fn in_force(&self) -> impl Iterator<Item = &Definition> {
        let all = self.definitions().iter().rev().chain(self.prelude_definitions());
        all.filter(|definition| {
            self.lookup(definition.name).is_some_and(|d| std::ptr::eq(d, *definition))
        })
    }

    /// The definitions that are α-equal to `term`, a result of `input`. A name
    /// that the input binds for itself would mislead.
    pub fn names_for(&self, term: &Term, input: &Term) -> Vec<&Definition> {
        let defined = self.in_force().filter(|definition| definition.term.as_ref() == Some(term));
        let is_rebound = |name| {
            let written = input.subterms(|part| !part.alias().is_some_and(Name::is_numeral));
            written.filter_map(Term::binder).any(|binder| binder == name)
        };
        let is_spelt_out = |name: Name| SPELT_OUT.iter().any(|(word, _)| *word == name.as_str());
        defined.filter(|one| !is_rebound(one.name) && !is_spelt_out(one.name)).take(3).collect()
    }

    /// `Ω` for the prelude's `Omega`, unless the user has given one of the two another meaning.
    pub fn as_greek_letter(&self, name: Name) -> Name {
        let found = SPELT_OUT.iter().find(|(word, _)| *word == name.as_str());
        let letter = found.map(|(_, letter)| Name::new(letter));
        letter.filter(|&letter| !self.is_users(name) && !self.is_users(letter)).unwrap_or(name)
    }

    /// The free variables of `term` that somebody who reads it with the prelude would take for definitions.
    pub fn misleading_names(&self, term: &Term) -> Vec<Name> {
        let mut names = self.hidden.clone();
        if self.prelude.is_none() {
            let usual = Self::new(self.calculus);
            let free = term.free_names().into_iter();
            names.extend(
                free.filter(|name| usual.lookup(*name).is_some() && !self.hidden.contains(name)),
            );
        }
        names
    }
}
