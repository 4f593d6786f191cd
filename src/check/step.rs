//! Holds one arrow of a reduction sequence against the rules.

use super::arrow::rules_of;
use super::mistake::{CAPTURED, captures, hint};
use crate::limits::{Budget, Limit};
use crate::reduce::{
    Arrow, Counts, Course, Graph, Pace, Redex, RedexNumber, Reduction, Run, Step, StepRule,
    evaluate,
};
use crate::syntax::Printer;
use crate::term::{Calculus, Patterns, Region, Term};

const SHOWN_COLUMNS: usize = 120;
const SHOWN_REDUCTS: usize = 12;
const SHORT_RUN_FUEL: u64 = 10_000_000;
/// What a step of a short run is charged to the check that asked for it.
const STEP_FUEL: u64 = 100;

pub(super) enum Ruling {
    Steps(Vec<Step>),
    /// It is right, but its steps were not taken.
    Counted(Counts),
    WrongRule(String),
    WrongTerm(String),
    /// The term is reached, but only by steps in frozen parts.
    NeedsStrong(String),
}

impl Ruling {
    pub fn is_right(&self) -> bool {
        matches!(self, Self::Steps(_) | Self::Counted(_))
    }
}

pub(super) fn check_arrow(
    from: &Term,
    arrow: Arrow,
    to: &Term,
    reduction: Reduction,
    printer: Printer,
    budget: &mut Budget,
) -> Result<Ruling, Limit> {
    let has_substitution = |term: &Term| term.holds(Patterns::SUB, Region::Everywhere);
    match arrow {
        Arrow::ManyBetas if has_substitution(to) && !has_substitution(from) => {
            Ok(Ruling::WrongRule(
                "β-steps leave no substitution behind; for other steps write `→*`".into(),
            ))
        }
        Arrow::Many | Arrow::ManyBetas | Arrow::Convertible => {
            many_steps(from, to, reduction, budget)
        }
        Arrow::Beta => beta_step(from, to, reduction, printer, budget),
        Arrow::Rule(rule) => one_step(from, Some(rule), to, reduction, printer, budget),
        Arrow::AnyRule => one_step(from, None, to, reduction, printer, budget),
    }
}

/// A `dB` step and the step that fires the substitution which it made, if that one can fire.
fn beta_steps_at(
    from: &Term,
    redex: &Redex,
    reduction: Reduction,
    budget: &mut Budget,
) -> Result<Option<[Step; 2]>, Limit> {
    let Some(path) = redex.substitution(from) else { return Ok(None) };
    let first = reduction.step(from, redex, budget)?;
    let Some(substitution) = reduction.redex_at(&first.term, path) else { return Ok(None) };
    let second = reduction.step(&first.term, &substitution, budget)?;
    Ok(Some([first, second]))
}

