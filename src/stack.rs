//! Room to recurse as deep as a term or a type goes.

/// Runs one level of a recursion, on more stack if little is left.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    const SPARE: usize = 64 << 10;
    const SEGMENT: usize = 2 << 20;
    stacker::maybe_grow(SPARE, SEGMENT, level)
}
