//! The calculi, as far as their terms go. Each is defined by its file in `reduce/calculi`.

use serde::{Deserialize, Serialize};

use super::Constructor::{self, Bang, Lam, Sub};
use super::{Embedding, Term};

/// A calculus: a language of terms with its reduction rules.
///
/// ```
/// # use bang_calculus::*;
/// assert!(Term::parse("!x", Calculus::Cbn).is_err());
/// ```
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, strum::VariantArray,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Calculus {
    /// The Bang Calculus with explicit substitutions that act at a distance.
    #[default]
    Bang,
    /// The call-by-name λ-calculus.
    Cbn,
    /// The call-by-value λ-calculus.
    Cbv,
    /// Ehrhard and Guerrieri's calculus with σ-rules, which is not confluent.
    Bang2016,
    /// The plain λ-calculus, with β anywhere.
    Lambda,
}

/// What a step may put for a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Substitutes {
    AnyTerm,
    Values,
    BodiesOfBangs,
}

pub(crate) struct Language {
    pub name: &'static str,
    pub substitutes: Substitutes,
    /// All but the variable, those with one child first. A seed's random terms depend on the order.
    pub constructors: &'static [Constructor],
    /// How a λ-calculus enters the bang calculus.
    pub image: Option<Embedding>,
    /// How the prelude and the numerals, which are λ-terms, enter a calculus with bangs.
    pub prelude: Option<Embedding>,
}

impl Calculus {
    pub(crate) const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    pub(crate) fn name(self) -> &'static str {
        self.language().name
    }

    pub(crate) fn names() -> Vec<&'static str> {
        Self::ALL.iter().map(|calculus| calculus.name()).collect()
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|calculus| calculus.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn has(self, constructor: Constructor) -> bool {
        constructor == Constructor::Variable || self.language().constructors.contains(&constructor)
    }

    /// Whether every substitution is a redex.
    pub(crate) fn substitutes_any_term(self) -> bool {
        self.language().substitutes == Substitutes::AnyTerm
    }

    pub(crate) fn substitutes_only_values(self) -> bool {
        self.language().substitutes == Substitutes::Values
    }

    /// Whether a step can put this term for a variable.
    pub(crate) fn may_substitute(self, term: &Term) -> bool {
        !self.substitutes_only_values() || matches!(term.constructor(), Constructor::Variable | Lam)
    }

    pub(crate) fn has_bangs(self) -> bool {
        self.has(Bang)
    }

    pub(crate) fn has_substitutions(self) -> bool {
        self.has(Sub)
    }
}

impl std::fmt::Display for Calculus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
