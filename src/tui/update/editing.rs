//! Opening the editor, and taking in what was typed.

use crate::export::Report;
use crate::limits::Budget;
use crate::session::Link;
use crate::syntax::{Names, Program, Source};
use crate::tui::advice::with_keys;
use crate::tui::app::App;
use crate::tui::outside::{Draft, editor};
use crate::tui::overlays::{Editor, current_text, read_draft};
use crate::tui::theme::Role;

const SHOWN_WARNINGS: usize = 20;

/// Opens it on a text, or on the one that was left unfinished.
pub(super) fn open_editor(app: &mut App, start: Option<Draft>) {
    let (history, drafts) = (app.work.session.history(), &mut app.outside.drafts);
    let typed = history.roots().filter_map(|root| match &history[root].link {
        Link::Typed(text) if !drafts.entered.iter().any(|entered| **entered == **text) => {
            Some(text.to_string())
        }
        _ => None,
    });
    let mut earlier: Vec<_> = typed.chain(drafts.entered.iter().cloned()).collect();
    earlier.dedup();
    let unfinished = drafts.unfinished.take();
    if start.is_some() {
        drafts.entered.extend(unfinished.iter().map(|draft| draft.text.clone()));
        earlier.extend(unfinished.iter().map(|draft| draft.text.clone()));
    }
    let (calculus, names) = (app.work.current.reduction.calculus, app.view.choices.names);
    let draft = start.or(unfinished).unwrap_or(Draft { text: String::new(), calculus, names });
    let editor = Editor::new(draft, earlier, app.scene(), app.outside.loader.limits);
    app.view.show(editor);
}

pub(super) fn edit_current(app: &mut App) {
    let calculus = app.work.current.reduction.calculus;
    match current_text(app.scene(), app.outside.loader.limits) {
        // As letters, its names might be cut up.
        Some(text) => open_editor(app, Some(Draft { text, calculus, names: Names::Words })),
        None => app.view.warn("This term is too long to edit here."),
    }
}

pub(super) fn keep_draft(app: &mut App, draft: Draft) {
    app.view.choices.names = draft.names;
    app.outside.drafts.unfinished = Some(draft).filter(|draft| !draft.text.trim().is_empty());
}

/// Hands the text to the user's editor, and opens ours on what comes back.
pub(in crate::tui) fn edit_outside(app: &mut App, draft: Draft) {
    let edited = editor::edit(&draft.text).inspect_err(|reason| app.view.warn(reason));
    open_editor(app, Some(Draft { text: edited.unwrap_or(draft.text), ..draft }));
}

pub(super) fn enter(app: &mut App, draft: Draft) {
    // Until it has been read, the text is nowhere else.
    keep_draft(app, draft.clone());
    let scope = app.work.session.scope(draft.calculus, app.outside.loader.limits);
    let known = scope.definitions().len();
    let read = move |budget: &mut Budget| (read_draft(&draft, &scope, *budget.limits()), draft);
    app.task("reading", read, move |app, (program, draft)| {
        app.outside.drafts.unfinished.take_if(|unfinished| *unfinished == draft);
        let source = Source::new("input", &draft.text);
        match program {
            Ok(program) => {
                take_in(app, &program, known);
                let warnings = program.warnings.iter().take(SHOWN_WARNINGS);
                app.view
                    .show_warnings(warnings.map(|warning| Report::new(warning, &source)).collect());
                app.outside.drafts.entered.retain(|entered| *entered != draft.text);
                app.outside
                    .drafts
                    .entered
                    .extend(Some(draft.text).filter(|text| !text.trim().is_empty()));
            }
            Err(error) => {
                let report = with_keys(Report::new(&error, &source), &app.view.choices.keymap);
                app.view.say(Role::Error, report.summary());
                open_editor(app, Some(draft));
            }
        }
    });
}

fn take_in(app: &mut App, program: &Program, known_definitions: usize) {
    app.work.session.add_program(program, app.work.current.reduction.strength);
    let made = program.scope.definitions().iter().skip(known_definitions);
    let names: Vec<_> = made.map(|definition| definition.name.as_str()).collect();
    if !program.inputs.is_empty() {
        app.view.choices.is_zoomed = false;
        if std::mem::take(&mut app.outside.files.is_welcome) {
            app.work.session.title.clear();
        }
    } else if !names.is_empty() {
        let names = names.join(", ");
        app.view.say(
            Role::Good,
            format!("Defined {names}. The terms that you enter from now on can use it."),
        );
    }
}
