//! The state of the UI.

use std::collections::{HashMap, VecDeque};
use std::sync::mpsc::Sender;

use ratatui::layout::Rect;

use super::action::Action;
use super::analysis::Analysis;
use super::autosave::Autosave;
use super::current::Current;
use super::draw::Look;
use super::keymap::Keymap;
use super::opening::{Files, Opened, Opening, Written};
use super::overlays::{Overlay, editor};
use super::panes::{Pane, Panes};
use super::theme::{self, Role, Theme};
use super::worker::{Lane, Update, Worker, drop_elsewhere};
use crate::export::Report;
use crate::files::config::Config;
use crate::files::disk::Home;
use crate::files::load::Loader;
use crate::files::settings::Value;
use crate::limits::Budget;
use crate::reduce::RedexNumber;
use crate::session::{EntryId, Session};
use crate::syntax::Alphabet;

pub(crate) struct Options {
    pub loader: Loader,
    pub home: Home,
    pub config: Config,
    pub alphabet: Alphabet,
    pub has_colour: bool,
    /// The theme that the command line names.
    pub theme: Option<String>,
}

/// What only the event loop can do, because it has the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Quit {
        signal: Option<i32>,
    },
    Suspend,
    EditOutside,
    Copy(String),
    /// An event has been handled, and the next may be read.
    ReadOn {
        has_more: bool,
    },
}

/// What a key asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Act(Action),
    Fire(RedexNumber),
}

pub(super) struct App {
    pub session: Session,
    /// Counts the sessions that have been opened, so that late results find out.
    pub generation: u64,
    pub files: Files,
    /// The hand-written derivations that the session was opened from.
    pub written: HashMap<EntryId, Written>,
    pub current: Current,
    pub analysis: Analysis,

    pub panes: Panes,
    pub focus: Pane,
    pub is_zoomed: bool,
    pub folds_names: bool,
    pub shows_image: bool,
    /// How often the type system was changed; each calculus has its own round of them.
    pub system_turns: usize,
    /// Where the panes were last drawn, for the mouse.
    pub areas: Vec<(Pane, Rect)>,
    pub overlays: Vec<Box<dyn Overlay>>,
    /// It lasts until the next key.
    pub message: Option<(Role, String)>,
    pub warnings: Vec<Report>,
    pub editor: editor::Memory,

    pub loader: Loader,
    pub home: Home,
    pub look: Look,
    pub keymap: Keymap,
    pub worker: Worker,
    pub autosave: Autosave,
    /// What was asked for while a task ran.
    pub waiting: VecDeque<Command>,
    pub effects: VecDeque<Effect>,
}

impl App {
    pub fn new(
        opening: Opening,
        options: Options,
        updates: Sender<Update>,
    ) -> Result<Self, Report> {
        let (theme, theme_problems) = first_theme(&options)?;
        let Options { loader, home, config, alphabet, has_colour, .. } = options;
        let (keymap, key_problems) = Keymap::configured(&config.settings);
        let mut opened = opening.open(&loader, &mut Budget::new(loader.limits))?;
        opened.warnings.splice(0..0, [config.problems, key_problems, theme_problems].concat());
        let mut app = Self {
            current: Current::of(&opened.session),
            session: Session::default(),
            generation: 0,
            files: Files::default(),
            written: HashMap::new(),
            analysis: Analysis::default(),
            panes: Panes::default(),
            focus: Pane::Redexes,
            is_zoomed: false,
            folds_names: true,
            shows_image: false,
            system_turns: 0,
            areas: Vec::new(),
            overlays: Vec::new(),
            message: None,
            warnings: Vec::new(),
            editor: editor::Memory::default(),
            look: Look { theme, alphabet, has_colour },
            worker: Worker::new(updates.clone()),
            autosave: Autosave::new(home.autosaves(), updates),
            loader,
            home,
            keymap,
            waiting: VecDeque::new(),
            effects: VecDeque::new(),
        };
        app.adopt(opened);
        if app.files.is_welcome && app.message.is_none() {
            let [step, enter, open] =
                [Action::Step, Action::Enter, Action::Open].map(|action| app.keymap.key(action));
            app.say(
                Role::Note,
                format!(
                    "Press {step} to take a step, {enter} to enter your own term, or {open} for a \
                     guided tour."
                ),
            );
        }
        Ok(app)
    }

