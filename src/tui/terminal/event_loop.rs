//! Waits for input and for other threads, and draws. With nothing to do it sleeps.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use super::modes::{self, Terminal};
#[cfg(unix)]
use super::signals;
use super::{editor, keyboard};
use crate::export::Report;
use crate::files::config::Config;
use crate::files::machine::Computer;
use crate::syntax::visible;
use crate::tui::app::{Options, Update};
use crate::tui::outside::{Backlog, Draft, Effect};
use crate::tui::ui::Ui;
use crate::tui::update;
use crate::tui::work::Opening;

/// How long a frame waits for quick work, so that the screen does not flicker through "working".
const GRACE: Duration = Duration::from_millis(4);
const FRAME: Duration = Duration::from_millis(16);

struct Loop {
    terminal: Terminal,
    /// Lets the reader take one more event. While it waits, another program can have the keyboard.
    read_on: Sender<()>,
    last_frame: Instant,
}

pub(crate) fn run(opening: Opening, options: Options) -> Result<(), Report> {
    let config = options.config.clone();
    serve(Ui::start(opening, options, Arc::new(Computer))?, &config)
}

/// However this ends, with a panic too, the terminal is given back and the work is saved.
pub(in crate::tui) fn serve(mut ui: Ui, config: &Config) -> Result<(), Report> {
    let sender = ui.app.updates.clone();
    let result = catch_unwind(AssertUnwindSafe(|| {
        #[cfg(unix)]
        signals::listen({
            let sender = sender.clone();
            move |effect| drop(sender.send(Box::new(|app| app.outside.effects.push_back(effect))))
        })?;
        let terminal = Terminal::take(config, ui.app.view.choices.look.colours)?;
        Loop { terminal, read_on: read_events(sender), last_frame: Instant::now() }.run(&mut ui)
    }));
    let saved = update::close(ui.app);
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
                        Ui::handling(events)(app);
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
    fn run(mut self, ui: &mut Ui) -> io::Result<Option<i32>> {
        self.draw_soon(ui)?;
        loop {
            if ui.app.outside.effects.is_empty() && !wait(ui) {
                continue;
            }
            let mut more_input = None;
            while let Some(effect) = ui.next_effect() {
                match effect {
                    Effect::Quit { signal } => return Ok(signal),
                    Effect::ReadOn(backlog) => more_input = Some(backlog),
                    Effect::Copy(text) => modes::copy(&text)?,
                    Effect::Suspend => self.suspend(ui)?,
                    Effect::PickFile => {}
                    Effect::Redraw => self.terminal.forget_screen()?,
                    Effect::EditOutside(draft) => {
                        update::store_soon(&mut ui.app);
                        self.terminal.lend(|| {
                            let (text, trouble) = editor::edit(&draft.text);
                            update::edited_outside(&mut ui.app, Draft { text, ..draft }, trouble);
                        })?;
                    }
                }
            }
            match more_input {
                Some(backlog) => self.answer_input(ui, backlog)?,
                None => self.draw(ui)?,
            }
        }
    }

    fn answer_input(&mut self, ui: &mut Ui, backlog: Backlog) -> io::Result<()> {
        // A burst of keys needs only some of its frames.
        if backlog == Backlog::Empty || self.last_frame.elapsed() >= FRAME {
            self.draw_soon(ui)?;
        }
        if settle(ui, ui.hold(), |ui| !ui.has_a_task()) && backlog == Backlog::Empty {
            self.draw(ui)?;
        }
        let _ = self.read_on.send(());
        Ok(())
    }

    fn draw_soon(&mut self, ui: &mut Ui) -> io::Result<()> {
        settle(ui, GRACE, |ui| {
            ui.app.outside.worker.is_idle() || ui.app.work.analysis.is_slow && !ui.has_a_task()
        });
        self.draw(ui)
    }

    fn draw(&mut self, ui: &mut Ui) -> io::Result<()> {
        if modes::is_taken() {
            self.terminal.screen.draw(|frame| {
                if let Some(cursor) = ui.draw(frame.buffer_mut()) {
                    frame.set_cursor_position(cursor);
                }
            })?;
        }
        self.last_frame = Instant::now();
        Ok(())
    }

    #[cfg(unix)]
    fn suspend(&mut self, Ui { app, .. }: &mut Ui) -> io::Result<()> {
        if !signals::has_a_shell_above() {
            app.view.warn("No shell is waiting behind this program, so it is not suspended.");
            return Ok(());
        }
        update::store_and_wait(app);
        self.terminal.lend(signals::suspend)
    }

    #[cfg(not(unix))]
    fn suspend(&mut self, Ui { app, .. }: &mut Ui) -> io::Result<()> {
        app.view.warn("This system cannot suspend a program.");
        Ok(())
    }
}

/// Sleeps until something happens, and says whether the screen may have changed.
fn wait(ui: &mut Ui) -> bool {
    let (tick, app) = (ui.next_tick(), &mut ui.app);
    let (has_changed, next_look) = update::look_around(app);
    if has_changed {
        return true;
    }
    let next_save = update::store_if_due(app);
    let update = match [next_save, tick, next_look].into_iter().flatten().min() {
        Some(patience) => ui.updates.recv_timeout(patience).ok(),
        None => ui.updates.recv().ok(),
    };
    update.map(|update| ui.apply(update)).is_some() || tick.is_some()
}

/// Takes in updates until `is_done`, for no longer than `patience`. Says whether any came.
fn settle(ui: &mut Ui, patience: Duration, is_done: impl Fn(&Ui) -> bool) -> bool {
    let (deadline, mut has_changed) = (Instant::now() + patience, false);
    while !is_done(ui)
        && let Ok(update) =
            ui.updates.recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        ui.apply(update);
        has_changed = true;
    }
    has_changed
}
