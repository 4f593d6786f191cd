//! Whether an open goal can be closed, and how.

use super::{Derivability, Derivation, NodeId, Typing, derive, infer};
use crate::limits::{Budget, Limit};
use crate::syntax::Printer;

pub(crate) enum Guidance {
    /// By the subtree at this node.
    Closes(Derivation, NodeId),
    /// With the reason.
    Impossible(String),
    /// In a tight system, the goal is off the inferred derivation. It has what that one has there.
    Unknown(Option<String>),
    Limit(Limit),
}

impl Derivation {
    pub fn guide(&self, goal: NodeId, printer: Printer, budget: &mut Budget) -> Guidance {
        if self.system.has_counters() {
            return self.follow_inference(goal, printer, budget).unwrap_or_else(Guidance::Limit);
        }
        match derive(self, goal, printer, budget) {
            Derivability::Derivable(derivation) => Guidance::Closes(derivation, NodeId::ROOT),
            Derivability::Underivable(refusal) => Guidance::Impossible(refusal.message),
            Derivability::Limit(limit) => Guidance::Limit(limit),
        }
    }

    /// Looks for the goal in the tight derivation of the root's term, and then in that of its own.
    fn follow_inference(
        &self,
        goal: NodeId,
        printer: Printer,
        budget: &mut Budget,
    ) -> Result<Guidance, Limit> {
        const COLUMNS: usize = 100;
        let mut types = self.types.clone();
        let (wanted, mut nearest) = (self.judgement_in(goal, &mut types), None);
        for (start, path) in [(NodeId::ROOT, self.path(goal)), (goal, Vec::new())] {
            let inferred = match infer(
                &self.open_term(start),
                self.system.calculus(),
                self.system,
                printer,
                budget,
            )
            .1
            {
                Typing::Typable(inferred) => inferred,
                Typing::Limit(limit) => return Err(limit),
                Typing::Clash(_) if start == goal => {
                    return Ok(Guidance::Impossible("its term reaches a clash".into()));
                }
                Typing::Loop(_) if start == goal => {
                    return Ok(Guidance::Impossible("its term loops".into()));
                }
                Typing::Clash(_) | Typing::Loop(_) | Typing::Bug(_) => continue,
            };
            for id in inferred.nodes_at(&path) {
                budget.spend(inferred.subtree(id).len() as u64 * Budget::VISIT)?;
                let found = inferred.judgement_in(id, &mut types);
                let counts_alike =
                    wanted.counters.is_none() || wanted.counters == inferred.counters(id);
                if found.ty == wanted.ty
                    && found.context.assumptions == wanted.context.assumptions
                    && found.term == wanted.term
                    && counts_alike
                {
                    return Ok(Guidance::Closes(inferred, id));
                }
                let counters = inferred.counters(id).unwrap_or_default();
                nearest.get_or_insert_with(|| {
                    format!("{counters} {}", inferred.brief_judgement(id, printer, COLUMNS))
                });
            }
        }
        Ok(Guidance::Unknown(nearest))
    }
}
