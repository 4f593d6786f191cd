//! System TV: tight types for call-by-value. The formulation is ours, and is tested, not proved.

use super::Arity::Exactly;
use super::Persistence::{Consuming, Persistent};
use super::{
    Assumes, Case, Counters, Fate, Figure, Measure, Premise, Rule, TypingRule, Weight, e, v,
};
use crate::term::{Calculus, Constructor};

pub(super) const FIGURE: Figure = Figure {
    calculus: Calculus::Cbv,
    is_default: false,
    measure: Measure::Exact { constants: &["v", "h", "n"], counts_substitutions: true, choose },
    about: "System TV counts call-by-value steps exactly. Its constants are v, a value that stays; h, a \
            variable that stays at the head of an application; and n. A multiset counts \
        calls, so a value that is never called has the type [] on its way, and v where it stays. It is not in the paper: it is \
            tested, and not proved.",
    ..v::FIGURE
};

fn choose(case: Case) -> TypingRule {
    TypingRule::TV(match (case.constructor, case.fate) {
        (Constructor::Variable | Constructor::Lam, Fate::Stays) => Rules::ValVp,
        (Constructor::Variable, _) if case.types.is_one_of(case.ty, &["h"]) => Rules::AxVp,
        (Constructor::Variable, _) => Rules::AxVc,
        (Constructor::Lam, _) => Rules::AbsVc,
        (Constructor::App, Fate::Stays) => Rules::AppVp,
        (Constructor::App, Fate::Consumed) => Rules::AppVc1,
        (Constructor::App, Fate::LeavesSubstitution) => Rules::AppVc2,
        (Constructor::Sub, Fate::Stays) => Rules::EsVp,
        (Constructor::Sub, _) => Rules::EsVc,
        (Constructor::Bang | Constructor::Der, _) => unreachable!("a λ-term has neither"),
    })
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::EnumIter, strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Rules {
    AxVc,
    AbsVc,
    AppVc1,
    AppVc2,
    EsVc,
    ValVp,
    AxVp,
    AppVp,
    EsVp,
}

impl Rules {
    pub(super) fn statement(self) -> &'static Rule {
        match self {
            Self::AxVc => &AX_VC,
            Self::AbsVc => &ABS_VC,
            Self::AppVc1 => &APP_VC1,
            Self::AppVc2 => &APP_VC2,
            Self::EsVc => &ES_VC,
            Self::ValVp => &VAL_VP,
            Self::AxVp => &AX_VP,
            Self::AppVp => &APP_VP,
            Self::EsVp => &ES_VP,
        }
    }
}

const AX_VC: Rule = Rule {
    meaning: "a variable that is called or substituted; it counts nothing",
    weight: Weight::One,
    persistence: Some(Consuming),
    ..v::AX_V
};

const ABS_VC: Rule = Rule {
    meaning: "one premise for each call; the applications count them",
    weight: Weight::One,
    persistence: Some(Consuming),
    ..v::ABS_V
};

const APP_VC1: Rule = Rule {
    meaning: "consumed by a dB step and then an sv step, so b and e go up by 1",
    adds: Counters { b: 1, e: 1, s: 0 },
    persistence: Some(Consuming),
    ..v::APP_V
};

const APP_VC2: Rule = Rule {
    above: "Γ ⊢ t : [M → τ]    Δ ⊢ u : n    M tight",
    meaning: "consumed by a dB step whose substitution stays: b and s go up by 1",
    conclude: |premises| {
        premises.require_one_of("the argument", premises.argument(), &["n"]);
        let function = premises.only_element("the function", premises.first())?;
        let (domain, result) = premises.arrow(function)?;
        premises.require_tight("the function's domain", domain);
        Some(result)
    },
    upwards: |goal| {
        let function = goal.function()?;
        Ok(vec![Premise::first(goal.singleton(function)), Premise::argument(goal.types.base("n"))])
    },
    adds: Counters { b: 1, e: 0, s: 1 },
    ..e::AE_C2
};

const ES_VC: Rule = Rule {
    meaning: "this substitution is consumed by an sv step, so e goes up by 1",
    adds: Counters { e: 1, ..Counters::ZERO },
    persistence: Some(Consuming),
    ..v::ES_V
};

const VAL_VP: Rule = Rule {
    below: "⊢ t : v,  if t is a value",
    meaning: "this value stays in the normal form, and counts nothing",
    types: &[Constructor::Variable, Constructor::Lam],
    conclude: |premises| premises.constant("v"),
    persistence: Some(Persistent),
    ..Rule::USUAL
};

const AX_VP: Rule = Rule {
    below: "x : [h] ⊢ x : h",
    meaning: "this variable stays at the head of an application",
    types: &[Constructor::Variable],
    assumes: Assumes::ItsType,
    conclude: |premises| premises.constant("h"),
    persistence: Some(Persistent),
    ..Rule::USUAL
};

const APP_VP: Rule = Rule {
    above: "Γ ⊢ t : h or n    Δ ⊢ u : v or n",
    below: "Γ + Δ ⊢ t u : n",
    meaning: "this application stays in the normal form, so s goes up by 1",
    types: &[Constructor::App],
    arity: Exactly(2),
    conclude: |premises| {
        premises.require_one_of("the function", premises.first(), &["h", "n"]);
        premises.require_one_of("the argument", premises.argument(), &["v", "n"]);
        premises.constant("n")
    },
    asks: &["the function's type, h or n", "the argument's type, v or n"],
    upwards: |goal| Ok(vec![Premise::first(goal.answers[0]), Premise::argument(goal.answers[1])]),
    adds: Counters { s: 1, ..Counters::ZERO },
    persistence: Some(Persistent),
    ..Rule::USUAL
};

const ES_VP: Rule = Rule {
    meaning: "this substitution stays in the normal form, so s goes up by 1",
    adds: Counters { s: 1, ..Counters::ZERO },
    ..e::ES_P
};
