//! The editor for terms and definitions, which reads the text as it is typed.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::field::Field;
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::export::count;
use crate::limits::Limits;
use crate::session::Link;
use crate::syntax::{
    Diagnostic, Layout, Names, Output, Program, Scope, Severity, Source, last_word, tidy,
};
use crate::term::Calculus;
use crate::tui::app::{App, Effect};
use crate::tui::draw::{Canvas, centred};
use crate::tui::keymap::Key;
use crate::tui::theme::Role;

const COLUMNS: usize = 110;
/// A text or a term that is larger than this is read on Enter, by the worker.
const LIVE_BYTES: usize = 20_000;
const LIVE_NODES: usize = 50_000;

/// What outlasts one opening of the editor.
#[derive(Default)]
pub(in crate::tui) struct Memory {
    draft: Option<(String, Calculus)>,
    entered: Vec<String>,
}

struct Editor {
    field: Field,
    /// The session's definitions, in the calculus that the text is read in.
    scope: Scope,
    /// `None` if there is nothing to read yet, or too much.
    reading: Option<Result<Program, Diagnostic>>,
    /// Earlier texts, oldest first, and then the one that is being written.
    history: Vec<String>,
    recalled: usize,
    completions: Vec<&'static str>,
}

/// Opens it on a text, or on the one that was left unfinished.
pub(in crate::tui) fn open(app: &mut App, start: Option<(String, Calculus)>) {
    let history = app.session.history();
    let typed = history.starts().iter().filter_map(|start| match &history[start.root].link {
        Link::Typed(text) if !app.editor.entered.iter().any(|entered| **entered == **text) => {
            Some(text.to_string())
        }
        _ => None,
    });
    let mut history: Vec<_> = typed.chain(app.editor.entered.iter().cloned()).collect();
    history.dedup();
    let draft = app.editor.draft.take();
    history.extend(draft.iter().filter(|_| start.is_some()).map(|(text, _)| text.clone()));
    let (text, calculus) =
        start.or(draft).unwrap_or((String::new(), app.current.reduction.calculus));
    let scope = app.session.scope(calculus, app.loader.limits);
    let mut editor = Editor {
        field: Field::new(text),
        scope,
        reading: None,
        recalled: history.len(),
        history,
        completions: Vec::new(),
    };
    editor.history.push(String::new());
    editor.read(app);
    app.show(editor);
}

pub(in crate::tui) fn open_on_current(app: &mut App) {
    if let Some(text) = current_text(app) {
        open(app, Some((text, app.current.reduction.calculus)));
    }
}

/// The current term, with the names that a new term would read in the same way.
fn current_text(app: &mut App) -> Option<String> {
    let (scope, mut output) = (
        app.session.scope(app.current.reduction.calculus, app.loader.limits),
        Output::new(10 * LIVE_BYTES),
    );
    let written = app.printer(&scope).write(&app.current.term, &mut output);
    written
        .inspect_err(|_| app.warn("This term is too long to edit here."))
        .ok()
        .map(|()| output.into_string())
}

/// Hands the draft to the user's editor, and opens ours on what comes back.
pub(in crate::tui) fn edit_outside(app: &mut App) {
    let Some((text, calculus)) = app.editor.draft.take() else { return };
    let edited = crate::tui::outside::edit(&text).inspect_err(|reason| app.warn(reason));
    open(app, Some((edited.unwrap_or(text), calculus)));
}

fn read(text: &str, scope: &Scope, names: Names, limits: Limits) -> Result<Program, Diagnostic> {
    let layout = Layout::of(text, names)?;
    let scope = match layout.calculus.filter(|&named| named != scope.calculus()) {
        Some(named) => scope.read_as(named, limits),
        None => scope.clone(),
    };
    Program::read(&layout, scope, limits)
}

fn take_in(app: &mut App, text: String, program: &Program, known_definitions: usize) {
    app.session.add_program(program, app.current.reduction.strength);
    if !program.inputs.is_empty() && std::mem::take(&mut app.files.is_welcome) {
        app.session.title.clear();
    }
    let names: Vec<_> = program
        .scope
        .definitions()
        .iter()
        .skip(known_definitions)
        .map(|definition| definition.name.as_str())
        .collect();
    if program.inputs.is_empty() && !names.is_empty() {
        app.say(
            Role::Good,
            format!(
                "Defined {}. The terms that you enter from now on can use it.",
                names.join(", ")
            ),
        );
    }
    let source = Source::new("input", &text);
    app.show_warnings(
        program
            .warnings
            .iter()
            .take(20)
            .map(|warning| crate::export::Report::new(warning, &source))
            .collect(),
    );
    app.editor.entered.retain(|entered| *entered != text);
    app.editor.entered.push(text);
}

