//! The keys `only` and `without`, which limit the names in an answer.
//!
//! The answer is read with those names as variables. So a name counts where it is used, and not
//! where a binder or one of the answer's own definitions has taken it.

use crate::check::Mistake;
use crate::exercise::marking::{Miss, require};
use crate::exercise::problem::Setup;
use crate::limits::Budget;
use crate::plural::{listed, listed_with};
use crate::syntax::SPELT_OUT;
use crate::syntax::{Definition, DefinitionKind, Diagnostic, Scope};
use crate::term::{Kind, Name, Term};

pub(super) struct AllowedNames {
    only: Option<Vec<Name>>,
    without: Vec<Name>,
}

fn with_twins(names: &[Name]) -> Vec<Name> {
    let pairs = SPELT_OUT.iter().map(|&(word, letter)| [word, letter].map(Name::new));
    let twins = pairs.filter(|twins| names.iter().any(|name| twins.contains(name)));
    names.iter().copied().chain(twins.flatten()).collect()
}

impl AllowedNames {
    pub fn of(setup: &Setup) -> Result<Self, Diagnostic> {
        let names = |key: &str| {
            let defined = |word: &String| match setup.scope.lookup(Name::new(word.trim())) {
                Some(definition) => Ok(definition.name),
                None => {
                    Err(setup.keys.refusal(key, format!("in `{key}`, `{word}` is no defined name")))
                }
            };
            let words: Option<Vec<String>> = setup.keys.get(key)?;
            words.map(|words| words.iter().map(defined).collect::<Result<Vec<_>, _>>()).transpose()
        };
        Ok(Self { only: names("only")?, without: names("without")?.unwrap_or_default() })
    }

    /// The scope in which an answer is read.
    pub fn masking(&self, scope: &Scope) -> Scope {
        let mut scope = scope.clone();
        for name in with_twins(&[self.only.as_deref().unwrap_or_default(), &self.without].concat())
        {
            scope.define(Definition::made(name, &Term::free(name), DefinitionKind::Other));
        }
        scope
    }

    /// What an answer means in `scope`, if it keeps to the limits.
    pub fn unmasked(
        &self,
        answer: &Term,
        scope: &Scope,
        budget: &mut Budget,
    ) -> Result<Term, Miss> {
        let (used, forbidden) = (answer.free_names(), with_twins(&self.without));
        if let Some(&name) = used.iter().find(|name| forbidden.contains(name)) {
            return Err(Miss::Wrong(Mistake::Forbidden(name)));
        }
        let Some(only) = &self.only else { return Ok(answer.clone()) };
        let allowed = with_twins(only);
        let is_allowed = |part: &Term| match part.kind() {
            Kind::Free(name) => allowed.contains(name),
            kind => matches!(kind, Kind::App(..) | Kind::Bang(_)),
        };
        require(answer.subterms(|_| true).all(is_allowed), Mistake::NotOnly(only.clone()))?;
        let mut meanings =
            used.into_iter().filter_map(|name| Some((name, scope.lookup(name)?.term.as_ref()?)));
        Ok(meanings.try_fold(answer.clone(), |term, (name, meaning)| {
            term.close(name).substitute(meaning, 0, budget)
        })?)
    }

    /// The lines for the question.
    pub fn sentences(&self) -> impl Iterator<Item = String> {
        let only = self
            .only
            .as_ref()
            .map(|names| format!("Use only {}, applied to one another, with no λ.", listed(names)));
        let without = (!self.without.is_empty())
            .then(|| format!("Do not use {}.", listed_with(&self.without, "or")));
        only.into_iter().chain(without)
    }
}
