//! The ways of giving a part of a context to a term of some type.
//!
//! In a judgement that can be derived, each base type stands as often on the left as on the right,
//! where an arrow's domain counts for the other side. That rules out most parts before they are tried.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::limits::{Budget, Limit};
use crate::stack::deeper;
use crate::typing::types::copies;
use crate::typing::uses::Uses;
use crate::typing::{Type, TypeId, Types};

/// For each base type that is out of balance, by how much. A sum that wraps is still 0 where the
/// true one is.
#[derive(Clone, Default)]
struct Balance(BTreeMap<TypeId, i64>);

impl Balance {
    fn add(&mut self, other: &Self, times: i64, budget: &mut Budget) -> Result<(), Limit> {
        for (&base, &count) in &other.0 {
            budget.visit()?;
            match self.0.get(&base).unwrap_or(&0).wrapping_add(count.wrapping_mul(times)) {
                0 => self.0.remove(&base),
                sum => self.0.insert(base, sum),
            };
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Splitter {
    balances: FxHashMap<TypeId, Rc<Balance>>,
}

/// One search through the parts of a context.
struct Choice<'c> {
    uses: &'c Uses,
    balances: Vec<Rc<Balance>>,
    /// How many of each kind of use are taken, once that is decided.
    taken: Vec<Option<usize>>,
    /// What the uses that are still to be taken must add up to.
    owed: Balance,
    found: Vec<(Uses, Uses)>,
}

impl Splitter {
    fn balance(
        &mut self,
        ty: TypeId,
        types: &Types,
        budget: &mut Budget,
    ) -> Result<Rc<Balance>, Limit> {
        if let Some(known) = self.balances.get(&ty) {
            return Ok(known.clone());
        }
        let mut sum = Balance::default();
        let parts = match types.get(ty) {
            Type::Base(_) => {
                sum.0.insert(ty, 1);
                Vec::new()
            }
            Type::Arrow(domain, result) => vec![(*domain, -1), (*result, 1)],
            Type::Multiset(elements) => {
                copies(elements).map(|(element, count)| (element, count as i64)).collect()
            }
        };
        for (part, times) in parts {
            sum.add(&*deeper(|| self.balance(part, types, budget))?, times, budget)?;
        }
        budget.build(1 + sum.0.len())?;
        Ok(self.balances.entry(ty).or_insert(Rc::new(sum)).clone())
    }

    pub fn is_balanced(
        &mut self,
        uses: &Uses,
        ty: TypeId,
        types: &Types,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let mut owed = Balance::clone(&*self.balance(ty, types, budget)?);
        for one in uses.all() {
            owed.add(&*self.balance(one.ty, types, budget)?, -(one.count as i64), budget)?;
        }
        Ok(owed.0.is_empty())
    }

    /// Each part of `uses` that is in balance with `ty`, and the rest.
    pub fn splits(
        &mut self,
        uses: &Uses,
        ty: TypeId,
        types: &Types,
        budget: &mut Budget,
    ) -> Result<Vec<(Uses, Uses)>, Limit> {
        let balances = uses.all().iter().map(|one| self.balance(one.ty, types, budget));
        let mut choice = Choice {
            uses,
            balances: balances.collect::<Result<_, _>>()?,
            taken: vec![None; uses.all().len()],
            owed: Balance::clone(&*self.balance(ty, types, budget)?),
            found: Vec::new(),
        };
        choice.go_on(budget)?;
        Ok(choice.found)
    }
}

impl Choice<'_> {
    /// Decides a use that bears on what is owed first, so that a dead end shows soon.
    fn go_on(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let kinds = self.taken.len();
        budget.spend(2 * Budget::VISIT + 2 * kinds as u64)?;
        let owed = self.owed.0.keys().next();
        let bears =
            |place: usize| owed.is_none_or(|base| self.balances[place].0.contains_key(base));
        let Some(place) = (0..kinds).find(|&place| self.taken[place].is_none() && bears(place))
        else {
            if owed.is_none() {
                budget.build(2 + kinds / 2)?;
                let taken = |place: usize| self.taken[place].unwrap_or(0);
                let own = self.uses.recounted(|place, _| taken(place));
                self.found.push((own, self.uses.recounted(|place, one| one.count - taken(place))));
            }
            return Ok(());
        };
        let (balance, most) = (self.balances[place].clone(), self.uses.all()[place].count);
        for count in 0..=most {
            self.taken[place] = Some(count);
            deeper(|| self.go_on(budget))?;
            self.owed.add(&balance, -1, budget)?;
        }
        self.taken[place] = None;
        self.owed.add(&balance, most as i64 + 1, budget)
    }
}
