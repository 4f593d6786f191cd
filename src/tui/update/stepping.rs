//! Taking steps, and moving through the history.

use std::sync::Arc;

use crate::export::count;
use crate::limits::Limit;
use crate::reduce::{End, RedexNumber, Run, Step, Strategy, Until, Witness, evaluate};
use crate::session::EntryId;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::choices::Direction;
use crate::tui::overlays::WitnessView;
use crate::tui::theme::Role;

/// Adds steps to the history, and follows them unless the user has moved on meanwhile.
fn take_steps(app: &mut App, from: EntryId, steps: impl IntoIterator<Item = Step>) {
    let last = app.work.session.add_steps(from, steps);
    if app.work.session.position() == from {
        app.work.session.go_to(last);
    }
}

/// Says so if the term has none.
fn has_redex(app: &mut App) -> bool {
    if app.work.current.redex_count == 0 {
        let [back, enter] = [Action::Back, Action::Enter].map(|action| app.view.key(action));
        app.view.say(
            Role::Note,
            format!("There is no redex left. {back} goes back, and {enter} enters another term."),
        );
    }
    app.work.current.redex_count > 0
}

pub(super) fn fire(app: &mut App, number: RedexNumber) {
    if !has_redex(app) {
        return;
    }
    let current = &app.work.current;
    let Some(redex) = current.redex(number) else {
        let all = count(current.redex_count, "redex");
        return app.view.warn(format_args!("There is no redex {}: this term has {all}.", number.0));
    };
    let (from, term, rule) = (current.id, current.term.clone(), redex.rule);
    app.task(
        "taking the step",
        move |budget| redex.fire(&term, budget),
        move |app, reduct| match reduct {
            Ok(term) => take_steps(app, from, [Step { rule, redex: number, term }]),
            Err(limit) => app.view.warn(limit),
        },
    );
}

pub(super) fn run(app: &mut App, strategy: Strategy, until: Until) {
    if !has_redex(app) {
        return;
    }
    let current = &app.work.current;
    let (from, term, reduction) = (current.id, current.term.clone(), current.reduction);
    app.task(
        "running",
        move |budget| match until {
            Until::End => Run::to_the_end(&term, reduction, strategy, budget),
            _ => Run::new(&term, reduction, strategy, until, budget),
        },
        move |app, Run { steps, end, .. }| {
            let (taken, last_rule) =
                (count(steps.len(), "step"), steps.last().map(|step| step.rule));
            match (end, until) {
                (End::Grows { witness, .. }, _) => return show_loop(app, from, witness),
                (End::Repeats { period, .. }, _) => {
                    let length = count(period, "step");
                    app.view.warn(format_args!("A loop: this term came back after {length}."));
                }
                (End::Stopped { limit: Limit::Steps(_), .. }, _) => {
                    let [run, finish] =
                        [Action::Run, Action::Finish].map(|action| app.view.key(action));
                    app.view.warn(format_args!(
                        "Paused after {taken}: {run} goes on, {finish} jumps to the end."
                    ));
                }
                (End::Stopped { limit, .. }, _) => {
                    app.view.warn(format_args!("Stopped after {taken}: {limit}."))
                }
                (End::Normal(_) | End::Clash(_), Until::Fired(rule)) if last_rule != Some(rule) => {
                    app.view.say(
                        Role::Note,
                        format!("No {rule} step fired on the way to the normal form."),
                    );
                }
                _ => {}
            }
            take_steps(app, from, steps);
        },
    );
}

fn show_loop(app: &mut App, of: EntryId, witness: Arc<Witness>) {
    // A second press, made while the first was at work, finds the view open.
    if app.work.current.id == of && app.view.overlays.is_empty() {
        app.view.warn("This term grows for ever. These steps show why.");
        app.view.show(WitnessView::new(witness));
    }
}

/// Jumps to the normal form that the machine finds.
pub(super) fn finish(app: &mut App) {
    if !has_redex(app) {
        return;
    }
    let current = &app.work.current;
    let (from, term, reduction) = (current.id, current.term.clone(), current.reduction);
    let known = app.work.analysis.weak().filter(|_| !reduction.is_strong()).cloned();
    let known = known.filter(|evaluation| evaluation.end.limit() != Some(Limit::Cancelled));
    let job = move |budget: &mut _| known.unwrap_or_else(|| evaluate(&term, reduction, budget));
    app.task("finding the normal form", job, move |app, evaluation| {
        let added = match (evaluation.end.normal_form(), evaluation.end.limit()) {
            (Some(normal), _) => {
                app.work.session.add_normal_form(from, normal.clone(), evaluation.counts)
            }
            (None, Some(limit)) => Err(limit),
            (None, _) if let Some(witness) = evaluation.end.witness().cloned() => {
                return show_loop(app, from, witness);
            }
            (None, _) => {
                return app.view.warn("This term loops, so there is no normal form to jump to.");
            }
        };
        match added {
            Ok(normal) => app.work.session.go_to(normal),
            Err(limit) if evaluation.end.may_run_for_ever() => {
                app.view.warn(format_args!(
                    "This term may run for ever. No normal form and no loop was found: {limit}."
                ));
            }
            Err(limit) => app.view.warn(format_args!("No normal form was found: {limit}.")),
        }
    });
}

pub(super) fn back(app: &mut App) {
    let (history, id) = (app.work.session.history(), app.work.current.id);
    match history.before(id) {
        Some(before) => app.work.session.go_to(before),
        None if history.nearest_derivation(id).is_some() => {
            let reopen = app.view.key(Action::Build);
            app.view.say(
                Role::Note,
                format!(
                    "This is the start. {reopen} on a node of the derivation takes its rule back."
                ),
            );
        }
        None if history.roots().next() == Some(id) => {
            app.view.say(Role::Note, "This is the start.")
        }
        None => {
            let previous = app.view.key(Action::PreviousTerm);
            app.view
                .say(Role::Note, format!("This is the start. {previous} goes to the term before."));
        }
    }
}

pub(super) fn forward(app: &mut App) {
    match app.work.session.history().after(app.work.current.id) {
        Some(after) => app.work.session.go_to(after),
        None => app.view.say(Role::Note, "No step was taken from here yet."),
    }
}

pub(super) fn neighbouring_term(app: &mut App, direction: Direction) {
    let (history, root) = (app.work.session.history(), app.work.session.start().root);
    let (other, end) = match direction {
        Direction::Next => (history.roots().find(|&other| other > root), "last"),
        Direction::Previous => (history.roots().rfind(|&other| other < root), "first"),
    };
    match other {
        Some(other) => app.work.session.go_to(other),
        None => app.view.say(Role::Note, format!("This is the session's {end} term.")),
    }
}

pub(super) fn delete_term(app: &mut App, root: EntryId) {
    const COLUMNS: usize = 30;
    let history = app.work.session.history();
    let term =
        app.view.choices.printer(&history.start_of(root).scope).brief(&history[root].term, COLUMNS);
    if app.work.session.delete(root) {
        app.just_deleted = Some(root);
        let [back, terms] = [Action::Back, Action::Terms].map(|action| app.view.key(action));
        app.view.say(
            Role::Note,
            format!("Deleted {term}. {back} brings it back now, and {terms} until you quit."),
        );
    } else {
        app.view.warn("A session keeps at least one term. Enter another first.");
    }
}
