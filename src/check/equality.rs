//! The two equalities of a sequence: `=β`, and the `=` after a substitution that is written out.

use super::fact::{Finding, Objection};
use crate::limits::{Budget, Limit};
use crate::reduce::{Reduction, Step, evaluate, meet};
use crate::term::{Calculus, Kind, Term};

/// `t =β u` holds if the strong runs meet, and fails if they end in different normal forms.
pub(super) fn convertible(terms: [&Term; 2], calculus: Calculus, budget: &mut Budget) -> Finding {
    const SEARCH_FUEL: u64 = 20_000_000;
    if terms[0] == terms[1] {
        return Ok(());
    }
    let strong = Reduction::strong(calculus);
    let ends = terms.map(|term| evaluate(term, strong, &mut budget.aside(u64::MAX)).end);
    if let [Some(one), Some(other)] = ends.each_ref().map(|end| end.normal_form()) {
        let differ = Objection::False(
            "these two terms are not equal: their strong normal forms differ".into(),
        );
        return if one == other { Ok(()) } else { Err(differ) };
    }
    match (
        meet(terms, strong, &mut budget.aside(SEARCH_FUEL)),
        ends.iter().find_map(|end| end.limit()),
    ) {
        (Ok(Some(_)), _) => Ok(()),
        (_, Some(limit)) => Err(limit.into()),
        (_, None) => Err(Objection::Doubt(
            "no common reduct of these two terms was found, and one of them has no normal form"
                .into(),
        )),
    }
}

/// Whether two terms are the same once their substitutions are carried out. In the bang calculus
/// people write both `x[x := y]` and `x[x\!y]` for `y`.
pub(super) fn are_same(one: &Term, other: &Term, budget: &mut Budget) -> Result<bool, Limit> {
    let as_it_stands: fn(&Term) -> &Term = |argument| argument;
    let unbanged: fn(&Term) -> &Term =
        |argument| if let Kind::Bang(body) = argument.kind() { body } else { argument };
    for value_of in [as_it_stands, unbanged] {
        if one.carried_out(value_of, budget)? == other.carried_out(value_of, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The steps from one term to the other, if firing substitutions, outermost first, leads there.
pub(super) fn by_substitutions(
    from: &Term,
    to: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> Result<Option<Vec<Step>>, Limit> {
    let (mut term, mut steps) = (from.clone(), Vec::new());
    while term != *to {
        let Some(redex) = reduction.redexes(&term).find(|redex| redex.rule.statement().substitutes)
        else {
            return Ok(None);
        };
        let step = reduction.step(&term, &redex, budget)?;
        term = step.term.clone();
        steps.push(step);
    }
    Ok(Some(steps))
}
