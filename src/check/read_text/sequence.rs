//! A block that is a term with its steps, or else definitions.

use super::{File, Result, StatementGroup};
use crate::check::claim::{WrittenSequence, WrittenWitness};
use crate::check::question::Question;
use crate::check::{Chain, ChainLink, Sign};
use crate::limits::Budget;
use crate::reduce::{Run, Sequence, Strength};
use crate::syntax::{Diagnostic, Rule, Span, first_word, lacks_bangs, lacks_bangs_warning};
use crate::term::Constructor;

impl File<'_> {
    pub(super) fn definitions_or_sequence(
        &mut self,
        block: &StatementGroup,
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
        let (mut reader, mut links) = (self.reader_for(&scope), Vec::new());
        if start_alone && let Some(start) = reader.statement(first)? {
            links.push(ChainLink::new(Sign::None, start, first.span()));
        }
        let mut free = links.first().map(|start| start.term.free_names());
        for statement in &block.statements[usize::from(start_alone)..] {
            let snippet = self.layout.snippet(&statement.span);
            snippet.parse(Rule::steps, |pairs| {
                for pair in pairs.filter(|pair| pair.as_rule() != Rule::EOI) {
                    let follows_variable = matches!(&links[..], [start] if start.term.constructor() == Constructor::Variable);
                    if follows_variable && pair.as_str().starts_with('↦') {
                        let message = "`↦` is a step here, and a variable has none; write a function as `λx.t`";
                        return Err(Diagnostic::error(snippet.span_of(&pair), message));
                    }
                    let link = ChainLink::read(snippet, pair, free.as_deref().unwrap_or_default(), &mut reader)?;
                    free.get_or_insert_with(|| link.term.free_names());
                    links.push(link);
                }
                Ok(())
            })?;
        }
        let mut links = links.into_iter();
        let start = links.next().filter(|start| start.sign == Sign::None);
        let start = start.ok_or_else(|| no_start(&block.statements[0].span))?;
        self.reader.take_warnings_of(&mut reader);
        self.reader.declare_free(announced.free, block.span.start);

        let strength = question.allowed_strength(announced.strength);
        let mut chain = Chain::new(start, scope.hiding(free.unwrap_or_default()), strength);
        links.for_each(|link| chain.push(link));
        let mut written = chain.written;
        written.strategy = question.strategy(written.reduction.calculus);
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
        written.facts = block.facts(steps_before)?;
        Ok(Some(written))
    }

    /// The whole claim, once there are two halves.
    fn half_of_witness(
        &mut self,
        mut half: WrittenSequence,
        stated: Option<Strength>,
        block: &StatementGroup,
        question: &Question,
    ) -> Result<Option<WrittenSequence>> {
        (half.reduction.strength, half.strategy) = (Strength::Strong, None);
        let Some((mut lead, stated)) = self.lead.take() else {
            half.facts = block.facts(|_| 0)?;
            self.lead = Some((half, stated));
            return Ok(None);
        };
        let no_steps = Sequence::of(&lead.sequence.start, []);
        let mut whole =
            WrittenSequence::new(no_steps, lead.scope.clone(), question.allowed_strength(stated));
        whole.start_span.clone_from(&lead.start_span);
        whole.facts = std::mem::take(&mut lead.facts);
        whole.facts.extend(block.facts(|_| 0)?);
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
