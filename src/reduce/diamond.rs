//! Where two reductions meet. It is searched for, never assumed.

use rustc_hash::FxHashMap;

#[cfg(feature = "program")]
use super::Redex;
use super::{Graph, Reduction, Run, Step};
use crate::limits::{Budget, Limit};
use crate::term::Term;

pub(crate) enum Meeting {
    /// The steps from each side to a common term.
    #[cfg_attr(not(feature = "program"), expect(dead_code))]
    Found([Vec<Step>; 2]),
    /// Everything that either side reaches was seen.
    Never,
    Unknown(Limit),
}

/// Looks for a term that both reduce to: the nearest if it is near, otherwise along `dw`.
pub(crate) fn meet(terms: [&Term; 2], reduction: Reduction, budget: &mut Budget) -> Meeting {
    let max_terms = budget.limits().max_terms;
    let mut last = Meeting::Unknown(Limit::Terms(max_terms));
    for size in [64, 1024, max_terms] {
        if size == max_terms
            && let Some(sides) = meet_along_dw(terms, reduction, budget)
        {
            return Meeting::Found(sides);
        }
        last = meet_in_graphs(terms, reduction, size.min(max_terms), budget);
        if !matches!(last, Meeting::Unknown(Limit::Terms(_))) {
            break;
        }
    }
    last
}

fn meet_in_graphs(
    terms: [&Term; 2],
    reduction: Reduction,
    size: usize,
    budget: &mut Budget,
) -> Meeting {
    let [left, right] = terms.map(|term| Graph::explore(term, reduction, size, budget));
    let common =
        left.vertices().filter_map(|vertex| Some((vertex, right.find(left.term(vertex))?)));
    match (common.min_by_key(|&(l, r)| left.layer(l) + right.layer(r)), left.limit.or(right.limit))
    {
        (Some((l, r)), _) => Meeting::Found([left.path_to(l), right.path_to(r)]),
        (None, None) => Meeting::Never,
        (None, Some(limit)) => Meeting::Unknown(limit),
    }
}

fn meet_along_dw(
    terms: [&Term; 2],
    reduction: Reduction,
    budget: &mut Budget,
) -> Option<[Vec<Step>; 2]> {
    let [left, right] = terms.map(|term| Run::dw(term, reduction, budget));
    let on_right: FxHashMap<_, _> = right.terms().zip(0..).collect();
    let (l, r) = left.terms().enumerate().find_map(|(l, term)| Some((l, *on_right.get(term)?)))?;
    Some([left.steps[..l].to_vec(), right.steps[..r].to_vec()])
}

#[cfg(feature = "program")]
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
#[cfg(feature = "program")]
#[derive(Clone, Debug)]
pub(crate) struct Diamond {
    pub peak: Term,
    /// Each side's steps from the peak. The first is the chosen redex's.
    pub sides: [Vec<Step>; 2],
    pub closing: Closing,
}

#[cfg(feature = "program")]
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
                Meeting::Found(rest) => (Closing::Later, rest),
                Meeting::Never => (Closing::Never, Default::default()),
                Meeting::Unknown(limit) => (Closing::Unknown(limit), Default::default()),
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

#[cfg(feature = "program")]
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
