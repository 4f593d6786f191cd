//! All that is not the UI's own. The rest of the UI sees only [`Outside`], which works on any [`Host`].

mod draft;
mod host;
mod worker;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::SystemTime;

pub(super) use self::draft::{Draft, Drafts};
pub(super) use self::host::{AFTER_THE_FRAME, Host, Job};
pub(super) use self::worker::{JobProgress, Lane, Worker};
use super::stored::{OpenDocument, Store};
use super::work::Files;
use crate::files::load::Loader;
use crate::session::SessionFile;

pub(super) struct Outside {
    pub host: Arc<dyn Host>,
    pub loader: Loader,
    pub files: Files,
    pub drafts: Drafts,
    /// A first screen offers the text that was last left unfinished, which is no new work.
    pub inherited_drafts: Drafts,
    pub store: Arc<Store>,
    pub document: OpenDocument,
    /// When the user first did something that the store has not been given.
    pub changed_since: Option<SystemTime>,
    /// The session as it was last stored, with its generation and its revision.
    pub session_file: Option<((u64, u64), Arc<SessionFile>)>,
    pub worker: Worker,
    pub effects: VecDeque<Effect>,
}

impl Outside {
    pub fn note_change(&mut self) {
        self.changed_since.get_or_insert_with(|| self.host.now());
    }
}

/// What only the terminal or the page can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Quit {
        signal: Option<i32>,
    },
    Suspend,
    Redraw,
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
