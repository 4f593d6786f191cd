//! Holds each step of a reduction sequence against the rules.

use super::claim::{Arrow, Fault, Verdict, WrittenSequence, WrittenStep};
use super::hint;
use super::misread::rules_of;
use crate::limits::{Budget, Limit};
use crate::plural::plural;
use crate::reduce::{Counts, Graph, RedexNumber, Reduction, Run, Step, StepRule, evaluate};
use crate::syntax::Printer;
use crate::term::{Calculus, Term};

const SHOWN_COLUMNS: usize = 120;
const SHOWN_REDUCTS: usize = 12;
const SHORT_RUN_FUEL: u64 = 10_000_000;

enum Finding {
    Steps(Vec<Step>),
    /// The term is the normal form, so many steps away.
    NormalForm(Counts),
    WrongRule(String),
    WrongTerm(String),
}

pub(super) fn check(sequence: &WrittenSequence, budget: &mut Budget) -> Verdict {
    let Reduction { calculus, strength } = sequence.reduction;
    let arrows = sequence.steps.len();
    let subject = format!("{strength} {calculus} sequence of {}", plural(arrows, "step"));
    let mut verdict = Verdict { subject, ..Verdict::default() };
    let (mut from, mut counts, mut is_spelt_out) = (&sequence.start, Counts::default(), true);
    for (node, step) in sequence.steps.iter().enumerate() {
        let built = budget.built();
        let finding = match step.arrow {
            Arrow::One(rule) => one_step(from, rule, &step.term, sequence, budget),
            Arrow::Many => many_steps(from, &step.term, sequence.reduction, budget),
        };
        budget.drop_to(built);
        is_spelt_out &= matches!(finding, Ok(Finding::Steps(_)));
        match finding {
            Ok(Finding::Steps(steps)) => {
                counts =
                    counts.plus(Counts::of(steps.iter().map(|step| step.rule))).unwrap_or(counts);
                verdict.steps.extend(steps.into_iter().filter(|_| is_spelt_out));
            }
            Ok(Finding::NormalForm(more)) => counts = counts.plus(more).unwrap_or(counts),
            Ok(Finding::WrongRule(message)) => verdict.faults.push(fault(node, step, 0, message)),
            Ok(Finding::WrongTerm(message)) => {
                verdict.faults.push(fault(node, step, 1, step.advice.clone().unwrap_or(message)));
            }
            Err(limit) => verdict.limit = Some(limit),
        }
        from = &step.term;
    }
    let is_exact = verdict.faults.is_empty() && verdict.limit.is_none();
    if let Some(ending) = sequence.ending.as_ref().filter(|_| is_exact) {
        let fault = |message| Fault { node: arrows.saturating_sub(1), span: None, message };
        match ending.falsehood(sequence, counts, budget) {
            Ok(message) => verdict.faults.extend(message.map(fault)),
            Err(limit) => verdict.limit = Some(limit),
        }
    }
    verdict
}

fn fault(node: usize, step: &WrittenStep, part: usize, message: String) -> Fault {
    Fault { node, span: step.spans.as_ref().map(|spans| spans[part].clone()), message }
}