impl Editor {
    fn read(&mut self, app: &App) {
        let text = self.field.text();
        let limits =
            Limits { max_size: LIVE_NODES.min(app.loader.limits.max_size), ..app.loader.limits };
        let reading = (text.len() <= LIVE_BYTES && !text.trim().is_empty())
            .then(|| read(&tidy(text), &self.scope, app.loader.setting.names, limits));
        self.reading = reading.filter(|reading| {
            !reading.as_ref().is_err_and(|error| error.severity == Severity::Limit)
        });
    }

    fn submit(&mut self, app: &mut App) -> Flow {
        let (text, scope) = (self.field.text().to_owned(), self.scope.clone());
        let names = app.loader.setting.names;
        let (known, calculus) = (scope.definitions().len(), scope.calculus());
        match &self.reading {
            Some(Ok(program)) => take_in(app, text, program, known),
            Some(Err(_)) => return Flow::Stay,
            None if text.trim().is_empty() => {}
            None => app.task(
                "reading",
                move |budget| (read(&tidy(&text), &scope, names, *budget.limits()), text),
                move |app, (program, text)| match program {
                    Ok(program) => take_in(app, text, &program, known),
                    Err(error) => {
                        app.say(
                            Role::Error,
                            crate::export::Report::new(&error, &Source::new("input", &text))
                                .summary(),
                        );
                        open(app, Some((text, calculus)));
                    }
                },
            ),
        }
        Flow::Close
    }

    /// Completes the name before the cursor as far as all candidates agree.
    fn complete(&mut self) {
        let word = last_word(self.field.halves().0);
        let fits = |name: &&str| {
            name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let mut names: Vec<_> = self
            .scope
            .in_force()
            .map(|definition| definition.name.as_str())
            .chain(["der"])
            .filter(fits)
            .collect();
        if names.iter().any(|name| name.starts_with(word)) {
            names.retain(|name| name.starts_with(word));
        }
        let Some(first) = names.first() else { return };
        let shared = (0..=first.len())
            .rev()
            .filter_map(|end| first.get(..end))
            .find(|start| names.iter().all(|name| name.starts_with(start)));
        if let Some(shared) = shared.filter(|shared| shared.len() >= word.len()) {
            self.field.replace(word.len(), shared);
        }
        self.completions = if names.len() > 1 { names } else { Vec::new() };
    }

    fn recall(&mut self, index: usize) {
        if index < self.history.len() {
            self.history[self.recalled] = self.field.text().into();
            (self.field, self.recalled) = (Field::new(&self.history[index]), index);
        }
    }

    /// What the text is read as, or what is wrong with it.
    fn remarks(&self, app: &App, columns: usize) -> Vec<Line<'static>> {
        let look = &app.look;
        let worded = |diagnostic: &Diagnostic| {
            let remedy =
                diagnostic.remedy.map(|remedy| crate::tui::advice::in_editor(remedy, &app.keymap));
            diagnostic.message.clone() + &remedy.unwrap_or_default()
        };
        let program = match &self.reading {
            _ if !self.completions.is_empty() => {
                return look.wrapped_as_is(&self.completions.join(" "), Role::Name, columns);
            }
            Some(Ok(program)) => program,
            Some(Err(error)) => return look.wrapped_as_is(&worded(error), Role::Error, columns),
            None if self.field.text().trim().is_empty() => {
                let example = if self.scope.calculus().has_bangs() {
                    r"(\x.x !x) !y    or    Id = \x.x"
                } else {
                    r"(\x.x x) y    or    Id = \x.x"
                };
                return look.wrapped(
                    &format!("Type \\ for λ, as in    {example}"),
                    Role::Faint,
                    columns,
                );
            }
            None => {
                return look.wrapped(
                    "This is large, and is read when you press Enter.",
                    Role::Faint,
                    columns,
                );
            }
        };
        let made = &program.scope.definitions()[self.scope.definitions().len()..];
        let printer = app.printer(&program.scope);
        let definitions = made.iter().filter_map(|made| {
            Some(format!(
                "{} = {}",
                made.name,
                printer.brief(&made.term.as_ref()?.unnamed(), columns)
            ))
        });
        let terms = program
            .inputs
            .iter()
            .map(|input| app.printer(&input.scope).brief(&input.term, columns));
        let mut lines: Vec<_> = definitions
            .chain(terms)
            .take(3)
            .map(|text| look.clipped(text, Role::Good, columns).into())
            .collect();
        let more = made.len() + program.inputs.len() - lines.len();
        lines.extend((more > 0).then(|| {
            look.span(format!("and {}", count(more, "more statement")), Role::Faint).into()
        }));
        lines.extend(
            program
                .warnings
                .iter()
                .take(1)
                .flat_map(|warning| look.wrapped_as_is(&worded(warning), Role::Warning, columns)),
        );
        lines
    }
}