    /// Makes a session the open one.
    pub fn adopt(&mut self, opened: Opened) {
        self.worker.cancel(Lane::Task);
        drop_elsewhere(std::mem::replace(&mut self.session, opened.session));
        (self.files, self.written) = (opened.files, opened.written);
        self.generation += 1;
        if !opened.is_unsaved {
            self.autosave.skip(&self.session);
        }
        // They would show the other session's entries.
        self.overlays.retain(|overlay| !overlay.is_full_screen());
        self.panes = Panes::default();
        self.system_turns = 0;
        self.focus = if self.written.is_empty() { Pane::Redexes } else { Pane::Derivation };
        self.show_warnings(opened.warnings);
        self.arrive();
    }

    pub fn apply(&mut self, update: Update) {
        update(self);
        self.catch_up();
    }

    /// Follows the session's position, and does what waited for a task.
    pub fn catch_up(&mut self) {
        loop {
            if self.current.id != self.session.position() {
                self.arrive();
            }
            match self.waiting.pop_front_if(|_| !self.worker.is_busy(Lane::Task)) {
                Some(command) => self.perform(command),
                None => return,
            }
        }
    }

    fn arrive(&mut self) {
        self.current = Current::of(&self.session);
        self.panes.arrive();
        self.analyse();
    }

    pub fn say(&mut self, role: Role, message: impl Into<String>) {
        self.message = Some((role, message.into()));
    }

    pub fn warn(&mut self, message: impl std::fmt::Display) {
        self.say(Role::Warning, message.to_string());
    }

    pub fn show_warnings(&mut self, warnings: Vec<Report>) {
        let warnings: Vec<_> = warnings
            .into_iter()
            .map(|warning| super::advice::with_keys(warning, &self.keymap))
            .collect();
        let Some(first) = warnings.first() else { return };
        let more = match warnings.len() {
            1 => String::new(),
            count => format!(" ({} shows all {count})", self.keymap.key(Action::Messages)),
        };
        self.warn(format_args!("{}{more}: {}", first.heading(), first.summary()));
        self.warnings = warnings;
    }

    /// Saves the work, and says what went wrong in doing so.
    pub fn close(self) -> Vec<String> {
        [Lane::Task, Lane::Analysis].into_iter().for_each(|lane| self.worker.cancel(lane));
        let troubles = self.autosave.finish(&self.session);
        drop_elsewhere((self.session, self.analysis));
        troubles
    }
}

fn first_theme(options: &Options) -> Result<(Theme, Vec<Report>), Report> {
    let Options { home, config, .. } = options;
    let unknown = |name: &str| {
        format!("there is no theme `{name}`; the themes are {}", Theme::names(home).join(", "))
    };
    let default = || Theme::load(theme::DEFAULT, home).expect("the default theme is built in");
    let configured = config.settings.top_level("theme");
    let (theme, problems) = match (&options.theme, configured.map(|entry| (entry, &entry.value))) {
        (Some(name), _) => Theme::load(name, home).ok_or_else(|| Report::error(unknown(name)))?,
        (None, Some((entry, Value::Text(name)))) => Theme::load(name, home).unwrap_or_else(|| {
            (default().0, vec![config.settings.report(&entry.bad_value(unknown(name)))])
        }),
        _ => default(),
    };
    Ok((
        if options.has_colour {
            theme
        } else {
            Theme::built_in(theme::MONOCHROME).unwrap_or(theme)
        },
        problems,
    ))
}
