//! Variables by number, and sets of them that fit into two words.

/// A binder and its occurrences have the same number. An inner binder may shadow an outer one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct VariableNumber(pub u32);

/// The set is exact for the variables below this number.
const EXACT: u32 = u64::BITS;

/// It may seem to hold a variable that it does not, which costs only time.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Variables {
    /// One bit for each variable below `EXACT`.
    low: u64,
    /// The other variables are all below this number. It is 0 if there are none.
    high_end: u32,
}

impl Variables {
    pub fn of(VariableNumber(number): VariableNumber) -> Self {
        match number {
            ..EXACT => Self { low: 1 << number, high_end: 0 },
            _ => Self { low: 0, high_end: number + 1 },
        }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low | other.low, high_end: self.high_end.max(other.high_end) }
    }

    pub fn without(self, VariableNumber(number): VariableNumber) -> Self {
        match number {
            ..EXACT => Self { low: self.low & !(1 << number), ..self },
            _ if number + 1 != self.high_end => self,
            EXACT => Self { high_end: 0, ..self },
            _ => Self { high_end: number, ..self },
        }
    }

    pub fn may_hold(self, VariableNumber(number): VariableNumber) -> bool {
        if number < EXACT { self.low >> number & 1 == 1 } else { number < self.high_end }
    }

    pub fn may_meet(self, other: Self) -> bool {
        self.low & other.low != 0 || self.high_end.min(other.high_end) != 0
    }

    /// A variable that is not in the set. Written binders have the lowest numbers, so it avoids those.
    pub fn fresh(self) -> Option<VariableNumber> {
        let number = (!self.low).checked_ilog2().unwrap_or(self.high_end.max(EXACT));
        (number < u32::MAX).then_some(VariableNumber(number))
    }
}
