//! Taking steps, and moving through the history.

use std::sync::Arc;

use super::calculi;
use crate::export::count;
use crate::limits::Limit;
use crate::reduce::{
    End, Pace, RedexNumber, Reduction, RunPlan, Until, Witness, evaluate, witness_ahead,
};
use crate::session::{EntryId, Jump};
use crate::tui::action::Action;
use crate::tui::app::{App, Pending};
use crate::tui::choices::{Direction, Pane};
use crate::tui::overlays::WitnessView;
use crate::tui::request::Request;
use crate::tui::theme::Role;
use crate::tui::work::Current;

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
    let pace = if app.view.choices.pace == Pace::Step { Pace::Step } else { Pace::Beta };
    run(app, RunPlan { first: Some(redex), until: Until::OneStep, pace, ..RunPlan::DW });
}

/// Whether this is a program that has only come to a weak normal form, with more of its run inside.
fn goes_on_strongly(app: &App) -> bool {
    let Current { term, reduction, redex_count, .. } = &app.work.current;
    app.view.choices.shows_program
        && *redex_count == 0
        && !Reduction::strong(reduction.calculus).is_normal(term)
}

pub(super) fn run_at_pace(app: &mut App, until: Until) {
    let Current { strategy, default, redex_count, .. } = &app.work.current;
    if let Some(order) = strategy.order()
        && default.is_none()
        && *redex_count > 0
    {
        let [fire, change] = [Action::Confirm, Action::Strong].map(|action| app.view.key(action));
        let message = format!(
            "This is a {}, where {} stops. {fire} fires the selected redex, and {change} changes the strategy.",
            order.stops_at, order.title
        );
        return app.view.say(Role::Note, message);
    }
    let (pace, strategy) = (app.view.choices.pace, *strategy);
    if goes_on_strongly(app) {
        calculi::restart(app, Jump::Strong);
        let again = if until == Until::End { Action::Run } else { Action::Step };
        return app.waiting.push_front(Request::Act(again));
    }
    let due = || app.work.session.history().recorder(app.work.current.id).due();
    let first = (pace != Pace::Step).then(due).flatten();
    run(app, RunPlan { first, until, pace, ..RunPlan::by(strategy) });
}

pub(super) fn step_over(app: &mut App) {
    let selected = app.view.choices.redex.as_ref();
    let within = selected.map(|(_, redex)| redex.with_its_arguments(&app.work.current.term));
    run(app, RunPlan { within: within.unwrap_or_default(), pace: Pace::Beta, ..RunPlan::DW });
}

pub(super) fn next_pace(app: &mut App) {
    let [step, back] = [Action::Step, Action::Back].map(|action| app.view.key(action));
    let has_definitions = !app.work.current.scope.definitions().is_empty();
    let (pace, size) = match app.view.choices.pace {
        Pace::Step if !app.view.choices.has_types && has_definitions => {
            (Pace::Call, "calls of your definitions")
        }
        Pace::Step if !app.view.choices.has_types => {
            (Pace::Step, "single steps, which here are β-steps")
        }
        Pace::Step => (Pace::Beta, "β-steps: a dB with its substitution"),
        Pace::Beta if has_definitions => (Pace::Call, "calls of your definitions"),
        Pace::Beta | Pace::Call => (Pace::Step, "single steps"),
    };
    app.view.choices.pace = pace;
    app.view.panes.history.forget_text();
    app.view.say(Role::Note, format!("{step} and {back} now move by {size}."));
}

