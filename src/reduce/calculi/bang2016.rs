//! The calculus of Ehrhard and Guerrieri, as Example 2.3 gives it. It shows confluence failing.

use super::bang;
use super::theory::Turn::{First, Second};
use super::theory::{DiamondProperty, EXPONENTIAL, Rewrite, Theory, no_match};
use crate::reduce::StepRule;
use crate::term::Constructor::{App, Bang, Der, Lam};
use crate::term::{
    Embedding, Index, Kind, Language, Patterns, Region, Shape, Side, Substitutes, Term,
};

pub(super) const THEORY: Theory = Theory {
    language: Language {
        name: "bang2016",
        substitutes: Substitutes::BodiesOfBangs,
        constructors: &[Lam, Bang, Der, App],
        image: None,
        prelude: Some(Embedding::Cbn2016),
    },
    description: "the 2016 bang calculus with σ-rules, which is not confluent",
    rules: &[StepRule::Beta, StepRule::Der, StepRule::Sigma1, StepRule::Sigma2],
    redexes: Patterns::APPLICATION_2016.union(Patterns::DER_OF_BANG),
    open: Region::OutsideBangs,
    frozen: bang::THEORY.frozen,
    class: |_| None,
    has_clashes: false,
    diamond: DiamondProperty::Fails,
    is_confluent: false,
    has_witnesses: false,
    machine: None,
};

pub(in crate::reduce) const BETA: Rewrite = Rewrite {
    schema: "(λx.t) V → t{x\\V}",
    letters: &[("t", &[First, First]), ("V", &[Second])],
    substitutes: true,
    cost: EXPONENTIAL,
    main: Some(Side::First),
    matches: |term| match term.kind() {
        Kind::App(function, value) => {
            function.shape() == Shape::Lam && matches!(value.shape(), Shape::Variable | Shape::Bang)
        }
        _ => false,
    },
    contract: |redex, budget| {
        let Kind::App(function, value) = redex.kind() else { no_match() };
        let Kind::Lam(_, t) = function.kind() else { no_match() };
        budget.build(1)?;
        t.substitute(value, 0, budget)
    },
};

pub(in crate::reduce) const DER: Rewrite = Rewrite { schema: "der !t → t", ..bang::D_BANG };

pub(in crate::reduce) const SIGMA1: Rewrite = Rewrite {
    schema: "(λx.s) r u → (λx.s u) r",
    letters: &[("s", &[First, First, First]), ("r", &[First, Second]), ("u", &[Second])],
    substitutes: false,
    cost: EXPONENTIAL,
    main: Some(Side::First),
    matches: |term| matches!(term.kind(), Kind::App(inner, _) if (bang::DB.matches)(inner)),
    contract: |redex, budget| {
        let Kind::App(inner, u) = redex.kind() else { no_match() };
        let Kind::App(function, r) = inner.kind() else { no_match() };
        let Kind::Lam(x, s) = function.kind() else { no_match() };
        budget.build(1)?;
        Ok(Term::app(Term::lam(*x, Term::app(s.clone(), u.shift(1, budget)?)), r.clone()))
    },
};

pub(in crate::reduce) const SIGMA2: Rewrite = Rewrite {
    schema: "(λy.λx.s) r → λx.(λy.s) r",
    letters: &[("s", &[First, First, First]), ("r", &[Second])],
    substitutes: false,
    cost: EXPONENTIAL,
    main: Some(Side::First),
    matches: |term| match term.kind() {
        Kind::App(function, _) => {
            matches!(function.kind(), Kind::Lam(_, body) if body.shape() == Shape::Lam)
        }
        _ => false,
    },
    contract: |redex, budget| {
        let Kind::App(function, r) = redex.kind() else { no_match() };
        let Kind::Lam(y, inner) = function.kind() else { no_match() };
        let Kind::Lam(x, s) = inner.kind() else { no_match() };
        budget.build(1)?;
        let swapped = s.map_loose(budget, |Index(index), depth, _| {
            Ok(Term::bound(depth + if index < 2 { 1 - index } else { index }))
        })?;
        Ok(Term::lam(*x, Term::app(Term::lam(*y, swapped), r.shift(1, budget)?)))
    },
};