fn beta_steps_to(
    from: &Term,
    to: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> Result<Option<[Step; 2]>, Limit> {
    for redex in reduction.redexes(from) {
        let built = budget.built();
        let steps = beta_steps_at(from, &redex, reduction, budget)?;
        budget.drop_to(built);
        if let Some([first, second]) = steps.filter(|[_, second]| second.term == *to) {
            return Ok(Some([first, Step { term: to.clone(), ..second }]));
        }
    }
    Ok(None)
}

fn beta_step(
    from: &Term,
    to: &Term,
    reduction: Reduction,
    printer: Printer,
    budget: &mut Budget,
) -> Result<Ruling, Limit> {
    if let Some(steps) = beta_steps_to(from, to, reduction, budget)? {
        return Ok(Ruling::Steps(steps.into()));
    }
    if beta_steps_to(from, to, Reduction::strong(reduction.calculus), budget)?.is_some() {
        return Ok(Ruling::NeedsStrong(
            "that β-step is in a frozen part, where weak reduction does not go".into(),
        ));
    }
    if let Ruling::Steps(steps) = one_step(from, None, to, reduction, printer, budget)? {
        return Ok(Ruling::WrongRule(format!("this step is {}, not β", steps[0].rule)));
    }
    let mut reducts = Vec::new();
    for redex in
        reduction.redexes(from).filter(|redex| redex.rule == StepRule::Db).take(SHOWN_REDUCTS)
    {
        reducts
            .extend(beta_steps_at(from, &redex, reduction, budget)?.map(|[_, second]| second.term));
    }
    let hint = captures(&reducts, to, reduction.calculus, budget).then(|| format!(": {CAPTURED}"));
    let listed: String = reducts
        .iter()
        .map(|reduct| format!("\n  →β {}", printer.brief(reduct, SHOWN_COLUMNS)))
        .collect();
    let reducts =
        if reducts.is_empty() { "That term has no β-step" } else { "Its β-steps give:" };
    Ok(Ruling::WrongTerm(format!(
        "no β-step of the term before gives this one{}. {reducts}{listed}",
        hint.unwrap_or_default()
    )))
}

fn one_step(
    from: &Term,
    rule: Option<StepRule>,
    to: &Term,
    reduction: Reduction,
    printer: Printer,
    budget: &mut Budget,
) -> Result<Ruling, Limit> {
    // Most sequences follow `dw`, and then no other redex need be fired.
    if let Some(redex) =
        reduction.default_redex(from).filter(|redex| rule.is_none_or(|rule| rule == redex.rule))
    {
        let step = reduction.step(from, &redex, budget)?;
        if step.term == *to {
            return Ok(Ruling::Steps(vec![Step { term: to.clone(), ..step }]));
        }
    }
    let (mut other_rule, mut listed, mut count) = (None, String::new(), 0);
    for redex in reduction.redexes(from) {
        count += 1;
        let built = budget.built();
        let reduct = redex.fire(from, budget)?;
        budget.drop_to(built);
        if reduct == *to && rule.is_none_or(|rule| rule == redex.rule) {
            return Ok(Ruling::Steps(vec![Step {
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
        return Ok(Ruling::WrongRule(foreign_rule(stated, other_rule, reduction.calculus)));
    }
    if let (Some(stated), Some(real)) = (rule, other_rule) {
        return Ok(Ruling::WrongRule(format!("this step is {real}, not {stated}")));
    }
    if let Some([first, second]) = beta_steps_to(from, to, reduction, budget)? {
        let (first, second) = (first.rule, second.rule);
        let message = format!(
            "that takes more than one step: {first} and then {second}. Write `→β` for the two together"
        );
        return Ok(Ruling::WrongRule(message));
    }
    let kind = rule.map_or(String::new(), |rule| format!("{rule} "));
    let hint = hint(from, to, reduction, budget).map_or(String::new(), |hint| format!(": {hint}"));
    let reducts = match count {
        0 => "That term is a normal form".to_owned(),
        1 => format!("Its one reduct is:{listed}"),
        2..=SHOWN_REDUCTS => format!("Its reducts are:{listed}"),
        _ => format!("The first of its {count} reducts are:{listed}"),
    };
    Ok(Ruling::WrongTerm(format!(
        "no {kind}step of the term before gives this one{hint}. {reducts}"
    )))
}

fn foreign_rule(stated: StepRule, real: Option<StepRule>, calculus: Calculus) -> String {
    let owner = Calculus::ALL.iter().copied().find(|&other| StepRule::of(other).contains(&stated));
    let advice = match (real, owner) {
        (Some(real), _) => format!("; this step is {real}"),
        (None, Some(owner)) => format!("; {stated} is a rule of {owner}"),
        (None, None) => String::new(),
    };
    format!("{stated} is no {calculus} rule: {}{advice}", rules_of(calculus))
}

/// Whether the term is reached once steps are allowed everywhere.
fn is_strong_reduct(from: &Term, to: &Term, calculus: Calculus, budget: &Budget) -> bool {
    let (strong, budget) = (Reduction::strong(calculus), || budget.aside(SHORT_RUN_FUEL));
    evaluate(from, strong, &mut budget()).end.normal_form() == Some(to)
        || Run::dw(from, strong, &mut budget()).terms().any(|term| term == to)
}

fn many_steps(
    from: &Term,
    to: &Term,
    reduction: Reduction,
    budget: &mut Budget,
) -> Result<Ruling, Limit> {
    for pace in [Pace::Step, Pace::Beta] {
        let mut run = Run::new(
            from,
            reduction,
            &Course { pace, ..Course::DW },
            &mut budget.aside(SHORT_RUN_FUEL),
        );
        budget.spend(run.steps.len() as u64 * STEP_FUEL)?;
        let length = run.terms().position(|term| term == to);
        if let Some(length) = length {
            run.steps.truncate(length);
            return Ok(Ruling::Steps(run.steps));
        }
    }
    let unreachable = |why: &str, budget: &Budget| {
        let needs_strong =
            !reduction.is_strong() && is_strong_reduct(from, to, reduction.calculus, budget);
        let message = "the term before does not reduce to this one";
        Ok(if needs_strong {
            Ruling::NeedsStrong(format!("{message} by weak steps"))
        } else {
            Ruling::WrongTerm(format!("{message}{why}"))
        })
    };
    // In a confluent calculus a term and its reducts share their normal form.
    if reduction.calculus.theory().is_confluent {
        let [start, end] = [from, to].map(|term| evaluate(term, reduction, budget));
        match (start.end.normal_form(), end.end.normal_form()) {
            (Some(normal), _) if normal == to => return Ok(Ruling::Counted(start.counts)),
            (Some(one), Some(other)) if one != other => {
                return unreachable(": their normal forms differ", budget);
            }
            _ => {}
        }
    }
    let graph = Graph::explore(from, reduction, budget.limits().max_terms, budget);
    match (graph.find(to), graph.limit) {
        (Some(vertex), _) => Ok(Ruling::Steps(graph.path_to(vertex))),
        (None, None) => unreachable(
            &format!(": it is none of the {} terms that can be reached", graph.len()),
            budget,
        ),
        (None, Some(limit)) => Err(limit),
    }
}
