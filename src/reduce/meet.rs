//! Where two reductions meet. It is searched for, never assumed.

use rustc_hash::FxHashMap;

use super::{Graph, Reduction, Run, Step};
use crate::limits::{Budget, Limit};
use crate::term::Term;

/// The steps from each side to a common term. `None` if all that either reaches was seen.
pub(crate) type Meeting = Result<Option<[Vec<Step>; 2]>, Limit>;

/// Looks for a term that both reduce to: the nearest if it is near, otherwise along `dw`.
pub(crate) fn meet(terms: [&Term; 2], reduction: Reduction, budget: &mut Budget) -> Meeting {
    let max_terms = budget.limits().max_terms;
    let mut last = Err(Limit::Terms(max_terms));
    for size in [64, 1024, max_terms] {
        if size == max_terms
            && let Some(sides) = meet_along_dw(terms, reduction, budget)
        {
            return Ok(Some(sides));
        }
        last = meet_in_graphs(terms, reduction, size.min(max_terms), budget);
        if !matches!(last, Err(Limit::Terms(_))) {
            break;
        }
    }
    last
}

fn meet_in_graphs(
    terms: [&Term; 2],
    reduction: Reduction,
    size: usize,
    budget: &mut Budget,
) -> Meeting {
    let [left, right] = terms.map(|term| Graph::explore(term, reduction, size, budget));
    let common =
        left.vertices().filter_map(|vertex| Some((vertex, right.find(left.term(vertex))?)));
    match common.min_by_key(|&(l, r)| left.layer(l) + right.layer(r)) {
        Some((l, r)) => Ok(Some([left.path_to(l), right.path_to(r)])),
        None => left.limit.or(right.limit).map_or(Ok(None), Err),
    }
}

fn meet_along_dw(
    terms: [&Term; 2],
    reduction: Reduction,
    budget: &mut Budget,
) -> Option<[Vec<Step>; 2]> {
    let [left, right] = terms.map(|term| Run::dw(term, reduction, budget));
    let on_right: FxHashMap<_, _> = right.terms().zip(0..).collect();
    let (l, r) = left.terms().enumerate().find_map(|(l, term)| Some((l, *on_right.get(term)?)))?;
    Some([left.steps[..l].to_vec(), right.steps[..r].to_vec()])
}
