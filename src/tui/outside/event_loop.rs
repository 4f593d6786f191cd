//! Waits for input and for other threads, and draws. With nothing to do it sleeps.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

#[cfg(unix)]
use super::signals;
use super::terminal::{self, Terminal};
use super::{Backlog, Draft, Effect, Lane, editor, keyboard};
use crate::export::Report;
use crate::files::config::Config;
use crate::files::machine::Machine;
use crate::syntax::visible;
use crate::tui::app::{App, Options, Update};
use crate::tui::work::Opening;
use crate::tui::{screen, update};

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
    let config = options.config.clone();
    serve(update::start(opening, options, Arc::new(Machine), sender)?, updates, &config)
}

/// However this ends, with a panic too, the terminal is given back and the work is saved.
pub(in crate::tui) fn serve(
    mut app: App,
    updates: Receiver<Update>,
    config: &Config,
) -> Result<(), Report> {
    let sender = app.updates.clone();
    let result = catch_unwind(AssertUnwindSafe(|| {
        #[cfg(unix)]
        signals::listen({
            let sender = sender.clone();
            move |effect| drop(sender.send(Box::new(|app| app.outside.effects.push_back(effect))))
        })?;
        let terminal = Terminal::take(config, app.view.choices.look.colours)?;
        Loop { terminal, updates, read_on: read_events(sender), last_frame: Instant::now() }
            .run(&mut app)
    }));
    let saved = update::close(app);
    for trouble in saved.iter().flatten() {
        let _ = writeln!(io::stderr(), "warning: {}", visible(trouble));
    }
    if let Err(lost) = &saved
        && !matches!(result, Ok(Ok(None)))
    {
        let _ = writeln!(io::stderr(), "error: {}", visible(lost));
    }
    let signal = result.unwrap_or_else(|panic| resume_unwind(panic));
    let signal = signal
        .map_err(|error| Report::error(format_args!("the terminal cannot be used: {error}")))?;
    #[cfg(unix)]
    signal.into_iter().for_each(signals::die_of);
    #[cfg(not(unix))]
    let _ = signal;
    saved.map(drop).map_err(Report::error)
}

fn read_events(updates: Sender<Update>) -> Sender<()> {
    let (read_on, permits) = mpsc::channel();
    std::thread::spawn(move || {
        loop {
            let update: Update = match keyboard::read() {
                Ok(events) => {
                    let backlog =
                        if keyboard::has_more() { Backlog::Waiting } else { Backlog::Empty };
                    Box::new(move |app| {
                        events.into_iter().for_each(|event| update::handle(app, event));
                        app.outside.effects.push_back(Effect::ReadOn(backlog));
                    })
                }
                Err(_) => {
                    Box::new(|app| app.outside.effects.push_back(Effect::Quit { signal: None }))
                }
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
            if app.outside.effects.is_empty() && !self.wait(app) {
                continue;
            }
            let mut more_input = None;
            while let Some(effect) = app.outside.effects.pop_front() {
                match effect {
                    Effect::Quit { signal } => return Ok(signal),
                    Effect::ReadOn(backlog) => more_input = Some(backlog),
                    Effect::Copy(text) => terminal::copy(&text)?,
                    Effect::Suspend => self.suspend(app)?,
                    Effect::Resized => {}
                    Effect::Redraw => self.terminal.forget_screen()?,
                    Effect::EditOutside(draft) => {
                        app.outside.autosave.save_soon(&app.work.session);
                        self.terminal.lend(|| {
                            let (text, trouble) = editor::edit(&draft.text);
                            update::edited_outside(app, Draft { text, ..draft }, trouble);
                        })?;
                    }
                }
            }
            match more_input {
                Some(backlog) => self.answer_input(app, backlog)?,
                None => self.draw(app)?,
            }
        }
    }

    /// Sleeps until something happens, and says whether the screen may have changed.
    fn wait(&self, app: &mut App) -> bool {
        let tick = (!app.outside.worker.is_idle()).then_some(PROGRESS_TICK);
        let (offer, next_look) = (app.view.offer.clone(), update::look_at_the_file(app));
        if offer != app.view.offer {
            return true;
        }
        let patience = [app.outside.autosave.poll(&app.work.session), tick, next_look]
            .into_iter()
            .flatten()
            .min();
        let update = patience.map_or_else(
            || self.updates.recv().ok(),
            |patience| self.updates.recv_timeout(patience).ok(),
        );
        update.map(|update| update::apply(app, update)).is_some() || tick.is_some()
    }

    fn answer_input(&mut self, app: &mut App, backlog: Backlog) -> io::Result<()> {
        // A burst of keys needs only some of its frames.
        if backlog == Backlog::Empty || self.last_frame.elapsed() >= FRAME {
            self.draw_soon(app)?;
        }
        let hold =
            app.outside.worker.task_age().map_or(Duration::ZERO, |age| HOLD.saturating_sub(age));
        if self.settle(app, hold, |app| !app.outside.worker.is_busy(Lane::Task))
            && backlog == Backlog::Empty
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
            update::apply(app, update);
            has_changed = true;
        }
        has_changed
    }

    fn draw_soon(&mut self, app: &mut App) -> io::Result<()> {
        self.settle(app, GRACE, |app| {
            app.outside.worker.is_idle()
                || app.work.analysis.is_slow && !app.outside.worker.is_busy(Lane::Task)
        });
        self.draw(app)
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        if terminal::is_taken() {
            self.terminal.screen.draw(|frame| {
                screen::show(&app.work, &mut app.view, app.outside.worker.progress(), frame)
            })?;
        }
        self.last_frame = Instant::now();
        Ok(())
    }

    #[cfg(unix)]
    fn suspend(&mut self, app: &mut App) -> io::Result<()> {
        if !signals::has_a_shell_above() {
            app.view.warn("No shell is waiting behind this program, so it is not suspended.");
            return Ok(());
        }
        app.outside.autosave.save_and_wait(&app.work.session);
        self.terminal.lend(signals::suspend)
    }

    #[cfg(not(unix))]
    fn suspend(&mut self, app: &mut App) -> io::Result<()> {
        app.view.warn("This system cannot suspend a program.");
        Ok(())
    }
}
