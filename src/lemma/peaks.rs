//! The cases of a proof of confluence: the ways in which two steps from one term meet again.

use indexmap::IndexMap;

use super::claim::{ArrowId, RelationArrow};
use super::space::{Space, Successor, TermId};
use super::sweep::{self, SweepTotals, WORK_A_TERM};
use super::{Advance, Plan};
use crate::calculus::{Calculus, Relation, RuleIndex};
use crate::limits::{Budget, Limit};
use crate::reduce::Way;
use crate::term::Term;

const ARROW: ArrowId = ArrowId(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum PeakClosure {
    Never,
    /// A limit ended the search for a common reduct.
    Undecided,
    Closes,
}

/// The smallest term with this case.
#[derive(Clone, Debug)]
pub(crate) struct Peak {
    pub meeting: PeakClosure,
    /// Each has one of the two steps, and then those to the nearest common reduct.
    pub sides: [Way; 2],
    /// How often the case came.
    pub count: u64,
}

/// The rule of each side's first step, and those of its other steps.
type PeakCase = (PeakClosure, [RuleIndex; 2], [Vec<RuleIndex>; 2]);

#[derive(Debug, Default)]
pub(crate) struct Peaks {
    cases: IndexMap<PeakCase, Peak>,
    pub up_to: usize,
    pub terms: u64,
    /// The terms whose own steps a limit kept from being found.
    pub undecided: u64,
    pub is_stopped: bool,
    work: u64,
}

impl SweepTotals for Peaks {
    fn add(&mut self, later: Self) {
        for (case, peak) in later.cases {
            self.cases.entry(case).and_modify(|known| known.count += peak.count).or_insert(peak);
        }
        self.terms += later.terms;
        self.undecided += later.undecided;
        self.work += later.work;
        self.is_stopped = later.is_stopped;
    }

    fn is_final(&self) -> bool {
        self.is_stopped
    }

    fn work(&self) -> u64 {
        self.work
    }
}

impl Peaks {
    pub fn of(
        calculus: Calculus,
        relation: &Relation,
        plan: &Plan,
        budget: &Budget,
        report: &(dyn Fn(Advance) + Sync),
    ) -> Self {
        let arrows = [RelationArrow { calculus, relation: relation.clone() }];
        let examiner = || {
            let mut space = Space::new(&arrows, budget);
            move |term: &Term, peaks: &mut Self| {
                match peaks.examine(&mut space, term) {
                    Err(Limit::Cancelled) => return peaks.is_stopped = true,
                    Err(_) => peaks.undecided += 1,
                    Ok(()) => {}
                }
                peaks.terms += 1;
                peaks.work += WORK_A_TERM + space.budget.spent();
            }
        };
        let (mut peaks, up_to) = sweep::every_term(calculus, plan, budget, examiner, report);
        peaks.cases.sort_keys();
        Self { up_to, ..peaks }
    }

    /// Those that do not close come first, and then they go by their rules.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = &Peak> {
        self.cases.values()
    }

    /// `None` if a limit has left that open.
    pub fn all_close(&self) -> Option<bool> {
        match self.cases().next().map(|worst| worst.meeting) {
            Some(PeakClosure::Never) => Some(false),
            Some(PeakClosure::Undecided) => None,
            Some(PeakClosure::Closes) | None => (self.undecided == 0).then_some(true),
        }
    }

    fn examine(&mut self, space: &mut Space, term: &Term) -> Result<(), Limit> {
        let peak = space.start(term);
        let steps = space.steps(peak, ARROW)?;
        for (one, other) in
            steps.clone().flat_map(|one| (one + 1..steps.end).map(move |other| (one, other)))
        {
            let first = [space.edge(one), space.edge(other)];
            let (meeting, rest) = match nearest_meeting(space, first.map(|edge| edge.to)) {
                Ok(Some(rest)) => (PeakClosure::Closes, rest),
                Ok(None) => (PeakClosure::Never, Default::default()),
                Err(Limit::Cancelled) => return Err(Limit::Cancelled),
                Err(_) => (PeakClosure::Undecided, Default::default()),
            };
            let mut sides = [0, 1].map(|side| [&first[side..=side], &rest[side]].concat());
            let rules = |side: &[Successor]| side.iter().map(|edge| edge.rule).collect::<Vec<_>>();
            sides.sort_by_key(|side| rules(side));
            let case = (
                meeting,
                sides.each_ref().map(|side| side[0].rule),
                sides.each_ref().map(|side| rules(&side[1..])),
            );
            let new = || Peak {
                meeting,
                sides: sides.each_ref().map(|side| space.way(peak, ARROW, side)),
                count: 0,
            };
            self.cases.entry(case).or_insert_with(new).count += 1;
        }
        Ok(())
    }
}

/// The steps from each of two terms to a common reduct, as few as can be.
fn nearest_meeting(
    space: &mut Space,
    ends: [TermId; 2],
) -> Result<Option<[Vec<Successor>; 2]>, Limit> {
    let reaches = ends.map(|end| space.reach(end, ARROW, false));
    let common = reaches[0].terms.keys().filter(|id| reaches[1].terms.contains_key(*id));
    let ways = common.map(|&id| [0, 1].map(|side| reaches[side].steps_to(id, ends[side])));
    match ways.min_by_key(|[one, other]| (one.len() + other.len(), one.len().max(other.len()))) {
        Some(ways) => Ok(Some(ways)),
        None => reaches[0].limit.or(reaches[1].limit).map_or(Ok(None), Err),
    }
}
