//! Reads derivations and sequences in the form that `type` and `reduce --trace` print.

use std::collections::HashMap;

use strum::IntoEnumIterator;

use super::claim::{Arrow, Claim, Place, WrittenDerivation, WrittenSequence, WrittenStep};
use super::read_type::{context, read_type};
use crate::limits::Limits;
use crate::reduce::{Reduction, StepRule, Strength};
use crate::syntax::{
    Diagnostic, Layout, Pair, Reader, Rule, Scope, Setting, Snippet, Source, Span, Statement,
};
use crate::term::{Calculus, Name, Term};
use crate::typing::{Counters, Derivation, Stated, System, Types, TypingRule};

type Result<T> = std::result::Result<T, Diagnostic>;

fn is_judgement(line: &str) -> bool {
    line.contains('⊢') || line.contains("|-")
}

fn is_step(line: &str) -> bool {
    line.starts_with(['→', '⟶', '↠']) || line.starts_with("->")
}

fn layout(text: &str) -> Result<Layout> {
    Layout::with_breaks(text, |line| is_judgement(line) || is_step(line))
}

pub(super) fn holds_claims(text: &str) -> bool {
    // A term's `\x ⏎ -> t` starts a line with an arrow too, but an indented one.
    let is_claim = |layout: &Layout, statement: &Statement| {
        let line = layout.snippet(&statement.span).text;
        is_judgement(line) || is_step(line) && statement.indent == 0
    };
    layout(text)
        .is_ok_and(|layout| layout.statements.iter().any(|statement| is_claim(&layout, statement)))
}

struct File<'f> {
    layout: &'f Layout,
    /// Holds the definitions, in the file's calculus.
    reader: Reader,
    limits: Limits,
    strength: Strength,
    /// The names that a `free:` comment gives for the next claim.
    free: Vec<Name>,
    /// The definitions as another calculus reads them, by their number.
    other_scopes: HashMap<(Calculus, usize), Scope>,
    claims: Vec<Claim>,
}

pub(super) fn read(
    source: &Source,
    setting: Setting,
    strength: Strength,
    definitions: &[impl AsRef<str>],
    limits: Limits,
) -> Result<Vec<Claim>> {
    let layout = &layout(&source.text)?;
    let scope =
        Reader::scope_of(definitions, setting.calculus(source, layout).unwrap_or_default(), limits);
    let (free, other_scopes, claims) = Default::default();
    let mut file = File {
        layout,
        reader: Reader::new(scope, limits),
        limits,
        strength,
        free,
        other_scopes,
        claims,
    };
    let mut comments = layout.comments.iter().peekable();
    let mut rest = &layout.statements[..];
    while let [first, later @ ..] = rest {
        while let Some(comment) = comments.next_if(|comment| comment.start < first.span.start) {
            file.heed(&source.text[comment.clone()]);
        }
        let text = |statement: &Statement| layout.snippet(&statement.span).text;
        let is_derivation = is_judgement(text(first));
        let goes_on = |next: &&Statement| match is_derivation {
            true => is_judgement(text(next)) && next.indent > first.indent,
            false => is_step(text(next)),
        };
        let block;
        (block, rest) = rest.split_at(1 + later.iter().take_while(goes_on).count());
        if is_derivation { file.derivation(block)? } else { file.definitions_or_sequence(block)? }
    }
    Ok(file.claims)
}

impl File<'_> {
    /// Two comments that our own output carries say how to read what follows.
    fn heed(&mut self, comment: &str) {
        match comment.trim_end().split_once(": ") {
            Some(("reduction", "strong")) => self.strength = Strength::Strong,
            Some(("reduction", "weak")) => self.strength = Strength::Weak,
            Some(("free", names)) => self.free = names.split(", ").map(Name::new).collect(),
            _ => {}
        }
    }

    fn scope_for(&mut self, calculus: Calculus) -> Scope {
        let own = self.reader.scope();
        let scope = match own.calculus() == calculus {
            true => own,
            false => {
                self.other_scopes.entry((calculus, own.definitions().len())).or_insert_with(|| {
                    let texts: Vec<_> =
                        own.definitions().iter().map(|definition| &definition.text).collect();
                    Reader::scope_of(&texts, calculus, self.limits)
                })
            }
        };
        scope.clone().hiding(self.free.drain(..))
    }

    fn definitions_or_sequence(&mut self, block: &[Statement]) -> Result<()> {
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
        let scope = self.scope_for(self.reader.scope().calculus());
        let mut reader = Reader::new(scope.clone(), self.limits);
        let mut start = if start_alone { reader.statement(first)? } else { None };
        let mut steps = Vec::new();
        for statement in &block[usize::from(start_alone)..] {
            let snippet = self.layout.snippet(&statement.span);
            snippet.parse(Rule::steps, |pairs| {
                for pair in pairs {
                    match pair.as_rule() {
                        Rule::term => start = Some(reader.term(snippet, pair, &[])?),
                        Rule::step => steps.push(step(snippet, pair, &mut reader)?),
                        _ => {}
                    }
                }
                Ok(())
            })?;
        }
        let start = start.ok_or_else(|| no_start(&block[0].span))?;
        let reduction = Reduction { calculus: scope.calculus(), strength: self.strength };
        let scope = scope.hiding(start.free_names());
        self.claims.push(Claim::Sequence(WrittenSequence {
            start,
            scope,
            reduction,
            steps,
            counts: None,
        }));
        Ok(())
    }

    fn derivation(&mut self, block: &[Statement]) -> Result<()> {
        let system = self.usual_system(block);
        let scope = self.scope_for(system.calculus());
        let mut reader = Reader::new(scope.clone(), self.limits);
        let (mut types, mut judgements, mut places) = (Types::default(), Vec::new(), Vec::new());
        // The conclusions that are still open: their indentation, and the defined names that
        // are variables in their premises.
        let mut ancestors: Vec<(usize, Vec<Name>)> = Vec::new();
        for (number, statement) in block.iter().enumerate() {
            while ancestors.pop_if(|(indent, _)| *indent >= statement.indent).is_some() {}
            let mut variables =
                ancestors.last().map(|(_, variables)| variables.clone()).unwrap_or_default();
            let snippet = self.layout.snippet(&statement.span);
            let (stated, spans) = snippet.parse(Rule::judgement, |pairs| {
                judgement(
                    snippet,
                    pairs.collect(),
                    ancestors.len(),
                    &variables,
                    &mut reader,
                    &mut types,
                )
            })?;
            variables.extend(
                stated
                    .term
                    .binder()
                    .filter(|name| scope.lookup(*name).is_some() && !variables.contains(name)),
            );
            ancestors.push((statement.indent, variables));
            judgements.push(stated);
            places.push(Place { number, spans: Some(spans) });
        }
        let derivation = Derivation::written(system, types, judgements);
        self.claims.push(Claim::Derivation(WrittenDerivation {
            derivation,
            scope,
            places,
            faults: Vec::new(),
        }));
        Ok(())
    }

    /// The system that most of the rules belong to, so that one stray rule is the fault.
    fn usual_system(&self, block: &[Statement]) -> System {
        let systems = block.iter().filter_map(|statement| {
            let text = self.layout.snippet(&statement.span).text;
            let word = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?;
            word.parse().ok().map(TypingRule::system)
        });
        let systems: Vec<_> = systems.collect();
        let share = |system: &System| {
            (systems.iter().filter(|one| *one == system).count(), systems.first() == Some(system))
        };
        System::iter().max_by_key(share).unwrap_or(System::U)
    }
}

