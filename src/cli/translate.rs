//! `bang translate`

use super::arguments::TranslateArgs;
use super::batch::{Answer, Batch};
use super::console::{Console, Failure};
use crate::export::{Report, Subject};
use crate::files::load::{Holding, Loader};
use crate::term::Embedding;

pub(super) fn run(
    arguments: &TranslateArgs,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let batch = Batch::holding(Holding::Terms, &arguments.input, &arguments.layout, loader)?;
    let Some(embedding) = Embedding::of(batch.calculus()) else {
        let calculus = batch.calculus();
        let message = format!(
            "an image is by name or by value, and the input is read as {calculus}; use --calculus cbn or --calculus cbv"
        );
        return Err(Report::error(message).into());
    };
    if arguments.definitions {
        return batch.print_library(embedding, console);
    }
    batch.answer_each(console, |input, style, budget| match embedding.image(&input.term, budget) {
        // Written out, so that it reads back as a bang term without the input's definitions.
        Ok(image) => Answer::new(&style.unfolded(), &Subject::Term(&image)),
        Err(limit) => Answer::new(style, &Subject::Nothing("term", limit)),
    })
}
