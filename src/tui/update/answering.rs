//! Answering a sheet's exercises, and handing them in.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::course;
use crate::check::{Attached, Examined, Mistake};
use crate::exercise::{Answer, Exercise, Mark, Outcome, Work};
use crate::limits::Budget;
use crate::plural::plural;
use crate::reduce::Pace;
use crate::session::{EntryId, Route};
use crate::syntax::{Names, Output};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::choices::Pane;
use crate::tui::overlays::{Field, prompts};
use crate::tui::request::Request;
use crate::tui::theme::Role;
use crate::tui::work::worksheet::{self, Attempt};
use crate::tui::work::{AtWork, Stage};
use crate::typing::NodeId;

/// A hand-in is read in words, unless it says otherwise.
const IN_LETTERS: &str = "names: letters\n";

/// What the user has done, before it is written out.
enum Done {
    Typed(String),
    Steps(Vec<Route>),
    Built(Attached),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    Asked,
    /// A lesson looks at every move, and says nothing of work that is only unfinished.
    Move,
}

pub(super) fn attempt(app: &mut App, number: usize) -> &mut Attempt {
    &mut app.work.worksheet.as_mut().expect("an exercise has a sheet").attempts[number - 1]
}

/// What was typed for an exercise, as it stands in its field.
pub(super) fn typed(app: &App, number: usize) -> &str {
    worksheet::answer(&app.work.session, number).unwrap_or_default().trim_start_matches(IN_LETTERS)
}

/// Says so if the current term is none.
fn at_work(app: &mut App) -> Option<AtWork<'_>> {
    if app.work.at_work().is_none() {
        app.view.warn("This term is no exercise of a sheet.");
    }
    app.work.at_work()
}

fn keep(app: &mut App, number: usize, answer: &str) {
    let root = worksheet::roots(&app.work.session, number).next();
    root.into_iter()
        .for_each(|root| app.work.session.set_exercise(root, number, Some(answer.into())));
}

/// The field is the answer, whether it has been marked or not.
pub(super) fn keep_the_field(app: &mut App) {
    let Some(number) = app.work.at_work().map(|at| at.number) else { return };
    let text = app.view.panes.exercise.field.text().to_owned();
    // The mark was for the old text, and the new one is what will be handed in.
    if text != typed(app, number) && !app.scene().is_guided() {
        let attempt = attempt(app, number);
        if attempt.is_solved || attempt.stage == Stage::Over {
            let reply = (Role::Warning, "This answer has changed, and is not marked yet.".into());
            (attempt.is_solved, attempt.stage, attempt.reply) = (false, Stage::Missed, Some(reply));
        }
    }
    let heading =
        if app.view.choices.names == Names::Letters && !text.is_empty() { IN_LETTERS } else { "" };
    keep(app, number, &format!("{heading}{text}"));
    course::keep_draft(app, text);
}

/// Puts an option's letter into the answer, or takes it out.
pub(super) fn toggle_option(app: &mut App, letter: char) {
    let field = &mut app.view.panes.exercise.field;
    let is_letter = |word: &&str| word.len() == 1;
    let mut letters: BTreeSet<_> =
        field.text().split([',', ' ']).filter(is_letter).map(str::to_owned).collect();
    if !letters.remove(&letter.to_string()) {
        letters.insert(letter.into());
    }
    *field = Field::new(Vec::from_iter(letters).join(", "));
    app.view.choices.is_answering = true;
    keep_the_field(app);
}

/// Opens the field if the answer is to be typed, and otherwise marks it.
pub(super) fn answer(app: &mut App) {
    let Some(is_typed) = at_work(app).map(AtWork::is_typed) else { return };
    let choices = &mut app.view.choices;
    if is_typed && !choices.is_answering {
        choices.hidden.retain(|&pane| pane != Pane::Exercise);
        (choices.focus, choices.is_answering) = (Pane::Exercise, true);
    } else {
        mark(app, Occasion::Asked);
    }
}

