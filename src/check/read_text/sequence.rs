//! A block that is a term with its steps, or else definitions.

use super::{Block, File, Result};
use crate::check::claim::{Spelling, WrittenSequence, WrittenStep, WrittenWitness};
use crate::check::question::Question;
use crate::check::read_line::step;
use crate::limits::Budget;
use crate::reduce::{Run, Sequence, Strength};
use crate::syntax::{
    Diagnostic, Pair, Reader, Rule, Snippet, Span, first_word, lacks_bangs, lacks_bangs_warning,
};
use crate::term::{Constructor, Name, Term};

/// A sequence while its lines are read.
#[derive(Default)]
struct Lines {
    start: Option<(Term, Span)>,
    start_spellings: Vec<Spelling>,
    /// Whether the last term was written with `:=`.
    has_assignment: bool,
    /// The variables that are free in the first term.
    free: Vec<Name>,
    steps: Vec<WrittenStep>,
}

impl Lines {
    fn start_with(&mut self, term: Term, span: Span) {
        self.free = term.free_names();
        self.start = Some((term, span));
    }

    fn read(&mut self, snippet: Snippet, pair: Pair, reader: &mut Reader) -> Result<()> {
        let span = snippet.span_of(&pair);
        let is_first_after_variable = self.steps.is_empty()
            && self
                .start
                .as_ref()
                .is_some_and(|(start, _)| start.constructor() == Constructor::Variable);
        let had_assignment =
            std::mem::replace(&mut self.has_assignment, pair.as_str().contains(":="));
        match pair.as_rule() {
            Rule::term => self.start_with(reader.term(snippet, pair, &[])?, span),
            Rule::step if is_first_after_variable && pair.as_str().starts_with('↦') => {
                return Err(Diagnostic::error(
                    span,
                    "`↦` is a step here, and a variable has none; write a function as `λx.t`",
                ));
            }
            Rule::step => self.steps.push(step(snippet, pair, &self.free, reader)?),
            Rule::same => {
                let mut parts = pair.into_inner();
                let (sign, term) = parts.next().zip(parts.next()).expect("it is a sign and a term");
                let next_span = snippet.span_of(&term);
                let next = reader.term(snippet, term, &[])?;
                let (last, spellings) = match (self.steps.last_mut(), &mut self.start) {
                    (Some(step), _) => {
                        step.term_span = Some(next_span.clone());
                        (&mut step.term, &mut step.spellings)
                    }
                    (None, Some((start, _))) => (start, &mut self.start_spellings),
                    (None, None) => return Err(no_start(&span)),
                };
                spellings.push(Spelling {
                    term: std::mem::replace(last, next),
                    has_assignment: had_assignment,
                    is_renamed: sign.as_rule() == Rule::renaming,
                    next_span,
                });
            }
            _ => self.has_assignment = had_assignment,
        }
        Ok(())
    }
}

