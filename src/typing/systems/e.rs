//! System E: Figure 3. Most consuming rules are those of U, with counters.

use super::Arity::Exactly;
use super::Persistence::{Consuming, Persistent};
use super::{Case, Counters, Fate, Figure, Measure, Premise, Rule, TypingRule, Weight, u};
use crate::term::{Calculus, Constructor};

pub(super) const FIGURE: Figure = Figure {
    calculus: Calculus::Bang,
    is_default: true,
    measure: Measure::Exact { constants: &["a", "b", "n"], counts_substitutions: false, choose },
    about: "System E (Figure 3) counts exactly. A judgement's (b,e,s) is the sum of its premises', \
            plus what its rule adds. It is tight if its types are all a, b or n.",
    ..u::FIGURE
};

fn choose(case: Case) -> TypingRule {
    TypingRule::E(match (case.constructor, case.fate) {
        (Constructor::Variable, _) => Rules::AxC,
        (Constructor::Lam, Fate::Stays) => Rules::AiP,
        (Constructor::Lam, _) => Rules::AiC,
        (Constructor::App, Fate::Stays) => Rules::AeP,
        (Constructor::App, Fate::Consumed) => Rules::AeC1,
        (Constructor::App, Fate::LeavesSubstitution) => Rules::AeC2,
        (Constructor::Sub, Fate::Stays) => Rules::EsP,
        (Constructor::Sub, _) => Rules::EsC,
        (Constructor::Bang, Fate::Stays) => Rules::BgP,
        (Constructor::Bang, _) => Rules::BgC,
        (Constructor::Der, Fate::Stays) => Rules::DrP,
        (Constructor::Der, _) => Rules::DrC,
    })
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::EnumIter, strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Rules {
    AeP,
    AiP,
    BgP,
    DrP,
    EsP,
    AxC,
    AeC1,
    AeC2,
    AiC,
    BgC,
    DrC,
    EsC,
}

impl Rules {
    pub(super) fn statement(self) -> &'static Rule {
        match self {
            Self::AeP => &AE_P,
            Self::AiP => &AI_P,
            Self::BgP => &BG_P,
            Self::DrP => &DR_P,
            Self::EsP => &ES_P,
            Self::AxC => &AX_C,
            Self::AeC1 => &AE_C1,
            Self::AeC2 => &AE_C2,
            Self::AiC => &AI_C,
            Self::BgC => &BG_C,
            Self::DrC => &DR_C,
            Self::EsC => &ES_C,
        }
    }
}

/// `ae_p`
const AE_P: Rule = Rule {
    above: "Γ ⊢ t : n    Δ ⊢ u : b or n",
    below: "Γ + Δ ⊢ t u : n",
    meaning: "this application stays in the normal form, so s goes up by 1",
    types: &[Constructor::App],
    arity: Exactly(2),
    conclude: |premises| {
        premises.require_one_of("the function", premises.first(), &["n"]);
        premises.require_one_of("the argument", premises.argument(), &["b", "n"]);
        premises.constant("n")
    },
    asks: &["the argument's type, b or n"],
    upwards: |goal| {
        Ok(vec![Premise::first(goal.types.base("n")), Premise::argument(goal.answers[0])])
    },
    adds: Counters { s: 1, ..Counters::ZERO },
    persistence: Some(Persistent),
    ..Rule::USUAL
};

/// `ai_p`
pub(super) const AI_P: Rule = Rule {
    above: "Γ ⊢ t : a, b or n    Γ(x) tight",
    below: "Γ \\ x ⊢ λx.t : a",
    meaning: "this abstraction stays in the normal form, so s goes up by 1",
    types: &[Constructor::Lam],
    arity: Exactly(1),
    conclude: |premises| {
        premises.require_one_of("the body", premises.first(), &["a", "b", "n"]);
        premises.require_tight("the bound variable's multiset", premises.variable());
        premises.constant("a")
    },
    asks: &["M, the bound variable's multiset", "the body's type: a, b or n"],
    upwards: |goal| Ok(vec![Premise::body(goal.multiset()?, goal.answers[1])]),
    adds: Counters { s: 1, ..Counters::ZERO },
    persistence: Some(Persistent),
    ..Rule::USUAL
};

