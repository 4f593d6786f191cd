//! What can be exported.

use crate::limits::Limit;
use crate::reduce::{Diamond, Evaluation, Graph, Run, Step, StepRule, Walk, Witness};
use crate::term::Term;
use crate::typing::{Basis, Derivability, Derivation, NodeId, System, Typing};

/// How much of a derivation is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Conclusion,
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    Step(StepRule),
    /// Any number of steps.
    Many,
}

impl Arrow {
    pub(super) fn label(self) -> &'static str {
        match self {
            Self::Step(rule) => rule.into(),
            Self::Many => "*",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub start: Term,
    pub steps: Vec<(Arrow, Term)>,
}

impl Sequence {
    pub fn of(start: &Term, steps: &[Step]) -> Self {
        let steps = steps.iter().map(|step| (Arrow::Step(step.rule), step.term.clone()));
        Self { start: start.clone(), steps: steps.collect() }
    }

    pub(super) fn of_walk(walk: &Walk) -> Self {
        let steps = walk.steps.iter().map(|(redex, term)| (Arrow::Step(redex.rule), term.clone()));
        Self { start: walk.start.clone(), steps: steps.collect() }
    }

    /// From `start` to `end`, without the steps between.
    pub(super) fn leap(start: &Term, end: Option<&Term>) -> Self {
        let steps = end.filter(|end| !end.is(start)).map(|end| (Arrow::Many, end.clone()));
        Self { start: start.clone(), steps: steps.into_iter().collect() }
    }
}

pub(crate) enum Subject<'s> {
    Term(&'s Term),
    Sequence(&'s Sequence),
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
        detail: Detail,
    },
    /// `asked` is the judgement, as one open node.
    Derived {
        asked: &'s Derivation,
        answer: &'s Derivability,
        detail: Detail,
    },
    Inhabited {
        asked: &'s Derivation,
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
            | Self::Typed { evaluation, typing: Typing::Loop(_), .. } => {
                evaluation.witness.as_deref()
            }
            _ => None,
        }
    }

    /// The derivation that it shows, the node that this ends in, and how much of it is given.
    pub(super) fn derivation(&self) -> Option<(&Derivation, NodeId, Detail)> {
        match *self {
            Self::Typed { typing: Typing::Typable(derivation), detail, .. }
            | Self::Derived { answer: Derivability::Derivable(derivation), detail, .. }
            | Self::Derived { asked: derivation, detail, .. } => {
                Some((derivation, NodeId::ROOT, detail))
            }
            Self::Subtree { derivation, root, .. } => Some((derivation, root, Detail::Whole)),
            _ => None,
        }
    }
}
