//! Marks a file's claims against what was asked.

use std::sync::Arc;

use super::arrow::Length;
use super::claim::{Claim, WrittenDerivation, WrittenSequence};
use super::read_line::bare_judgement;
use super::verdict::{Fault, Verdict};
use super::{derivation, sequence};
use crate::limits::{Budget, Limits};
use crate::syntax::{Diagnostic, Names, Printer, Reader, Scope};
use crate::term::{Calculus, Embedding, Term};
use crate::typing::{Derivability, NodeId, derive};

/// What a claim must be, beside valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Requirement {
    /// The derivation is tight.
    Tight,
    /// The sequence ends in a normal form.
    Normal,
    /// The sequence leaves no step out.
    SingleSteps,
}

/// The texts are read in each claim's calculus, and never with the claim's own definitions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Question {
    pub term: Option<String>,
    pub judgement: Option<String>,
    pub requirements: Vec<Requirement>,
    /// The calculus that the term is meant in, if the asker named one.
    pub calculus: Option<Calculus>,
    pub names: Names,
    pub definitions: Vec<Arc<str>>,
}

/// A verdict for each claim. Each has the limits of `budget` to itself.
pub(crate) fn check_all(
    claims: &[Claim],
    question: &Question,
    budget: &mut Budget,
) -> Vec<Verdict> {
    let has_derivation = claims.iter().any(|claim| matches!(claim, Claim::Derivation(_)));
    let has_sequence = claims.iter().any(|claim| matches!(claim, Claim::Sequence(_)));
    let mut check = |claim: &Claim| {
        budget.renew();
        let (mut verdict, unmet, missing) = match claim {
            Claim::Derivation(written) if written.is_denied => {
                (denial(written, budget), Vec::new(), (!question.is_empty()).then_some("an answer"))
            }
            Claim::Derivation(written) => (
                derivation::check(written, budget),
                question.of_derivation(written, budget),
                (question.wants_sequence() && !has_sequence).then_some("a reduction sequence"),
            ),
            Claim::Sequence(written) => (
                sequence::check(written, budget),
                question.of_sequence(written, *budget.limits()),
                (question.wants_derivation() && !has_derivation).then_some("a derivation"),
            ),
        };
        let missing = missing
            .map(|kind| Fault::new(0, None, format!("{kind} was asked for, and there is none")));
        verdict.faults.extend(unmet.into_iter().chain(missing));
        // With `False = K` above it, a wrong answer would read as the right one.
        if !question.is_empty() && claim.scope().redefines_a_name() {
            verdict
                .conclusion
                .iter_mut()
                .for_each(|conclusion| conclusion.brief.clone_from(&conclusion.unfolded));
        }
        verdict
    };
    claims.iter().map(&mut check).collect()
}

/// That a judgement has no derivation can only be decided again.
fn denial(written: &WrittenDerivation, budget: &mut Budget) -> Verdict {
    let (asked, system) = (&written.derivation, written.derivation.system);
    let subject = format!("claim that system {system} has no derivation");
    let mut verdict = Verdict { subject, open_goals: 0, ..derivation::check(written, budget) };
    let refuted = |message: &str| Fault::new(0, None, message);
    match (!system.has_counters()).then(|| derive(asked, NodeId::ROOT, Printer::PLAIN, budget)) {
        Some(Derivability::Underivable(_)) => {}
        Some(Derivability::Limit(limit)) => verdict.limit = Some(limit),
        Some(Derivability::Derivable(_)) => {
            verdict.faults.push(refuted("this judgement has a derivation"))
        }
        None => {
            verdict.faults.push(refuted("judgements are decided only in a system without counters"))
        }
    }
    verdict
}

impl Question {
    pub fn is_empty(&self) -> bool {
        self.term.is_none() && self.judgement.is_none() && self.requirements.is_empty()
    }

    fn wants_derivation(&self) -> bool {
        self.judgement.is_some() || self.requirements.contains(&Requirement::Tight)
    }

    fn wants_sequence(&self) -> bool {
        self.requirements.iter().any(|requirement| match requirement {
            Requirement::Tight => false,
            Requirement::Normal | Requirement::SingleSteps => true,
        })
    }

    fn scope(&self, calculus: Calculus, limits: Limits) -> Scope {
        Reader::scope_of(&self.definitions, calculus, limits)
    }

    /// The first error in the question's own texts, with the text that it is in.
    pub fn error(&self, limits: Limits) -> Option<(&str, Diagnostic)> {
        let scope = self.scope(self.calculus.unwrap_or_default(), limits);
        let in_term = self.term.as_deref().and_then(|text| {
            Some((text, Reader::typed_term(text, &scope, self.names, limits).err()?))
        });
        in_term.or_else(|| {
            let (text, scope) = (self.judgement.as_deref()?, self.scope(Calculus::Bang, limits));
            Some((
                text,
                bare_judgement(text, &scope, self.names, &mut Default::default(), limits).err()?,
            ))
        })
    }

