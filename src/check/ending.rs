//! Holds what a line of JSON says about the end of its sequence against that sequence.

use super::arrow::Length;
use super::claim::{StatedEnd, StatedOutcome, WrittenSequence};
use crate::limits::{Budget, Limit};
use crate::reduce::{Clash, Counts, Graph, Outcome, evaluate};
use crate::term::Term;

impl StatedEnd {
    /// What is false in it, for a sequence whose steps are right and add up to `counts`.
    pub fn falsehood(
        &self,
        sequence: &WrittenSequence,
        counts: Counts,
        budget: &mut Budget,
    ) -> Result<Option<String>, Limit> {
        let last = sequence.last();
        if self.term.as_ref().is_some_and(|term| term != last) {
            return Ok(Some("the line's \"term\" is not the one that its steps end in".into()));
        }
        if let Some(stated) = self.counts
            && let Some(counts) = self.known_counts(sequence, last, counts, budget)?
            && stated != counts
        {
            return Ok(Some(format!("the steps count (b,e) = {counts}, not {stated}")));
        }
        if let Some(stated) = self.size {
            let size = last.size(self.reduction.calculus)?;
            if size != stated {
                return Ok(Some(format!("the last term's \"size\" is {size}, not {stated}")));
            }
        }
        let Some(outcome) = self.outcome else { return Ok(None) };
        let is_normal = self.reduction.is_normal(last);
        let has_clash = Clash::find(last, self.reduction.calculus).is_some();
        let truth = match outcome {
            StatedOutcome::Normal | StatedOutcome::Clash if !is_normal => "is no normal form",
            StatedOutcome::Normal if has_clash => "holds a clash",
            StatedOutcome::Clash if !has_clash => "holds no clash",
            StatedOutcome::Loop | StatedOutcome::Limit if is_normal => "is a normal form",
            StatedOutcome::Loop
                if sequence.witness.is_none()
                    && !came_back(sequence)
                    && !self.loops(last, budget)? =>
            {
                "does not loop"
            }
            StatedOutcome::MeetsClash if !has_clash && !self.meets_clash(last, budget)? => {
                "reaches no clash"
            }
            _ => return Ok(None),
        };
        Ok(Some(format!("the line's \"outcome\" is false: the last term {truth}")))
    }

    /// Steps that are left out have counts only where every path to `last` has the same.
    fn known_counts(
        &self,
        sequence: &WrittenSequence,
        last: &Term,
        of_single_steps: Counts,
        budget: &mut Budget,
    ) -> Result<Option<Counts>, Limit> {
        if sequence.steps.iter().all(|step| step.arrow.length == Length::One) {
            return Ok(Some(of_single_steps));
        }
        if sequence.witness.is_some()
            || !sequence.reduction.has_diamond()
            || !self.reduction.is_normal(last)
        {
            return Ok(None);
        }
        let evaluation = evaluate(&sequence.start, self.reduction, budget);
        match evaluation.outcome {
            Outcome::Limit(limit) => Err(limit),
            _ => Ok(Some(evaluation.counts)),
        }
    }

    fn loops(&self, term: &Term, budget: &mut Budget) -> Result<bool, Limit> {
        if evaluate(term, self.reduction, budget).outcome == Outcome::Loop {
            return Ok(true);
        }
        // The random strategy may go round a cycle that `dw` avoids.
        let graph = Graph::explore(term, self.reduction, budget.limits().max_terms, budget);
        if graph.has_cycle() { Ok(true) } else { graph.limit.map_or(Ok(false), Err) }
    }

    fn meets_clash(&self, term: &Term, budget: &mut Budget) -> Result<bool, Limit> {
        let evaluation = evaluate(term, self.reduction, budget);
        match evaluation.outcome {
            Outcome::Limit(limit) if !evaluation.met_clash => Err(limit),
            _ => Ok(evaluation.met_clash),
        }
    }
}

/// Whether the last step leads to a term that stood before it.
fn came_back(sequence: &WrittenSequence) -> bool {
    sequence.steps.split_last().is_some_and(|(last, before)| {
        last.arrow.length == Length::One
            && (sequence.start == last.term || before.iter().any(|step| step.term == last.term))
    })
}
