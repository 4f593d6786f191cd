//! Reads the lines of JSON that `type`, `derive` and `reduce` write.

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::arrow::{Arrow, Label};
use super::claim::{
    Claim, Place, StatedEnd, StatedOutcome, WrittenDerivation, WrittenSequence, WrittenStep,
};
use super::read_line::rule_named;
use super::read_type::TypeReader;
use super::verdict::Fault;
use crate::limits::Limits;
use crate::plural::listed;
use crate::reduce::{Counts, Reduction, StepRule, Strength};
use crate::syntax::{Diagnostic, Reader, Scope, Setting, tidy};
use crate::term::{Calculus, Name, Term};
use crate::typing::{
    Context, Counters, Derivation, Judgement, NodeId, Stated, System, TypeId, Types,
};

/// A context's entries as they stand. A map would keep only the last of two with one name.
#[derive(Clone, Default)]
struct Assumptions(Vec<(String, String)>);

impl<'de> Deserialize<'de> for Assumptions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Assumptions {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a map from variables to multisets")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

#[derive(Deserialize)]
struct Line {
    outcome: Option<String>,
    reason: Option<String>,
    system: Option<String>,
    context: Option<Assumptions>,
    #[serde(rename = "type")]
    ty: Option<String>,
    size: Option<u128>,
    counters: Option<[u64; 3]>,
    derivation: Option<Vec<Node>>,

