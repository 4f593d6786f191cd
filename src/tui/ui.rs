//! The UI as the terminal and the page drive it.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::app::{App, Options, Update};
use super::key::Event;
use super::outside::{Effect, Host, Lane};
use super::work::Opening;
use super::{screen, update};
use crate::export::Report;

/// How long keys are held back for a task: they were typed for the screen that it leads to.
const HOLD: Duration = Duration::from_millis(120);
const PROGRESS_TICK: Duration = Duration::from_millis(160);

pub(super) struct Ui {
    pub app: App,
    /// What the jobs have reported.
    pub updates: Receiver<Update>,
}

impl Ui {
    pub fn start(opening: Opening, options: Options, host: Arc<dyn Host>) -> Result<Self, Report> {
        let (sender, updates) = mpsc::channel();
        Ok(Self { app: update::start(opening, options, host, sender)?, updates })
    }

    /// Events reach the state as the jobs' results do, in one order with them.
    pub fn handling(events: Vec<Event>) -> Update {
        Box::new(|app| events.into_iter().for_each(|event| update::handle(app, event)))
    }

    pub fn apply(&mut self, update: Update) {
        update::apply(&mut self.app, update);
    }

    pub fn next_effect(&mut self) -> Option<Effect> {
        self.app.outside.effects.pop_front()
    }

    /// How much longer the next key should wait.
    pub fn hold(&self) -> Duration {
        self.app.outside.worker.task_age().map_or(Duration::ZERO, |age| HOLD.saturating_sub(age))
    }

    pub fn has_a_task(&self) -> bool {
        self.app.outside.worker.is_busy(Lane::Task)
    }

    /// When the line that shows progress needs another frame.
    pub fn next_tick(&self) -> Option<Duration> {
        (!self.app.outside.worker.is_idle()).then_some(PROGRESS_TICK)
    }

    /// Gives the cursor's place, if it is shown.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let App { work, view, outside, .. } = &mut self.app;
        screen::show(work, view, outside.worker.progress(), buffer)
    }
}
