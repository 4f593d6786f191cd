//! `bang calls`

use super::arguments::CallsArgs;
use super::batch::{Batch, TermResult};
use super::console::{Console, Failure};
use crate::calls::CallTree;
use crate::export::{Report, render_calls};
use crate::files::load::{Holding, Loader};

pub(super) fn run(
    arguments: &CallsArgs,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let batch = Batch::holding(Holding::Terms, &arguments.input, &arguments.layout, loader)?;
    if batch.calculus().theory().machine.is_none() {
        let message =
            format!("the calls of {} depend on the path; use bang, cbn or cbv", batch.calculus());
        return Err(Report::error(message).into());
    }
    let depth =
        arguments.depth.map_or(usize::MAX, |depth| usize::try_from(depth).unwrap_or(usize::MAX));
    batch.answer_each(console, |input, style, budget| {
        let tree = CallTree::of(&input.term, &input.scope, depth, budget);
        TermResult::of_text(render_calls(&tree, style))
            .limited(tree.limit)
            .after(&tree.evaluation.end)
    })
}