    input: Option<String>,
    calculus: Option<Calculus>,
    strong: Option<bool>,
    term: Option<String>,
    b: Option<u128>,
    e: Option<u128>,
    steps: Option<Vec<Step>>,
    witness: Option<Witness>,
}

#[derive(Deserialize)]
struct Witness {
    term: String,
    steps: Vec<Step>,
    #[serde(default)]
    lead: Vec<Step>,
}

#[derive(Deserialize)]
struct Node {
    rule: String,
    #[serde(default)]
    context: Assumptions,
    term: String,
    #[serde(rename = "type")]
    ty: String,
    counters: Option<[u64; 3]>,
    #[serde(default)]
    premises: Vec<usize>,
}

#[derive(Deserialize)]
struct Step {
    rule: Option<String>,
    term: String,
}

impl Line {
    /// The judgement of a line on which `derive` has no derivation.
    fn goal(&self) -> Option<Node> {
        Some(Node {
            rule: "?".into(),
            context: self.context.clone()?,
            term: self.term.clone()?,
            ty: self.ty.clone()?,
            counters: None,
            premises: Vec::new(),
        })
    }
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

pub(super) fn read(
    text: &str,
    setting: Setting,
    strength: Strength,
    limits: Limits,
) -> Result<Vec<Claim>, Diagnostic> {
    let mut lines = serde_json::Deserializer::from_str(text).into_iter::<Line>();
    let mut claims = Vec::new();
    loop {
        let start = text.len() - text[lines.byte_offset()..].trim_start().len();
        let line = match lines.next() {
            None => return Ok(claims),
            Some(Ok(line)) => line,
            Some(Err(error)) => {
                let before: usize = text
                    .split_inclusive('\n')
                    .take(error.line().saturating_sub(1))
                    .map(str::len)
                    .sum();
                let at = text.floor_char_boundary(before + error.column().saturating_sub(1));
                let message = error.to_string();
                let cause = message.rsplit_once(" at line").map_or(&*message, |(cause, _)| cause);
                return Err(Diagnostic::error(
                    at..at,
                    format!("this JSON cannot be read: {cause}"),
                ));
            }
        };
        let claim = match &line.derivation {
            Some(nodes) => derivation(&line, nodes, limits).map(Claim::Derivation),
            None if line.input.is_none()
                && let Some(goal) = line.goal() =>
            {
                derivation(&line, &[goal], limits).map(Claim::Derivation)
            }
            None => sequence(&line, setting, strength, limits).map(Claim::Sequence),
        };
        claims.push(claim.map_err(|error| Diagnostic { span: Some(start..start + 1), ..error })?);
    }
}

fn in_field(field: &str, error: Diagnostic) -> Diagnostic {
    Diagnostic { message: format!("in {field}: {error}"), ..error }
}

fn sequence(
    line: &Line,
    setting: Setting,
    strength: Strength,
    limits: Limits,
) -> Result<WrittenSequence, Diagnostic> {
    let calculus = line.calculus.or(setting.chosen).or(setting.fallback).unwrap_or_default();
    let scope = Scope::bare(calculus);
    let term = |field: &str, text: &str| {
        Reader::stored_term(text, &scope, limits).map_err(|error| in_field(field, error))
    };
    let nothing = || {
        Diagnostic::general("this line has no \"derivation\", and no \"input\" with its \"steps\"")
    };
    let start = term("\"input\"", line.input.as_ref().ok_or_else(nothing)?)?;
    let mut steps = read_steps("step", line.steps.as_deref().unwrap_or_default(), &term)?;
    let claimed = |start, field, steps| {
        read_steps(field, steps, &term)
            .map(|steps| WrittenSequence::half(start, None, steps, &scope))
    };
    let witness = match &line.witness {
        Some(Witness { term: part, steps, lead }) => Some(Box::new([
            claimed(start.clone(), "the witness's lead", lead)?,
            claimed(term("the witness's \"term\"", part)?, "the witness's step", steps)?,
        ])),
        None => None,
    };
    let last = line.term.as_ref().map(|text| term("\"term\"", text)).transpose()?;
    if line.steps.is_none() {
        let term = last.clone().ok_or_else(nothing)?;
        steps.push(WrittenStep::without_place(Arrow::MANY, term));
    }
    let own = Reduction { calculus, strength: line.strong.map_or(strength, Strength::strong_if) };
    let end = Some(StatedEnd {
        reduction: own,
        term: last,
        counts: line.b.zip(line.e).map(|(b, e)| Counts::new(b, e)),
        size: line.size,
        outcome: outcome(line)?,
    });
    let reduction = if strength == Strength::Strong { Reduction::strong(calculus) } else { own };
    Ok(WrittenSequence {
        start,
        scope,
        reduction,
        start_span: None,
        steps,
        end,
        witness,
        warnings: Vec::new(),
    })
}

fn read_steps(
    name: &str,
    steps: &[Step],
    term: &impl Fn(&str, &str) -> Result<Term, Diagnostic>,
) -> Result<Vec<WrittenStep>, Diagnostic> {
    let read = |(index, step): (usize, &Step)| {
        let field = format!("{name} {index}");
        let arrow = match step.rule.as_deref() {
            None => Arrow::one(Label::None),
            Some("*") => Arrow::MANY,
            Some(name) => {
                let unknown = |_| {
                    in_field(&field, Diagnostic::general(format!("`{name}` is no reduction rule")))
                };
                Arrow::one(Label::Rule(name.parse::<StepRule>().map_err(unknown)?))
            }
        };
        Ok(WrittenStep::without_place(arrow, term(&field, &step.term)?))
    };
    steps.iter().enumerate().map(read).collect()
}

fn outcome(line: &Line) -> Result<Option<StatedOutcome>, Diagnostic> {
    let Some(outcome) = line.outcome.as_deref() else { return Ok(None) };
    Ok(Some(match (outcome, line.reason.as_deref()) {
        ("normal", _) => StatedOutcome::Normal,
        ("clash", _) => StatedOutcome::Clash,
        ("loop", _) | ("untypable", Some("loop")) => StatedOutcome::Loop,
        ("limit", _) => StatedOutcome::Limit,
        ("untypable", Some("clash")) => StatedOutcome::MeetsClash,
        _ => {
            return Err(Diagnostic::general(
                "a sequence's \"outcome\" is normal, clash, loop or limit, or else untypable with \
                 the \"reason\" clash or loop",
            ));
        }
    }))
}

fn derivation(
    line: &Line,
    nodes: &[Node],
    limits: Limits,
) -> Result<WrittenDerivation, Diagnostic> {
    let root =
        nodes.first().ok_or_else(|| Diagnostic::general("this \"derivation\" has no node"))?;
    let system: System = match &line.system {
        Some(name) => name.parse().map_err(|_| {
            let names: Vec<_> = System::ALL.iter().map(|system| system.name()).collect();
            Diagnostic::general(format!("the \"system\" is one of {}", listed(&names)))
        })?,
        None => rule_named(&root.rule, System::U).map_err(Diagnostic::general)?.system(),
    };
    let scope = Scope::bare(system.calculus());
    let (mut types, mut judgements, mut places, mut faults) =
        (Types::default(), Vec::new(), Vec::new(), Vec::new());
    let reader = &mut TypeReader::new(&mut types, limits);
    let mut fault = |node, message: String| faults.push(Fault::new(node, None, message));
    let mut is_reached = vec![false; nodes.len()];
    is_reached[0] = true;
    let mut pending = vec![(0, 0)];
    while let Some((number, depth)) = pending.pop() {
        let node = &nodes[number];
        let stated = judgement(node, depth, system, &scope, reader, limits);
        judgements.push(stated.map_err(|error| in_field(&format!("node {number}"), error))?);
        places.push(Place { number, spans: None });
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
    let context = line.context.as_ref().map(|assumptions| read_context(assumptions, reader));
    let context = context.transpose().map_err(|error| in_field("\"context\"", error))?;
    let ty = line.ty.as_ref().map(|text| reader.lone_type(text));
    let ty = ty.transpose().map_err(|error| in_field("\"type\"", error))?;
    let derivation = Derivation::written(system, types, judgements);
    if let Some(field) = disagreeing_field(line, context, ty, &derivation) {
        fault(0, format!("the line's \"{field}\" is not that of its derivation"));
    }
    let is_denied = line.derivation.is_none() && line.outcome.as_deref() == Some("underivable");
    Ok(WrittenDerivation { is_denied, faults, ..WrittenDerivation::new(derivation, scope, places) })
}

/// A field of the summary that the derivation does not bear out.
fn disagreeing_field(
    line: &Line,
    context: Option<Context>,
    ty: Option<TypeId>,
    derivation: &Derivation,
) -> Option<&'static str> {
    let root = NodeId::ROOT;
    let outcomes: &[&str] = match (&line.derivation, derivation.open_goals(root)) {
        (None, _) => &["underivable", "limit"],
        (Some(_), 0) => &["typable", "derivable"],
        (Some(_), _) => &["incomplete"],
    };
    let differences = [
        ("outcome", line.outcome.as_deref().is_some_and(|outcome| !outcomes.contains(&outcome))),
        (
            "context",
            context
                .is_some_and(|context| context.assumptions != derivation.context(root).assumptions),
        ),
        ("type", ty.is_some_and(|ty| ty != derivation.ty(root))),
        (
            "counters",
            line.counters.is_some() && line.counters.map(counters) != derivation.counters(root),
        ),
        ("size", line.size.is_some_and(|size| size != derivation.size(root).into())),
    ];
    differences.into_iter().find_map(|(field, differs)| differs.then_some(field))
}

fn counters([b, e, s]: [u64; 3]) -> Counters {
    Counters::new(b, e, s)
}

fn read_context(assumptions: &Assumptions, types: &mut TypeReader) -> Result<Context, Diagnostic> {
    let entries = assumptions
        .0
        .iter()
        .map(|(name, text)| Ok((Name::new(tidy(name).trim()), types.lone_type(text)?)));
    let entries = entries.collect::<Result<_, Diagnostic>>()?;
    types.context(entries).map_err(Diagnostic::general)
}

fn judgement(
    node: &Node,
    depth: u32,
    system: System,
    scope: &Scope,
    types: &mut TypeReader,
    limits: Limits,
) -> Result<Stated, Diagnostic> {
    let judgement = Judgement {
        counters: node.counters.map(counters),
        context: read_context(&node.context, types)?,
        term: Reader::stored_term(&node.term, scope, limits)?,
        ty: types.lone_type(&node.ty)?,
    };
    Ok(Stated {
        rule: rule_named(&node.rule, system).map_err(Diagnostic::general)?,
        depth,
        judgement,
    })
}
