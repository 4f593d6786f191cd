//! Shifting and substitution. With indices, neither can capture.

use rustc_hash::FxHashMap;

use super::fold::Visit;
use super::{Index, Kind, Name, Patterns, Region, Term};
use crate::limits::{Budget, Limit};

impl Term {
    /// Replaces each loose variable. `replace` gets its index as seen from the root, and the
    /// number of binders above it.
    pub fn map_loose(
        &self,
        budget: &mut Budget,
        mut replace: impl FnMut(Index, u32, &mut Budget) -> Result<Self, Limit>,
    ) -> Result<Self, Limit> {
        self.fold(
            budget,
            |term, depth, budget| {
                if term.loose() <= depth {
                    return Ok(Visit::Done(term.clone()));
                }
                let Kind::Bound(Index(index)) = term.kind() else { return Ok(Visit::AllChildren) };
                budget.build(1)?;
                let new = replace(Index(index - depth), depth, budget)?;
                let unchanged = matches!(new.kind(), Kind::Bound(Index(same)) if same == index);
                Ok(Visit::Done(if unchanged { term.clone() } else { new }))
            },
            |term, first, second, budget| {
                budget.build(1)?;
                Ok(term.with_children(first, second))
            },
        )
    }

    /// The term as it reads under `binders` more binders.
    pub fn shift(&self, binders: u32, budget: &mut Budget) -> Result<Self, Limit> {
        if binders == 0 || self.loose() == 0 {
            return Ok(self.clone());
        }
        self.map_loose(budget, |Index(index), depth, _| Ok(Self::bound(index + depth + binders)))
    }

    /// `self{x\value}`, where `self` is the body of `x`'s binder. The result and `value` stand
    /// under `binders` more binders than that one did.
    pub fn substitute(
        &self,
        value: &Self,
        binders: u32,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut shifted: FxHashMap<u32, Self> = FxHashMap::default();
        self.map_loose(budget, |Index(index), depth, budget| {
            if index > 0 {
                return Ok(Self::bound(index - 1 + binders + depth));
            }
            if let Some(known) = shifted.get(&depth) {
                return Ok(known.clone());
            }
            let value = value.shift(depth, budget)?;
            shifted.insert(depth, value.clone());
            Ok(value)
        })
    }

    /// The term with `t{x\v}` for each `t[x\u]`, where `v` is the `value_of` that `u`.
    pub fn carried_out(
        &self,
        value_of: fn(&Self) -> &Self,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        self.fold(
            budget,
            |term, _, _| {
                let has_any = term.holds(Patterns::SUB, Region::Everywhere);
                Ok(if has_any { Visit::AllChildren } else { Visit::Done(term.clone()) })
            },
            |term, first, second, budget| {
                budget.build(1)?;
                match (term.kind(), &second) {
                    (Kind::Sub(..), Some(argument)) => {
                        first.substitute(value_of(argument), 0, budget)
                    }
                    _ => Ok(term.with_children(first, second)),
                }
            },
        )
    }

    /// A binder's body, with its variable set free under `name`.
    pub fn open(&self, name: Name) -> Self {
        Budget::unlimited(|budget| self.substitute(&Self::free(name), 0, budget))
    }
}
