//! The bang calculus (§2).

use super::theory::Turn::{First, Second, ThroughList};
use super::theory::{
    DiamondProperty, EXPONENTIAL, MULTIPLICATIVE, Passing, Rewrite, Theory, at_a_distance, no_match,
};
use crate::reduce::StepRule;
use crate::term::Constructor::{App, Bang, Der, Lam, Sub};
use crate::term::{Embedding, Kind, Language, Patterns, Region, Shape, Side, Substitutes, Term};

pub(super) const THEORY: Theory = Theory {
    language: Language {
        name: "bang",
        substitutes: Substitutes::BodiesOfBangs,
        constructors: &[Lam, Bang, Der, App, Sub],
        image: None,
        prelude: Some(Embedding::Cbn),
    },
    description: "the bang calculus: dB, s! and d!, anywhere but under !",
    rules: &[StepRule::Db, StepRule::SBang, StepRule::DBang],
    redexes: Patterns::APPLIED_LAM.union(Patterns::SUB_OF_BANG).union(Patterns::DER_OF_BANG),
    open: Region::OutsideBangs,
    frozen: "that step is under a !, where weak reduction does not go",
    // Propositions 2.11 and 2.12.
    class: |shape| {
        Some(match shape {
            Shape::Lam => "nb",
            Shape::Bang => "na",
            Shape::Variable | Shape::Elimination => "ne",
        })
    },
    has_clashes: true,
    diamond: DiamondProperty::Proved { theorem: "2.8" },
    is_confluent: true,
    has_witnesses: true,
    machine: Some(Passing::Bangs),
};

pub(in crate::reduce) const DB: Rewrite = Rewrite {
    schema: "L⟨λx.t⟩ u → L⟨t[x\\u]⟩",
    letters: &[("t", &[First, ThroughList, First]), ("u", &[Second])],
    substitutes: false,
    cost: MULTIPLICATIVE,
    main: Some(Side::First),
    matches: |term| matches!(term.kind(), Kind::App(function, _) if function.shape() == Shape::Lam),
    contract: |redex, budget| {
        let Kind::App(function, u) = redex.kind() else { no_match() };
        at_a_distance(function, budget, |core, binders, budget| {
            let Kind::Lam(x, t) = core.kind() else { no_match() };
            Ok(Term::with_origin(
                core.origin(),
                Kind::Sub(*x, t.clone(), u.shift(binders, budget)?),
            ))
        })
    },
};

pub(in crate::reduce) const S_BANG: Rewrite = Rewrite {
    schema: "t[x\\L⟨!u⟩] → L⟨t{x\\u}⟩",
    letters: &[("t", &[First]), ("u", &[Second, ThroughList, First])],
    substitutes: true,
    cost: EXPONENTIAL,
    main: Some(Side::Second),
    matches: |term| matches!(term.kind(), Kind::Sub(_, _, argument) if argument.shape() == Shape::Bang),
    contract: |redex, budget| {
        let Kind::Sub(_, t, argument) = redex.kind() else { no_match() };
        at_a_distance(argument, budget, |core, binders, budget| {
            let Kind::Bang(u) = core.kind() else { no_match() };
            t.substitute(u, binders, budget)
        })
    },
};

pub(in crate::reduce) const D_BANG: Rewrite = Rewrite {
    schema: "der L⟨!t⟩ → L⟨t⟩",
    letters: &[("t", &[First, ThroughList, First])],
    substitutes: false,
    cost: EXPONENTIAL,
    main: Some(Side::First),
    matches: |term| matches!(term.kind(), Kind::Der(body) if body.shape() == Shape::Bang),
    contract: |redex, budget| {
        let Kind::Der(body) = redex.kind() else { no_match() };
        at_a_distance(body, budget, |core, _, _| {
            let Kind::Bang(t) = core.kind() else { no_match() };
            Ok(t.clone())
        })
    },
};
