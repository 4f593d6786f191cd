//! What a file claims, and what the checker says about it.

use super::ending::Ending;
use super::{derivation, read_json, read_text, sequence};
use crate::limits::{Budget, Limit, Limits};
use crate::reduce::{Reduction, Step, StepRule, Strength};
use crate::syntax::{Diagnostic, Scope, Setting, Source, Span};
use crate::term::Term;
use crate::typing::{Derivation, NodeId};

pub(crate) enum Claim {
    Derivation(WrittenDerivation),
    Sequence(WrittenSequence),
}

/// A part of a judgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Rule,
    Counters,
    Context,
    Term,
    Type,
}

/// Where a node stands in its file.
#[derive(Clone, Debug)]
pub(super) struct Place {
    /// Its number there, which in JSON need not be its place in preorder.
    pub number: usize,
    /// One for each [`Part`].
    pub spans: Option<[Span; 5]>,
}

pub(crate) struct WrittenDerivation {
    pub derivation: Derivation,
    pub scope: Scope,
    pub(super) places: Vec<Place>,
    /// What was found wrong while it was read.
    pub(super) faults: Vec<Fault>,
    pub(super) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arrow {
    One(Option<StepRule>),
    Many,
}

pub(super) struct WrittenStep {
    pub arrow: Arrow,
    pub term: Term,
    /// The arrow's and the term's.
    pub spans: Option<[Span; 2]>,
    /// What to say if the term is wrong, because its first word was probably meant as a rule.
    pub advice: Option<String>,
}

pub(crate) struct WrittenSequence {
    pub start: Term,
    pub scope: Scope,
    pub reduction: Reduction,
    pub(super) steps: Vec<WrittenStep>,
    pub(super) ending: Option<Ending>,
    pub(super) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The index of a derivation's node or of a sequence's step, from 0.
    pub node: usize,
    pub span: Option<Span>,
    pub message: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Verdict {
    /// What was checked, such as "derivation in system U, of size 8".
    pub subject: String,
    pub faults: Vec<Fault>,
    /// For a derivation in system E.
    pub is_tight: Option<bool>,
    /// What kept a part from being checked.
    pub limit: Option<Limit>,
    /// A sequence's steps, as far as they are right and could be spelt out.
    pub steps: Vec<Step>,
}

impl WrittenDerivation {
    /// The node that a fault is at, unless it is outside the tree.
    pub fn node_of(&self, fault: &Fault) -> Option<NodeId> {
        let in_order = self
            .places
            .get(fault.node)
            .filter(|place| place.number == fault.node)
            .map(|_| fault.node);
        in_order
            .or_else(|| self.places.iter().position(|place| place.number == fault.node))
            .map(NodeId::new)
    }
}

impl Verdict {
    pub fn summary(&self) -> String {
        match (self.faults.len(), self.limit, self.is_tight) {
            (0, Some(_), _) => format!("undecided: {}", self.subject),
            (0, None, Some(true)) => format!("valid: {}; it is tight", self.subject),
            (0, None, Some(false)) => format!("valid: {}; it is not tight", self.subject),
            (0, None, None) => format!("valid: {}", self.subject),
            (1, ..) => format!("invalid: {}, with 1 fault", self.subject),
            (faults, ..) => format!("invalid: {}, with {faults} faults", self.subject),
        }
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

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        match self {
            Self::Derivation(written) => written.warnings.push(warning),
            Self::Sequence(written) => written.warnings.push(warning),
        }
    }

    pub fn check(&self, budget: &mut Budget) -> Verdict {
        match self {
            Self::Derivation(written) => derivation::check(written),
            Self::Sequence(written) => sequence::check(written, budget),
        }
    }
}

/// Whether the text is for the checker, and not a file of terms.
pub(crate) fn holds_claims(source: &Source) -> bool {
    read_json::is_json(&source.text) || read_text::holds_claims(&source.text)
}

/// Reads a file's derivations and sequences, as text or as JSON. `definitions` come before its own.
pub(crate) fn read_claims(
    source: &Source,
    setting: Setting,
    strength: Strength,
    definitions: &[impl AsRef<str>],
    limits: Limits,
) -> Result<Vec<Claim>, Diagnostic> {
    let claims = match read_json::is_json(&source.text) {
        true => read_json::read(&source.text, setting, strength, limits)?,
        false => read_text::read(source, setting, strength, definitions, limits)?,
    };
    match claims.is_empty() {
        true if source.text.trim().is_empty() => Err(Diagnostic::general("the input is empty")),
        true => Err(Diagnostic::general("the input holds no derivation and no reduction sequence")),
        false => Ok(claims),
    }
}
