//! All that is not the UI's own. The rest of the UI sees only [`Outside`], which works on any [`Host`].

mod autosave;
mod draft;
mod host;
mod studies;
mod worker;

use std::collections::VecDeque;
use std::sync::Arc;

pub(super) use self::autosave::Autosave;
pub(super) use self::draft::{Draft, Drafts};
pub(super) use self::host::{AFTER_THE_FRAME, Host, Job};
pub(super) use self::studies::{Change, Studies, Unstored};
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

/// What only the terminal or the page can do.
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
    /// Shows the browser's picker.
    PickFile,
    /// An event has been handled, and the next may be read.
    ReadOn(Backlog),
}

/// Whether more events are waiting already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Backlog {
    Empty,
    Waiting,
}
