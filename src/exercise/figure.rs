//! What the program draws above a question: steps, calls, a cost, a derivation or a typing rule.

use serde::Deserialize;

use super::Problem;
use super::problem::{Setup, no_solution, past, require_end};
use crate::calls::CallTree;
use crate::check::Wish;
use crate::cost::Cost;
use crate::export::cost::{self, Costs};
use crate::export::{Format, Style, render_calls, rules, write_trace};
use crate::reduce::{Run, Trace};
use crate::syntax::{Alphabet, Diagnostic, Output};
use crate::typing::{Derivability, Derivation, NodeId, System, TypingRule, derive, infer};

const MOST_BYTES: usize = 20_000;
const DEAREST: usize = 5;
pub(super) const MOST_OUTLINE_LINES: usize = 200;
const COLUMNS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum AskedQuantity {
    Steps,
    Calls,
    Cost,
    /// Of a judgement, or the smallest one of a term.
    Derivation,
    Tight,
    /// The tight derivation without its counters.
    Rules,
    /// The typing rule that `figure-of` names.
    Schema,
}

/// It is of `figure-of`, or else of the question.
pub(super) fn drawn(setup: &Setup) -> Result<Vec<String>, Diagnostic> {
    let Some(figure) = setup.keys.get("figure")? else { return Ok(Vec::new()) };
    let key =
        if setup.keys.get::<String>("figure-of")?.is_some() { "figure-of" } else { "question" };
    let text = draw(figure, key, setup).map_err(|error| setup.keys.placed(key, error))?;
    let without_bar =
        |line: &str| line.trim_end_matches(|c| ('█'..='▏').contains(&c) || c == ' ').to_owned();
    Ok(text.lines().filter(|line| !line.starts_with("--")).map(without_bar).collect())
}

fn draw(figure: AskedQuantity, key: &str, setup: &Setup) -> Result<String, Diagnostic> {
    if figure == AskedQuantity::Schema {
        let name: String = setup.keys.required(key)?;
        let rule = TypingRule::named(&name)
            .ok_or_else(|| Diagnostic::general(format!("there is no typing rule `{name}`")))?;
        return Ok(rules::schema(rule, Alphabet::Unicode, COLUMNS));
    } else if matches!(
        figure,
        AskedQuantity::Derivation | AskedQuantity::Tight | AskedQuantity::Rules
    ) {
        let (problem, derivation) = derivation(setup, key, figure != AskedQuantity::Derivation)?;
        return Ok(outline(&derivation, &problem, &[], figure == AskedQuantity::Tight).join("\n"));
    }
    let problem = setup.term_in(key)?;
    let (Problem { term, scope, reduction, .. }, budget) = (&problem, &mut problem.budget());
    match figure {
        AskedQuantity::Steps => {
            let run = Run::dw(term, *reduction, budget);
            run.end.normal().map_err(past)?;
            let write = |output: &mut Output| {
                write_trace(&Trace::of_steps(term, &run.steps), problem.printer(), output)
            };
            Output::whole(MOST_BYTES, write).map_err(past)
        }
        _ if reduction.calculus.theory().machine.is_none() => {
            Err(no_solution("this calculus has no calls and no cost"))
        }
        AskedQuantity::Calls => {
            let style =
                Style::new(Format::Text, Alphabet::Unicode, *reduction, scope, term, MOST_BYTES);
            let (text, limit) =
                render_calls(&CallTree::of(term, scope, usize::MAX, budget), &style);
            limit.map_or(Ok(text), |limit| Err(past(limit)))
        }
        _ => {
            let cost = Cost::of(term, scope, *reduction, budget);
            require_end(&cost.evaluation.end)?;
            let costs = Costs {
                written: &problem.plain,
                reduction: *reduction,
                given: None,
                cost,
                whole: None,
            };
            // The heading and the dearest rows, without the title.
            let table = cost::text(&[costs], Alphabet::Unicode);
            let rows = table
                .lines()
                .skip(1)
                .take(1 + DEAREST)
                .map(|row| format!("{}\n", row.trim_start()));
            Ok(rows.collect())
        }
    }
}

/// That of the judgement under a key, or else the one that is inferred for its term.
pub(super) fn derivation(
    setup: &Setup,
    key: &str,
    is_tight: bool,
) -> Result<(Problem, Derivation), Diagnostic> {
    let text: String = setup.keys.required(key)?;
    if text.contains('⊢') || text.contains("|-") {
        let (problem, asked) = setup.judgement_in(key, Wish::Derive)?;
        return match derive(&asked, problem.printer(), &mut problem.budget()).map_err(past)? {
            Derivability::Derivable(derivation) => Ok((problem, derivation)),
            Derivability::Underivable(refusal) => Err(no_solution(&refusal.message)),
        };
    }
    let (problem, calculus) = (setup.term_in(key)?, setup.reduction.calculus);
    let system = if is_tight { System::counting(calculus) } else { System::deciding(calculus) };
    let system = system.ok_or(no_solution("this calculus has no types here"))?;
    let (_, typing) =
        infer(&problem.term, calculus, system, problem.printer(), &mut problem.budget());
    Ok((problem, typing.map_err(|_| no_solution("no type was found for the term"))?))
}

/// The type of the first hidden node is a `?`, and those of the others are left out.
pub(super) fn outline(
    derivation: &Derivation,
    problem: &Problem,
    hidden: &[NodeId],
    has_counters: bool,
) -> Vec<String> {
    let line = |id| {
        let mut judgement = derivation.brief_judgement(id, problem.printer(), COLUMNS);
        if hidden.contains(&id) {
            judgement.ty = if id == hidden[0] { "?" } else { "…" }.into();
        }
        let counters = match derivation.counters(id) {
            Some(counters) if has_counters => format!(" {counters}"),
            _ => String::new(),
        };
        format!(
            "{}{}{counters}  {judgement}",
            "  ".repeat(derivation.depth(id)),
            derivation.rule(id)
        )
    };
    let lines = derivation.subtree(NodeId::ROOT).take(MOST_OUTLINE_LINES).map(line);
    lines.chain((derivation.len() > MOST_OUTLINE_LINES).then(|| "…".into())).collect()
}
