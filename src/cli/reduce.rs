//! `bang reduce`

use super::arguments::{Reduce, StrategyName};
use super::batch::{Answer, Batch};
use super::console::{Console, Failure};
use crate::export::Subject;
use crate::files::load::Loader;
use crate::reduce::{Evaluation, Outcome, Run, Strategy, Strength, evaluate};

pub(super) fn run(
    arguments: &Reduce,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let Reduce { explore, trace, strategy, seed } = arguments;
    let strategy = match strategy {
        StrategyName::Dw => Strategy::Dw,
        StrategyName::Random => Strategy::Random { seed: *seed },
    };
    let loader = Loader { strength: Strength::strong_if(explore.strong), ..loader };
    Batch::read_without_dot(&explore.input, &explore.layout, loader)?.answer_each(
        console,
        |input, style, budget| {
            let (input, reduction) = (&input.term, style.reduction);
            let (run, witness) = (*trace || strategy != Strategy::Dw)
                .then(|| Run::to_the_end(input, reduction, strategy, budget))
                .unzip();
            let evaluation = &match (&run, witness.flatten()) {
                (Some(run), Some(witness)) => {
                    Evaluation::of_growing(run, witness, reduction.calculus)
                }
                (Some(run), None) => Evaluation::of_run(run, reduction.calculus),
                (None, _) => evaluate(input, reduction, budget),
            };
            let answer = Answer::new(
                style,
                &Subject::Reduced { input, evaluation, trace: run.as_ref().filter(|_| *trace) },
            );
            match evaluation.outcome {
                Outcome::Normal => answer.ending_in(evaluation.normal_form()),
                Outcome::Clash => answer.ending_in(evaluation.normal_form()).no(),
                Outcome::Loop => answer.no(),
                Outcome::Limit(limit) => answer.limited(Some(limit)).after(evaluation),
            }
        },
    )
}
