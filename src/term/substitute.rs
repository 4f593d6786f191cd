//! Shifting and substitution. With indices, neither can capture.

use rustc_hash::FxHashMap;

use super::fold::Visit;
use super::{Address, Index, Kind, Name, Patterns, Region, Side, Term};
use crate::limits::{Budget, Limit};
use crate::stack::deeper;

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

    /// The term with `t{x\u}` for each `t[x\u]`.
    pub fn carried_out(&self, budget: &mut Budget) -> Result<Self, Limit> {
        self.fold(
            budget,
            |term, _, _| {
                let has_any = term.holds(Patterns::SUB, Region::Everywhere);
                Ok(if has_any { Visit::AllChildren } else { Visit::Done(term.clone()) })
            },
            |term, first, second, budget| {
                budget.build(1)?;
                match (term.kind(), &second) {
                    (Kind::Sub(..), Some(argument)) => first.substitute(argument, 0, budget),
                    _ => Ok(term.with_children(first, second)),
                }
            },
        )
    }

    /// The body for a binder of the free variable `name`. It undoes [`Term::open`].
    pub fn close(&self, name: Name) -> Self {
        self.close_at(name, 0, &mut FxHashMap::default())
    }

    fn close_at(
        &self,
        name: Name,
        depth: u32,
        known: &mut FxHashMap<(Address, u32), Self>,
    ) -> Self {
        if matches!(self.kind(), Kind::Free(free) if *free == name) {
            return Self::bound(depth);
        } else if let Some(closed) = known.get(&(self.address(), depth)) {
            return closed.clone();
        }
        let [first, second] = Side::BOTH.map(|side| {
            if !self.has_free_variables() {
                return None;
            }
            let child = self.child(side)?;
            Some(deeper(|| child.close_at(name, depth + side.binders_under(self.kind()), known)))
        });
        let closed = first.map_or(self.clone(), |first| self.with_children(first, second));
        known.insert((self.address(), depth), closed.clone());
        closed
    }

    /// A binder's body, with its variable set free under `name`.
    pub fn open(&self, name: Name) -> Self {
        Budget::unlimited(|budget| self.substitute(&Self::free(name), 0, budget))
    }
}
