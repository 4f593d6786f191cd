//! Room to recurse as deep as a term or a type goes.
//!
//! A native stack grows. A browser's does not, so there the levels are counted, and work that
//! would go too deep stops at a limit.

pub(crate) use self::kind::*;

#[cfg(not(target_family = "wasm"))]
mod kind {
    /// How deep a text may nest, with its digits grouped as a message has them.
    pub(crate) const MAX_NESTING: (usize, &str) = (100_000, "100,000");

    /// Runs one level of a recursion, on more stack if little is left.
    #[inline]
    pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
        const SPARE: usize = 64 << 10;
        const SEGMENT: usize = 2 << 20;
        stacker::maybe_grow(SPARE, SEGMENT, level)
    }

    /// Runs a library's recursion, which does not call [`deeper`].
    pub(crate) fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
        stacker::maybe_grow(bytes, bytes, work)
    }

    #[inline]
    pub(crate) fn is_full() -> bool {
        false
    }
}

#[cfg(target_family = "wasm")]
mod kind {
    use std::cell::Cell;

    pub(crate) const MAX_NESTING: (usize, &str) = (1_000, "1,000");

    thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

    pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
        DEPTH.set(DEPTH.get() + 1);
        let result = level();
        DEPTH.set(DEPTH.get() - 1);
        result
    }

    pub(crate) fn with_room<T>(_bytes: usize, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline]
    pub(crate) fn is_full() -> bool {
        DEPTH.get() > MAX_NESTING.0
    }

    /// Whatever runs while this job waits has a stack of its own.
    pub(crate) fn while_waiting(wait: impl FnOnce()) {
        let depth = DEPTH.replace(0);
        wait();
        DEPTH.set(depth);
    }
}
