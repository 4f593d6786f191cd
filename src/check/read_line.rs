//! One step or one judgement, from what pest found.

use strum::IntoEnumIterator;

use super::claim::{Arrow, WrittenStep};
use super::misread::RuleWord;
use super::read_type::{context, read_type};
use crate::reduce::StepRule;
use crate::syntax::{Diagnostic, Pair, Reader, Rule, Snippet, Span};
use crate::term::{Calculus, Name, Term};
use crate::typing::{Counters, Stated, System, Types, TypingRule};

type Result<T> = std::result::Result<T, Diagnostic>;

/// `free` are the variables that are free where the sequence starts.
pub(super) fn step(
    snippet: Snippet,
    pair: Pair,
    free: &[Name],
    reader: &mut Reader,
) -> Result<WrittenStep> {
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
    let word = RuleWord::at_start(term.as_str());
    let touches = spans[0].end == spans[1].start && word.span.end < spans[1].len();
    let is_word =
        word.written.starts_with(char::is_alphabetic) && !matches!(word.written, "der" | "let");
    // No step brings in a new variable, so such a word cannot be the start of the right term.
    let is_new = |name| !free.contains(&name) && reader.scope().lookup(name).is_none();
    let is_rule = arrow == Arrow::One(None)
        && (word.is_known() || touches && is_word)
        && is_new(Name::new(word.written));
    let advice = is_rule.then(|| word.advice(calculus));
    Ok(WrittenStep { arrow, term: reader.term(snippet, term, &[])?, spans: Some(spans), advice })
}

pub(super) fn judgement(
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
