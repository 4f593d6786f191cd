//! What an overlay is.

use ratatui::layout::{Position, Rect};

use crate::tui::action::Action;
use crate::tui::app::App;
use crate::tui::draw::Canvas;
use crate::tui::keymap::Key;

pub(in crate::tui) enum Input {
    /// With the action that it is bound to, unless it types a character here.
    Key(Key, Option<Action>),
    Paste(String),
    Scroll(Action),
    Click(Position),
}

impl Input {
    pub fn action(&self) -> Option<Action> {
        match self {
            Self::Key(_, action) => *action,
            Self::Scroll(action) => Some(*action),
            _ => None,
        }
    }

    pub fn key(&self) -> Option<Key> {
        if let Self::Key(key, _) = self { Some(*key) } else { None }
    }

    /// Enter works in a text field, whatever it is bound to.
    pub fn is_enter(&self) -> bool {
        self.key() == Some(Key::plain(crossterm::event::KeyCode::Enter))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) enum Flow {
    Stay,
    Close,
}

/// A key and what it does, for the footer.
pub(super) type Hint = (String, &'static str);

pub(super) fn hints<const N: usize>(pairs: [(&str, &'static str); N]) -> Vec<Hint> {
    pairs.map(|(key, label)| (key.to_owned(), label)).into()
}

pub(in crate::tui) trait Overlay {
    /// It is off the stack while it handles input. Esc never gets here.
    fn handle(&mut self, input: &Input, app: &mut App) -> Flow;

    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect);

    fn hints(&self, app: &App) -> Vec<Hint>;

    /// Whether it hides all that is under it.
    fn is_full_screen(&self) -> bool {
        false
    }

    /// Whether characters are typed into it, and so are no commands.
    fn takes_text(&self) -> bool {
        false
    }

    /// Esc has closed it.
    fn dismiss(&mut self, _app: &mut App) {}
}

impl App {
    pub(super) fn show(&mut self, overlay: impl Overlay + 'static) {
        self.overlays.push(Box::new(overlay));
    }
}