    /// Why `found`, a term of `calculus`, is not the one that was asked about.
    fn other_term(&self, found: &Term, calculus: Calculus, budget: &mut Budget) -> Option<String> {
        let (text, meant_in) = (self.term.as_ref()?, self.calculus.unwrap_or(calculus));
        let scope = self.scope(meant_in, *budget.limits());
        let Ok(asked) = Reader::typed_term(text, &scope, self.names, *budget.limits()) else {
            return Some(format!("the term that was asked about is no {calculus} term"));
        };
        let asked = match Embedding::of(meant_in) {
            _ if meant_in == calculus => asked,
            Some(embedding) if calculus == Calculus::Bang => {
                embedding.image(&asked, budget).unwrap_or(asked)
            }
            _ => {
                return Some(format!(
                    "the question is about {meant_in}, and this is about {calculus}"
                ));
            }
        };
        let shown = Printer::folding(&scope).brief(&asked, Verdict::BRIEF_COLUMNS);
        (asked != *found).then(|| format!("this is not the term that was asked about, {shown}"))
    }

    fn of_sequence(&self, written: &WrittenSequence, limits: Limits) -> Vec<Fault> {
        let calculus = written.reduction.calculus;
        let other_calculus = self.calculus.filter(|&asked| asked != calculus && !self.is_empty());
        let wrong_start = match other_calculus {
            Some(asked) => {
                Some(format!("the question is about {asked}, and this is about {calculus}"))
            }
            None => self.other_term(&written.start, calculus, &mut Budget::new(limits)),
        };
        let mut faults: Vec<_> = wrong_start
            .map(|message| Fault::new(0, written.start_span.clone(), message))
            .into_iter()
            .collect();
        if self.requirements.contains(&Requirement::SingleSteps) {
            let leaps = written
                .steps
                .iter()
                .enumerate()
                .filter(|(_, step)| step.arrow.length == Length::Many);
            faults.extend(leaps.map(|(node, step)| {
                Fault::new(
                    node,
                    step.arrow_span.clone(),
                    "single steps were asked for; write each one out",
                )
            }));
        }
        if self.requirements.contains(&Requirement::Normal)
            && !written.reduction.is_normal(written.last())
        {
            let span =
                written.steps.last().map_or(&written.start_span, |step| &step.term_span).clone();
            let message = "a normal form was asked for, and this term still has a redex";
            faults.push(Fault::new(written.steps.len().saturating_sub(1), span, message));
        }
        faults
    }

    fn of_derivation(&self, written: &WrittenDerivation, budget: &mut Budget) -> Vec<Fault> {
        const ROOT: NodeId = NodeId::ROOT;
        let (derivation, system) = (&written.derivation, written.derivation.system);
        let mut faults = Vec::new();
        if let Some(message) = self.other_term(derivation.term(ROOT), system.calculus(), budget) {
            faults.push(written.fault(ROOT, |spans| &spans.term, message));
        }
        if self.requirements.contains(&Requirement::Tight) && !derivation.is_tight(ROOT) {
            let why = match system.constants() {
                [] => format!("system {system} has none"),
                constants => format!(
                    "this conclusion has other types than {}",
                    crate::plural::listed(constants)
                ),
            };
            faults.push(written.fault(
                ROOT,
                |spans| &spans.ty,
                format!("a tight derivation was asked for, and {why}"),
            ));
        }
        faults.extend(self.other_judgement(written, *budget.limits()));
        faults
    }

    fn other_judgement(&self, written: &WrittenDerivation, limits: Limits) -> Option<Fault> {
        const ROOT: NodeId = NodeId::ROOT;
        let (text, derivation) = (self.judgement.as_ref()?, &written.derivation);
        let scope = self.scope(derivation.system.calculus(), limits);
        // In the same table, equal types have equal numbers.
        let asked = bare_judgement(text, &scope, self.names, &mut derivation.types.clone(), limits);
        let differs = |part: &str| {
            format!("this {part} is not that of the judgement that was asked for, {}", text.trim())
        };
        Some(match asked {
            Ok(asked) if asked.term == *derivation.term(ROOT) => {
                if asked.context.assumptions != derivation.context(ROOT).assumptions {
                    written.fault(ROOT, |spans| &spans.context, differs("context"))
                } else if asked.ty != derivation.ty(ROOT) {
                    written.fault(ROOT, |spans| &spans.ty, differs("type"))
                } else if asked.counters.is_some()
                    && derivation.open_goals(ROOT) == 0
                    && asked.counters != derivation.counters(ROOT)
                {
                    written.fault(ROOT, |spans| &spans.counters, differs("count"))
                } else {
                    return None;
                }
            }
            _ => written.fault(ROOT, |spans| &spans.term, differs("term")),
        })
    }
}
