//! `bang cost`

use super::arguments::{self};
use super::batch::{Answer, Batch};
use super::console::{Console, Failure};
use crate::cost::Cost;
use crate::export::cost::{self, CSV_HEADER, Series};
use crate::export::{Format, Preface, Report, cost_tables, with_plots};
use crate::files::load::Loader;
use crate::limits::{Budget, Limits};
use crate::reduce::Reduction;
use crate::syntax::{Diagnostic, Input, Scope};
use crate::term::{Calculus, Name};

pub(super) fn run(
    arguments: &arguments::Cost,
    mut loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let &arguments::Cost { ref explore, compare, .. } = arguments;
    let format = explore.layout.format;
    let mark = arguments.bom.mark(format == Format::Csv)?;
    if compare {
        loader.setting.chosen = Some(Calculus::Cbn);
    }
    let limits = loader.limits;
    let mut batch = Batch::exploring(explore, loader)?;
    let calculi = if compare { vec![Calculus::Cbn, Calculus::Cbv] } else { vec![batch.calculus()] };
    if calculi[0].theory().machine.is_none() {
        let message = format!(
            "the steps of {} depend on the path, so they have no cost; use bang, cbn or cbv",
            calculi[0]
        );
        return Err(Report::error(message).into());
    }
    let variable = arguments.each.as_ref().map(|(name, _)| Name::new(name));
    let values: Vec<_> = arguments
        .each
        .as_ref()
        .map_or(vec![None], |(_, values)| values.iter().copied().map(Some).collect());
    if let Some(variable) = variable {
        refuse_unfit(&batch, variable, values.iter().copied().max().flatten(), limits)?;
    }
    batch.preface = Preface::without_calculus();
    match format {
        Format::Csv => batch.frame[0] = format!("{mark}{CSV_HEADER}"),
        Format::Latex if variable.is_some() => batch.frame[0] = with_plots(&batch.frame[0]),
        _ => {}
    }
    batch.answer_each(console, |input, style, budget| {
        let series = |&calculus: &Calculus| {
            let reduction = Reduction { calculus, ..style.reduction };
            let run = |&value: &Option<u64>| {
                (value, cost_of(input, reduction, variable.zip(value), budget))
            };
            Series {
                written: &input.text,
                reduction,
                variable,
                runs: values.iter().map(run).collect(),
            }
        };
        let all: Vec<_> = calculi.iter().map(series).collect();
        let text = match format {
            Format::Json => all.iter().map(Series::json).collect(),
            Format::Csv => all.iter().map(Series::csv).collect(),
            Format::Latex => cost_tables(&all, style),
            _ => cost::text(&all, style.alphabet),
        };
        let costs = all.iter().flat_map(|series| &series.runs).map(|(_, cost)| cost);
        costs.fold(Answer::of_text((text, None)), |answer, cost| {
            answer.limited(cost.limit()).after(&cost.evaluation.end)
        })
    })
}

/// The variable must be free in some term, and each term must be readable with the largest numeral.
fn refuse_unfit(
    batch: &Batch,
    variable: Name,
    largest: Option<u64>,
    limits: Limits,
) -> Result<(), Report> {
    let mut inputs = batch.goals().map(|(input, _)| input);
    if !batch.goals().any(|(input, _)| input.term.free_names().contains(&variable)) {
        return Err(Report::error(format_args!(
            "--for needs a free variable, and no term has a free `{variable}`"
        )));
    }
    let unread = inputs.find_map(|input| {
        read_again(input, batch.calculus(), Some(variable).zip(largest), limits).err()
    });
    unread.map_or(Ok(()), |_| {
        Err(Report::error("the numerals of --for are too large; raise --max-size"))
    })
}

/// Each run has the limits to itself.
fn cost_of(
    input: &Input,
    reduction: Reduction,
    given: Option<(Name, u64)>,
    budget: &Budget,
) -> Cost {
    let is_as_read = given.is_none() && input.scope.calculus() == reduction.calculus;
    let again = (!is_as_read).then(|| {
        read_again(input, reduction.calculus, given, *budget.limits())
            .expect("it was read once, with the largest numeral")
    });
    let Input { term, scope, .. } = again.as_ref().unwrap_or(input);
    Cost::of(term, scope, reduction, &mut budget.aside(u64::MAX))
}

/// The variable is defined before all else, so that the definitions see it too.
fn read_again(
    input: &Input,
    calculus: Calculus,
    given: Option<(Name, u64)>,
    limits: Limits,
) -> Result<Input, Diagnostic> {
    let given = given.map(|(name, value)| format!("{name} = {value}").into());
    let texts: Vec<_> = given
        .into_iter()
        .chain(input.scope.definitions().iter().map(|one| one.text.clone()))
        .collect();
    let scope = Scope::with(calculus, input.scope.prelude()).defining(&texts, limits);
    Input::stored(&input.text, Vec::new(), scope, limits)
}