impl Overlay for Editor {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        self.completions.clear();
        match input.key() {
            _ if input.is_enter() => return self.submit(app),
            Some(key) if key == Key::ctrl('o') => {
                app.editor.draft = Some((self.field.text().into(), self.scope.calculus()));
                app.effects.push_back(Effect::EditOutside);
                return Flow::Close;
            }
            Some(key) if key == Key::ctrl('t') => {
                current_text(app).iter().for_each(|text| self.field.replace(0, text))
            }
            Some(key) if key == Key::ctrl('l') => {
                let next =
                    Calculus::ALL[(self.scope.calculus() as usize + 1) % Calculus::ALL.len()];
                self.scope = app.session.scope(next, app.loader.limits);
            }
            Some(key) if key == Key::ctrl('n') => {
                let names = &mut app.loader.setting.names;
                *names = if *names == Names::Words { Names::Letters } else { Names::Words };
            }
            Some(key) if key == Key::ctrl('j') || key.code == KeyCode::Enter => {
                self.field.replace(0, "\n")
            }
            Some(Key { code: KeyCode::Tab, .. }) => self.complete(),
            Some(Key { code: KeyCode::Up, .. }) => self.recall(self.recalled.saturating_sub(1)),
            Some(Key { code: KeyCode::Down, .. }) => self.recall(self.recalled + 1),
            _ if self.field.handle(input) => {}
            _ => return Flow::Stay,
        }
        self.read(app);
        Flow::Stay
    }

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect) {
        let columns = usize::from(area.width).min(COLUMNS) - 4;
        let (remarks, rows) =
            (self.remarks(app, columns), self.field.height(columns, usize::from(area.height) / 2));
        let names = if app.loader.setting.names == Names::Letters {
            " · each letter is a variable"
        } else {
            ""
        };
        let title = format!("Enter a term or a definition · {}{names}", self.scope.calculus());
        let inner =
            canvas.window(centred(area, COLUMNS, rows + 1 + remarks.len().max(2) + 2), &title, "");
        let field = Rect { height: inner.height.min(rows as u16), ..inner };
        let error = self.reading.as_ref().and_then(|reading| reading.as_ref().err()?.span.as_ref());
        // The error's place is in the tidied text.
        let offset = |tidied: usize| match self.field.text() {
            text if text.is_ascii() || tidy(text) == text => tidied,
            text => text
                .char_indices()
                .map(|(at, _)| at)
                .take(2_000)
                .find(|&at| tidy(&text[..at]).len() >= tidied)
                .unwrap_or(text.len()),
        };
        let marked = error.map(|span| offset(span.start)..offset(span.end));
        self.field.draw(canvas, field, marked.as_ref());
        let signs = marked.filter(|_| rows == 1).map_or(Line::default(), |span| {
            let width = |end: usize| {
                canvas
                    .look
                    .span("", Role::Text)
                    .content(self.field.text().get(..end).unwrap_or_default().to_owned())
                    .width()
            };
            let carets = "^".repeat(width(span.end).saturating_sub(width(span.start)).max(1));
            canvas.look.span(" ".repeat(width(span.start)) + &carets, Role::Error).into()
        });
        let rest = canvas.lines(
            Rect { y: field.bottom(), height: inner.height - field.height, ..inner },
            &[signs],
        );
        canvas.lines(rest, &remarks);
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        hints([
            ("Enter", "ok"),
            ("Tab", "names"),
            ("↑", "earlier"),
            ("Ctrl-L", "calculus"),
            ("Ctrl-N", "letters"),
            ("Ctrl-O", "$EDITOR"),
            ("Ctrl-T", "current term"),
            ("Ctrl-J", "new line"),
        ])
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn dismiss(&mut self, app: &mut App) {
        app.editor.draft = (!self.field.text().trim().is_empty())
            .then(|| (self.field.text().into(), self.scope.calculus()));
    }
}