pub(super) fn mark(app: &mut App, occasion: Occasion) {
    let Some(at) = app.work.at_work() else { return };
    match done(app, at) {
        Ok(done) => send(app, done, occasion),
        Err(_) if occasion == Occasion::Move => {
            let number = at.number;
            attempt(app, number).reply.take_if(|(role, _)| *role == Role::Error);
        }
        Err(why) => app.view.warn(format_args!("Nothing was marked: {why}.")),
    }
}

pub(super) fn answer_none(app: &mut App) {
    send(app, Done::Typed("none".into()), Occasion::Asked);
}

fn done(app: &App, at: AtWork) -> Result<Done, String> {
    let (session, history) = (&app.work.session, app.work.session.history());
    let (here, root) = (app.work.current.id, session.start().root);
    let ends: Vec<EntryId> = match at.exercise.task.work() {
        Work::Typed => {
            return worksheet::answer(session, at.number)
                .map(|text| Done::Typed(text.into()))
                .ok_or("type an answer first".into());
        }
        Work::Derivation(_) => {
            return session
                .start()
                .derivations
                .get(&root)
                .cloned()
                .map(Done::Built)
                .ok_or("there is no derivation of yours".into());
        }
        // Coming back from another exercise leads to the start, and the steps are still there.
        Work::Steps if here == root && !at.is_guided() => {
            std::iter::successors(Some(root), |&id| history.after(id)).last().into_iter().collect()
        }
        Work::Steps => vec![here],
        Work::Branches(_) => {
            worksheet::roots(session, at.number).flat_map(|root| history.tips(root)).collect()
        }
    };
    if ends.iter().all(|&end| history.parent(end).is_none())
        && app.work.current.redex_count > 0
        && at.exercise.needs_steps()
    {
        let [fire, step] = [Action::Confirm, Action::Step].map(|action| app.view.key(action));
        return Err(format!("your answer is the steps that you take, with {fire} or {step}"));
    }
    Ok(Done::Steps(ends.into_iter().map(|end| history.along(&history.path(end))).collect()))
}

impl Done {
    /// As it stands in a hand-in.
    fn written(
        self,
        Exercise { problem, .. }: &Exercise,
        budget: &mut Budget,
    ) -> Result<String, String> {
        let mut output = Output::new(budget.limits().max_output);
        let written = match self {
            Self::Typed(text) => return Ok(text),
            Self::Steps(routes) => routes.iter().try_for_each(|route| {
                route.at_pace(Pace::Step, budget)?.write(problem.printer(), &mut output)
            }),
            Self::Built(attached) => {
                let derivation = match attached
                    .examine(&problem.term, &problem.scope, budget)
                    .map_err(|error| error.message)?
                {
                    Examined::Written(written, _) => written.derivation,
                    Examined::Asked(asked) => asked.as_goal(),
                };
                // An open goal alone does not say which system it is in.
                let is_goal = derivation.rule(NodeId::ROOT).is_open();
                let heading = if is_goal {
                    format!("-- system: {}\n", derivation.system)
                } else {
                    String::new()
                };
                output.push(&heading).and_then(|()| {
                    derivation.write_lines(NodeId::ROOT, problem.printer(), &mut output)
                })
            }
        };
        written.map(|()| output.into_string()).map_err(|limit| limit.to_string())
    }
}

fn send(app: &mut App, done: Done, occasion: Occasion) {
    let Some(AtWork { worksheet, number, .. }) = app.work.at_work() else { return };
    let sheet = worksheet.sheet.clone();
    let job = move |budget: &mut Budget| {
        let exercise = &sheet.exercises[number - 1];
        let answer = done.written(exercise, budget)?;
        Ok((exercise.mark(&Answer::typed(&answer), budget).outcome, answer))
    };
    app.task("marking", job, move |app, marked: Result<_, String>| match marked {
        Ok((outcome, answer)) => {
            if app.work.at_work().is_none_or(|at| at.number != number || !at.is_typed()) {
                keep(app, number, &answer);
            }
            // A letter or a number is not mended, but given anew.
            let is_short = answer.chars().count() <= 2 && outcome.mark() == Mark::Wrong;
            if is_short && app.scene().is_guided() && app.view.choices.is_answering {
                app.view.panes.exercise.start("");
                keep_the_field(app);
            }
            reply(app, number, &outcome, occasion, answer.lines().count());
        }
        Err(why) => app.view.warn(format_args!("Nothing was marked: {why}.")),
    });
}

