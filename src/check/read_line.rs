//! One step or one judgement, from what pest found.

use super::arrow::labelled;
use super::claim::{JudgementSpans, WrittenStep};
use super::misread::{self, RuleWord};
use super::read_type::TypeReader;
use crate::limits::Limits;
use crate::reduce::{Arrow, StepRule};
use crate::syntax::{Diagnostic, Layout, Names, Pair, Reader, Rule, Scope, Snippet, tidy};
use crate::term::{Name, Term};
use crate::typing::{Counters, Judgement, Sequent, System, Types, TypingRule};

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
    let (arrow_span, term_span) = (snippet.span_of(&arrow), snippet.span_of(&term));
    let calculus = reader.scope().calculus();
    let is_many = |part: Pair| matches!(part.as_rule(), Rule::many | Rule::double_head);
    let bare = match arrow.as_rule() {
        Rule::conversion if !calculus.theory().is_confluent => {
            let message = format!("{calculus} is not confluent, so `=β` cannot be asked");
            return Err(Diagnostic::error(arrow_span, message));
        }
        Rule::conversion => Arrow::Convertible,
        _ if arrow.clone().into_inner().any(is_many) => Arrow::Many,
        _ => Arrow::AnyRule,
    };
    let without_reason = without_reason(term.as_str().trim_end(), reader);
    // No step brings in a new variable, so a word that is new cannot start the right term.
    let is_new = |word: &str| {
        !free.contains(&Name::new(word)) && reader.scope().lookup(Name::new(word)).is_none()
    };
    let step = |arrow, term, rule_word| WrittenStep {
        arrow_span: Some(arrow_span.clone()),
        term_span: Some(term_span.clone()),
        rule_word,
        without_reason,
        ..WrittenStep::new(arrow, term)
    };

    let Some(label) = arrow.into_inner().find(|part| part.as_rule() == Rule::label) else {
        let word = RuleWord::at_start(term.as_str());
        let touches = arrow_span.end == term_span.start && word.span.end < term_span.len();
        let is_word = word.written.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !matches!(word.written, "der" | "let");
        let is_label = (word.is_known() || touches && is_word) && is_new(word.written);
        let rule_word = is_label.then(|| word.written.to_owned());
        return Ok(step(bare, reader.term(snippet, term, &[])?, rule_word));
    };
    let is_rule = bare == Arrow::Convertible
        || bare == Arrow::AnyRule && label.as_str().parse::<StepRule>().is_ok();
    let label_span = snippet.span_of(&label);
    let is_plain =
        label_span.end == arrow_span.end && !snippet.text[..label.as_span().start()].ends_with('_');
    if !is_rule && is_plain && !is_new(label.as_str()) {
        // In `K w →*w I` the `w` is the variable.
        let text = &snippet.text[label.as_span().start()..term.as_span().end()];
        let term = reader.lone_term(Snippet { text, offset: label_span.start })?;
        return Ok(step(bare, term, None));
    }
    let (arrow, strength) = labelled(bare, label.as_str(), calculus)
        .map_err(|message| Diagnostic::error(arrow_span.clone(), message))?;
    Ok(WrittenStep { strength, ..step(arrow, reader.term(snippet, term, &[])?, None) })
}

/// The text up to each of its last gaps, if that is a term, with the rest.
fn without_reason(text: &str, reader: &Reader) -> Vec<(Term, String)> {
    const TRIED: usize = 4;
    let gaps: Vec<_> = misread::gaps(text).collect();
    let split = |gap: usize| {
        let term = reader.twin().lone_term(Snippet::whole(&text[..gap])).ok()?;
        Some((term, text[gap..].split_whitespace().collect::<Vec<_>>().join(" ")))
    };
    gaps.into_iter().rev().take(TRIED).filter_map(split).collect()
}

