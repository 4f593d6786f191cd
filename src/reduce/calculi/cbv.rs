//! Call-by-value (§4). Its `dB` is that of the bang calculus.

use super::theory::Turn::{First, Second, ThroughList};
use super::theory::{
    DiamondProperty, EXPONENTIAL, Passing, Rewrite, Theory, at_a_distance, no_match,
};
use crate::reduce::StepRule;
use crate::term::Constructor::{App, Lam, Sub};
use crate::term::{Embedding, Kind, Language, Patterns, Region, Shape, Side, Substitutes};

pub(super) const THEORY: Theory = Theory {
    language: Language {
        name: "cbv",
        substitutes: Substitutes::Values,
        constructors: &[Lam, App, Sub],
        image: Some(Embedding::Cbv),
        prelude: None,
    },
    description: "call-by-value: dB and sv, never under λ",
    rules: &[StepRule::Db, StepRule::Sv],
    redexes: Patterns::APPLIED_LAM.union(Patterns::SUB_OF_VALUE),
    open: Region::OutsideLambdas,
    frozen: "that step is under a λ, where call-by-value does not go",
    // Lemma 4.3.
    class: |shape| match shape {
        Shape::Lam => Some("no_v"),
        Shape::Variable => Some("vr_v"),
        Shape::Elimination => Some("ne_v"),
        Shape::Bang => None,
    },
    has_clashes: false,
    diamond: DiamondProperty::Tested,
    // Theorem 4.1.
    is_confluent: true,
    has_witnesses: true,
    machine: Some(Passing::Values),
};

pub(in crate::reduce) const SV: Rewrite = Rewrite {
    schema: "t[x\\L⟨v⟩] → L⟨t{x\\v}⟩",
    letters: &[("t", &[First]), ("v", &[Second, ThroughList])],
    substitutes: true,
    cost: EXPONENTIAL,
    main: Some(Side::Second),
    matches: |term| match term.kind() {
        Kind::Sub(_, _, argument) => matches!(argument.shape(), Shape::Variable | Shape::Lam),
        _ => false,
    },
    contract: |redex, budget| {
        let Kind::Sub(_, t, argument) = redex.kind() else { no_match() };
        at_a_distance(argument, budget, |v, binders, budget| t.substitute(v, binders, budget))
    },
};
