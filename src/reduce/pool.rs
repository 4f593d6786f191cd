//! Reference-counted cells in one vector. It is several times faster than the allocator, its size
//! is known, and dropping it never recurses.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A counted reference to a cell. Copying it does not count: call [`Pool::retain`].
#[derive(Clone, Copy)]
pub(super) struct Ref<T> {
    index: u32,
    generation: Generation,
    cell: PhantomData<T>,
}

/// How often a slot has been freed. A debug build counts it, and so stops at a reference that has
/// outlived its cell for want of a `retain`. In a release build it takes no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Generation(#[cfg(debug_assertions)] u32);

impl Generation {
    const FIRST: Self = Self(
        #[cfg(debug_assertions)]
        0,
    );

    #[inline(always)]
    fn advance(&mut self) {
        #[cfg(debug_assertions)]
        {
            self.0 = self.0.wrapping_add(1);
        }
    }
}

struct PoolSlot<T> {
    /// The number of references. In a free slot, the next free one.
    count: u32,
    generation: Generation,
    cell: T,
}

pub(super) struct Pool<T> {
    slots: Vec<PoolSlot<T>>,
    first_free: u32,
}

const NO_SLOT: u32 = u32::MAX;

impl<T: Copy> Pool<T> {
    pub fn new() -> Self {
        Self { slots: Vec::new(), first_free: NO_SLOT }
    }

    /// The most cells that were ever alive at once.
    pub fn peak(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn add(&mut self, cell: T) -> Ref<T> {
        let index = self.first_free;
        match self.slots.get_mut(index as usize) {
            Some(slot) => {
                self.first_free = slot.count;
                (slot.count, slot.cell) = (1, cell);
                Ref { index, generation: slot.generation, cell: PhantomData }
            }
            None => self.grow(cell),
        }
    }

    #[cold]
    fn grow(&mut self, cell: T) -> Ref<T> {
        self.slots.push(PoolSlot { count: 1, generation: Generation::FIRST, cell });
        Ref { index: self.slots.len() as u32 - 1, ..Ref::FIRST }
    }

    #[inline(always)]
    pub fn retain(&mut self, reference: Ref<T>) -> Ref<T> {
        self.slot_mut(reference).count += 1;
        reference
    }

    /// Gives up a reference. The last one gets the cell, with the references that it holds.
    #[inline(always)]
    pub fn release(&mut self, reference: Ref<T>) -> Option<T> {
        let first_free = self.first_free;
        let slot = self.slot_mut(reference);
        if slot.count > 1 {
            slot.count -= 1;
            return None;
        }
        slot.count = first_free;
        slot.generation.advance();
        let cell = slot.cell;
        self.first_free = reference.index;
        Some(cell)
    }

    #[inline(always)]
    pub fn is_shared(&self, reference: Ref<T>) -> bool {
        self.slot(reference).count > 1
    }

    #[inline(always)]
    fn slot(&self, reference: Ref<T>) -> &PoolSlot<T> {
        let slot = &self.slots[reference.index as usize];
        debug_assert_eq!(slot.generation, reference.generation, "this cell has been freed");
        slot
    }

    #[inline(always)]
    fn slot_mut(&mut self, reference: Ref<T>) -> &mut PoolSlot<T> {
        let slot = &mut self.slots[reference.index as usize];
        debug_assert_eq!(slot.generation, reference.generation, "this cell has been freed");
        slot
    }
}

impl<T> Ref<T> {
    /// The first cell that was added to its pool.
    pub const FIRST: Self = Self { index: 0, generation: Generation::FIRST, cell: PhantomData };

    /// No other cell that is alive has the same.
    pub fn slot(self) -> usize {
        self.index as usize
    }
}

impl<T: Copy> Index<Ref<T>> for Pool<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, reference: Ref<T>) -> &T {
        &self.slot(reference).cell
    }
}

impl<T: Copy> IndexMut<Ref<T>> for Pool<T> {
    #[inline(always)]
    fn index_mut(&mut self, reference: Ref<T>) -> &mut T {
        &mut self.slot_mut(reference).cell
    }
}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl<T> Eq for Ref<T> {}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

#[cfg(all(test, debug_assertions))]
#[test]
#[should_panic = "this cell has been freed"]
fn a_reference_that_was_not_retained_cannot_read_its_slots_next_cell() {
    let mut pool = Pool::new();
    let stale = pool.add("old");
    pool.release(stale);
    pool.add("new");
    pool.is_shared(stale);
}
