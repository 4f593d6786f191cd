//! A question with a line for the answer, and the small ones that are asked with it.

use ratatui::layout::Rect;

use super::field::Field;
use super::overlay::{Hint, hints};
use super::{Flow, Input, Overlay};
use crate::reduce::{Strategy, Until};
use crate::tui::app::App;
use crate::tui::draw::{Canvas, centred};
use crate::tui::theme::Role;

const COLUMNS: usize = 76;

/// What becomes of an answer.
pub(super) enum Reply {
    Done,
    Refused(String),
    /// It is given again, as confirmed, if the user says yes to this.
    Unsure(String),
}

type Submit = Box<dyn Fn(&mut App, &str, bool) -> Reply>;

pub(super) struct Prompt {
    title: &'static str,
    help: String,
    field: Field,
    submit: Submit,
    reply: Reply,
    /// Whether Esc keeps the answer too, because it is the user's own writing.
    keeps: bool,
    /// An offered answer that has not been touched gives way to what is typed.
    is_offered: bool,
}

impl Prompt {
    pub fn new(
        title: &'static str,
        help: impl Into<String>,
        offer: &str,
        submit: impl Fn(&mut App, &str, bool) -> Reply + 'static,
    ) -> Self {
        Self {
            title,
            help: help.into(),
            field: Field::new(offer),
            submit: Box::new(submit),
            reply: Reply::Done,
            keeps: false,
            is_offered: true,
        }
    }
}

impl Overlay for Prompt {
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow {
        let typed = input.key().and_then(|key| key.character());
        let is_confirmed = matches!(self.reply, Reply::Unsure(_));
        match (is_confirmed, typed) {
            (true, Some('y' | 'Y')) => {}
            (false, _) if input.is_enter() => {}
            (true, Some('n' | 'N')) => self.reply = Reply::Done,
            (true, _) => return Flow::Stay,
            (false, _) => {
                if std::mem::take(&mut self.is_offered)
                    && (typed.is_some() || matches!(input, Input::Paste(_)))
                {
                    self.field = Field::default();
                }
                self.field.handle(input);
                self.reply = Reply::Done;
                return Flow::Stay;
            }
        }
        if matches!(typed, Some('n' | 'N')) {
            return Flow::Stay;
        }
        self.reply = (self.submit)(app, self.field.text().trim(), is_confirmed);
        if matches!(self.reply, Reply::Done) { Flow::Close } else { Flow::Stay }
    }

    fn draw(&mut self, _: &App, canvas: &mut Canvas, area: Rect) {
        let columns = usize::from(area.width).min(COLUMNS) - 4;
        let (role, text) = match &self.reply {
            Reply::Done => (Role::Faint, &self.help),
            Reply::Refused(reason) => (Role::Error, reason),
            Reply::Unsure(question) => (Role::Warning, question),
        };
        let (below, rows) =
            (canvas.look.wrapped_as_is(text, role, columns), self.field.height(columns, 8));
        let inner = canvas.window(centred(area, COLUMNS, rows + below.len() + 2), self.title, "");
        let rest = canvas.lines_below(inner, &below, usize::from(inner.height).saturating_sub(1));
        self.field.draw(canvas, rest, None);
    }

    fn hints(&self, _: &App) -> Vec<Hint> {
        if matches!(self.reply, Reply::Unsure(_)) {
            hints([("y", "yes"), ("n", "no")])
        } else {
            hints([("Enter", "ok"), ("Ctrl-U", "clear")])
        }
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn dismiss(&mut self, app: &mut App) {
        if self.keeps && !self.field.text().trim().is_empty() {
            (self.submit)(app, self.field.text().trim(), false);
        }
    }
}

pub(in crate::tui) fn note(app: &mut App) {
    let id = app.panes.history.selected.unwrap_or(app.current.id);
    let old = app.session.history()[id].note.clone().unwrap_or_default();
    let help = format!(
        "On step {}. It is saved with the session; an empty one removes it.",
        app.session.history().label(id)
    );
    let generation = app.generation;
    let prompt = Prompt::new("Note", help, &old, move |app, note, _| {
        if app.generation == generation {
            app.session.set_note(id, note);
        }
        Reply::Done
    });
    app.show(Prompt { keeps: true, is_offered: false, ..prompt });
}

pub(in crate::tui) fn seed(app: &mut App) {
    let offer = app.session.history().len().to_string();
    app.show(Prompt::new(
        "Random walk",
        "The seed. The same seed takes the same path.",
        &offer,
        |app, text, _| match text.parse() {
            Ok(seed) => {
                app.run(Strategy::Random { seed }, Until::End);
                Reply::Done
            }
            Err(_) => Reply::Refused("A seed is a whole number, such as 7.".into()),
        },
    ));
}

pub(in crate::tui) fn search(app: &mut App, search: fn(&mut App, &str)) {
    let help = "A rule's name, or any part of a judgement. Nothing repeats the last search.";
    app.show(Prompt::new("Search the derivation", help, "", move |app, text, _| {
        search(app, text);
        Reply::Done
    }));
}
