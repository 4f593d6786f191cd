//! System TN: tight types for call-by-name. The formulation is ours, and is tested, not proved.

use super::Arity::Exactly;
use super::Persistence::{Consuming, Persistent};
use super::{Case, Counters, Fate, Figure, Measure, Premise, Rule, TypingRule, e, n, u};
use crate::term::{Calculus, Constructor};

pub(super) const FIGURE: Figure = Figure {
    calculus: Calculus::Cbn,
    is_default: false,
    measure: Measure::Exact { constants: &["a", "n"], counts_substitutions: true, choose },
    about: "System TN counts call-by-name steps exactly, as E does for bang terms. A judgement is tight if \
            its types are all a or n. It is not in the paper: it is tested, and not proved.",
    ..n::FIGURE
};

fn choose(case: Case) -> TypingRule {
    TypingRule::TN(match (case.constructor, case.fate) {
        (Constructor::Variable, _) => Rules::AxNc,
        (Constructor::Lam, Fate::Stays) => Rules::AbsNp,
        (Constructor::Lam, _) => Rules::AbsNc,
        (Constructor::App, Fate::Stays) => Rules::AppNp,
        (Constructor::App, _) => Rules::AppNc,
        (Constructor::Sub, _) => Rules::EsNc,
        (Constructor::Bang | Constructor::Der, _) => unreachable!("a λ-term has neither"),
    })
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::EnumIter, strum::IntoStaticStr,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Rules {
    AxNc,
    AbsNc,
    AppNc,
    EsNc,
    AbsNp,
    AppNp,
}

impl Rules {
    pub(super) fn statement(self) -> &'static Rule {
        match self {
            Self::AxNc => &e::AX_C,
            Self::AbsNc => &ABS_NC,
            Self::AppNc => &APP_NC,
            Self::EsNc => &ES_NC,
            Self::AbsNp => &ABS_NP,
            Self::AppNp => &APP_NP,
        }
    }
}

const ABS_NC: Rule = Rule {
    meaning: "a dB step consumes this abstraction; its application counts it",
    persistence: Some(Consuming),
    ..u::ABS
};

const APP_NC: Rule = Rule {
    meaning: "consumed by a dB step and then an s step, so b and e go up by 1",
    adds: Counters { b: 1, e: 1, s: 0 },
    persistence: Some(Consuming),
    ..n::APP_N
};

const ES_NC: Rule = Rule {
    meaning: "this substitution is consumed by an s step, so e goes up by 1",
    adds: Counters { e: 1, ..Counters::ZERO },
    persistence: Some(Consuming),
    ..n::ES_N
};

const ABS_NP: Rule = Rule {
    above: "Γ ⊢ t : a or n    Γ(x) tight",
    conclude: |premises| {
        premises.require_one_of("the body", premises.first(), &["a", "n"]);
        premises.require_tight("the bound variable's multiset", premises.variable());
        premises.constant("a")
    },
    asks: &["M, the bound variable's multiset", "the body's type, a or n"],
    ..e::AI_P
};

const APP_NP: Rule = Rule {
    above: "Γ ⊢ t : n",
    below: "Γ ⊢ t u : n",
    meaning: "this application stays, with its argument untyped; s goes up by 1",
    types: &[Constructor::App],
    arity: Exactly(1),
    conclude: |premises| {
        premises.require_one_of("the function", premises.first(), &["n"]);
        premises.constant("n")
    },
    upwards: |goal| Ok(vec![Premise::first(goal.types.base("n"))]),
    adds: Counters { s: 1, ..Counters::ZERO },
    persistence: Some(Persistent),
    ..Rule::USUAL
};
