//! The topics of practice, and how the user has done in each.

use strum::EnumCount;

/// In teaching order.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, EnumCount, strum::VariantArray, strum::Display,
)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Topic {
    #[default]
    Redexes,
    Step,
    #[strum(serialize = "(b,e)")]
    Counts,
    Clash,
    Translate,
    Derivation,
    Inhabit,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    /// At the first try.
    pub right: usize,
    pub asked: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Score {
    pub topic: Topic,
    tallies: [Tally; Topic::COUNT],
}

impl Score {
    pub const LEVELS: usize = 4;
    const RIGHT_ANSWERS_A_LEVEL: usize = 2;

    pub fn tally(&self) -> Tally {
        self.tallies[self.topic as usize]
    }

    pub fn total(&self) -> Tally {
        let sum = |part: fn(&Tally) -> usize| self.tallies.iter().map(part).sum();
        Tally { right: sum(|tally| tally.right), asked: sum(|tally| tally.asked) }
    }

    pub fn add(&mut self, result: Tally) {
        let tally = &mut self.tallies[self.topic as usize];
        (tally.right, tally.asked) = (tally.right + result.right, tally.asked + result.asked);
    }

    /// From 1.
    pub fn level(&self) -> usize {
        (1 + self.tally().right / Self::RIGHT_ANSWERS_A_LEVEL).min(Self::LEVELS)
    }

    pub fn has_mastered_the_topic(&self) -> bool {
        self.tally().right >= Self::LEVELS * Self::RIGHT_ANSWERS_A_LEVEL
    }
}
