//! Reference-counted cells in one vector. It is several times faster than the allocator, its size
//! is known, and dropping it never recurses.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A counted reference to a cell. Copying it does not count: call [`Pool::retain`].
pub(super) struct Ref<T>(u32, PhantomData<T>);

struct Slot<T> {
    /// The number of references. In a free slot, the next free one.
    count: u32,
    cell: T,
}

pub(super) struct Pool<T> {
    slots: Vec<Slot<T>>,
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
                *slot = Slot { count: 1, cell };
                Ref(index, PhantomData)
            }
            None => self.grow(cell),
        }
    }

    #[cold]
    fn grow(&mut self, cell: T) -> Ref<T> {
        self.slots.push(Slot { count: 1, cell });
        Ref(self.slots.len() as u32 - 1, PhantomData)
    }

    #[inline(always)]
    pub fn retain(&mut self, reference: Ref<T>) -> Ref<T> {
        self.slots[reference.0 as usize].count += 1;
        reference
    }

    /// Gives up a reference. The last one gets the cell, with the references that it holds.
    #[inline(always)]
    pub fn release(&mut self, reference: Ref<T>) -> Option<T> {
        let slot = &mut self.slots[reference.0 as usize];
        if slot.count > 1 {
            slot.count -= 1;
            return None;
        }
        slot.count = std::mem::replace(&mut self.first_free, reference.0);
        Some(slot.cell)
    }

    #[inline(always)]
    pub fn is_shared(&self, reference: Ref<T>) -> bool {
        self.slots[reference.0 as usize].count > 1
    }
}

impl<T> Ref<T> {
    /// The first cell that was added to its pool.
    pub const FIRST: Self = Self(0, PhantomData);
}

impl<T> Index<Ref<T>> for Pool<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, reference: Ref<T>) -> &T {
        &self.slots[reference.0 as usize].cell
    }
}

impl<T> IndexMut<Ref<T>> for Pool<T> {
    #[inline(always)]
    fn index_mut(&mut self, reference: Ref<T>) -> &mut T {
        &mut self.slots[reference.0 as usize].cell
    }
}

impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Ref<T> {}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}
