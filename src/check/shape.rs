//! Whether a node's rule fits its term, and its premises are about that term's parts.

use rustc_hash::FxHashSet;

use crate::term::{Name, Side, Term};
use crate::typing::{Arity, Derivation, NodeId};

/// What is wrong with the node's rule for its term and its number of premises.
pub(super) fn misfit(derivation: &Derivation, id: NodeId, if_too_few: &str) -> Option<String> {
    let (rule, system) = (derivation.rule(id), derivation.system);
    if rule.system != system {
        return Some(format!(
            "it belongs to system {}, and this derivation is in {system}",
            rule.system
        ));
    }
    if let Err(misfit) = rule.fits(derivation.term(id)) {
        return Some(misfit);
    }
    let premises = derivation.premises(id).count();
    let (wanted, words) = match rule.arity {
        Arity::Exactly(1) if premises != 1 => (1, "one premise".into()),
        Arity::Exactly(wanted) if premises != wanted => (wanted, format!("{wanted} premises")),
        Arity::AtLeast(wanted) if premises < wanted => (wanted, "at least one premise".into()),
        _ => return swapped_premises(derivation, id),
    };
    let advice = if premises < wanted { if_too_few } else { "" };
    Some(format!("it takes {words}, and has {premises}{advice}"))
}

/// Premises in the wrong order are one fault, and not one for each of them.
fn swapped_premises(derivation: &Derivation, id: NodeId) -> Option<String> {
    let term = derivation.term(id);
    let argument = term.child(Side::Second)?;
    let mut premises = derivation.premises(id).map(|premise| derivation.term(premise));
    let is_main = |premise: &Term| {
        part_like(term, Side::First, premise).is_some_and(|(part, _)| part == *premise)
    };
    let starts_wrong = premises.next().is_some_and(|first| first == argument && !is_main(first));
    let main = if term.binder().is_some() { "body" } else { "function" };
    (starts_wrong && premises.any(is_main)).then(|| {
        format!("its premises are swapped: the {main}'s comes first, and then the argument's")
    })
}

/// The part of `term` that a premise must be about, and its name for the variable bound there.
pub(super) fn part_like(term: &Term, side: Side, premise: &Term) -> Option<(Term, Option<Name>)> {
    let part = term.child(side)?;
    Some(match term.binder() {
        Some(binder) if side == Side::First && part.loose() > 0 => {
            let name = name_like(term, part, binder, premise);
            (part.open(name), Some(name))
        }
        _ => (part.clone(), None),
    })
}

/// The name that `premise` seems to give the bound variable: the binder's own, or any new one.
fn name_like(conclusion: &Term, body: &Term, binder: Name, premise: &Term) -> Name {
    let mut taken: FxHashSet<_> = conclusion.free_names().into_iter().collect();
    // In `x[x\x]` the binder's name is free, but not where it binds.
    if taken.contains(&binder) && !body.free_names().contains(&binder) {
        taken.remove(&binder);
    }
    let new: Vec<_> =
        premise.free_names().into_iter().filter(|name| !taken.contains(name)).collect();
    let mut name =
        if new.contains(&binder) { binder } else { new.first().copied().unwrap_or(binder) };
    while taken.contains(&name) {
        name = Name::new(&format!("{name}'"));
    }
    name
}
