//! Checks the witness of a loop that grows: first its steps, and then that its part comes back.

use super::claim::WrittenSequence;
use super::verdict::{Fault, Verdict};
use crate::limits::Budget;
use crate::reduce::{Claimed, Flaw, Reduction, Witness};

pub(super) fn check(
    halves: &[WrittenSequence; 2],
    reduction: Reduction,
    verdict: &mut Verdict,
    budget: &mut Budget,
) {
    let [lead, cycle] = halves.each_ref().map(|half| {
        let Verdict { faults, limit, steps, .. } = super::sequence::check(half, budget);
        let placed =
            |fault: Fault| Fault { message: format!("in the witness, {}", fault.message), ..fault };
        verdict.faults.extend(faults.into_iter().map(placed));
        verdict.limit = verdict.limit.or(limit);
        let steps = steps.into_iter().map(|step| (Some(step.rule), step.term));
        Claimed { start: half.start.clone(), steps: steps.collect() }
    });
    if !verdict.faults.is_empty() || verdict.limit.is_some() {
        return;
    }
    match Witness::verify(&lead, &cycle, reduction, budget) {
        Ok(_) => {}
        Err(Flaw::Limit(limit)) => verdict.limit = Some(limit),
        Err(flaw) => {
            let [lead, cycle] = halves;
            let half =
                if matches!(flaw, Flaw::NotReached | Flaw::WrongLead(_)) { lead } else { cycle };
            let end = half.steps.last().map_or(&half.start_span, |step| &step.term_span);
            verdict.faults.push(Fault::new(0, end.clone(), format!("in the witness, {flaw}")));
        }
    }
}