/// `lines` are those of the answer, in which each step has one.
fn reply(app: &mut App, number: usize, outcome: &Outcome, occasion: Occasion, lines: usize) {
    let mut reply = worksheet::reply_to(outcome);
    match outcome {
        Outcome::Right | Outcome::ByHand => return course::finish(app, number, outcome),
        Outcome::Wrong(faults) if occasion == Occasion::Move && faults[0].value.is_unfinished() => {
            attempt(app, number).reply.take_if(|(role, _)| *role == Role::Error);
            return;
        }
        Outcome::Wrong(faults) if occasion == Occasion::Move => {
            let later_steps = lines.saturating_sub(faults[0].line.0);
            if matches!(faults[0].value, Mistake::OtherStrategy { .. }) && later_steps > 0 {
                reply.1 += &format!(" That was {} ago.", plural(later_steps + 1, "step"));
            }
            reply.1 += &format!(" {} takes a step back.", app.view.key(Action::Back));
        }
        _ => {}
    }
    if !app.scene().is_guided() {
        attempt(app, number).is_solved = false;
        if app.view.choices.is_answering {
            reply.1 += " Mend it, or press Esc to move on.";
        }
    }
    if reply.0 == Role::Error {
        course::count_try(app, number, false);
        attempt(app, number).stage = Stage::Missed;
    }
    attempt(app, number).reply = Some(reply);
}

/// After the last one comes the first again.
pub(super) fn hint(app: &mut App) {
    let Some(AtWork { exercise, number, attempt: so_far, .. }) = at_work(app) else { return };
    let hints = &exercise.words.hints;
    let place = so_far.hints_given % hints.len().max(1);
    let hint = match hints.get(place) {
        Some(hint) => format!("Hint {} of {}: {hint}", place + 1, hints.len()),
        None => "This exercise has no hint.".into(),
    };
    let attempt = attempt(app, number);
    (attempt.hints_given, attempt.reply) = (place + 1, Some((Role::Key, hint)));
}

fn hand_in_text(app: &App) -> Option<String> {
    app.work.worksheet.as_ref()?.hand_in(&app.work.session)
}

fn unanswered(app: &App) -> Vec<String> {
    let numbers = 1..=app.work.worksheet.as_ref().map_or(0, |worksheet| worksheet.attempts.len());
    let numbers = numbers.filter(|&number| worksheet::answer(&app.work.session, number).is_none());
    numbers.map(|number| number.to_string()).collect()
}

pub(super) fn choose_file(app: &mut App) {
    if hand_in_text(app).is_none() {
        return app.view.warn(format_args!(
            "There is no answer to hand in. On a sheet, {} gives one.",
            app.view.key(Action::Answer)
        ));
    }
    let (unanswered, answer) = (unanswered(app), app.view.key(Action::Answer));
    if !unanswered.is_empty() {
        app.view.warn(format_args!(
            "There is no answer to {}. Steps become one with {answer}.",
            unanswered.join(", ")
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
        (hand_in_text(app).unwrap_or_default(), app.outside.loader.home.storage.clone());
    let unanswered = unanswered(app);
    app.task(
        "writing",
        move |_| (storage.write(&path, &text), path),
        move |app, (written, path)| match written {
            Ok(()) if unanswered.is_empty() => app.view.say(
                Role::Good,
                format!("All answers are in {}. Give that file to your lecturer.", path.display()),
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