fn no_start(step: &Span) -> Diagnostic {
    Diagnostic::error(step.clone(), "this step has no term before it")
}

fn step(snippet: Snippet, pair: Pair, reader: &mut Reader) -> Result<WrittenStep> {
    let mut parts = pair.into_inner();
    let (arrow, term) = parts.next().zip(parts.next()).expect("a step is an arrow and a term");
    let spans = [snippet.span_of(&arrow), snippet.span_of(&term)];
    let calculus = reader.scope().calculus();
    let arrow = match arrow.into_inner().next() {
        None => Arrow::One(None),
        Some(word) if word.as_rule() == Rule::rule_word => {
            let rule = word.as_str().parse().ok();
            if rule == Some(StepRule::Der) && calculus != Calculus::Bang2016 {
                let message =
                    "`der` is a rule of bang2016 alone; write `d!`, or a space before a term";
                return Err(Diagnostic::error(spans[0].clone(), message));
            }
            Arrow::One(rule)
        }
        Some(_) => Arrow::Many,
    };
    Ok(WrittenStep { arrow, term: reader.term(snippet, term, &[])?, spans: Some(spans) })
}

fn judgement(
    snippet: Snippet,
    parts: Vec<Pair>,
    depth: usize,
    bound_above: &[Name],
    reader: &mut Reader,
    types: &mut Types,
) -> Result<(Stated, [Span; 5])> {
    let optional = |rule| parts.iter().find(|part| part.as_rule() == rule).cloned();
    let part = |rule| optional(rule).expect("a judgement has this part");
    let span =
        |rule| optional(rule).map(|pair| snippet.span_of(&pair)).filter(|span| !span.is_empty());
    let spans = [Rule::rule_name, Rule::counters, Rule::context, Rule::term, Rule::type_]
        .map(|rule| span(rule).or(span(Rule::turnstile)).unwrap_or_default());
    let [rule_span, counters_span, context_span, ..] = spans.clone();

    let rule = rule_named(part(Rule::rule_name).as_str())
        .map_err(|message| Diagnostic::error(rule_span, message))?;
    let counters = optional(Rule::counters).map(|pair| {
        let numbers = pair.into_inner().filter_map(|part| part.as_str().parse().ok());
        match numbers.collect::<Vec<_>>()[..] {
            [b, e, s] => Ok(Counters { b, e, s }),
            _ => Err(Diagnostic::error(
                counters_span,
                "these counters are too large for any derivation",
            )),
        }
    });
    let entries = part(Rule::context)
        .into_inner()
        .filter(|part| part.as_rule() == Rule::assumption)
        .filter_map(|pair| {
            let mut parts = pair.into_inner();
            Some((Name::new(parts.next()?.as_str()), read_type(parts.next_back()?, types)))
        });
    let entries: Vec<_> = entries.collect();
    let assumed =
        entries.iter().map(|(name, _)| *name).filter(|name| reader.scope().lookup(*name).is_some());
    let variables: Vec<_> = assumed.chain(bound_above.iter().copied()).collect();
    let context =
        context(entries, types).map_err(|message| Diagnostic::error(context_span, message))?;
    let term: Term = reader.term(snippet, part(Rule::term), &variables)?;
    let ty = read_type(part(Rule::type_), types);
    Ok((
        Stated { rule, depth: depth as u32, counters: counters.transpose()?, context, term, ty },
        spans,
    ))
}

pub(super) fn rule_named(name: &str) -> std::result::Result<TypingRule, String> {
    name.parse().map_err(|_| {
        let listed = |system: System| {
            format!(
                "{system} has {}",
                system.rules().map(<&str>::from).collect::<Vec<_>>().join(", ")
            )
        };
        format!(
            "`{name}` is no typing rule: {}",
            System::iter().map(listed).collect::<Vec<_>>().join("; ")
        )
    })
}
