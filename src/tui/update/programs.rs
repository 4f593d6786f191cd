//! A program's own panes: its calls, its definitions and its file.

use std::sync::Arc;

use super::focus::keep_a_pane_in_focus;
use super::{analysis, editing};
use crate::calculus::Embedding;
use crate::calls::CallTree;
use crate::limits::Budget;
use crate::reduce::Pace;
use crate::session::Arrival;
use crate::syntax::{Definition, Input, Printer, Program, Scope};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::outside::{Draft, Lane};
use crate::tui::theme::Role;

/// The longest text of a call that is opened.
const CALL_BYTES: usize = 1 << 20;

/// A term opens as a program if a function of the user's in it calls another, unless it comes with steps or notes.
pub(super) fn choose_view(app: &mut App) {
    let (session, start) = (&app.work.session, app.work.session.start());
    let root = &session.history()[start.root];
    let is_fresh = root.children.is_empty() && root.note.is_none() && start.derivations.is_empty();
    let calls_another = |one: &&Definition| {
        one.function().is_some_and(|function| function.children().any(|part| part.has_aliases()))
    };
    let is_program =
        start.scope.definitions_in([&session.history().term(start.root)]).iter().any(calls_another);
    set_view(app, is_fresh && is_program && !session.view().has_no_spoilers && has_calls(app));
}

fn has_calls(app: &App) -> bool {
    app.work.session.start().reduction.calculus.theory().machine.is_some()
}

fn set_view(app: &mut App, shows_program: bool) {
    let choices = &mut app.view.choices;
    if std::mem::replace(&mut choices.shows_program, shows_program) != shows_program {
        choices.pace = if shows_program { Pace::Call } else { Pace::Step };
        choices.is_zoomed = false;
        keep_a_pane_in_focus(app);
        app.view.panes.forget_text();
    }
}

pub(super) fn toggle_view(app: &mut App) {
    let wanted = !app.view.choices.shows_program;
    if wanted && (app.work.current.scope.definitions().is_empty() || !has_calls(app)) {
        let open = app.view.key(Action::Open);
        return app.view.warn(format_args!(
            "This is no program: it has no calls of definitions of yours. {open} opens a file."
        ));
    }
    set_view(app, wanted);
    analysis::analyse(app);
    find_calls(app);
}

/// Those of the typed term that the current one comes from.
pub(super) fn find_calls(app: &mut App) {
    if !has_calls(app) || app.work.current.scope.definitions().is_empty() {
        return set_view(app, false);
    }
    let root = app.work.typed_root();
    let is_under_way =
        app.outside.worker.is_busy(Lane::Calls) && app.work.awaited_calls == Some(root);
    if !app.view.choices.shows_program || app.work.calls.contains_key(&root) || is_under_way {
        return;
    }
    let Input { term, scope, .. } = app.work.typed_origin();
    app.work.awaited_calls = Some(root);
    let job = move |budget: &mut Budget| CallTree::of(&term, &scope, usize::MAX, budget);
    app.start(
        Lane::Calls,
        "following the calls",
        app.outside.loader.limits,
        job,
        move |app, tree| {
            app.work.calls.insert(root, Arc::new(tree));
        },
    );
}

pub(super) fn open_call(app: &mut App, row: usize) {
    let (Some(tree), origin) = (app.scene().calls, app.work.typed_origin()) else { return };
    let (call, limits) = (&tree.rows[row], app.outside.loader.limits);
    let term = match Embedding::of_prelude(origin.scope.calculus()) {
        Some(embedding) => embedding.image(&call.term, &mut Budget::new(limits)),
        None => Ok(call.term.clone()),
    };
    let text = term.and_then(|term| Printer::folding(&origin.scope).text(&term, CALL_BYTES)).ok();
    let Some(input) =
        text.and_then(|text| Input::stored(&text, origin.variables, origin.scope, limits).ok())
    else {
        return app.view.warn("This call's arguments are too large to be opened.");
    };
    let start = app.work.session.start();
    let (first, strength) = (start.definition_range.start, start.reduction.strength);
    let known =
        app.work.session.known_reading(&input.text, start.reduction, &start.definition_range);
    let root = known.unwrap_or_else(|| app.work.session.add_input(&input, first, strength));
    // An earlier tree cannot have been opened from this one.
    if root > app.work.session.start().root {
        app.work.session.set_caller(root, app.work.current.id);
    }
    app.work.session.go_to(root);
    let [step, back] = [Action::Step, Action::Back].map(|action| app.view.key(action));
    app.view.say(
        Role::Note,
        format!("{step} steps through this call, and {back} goes back to its caller."),
    );
}

