//! `bang check`

use super::arguments::CheckArgs;
use super::console::{Console, Failure, Status};
use crate::check::{Examined, Fault, Mistake, Question, Validity, Verdict, Wording};
use crate::export::{Format, Report, count, unreadable_json, verdict_json};
use crate::files::load::{Document, InputOrigin, Loader, reports};
use crate::limits::Budget;
use crate::reduce::Strength;
use crate::session::{ReplayFailure, Session};
use crate::syntax::{Diagnostic, visible};

/// More faults than this are counted, and not shown with their lines.
const SHOWN_FAULTS: usize = 50;

/// A file's verdicts, each with its faults as they are shown.
type ShownVerdicts = Vec<(Verdict, Vec<Report>)>;

pub(super) fn run(
    arguments: &CheckArgs,
    is_notation_given: bool,
    loader: Loader,
    console: &mut Console,
) -> Result<(), Failure> {
    let mut loader = Loader { strength: Strength::strong_if(arguments.strong), ..loader };
    let strategy = super::calculus::order(arguments.strategy.as_deref(), &mut loader)?;
    let origins = arguments.origins()?;
    let (question, about_libraries) = loader.question(Wording {
        term: arguments.term.clone(),
        judgement: arguments.judgement.clone(),
        system: arguments.system,
        strategy,
        requirements: arguments.require.clone(),
    })?;
    about_libraries.iter().for_each(|warning| console.report(warning));
    let check = |origin: &InputOrigin, console: &mut Console| {
        // In a plain file, `\id.id` is an abstraction, whatever macros config.toml's notation has.
        let has_macros = is_notation_given || origin.name().to_lowercase().ends_with(".tex");
        check_file(origin, has_macros, &question, &loader, console)
    };
    if let [only] = &origins[..] {
        let checked = check(only, console)?;
        return print(&only.name(), &checked, arguments.format, console);
    }
    for origin in &origins {
        let (name, checked) = (origin.name(), check(origin, console));
        if arguments.format == Format::Text {
            let worst = checked.iter().flatten().map(|(verdict, _)| verdict.mark()).max();
            let mark = worst.map_or("unreadable".into(), |mark| mark.to_string());
            console.print(&format!("== {}: {mark}\n", visible(&name)))?;
        }
        match (checked, arguments.format) {
            (Ok(checked), format) => print(&name, &checked, format, console)?,
            (Err(report), Format::Text) => console.print_refusal(&report)?,
            (Err(report), _) => {
                console.raise(report.severity.into());
                console.print(&unreadable_json(&name, &report))?;
            }
        }
        console.flush()?;
    }
    Ok(())
}

fn check_file(
    origin: &InputOrigin,
    has_macros: bool,
    question: &Question,
    loader: &Loader,
    console: &mut Console,
) -> Result<ShownVerdicts, Report> {
    let document = origin.read(&loader.home)?;
    let with_reports = |verdict: Verdict, report: &dyn Fn(&Diagnostic) -> Report| {
        let shown =
            verdict.faults.iter().chain(&verdict.doubts).take(SHOWN_FAULTS).map(
                |fault| match fault.span {
                    Some(_) => report(&fault.diagnostic()),
                    None => report(&Diagnostic {
                        message: format!("node {}: {}", fault.node, fault.mistake),
                        ..fault.diagnostic()
                    }),
                },
            );
        let shown = shown.collect();
        (verdict, shown)
    };
    if document.is_session() {
        let verdict =
            session(&document, question, &mut console.progress.budget(loader.limits, 1, 1))?;
        if verdict.mark() == Validity::Valid {
            document.encoding_warning().inspect(|warning| console.report(warning));
        }
        return Ok(vec![with_reports(verdict, &|fault| document.report(fault))]);
    }
    let source = document.source();
    let expanded = has_macros.then(|| loader.notation.expand(&source)).transpose();
    let expanded = expanded.map_err(|error| Report::new(&error, &source))?;
    let placed = |fault: &Diagnostic| {
        expanded.as_ref().map_or_else(|| fault.clone(), |expanded| expanded.in_draft(fault))
    };
    let report = |fault: &Diagnostic| Report::new(&placed(fault), &source);
    let plain = expanded.as_ref().map_or(&source, |expanded| &expanded.source);
    let marked = question
        .mark(plain, &mut console.progress.budget(loader.limits, 1, 1))
        .map_err(|error| report(&error))?;
    let warnings: Vec<_> = marked.warnings.iter().map(placed).collect();
    reports(&warnings, &source).iter().for_each(|warning| console.report(warning));
    Ok(marked.verdicts.into_iter().map(|verdict| with_reports(verdict, &report)).collect())
}

fn session(
    document: &Document,
    question: &Question,
    budget: &mut Budget,
) -> Result<Verdict, Report> {
    let file = document.session_file()?;
    let mut verdict = Verdict {
        subject: format!("session of {}", count(file.length(), "term")),
        ..Verdict::default()
    };
    match file.replay(budget) {
        Ok(session) => check_derivations(&session, &mut verdict, budget),
        Err(step) => {
            let Diagnostic { span, message, .. } = step.diagnostic(document.text());
            match step.cause {
                ReplayFailure::Wrong(_) => {
                    verdict.faults.push(Fault::new(step.id.0, span, Mistake::Untrue(message)))
                }
                ReplayFailure::Limit(limit) => verdict.limit = Some(limit),
            }
        }
    }
    if question.asks_something() {
        let message =
            "a session answers no question; export its sequence or its derivation as text";
        verdict.faults.push(Fault::new(0, None, Mistake::Untrue(message.into())));
    }
    Ok(verdict)
}

/// A judgement that was only asked claims nothing.
fn check_derivations(session: &Session, verdict: &mut Verdict, budget: &mut Budget) {
    let history = session.history();
    for (&id, attached) in history.starts().iter().flat_map(|start| &start.derivations) {
        let fault = |message: String| {
            Fault::new(id.0, None, Mistake::Untrue(format!("in this step's derivation, {message}")))
        };
        budget.renew();
        match attached.examine(&history.term(id), &history.start_of(id).scope, budget) {
            Ok(Examined::Asked(_)) => {}
            Ok(Examined::Written(_, own)) => {
                verdict.faults.extend(
                    own.faults
                        .iter()
                        .map(|own| fault(format!("line {}: {}", own.node + 1, own.mistake))),
                );
                verdict.open_goals += own.open_goals;
                verdict.limit = verdict.limit.or(own.limit);
            }
            Err(error) => verdict.faults.push(fault(error.message)),
        }
    }
}

fn print(
    file: &str,
    checked: &ShownVerdicts,
    format: Format,
    console: &mut Console,
) -> Result<(), Failure> {
    for (verdict, faults) in checked {
        console.raise(match verdict.mark() {
            Validity::Valid => Status::Yes,
            Validity::Undecided => Status::Limit,
            Validity::Incomplete | Validity::Invalid => Status::No,
        });
        match format {
            Format::Json => console.print(&verdict_json(file, verdict, console.alphabet))?,
            _ => {
                faults.iter().try_for_each(|fault| console.print_report(fault))?;
                console.print(&format!("{}\n", console.alphabet.spell(&verdict.summary())))?;
            }
        }
        if let Some(limit) = verdict.limit {
            console.report(&limit.into());
        }
    }
    Ok(())
}
