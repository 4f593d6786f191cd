//! Reads the lines of JSON that `type`, `derive` and `reduce` write.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::claim::{
    Claim, NodeSource, WrittenDerivation, WrittenSequence, WrittenStep, WrittenWitness,
};
use super::fact::{Fact, StatedCounts, StatedFact, system_named};
use super::question::Question;
use super::read_line::rule_named;
use super::read_type::TypeReader;
use super::verdict::Fault;
use crate::calculus::Calculus;
use crate::json::{self, Judged, List, Outcome, Reduced};
use crate::limits::{Limit, Limits};
use crate::reduce::{Arrow, Sequence, StepRule, Strategy, Strength};
use crate::syntax::{Diagnostic, Reader, Scope, Snippet, tidy};
use crate::term::Name;
use crate::typing::{self, Cause, Context, Counters, Derivation, Judgement, System, Types};

type Result<T> = std::result::Result<T, Diagnostic>;

/// The fields that some command writes. On a line that has no use for one, it would go unchecked.
#[rustfmt::skip]
const OUR_FIELDS: &[&str] = &[
    "input", "calculus", "strong", "strategy", "outcome", "term", "b", "e", "size", "steps", "witness", "lead", "limit",
    "system", "reason", "message", "context", "type", "counters", "derivation", "rule", "premises", "tight",
    "redexes", "inhabitants", "complete", "nodes", "edges", "paths", "shortest", "longest", "normal", "cost",
    "value", "also",
];

