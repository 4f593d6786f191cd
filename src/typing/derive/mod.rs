//! Decides a judgement of U, N or V.
//!
//! A term and its reducts have the same typings. So the term is normalised, its normal form is
//! typed by its shape, and that proof is expanded back along the steps.

mod normalise;
mod refusal;
mod search;

pub(crate) use self::refusal::{Cause, Refusal};
use self::search::Search;
use super::proof::Proofs;
use super::uses::Uses;
use super::{Derivation, NodeId};
use crate::limits::{Budget, Limit};
use crate::syntax::{Printer, Reach};

pub(crate) enum Derivability {
    Derivable(Derivation),
    Underivable(Refusal),
    Limit(Limit),
}

/// A derivation of just the judgement at `goal`, in a system without counters. Its binders are
/// named for `printer`.
pub(crate) fn derive(
    asked: &Derivation,
    goal: NodeId,
    printer: Printer,
    budget: &mut Budget,
) -> Derivability {
    decide(asked, goal, printer, budget).unwrap_or_else(Derivability::Limit)
}

fn decide(
    asked: &Derivation,
    goal: NodeId,
    printer: Printer,
    budget: &mut Budget,
) -> Result<Derivability, Limit> {
    let (system, term) = (asked.system, asked.open_term(goal));
    let image = match system.figure().embedding {
        Some(embedding) => embedding.image(&term, budget)?,
        None => term.clone(),
    };
    let mut search = Search::new(Proofs::new(asked.types.clone(), budget));
    let Some(proof) = search.prove(&image, asked.ty(goal), &Uses::of(&asked.context(goal)))? else {
        let refusal = search.failure()?.worded(&search.proofs.types, system, printer);
        return Ok(Derivability::Underivable(refusal));
    };
    let printable = search.proofs.budget.limits().max_output.min(term.nodes() as usize);
    search.proofs.budget.spend(printable as u64)?;
    let named = printer.name_apart(&term, Reach::nodes(printable));
    search.proofs.into_derivation(proof, &named, system).map(Derivability::Derivable)
}
