//! What can be exported.

use crate::limits::Limit;
use crate::reduce::{Diamond, Evaluation, Graph, Run, Step, Trace, Witness};
use crate::term::Term;
use crate::typing::{Basis, Derivability, Derivation, NodeId, Sequent, System, Typing, Untyped};

/// How much of a derivation is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DerivationExtent {
    Conclusion,
    Whole,
}

pub(crate) enum Subject<'s> {
    Term(&'s Term),
    Sequence(&'s Trace),
    /// A term's outcome, with its steps if they were asked for.
    Reduced {
        input: &'s Term,
        evaluation: &'s Evaluation,
        trace: Option<&'s Run>,
    },
    Redexes {
        term: &'s Term,
        steps: &'s [Step],
    },
    Typed {
        input: &'s Term,
        evaluation: &'s Evaluation,
        system: System,
        typing: &'s Typing,
        detail: DerivationExtent,
    },
    /// `asked` is the judgement, as one open node.
    Derived {
        asked: &'s Derivation,
        answer: &'s Result<Derivability, Limit>,
        detail: DerivationExtent,
    },
    Inhabited {
        asked: &'s Sequent,
        basis: &'s Basis,
    },
    Subtree {
        derivation: &'s Derivation,
        root: NodeId,
        verdict: String,
    },
    Graph(&'s Graph),
    Diamond(&'s Diamond),
    /// A limit was reached before there was anything to show. It has the field that JSON leaves null.
    Nothing(&'static str, Limit),
}

impl Subject<'_> {
    /// What shows that its term grows for ever.
    pub(super) fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Reduced { evaluation, .. }
            | Self::Typed { evaluation, typing: Err(Untyped::Loop(_)), .. } => {
                evaluation.end.witness().map(AsRef::as_ref)
            }
            _ => None,
        }
    }

    /// The steps that were asked for, unless a witness starts with just those.
    pub(super) fn trace_beside(&self, witness: &Witness) -> Option<Trace> {
        let Self::Reduced { trace: Some(run), .. } = self else { return None };
        let is_in_lead = run.terms().eq(witness.lead.terms().take(run.steps.len() + 1));
        (!is_in_lead).then(|| Trace::of_steps(&run.start, &run.steps))
    }

    /// From a term that has no type to the one that shows why.
    pub(super) fn way_to_fault(&self) -> Option<Trace> {
        match *self {
            Self::Typed { input, typing: Err(Untyped::Clash(end)), .. } => {
                Some(Trace::leap(input, end.as_ref()))
            }
            Self::Typed { input, typing: Err(Untyped::Loop(end)), .. } => {
                Some(Trace::leap(input, Some(end)))
            }
            _ => None,
        }
    }

    /// The derivation that it shows, the node that this ends in, and how much of it is given.
    pub(super) fn derivation(&self) -> Option<(&Derivation, NodeId, DerivationExtent)> {
        match *self {
            Self::Typed { typing: Ok(derivation), detail, .. }
            | Self::Derived { answer: Ok(Derivability::Derivable(derivation)), detail, .. }
            | Self::Derived { asked: derivation, detail, .. } => {
                Some((derivation, NodeId::ROOT, detail))
            }
            Self::Subtree { derivation, root, .. } => {
                Some((derivation, root, DerivationExtent::Whole))
            }
            _ => None,
        }
    }
}
