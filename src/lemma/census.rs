//! The terms of each size, numbered in the order of `bang generate`, so that any stretch of them
//! can be made without the rest. Small parts are made once, and shared by all the terms above them.

use std::ops::Range;
use std::rc::Rc;

use crate::calculus::{Calculus, binder_name};
use crate::term::{Constructor, Name, Term};

/// The terms of this size can still be numbered in 128 bits.
pub(crate) const MOST_NODES: usize = 30;
/// All terms of one size and depth are kept, if they are at most so many.
const MOST_KEPT: u128 = 4_096;

/// A size, and the number of binders above.
#[derive(Clone, Copy)]
pub(super) struct SizeAndDepth {
    pub nodes: usize,
    pub depth: usize,
}

/// The terms with one constructor at the root, and children of given sizes.
#[derive(Clone, Copy)]
struct TermFamily {
    constructor: Constructor,
    first: SizeAndDepth,
    second: Option<SizeAndDepth>,
}

#[derive(Clone, Default)]
struct Known {
    count: Option<u128>,
    terms: Option<Rc<[Term]>>,
}

/// Each thread has its own, so that no two count references to the same node.
pub(super) struct Census {
    constructors: &'static [Constructor],
    free: Vec<Name>,
    binders: Vec<Name>,
    known: Vec<Known>,
}

impl Census {
    pub fn new(calculus: Calculus, free: &[Name]) -> Self {
        let binders = (0..)
            .map(binder_name)
            .filter(|name| !free.contains(name))
            .take(2 * MOST_NODES)
            .collect();
        let known = vec![Known::default(); (MOST_NODES + 1) * 2 * MOST_NODES];
        Self {
            constructors: calculus.definition().constructors(),
            free: free.to_vec(),
            binders,
            known,
        }
    }

    fn known(&mut self, slot: SizeAndDepth) -> &mut Known {
        &mut self.known[slot.depth * (MOST_NODES + 1) + slot.nodes]
    }

    fn blocks(
        &self,
        SizeAndDepth { nodes, depth }: SizeAndDepth,
    ) -> impl Iterator<Item = TermFamily> + use<> {
        self.constructors.iter().flat_map(move |&constructor| {
            let inner =
                depth + usize::from(matches!(constructor, Constructor::Lam | Constructor::Sub));
            let is_binary = matches!(constructor, Constructor::App | Constructor::Sub);
            let sizes = if is_binary { 1..nodes - 1 } else { nodes - 1..nodes };
            sizes.map(move |first| TermFamily {
                constructor,
                first: SizeAndDepth { nodes: first, depth: inner },
                second: is_binary.then(|| SizeAndDepth { nodes: nodes - 1 - first, depth }),
            })
        })
    }

    pub fn count(&mut self, slot: SizeAndDepth) -> u128 {
        if let Some(count) = self.known(slot).count {
            return count;
        }
        let count = match slot.nodes {
            1 => (slot.depth + self.free.len()) as u128,
            _ => self
                .blocks(slot)
                .fold(0, |sum: u128, block| sum.saturating_add(self.count_of(block))),
        };
        *self.known(slot).count.insert(count)
    }

    fn count_of(&mut self, block: TermFamily) -> u128 {
        self.count(block.first).saturating_mul(block.second.map_or(1, |second| self.count(second)))
    }

    /// Comes to the terms with these numbers, in order.
    pub fn each(
        &mut self,
        slot: SizeAndDepth,
        numbers: Range<u128>,
        visit: &mut dyn FnMut(&mut Self, &Term),
    ) {
        let count = self.count(slot);
        if count > MOST_KEPT {
            return self.make(slot, numbers, visit);
        }
        let kept = self.known(slot).terms.clone().unwrap_or_else(|| {
            let mut terms = Vec::new();
            self.make(slot, 0..count, &mut |_, term| terms.push(term.clone()));
            self.known(slot).terms.insert(terms.into()).clone()
        });
        kept[numbers.start as usize..numbers.end as usize]
            .iter()
            .for_each(|term| visit(self, term));
    }

    fn make(
        &mut self,
        slot: SizeAndDepth,
        numbers: Range<u128>,
        visit: &mut dyn FnMut(&mut Self, &Term),
    ) {
        if slot.nodes == 1 {
            for number in numbers.start as usize..numbers.end as usize {
                let leaf = number
                    .checked_sub(slot.depth)
                    .map_or_else(|| Term::bound(number as u32), |free| Term::free(self.free[free]));
                visit(self, &leaf);
            }
            return;
        }
        let mut start = 0u128;
        for block in self.blocks(slot) {
            let end = start.saturating_add(self.count_of(block));
            if numbers.start.max(start) < numbers.end.min(end) {
                self.make_block(
                    block,
                    slot.depth,
                    numbers.start.max(start) - start..numbers.end.min(end) - start,
                    visit,
                );
            }
            start = end;
        }
    }

    fn make_block(
        &mut self,
        block: TermFamily,
        depth: usize,
        numbers: Range<u128>,
        visit: &mut dyn FnMut(&mut Self, &Term),
    ) {
        let name = self.binders[depth];
        let Some(second) = block.second else {
            return self.each(block.first, numbers, &mut |census, child| {
                let term = match block.constructor {
                    Constructor::Lam => Term::lam(name, child.clone()),
                    Constructor::Bang => Term::bang(child.clone()),
                    _ => Term::der(child.clone()),
                };
                visit(census, &term);
            });
        };
        let seconds = self.count(second);
        let firsts = numbers.start / seconds..numbers.end.div_ceil(seconds);
        let mut start = firsts.start * seconds;
        self.each(block.first, firsts, &mut |census, first| {
            let wanted = numbers.start.saturating_sub(start)..seconds.min(numbers.end - start);
            census.each(second, wanted, &mut |census, second| {
                let term = match block.constructor {
                    Constructor::Sub => Term::sub(name, first.clone(), second.clone()),
                    _ => Term::app(first.clone(), second.clone()),
                };
                visit(census, &term);
            });
            start += seconds;
        });
    }

    /// Each term of the slot is as likely as any other.
    pub fn random(&mut self, slot: SizeAndDepth, rng: &mut fastrand::Rng) -> Option<Term> {
        let (count, mut found) = (self.count(slot), None);
        let number = (count > 0).then(|| rng.u128(..count))?;
        self.each(slot, number..number + 1, &mut |_, term| found = Some(term.clone()));
        found
    }
}
