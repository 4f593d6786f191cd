//! Changing the calculus, the reduction, the file or the session. The old history stays in reach.

use std::sync::Arc;

use crate::files::load::Origin;
use crate::limits::{Budget, Limits};
use crate::reduce::Reduction;
use crate::session::{Jump, Session};
use crate::syntax::{Diagnostic, Input, Reader};
use crate::term::{Calculus, Embedding};
use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::opening::{Contents, Opening};
use crate::tui::overlays::{editor, help};
use crate::tui::theme::Role;

/// A term as it was typed, to be read again in another calculus.
#[derive(Clone)]
pub(in crate::tui) struct TypedTerm {
    pub text: String,
    definitions: Vec<Arc<str>>,
}

impl TypedTerm {
    pub fn read(&self, calculus: Calculus, limits: Limits) -> Result<Input, Diagnostic> {
        let scope = Reader::scope_of(&self.definitions, calculus, limits);
        let term = Reader::stored_term(&self.text, &scope, limits)?;
        Ok(Input {
            scope: scope.hiding(term.free_names()),
            term,
            text: self.text.clone(),
            span: 0..0,
        })
    }
}

impl App {
    /// The typed term that the current one comes from.
    pub fn typed_origin(&self) -> TypedTerm {
        let (start, text) = self.session.history().typed_origin(self.current.id);
        TypedTerm { text: text.into(), definitions: self.session.definitions_of(start).to_vec() }
    }

    /// Reads the typed term again, and starts a tree for it.
    pub fn read_as(&mut self, calculus: Calculus) {
        if calculus == self.current.reduction.calculus {
            return self.say(Role::Note, format!("The term is read as {calculus} already."));
        }
        let (start, text) = self.session.history().typed_origin(self.current.id);
        let (reduction, sees) =
            (Reduction { calculus, ..self.current.reduction }, start.sees.clone());
        if let Some(known) = self.session.known_reading(text, reduction, &sees) {
            self.system_turns = 0;
            return self.session.go_to(known);
        }
        let typed = self.typed_origin();
        self.task(
            "reading the term",
            move |budget| (typed.read(calculus, *budget.limits()), typed),
            move |app, (input, typed)| match input {
                Ok(input) => {
                    let root = app.session.add_input(&input, sees.start, reduction.strength);
                    app.session.go_to(root);
                    app.system_turns = 0;
                }
                Err(_) => {
                    editor::open(app, Some((typed.text, calculus)));
                    app.warn(format_args!(
                        "This is no {calculus} term. Change it, or clear it with Ctrl-U and type \
                         another."
                    ));
                }
            },
        );
    }

    fn refuses_without_image(&mut self) -> bool {
        let has_none = Embedding::of(self.current.reduction.calculus).is_none();
        if has_none {
            let [cbn, cbv] =
                [Action::ReadAsCbn, Action::ReadAsCbv].map(|action| self.keymap.key(action));
            self.warn(format_args!(
                "Only a λ-term has an image. {cbn} reads a term as cbn, and {cbv} as cbv."
            ));
        }
        has_none
    }

    pub fn toggle_image(&mut self) {
        if !self.refuses_without_image() {
            self.shows_image = !self.image_is_shown();
            // The image's derivation goes with the image.
            self.system_turns *= usize::from(self.shows_image);
            self.analyse();
        }
    }

    /// Starts a tree from the current term or from its image.
    pub fn restart(&mut self, jump: Jump) {
        let (from, term, calculus) =
            (self.current.id, self.current.term.clone(), self.current.reduction.calculus);
        if jump == Jump::Image && self.refuses_without_image() {
            return;
        }
        if let Some(known) = self.session.known_restart(from, jump) {
            return self.session.go_to(known);
        }
        self.task(
            "translating",
            move |budget| Session::restart_term(&term, calculus, jump, budget),
            move |app, term| match term {
                Ok(None) => {}
                Ok(Some(term)) => {
                    let root = app.session.add_restart(from, jump, term);
                    app.session.go_to(root);
                    app.system_turns = 0;
                }
                Err(limit) => app.warn(limit),
            },
        );
    }

    /// Opens another session. The present one stays among the autosaves.
    pub fn open(&mut self, opening: Opening) {
        let loader = self.loader.clone();
        self.task(
            "opening",
            move |budget| opening.open(&loader, budget),
            |app, opened| match opened {
                Ok(opened) => {
                    app.autosave.leave(&app.session);
                    app.adopt(opened);
                }
                Err(report) => help::report(app, "It cannot be opened", &report),
            },
        );
    }

    pub fn reload(&mut self) {
        let Some(path) = self.files.source.clone() else {
            return match self.files.saved.clone() {
                Some((path, _)) => self.open(Opening::Input(Origin::File(path))),
                None => self.warn("No file is open, so there is nothing to reload."),
            };
        };
        let loader = self.loader.clone();
        let read = move |budget: &mut Budget| {
            Contents::read(Origin::File(path).read()?.source(), &loader, budget)
        };
        self.task("reloading", read, |app, contents| match contents {
            Ok(contents) => {
                let warnings =
                    contents.join(&mut app.session, &mut app.written, app.loader.strength);
                app.say(
                    Role::Good,
                    format!(
                        "Reloaded. {} goes to what was there before.",
                        app.keymap.key(Action::PreviousTerm)
                    ),
                );
                app.system_turns = 0;
                app.show_warnings(warnings);
            }
            Err(report) => help::report(app, "It cannot be reloaded; nothing has changed", &report),
        });
    }
}