/// Reads `Γ ⊢ t : σ`, with no rule before it.
pub(crate) fn bare_judgement(
    text: &str,
    scope: &Scope,
    names: Names,
    limits: Limits,
) -> Result<Sequent> {
    let text = tidy(text);
    let layout = Layout::of(&text, names)?;
    let snippet = layout.snippet(&(0..text.len()));
    let mut reader = Reader::new(scope.clone(), limits).with_names(layout.names);
    let mut types = Types::default();
    let read = snippet.parse(Rule::bare_judgement, |pairs| {
        Ok(judgement(
            snippet,
            &pairs.collect::<Vec<_>>(),
            &[],
            &mut reader,
            &mut TypeReader::new(&mut types, limits),
        ))
    });
    let (judgement, _) = read.map_err(|error| misread::in_goal(snippet, error))??;
    let system = System::deciding(scope.calculus()).unwrap_or(System::U);
    Ok(Sequent { system, types, judgement })
}

/// `bound_above` are defined names that are variables here.
pub(super) fn judgement(
    snippet: Snippet,
    parts: &[Pair],
    bound_above: &[Name],
    reader: &mut Reader,
    types: &mut TypeReader,
) -> Result<(Judgement, JudgementSpans)> {
    let optional = |rule| parts.iter().find(|part| part.as_rule() == rule).cloned();
    let part = |rule| optional(rule).expect("a judgement has this part");
    let span = |rule| {
        let own = optional(rule).map(|pair| snippet.span_of(&pair)).filter(|span| !span.is_empty());
        own.unwrap_or_else(|| snippet.span_of(&part(Rule::turnstile)))
    };
    let spans = JudgementSpans {
        rule: span(Rule::rule_name),
        counters: span(Rule::counters),
        context: span(Rule::context),
        term: span(if optional(Rule::hole).is_some() { Rule::hole } else { Rule::term }),
        ty: span(Rule::type_),
    };
    let counters = optional(Rule::counters).map(|pair| {
        let numbers = pair.into_inner().filter_map(|part| part.as_str().parse().ok());
        match numbers.collect::<Vec<_>>()[..] {
            [b, e, s] => Ok(Counters::new(b, e, s)),
            _ => Err(Diagnostic::error(
                spans.counters.clone(),
                "these counters are too large for any derivation",
            )),
        }
    });
    let mut entries = Vec::new();
    for assumption in
        part(Rule::context).into_inner().filter(|part| part.as_rule() == Rule::assumption)
    {
        let mut parts = assumption.into_inner();
        let (name, multiset) = parts.next().zip(parts.next_back()).expect("an assumption has both");
        entries.push((Name::new(name.as_str()), types.read(snippet, multiset)?));
    }
    let assumed =
        entries.iter().map(|(name, _)| *name).filter(|name| reader.scope().lookup(*name).is_some());
    let variables: Vec<_> = assumed.chain(bound_above.iter().copied()).collect();
    let judgement = Judgement {
        counters: counters.transpose()?,
        context: types
            .context(entries)
            .map_err(|message| Diagnostic::error(spans.context.clone(), message))?,
        term: match optional(Rule::term) {
            Some(term) => reader.term(snippet, term, &variables)?,
            None => Term::free(Name::new("?")),
        },
        ty: types.read(snippet, part(Rule::type_))?,
    };
    Ok((judgement, spans))
}

/// `system` is the derivation's, which an open goal belongs to.
pub(super) fn rule_named(name: &str, system: System) -> std::result::Result<TypingRule, String> {
    if name == "?" {
        return Ok(TypingRule::open(system));
    }
    TypingRule::named(name).ok_or_else(|| {
        let rules_of = |system: &System| {
            let names: Vec<_> = system.rules().map(|rule| rule.name).collect();
            format!("{system} has {}", names.join(", "))
        };
        let all: Vec<_> = System::ALL.iter().map(rules_of).collect();
        format!("`{name}` is no typing rule: {}", all.join("; "))
    })
}
