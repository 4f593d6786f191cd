//! Whether some path through a sequence's terms has the counts that are stated.

use std::collections::VecDeque;
use std::fmt;

use rustc_hash::FxHashSet;

use super::{Finding, Objection, StatedCounts, require};
use crate::check::claim::WrittenSequence;
use crate::limits::{Budget, Limit};
use crate::reduce::{Arrow, Counts, Reduction, evaluate};
use crate::term::Term;

impl StatedCounts {
    pub fn are(self, counts: Counts) -> bool {
        self.b.is_none_or(|b| b == counts.b) && self.e.is_none_or(|e| e == counts.e)
    }

    /// What is left after these steps, unless they are too many.
    fn minus(self, counts: Counts) -> Option<Self> {
        let minus = |left: Option<u128>, taken| {
            left.map_or(Some(None), |left| left.checked_sub(taken).map(Some))
        };
        Some(Self { b: minus(self.b, counts.b)?, e: minus(self.e, counts.e)? })
    }
}

impl fmt::Display for StatedCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [b, e] =
            [self.b, self.e].map(|count| count.map_or("_".into(), |count| count.to_string()));
        write!(f, "({b},{e})")
    }
}

/// `found` has the counts of one path for each of the steps that are spoken of.
pub(super) fn check(
    stated: StatedCounts,
    written: &WrittenSequence,
    found: &[Counts],
    budget: &mut Budget,
) -> Finding {
    let (sequence, reduction) = (&written.sequence, written.reduction);
    let steps = &sequence.steps[..found.len()];
    require(
        steps.iter().all(|step| step.arrow != Arrow::Convertible),
        "`=β` takes no steps, so there is nothing to count",
    )?;
    let total = found.iter().try_fold(Counts::default(), |sum, &counts| sum.plus(counts))?;
    if stated.are(total) {
        return Ok(());
    }
    let wrong = Err(Objection::False(format!("the steps count (b,e) = {total}, not {stated}")));
    if !steps.is_empty() && steps.iter().all(|step| step.arrow.is_single()) {
        return wrong;
    }
    // This is how `reduce` itself counts, also once round a loop.
    let evaluation = match written.strategy {
        Some(strategy) => strategy.evaluate(&sequence.start, reduction, budget),
        None => evaluate(&sequence.start, reduction, budget),
    };
    if steps.len() <= 1
        && evaluation.end.term() == Some(sequence.after(steps.len()))
        && stated.are(evaluation.counts)
    {
        return Ok(());
    }
    let has_one_path = written.strategy.is_some_and(|strategy| strategy.order().is_some());
    if (has_one_path || reduction.has_diamond()) && evaluation.end.normal_form().is_some() {
        return wrong;
    }
    let (mut left, mut leaps) = (Some(stated), Vec::new());
    for ((from, step), &counts) in sequence.terms().zip(steps).zip(found) {
        if step.arrow.is_single() {
            left = left.and_then(|left| left.minus(counts));
        } else {
            leaps.push(Leap { from, to: &step.term, reduction: written.reduction_of(step) });
        }
    }
    match left {
        Some(left) if has_path(&leaps, left, budget)? => Ok(()),
        _ => require(
            false,
            format!("no path through these terms counts (b,e) = {stated}; one counts {total}"),
        ),
    }
}

struct Leap<'l> {
    from: &'l Term,
    to: &'l Term,
    reduction: Reduction,
}

/// Tries every path that does not pass the counts.
fn has_path(leaps: &[Leap], wanted: StatedCounts, budget: &mut Budget) -> Result<bool, Limit> {
    let Some(first) = leaps.first() else { return Ok(false) };
    let mut seen = FxHashSet::default();
    let mut pending = VecDeque::from([(0, first.from.clone(), wanted)]);
    while let Some((number, term, left)) = pending.pop_front() {
        if !seen.insert((number, term.clone(), left.b, left.e)) {
            continue;
        }
        if seen.len() > budget.limits().max_terms {
            return Err(Limit::Terms(budget.limits().max_terms));
        }
        if term == *leaps[number].to {
            match leaps.get(number + 1) {
                Some(next) => pending.push_front((number + 1, next.from.clone(), left)),
                None if left.are(Counts::default()) => return Ok(true),
                None => {}
            }
        }
        for redex in leaps[number].reduction.redexes(&term) {
            if let Some(left) = left.minus(redex.rule.cost()) {
                pending.push_back((number, redex.fire(&term, budget)?, left));
            }
        }
    }
    Ok(false)
}
