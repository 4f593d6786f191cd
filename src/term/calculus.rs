//! The four calculi, as far as their terms go. Their rules are in `reduce`.

use serde::{Deserialize, Serialize};

use super::Region;

/// A calculus: a language of terms with its reduction rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
}

impl Calculus {
    pub(crate) const ALL: [Self; 4] = [Self::Bang, Self::Cbn, Self::Cbv, Self::Bang2016];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Bang => "bang",
            Self::Cbn => "cbn",
            Self::Cbv => "cbv",
            Self::Bang2016 => "bang2016",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|calculus| calculus.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Bang => "the bang calculus: dB, s! and d!, anywhere but under !",
            Self::Cbn => "call-by-name: dB and s, never inside an argument",
            Self::Cbv => "call-by-value: dB and sv, never under λ",
            Self::Bang2016 => "the 2016 bang calculus with σ-rules, which is not confluent",
        }
    }

    pub(crate) fn has_bangs(self) -> bool {
        matches!(self, Self::Bang | Self::Bang2016)
    }

    pub(crate) fn has_substitutions(self) -> bool {
        self != Self::Bang2016
    }

    /// Where weak reduction may act.
    pub(crate) fn weak_region(self) -> Region {
        match self {
            Self::Bang | Self::Bang2016 => Region::OutsideBangs,
            Self::Cbn => Region::OutsideArguments,
            Self::Cbv => Region::OutsideLambdas,
        }
    }
}

impl std::fmt::Display for Calculus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
