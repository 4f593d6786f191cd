//! Two steps from one term, and whether their reducts meet.

use rustc_hash::FxHashMap;

use super::{Redex, meet};
use super::{Reduction, Step};
use crate::limits::{Budget, Limit};
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Closing {
    /// Both redexes give the same term.
    SameReduct,
    /// The reducts meet in one step each.
    OneStepEach,
    /// They meet, but not in one step each.
    Later,
    Never,
    /// They do not meet in one step each, and the search for more ended at a limit.
    Unknown(Limit),
}

/// Two steps from one term, and what it takes to bring them together.
#[derive(Clone, Debug)]
pub(crate) struct Diamond {
    pub peak: Term,
    /// Each side's steps from the peak. The first is the chosen redex's.
    pub sides: [Vec<Step>; 2],
    pub closing: Closing,
}

impl Diamond {
    pub fn new(
        peak: &Term,
        redexes: [&Redex; 2],
        reduction: Reduction,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let first =
            [reduction.step(peak, redexes[0], budget)?, reduction.step(peak, redexes[1], budget)?];
        let (closing, rest) = if first[0].term == first[1].term {
            (Closing::SameReduct, Default::default())
        } else if let Some(steps) = one_step_each(&first, reduction, budget)? {
            (Closing::OneStepEach, steps.map(|step| vec![step]))
        } else {
            match meet([&first[0].term, &first[1].term], reduction, budget) {
                Ok(Some(rest)) => (Closing::Later, rest),
                Ok(None) => (Closing::Never, Default::default()),
                Err(limit) => (Closing::Unknown(limit), Default::default()),
            }
        };
        let mut sides = first.map(|step| vec![step]);
        sides.iter_mut().zip(rest).for_each(|(side, rest)| side.extend(rest));
        Ok(Self { peak: peak.clone(), sides, closing })
    }

    /// Whether each side closes with the rule that the other one opened with.
    pub fn swaps_rules(&self) -> bool {
        matches!(&self.sides, [left, right] if self.closing == Closing::OneStepEach
            && left[0].rule == right[1].rule && left[1].rule == right[0].rule)
    }

    pub fn verdict(&self) -> String {
        let [left, right] = self.sides.each_ref().map(|side| side.len() - 1);
        match self.closing {
            Closing::SameReduct => {
                "both redexes give the same reduct, so there is nothing to close".into()
            }
            Closing::OneStepEach if self.swaps_rules() => {
                "it closes in one step each, with the rules swapped".into()
            }
            Closing::OneStepEach => "it closes in one step each".into(),
            Closing::Later => format!(
                "it does not close in one step each: the sides meet only after {left} and {right} more"
            ),
            Closing::Never => "it does not close: the two reducts have no reduct in common".into(),
            Closing::Unknown(limit) => {
                format!(
                    "it does not close in one step each, and no later meeting was found: {limit}"
                )
            }
        }
    }
}

fn one_step_each(
    first: &[Step; 2],
    reduction: Reduction,
    budget: &mut Budget,
) -> Result<Option<[Step; 2]>, Limit> {
    let left = reduction.steps(&first[0].term, budget)?;
    let right = reduction.steps(&first[1].term, budget)?;
    let mut by_term: FxHashMap<&Term, Vec<&Step>> = FxHashMap::default();
    right.iter().for_each(|step| by_term.entry(&step.term).or_default().push(step));
    let pairs =
        left.iter().flat_map(|l| by_term.get(&l.term).into_iter().flatten().map(move |r| [l, *r]));
    let is_swapped = |[l, r]: &[&Step; 2]| l.rule == first[1].rule && r.rule == first[0].rule;
    Ok(pairs
        .clone()
        .find(is_swapped)
        .or_else(|| pairs.clone().next())
        .map(|pair| pair.map(Step::clone)))
}
