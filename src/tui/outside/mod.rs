//! All that is not the UI's own: files, threads, the terminal and other programs.

mod autosave;
mod draft;
pub(super) mod editor;
mod export;
mod guardian;
pub(super) mod keyboard;
#[cfg(unix)]
pub(super) mod signals;
pub(super) mod terminal;
mod worker;

use std::collections::VecDeque;

pub(super) use self::autosave::Autosave;
pub(super) use self::draft::{Draft, Drafts};
pub(super) use self::export::{Destination, Export, Exported};
pub(super) use self::worker::{Lane, Progress, Worker, drop_elsewhere, let_the_frame_pass};
use super::work::Files;
use crate::files::disk::Home;
use crate::files::load::Loader;

pub(super) struct Outside {
    pub loader: Loader,
    pub home: Home,
    pub files: Files,
    pub drafts: Drafts,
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
