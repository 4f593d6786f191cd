//! A sheet as a session: a tree for each exercise, whose first note asks the question.

use crate::check::Attached;
use crate::exercise::{Sheet, Shown, Unsolved, Work, title_line};
use crate::limits::{Budget, Limit, Limits};
use crate::session::{EntryId, KeptView, Session};
use crate::syntax::{Diagnostic, Input, Remedy, Setting};
use crate::typing::NodeId;

pub(in crate::tui) fn session(
    text: &str,
    setting: Setting,
    limits: Limits,
) -> Result<Session, Diagnostic> {
    let sheet = Sheet::read(text, setting, limits)?;
    let mut session = Session::default();
    session.title.clone_from(&sheet.title);
    session.sheet = Some(text.into());
    session.keep_view(KeptView { has_no_spoilers: true, ..KeptView::default() });
    session.add_definitions(&sheet.scope);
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
    let problem = &exercise.problem;
    let printer = problem.printer().as_written();
    let text = printer.text(&problem.term, limits.max_output)?;
    let (scope, variables) = (problem.scope.clone(), problem.scope.hidden().to_vec());
    let input = Input { term: problem.term.clone(), scope, text, variables, span: 0..0 };
    let root = session.add_input(&input, 0, problem.reduction.strength);
    session.set_exercise(root, number, None);
    if let Work::Derivation(solution) = exercise.task.work() {
        let goal = solution.reopened(NodeId::ROOT, &mut Budget::new(limits))?;
        session.attach(root, Some(Attached::of(&goal, printer, limits.max_output)?));
    }
    let subject =
        if let Shown::Text = exercise.task.shown() { problem.plain.clone() } else { String::new() };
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

/// The answers that were given, as `bang mark` reads them. `None` if there is none.
pub(in crate::tui) fn hand_in(session: &Session) -> Option<String> {
    let starts = session.history().starts().iter().filter(|start| !start.is_deleted);
    let answers = starts.filter_map(|start| start.exercise.zip(start.answer.as_ref()));
    let answers: String = answers
        .map(|(number, answer)| format!("\nExercise {number}\n{}\n", answer.trim_end()))
        .collect();
    let title = Unsolved::title_of(session.sheet.as_ref()?);
    (!answers.is_empty()).then(|| title_line(&title) + &answers)
}
