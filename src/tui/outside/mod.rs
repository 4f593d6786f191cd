//! All that is not the UI's own. The rest of the UI sees only [`Outside`], which works on any
//! [`Host`]. The event loop, with the private modules under it, runs the UI in this machine's terminal.

mod autosave;
mod clipboard;
mod draft;
mod editor;
pub(super) mod event_loop;
mod guardian;
mod host;
mod keyboard;
#[cfg(unix)]
mod signals;
mod studies;
mod terminal;
mod worker;

use std::collections::VecDeque;
use std::sync::Arc;

pub(super) use self::autosave::Autosave;
pub(super) use self::draft::{Draft, Drafts};
#[cfg(test)]
pub(super) use self::host::Job;
pub(super) use self::host::{AFTER_THE_FRAME, Host};
pub(super) use self::studies::{Change, Studies, Unstored};
pub(crate) use self::terminal::colours_of_terminal;
pub(super) use self::worker::{Lane, Progress, Worker};
use super::work::Files;
use crate::files::load::Loader;

pub(super) struct Outside {
    pub host: Arc<dyn Host>,
    pub loader: Loader,
    pub files: Files,
    pub drafts: Drafts,
    pub studies: Studies,
    pub unstored: Unstored,
    pub worker: Worker,
    pub autosave: Autosave,
    pub effects: VecDeque<Effect>,
}

/// What only the event loop can do, because it has the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Quit {
        signal: Option<i32>,
    },
    Suspend,
    Redraw,
    /// The next frame finds the new size by itself.
    Resized,
    EditOutside(Draft),
    Copy(String),
    /// An event has been handled, and the next may be read.
    ReadOn(Backlog),
}

/// Whether more events are waiting already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Backlog {
    Empty,
    Waiting,
}
