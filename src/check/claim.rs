//! What a file claims.

use super::fact::Stated;
use super::verdict::Fault;
use crate::reduce::{Arrow, Reduction, Sequence, Strength};
use crate::syntax::{Scope, Span};
use crate::term::Term;
use crate::typing::{Derivation, NodeId};

pub(crate) enum Claim {
    Derivation(WrittenDerivation),
    Sequence(WrittenSequence),
}

/// Where the parts of a judgement stand in their file.
#[derive(Clone, Debug)]
pub(super) struct JudgementSpans {
    pub rule: Span,
    pub counters: Span,
    pub context: Span,
    pub term: Span,
    pub ty: Span,
}

/// Where a node stands in its file.
#[derive(Clone, Debug)]
pub(super) struct NodeSource {
    /// Its number there, which in JSON need not be its place in preorder.
    pub number: usize,
    pub spans: Option<JudgementSpans>,
}

pub(crate) struct WrittenDerivation {
    pub derivation: Derivation,
    pub scope: Scope,
    pub(super) sources: Vec<NodeSource>,
    pub(super) facts: Vec<Stated>,
    /// It is one open goal, and the whole claim is that it has no derivation.
    pub(super) is_denied: bool,
    /// What was found wrong while it was read.
    pub(super) faults: Vec<Fault>,
}

pub(crate) struct WrittenStep {
    pub arrow: Arrow,
    /// The arrow's own, which wins over the sequence's.
    pub strength: Option<Strength>,
    /// In `→ t = u = v`, this is `v`.
    pub term: Term,
    /// There, `t` and `u`.
    pub spellings: Vec<(Term, Span)>,
    pub arrow_span: Option<Span>,
    pub term_span: Option<Span>,
    /// What to say if the term is wrong, because its first word was probably meant as a rule.
    pub advice: Option<String>,
    /// The term up to each wide gap in it, with what follows the gap. That may be the step's reason.
    pub without_reason: Vec<(Term, String)>,
}

impl WrittenStep {
    pub fn new(arrow: Arrow, term: Term) -> Self {
        Self {
            arrow,
            strength: None,
            term,
            spellings: Vec::new(),
            arrow_span: None,
            term_span: None,
            advice: None,
            without_reason: Vec::new(),
        }
    }
}

impl AsRef<Term> for WrittenStep {
    fn as_ref(&self) -> &Term {
        &self.term
    }
}

pub(crate) struct WrittenSequence {
    pub sequence: Sequence<WrittenStep>,
    pub scope: Scope,
    /// Which steps it may take.
    pub reduction: Reduction,
    pub(super) start_span: Option<Span>,
    pub(super) facts: Vec<Stated>,
    pub(super) witness: Option<Box<WrittenWitness>>,
}

pub(super) struct WrittenWitness {
    /// The way to a part, and the steps that bring that part back.
    pub halves: [WrittenSequence; 2],
    /// Which normal form it denies.
    pub strength: Strength,
}

impl WrittenDerivation {
    pub(super) fn new(derivation: Derivation, scope: Scope, sources: Vec<NodeSource>) -> Self {
        Self { derivation, scope, sources, facts: Vec::new(), is_denied: false, faults: Vec::new() }
    }

    pub(super) fn fault(
        &self,
        id: NodeId,
        part: impl FnOnce(&JudgementSpans) -> &Span,
        message: impl Into<String>,
    ) -> Fault {
        let source = &self.sources[id.index()];
        Fault::new(source.number, source.spans.as_ref().map(part).cloned(), message)
    }
}

impl WrittenSequence {
    pub(super) fn new(sequence: Sequence<WrittenStep>, scope: Scope, strength: Strength) -> Self {
        let reduction = Reduction { calculus: scope.calculus(), strength };
        Self { sequence, scope, reduction, start_span: None, facts: Vec::new(), witness: None }
    }

    pub(super) fn reduction_of(&self, step: &WrittenStep) -> Reduction {
        Reduction { strength: step.strength.unwrap_or(self.reduction.strength), ..self.reduction }
    }

    /// A fault in its last term.
    pub(super) fn fault_at_end(&self, message: impl Into<String>) -> Fault {
        let steps = &self.sequence.steps;
        let span = steps.last().map_or(&self.start_span, |step| &step.term_span);
        Fault::new(steps.len().saturating_sub(1), span.clone(), message)
    }
}

impl Claim {
    pub(super) fn scope(&self) -> &Scope {
        match self {
            Self::Derivation(written) => &written.scope,
            Self::Sequence(written) => &written.scope,
        }
    }
}
