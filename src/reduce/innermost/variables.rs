//! Variables by number, and sets of them that fit into two words.

/// A binder and its occurrences have the same number. An inner binder may shadow an outer one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct VariableNumber(pub u32);

/// The set is exact for the variables below this number.
const EXACT: u32 = u64::BITS;

/// It may seem to hold a variable that it does not, which costs only time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Variables {
    /// One bit for each variable below `EXACT`.
    low: u64,
    /// The other variables lie in `high_start..high_end`.
    high_start: u32,
    high_end: u32,
}

impl Variables {
    pub const NONE: Self = Self { low: 0, high_start: u32::MAX, high_end: 0 };

    pub fn of(VariableNumber(number): VariableNumber) -> Self {
        match number {
            ..EXACT => Self { low: 1 << number, ..Self::NONE },
            _ => Self { low: 0, high_start: number, high_end: number + 1 },
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: self.low | other.low,
            high_start: self.high_start.min(other.high_start),
            high_end: self.high_end.max(other.high_end),
        }
    }

    pub fn without(self, VariableNumber(number): VariableNumber) -> Self {
        match number {
            ..EXACT => Self { low: self.low & !(1 << number), ..self },
            _ if number + 1 != self.high_end => self,
            _ if number == self.high_start => Self { low: self.low, ..Self::NONE },
            _ => Self { high_end: number, ..self },
        }
    }

    pub fn may_meet(self, other: Self) -> bool {
        self.low & other.low != 0
            || self.high_start < other.high_end && other.high_start < self.high_end
    }

    /// A variable that is not in the set. Written binders have the lowest numbers, so it avoids those.
    pub fn fresh(self) -> Option<VariableNumber> {
        let number = (!self.low).checked_ilog2().unwrap_or(self.high_end.max(EXACT));
        (number < u32::MAX).then_some(VariableNumber(number))
    }
}
