//! `bang reduce`

use super::arguments::ReduceArgs;
use super::batch::{Batch, TermResult};
use super::console::{Console, Failure};
use crate::export::{Format, Report, Subject, undelayed};
use crate::files::load::Loader;
use crate::limits::Budget;
use crate::plural::listed;
use crate::reduce::{Reduction, Run, RunPlan, Strategy, evaluate};
use crate::syntax::Input;
use crate::value::Value;

/// Says so if the term loops only because some of its capitals are the prelude's.
fn blame_prelude(input: &Input, reduction: Reduction, budget: &Budget) -> Option<String> {
    const FUEL: u64 = 1_000_000;
    let names = Some(input.capital_arguments()).filter(|names| !names.is_empty())?;
    let shown: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    let as_variables =
        Input::stored(&input.text, names, input.scope.clone(), *budget.limits()).ok()?;
    evaluate(&as_variables.term, reduction, &mut budget.aside(FUEL)).end.normal_form()?;
    let verb = if shown.len() == 1 { "is" } else { "are" };
    Some(format!(
        "{} {verb} the prelude's; --no-prelude makes such names variables",
        listed(&shown)
    ))
}

pub(super) fn run(
    arguments: &ReduceArgs,
    has_own_limit: bool,
    mut loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let ReduceArgs { explore, trace, by, underline, overlays, value, strategy, seed } = arguments;
    if (*underline || *overlays) && explore.layout.format != Format::Latex {
        return Err(Report::error("--underline and --overlays go with --format latex").into());
    }
    let strategy = super::calculus::strategy(strategy.as_deref(), &mut loader)?;
    let mut batch = Batch::exploring(explore, loader)?;
    if *overlays {
        batch.use_overlays();
    }
    let strategy = match strategy.unwrap_or(Strategy::Dw) {
        Strategy::Random { .. } => Strategy::Random { seed: *seed },
        named => named,
    };
    strategy
        .fits(batch.calculus())
        .map_err(|why| Report::error(why + "; add --calculus lambda"))?;
    let strategy = strategy.within(batch.calculus());
    let plan = &RunPlan { pace: by.unwrap_or_default(), has_own_limit, ..RunPlan::by(strategy) };
    batch.answer_each(console, |input, style, budget| {
        let (written, input, reduction) = (input, &input.term, style.reduction);
        let run = trace.then(|| Run::to_the_end(input, reduction, plan, budget));
        let evaluation = &run
            .as_ref()
            .map_or_else(|| strategy.evaluate(input, reduction, budget), Run::evaluation);
        let remark =
            evaluation.end.is_loop().then(|| blame_prelude(written, reduction, budget)).flatten();
        let mut style = style.clone();
        style.remark = remark.or_else(|| undelayed(input, &evaluation.end, &written.scope, budget));
        (style.pace, style.strategy, style.wants_value) = (plan.pace, strategy, *value);
        if let Some(result) = evaluation.end.normal_form() {
            if *value {
                let found = Value::of(result, input, &written.scope, &mut budget.aside(u64::MAX));
                (style.value_limit, style.value) =
                    (found.as_ref().err().copied(), found.ok().flatten());
            } else if style.format != Format::Json
                && !Value::is_plain(result, input, &written.scope)
            {
                style.value = Value::worth_saying(result, input, &written.scope, budget);
            }
        }
        let trace = run.as_ref();
        if let Some(run) = trace.filter(|_| *underline) {
            style.underlined = run.fired_redexes(reduction).collect();
        }
        let answer = TermResult::new(&style, &Subject::Reduced { input, evaluation, trace });
        answer.limited(evaluation.end.limit().or(style.value_limit)).after(&evaluation.end)
    })
}
