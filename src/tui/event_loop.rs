//! Waits for input and for other threads, and draws. With nothing to do it sleeps.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crossterm::event;

use super::app::{App, Effect, Options};
use super::opening::Opening;
use super::overlays::editor;
use super::terminal::{self, Terminal};
use super::worker::{Lane, Update};
use crate::export::Report;
use crate::syntax::visible;

/// How long a frame waits for quick work, so that the screen does not flicker through "working".
const GRACE: Duration = Duration::from_millis(4);
/// How long keys are held back for a task: they were typed for the screen that it leads to.
const HOLD: Duration = Duration::from_millis(120);
const FRAME: Duration = Duration::from_millis(16);
const PROGRESS_TICK: Duration = Duration::from_millis(160);

struct Loop {
    terminal: Terminal,
    updates: Receiver<Update>,
    /// Lets the reader take one more event. While it waits, another program can have the keyboard.
    read_on: Sender<()>,
    last_frame: Instant,
}

pub(crate) fn run(opening: Opening, options: Options) -> Result<(), Report> {
    let (sender, updates) = mpsc::channel();
    let has_mouse = options.config.mouse;
    let mut app = App::new(opening, options, sender.clone())?;
    let result = catch_unwind(AssertUnwindSafe(|| {
        #[cfg(unix)]
        super::signals::listen(sender.clone())?;
        let terminal = Terminal::take(has_mouse)?;
        Loop { terminal, updates, read_on: read_events(sender), last_frame: Instant::now() }
            .run(&mut app)
    }));
    for trouble in app.close() {
        let _ = writeln!(io::stderr(), "warning: {}", visible(&trouble));
    }
    let signal = result.unwrap_or_else(|panic| resume_unwind(panic));
    let signal = signal
        .map_err(|error| Report::error(format_args!("the terminal cannot be used: {error}")))?;
    #[cfg(unix)]
    signal.into_iter().for_each(super::signals::die_of);
    #[cfg(not(unix))]
    let _ = signal;
    Ok(())
}

fn read_events(updates: Sender<Update>) -> Sender<()> {
    let (read_on, permits) = mpsc::channel();
    std::thread::spawn(move || {
        loop {
            let update: Update = match event::read() {
                Ok(event) => {
                    let has_more = event::poll(Duration::ZERO).unwrap_or(false);
                    Box::new(move |app| {
                        app.handle(event);
                        app.effects.push_back(Effect::ReadOn { has_more });
                    })
                }
                Err(_) => Box::new(|app| app.effects.push_back(Effect::Quit { signal: None })),
            };
            if updates.send(update).is_err() || permits.recv().is_err() {
                return;
            }
        }
    });
    read_on
}

impl Loop {
    /// Returns the signal that ended it, if one did.
    fn run(mut self, app: &mut App) -> io::Result<Option<i32>> {
        self.draw_soon(app)?;
        loop {
            if app.effects.is_empty() && !self.wait(app) {
                continue;
            }
            let mut more_input = None;
            while let Some(effect) = app.effects.pop_front() {
                match effect {
                    Effect::Quit { signal } => return Ok(signal),
                    Effect::ReadOn { has_more } => more_input = Some(has_more),
                    Effect::Copy(text) => terminal::copy(&text)?,
                    Effect::Suspend => self.suspend(app)?,
                    Effect::EditOutside => {
                        app.autosave.save_now(&app.session);
                        self.terminal.lend(|| editor::edit_outside(app))?;
                    }
                }
            }
            match more_input {
                Some(has_more) => self.answer_input(app, has_more)?,
                None => self.draw(app)?,
            }
        }
    }

    /// Sleeps until something happens, and says whether the screen may have changed.
    fn wait(&self, app: &mut App) -> bool {
        let tick = (!app.worker.is_idle()).then_some(PROGRESS_TICK);
        let patience = app.autosave.poll(&app.session).into_iter().chain(tick).min();
        let update = patience.map_or_else(
            || self.updates.recv().ok(),
            |patience| self.updates.recv_timeout(patience).ok(),
        );
        update.map(|update| app.apply(update)).is_some() || tick.is_some()
    }

    fn answer_input(&mut self, app: &mut App, has_more: bool) -> io::Result<()> {
        // A burst of keys needs only some of its frames.
        if !has_more || self.last_frame.elapsed() >= FRAME {
            self.draw_soon(app)?;
        }
        if self.settle(app, app.worker.youth(HOLD), |app| !app.worker.is_busy(Lane::Task))
            && !has_more
        {
            self.draw(app)?;
        }
        let _ = self.read_on.send(());
        Ok(())
    }

    /// Takes in updates until `is_done`, for no longer than `patience`. Says whether any came.
    fn settle(&self, app: &mut App, patience: Duration, is_done: impl Fn(&App) -> bool) -> bool {
        let (deadline, mut has_changed) = (Instant::now() + patience, false);
        while !is_done(app)
            && let Ok(update) =
                self.updates.recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            app.apply(update);
            has_changed = true;
        }
        has_changed
    }

    fn draw_soon(&mut self, app: &mut App) -> io::Result<()> {
        self.settle(app, GRACE, |app| {
            app.worker.is_idle() || app.analysis.is_slow && !app.worker.is_busy(Lane::Task)
        });
        self.draw(app)
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        if terminal::is_taken() {
            self.terminal.screen.draw(|frame| super::draw::screen(app, frame))?;
        }
        self.last_frame = Instant::now();
        Ok(())
    }

    #[cfg(unix)]
    fn suspend(&mut self, app: &mut App) -> io::Result<()> {
        app.autosave.save_and_wait(&app.session);
        self.terminal.lend(super::signals::suspend)
    }

    #[cfg(not(unix))]
    fn suspend(&mut self, app: &mut App) -> io::Result<()> {
        app.warn("This system cannot suspend a program.");
        Ok(())
    }
}