fn one_step(
    from: &Term,
    rule: Option<StepRule>,
    to: &Term,
    sequence: &WrittenSequence,
    budget: &mut Budget,
) -> Result<Finding, Limit> {
    let reduction = sequence.reduction;
    // Most sequences follow `dw`, and then no other redex need be fired.
    if let Some(redex) =
        reduction.default_redex(from).filter(|redex| rule.is_none_or(|rule| rule == redex.rule))
    {
        let step = reduction.step(from, &redex, budget)?;
        if step.term == *to {
            return Ok(Finding::Steps(vec![Step { term: to.clone(), ..step }]));
        }
    }
    let printer = Printer::folding(&sequence.scope);
    let (mut other_rule, mut listed, mut count) = (None, String::new(), 0);
    for redex in reduction.redexes(from) {
        count += 1;
        let built = budget.built();
        let reduct = redex.fire(from, budget)?;
        budget.drop_to(built);
        if reduct == *to && rule.is_none_or(|rule| rule == redex.rule) {
            return Ok(Finding::Steps(vec![Step {
                rule: redex.rule,
                redex: RedexNumber(count),
                term: to.clone(),
            }]));
        } else if reduct == *to {
            other_rule = Some(redex.rule);
        } else if count <= SHOWN_REDUCTS {
            listed += &format!("\n  →{} {}", redex.rule, printer.brief(&reduct, SHOWN_COLUMNS));
        }
    }
    if let Some(stated) = rule.filter(|rule| !StepRule::of(reduction.calculus).contains(rule)) {
        return Ok(Finding::WrongRule(foreign_rule(stated, other_rule, reduction.calculus)));
    }
    if let (Some(stated), Some(real)) = (rule, other_rule) {
        return Ok(Finding::WrongRule(format!("this step is {real}, not {stated}")));
    }
    let kind = rule.map_or(String::new(), |rule| format!("{rule} "));
    let hint = hint(from, to, reduction, budget).map_or(String::new(), |hint| format!(": {hint}"));
    let reducts = match count {
        0 => "That term is a normal form".to_owned(),
        1 => format!("Its one reduct is:{listed}"),
        2..=SHOWN_REDUCTS => format!("Its reducts are:{listed}"),
        _ => format!("The first of its {count} reducts are:{listed}"),
    };
    Ok(Finding::WrongTerm(format!(
        "no {kind}step of the term before gives this one{hint}. {reducts}"
    )))
}

fn foreign_rule(stated: StepRule, real: Option<StepRule>, calculus: Calculus) -> String {
    let owner = Calculus::ALL.into_iter().find(|&other| StepRule::of(other).contains(&stated));
    let advice = match (real, owner) {
        (Some(real), _) => format!("; this step is {real}"),
        (None, Some(owner)) => format!("; --calculus {owner} has {stated}"),
        (None, None) => String::new(),
    };
    format!("{stated} is no {calculus} rule: {}{advice}", rules_of(calculus))
}

/// Whether the term is reached once steps are allowed everywhere.
fn is_strong_reduct(from: &Term, to: &Term, calculus: Calculus, budget: &Budget) -> bool {
    let (strong, budget) = (Reduction::strong(calculus), || budget.aside(SHORT_RUN_FUEL));
    evaluate(from, strong, &mut budget()).normal_form() == Some(to)
        || Run::dw(from, strong, &mut budget()).terms().any(|term| term == to)
}

fn many_steps(
    from: &Term,
    to: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> Result<Finding, Limit> {
    let mut run = Run::dw(from, reduction, &mut budget.aside(SHORT_RUN_FUEL));
    budget.spend(run.steps.len() as u64 * 100)?;
    let length = run.terms().position(|term| term == to);
    if let Some(length) = length {
        run.steps.truncate(length);
        return Ok(Finding::Steps(run.steps));
    }
    drop(run);
    let unreachable = |why: &str, budget: &Budget| {
        let needs_strong =
            !reduction.is_strong() && is_strong_reduct(from, to, reduction.calculus, budget);
        let why = if needs_strong { " by weak steps; with --strong it does" } else { why };
        Ok(Finding::WrongTerm(format!("the term before does not reduce to this one{why}")))
    };
    // In a confluent calculus a term and its reducts share their normal form.
    if reduction.calculus != Calculus::Bang2016 {
        let [start, end] = [from, to].map(|term| evaluate(term, reduction, budget));
        match (start.normal_form(), end.normal_form()) {
            (Some(normal), _) if normal == to => return Ok(Finding::NormalForm(start.counts)),
            (Some(one), Some(other)) if one != other => {
                return unreachable(": their normal forms differ", budget);
            }
            _ => {}
        }
    }
    let graph = Graph::explore(from, reduction, budget.limits().max_terms, budget);
    match (graph.find(to), graph.limit) {
        (Some(vertex), _) => Ok(Finding::Steps(graph.path_to(vertex))),
        (None, None) => unreachable(
            &format!(": it is none of the {} terms that can be reached", graph.len()),
            budget,
        ),
        (None, Some(limit)) => Err(limit),
    }
}
