//! Answering a sheet's exercises, and handing them in.

use std::path::PathBuf;

use crate::check::{Attached, Examined};
use crate::exercise::{Answer, Exercise, Outcome, Unsolved, Work};
use crate::limits::Budget;
use crate::reduce::Pace;
use crate::syntax::{Names, Output, Setting};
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
    Marked(String, Outcome),
}

/// A reduction is the steps to the current term, and a derivation the one that was built. Any
/// other answer is `typed`.
pub(super) fn answer(app: &mut App, typed: Option<String>) {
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
    let (term, prelude) = (session.history().term(root).clone(), app.work.current.scope.prelude());
    let job = move |budget: &mut Budget| -> Result<Attempt, String> {
        let solve = |names| {
            let setting = Setting { names, prelude, ..Setting::default() };
            Unsolved::read(&sheet, setting, *budget.limits())?.solve(number)
        };
        // A session does not say how its sheet's names were read, but its term does.
        let in_words = solve(Names::Words).ok().filter(|exercise| exercise.problem.term == term);
        let exercise =
            in_words.map_or_else(|| solve(Names::Letters), Ok).map_err(|error| error.message)?;
        let Exercise { problem, task } = &exercise;
        let mut output = Output::new(budget.limits().max_output);
        let written = match (task.work(), typed) {
            (Work::Steps, _) if is_at_the_start && !problem.reduction.is_normal(&problem.term) => {
                return Err(how_to_reduce);
            }
            (Work::Steps, _) => route
                .at_pace(Pace::Step, budget)
                .and_then(|trace| trace.write(problem.printer(), &mut output)),
            (Work::Derivation(solution), _) => {
                let text = built.ok_or("there is no derivation of yours")?;
                let attached = Attached { system: solution.system, text: text.into() };
                let examined = attached.examine(&problem.term, &problem.scope, budget);
                let derivation = match examined.map_err(|error| error.message)? {
                    Examined::Written(written, _) => written.derivation,
                    Examined::Asked(asked) => asked.as_goal(),
                };
                derivation.write_lines(NodeId::ROOT, problem.printer(), &mut output)
            }
            // A hand-in is read in words, unless it says otherwise.
            (Work::Typed, Some(typed)) if names == Names::Letters => {
                write!(output, "names: letters\n{typed}")
            }
            (Work::Typed, Some(typed)) => output.push(&typed),
            (Work::Typed, None) => {
                return Ok(Attempt::Ask(format!(
                    "{} {}\n{}",
                    exercise.question(),
                    exercise.form(),
                    problem.plain
                )));
            }
        };
        written.map_err(|limit| limit.to_string())?;
        let answer = output.into_string();
        let outcome = exercise.mark(&Answer::typed(&answer), budget).outcome;
        Ok(Attempt::Marked(answer, outcome))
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
                Outcome::Right => app.view.say(
                    Role::Good,
                    format!("Right. {next} goes to the next exercise, and {hand_in} hands in."),
                ),
                Outcome::Wrong(_) => {
                    app.view.say(Role::Error, format!("Not yet: {}.", marked.reason()))
                }
                _ => app.view.warn(format_args!("That cannot be marked: {}.", marked.reason())),
            }
        }
        Err(why) => app.view.warn(format_args!("Nothing was marked: {why}.")),
    });
}

pub(super) fn choose_file(app: &mut App) {
    if worksheet::hand_in(&app.work.session).is_none() {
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
    let (text, storage) = (
        worksheet::hand_in(&app.work.session).unwrap_or_default(),
        app.outside.loader.home.storage.clone(),
    );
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
