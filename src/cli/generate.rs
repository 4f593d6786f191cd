//! `bang generate`

use super::arguments::GenerateArgs;
use super::console::{Console, Failure};
use crate::calculus::Family;
use crate::export::{Report, Style, Subject, count};
use crate::files::load::Loader;
use crate::limits::{Budget, Limit};
use crate::reduce::{Reduction, Run, RunPlan, Until, evaluate};
use crate::syntax::{Scope, Severity};
use crate::term::Term;
use crate::typing::System;

/// What one term may take to show that it meets the filters, as a share of `--fuel`.
const TRIAL_SHARE: u64 = 1_000;
/// What it costs to make a term and to start on it.
const FUEL_A_TERM: u64 = 500;
const FUEL_A_NODE: u64 = 50;

pub(super) fn run(
    arguments: &GenerateArgs,
    loader: &Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let limits = loader.limits;
    if *arguments.size.end() > limits.max_size as u64 {
        return Err(Report::from(Limit::Size(limits.max_size)).into());
    }
    let calculus = loader.setting.chosen.or(loader.setting.fallback).unwrap_or_default();
    if arguments.typable && System::of(calculus).is_empty() {
        return Err(Report::error(format_args!(
            "{calculus} has no type system here, so --typable does not apply; use --calculus bang, cbn or cbv"
        ))
        .into());
    }
    let format = arguments.format;

    let mut rng = fastrand::Rng::with_seed(arguments.seed);
    let family = Family { calculus, is_closed: arguments.closed };
    let sizes =
        family.least_nodes().max(*arguments.size.start() as usize)..=*arguments.size.end() as usize;
    let mut terms: Box<dyn Iterator<Item = Term>> = match arguments.random {
        Some(_) if sizes.clone().take(2).any(|nodes| family.has_size(nodes)) => {
            Box::new(std::iter::repeat_with(|| family.random(sizes.clone(), &mut rng)))
        }
        _ => Box::new(sizes.flat_map(|nodes| family.all(nodes))),
    };
    let (scope, reduction) = (Scope::bare(calculus), Reduction::weak(calculus));
    let mut sieve = Sieve { arguments, reduction, undecided: 0 };
    for number in 1..=arguments.random.unwrap_or(usize::MAX) {
        let budget = &mut console.progress.budget(limits, 1, 1);
        let term = match sieve.next(&mut terms, budget) {
            Ok(Some(term)) => term,
            Ok(None) if number > 1 => break,
            Ok(None) => {
                console.report(&Report::warning("no term of this size meets the filters"));
                break;
            }
            Err(limit) => {
                let found = count(number - 1, "term");
                let message = format!(
                    "after {found}, no more were found that meet the filters, and another --size may do better: {}",
                    limit.advised()
                );
                return Err(Report::error(message).with_severity(Severity::Limit).into());
            }
        };
        let style =
            Style::new(format, console.alphabet, reduction, &scope, &term, limits.max_output);
        let (line, limit) = style.render(&Subject::Term(&term));
        console.print(&line)?;
        limit.map_or(Ok(()), |limit| Err(Report::from(limit)))?;
    }
    if sieve.undecided > 0 && arguments.random.is_none() {
        let left_out = count(sieve.undecided, "term");
        let message =
            format!("the list may lack {left_out} whose run was too long to try; raise --fuel");
        return Err(Report::error(message).with_severity(Severity::Limit).into());
    }
    Ok(())
}

struct Sieve<'s> {
    arguments: &'s GenerateArgs,
    reduction: Reduction,
    undecided: usize,
}

impl Sieve<'_> {
    /// The next term that meets the filters. The search for one has the budget of one term.
    fn next(
        &mut self,
        terms: &mut dyn Iterator<Item = Term>,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Limit> {
        for term in terms {
            let trial = &mut budget.aside(budget.limits().fuel / TRIAL_SHARE);
            match self.admits(&term, trial) {
                Some(true) => return Ok(Some(term)),
                Some(false) => {}
                None => self.undecided += 1,
            }
            budget.spend(FUEL_A_TERM + FUEL_A_NODE * u64::from(term.nodes()) + trial.spent())?;
        }
        Ok(None)
    }

    /// `None` if the budget does not suffice to tell.
    fn admits(&self, term: &Term, budget: &mut Budget) -> Option<bool> {
        let GenerateArgs { steps, typable, choice, .. } = self.arguments;
        if steps.is_some() || *typable {
            let evaluation = evaluate(term, self.reduction, budget);
            let taken = u64::try_from(evaluation.counts.b.saturating_add(evaluation.counts.e))
                .unwrap_or(u64::MAX);
            let is_ruled_out = steps.as_ref().is_some_and(|steps| taken > *steps.end())
                || *typable && evaluation.end.met_clash();
            if is_ruled_out || evaluation.end.never_comes() {
                return Some(false);
            }
            evaluation.end.normal_form()?;
            if steps.as_ref().is_some_and(|steps| taken < *steps.start()) {
                return Some(false);
            }
        }
        let has_choice = |term: &Term| self.reduction.redexes(term).nth(1).is_some();
        if !choice || has_choice(term) {
            return Some(true);
        }
        let run = Run::new(
            term,
            self.reduction,
            &RunPlan { until: Until::Choice, ..RunPlan::DW },
            budget,
        );
        run.end.limit().is_none().then(|| has_choice(run.last()))
    }
}
