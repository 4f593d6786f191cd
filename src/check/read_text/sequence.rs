//! A block that is a term with its steps, or else definitions.

use super::{File, Result};
use crate::check::claim::{Claim, WrittenSequence};
use crate::check::read_line::step;
use crate::limits::Budget;
use crate::reduce::{Reduction, Run, Strength};
use crate::syntax::{Diagnostic, Layout, Rule, Span, Statement, lacks_bangs, lacks_bangs_warning};
use crate::term::Term;

impl File<'_> {
    pub(super) fn definitions_or_sequence(
        &mut self,
        block: &[Statement],
        span: &Span,
    ) -> Result<()> {
        let first = self.layout.snippet(&block[0].span);
        let has_steps = first.parse(Rule::steps, |_| Ok(()));
        let start_alone = match has_steps {
            Ok(()) => false,
            Err(in_steps) => match self.reader.statement(first) {
                Ok(Some(_)) => true,
                Ok(None) if block.len() == 1 => return Ok(()),
                Ok(None) => return Err(no_start(&block[1].span)),
                Err(in_term) => {
                    let start = |error: &Diagnostic| error.span.as_ref().map(|span| span.start);
                    let is_further =
                        first.text.contains(['→', '>']) && start(&in_steps) > start(&in_term);
                    return Err(if is_further { in_steps } else { in_term });
                }
            },
        };
        let declared = self.free.clone();
        let scope = self.scope_for(self.reader.scope().calculus());
        let mut reader = self.reader_for(&scope);
        let mut start = if start_alone { reader.statement(first)? } else { None };
        let (mut steps, mut free, mut start_span) = (Vec::new(), None, first.span());
        for statement in &block[usize::from(start_alone)..] {
            let snippet = self.layout.snippet(&statement.span);
            snippet.parse(Rule::steps, |pairs| {
                for pair in pairs {
                    match pair.as_rule() {
                        Rule::term => {
                            start_span = snippet.span_of(&pair);
                            start = Some(reader.term(snippet, pair, &[])?);
                        }
                        Rule::step => {
                            let free = free.get_or_insert_with(|| {
                                start.iter().flat_map(Term::free_names).collect::<Vec<_>>()
                            });
                            steps.push(step(snippet, pair, free, &mut reader)?);
                        }
                        _ => {}
                    }
                }
                Ok(())
            })?;
        }
        let start = start.ok_or_else(|| no_start(&block[0].span))?;
        self.reader.take_warnings_of(&mut reader);
        self.reader.declare_free(declared, span.start);
        let strength =
            if std::mem::take(&mut self.is_next_strong) { Strength::Strong } else { self.strength };
        let reduction = Reduction { calculus: scope.calculus(), strength };
        let scope = scope.hiding(start.free_names());
        self.hint_at_calculus(&start, &start_span, span, reduction);
        let (start_span, warnings) = (Some(start_span), Vec::new());
        let sequence = WrittenSequence {
            start,
            scope,
            reduction,
            start_span,
            steps,
            end: None,
            witness: None,
            warnings,
        };
        if !std::mem::take(&mut self.is_next_witness) {
            self.claims.push(Claim::Sequence(sequence));
        } else if let Some(lead) = self.lead.take() {
            let halves = [
                (&lead.start, &lead.start_span, lead.steps),
                (&sequence.start, &sequence.start_span, sequence.steps),
            ];
            let witness = Some(Box::new(halves.map(|(start, span, steps)| {
                WrittenSequence::half(start.clone(), span.clone(), steps, &lead.scope)
            })));
            self.claims.push(Claim::Sequence(WrittenSequence {
                steps: Vec::new(),
                witness,
                ..lead
            }));
        } else {
            self.lead = Some(sequence);
        }
        Ok(())
    }

    /// Warns, once, about a sequence of plain λ-terms that is read in the bang calculus.
    fn hint_at_calculus(
        &mut self,
        start: &Term,
        start_span: &Span,
        whole: &Span,
        reduction: Reduction,
    ) {
        const FUEL: u64 = 100_000;
        if !self.may_hint_at_calculus || self.layout.snippet(whole).text.contains('!') {
            return;
        }
        let run = Run::dw(start, reduction, &mut Budget::new(self.limits).aside(FUEL));
        if lacks_bangs(self.layout.snippet(start_span).text, run.last()) {
            self.may_hint_at_calculus = false;
            self.warnings.push(lacks_bangs_warning(start_span.clone()));
        }
    }
}

/// A term without an arrow claims nothing, unless it is a trace of no steps as we print them: with
/// our verdict under it or, from the UI, a normal form that is all of its file.
pub(super) fn refuse_lone_terms(claims: &[Claim], text: &str, layout: &Layout) -> Result<()> {
    for claim in claims {
        let Claim::Sequence(sequence) = claim else { continue };
        let Some(span) = sequence
            .start_span
            .clone()
            .filter(|_| sequence.steps.is_empty() && sequence.witness.is_none())
        else {
            continue;
        };
        let next_comment = layout.comments
            [layout.comments.partition_point(|comment| comment.start < span.end)..]
            .first();
        let verdict = next_comment
            .filter(|comment| text[span.end..comment.start].trim() == "--")
            .map_or("", |comment| &text[comment.clone()]);
        let is_trace = ["no type in system", "stopped after b = ", "loop: "]
            .iter()
            .any(|words| verdict.starts_with(words))
            || sequence.reduction.is_normal(&sequence.start)
                && (verdict.starts_with("b = ") || claims.len() == 1);
        if !is_trace {
            let message = "no arrow joins this term to another, so there is nothing to check; put `→` \
                           or `->` before each term that follows from the one above it";
            return Err(Diagnostic::error(span, message));
        }
    }
    Ok(())
}

fn no_start(step: &Span) -> Diagnostic {
    Diagnostic::error(step.clone(), "this step has no term before it")
}
