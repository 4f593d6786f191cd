//! `bang check`

use super::arguments::{Check, LineFormat};
use super::console::{Console, Failure, Status, with_progress};
use crate::check::{Claim, Fault, Verdict};
use crate::export::{Report, count, verdict_json};
use crate::limits::Limits;
use crate::load::{Document, Loader};
use crate::reduce::Strength;
use crate::session::Cause;
use crate::syntax::{Diagnostic, Severity};

/// More faults than this are counted, and not shown with their lines.
const SHOWN_FAULTS: usize = 50;
const SHOWN_WARNINGS: usize = 20;

pub(super) fn run(arguments: &Check, loader: Loader, console: &mut Console) -> Result<(), Failure> {
    let loader = Loader { strength: Strength::strong_if(arguments.strong), ..loader };
    let document = arguments.input.required()?.read()?;
    if document.is_session() {
        let verdict = session(&document, loader.limits)?;
        return print(
            &verdict,
            arguments.format,
            |diagnostic| document.report(diagnostic),
            console,
        );
    }
    let source = document.source();
    let (claims, about_libraries) = loader.claims(&source)?;
    about_libraries.iter().for_each(|warning| console.report(warning));
    let mut warnings = claims.iter().flat_map(Claim::warnings);
    for warning in warnings.by_ref().take(SHOWN_WARNINGS) {
        console.report(&Report::new(warning, &source));
    }
    if let rest @ 1.. = warnings.count() {
        let message = format!("and {}", count(rest, "more warning"));
        console.report(&Report::new(&Diagnostic::general(message), &source).into_warning());
    }
    claims.iter().try_for_each(|claim| {
        let verdict = with_progress(loader.limits, |budget| claim.check(budget));
        print(&verdict, arguments.format, |diagnostic| Report::new(diagnostic, &source), console)
    })
}

fn session(document: &Document, limits: Limits) -> Result<Verdict, Report> {
    let file = document.session_file()?;
    let mut verdict = Verdict {
        subject: format!("session of {}", count(file.length(), "term")),
        ..Verdict::default()
    };
    if let Err(step) = with_progress(limits, |budget| file.replay(budget)) {
        let Diagnostic { span, message, .. } = step.diagnostic(document.text());
        match step.cause {
            Cause::Wrong(_) => verdict.faults.push(Fault { node: step.id.0, span, message }),
            Cause::Limit(limit) => verdict.limit = Some(limit),
        }
    }
    Ok(verdict)
}

fn print(
    verdict: &Verdict,
    format: LineFormat,
    report: impl Fn(&Diagnostic) -> Report,
    console: &mut Console,
) -> Result<(), Failure> {
    console.raise(if verdict.faults.is_empty() { Status::Yes } else { Status::No });
    if format == LineFormat::Json {
        console.print(&verdict_json(verdict))?;
    } else {
        for Fault { node, span, message } in verdict.faults.iter().take(SHOWN_FAULTS) {
            let message =
                if span.is_some() { message.clone() } else { format!("node {node}: {message}") };
            console.print_report(&report(&Diagnostic {
                span: span.clone(),
                ..Diagnostic::general(message)
            }))?;
        }
        console.print(&format!("{}\n", verdict.summary()))?;
    }
    if let Some(limit) = verdict.limit {
        console.report(&Report { severity: Severity::Limit, ..Report::error(limit) });
    }
    Ok(())
}
