//! `bang redexes`

use super::arguments::Explore;
use super::batch::{Answer, Batch};
use super::console::{Console, Failure};
use crate::export::Subject;
use crate::files::load::Loader;
use crate::reduce::Strength;

pub(super) fn run(
    arguments: &Explore,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let loader = Loader { strength: Strength::strong_if(arguments.strong), ..loader };
    Batch::read_without_dot(&arguments.input, &arguments.layout, loader)?.answer_each(
        console,
        |input, style, budget| match style.reduction.steps(&input.term, budget) {
            Ok(steps) => Answer::new(style, &Subject::Redexes { term: &input.term, steps: &steps }),
            Err(limit) => Answer::new(style, &Subject::Nothing("redexes", limit)),
        },
    )
}
