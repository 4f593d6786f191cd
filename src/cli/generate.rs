//! `bang generate`

use super::arguments::{Generate, LineFormat};
use super::console::{Console, Failure};
use crate::export::{Format, Report, Style, Subject};
use crate::files::load::Loader;
use crate::limits::Limit;
use crate::reduce::Reduction;
use crate::syntax::{Scope, Severity};
use crate::term::{Term, all_terms, random_term};

pub(super) fn run(
    arguments: &Generate,
    loader: &Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let too_much = |limit: Limit| Report::error(limit).with_severity(Severity::Limit);
    let limits = loader.limits;
    let nodes = usize::try_from(arguments.size).ok().filter(|&nodes| nodes <= limits.max_size);
    let nodes = nodes.ok_or_else(|| too_much(Limit::Size(limits.max_size)))?;
    let calculus = loader.setting.chosen.or(loader.setting.fallback).unwrap_or_default();
    let format = if arguments.format == LineFormat::Json { Format::Json } else { Format::Text };

    let mut rng = fastrand::Rng::with_seed(arguments.seed);
    let terms: Box<dyn Iterator<Item = Term>> = match arguments.random {
        Some(count) => Box::new((0..count).map(|_| random_term(calculus, nodes, &mut rng))),
        None => Box::new(all_terms(calculus, nodes)),
    };
    let scope = Scope::bare(calculus);
    for term in terms {
        let style = Style::new(
            format,
            console.alphabet,
            Reduction::weak(calculus),
            &scope,
            &term,
            limits.max_output,
        );
        let (line, limit) = style.render(&Subject::Term(&term));
        console.print(&line)?;
        limit.map_or(Ok(()), |limit| Err(too_much(limit)))?;
    }
    Ok(())
}
