//! The places at which an instance of a part proves a loop.
//!
//! Under weak reduction those are the places outside frozen parts. Strong reduction must also normalise
//! a frozen part once the term around it is a weak normal form, which no later step can change.

use super::instance::{Filling, filling};
use crate::limits::{Budget, Limit};
use crate::reduce::Reduction;
use crate::term::{Kind, Name, Path, Shape, Side, Term};

/// How a part comes back in a term that it reduces to.
pub(super) struct Comeback {
    pub place: Path,
    /// `None` outside the frozen parts, where it proves that there is no weak normal form.
    frozen: Option<Frozen>,
}

/// What an instance of the part must keep, so that it too reaches the frozen place.
struct Frozen {
    /// These must stay variables: a term in the place of one could erase the rest.
    heads: Vec<Name>,
    /// Whether arguments leave it as it is. An abstraction could use them to erase the rest.
    is_neutral: bool,
}

/// An instance of a part, somewhere in a term.
struct Occurrence<'t> {
    place: Path,
    filling: Filling,
    /// The weak normal forms whose frozen parts the way enters.
    entered: Vec<&'t Term>,
    /// The term in whose open part it stands, and how many turns of `place` lead to that one.
    around: (&'t Term, usize),
}

impl Comeback {
    /// `has_weak_step` is about the steps from `part` to `end`.
    pub fn find(
        part: &Term,
        end: &Term,
        has_weak_step: bool,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        first_occurrence(part, end, reduction, budget, |found| {
            if found.entered.is_empty() {
                return has_weak_step.then(|| Self { place: found.place.clone(), frozen: None });
            }
            let region = Reduction::weak(reduction.calculus).region();
            let mut heads: Vec<_> =
                found.entered.iter().flat_map(|normal| normal.free_names_in(region)).collect();
            let mut next = 0;
            while let Some(head) = heads.get(next) {
                if let Kind::Free(name) = found.filling[head].kind()
                    && !heads.contains(name)
                {
                    heads.push(*name);
                }
                next += 1;
            }
            let frozen = Frozen { heads, is_neutral: end.shape() == Shape::Elimination };
            frozen
                .is_kept_by(found)
                .then(|| Self { place: found.place.clone(), frozen: Some(frozen) })
        })
    }

    /// Where `term` holds an instance of the part that goes on coming back.
    pub fn entrance(
        &self,
        part: &Term,
        term: &Term,
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Result<Option<Path>, Limit> {
        first_occurrence(part, term, reduction, budget, |found| {
            self.frozen
                .as_ref()
                .is_none_or(|frozen| frozen.is_kept_by(found))
                .then(|| found.place.clone())
        })
    }
}

impl Frozen {
    fn is_kept_by(&self, found: &Occurrence) -> bool {
        let is_variable =
            |head| matches!(found.filling[head].kind(), Kind::Bound(_) | Kind::Free(_));
        let (around, turns) = found.around;
        let way = around.along(&found.place[turns..]).map(|(parent, side)| (parent.kind(), side));
        let mut under_binders = way.skip_while(|(parent, _)| matches!(parent, Kind::Lam(..)));
        self.heads.iter().all(is_variable)
            && under_binders
                .all(|turn| self.is_neutral && matches!(turn, (Kind::App(..), Side::First)))
    }
}

/// Goes through the places that `reduction` must normalise, outermost first.
fn first_occurrence<'t, T>(
    part: &Term,
    term: &'t Term,
    reduction: Reduction,
    budget: &mut Budget,
    mut accept: impl FnMut(&Occurrence<'t>) -> Option<T>,
) -> Result<Option<T>, Limit> {
    let weak = Reduction::weak(reduction.calculus);
    let mut pending = vec![(
        term,
        Occurrence {
            place: Path::new(),
            filling: Filling::default(),
            entered: Vec::new(),
            around: (term, 0),
        },
    )];
    while let Some((here, mut found)) = pending.pop() {
        budget.spend(Budget::VISIT + (found.place.len() + found.entered.len()) as u64 / 2)?;
        for side in [Side::Second, Side::First] {
            let Some(child) = here
                .child(side)
                .filter(|child| child.nodes() >= part.nodes() && !reduction.is_normal(child))
            else {
                continue;
            };
            let (place, mut entered, mut around) =
                ([&found.place[..], &[side]].concat(), found.entered.clone(), found.around);
            if !weak.region().enters(here.kind(), side) {
                if !reduction.is_strong() || !weak.is_normal(around.0) {
                    continue;
                }
                entered.push(around.0);
                around = (child, place.len());
            }
            pending
                .push((child, Occurrence { place, filling: Filling::default(), entered, around }));
        }
        if let Some(filling) = filling(part, here, reduction.calculus, budget)? {
            found.filling = filling;
            if let Some(accepted) = accept(&found) {
                return Ok(Some(accepted));
            }
        }
    }
    Ok(None)
}