impl File<'_> {
    pub(super) fn definitions_or_sequence(
        &mut self,
        block: &Block,
        question: &Question,
    ) -> Result<Option<WrittenSequence>> {
        let first = self.layout.snippet(&block.statements[0].span);
        // `Id = λx.x` is a definition, unless steps follow it.
        let after_name = first.text[first_word(first.text).len()..].trim_start();
        let is_definition = || {
            after_name.starts_with(['=', '≡']) || first.parse(Rule::statement, |_| Ok(())).is_ok()
        };
        let has_step = first
            .parse(Rule::steps, |mut pairs| Ok(pairs.any(|pair| pair.as_rule() == Rule::step)));
        let start_alone = match has_step {
            Ok(false) if block.statements.len() == 1 && is_definition() => {
                return self.reader.statement(first).map(|_| None);
            }
            Ok(_) => false,
            Err(in_steps) => match self.reader.statement(first) {
                Ok(Some(_)) => true,
                Ok(None) if block.statements.len() == 1 => return Ok(None),
                Ok(None) => return Err(no_start(&block.statements[1].span)),
                Err(in_term) => {
                    let start = |error: &Diagnostic| error.span.as_ref().map(|span| span.start);
                    let has_arrow =
                        first.text.contains(['→', '↠', '>']) || first.text.contains("=β");
                    return Err(if has_arrow && start(&in_steps) > start(&in_term) {
                        in_steps
                    } else {
                        in_term
                    });
                }
            },
        };
        let scope = self.scope_for(self.reader.scope().calculus());
        let announced = std::mem::take(&mut self.next);
        let (mut reader, mut lines) = (self.reader_for(&scope), Lines::default());
        if start_alone && let Some(start) = reader.statement(first)? {
            lines.start_with(start, first.span());
        }
        for statement in &block.statements[usize::from(start_alone)..] {
            let snippet = self.layout.snippet(&statement.span);
            snippet.parse(Rule::steps, |mut pairs| {
                pairs.try_for_each(|pair| lines.read(snippet, pair, &mut reader))
            })?;
        }
        let (start, start_span) = lines.start.ok_or_else(|| no_start(&block.statements[0].span))?;
        self.reader.take_warnings_of(&mut reader);
        self.reader.declare_free(announced.free, block.span.start);

        let sequence = Sequence::of(&start, lines.steps);
        let strength = question.allowed_strength(announced.strength);
        let mut written = WrittenSequence::new(sequence, scope.hiding(lines.free), strength);
        written.strategy = question.strategy(written.reduction.calculus);
        written.start_span = Some(start_span);
        written.start_spellings = lines.start_spellings;
        self.hint_at_calculus(&written, &block.span);
        if announced.is_half_of_witness {
            return self.half_of_witness(written, announced.strength, block, question);
        }
        // A comment among the steps speaks of those before it, and a title of them all.
        let steps = &written.sequence.steps;
        let steps_before = |comment| {
            if comment < block.span.start {
                steps.len()
            } else {
                steps.partition_point(|step| {
                    step.arrow_span.as_ref().is_some_and(|span| span.start < comment)
                })
            }
        };
        written.facts = block.facts(question.own_strength(announced.strength), steps_before)?;
        Ok(Some(written))
    }

    /// The whole claim, once there are two halves.
    fn half_of_witness(
        &mut self,
        mut half: WrittenSequence,
        stated: Option<Strength>,
        block: &Block,
        question: &Question,
    ) -> Result<Option<WrittenSequence>> {
        (half.reduction.strength, half.strategy) = (Strength::Strong, None);
        let Some((mut lead, stated)) = self.lead.take() else {
            half.facts = block.facts(question.own_strength(stated), |_| 0)?;
            self.lead = Some((half, stated));
            return Ok(None);
        };
        let no_steps = Sequence::of(&lead.sequence.start, []);
        let mut whole =
            WrittenSequence::new(no_steps, lead.scope.clone(), question.allowed_strength(stated));
        whole.start_span.clone_from(&lead.start_span);
        whole.facts = std::mem::take(&mut lead.facts);
        whole.facts.extend(block.facts(question.own_strength(stated), |_| 0)?);
        whole.witness = Some(Box::new(WrittenWitness {
            halves: [lead, half],
            strength: question.denied_strength(stated),
        }));
        Ok(Some(whole))
    }

    /// Warns, once, about a sequence of plain λ-terms that is read in the bang calculus.
    fn hint_at_calculus(&mut self, written: &WrittenSequence, whole: &Span) {
        const FUEL: u64 = 100_000;
        let may_hint = self.may_hint_at_calculus && !self.layout.snippet(whole).text.contains('!');
        if !may_hint {
            return;
        }
        let Some(start_span) = written.start_span.clone() else { return };
        let run = Run::dw(
            &written.sequence.start,
            written.reduction,
            &mut Budget::new(self.limits).aside(FUEL),
        );
        if lacks_bangs(self.layout.snippet(&start_span).text, run.last()) {
            self.may_hint_at_calculus = false;
            self.warnings.push(lacks_bangs_warning(start_span));
        }
    }
}

fn no_start(step: &Span) -> Diagnostic {
    Diagnostic::error(step.clone(), "this step has no term before it")
}
