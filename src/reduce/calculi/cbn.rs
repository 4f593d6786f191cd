//! Call-by-name (§4). Its `dB` is that of the bang calculus.

use super::theory::Turn::{First, Second};
use super::theory::{DiamondProperty, EXPONENTIAL, Passing, Rewrite, Theory, no_match};
use crate::reduce::StepRule;
use crate::term::Constructor::{App, Lam, Sub};
use crate::term::{Embedding, Kind, Language, Patterns, Region, Shape, Substitutes};

pub(super) const THEORY: Theory = Theory {
    language: Language {
        name: "cbn",
        substitutes: Substitutes::AnyTerm,
        constructors: &[Lam, App, Sub],
        image: Some(Embedding::Cbn),
        prelude: None,
    },
    description: "call-by-name: dB and s, never inside an argument",
    rules: &[StepRule::Db, StepRule::S],
    redexes: Patterns::APPLIED_LAM.union(Patterns::SUB),
    open: Region::OutsideArguments,
    frozen: "that step is inside an argument, where call-by-name does not go",
    // Lemma 4.3.
    class: |shape| match shape {
        Shape::Lam => Some("no_n"),
        Shape::Variable | Shape::Elimination => Some("ne_n"),
        Shape::Bang => None,
    },
    has_clashes: false,
    diamond: DiamondProperty::Tested,
    // Theorem 4.1.
    is_confluent: true,
    has_witnesses: true,
    machine: Some(Passing::Everything),
};

pub(in crate::reduce) const S: Rewrite = Rewrite {
    schema: "t[x\\u] → t{x\\u}",
    letters: &[("t", &[First]), ("u", &[Second])],
    substitutes: true,
    cost: EXPONENTIAL,
    main: None,
    matches: |term| matches!(term.kind(), Kind::Sub(..)),
    contract: |redex, budget| {
        let Kind::Sub(_, t, u) = redex.kind() else { no_match() };
        t.substitute(u, 0, budget)
    },
};
