//! `bang cost`

use std::path::PathBuf;

use super::arguments::{self};
use super::batch::{Batch, TermResult};
use super::console::{Console, Failure};
use crate::calculus::Calculus;
use crate::cost::Cost;
use crate::export::cost::{self, CSV_HEADER, Costs, growth_line, verdict};
use crate::export::{Format, Preface, Report, cost_tables, with_packages};
use crate::files::load::Loader;
use crate::limits::{Budget, Limits};
use crate::reduce::Reduction;
use crate::syntax::{Diagnostic, Input, Scope};
use crate::term::Name;

pub(super) fn run(
    arguments: &arguments::CostArgs,
    mut loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let explore = &arguments.explore;
    let format = explore.layout.format;
    let mark = arguments.bom.mark(format == Format::Csv)?;
    let compared =
        arguments.compare.as_deref().map(|names| compared(names, &loader)).transpose()?;
    if compared.is_some() {
        loader.setting.chosen = Some(Calculus::Cbn);
    }
    let limits = loader.limits;
    let mut batch = Batch::exploring(explore, loader)?;
    let is_alone = compared.is_none();
    let calculi = compared.unwrap_or_else(|| vec![batch.calculus()]);
    if is_alone && calculi[0].has_theory() && calculi[0].theory().machine.is_none() {
        let message = format!(
            "the steps of {} depend on the path, so they have no cost; use bang, cbn or cbv",
            calculi[0]
        );
        return Err(Report::error(message).into());
    }
    for (input, _) in batch.goals() {
        let unread = calculi.iter().find_map(|&calculus| {
            read_again(input, calculus, None, limits).err().map(|why| (calculus, why))
        });
        if let Some((calculus, why)) = unread.filter(|_| !is_alone) {
            return Err(Report::error(format_args!(
                "{} is no term of {calculus}: {why}",
                input.text
            ))
            .into());
        }
    }
    let variable = arguments.each.as_ref().map(|(name, _)| Name::new(name));
    let values: Vec<_> = arguments
        .each
        .as_ref()
        .map_or(vec![None], |(_, values)| values.iter().copied().map(Some).collect());
    if let Some(variable) = variable {
        refuse_unfit(&batch, &calculi, variable, values.iter().copied().max().flatten(), limits)?;
    }
    batch.preface = Preface::without_calculus();
    match format {
        Format::Csv => batch.frame[0] = format!("{mark}{CSV_HEADER}"),
        Format::Latex => batch.frame[0] = with_packages(&batch.frame[0], variable.is_some()),
        _ => {}
    }
    batch.answer_as_it_comes(console, |input, _, style, budget, console| {
        let (mut all, mut answer) =
            (Vec::<Costs>::new(), TermResult::of_text((String::new(), None)));
        for (&calculus, &given) in
            calculi.iter().flat_map(|calculus| values.iter().map(move |given| (calculus, given)))
        {
            let run = costs_of(
                input,
                Reduction { calculus, ..style.reduction },
                variable.zip(given),
                format,
                budget,
            );
            let before = all.last().filter(|before| before.reduction == run.reduction);
            match (format, variable) {
                (Format::Json, _) => console.print(&run.json())?,
                (Format::Csv, _) => print_csv(&run, console)?,
                (Format::Text, Some(variable)) => {
                    console.print(&if before.is_none() {
                        run.growth_title(variable, style.alphabet)
                    } else {
                        String::new()
                    })?;
                    console.print(&growth_line(&run.growth_row(before), style.alphabet))?;
                }
                _ => {}
            }
            console.flush()?;
            answer = answer.limited(run.cost.limit()).after(&run.cost.evaluation.end);
            all.push(run.without_terms());
        }
        Ok(answer.with_text(match (format, variable) {
            (Format::Latex, _) => cost_tables(&all, variable, style),
            (Format::Text, None) => cost::text(&all, style.alphabet),
            _ => String::new(),
        }))
    })
}

fn compared(names: &[PathBuf], loader: &Loader) -> Result<Vec<Calculus>, Report> {
    if names.is_empty() {
        let usual = [Calculus::Cbn, Calculus::Cbv];
        return Ok(usual
            .into_iter()
            .chain(loader.setting.chosen.filter(|own| !own.has_theory()))
            .collect());
    }
    names.iter().map(|name| Ok(super::calculus::chosen(name, &loader.home)?.0)).collect()
}

/// A run without a cost has no row, so it is named beside them.
fn print_csv(run: &Costs, console: &mut Console) -> std::io::Result<()> {
    if !run.cost.has_ended() {
        let given = run.given.map(|value| format!(", for {value}")).unwrap_or_default();
        let why = format_args!(
            "{} has no cost under {}{given}: {}",
            run.written,
            run.reduction.calculus,
            verdict(&run.cost)
        );
        console.report(&Report::warning(why));
    }
    console.print(&run.csv())
}

/// The variable must be free in some term, and each term must be readable with the largest numeral.
fn refuse_unfit(
    batch: &Batch,
    calculi: &[Calculus],
    variable: Name,
    largest: Option<u64>,
    limits: Limits,
) -> Result<(), Report> {
    if !batch.goals().any(|(input, _)| input.term.free_names().contains(&variable)) {
        return Err(Report::error(format_args!(
            "--for needs a free variable, and no term has a free `{variable}`"
        )));
    }
    let fits =
        |input, calculus| read_again(input, calculus, Some(variable).zip(largest), limits).is_ok();
    if batch.goals().all(|(input, _)| calculi.iter().all(|&calculus| fits(input, calculus))) {
        return Ok(());
    }
    Err(Report::error("the numerals of --for are too large; raise --max-size"))
}

/// Each run has the limits to itself.
fn costs_of<'i>(
    input: &'i Input,
    reduction: Reduction,
    given: Option<(Name, u64)>,
    format: Format,
    budget: &Budget,
) -> Costs<'i> {
    let is_as_read = given.is_none() && input.scope.calculus() == reduction.calculus;
    let again = (!is_as_read).then(|| {
        read_again(input, reduction.calculus, given, *budget.limits())
            .expect("it was read once, with the largest numeral")
    });
    let Input { term, scope, .. } = again.as_ref().unwrap_or(input);
    let cost = Cost::of(term, scope, reduction, &mut budget.aside(u64::MAX));
    let wants_whole = !reduction.is_strong() && cost.has_ended() && format != Format::Csv;
    let whole = wants_whole.then(|| Cost::whole(term, scope, budget)).flatten();
    Costs { written: &input.text, reduction, given: given.map(|(_, value)| value), cost, whole }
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
    let scope = Scope::with(input.scope.calculus(), input.scope.prelude()).defining(&texts, limits);
    Input::stored(&input.text, Vec::new(), scope, limits)?.carried_to(calculus, limits)
}
