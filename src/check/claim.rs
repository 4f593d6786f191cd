//! What a file claims.

use super::arrow::Arrow;
use super::verdict::Fault;
use crate::reduce::{Counts, Reduction};
use crate::syntax::{Diagnostic, Scope, Span};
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
pub(super) struct Place {
    /// Its number there, which in JSON need not be its place in preorder.
    pub number: usize,
    pub spans: Option<JudgementSpans>,
}

pub(crate) struct WrittenDerivation {
    pub derivation: Derivation,
    pub scope: Scope,
    pub(super) places: Vec<Place>,
    /// It is one open goal, of which `derive` said that it has no derivation.
    pub(super) is_denied: bool,
    /// What was found wrong while it was read.
    pub(super) faults: Vec<Fault>,
    pub(super) warnings: Vec<Diagnostic>,
}

pub(super) struct WrittenStep {
    pub arrow: Arrow,
    pub term: Term,
    pub arrow_span: Option<Span>,
    pub term_span: Option<Span>,
    /// What to say if the term is wrong, because its first word was probably meant as a rule.
    pub advice: Option<String>,
}

impl WrittenStep {
    /// A step of a line of JSON.
    pub fn without_place(arrow: Arrow, term: Term) -> Self {
        Self { arrow, term, arrow_span: None, term_span: None, advice: None }
    }
}

pub(crate) struct WrittenSequence {
    pub start: Term,
    pub scope: Scope,
    pub reduction: Reduction,
    pub(super) start_span: Option<Span>,
    pub(super) steps: Vec<WrittenStep>,
    pub(super) end: Option<StatedEnd>,
    /// The way from `start` to a part, and the steps that bring that part back.
    pub(super) witness: Option<Box<[WrittenSequence; 2]>>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// What a line of JSON says beside its steps. Each field may be left out.
pub(super) struct StatedEnd {
    /// The line's own: allowing strong steps does not change what the line says.
    pub reduction: Reduction,
    pub term: Option<Term>,
    pub counts: Option<Counts>,
    pub size: Option<u128>,
    pub outcome: Option<StatedOutcome>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StatedOutcome {
    Normal,
    Clash,
    Loop,
    Limit,
    /// Untypable because of a clash, which may show before any normal form does.
    MeetsClash,
}

impl WrittenDerivation {
    pub(super) fn new(derivation: Derivation, scope: Scope, places: Vec<Place>) -> Self {
        Self {
            derivation,
            scope,
            places,
            is_denied: false,
            faults: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn fault(
        &self,
        id: NodeId,
        part: impl FnOnce(&JudgementSpans) -> &Span,
        message: impl Into<String>,
    ) -> Fault {
        let place = &self.places[id.index()];
        Fault::new(place.number, place.spans.as_ref().map(part).cloned(), message)
    }
}

impl WrittenSequence {
    /// One half of a witness, whose steps may be in frozen parts.
    pub(super) fn half(
        start: Term,
        start_span: Option<Span>,
        steps: Vec<WrittenStep>,
        scope: &Scope,
    ) -> Self {
        let reduction = Reduction::strong(scope.calculus());
        Self {
            start,
            scope: scope.clone(),
            reduction,
            start_span,
            steps,
            end: None,
            witness: None,
            warnings: Vec::new(),
        }
    }

    pub(super) fn last(&self) -> &Term {
        self.steps.last().map_or(&self.start, |step| &step.term)
    }
}

impl Claim {
    /// What was read as written but may have been meant otherwise, in this claim or around it.
    pub fn warnings(&self) -> &[Diagnostic] {
        match self {
            Self::Derivation(written) => &written.warnings,
            Self::Sequence(written) => &written.warnings,
        }
    }

    pub(super) fn scope(&self) -> &Scope {
        match self {
            Self::Derivation(written) => &written.scope,
            Self::Sequence(written) => &written.scope,
        }
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        match self {
            Self::Derivation(written) => written.warnings.push(warning),
            Self::Sequence(written) => written.warnings.push(warning),
        }
    }
}
