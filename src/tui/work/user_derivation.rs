//! Shows a derivation of the user's at the current term.
//!
//! It is stored as text with one entry of the history, its *home*. It is read and checked there, and
//! then *carried*: it is rewritten for each step on the way to the current entry. Only a valid one is
//! carried, and the stored text never changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Provenance, ShownDerivation, Typed};
use crate::check::{Attached, Examined, Validity};
use crate::limits::{Budget, Limit};
use crate::reduce::{Reduction, Run};
use crate::session::{EntryId, History, Route};
use crate::syntax::{Alphabet, Printer, Scope};
use crate::term::Term;
use crate::typing::{Crossing, Derivability, Derivation, NodeId, StepDirection, Untyped, derive};

/// All that the worker needs of the history.
pub(in crate::tui) struct UserDerivation {
    attached: Attached,
    /// The term that it is kept with, and that entry's label.
    home: (Term, String),
    /// Both routes start at the last entry that the home and the current entry have in common.
    /// The first leads to the home, and is crossed backwards. The second leads to the current entry.
    routes: [Route; 2],
    end: Term,
    reduction: Reduction,
    scope: Scope,
}

impl UserDerivation {
    /// The nearest one in the entry's tree.
    pub fn near(history: &History, id: EntryId) -> Option<Self> {
        let ((home, attached), start) = (history.nearest_derivation(id)?, history.start_of(id));
        let [mut back, forth] = history.route(home, id);
        back.reverse();
        let fork = back.first().or(forth.first()).map_or(Some(id), |&next| history.parent(next))?;
        Some(Self {
            attached: attached.clone(),
            home: (history.term(home), history.label(home)),
            routes: [back, forth].map(|ids| history.along(&[&[fork], &ids[..]].concat())),
            end: history.term(id),
            reduction: start.reduction,
            scope: start.scope.clone(),
        })
    }

    /// The error says why the inferred derivation must stand in for it.
    pub fn typed(&self, alphabet: Alphabet, budget: &mut Budget) -> Result<Typed, String> {
        let (printer, label) = (Printer::folding(&self.scope).in_alphabet(alphabet), &self.home.1);
        let examined = self.attached.examine(&self.home.0, &self.scope, budget);
        let examined = examined
            .map_err(|error| format!("Your derivation at step {label} cannot be read: {error}."))?;
        let at_home = match self.at_home(examined, printer, budget) {
            Ok(shown) => shown,
            Err(limit) => return Ok(Typed::Refused(Untyped::Limit(limit))),
        };
        if self.routes.iter().all(|route| route.legs().is_empty()) {
            return Ok(Typed::Shown(Arc::new(at_home)));
        }
        let stays = |why: &str| {
            format!("Your derivation stays at step {label}, since {why}. This one is inferred.")
        };
        let derivation = &at_home.derivation;
        if let Provenance::Refused(_) = at_home.provenance {
            return Err(format!(
                "Your judgement at step {label} has no derivation. This one is inferred."
            ));
        } else if !at_home.is_valid() {
            return Err(stays(if at_home.faults.is_empty() {
                "it is unfinished"
            } else {
                "it has faults"
            }));
        } else if !derivation.can_be_carried() {
            return Err(stays("with counters, only a tight one in system E follows the steps"));
        }
        match self
            .crossings(budget)
            .and_then(|crossings| derivation.carried(&crossings, &self.end, printer, budget))
        {
            Ok(carried) => {
                let provenance = Provenance::Carried {
                    from: label.clone(),
                    size: derivation.size(NodeId::ROOT),
                };
                Ok(Typed::Shown(Arc::new(ShownDerivation::new(
                    carried,
                    self.scope.clone(),
                    provenance,
                ))))
            }
            Err(limit) => Err(stays(&limit.to_string())),
        }
    }

    fn at_home(
        &self,
        examined: Examined,
        printer: Printer,
        budget: &mut Budget,
    ) -> Result<ShownDerivation, Limit> {
        let shown = |derivation: Derivation, provenance| {
            ShownDerivation::new(derivation, self.scope.clone(), provenance)
        };
        let (written, verdict) = match examined {
            Examined::Written(written, verdict) => (written, verdict),
            Examined::Asked(asked) => {
                return match derive(&asked, printer, budget)? {
                    Derivability::Derivable(derivation) => {
                        Ok(shown(derivation, Provenance::Derived))
                    }
                    Derivability::Underivable(refusal) => {
                        Ok(shown(asked.as_goal(), Provenance::Refused(refusal.message)))
                    }
                };
            }
        };
        verdict.limit.map_or(Ok(()), Err)?;
        let mut faults: BTreeMap<NodeId, String> = BTreeMap::new();
        for fault in &verdict.faults {
            let messages = faults.entry(NodeId::new(fault.node)).or_default();
            messages.extend([if messages.is_empty() { "" } else { "\n" }, &fault.message()]);
        }
        let derivation = if verdict.mark() == Validity::Valid {
            written.derivation.with_binders(budget)?
        } else {
            written.derivation
        };
        let provenance = Provenance::Written(format!("{}{}", verdict.mark(), verdict.remark()));
        Ok(ShownDerivation::with_faults(derivation, self.scope.clone(), provenance, faults))
    }

    /// Lists the steps from the home to the current term, each with the direction in which it is crossed.
    fn crossings(&self, budget: &mut Budget) -> Result<Vec<Crossing>, Limit> {
        let [back, forth] = &self.routes;
        let mut crossings = self.along(back, StepDirection::Backwards, budget)?;
        crossings.reverse();
        crossings.extend(self.along(forth, StepDirection::Forwards, budget)?);
        Ok(crossings)
    }

    /// The steps of a route, with those that a jump to the normal form has skipped.
    fn along(
        &self,
        route: &Route,
        heading: StepDirection,
        budget: &mut Budget,
    ) -> Result<Vec<Crossing>, Limit> {
        let (mut crossings, mut before) = (Vec::new(), route.start.clone());
        let crossing = |term: &Term, redex| Crossing { term: term.clone(), redex, heading };
        for (leg, after) in route.terms() {
            budget.visit()?;
            if let Some(number) = leg.redex {
                let redex = self.reduction.redexes(&before).nth(number.0 - 1);
                crossings.extend(redex.map(|redex| crossing(&before, redex)));
            } else {
                let run = Run::dw(&before, self.reduction, budget);
                run.end.normal()?;
                let step = |term| Some(crossing(term, self.reduction.default_redex(term)?));
                crossings.extend(run.terms().take(run.steps.len()).filter_map(step));
            }
            before = after;
        }
        Ok(crossings)
    }
}
