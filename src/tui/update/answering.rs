//! Answering a sheet's exercises, and handing them in.

use std::path::PathBuf;

use crate::check::{Attached, Examined};
use crate::exercise::{Miss, Sheet, Task};
use crate::limits::Budget;
use crate::reduce::Pace;
use crate::syntax::{Output, Printer};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::overlays::prompts;
use crate::tui::request::Request;
use crate::tui::theme::Role;
use crate::tui::work::worksheet;
use crate::typing::NodeId;

enum Attempt {
    /// The answer is to be typed, to this question.
    Ask(String),
    Marked(String, Result<(), Miss>),
}

/// A reduction is the steps to the current term, and a derivation the one that was built. Any
/// other answer is `typed`.
pub(super) fn answer(app: &mut App, typed: Option<String>) {
    const COLUMNS: usize = 200;
    let (session, start) = (&app.work.session, app.work.session.start());
    let (Some(sheet), Some(number)) = (session.sheet.clone(), start.exercise) else {
        return app.view.warn("This term is no exercise of a sheet.");
    };
    let (root, names) = (start.root, app.view.choices.names);
    let route = session.history().along(&session.history().path(app.work.current.id));
    let is_at_the_start = app.work.current.id == root;
    let how_to_reduce = format!(
        "your answer is the steps that you take, with {} or {}",
        app.view.key(Action::Step),
        app.view.key(Action::Confirm)
    );
    let built = start.derivations.get(&root).map(|own| own.text.to_string());
    let job = move |budget: &mut Budget| -> Result<Attempt, String> {
        let sheet = Sheet::read(&sheet, Default::default(), *budget.limits())
            .map_err(|error| error.message)?;
        let (exercise, _) = number
            .checked_sub(1)
            .and_then(|place| sheet.exercises.get(place))
            .ok_or("the sheet lacks this exercise")?;
        let printer = Printer::folding(&exercise.scope);
        let mut output = Output::new(budget.limits().max_output);
        let written = match (&exercise.task, typed) {
            (Task::Reduce(solution, _), _) if is_at_the_start && !solution.steps.is_empty() => {
                return Err(how_to_reduce);
            }
            (Task::Reduce(..), _) => route
                .at_pace(Pace::Step, budget)
                .and_then(|trace| trace.write(printer, &mut output)),
            (Task::Type(solution, _) | Task::Derive(solution, _), _) => {
                let text = built.ok_or("there is no derivation of yours")?;
                let attached = Attached { system: solution.system, text: text.into() };
                let examined = attached.examine(&exercise.term, &exercise.scope, budget);
                let derivation = match examined.map_err(|error| error.message)? {
                    Examined::Written(written, _) => written.derivation,
                    Examined::Asked(asked) => asked.as_goal(),
                };
                derivation.write_lines(NodeId::ROOT, printer, &mut output)
            }
            (_, Some(typed)) => {
                let marked = exercise.mark(&typed, names);
                // A hand-in is read in words, unless it says otherwise.
                let is_in_letters =
                    names != Default::default() && !matches!(exercise.task, Task::Counts(_));
                return Ok(Attempt::Marked(
                    if is_in_letters { format!("names: letters\n{typed}") } else { typed },
                    marked,
                ));
            }
            (_, None) => {
                return Ok(Attempt::Ask(format!(
                    "{}\n{}",
                    exercise.question(),
                    exercise.subject(printer, COLUMNS)
                )));
            }
        };
        written.map_err(|limit| limit.to_string())?;
        let answer = output.into_string();
        let marked = exercise.mark(&answer, Default::default());
        Ok(Attempt::Marked(answer, marked))
    };
    app.task("marking", job, move |app, attempt| match attempt {
        Ok(Attempt::Ask(question)) if app.work.session.start().root == root => {
            let last =
                app.work.session.start().answer.as_deref().and_then(|last| last.lines().last());
            app.view.show(prompts::answer(question, last.unwrap_or_default()));
        }
        Ok(Attempt::Ask(_)) => {}
        Ok(Attempt::Marked(answer, marked)) => {
            app.work.session.set_exercise(root, number, Some(answer.into()));
            let [next, hand_in] =
                [Action::NextTerm, Action::HandIn].map(|action| app.view.key(action));
            match marked {
                Ok(()) => app.view.say(
                    Role::Good,
                    format!("Right. {next} goes to the next exercise, and {hand_in} hands in."),
                ),
                Err(Miss::Wrong(faults)) => {
                    app.view.say(Role::Error, format!("Not yet: {}.", faults[0].1))
                }
                Err(Miss::Unread(why) | Miss::Undecided(why)) => {
                    app.view.warn(format_args!("That cannot be marked: {why}."))
                }
            }
        }
        Err(why) => app.view.warn(format_args!("Nothing was marked: {why}.")),
    });
}

pub(super) fn choose_file(app: &mut App) {
    if worksheet::hand_in(&app.work.session).is_empty() {
        return app.view.warn(format_args!(
            "There is no answer to hand in. On a sheet, {} gives one.",
            app.view.key(Action::Answer)
        ));
    }
    app.view.show(prompts::new_file(
        "Hand in",
        "hand-in.txt",
        app.outside.loader.home.clone(),
        Request::HandIn,
    ));
}

pub(super) fn hand_in(app: &mut App, path: PathBuf) {
    let (text, storage) =
        (worksheet::hand_in(&app.work.session), app.outside.loader.home.storage.clone());
    let starts = app.work.session.history().starts().iter();
    let unanswered: Vec<_> = starts
        .filter(|start| start.answer.is_none())
        .filter_map(|start| start.exercise)
        .map(|number| number.to_string())
        .collect();
    app.task(
        "writing",
        move |_| (storage.write(&path, &text), path),
        move |app, (written, path)| match written {
            Ok(()) if unanswered.is_empty() => app.view.say(
                Role::Good,
                format!("All answers are in {}, for: bang mark SHEET FILE", path.display()),
            ),
            Ok(()) => app.view.warn(format_args!(
                "Written to {}, with no answer to {}.",
                path.display(),
                unanswered.join(", ")
            )),
            Err(error) => {
                app.view.say(Role::Error, format!("Not written: {error} ({})", path.display()))
            }
        },
    );
}
