//! Finds the first choice after which a derivation can no longer be finished.
//!
//! In a tight derivation, the rule for each part of the term says what the steps do to that part. So
//! all tight derivations of a term have the same rules, and types that differ only in their
//! constants, and the inferred one can stand for them all.

use super::{Derivation, Fate, Guidance, NodeId, Type, Types, infer};
use crate::limits::{Budget, Limit};
use crate::syntax::Printer;
use crate::term::Name;
use crate::typing::Untyped;

const COLUMNS: usize = 50;

pub(crate) struct WrongChoice {
    /// The node whose rule, or whose types for its premises, were chosen wrongly.
    pub node: NodeId,
    pub reason: String,
}

impl Derivation {
    pub fn first_wrong_choice(
        &self,
        printer: Printer,
        budget: &mut Budget,
    ) -> Result<Option<WrongChoice>, Limit> {
        let is_chosen = |&id: &NodeId| !self.rule(id).is_open();
        let chosen: Vec<_> = self.subtree(NodeId::ROOT).filter(is_chosen).collect();
        let tight = self.inferred_if_tight(printer, budget)?;
        // A wrong rule may have fixed the open multisets of earlier nodes, so the rules come first.
        if let Some(tight) = &tight {
            for &node in &chosen {
                budget.spend(tight.len() as u64)?;
                if let Some(reason) = self.fault_of_rule(node, tight) {
                    return Ok(Some(WrongChoice { node, reason }));
                }
            }
        } else if matches!(self.guide(NodeId::ROOT, printer, budget)?, Guidance::Impossible(_)) {
            return Ok(None);
        }
        for node in chosen {
            for premise in self.premises(node) {
                let is_impossible = match &tight {
                    _ if !self.open_at(premise).is_empty() => false,
                    Some(tight) if !self.has_counterpart(premise, tight, budget)? => true,
                    _ if self.open_goals(premise) == 0 => false,
                    _ => matches!(self.guide(premise, printer, budget)?, Guidance::Impossible(_)),
                };
                if is_impossible {
                    let premise = self.brief_judgement(premise, printer, COLUMNS);
                    let cause = if self.rule(node).asks.is_empty() {
                        ""
                    } else {
                        "with the types and uses that you gave it, "
                    };
                    let reason = format!("{cause}its premise {premise} does not fit");
                    return Ok(Some(WrongChoice { node, reason }));
                }
            }
        }
        Ok(None)
    }

    fn inferred_if_tight(
        &self,
        printer: Printer,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Limit> {
        if !self.system.has_counters() || !self.is_tight(NodeId::ROOT) {
            return Ok(None);
        }
        let term = self.open_term(NodeId::ROOT);
        match infer(&term, self.system.calculus(), self.system, printer, budget).1 {
            Err(Untyped::Limit(limit)) => Err(limit),
            // A goal with other uses than the term's has no right choice at all.
            inferred => Ok(inferred
                .ok()
                .filter(|tight| self.has_shape_of(NodeId::ROOT, tight, NodeId::ROOT))),
        }
    }

    fn fault_of_rule(&self, node: NodeId, tight: &Self) -> Option<String> {
        let rules: Vec<_> =
            tight.nodes_at(&self.path(node)).into_iter().map(|id| tight.rule(id)).collect();
        let right = rules.first().filter(|_| !rules.contains(&self.rule(node)))?;
        let reason = match right.fate {
            Fate::Stays | Fate::StaysAtTheHead => "it stays in the normal form",
            Fate::Consumed => "a step will consume it, and leave nothing waiting",
            Fate::LeavesSubstitution => {
                "a step will consume it, but its substitution will wait for ever"
            }
        };
        Some(reason.into())
    }

    fn has_counterpart(
        &self,
        id: NodeId,
        tight: &Self,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let others = tight.nodes_at(&self.path(id));
        for &other in &others {
            budget.spend(tight.subtree(other).len() as u64 * Budget::VISIT)?;
        }
        Ok(others.into_iter().any(|other| self.has_shape_of(id, tight, other)))
    }

    /// Whether two judgements differ at most in their constants, and in their variables' names.
    fn has_shape_of(&self, id: NodeId, other: &Self, others: NodeId) -> bool {
        let mut shapes = Types::default();
        let mut shape_of = |derivation: &Self, id: NodeId| {
            let one_base = |_: &Type| Type::Base(Name::new("n"));
            let known = shapes.import_all(&derivation.types, derivation.types_at(id), one_base);
            let (shape, mut all) = (|ty| known[&ty], Vec::new());
            for assumption in derivation.context(id).assumptions {
                let mut uses: Vec<_> = assumption.types.into_iter().map(shape).collect();
                uses.sort_unstable();
                all.push(uses);
            }
            all.sort_unstable();
            (all, shape(derivation.ty(id)))
        };
        shape_of(self, id) == shape_of(other, others)
    }
}
