//! A sheet as a session: a tree for each exercise, whose first note asks the question.

use crate::check::Attached;
use crate::exercise::{Sheet, Task};
use crate::limits::{Budget, Limit, Limits};
use crate::session::{EntryId, KeptView, Session};
use crate::syntax::{Diagnostic, Input, Names, Printer, Remedy, Scope};
use crate::term::{Calculus, Name, Term};
use crate::typing::{BLANK, NodeId};

const QUESTION_COLUMNS: usize = 1_000;

pub(in crate::tui) fn session(text: &str, limits: Limits) -> Result<Session, Diagnostic> {
    let sheet = Sheet::read(text, Names::Words, limits)?;
    let mut session = Session::default();
    session.title.clone_from(&sheet.title);
    session.sheet = Some(text.into());
    session.keep_view(KeptView { has_no_spoilers: true, ..KeptView::default() });
    session.add_definitions(&Scope::new(Calculus::Bang).defining(&sheet.definitions, limits));
    for number in 1..=sheet.exercises.len() {
        add(&mut session, &sheet, number, limits).map_err(|limit| {
            Diagnostic::general(format!("exercise {number}: {limit}"))
                .with_remedy(Remedy::Raise(limit))
        })?;
    }
    session.go_to(EntryId(0));
    Ok(session)
}

fn add(session: &mut Session, sheet: &Sheet, number: usize, limits: Limits) -> Result<(), Limit> {
    let (exercise, remark) = &sheet.exercises[number - 1];
    let printer = Printer::folding(&exercise.scope).as_written();
    // An inhabitant is the answer, so a blank stands for it.
    let term = if let Task::Inhabit(_) = exercise.task {
        Term::free(Name::new(BLANK))
    } else {
        exercise.term.clone()
    };
    let text = printer.text(&term, limits.max_output)?;
    let (scope, variables) = (exercise.scope.clone(), exercise.scope.hidden().to_vec());
    let root = session.add_input(
        &Input { term, scope, text, variables, span: 0..0 },
        0,
        exercise.reduction.strength,
    );
    session.set_exercise(root, number, None);
    if let Task::Type(solution, _) | Task::Derive(solution, _) = &exercise.task {
        let goal = solution.reopened(NodeId::ROOT, &mut Budget::new(limits))?;
        session.attach(root, Some(Attached::of(&goal, printer, limits.max_output)?));
    }
    let subject = match exercise.task {
        Task::Inhabit(_) => exercise.subject(printer, QUESTION_COLUMNS),
        _ => String::new(),
    };
    let words = [
        &format!("Exercise {number} of {}.", sheet.exercises.len()),
        remark,
        &exercise.question(),
        &subject,
    ];
    session.set_note(
        root,
        &words.into_iter().filter(|words| !words.is_empty()).cloned().collect::<Vec<_>>().join(" "),
    );
    Ok(())
}

/// The answers that were given, as `bang mark` reads them.
pub(in crate::tui) fn hand_in(session: &Session) -> String {
    let starts = session.history().starts().iter().filter(|start| !start.is_deleted);
    let answers = starts.filter_map(|start| start.exercise.zip(start.answer.as_ref()));
    answers
        .map(|(number, answer)| format!("Exercise {number}\n{}\n\n", answer.trim_end()))
        .collect()
}
