//! Keys, pastes and the mouse go to the top overlay if there is one, and otherwise to the panes.

use crossterm::event::{Event, KeyCode, KeyEventKind, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::reduce::RedexNumber;
use crate::tui::action::Action;
use crate::tui::app::{App, Command, Effect};
use crate::tui::keymap::Key;
use crate::tui::overlays::{Flow, Input, editor};
use crate::tui::panes;
use crate::tui::worker::Lane;

const ESCAPE: Key = Key::plain(KeyCode::Esc);

impl App {
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.key(Key::new(key.code, key.modifiers))
            }
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => {
                if self.overlays.is_empty() {
                    editor::open(self, None);
                }
                self.give_to_overlay(&Input::Paste(text));
            }
            _ => {}
        }
        self.catch_up();
    }

    fn key(&mut self, key: Key) {
        // Lets a test see what a panic leaves behind.
        debug_assert!(
            key.code != KeyCode::F(12) || std::env::var_os("BANG_PANIC_ON_F12").is_none(),
            "asked to panic"
        );
        let action = self.keymap.action(key);
        // Esc and a key that arrive together look like Alt and that key.
        if key.alt
            && action.is_none()
            && matches!(key.code, KeyCode::Char(_) | KeyCode::Esc | KeyCode::Tab)
        {
            self.key(ESCAPE);
            self.catch_up();
            return self.key(Key { alt: false, ..key });
        }
        self.message.take_if(|_| action != Some(Action::Messages) || !self.overlays.is_empty());
        if key == Key::ctrl('c') {
            return self.effects.push_back(Effect::Quit { signal: None });
        }
        let Some(top) = self.overlays.last() else {
            let digit = key.character().and_then(|c| c.to_digit(10)).filter(|&digit| digit > 0);
            let command = digit
                .map(|digit| Command::Fire(RedexNumber(digit as usize)))
                .or(action.map(Command::Act));
            return command.into_iter().for_each(|command| self.request(command));
        };
        let action = action.filter(|_| !top.takes_text() || key.character().is_none());
        match action {
            _ if key == ESCAPE || action == Some(Action::Cancel) => match self.worker.progress() {
                Some(_) if self.worker.is_busy(Lane::Task) => {
                    self.perform(Command::Act(Action::Cancel))
                }
                _ => self.overlays.pop().into_iter().for_each(|mut overlay| overlay.dismiss(self)),
            },
            Some(action @ (Action::Quit | Action::Suspend)) => self.perform(Command::Act(action)),
            _ => self.give_to_overlay(&Input::Key(key, action)),
        }
    }

    /// Does it now, or once the running task has finished.
    pub fn request(&mut self, command: Command) {
        let waits = match command {
            Command::Act(action) => action.waits(),
            Command::Fire(_) => true,
        };
        if waits && self.worker.is_busy(Lane::Task) {
            self.waiting.push_back(command)
        } else {
            self.perform(command)
        }
    }

    fn give_to_overlay(&mut self, input: &Input) {
        let Some(mut overlay) = self.overlays.pop() else { return };
        // It may open another one, which then lies above it.
        let place = self.overlays.len();
        if overlay.handle(input, self) == Flow::Stay {
            self.overlays.insert(place.min(self.overlays.len()), overlay);
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let point = Position::new(mouse.column, mouse.row);
        let scroll = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Action::Up),
            MouseEventKind::ScrollDown => Some(Action::Down),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return,
        };
        if !self.overlays.is_empty() {
            return self.give_to_overlay(&scroll.map_or(Input::Click(point), Input::Scroll));
        }
        let Some(&(pane, area)) = self.areas.iter().find(|(_, area)| area.contains(point)) else {
            return;
        };
        self.focus = pane;
        let inside = point
            .x
            .checked_sub(area.x + 1)
            .zip(point.y.checked_sub(area.y + 1))
            .filter(|_| point.y + 1 < area.bottom());
        match (scroll, inside) {
            (Some(action), _) => panes::act(pane, self, action),
            (None, Some((column, row))) => panes::click(pane, self, column.into(), row.into()),
            (None, None) => {}
        }
    }
}
