//! Drives the state as the event loop does, and waits for the worker after each event.

use std::sync::mpsc::{self, Receiver};

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

use crate::files::config::Config;
use crate::files::disk::Home;
use crate::files::load::{Loader, Origin};
use crate::reduce::Strength;
use crate::session::Sample;
use crate::syntax::{Alphabet, Setting};
use crate::tui::app::{App, Update};
use crate::tui::key::Key;
use crate::tui::{screen, update};

use crate::tui::{Colours, Opening, Options};

pub struct Driver {
    pub app: App,
    pub size: (u16, u16),
    pub home: TempDir,
    pub updates: Receiver<Update>,
}

impl Driver {
    pub fn t0() -> Self {
        Self::new(TempDir::new().unwrap(), Opening::Welcome)
    }

    pub fn on(text: &str) -> Self {
        Self::new(TempDir::new().unwrap(), Opening::Input(Origin::Text(text.into())))
    }

    pub fn sample(name: &str) -> Self {
        Self::new(TempDir::new().unwrap(), Opening::Sample(Sample::named(name).unwrap()))
    }

    /// On t0, with these files in its home.
    pub fn with_files(files: &[(&str, &[u8])]) -> Self {
        let home = TempDir::new().unwrap();
        std::fs::create_dir(home.path().join("themes")).unwrap();
        files
            .iter()
            .for_each(|(name, bytes)| std::fs::write(home.path().join(name), bytes).unwrap());
        Self::new(home, Opening::Welcome)
    }

    pub fn new(folder: TempDir, opening: Opening) -> Self {
        let home = Home::at(folder.path());
        let config = Config::read(&home);
        let setting = Setting { fallback: config.calculus, ..Setting::default() };
        let loader = Loader {
            setting,
            strength: Strength::Weak,
            libraries: Vec::new(),
            limits: config.limits,
        };
        let alphabet = if config.ascii { Alphabet::Ascii } else { Alphabet::Unicode };
        let (sender, updates) = mpsc::channel();
        let app = update::start(
            opening,
            Options { loader, home, config, alphabet, colours: Colours::All, theme: None },
            sender,
        )
        .unwrap();
        let mut driver = Self { app, size: (80, 24), home: folder, updates };
        driver.settle();
        driver
    }

    pub fn sized(mut self, columns: u16, rows: u16) -> Self {
        self.size = (columns, rows);
        self
    }

    /// Quits, and starts again in the same home.
    pub fn restart(self, opening: Opening) -> Self {
        assert_eq!(update::close(self.app), Vec::<String>::new());
        Self::new(self.home, opening)
    }

    pub fn resume(self) -> Self {
        assert_eq!(update::close(self.app), Vec::<String>::new());
        let latest =
            crate::files::disk::toml_files(&Home::at(self.home.path()).autosaves()).remove(0);
        Self::new(self.home, Opening::Input(Origin::File(latest)))
    }

    /// Runs the palette's best match for some words.
    pub fn ask(&mut self, words: &str) -> &mut Self {
        self.press(":").enter(words)
    }

    pub fn settle(&mut self) -> &mut Self {
        while !self.app.outside.worker.is_idle() {
            update::apply(&mut self.app, self.updates.recv().unwrap());
        }
        self.buffer();
        self
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        update::handle(&mut self.app, event);
        self.settle()
    }

    /// Presses keys, given by their names with spaces between.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split(' ') {
            self.send(Event::Key(Key::parse(key).unwrap().event()));
        }
        self
    }

    /// Types a text, and then Enter.
    pub fn enter(&mut self, text: &str) -> &mut Self {
        for c in text.chars() {
            update::handle(&mut self.app, Event::Key(KeyCode::Char(c).into()));
        }
        self.press("enter")
    }

    pub fn click(&mut self, column: u16, row: u16) -> &mut Self {
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }))
    }

    pub fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal
            .draw(|frame| screen::show(&self.app.work, &mut self.app.view, None, frame))
            .unwrap()
            .buffer
            .clone()
    }

    pub fn screen(&mut self) -> String {
        let (buffer, mut screen) = (self.buffer(), String::new());
        for row in buffer.content.chunks(usize::from(self.size.0).max(1)) {
            let mut line = String::new();
            for (column, cell) in row.iter().enumerate() {
                line += if line.width() <= column { cell.symbol() } else { "" };
            }
            screen += &format!("{}\n", line.trim_end());
        }
        screen
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    pub fn hides(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} in\n{screen}");
        self
    }
}
