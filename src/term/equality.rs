//! α-equality.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashSet;

use super::{Kind, Term};

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let mut compared = FxHashSet::default();
        let mut pending = Vec::new();
        let mut next = Some((self, other));
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            if left.is(right) {
                continue;
            }
            let alike = match (left.kind(), right.kind()) {
                (Kind::Bound(left), Kind::Bound(right)) => left == right,
                (Kind::Free(left), Kind::Free(right)) => left == right,
                (left, right) => discriminant(left) == discriminant(right),
            };
            if !alike || left.fingerprint() != right.fingerprint() {
                return false;
            }
            let may_repeat = left.is_worth_remembering() || right.is_worth_remembering();
            if !may_repeat || compared.insert((left.address(), right.address())) {
                pending.extend(left.children().zip(right.children()));
            }
        }
        true
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}
