//! System N: the call-by-name half of Figure 2.

use super::Arity::AtLeast;
use super::{Added, Figure, Measure, Premise, Rule, u};
use crate::term::{Calculus, Constructor, Embedding};

pub(super) const FIGURE: Figure = Figure {
    calculus: Calculus::Cbn,
    is_default: true,
    embedding: Some(Embedding::Cbn),
    added: |constructor| match constructor {
        Constructor::App | Constructor::Sub => Added::BangOnArgument,
        _ => Added::Nothing,
    },
    measure: Measure::Bound { theorem: "4.15" },
    about: "System N (Figure 2) types call-by-name terms.",
};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::EnumIter, strum::IntoStaticStr,
)]
pub(crate) enum Rules {
    #[strum(serialize = "ax_n")]
    Ax,
    #[strum(serialize = "app_n")]
    App,
    #[strum(serialize = "abs_n")]
    Abs,
    #[strum(serialize = "es_n")]
    Es,
}

impl Rules {
    pub(super) fn statement(self) -> &'static Rule {
        match self {
            Self::Ax => &u::AX,
            Self::App => &APP_N,
            Self::Abs => &u::ABS,
            Self::Es => &ES_N,
        }
    }
}

pub(super) const APP_N: Rule = Rule {
    above: "Γ ⊢ t : [σᵢ] → τ    (Δᵢ ⊢ u : σᵢ) for each i",
    below: "Γ + Δᵢ ⊢ t u : τ",
    meaning: "the argument is typed once for each use; size + 1",
    types: &[Constructor::App],
    arity: AtLeast(1),
    conclude: |premises| {
        let (domain, result) = premises.arrow(premises.first())?;
        premises.require_arguments("the function's domain", domain);
        Some(result)
    },
    asks: &["M, the multiset of the argument's types"],
    upwards: |goal| {
        let function = Premise::first(goal.function()?);
        goal.with_copies(function)
    },
    ..Rule::USUAL
};

pub(super) const ES_N: Rule = Rule {
    above: "Γ, x : [σᵢ] ⊢ t : τ    (Δᵢ ⊢ u : σᵢ) for each i",
    below: "Γ + Δᵢ ⊢ t[x\\u] : τ",
    meaning: "the argument is typed once for each use of the variable; size + 1",
    types: &[Constructor::Sub],
    arity: AtLeast(1),
    conclude: |premises| {
        premises.require_arguments("the bound variable's multiset", premises.variable());
        Some(premises.first())
    },
    asks: &["M, the bound variable's multiset"],
    upwards: |goal| goal.with_copies(Premise::body(goal.multiset()?, goal.ty)),
    ..Rule::USUAL
};