pub(crate) fn is_json(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// Hands each claim to `take` as soon as it is read, and returns the warnings.
pub(super) fn read(
    text: &str,
    question: &Question,
    take: &mut impl FnMut(Claim),
) -> Result<Vec<Diagnostic>> {
    let mut lines =
        serde_json::Deserializer::from_str(text).into_iter::<BTreeMap<String, &RawValue>>();
    let mut foreign = BTreeMap::new();
    loop {
        let start = text.len() - text[lines.byte_offset()..].trim_start().len();
        let Some(fields) = lines.next() else { break };
        let fields = fields.map_err(|error| unreadable(Snippet::whole(text), &error))?;
        let line = Snippet { text: &text[start..lines.byte_offset()], offset: start };
        let mut unread = Vec::new();
        let claim = if fields.contains_key("input") && !fields.contains_key("derivation") {
            sequence(&parse(line, &mut unread)?, question).map(Claim::Sequence)
        } else {
            derivation(&parse(line, &mut unread)?, question.limits).map(Claim::Derivation)
        };
        let claim = claim.map_err(|error| Diagnostic { span: Some(start..start + 1), ..error })?;
        for field in unread {
            if OUR_FIELDS.contains(&&*field) {
                return Err(Diagnostic::error(
                    start..start + 1,
                    format!("\"{field}\" has no meaning where it stands, and cannot be checked"),
                ));
            }
            foreign.entry(field).or_insert(start);
        }
        take(claim);
    }
    let warning = |(field, start)| {
        Diagnostic::warning(
            start..start + 1,
            format!("\"{field}\" is no field of ours, and is not checked"),
        )
    };
    Ok(foreign.into_iter().map(warning).collect())
}

/// The names of the fields that `T` lacks go to `unread`.
fn parse<'l, T: Deserialize<'l>>(line: Snippet<'l>, unread: &mut Vec<String>) -> Result<T> {
    let note = |path: serde_ignored::Path| {
        if let serde_ignored::Path::Map { key, .. } = path {
            unread.push(key);
        }
    };
    serde_ignored::deserialize(&mut serde_json::Deserializer::from_str(line.text), note)
        .map_err(|error| unreadable(line, &error))
}

fn unreadable(json: Snippet, error: &serde_json::Error) -> Diagnostic {
    let before: usize =
        json.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = json.offset + json.text.floor_char_boundary(before + error.column().saturating_sub(1));
    let message = error.to_string();
    let cause = message.rsplit_once(" at line").map_or(&*message, |(cause, _)| cause);
    Diagnostic::error(at..at, format!("this JSON cannot be read: {cause}"))
}

fn in_field(field: &str, error: Diagnostic) -> Diagnostic {
    Diagnostic { message: format!("in {field}: {error}"), ..error }
}

fn nothing() -> Diagnostic {
    Diagnostic::general("this line has no \"derivation\", and no \"input\" with its \"steps\"")
}

/// A field's value, unless it is left out or `null`.
fn given<T>(field: &Option<Option<T>>) -> Option<&T> {
    field.as_ref()?.as_ref()
}

/// Only the limit on output goes with an outcome that is no limit.
fn refuse_stray_limit(limit: &Option<String>, outcome: Option<Outcome>) -> Result<()> {
    let all = [
        Limit::Fuel(0),
        Limit::Steps(0),
        Limit::Terms(0),
        Limit::Size(0),
        Limit::Counters,
        Limit::Matching,
    ];
    let is_stopped = outcome.is_none_or(|outcome| outcome == Outcome::Limit);
    match limit.as_deref() {
        Some(name)
            if name != Limit::Output(0).name()
                && !(is_stopped && all.iter().any(|limit| limit.name() == name)) =>
        {
            Err(Diagnostic::general(format!(
                "the \"limit\" `{name}` does not go with this line's \"outcome\""
            )))
        }
        _ => Ok(()),
    }
}

fn sequence(line: &Reduced, question: &Question) -> Result<WrittenSequence> {
    let setting = question.setting;
    let named = |name: &String| {
        let chosen = setting.chosen.filter(|chosen| chosen.name() == name);
        chosen.or_else(|| Calculus::in_use(name)).ok_or_else(|| {
            Diagnostic::general(format!(
                "there is no calculus `{name:.40}`; give its file with --calculus"
            ))
        })
    };
    let own = line.calculus.as_ref().map(named).transpose()?;
    let scope = Scope::bare(own.or(setting.chosen).or(setting.fallback).unwrap_or_default());
    let term = |field: &str, text: &str| {
        Reader::stored_term(text, &scope, question.limits).map_err(|error| in_field(field, error))
    };
    let steps = |name: &str, steps: Option<&List<json::Step>>| -> Result<Vec<_>> {
        let read = |(index, step): (usize, &json::Step)| {
            let field = format!("{name} {index}");
            let arrow = arrow_named(step.rule.as_deref(), scope.calculus())
                .map_err(|error| in_field(&field, error))?;
            Ok(WrittenStep::new(arrow, term(&field, &step.term)?))
        };
        steps.into_iter().flat_map(List::items).enumerate().map(read).collect()
    };
    let start = term("\"input\"", given(&line.input).ok_or_else(nothing)?)?;
    let last = given(&line.term).map(|text| term("\"term\"", text)).transpose()?;
    let own_steps = match given(&line.steps) {
        Some(list) => steps("step", Some(list))?,
        None => vec![WrittenStep::new(Arrow::Many, last.clone().ok_or_else(nothing)?)],
    };
    let (stated, at) = (line.strong.map(Strength::strong_if), own_steps.len());
    let mut written = WrittenSequence::new(
        Sequence::of(&start, own_steps),
        scope.clone(),
        question.allowed_strength(stated),
    );
    // In another calculus the field has never been ours.
    let own = if scope.calculus().is_plain() { line.strategy.as_deref() } else { None };
    let own = own.map(Strategy::named).transpose().map_err(Diagnostic::general)?;
    written.strategy = question.strategy(scope.calculus()).or(own);
    if let Some(witness) = given(&line.witness) {
        let half = |start, steps| {
            WrittenSequence::new(Sequence::of(start, steps), scope.clone(), Strength::Strong)
        };
        let part = term("the witness's \"term\"", &witness.term)?;
        let halves = [
            half(&start, steps("the witness's lead", witness.lead.as_ref())?),
            half(&part, steps("the witness's step", Some(&witness.steps))?),
        ];
        written.witness =
            Some(Box::new(WrittenWitness { halves, strength: question.denied_strength(stated) }));
    }
    let facts = last.map(Fact::Term).into_iter().chain(facts_of_run(
        line,
        own,
        question.own_strength(stated),
    )?);
    let values = given(&line.value).into_iter().chain(line.also.iter().flatten());
    let facts = facts.chain(values.map(|reading| Fact::Value(reading.clone())));
    written.facts = facts.map(|fact| StatedFact { fact, at, span: None }).collect();
    Ok(written)
}

fn arrow_named(name: Option<&str>, calculus: Calculus) -> Result<Arrow> {
    match name {
        None => Ok(Arrow::AnyRule),
        Some("*") => Ok(Arrow::Many),
        Some("β") if calculus.has_substitutions() && !StepRule::names(calculus).contains(&"β") => {
            Ok(Arrow::Beta)
        }
        Some(name) => StepRule::named(name, calculus)
            .map(Arrow::Rule)
            .ok_or_else(|| Diagnostic::general(format!("`{name}` is no reduction rule"))),
    }
}

fn facts_of_run(
    line: &Reduced,
    strategy: Option<Strategy>,
    strength: Strength,
) -> Result<Vec<Fact>> {
    const OUTCOMES: &str = "a sequence's \"outcome\" is normal, clash, loop or limit, or endless with a \"strategy\", or else untypable with \
                            the \"reason\" clash or loop";
    refuse_stray_limit(&line.limit, line.outcome)?;
    let mut facts = match (line.outcome, line.reason) {
        (None, None)
            if line.limit.as_deref().is_none_or(|name| name == Limit::Output(0).name()) =>
        {
            Vec::new()
        }
        (None | Some(Outcome::Limit), None) => vec![Fact::NotNormal(strength)],
        (Some(Outcome::Normal), None) if let Some(strategy) = strategy => {
            vec![Fact::StopsAt(strategy)]
        }
        (Some(Outcome::Endless), None) if let Some(strategy) = strategy => {
            vec![Fact::Endless(strategy)]
        }
        (Some(Outcome::Normal), None) => vec![Fact::Normal { strength, has_clash: false }],
        (Some(Outcome::Clash), None) => vec![Fact::Normal { strength, has_clash: true }],
        (Some(Outcome::Loop), None) => vec![Fact::Loops(strength)],
        // Types speak of weak reduction, whatever the line's own steps are.
        (Some(Outcome::Untypable), Some(Cause::Loop)) => {
            vec![Fact::Loops(Strength::Weak), Fact::Untypable]
        }
        (Some(Outcome::Untypable), Some(Cause::Clash)) => vec![Fact::ReachesClash],
        _ => return Err(Diagnostic::general(OUTCOMES)),
    };
    let system =
        line.system.as_deref().map(system_named).transpose().map_err(Diagnostic::general)?;
    facts.extend(system.map(Fact::System));
    facts.extend(line.b.or(line.e).map(|_| Fact::Counts(StatedCounts { b: line.b, e: line.e })));
    facts.extend(given(&line.size).copied().map(Fact::Size));
    Ok(facts)
}

fn derivation(line: &Judged, limits: Limits) -> Result<WrittenDerivation> {
    // Where `derive` has no derivation, the line itself is the judgement.
    let goal = || {
        Some([json::Node {
            rule: "?".into(),
            context: given(&line.context)?.clone(),
            term: given(&line.term)?.clone(),
            r#type: given(&line.r#type)?.clone(),
            counters: None,
            premises: Vec::new(),
        }])
    };
    let nodes = match given(&line.derivation) {
        Some(nodes) => nodes.items(),
        None => &goal().ok_or_else(nothing)?,
    };
    let root =
        nodes.first().ok_or_else(|| Diagnostic::general("this \"derivation\" has no node"))?;
    let system = match &line.system {
        Some(name) => system_named(name),
        None => rule_named(&root.rule, System::U).map(|rule| rule.system),
    };
    let system = system.map_err(Diagnostic::general)?;
    let scope = Scope::bare(system.calculus());
    let (mut types, mut judgements, mut sources, mut faults) =
        (Types::default(), Vec::new(), Vec::new(), Vec::new());
    let reader = &mut TypeReader::new(&mut types, limits);
    let mut fault = |node, message: String| {
        faults.push(Fault::new(node, None, super::Mistake::Untrue(message)))
    };
    let mut is_reached = vec![false; nodes.len()];
    is_reached[0] = true;
    let mut pending = vec![(0, 0)];
    while let Some((number, depth)) = pending.pop() {
        let node = &nodes[number];
        let stated = judgement(node, depth, system, &scope, reader, limits);
        judgements.push(stated.map_err(|error| in_field(&format!("node {number}"), error))?);
        sources.push(NodeSource { number, spans: None });
        for &premise in node.premises.iter().rev() {
            match is_reached.get_mut(premise).map(|reached| std::mem::replace(reached, true)) {
                Some(false) => pending.push((premise, depth + 1)),
                Some(true) => fault(
                    number,
                    format!("node {premise} is already in the tree, and cannot be a premise here"),
                ),
                None => fault(number, format!("there is no node {premise}")),
            }
        }
    }
    if let Some(stray) = is_reached.iter().position(|reached| !reached) {
        fault(stray, "this node is no premise of the derivation".into());
    }
    let facts = facts_of_judgement(line, &scope, reader, limits)?;
    Ok(WrittenDerivation {
        facts: facts.into_iter().map(|fact| StatedFact { fact, at: 0, span: None }).collect(),
        is_denied: given(&line.derivation).is_none() && line.outcome == Some(Outcome::Underivable),
        faults,
        ..WrittenDerivation::new(Derivation::written(system, types, judgements), scope, sources)
    })
}

fn facts_of_judgement(
    line: &Judged,
    scope: &Scope,
    types: &mut TypeReader,
    limits: Limits,
) -> Result<Vec<Fact>> {
    refuse_stray_limit(&line.limit, line.outcome)?;
    let has_reason = line.reason.is_some() || line.message.is_some();
    let mut facts = match line.outcome {
        Some(Outcome::Underivable) => {
            vec![Fact::Underivable { cause: line.reason, message: line.message.clone() }]
        }
        _ if has_reason => {
            return Err(Diagnostic::general(
                "a \"reason\" and a \"message\" go with the \"outcome\" underivable",
            ));
        }
        None => Vec::new(),
        Some(Outcome::Typable | Outcome::Derivable) => vec![Fact::OpenGoals(Some(0))],
        Some(Outcome::Incomplete | Outcome::Limit) => vec![Fact::OpenGoals(None)],
        Some(_) => {
            return Err(Diagnostic::general(
                "a judgement's \"outcome\" is typable, derivable, underivable, incomplete or limit",
            ));
        }
    };
    if let Some(context) = given(&line.context) {
        facts.push(Fact::Context(
            read_context(context, types).map_err(|error| in_field("\"context\"", error))?,
        ));
    }
    if let Some(text) = given(&line.r#type) {
        facts.push(Fact::Type(types.lone_type(text).map_err(|error| in_field("\"type\"", error))?));
    }
    if let Some(text) = given(&line.term) {
        facts.push(Fact::Term(
            Reader::stored_term(text, scope, limits)
                .map_err(|error| in_field("\"term\"", error))?,
        ));
    }
    facts.extend(line.counters.map(counters).map(Fact::Counters));
    facts.extend(line.size.map(Fact::Size));
    Ok(facts)
}

fn counters([b, e, s]: [u64; 3]) -> Counters {
    Counters::new(b, e, s)
}

fn read_context(context: &json::Context, types: &mut TypeReader) -> Result<Context> {
    let entries = context
        .0
        .iter()
        .map(|(name, text)| Ok((Name::new(tidy(name).trim()), types.lone_type(text)?)));
    let entries = entries.collect::<Result<_>>()?;
    types.context(entries).map_err(Diagnostic::general)
}

fn judgement(
    node: &json::Node,
    depth: u32,
    system: System,
    scope: &Scope,
    types: &mut TypeReader,
    limits: Limits,
) -> Result<typing::Stated> {
    let judgement = Judgement {
        counters: node.counters.map(counters),
        context: read_context(&node.context, types)?,
        term: Reader::stored_term(&node.term, scope, limits)?,
        ty: types.lone_type(&node.r#type)?,
    };
    Ok(typing::Stated {
        rule: rule_named(&node.rule, system).map_err(Diagnostic::general)?,
        depth,
        judgement,
    })
}