/// `bg_p`
const BG_P: Rule = Rule {
    below: "⊢ !t : b",
    meaning: "this bang stays in the normal form, unopened, and counts nothing",
    types: &[Constructor::Bang],
    conclude: |premises| premises.constant("b"),
    weight: Weight::Zero,
    persistence: Some(Persistent),
    ..Rule::USUAL
};

/// `dr_p`
const DR_P: Rule = Rule {
    above: "Γ ⊢ t : n",
    below: "Γ ⊢ der t : n",
    meaning: "this der stays in the normal form, so s goes up by 1",
    types: &[Constructor::Der],
    arity: Exactly(1),
    conclude: |premises| {
        premises.require_one_of("the body", premises.first(), &["n"]);
        premises.constant("n")
    },
    upwards: |goal| Ok(vec![Premise::first(goal.types.base("n"))]),
    adds: Counters { s: 1, ..Counters::ZERO },
    persistence: Some(Persistent),
    ..Rule::USUAL
};

/// `es_p`
pub(super) const ES_P: Rule = Rule {
    above: "Γ ⊢ t : τ    Δ ⊢ u : n    Γ(x) tight",
    below: "(Γ \\ x) + Δ ⊢ t[x\\u] : τ",
    meaning: "this substitution stays in the normal form; s does not count it",
    types: &[Constructor::Sub],
    arity: Exactly(2),
    conclude: |premises| {
        premises.require_one_of("the argument", premises.argument(), &["n"]);
        premises.require_tight("the bound variable's multiset", premises.variable());
        Some(premises.first())
    },
    asks: &["M, the bound variable's multiset"],
    upwards: |goal| {
        Ok(vec![Premise::body(goal.multiset()?, goal.ty), Premise::argument(goal.types.base("n"))])
    },
    persistence: Some(Persistent),
    ..Rule::USUAL
};

/// `ax_c`
pub(super) const AX_C: Rule = Rule {
    meaning: "one use of this variable; it counts nothing",
    persistence: Some(Consuming),
    ..u::AX
};

/// `ae_c1`
const AE_C1: Rule = Rule {
    meaning: "this application is consumed by a dB step, so b goes up by 1",
    adds: Counters { b: 1, ..Counters::ZERO },
    persistence: Some(Consuming),
    ..u::APP
};

/// `ae_c2`
pub(super) const AE_C2: Rule = Rule {
    above: "Γ ⊢ t : M → τ    Δ ⊢ u : n    M tight",
    below: "Γ + Δ ⊢ t u : τ",
    meaning: "consumed by a dB step whose substitution stays, so b goes up by 1",
    types: &[Constructor::App],
    arity: Exactly(2),
    conclude: |premises| {
        premises.require_one_of("the argument", premises.argument(), &["n"]);
        let (domain, result) = premises.arrow(premises.first())?;
        premises.require_tight("the function's domain", domain);
        Some(result)
    },
    asks: &["M, the function's domain"],
    upwards: |goal| {
        Ok(vec![Premise::first(goal.function()?), Premise::argument(goal.types.base("n"))])
    },
    adds: Counters { b: 1, ..Counters::ZERO },
    persistence: Some(Consuming),
    ..Rule::USUAL
};

/// `ai_c`
const AI_C: Rule = Rule {
    meaning: "a dB step consumes this abstraction; its application counts it",
    persistence: Some(Consuming),
    ..u::ABS
};

/// `bg_c`
const BG_C: Rule = Rule {
    meaning: "this bang is consumed by an s! or d! step, so e goes up by 1",
    adds: Counters { e: 1, ..Counters::ZERO },
    persistence: Some(Consuming),
    ..u::BG
};

/// `dr_c`
const DR_C: Rule = Rule {
    meaning: "this der is consumed by a d! step, which its bang counts",
    persistence: Some(Consuming),
    ..u::DR
};

/// `es_c`
const ES_C: Rule = Rule {
    meaning: "this substitution is consumed by an s! step, which its bang counts",
    persistence: Some(Consuming),
    ..u::ES
};
