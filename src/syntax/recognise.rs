//! Names come back: a part that is α-equal to a definition shows as its name, however it was made.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Definition, Form, Scope};
use crate::term::{Name, Side, Term};

impl Scope {
    /// The definition or numeral in whose text a term was written, if it is known by this name.
    pub fn author(&self, name: Name, term: &Term) -> Name {
        let own = self.numbers_of(term).iter().rev().map(|&number| &self.definitions()[number]);
        match own.chain(self.prelude_definitions()).find(|known| known.name == name) {
            Some(Definition { form: Form::Alias(author), .. }) => *author,
            _ => name,
        }
    }
    /// The user's latest definition that is this term, or else its short name.
    pub fn recognise(&self, term: &Term) -> Option<&Definition> {
        if term.loose() > 0 || term.child(Side::First).is_none() {
            return None;
        }
        let equal = self.numbers_of(term).iter().rev().map(|&number| &self.definitions()[number]);
        equal.chain(self.short_names()).find(|known| self.means(known.name, term))
    }

    /// The user's definitions and the short names that show in the terms, or in one another. Each
    /// comes after those that it uses.
    pub fn definitions_in<'s>(
        &'s self,
        terms: impl IntoIterator<Item = &'s Term>,
    ) -> Vec<&'s Definition> {
        let all: Vec<_> = self.definitions().iter().chain(self.short_names()).collect();
        if all.is_empty() {
            return all;
        }
        let mut found = BTreeSet::new();
        let mut seen = FxHashSet::default();
        // A definition is printed as it was written, so nothing is recognised inside one.
        let mut pending: Vec<_> = terms.into_iter().map(|term| (term, true)).collect();
        while let Some((term, recognises)) = pending.pop() {
            if term.is_worth_remembering() && !seen.insert((term.address(), recognises)) {
                continue;
            }
            let written = term.alias().filter(|&name| self.means(name, term));
            let recognised = || self.recognise(term).filter(|_| recognises).map(|known| known.name);
            let Some(name) = written.or_else(recognised) else {
                pending.extend(term.children().map(|child| (child, recognises)));
                continue;
            };
            // Of equal definitions of one name, the first is sure to precede its users.
            let numbers =
                self.numbers_of(term).iter().copied().chain(self.definitions().len()..all.len());
            let is_copy =
                |&number: &usize| all[number].term.as_ref().is_none_or(|own| !own.is(term));
            if let Some(number) =
                numbers.filter(|&number| all[number].name == name).min_by_key(is_copy)
                && found.insert(number)
            {
                let parts = all[number].term.iter().flat_map(Term::children);
                pending.extend(parts.map(|part| (part, false)));
            }
        }
        found.into_iter().map(|number| all[number]).collect()
    }
}
