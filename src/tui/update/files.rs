//! Opening, reloading, saving and exporting.

use std::path::PathBuf;

use super::analysis::arrive;
use super::dispatch::dismiss_overlays;
use super::editing::offer;
use crate::export::count;
use crate::files::load::Origin;
use crate::files::storage::stem;
use crate::limits::Budget;
use crate::session::{EntryId, SessionFile};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::choices::Pane;
use crate::tui::outside::{Effect, Lane};
use crate::tui::overlays::help;
use crate::tui::panes::Panes;
use crate::tui::theme::Role;
use crate::tui::work::{Contents, Destination, Export, Opened, Opening, SavedFile, Work};

/// Brings the view and the outside to a session that has just become the work.
pub(super) fn adopt(app: &mut App, opened: Opened) {
    app.outside.worker.cancel(Lane::Task);
    app.generation += 1;
    app.outside.autosave.set_saved_as(opened.files.saved.clone());
    app.outside.files = opened.files;
    if !opened.is_unsaved {
        app.outside.autosave.wait_for_an_edit(&app.work.session);
    }
    app.view.panes = Panes::default();
    app.view.choices.kept = app.work.session.view();
    if let Some(lesson) = opened.lesson {
        app.work.lesson = Some((lesson, EntryId(app.work.session.history().len() - 1)));
        app.outside.studies.latest = Some(lesson.name.into());
    }
    let has_own = !app.work.session.start().derivations.is_empty();
    app.view.choices.focus = if has_own { Pane::Derivation } else { Pane::Redexes };
    app.view.choices.keep_a_pane_in_focus();
    app.view.show_warnings(opened.warnings);
    arrive(app);
    offer(app, opened.inhabitants);
}

/// Opens another session. The present one stays among the autosaves.
pub(super) fn open(app: &mut App, opening: Opening) {
    let loader = app.outside.loader.clone();
    app.task(
        "opening",
        move |budget| opening.open(&loader, budget),
        |app, opened| {
            let mut opened = match opened {
                Ok(opened) => opened,
                Err(report) => return app.view.show(help::report("It cannot be opened", report)),
            };
            // What is open over the panes belongs to the session that is left.
            dismiss_overlays(app);
            if app.outside.autosave.is_edited(&app.work.session) {
                let open = app.view.key(Action::Open);
                app.view.say(
                    Role::Note,
                    format!(
                        "Your work before this is autosaved: press {open}, and type \"autosave\"."
                    ),
                );
            }
            app.outside.autosave.leave(&app.work.session);
            let work = Work::new(std::mem::take(&mut opened.session));
            app.outside.host.drop_elsewhere(std::mem::replace(&mut app.work, work));
            adopt(app, opened);
        },
    );
}

pub(super) fn reload(app: &mut App) {
    let Some(path) = app.outside.files.source.clone() else {
        return match app.outside.files.saved.clone() {
            Some(saved) => open(app, Opening::Input(Origin::File(saved.path))),
            None => app.view.warn("No file is open, so there is nothing to reload."),
        };
    };
    let mut loader = app.outside.loader.clone();
    loader.setting.names = app.view.choices.names;
    loader.setting.prelude = app.work.session.prelude;
    let read = move |budget: &mut Budget| {
        Contents::read(Origin::File(path).read(&loader.home)?.source(), &loader, budget)
    };
    app.task("reloading", read, |app, contents| match contents {
        Ok(contents) => {
            let inhabitants = contents.inhabitants();
            let warnings = contents.join(&mut app.work.session, app.outside.loader.strength);
            let previous = app.view.key(Action::PreviousTerm);
            app.view
                .say(Role::Good, format!("Reloaded. {previous} goes to what was there before."));
            app.view.choices.kept.system = None;
            app.view.show_warnings(warnings);
            offer(app, inhabitants);
        }
        Err(report) => {
            app.view.show(help::report("It cannot be reloaded; nothing has changed", report))
        }
    });
}

pub(super) fn save(app: &mut App, path: PathBuf) {
    if app.work.session.title.is_empty() {
        app.work.session.title = stem(&path);
    }
    let file = SessionFile::of(&app.work.session);
    let home = app.outside.loader.home.clone();
    let write = move |_: &mut Budget| match path.parent() == Some(&home.sessions()) {
        true => (home.storage.write_with_folder(&path, &file.to_toml()), path),
        false => (home.storage.write(&path, &file.to_toml()), path),
    };
    app.task("saving", write, |app, (written, path)| match written {
        Ok(()) => {
            app.view.say(Role::Good, format!("Saved to {}", path.display()));
            app.outside.files.saved = SavedFile::at(&path, &app.outside.loader.home);
            app.outside.autosave.set_saved_as(app.outside.files.saved.clone());
        }
        Err(error) => {
            app.view.say(
                Role::Error,
                format!("Not saved, and the work is still here: {error} ({})", path.display()),
            );
        }
    });
}

pub(super) fn export(app: &mut App, export: Export, destination: Destination) {
    let (current, choices) = (&app.work.current, &app.view.choices);
    let style = export.style(
        &current.scope,
        current.reduction,
        choices.look.alphabet,
        app.outside.loader.limits.max_output,
    );
    let (style, name) =
        (if choices.folds_names { style } else { style.unfolded() }, export.exported.name());
    let format = export.format;
    let storage = app.outside.loader.home.storage.clone();
    let write = move |budget: &mut Budget| {
        (export.write(&style, &destination, &*storage, budget), destination)
    };
    app.task("exporting", write, move |app, result| match result {
        (Ok(text), Destination::File(path)) if let Some(warning) = format.warning(&text) => {
            app.view.warn(format_args!("Exported to {}, but {warning}.", path.display()))
        }
        (Ok(_), Destination::File(path)) => {
            app.view.say(Role::Good, format!("Exported to {}", path.display()))
        }
        (Ok(text), Destination::Clipboard) => {
            let bytes = count(text.len(), "byte");
            app.view.say(
                Role::Good,
                format!("Copied the {name}, {bytes}, if this terminal allows it (OSC 52)."),
            );
            app.outside.effects.push_back(Effect::Copy(text));
        }
        (Err(reason), _) => app.view.say(Role::Error, format!("Not exported: {reason}")),
    });
}