pub(super) fn run(app: &mut App, plan: RunPlan) {
    if !has_redex(app) {
        return;
    }
    if app.view.choices.shows_program && app.scene().shows(Pane::Term) {
        app.view.choices.focus = Pane::Term;
    }
    let (from, until, is_whole) = (app.work.current.id, plan.until, plan.within.is_empty());
    let mut recorder = app.work.session.history().recorder(from);
    app.task(
        "running",
        move |budget| {
            let goes_to_the_end = until == Until::End && plan.within.is_empty();
            match goes_to_the_end
                .then(|| witness_ahead(&recorder.term, recorder.reduction, plan.strategy, budget))
            {
                Some(Some(witness)) => Err(witness),
                _ => Ok((recorder.follow(&plan, budget), recorder)),
            }
        },
        move |app, run| {
            let (end, recorder) = match run {
                Ok(run) => run,
                Err(witness) => return show_loop(app, from, witness),
            };
            let (taken, last_rule) = (count(recorder.len(), "step"), recorder.last_rule());
            match (end, until) {
                (End::Repeats { period, .. }, _) => {
                    let length = count(period, "step");
                    app.view.warn(format_args!("A loop: this term came back after {length}."));
                }
                (End::Endless { period, .. }, _) => {
                    let length = count(period, "step");
                    app.view.warn(format_args!(
                        "This strategy never ends: the term came back after {length}."
                    ));
                }
                (End::Stopped { limit: limit @ Limit::Steps(_), .. }, _) => {
                    app.pending = Some(Pending::Stopped(limit));
                    let [run, finish] =
                        [Action::Run, Action::Finish].map(|action| app.view.key(action));
                    app.view.warn(format_args!(
                        "Paused after {taken}: {run} goes on, {finish} jumps to the end."
                    ));
                }
                (End::Stopped { limit, .. }, _) => {
                    app.stop(&format!("Stopped after {taken}"), limit)
                }
                (End::Normal(_) | End::Clash(_), Until::Fired(rule)) if last_rule != Some(rule) => {
                    app.view.say(
                        Role::Note,
                        format!("No {rule} step fired on the way to the normal form."),
                    );
                }
                _ => {}
            }
            let last = app.work.session.add_recorded(from, recorder);
            // The user may have moved on meanwhile.
            if app.work.session.position() == from {
                app.work.session.go_to(last);
                if app.view.choices.shows_program
                    && is_whole
                    && matches!(until, Until::OneStep | Until::End)
                {
                    super::analysis::arrive(app);
                    if goes_on_strongly(app) {
                        run_at_pace(app, until);
                    }
                }
            }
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
    if !current.strategy.is_default() {
        return run_at_pace(app, Until::End);
    }
    let (from, term, reduction) = (current.id, current.term.clone(), current.reduction);
    let known = if reduction.is_strong() { None } else { app.work.analysis.weak().cloned() };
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
                app.stop("This term may run for ever. No normal form and no loop was found", limit);
            }
            Err(limit) => app.stop("No normal form was found", limit),
        }
    });
}

pub(super) fn back(app: &mut App) {
    let (history, id) = (app.work.session.history(), app.work.current.id);
    let mut earlier = std::iter::successors(history.before(id), |&id| history.before(id));
    match earlier.find(|&id| history.is_stop(id, app.view.choices.pace)) {
        Some(before) => app.work.session.go_to(before),
        None if let Some(caller) = history.start_of(id).caller => {
            app.view.choices.focus = Pane::Calls;
            app.work.session.go_to(caller)
        }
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
    let history = app.work.session.history();
    let mut later =
        std::iter::successors(history.after(app.work.current.id), |&id| history.after(id));
    match later.find(|&id| history.is_stop(id, app.view.choices.pace)) {
        Some(after) => app.work.session.go_to(after),
        None => app.view.say(Role::Note, "No step was taken from here yet."),
    }
}

pub(super) fn neighbouring_term(app: &mut App, direction: Direction) {
    let (history, root) = (app.work.session.history(), app.work.session.start().root);
    let (other, end) = match (direction, history.neighbours(root)) {
        (Direction::Next, [_, after]) => (after, "last"),
        (Direction::Previous, [before, _]) => (before, "first"),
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
        app.view.choices.printer(&history.start_of(root).scope).brief(&history.term(root), COLUMNS);
    if app.work.session.delete(root) {
        app.pending = Some(Pending::Deleted(root));
        let [back, terms] = [Action::Back, Action::Terms].map(|action| app.view.key(action));
        app.view.say(
            Role::Note,
            format!("Deleted {term}. {back} brings it back now, and {terms} until you quit."),
        );
    } else {
        app.view.warn("A session keeps at least one term. Enter another first.");
    }
}
