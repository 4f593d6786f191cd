//! `bang derive` and `bang inhabit`

use super::arguments::{Ask, Derive};
use super::batch::{Answer, Batch};
use super::console::{Console, Failure};
use super::typing::read_for;
use crate::check::Wish;
use crate::export::{Detail, Report, Subject};
use crate::files::load::{Holding, Loader};
use crate::limits::{Budget, Limit};
use crate::syntax::Diagnostic;
use crate::term::Embedding;
use crate::typing::{self, Derivability, Derivation, Judgement, NodeId, System, Types};

pub(super) fn derive(
    arguments: &Derive,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let detail = if arguments.summary { Detail::Conclusion } else { Detail::Whole };
    read(&arguments.ask, Wish::Derive, loader, console)?.answer_goals(
        console,
        |input, asked, style, budget| {
            let asked = asked.expect("each input is a judgement");
            let asked = &match in_system(asked, arguments.ask.system, budget) {
                Ok(asked) => asked,
                Err(limit) => return Answer::new(style, &Subject::Nothing("derivation", limit)),
            };
            let style = style.for_system(asked.system, &input.term);
            let answer = &typing::derive(asked, NodeId::ROOT, style.printer(), budget);
            let shown = Answer::new(&style, &Subject::Derived { asked, answer, detail });
            match answer {
                Derivability::Derivable(_) => shown,
                Derivability::Underivable(_) => shown.no().ending_in(Some(&input.term)),
                Derivability::Limit(limit) => shown.limited(Some(*limit)),
            }
        },
    )
}

pub(super) fn inhabit(
    arguments: &Ask,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    arguments.layout.refuse_dot()?;
    read(arguments, Wish::Inhabit, loader, console)?.answer_goals(
        console,
        |_, asked, style, budget| {
            let asked = asked.expect("each input is a judgement");
            let asked =
                restated(asked, arguments.system.unwrap_or(asked.system), |judgement| judgement);
            let basis = &typing::inhabit(&asked, budget);
            let shown = Answer::new(style, &Subject::Inhabited { asked: &asked, basis });
            if basis.limit.is_none() && basis.terms.is_empty() {
                shown.no()
            } else {
                shown.limited(basis.limit)
            }
        },
    )
}

/// The input, which must hold only judgements of the kind that the command is for.
fn read(
    arguments: &Ask,
    wish: Wish,
    loader: Loader,
    console: &mut Console,
) -> Result<Batch, Report> {
    let parts = (&arguments.input, &arguments.layout);
    let batch = read_for(arguments.system, Holding::TermsAndJudgements, parts, loader, console)?;
    let checked = batch.goals().try_for_each(|(input, goal)| match goal {
        None if wish == Wish::Inhabit => Err(Diagnostic::error(input.span.clone(), "expected a question such as `⊢ ? : [a] → a`, with `⊢` or `|-`")),
        None => Err(Diagnostic::error(
            input.span.clone(),
            "expected a judgement such as `⊢ λx.x : [a] → a`, with `⊢` or `|-`; `bang type` finds a term's type",
        )),
        Some(goal) if goal.system.has_counters() => {
            Err(Diagnostic::error(input.span.clone(), "only a judgement without counters can be decided; leave them out"))
        }
        Some(goal) if goal.wish == Wish::Inhabit && wish != Wish::Inhabit => {
            Err(Diagnostic::error(goal.term_span.clone(), "this judgement has no term; `bang inhabit` finds the terms for a `?`"))
        }
        Some(goal) if goal.wish != Wish::Inhabit && wish == Wish::Inhabit => {
            Err(Diagnostic::error(goal.term_span.clone(), "write `?` in the term's place; `bang derive` decides a judgement that has its term"))
        }
        Some(_) => Ok(()),
    });
    checked.map_err(|error| Report::new(&error, batch.source()))?;
    Ok(batch)
}

/// As in `type`, system U is asked about a λ-term's image.
fn in_system(
    asked: &Derivation,
    system: Option<System>,
    budget: &mut Budget,
) -> Result<Derivation, Limit> {
    let other = system.filter(|&system| system != asked.system);
    let Some((system, embedding)) = other.zip(Embedding::of(asked.system.calculus())) else {
        return Ok(restated(asked, asked.system, |judgement| judgement));
    };
    let term = embedding.image(asked.root_term(), budget)?;
    Ok(restated(asked, system, |judgement| Judgement { term, ..judgement }))
}

fn restated(
    asked: &Derivation,
    system: System,
    change: impl FnOnce(Judgement) -> Judgement,
) -> Derivation {
    let mut types = Types::default();
    let judgement = change(asked.judgement_in(NodeId::ROOT, &mut types));
    Derivation::goal(system, types, judgement)
}