pub(super) fn edit_definition(app: &mut App, name: Name) {
    let scope = &app.work.current.scope;
    if let Some(definition) = scope.lookup(name) {
        let draft = Draft {
            text: definition.text.to_string(),
            calculus: scope.calculus(),
            names: Default::default(),
        };
        editing::open_editor(app, Some(draft));
    }
}

/// Puts definitions in the place of the program's own, and starts its terms again. Says whether it had any of them.
pub(super) fn replace_definitions(app: &mut App, new: &[Definition]) -> bool {
    let (origin, limits) = (app.work.typed_origin_of_caller(), app.outside.loader.limits);
    let first_seen =
        app.work.session.history().typed_origin(app.work.current.id).0.definition_range.start;
    let old = origin.scope.definitions();
    let place_of = |new: &Definition| old.iter().rposition(|old| old.name == new.name);
    let Some(first) = new.iter().filter_map(place_of).min() else { return false };
    let mut texts: Vec<_> = app.work.session.definitions_from(first_seen).into();
    let mut helpers = Vec::new();
    for definition in new {
        match place_of(definition) {
            Some(place) => texts[place] = definition.text.clone(),
            None => helpers.push(definition.text.clone()),
        }
    }
    let added = helpers.len();
    texts.splice(first..first, helpers);
    let scope =
        Scope::with(origin.scope.calculus(), origin.scope.prelude()).defining(&texts, limits);
    // Each term sees the definitions that stood above it.
    let seen_from = |count: usize| scope.up_to(if count > first { count + added } else { count });
    let seen_here = seen_from(old.len());
    let free = new
        .iter()
        .filter_map(|one| seen_here.lookup(one.name)?.term.as_ref())
        .flat_map(|term| term.free_names());
    let too_early = free.into_iter().find(|&name| seen_here.is_users(name));
    let history = app.work.session.history();
    // The program's terms are those whose definitions start at the same one, but for calls that were opened.
    let terms =
        history.roots().filter_map(|root| match (&history[root].arrival, history.start_of(root)) {
            (Arrival::Typed(text), start)
                if start.caller.is_none() && start.definition_range.start == first_seen =>
            {
                let scope = seen_from(start.definition_range.len())
                    .read_as(start.reduction.calculus, limits);
                Some(Input::stored(text, start.variables.clone(), scope, limits))
            }
            _ => None,
        });
    let (None, Ok(inputs)) = (too_early, terms.collect::<Result<Vec<_>, _>>()) else {
        let name = too_early.map_or("a name".into(), |name| format!("`{name}`"));
        app.view.warn(format_args!("Nothing was replaced: {name} is not defined at that place. A definition that uses itself needs `rec`."));
        return true;
    };
    let own = inputs.iter().position(|input| input.text == origin.text).unwrap_or(0);
    let program = Program { inputs, scope, warnings: Vec::new() };
    let roots = app.work.session.add_afresh(&program, app.work.current.reduction.strength);
    roots.get(own).into_iter().for_each(|&root| app.work.session.go_to(root));
    let previous = app.view.key(Action::PreviousTerm);
    app.view.say(
        Role::Good,
        format!("Replaced for this session: to keep it, change the file too. {previous} goes to the old run."),
    );
    true
}
