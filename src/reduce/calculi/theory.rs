//! What each calculus says about itself and about each of its rules.

use crate::limits::{Budget, Limit};
use crate::reduce::{Counts, StepRule};
use crate::term::{Language, Patterns, Region, Shape, Side, Term};

pub(crate) struct Theory {
    pub language: Language,
    pub description: &'static str,
    /// In the order in which two redexes at one position are listed.
    pub rules: &'static [StepRule],
    /// What terms cache about those rules' left-hand sides.
    pub redexes: Patterns,
    /// Where weak reduction may act.
    pub open: Region,
    /// Why it may not act elsewhere, for somebody who tried.
    pub frozen: &'static str,
    /// The smallest class of a weak normal form with this constructor under its list `L`.
    pub class: fn(Shape) -> Option<&'static str>,
    pub has_clashes: bool,
    /// Of weak reduction.
    pub diamond: DiamondProperty,
    pub is_confluent: bool,
    /// Whether a part that comes back shows that there is no normal form. The proof needs types.
    pub has_witnesses: bool,
    /// How the counting machine passes arguments. With `None`, every step is taken.
    pub machine: Option<Passing>,
}

/// Whether two different reducts meet in one step each, so that all paths have the same counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DiamondProperty {
    Proved {
        theorem: &'static str,
    },
    /// It has held on every term that was tried.
    Tested,
    Fails,
}

/// Which arguments are substituted as they stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    Bangs,
    Everything,
    Values,
}

pub(crate) struct Rewrite {
    pub schema: &'static str,
    pub cost: Counts,
    /// The child that holds the constructor which the rule consumes, under a list `L`.
    pub main: Option<Side>,
    /// The schema's letters, but for `L`, each with the way to it from the root of the redex.
    pub letters: &'static [(&'static str, &'static [Turn])],
    /// Whether the last letter's term replaces a variable in that of the first.
    pub substitutes: bool,
    /// Whether the term, at its root, is the left-hand side.
    pub matches: fn(&Term) -> bool,
    /// The right-hand side, for a term that matches.
    pub contract: fn(&Term, &mut Budget) -> Result<Term, Limit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    First,
    Second,
    /// From `L⟨t⟩` to `t`.
    ThroughList,
}

pub(super) const MULTIPLICATIVE: Counts = Counts::new(1, 0);
pub(super) const EXPONENTIAL: Counts = Counts::new(0, 1);

/// From `L⟨core⟩` to `L⟨new⟩`. `rewrite` gets the core, and the number of binders in `L`: whatever
/// it moves into the list goes under them.
pub(super) fn at_a_distance(
    main: &Term,
    budget: &mut Budget,
    rewrite: impl FnOnce(&Term, u32, &mut Budget) -> Result<Term, Limit>,
) -> Result<Term, Limit> {
    /// Each substitution of the list is visited and built again.
    const FUEL_A_SUBSTITUTION: u64 = 2 * Budget::VISIT;
    let (list, core) = main.peel();
    budget.build(list.len() + 1)?;
    budget.spend(list.len() as u64 * FUEL_A_SUBSTITUTION)?;
    Ok(rewrite(core, list.len() as u32, budget)?.inside(&list))
}

pub(super) fn no_match() -> ! {
    unreachable!("only a term that matches a rule is contracted by it")
}
