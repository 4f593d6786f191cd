//! The user's work: the session, and what is known about the term that it stands on.

mod analysis;
mod current;
mod opening;
mod rows;
mod shown;

use std::collections::HashMap;
use std::sync::Arc;

pub(super) use self::analysis::{Analysis, Forecast, Image, NAMED_NODES, Typed};
pub(super) use self::current::{Current, within_a_frame};
pub(crate) use self::opening::Opening;
pub(super) use self::opening::{Contents, Files, Opened, SavedFile, TypedTerm};
pub(super) use self::rows::{Row, Rows};
pub(super) use self::shown::Shown;
use crate::session::{EntryId, Session};

pub(super) struct Work {
    pub session: Session,
    /// The hand-written derivations that the session was opened from.
    pub written: HashMap<EntryId, Arc<Shown>>,
    pub current: Current,
    pub analysis: Analysis,
}

impl Work {
    pub fn new(session: Session, written: HashMap<EntryId, Arc<Shown>>) -> Self {
        Self { current: Current::of(&session), analysis: Analysis::default(), session, written }
    }

    /// The typed term that the current one comes from.
    pub fn typed_origin(&self) -> TypedTerm {
        let (start, text) = self.session.history().typed_origin(self.current.id);
        TypedTerm { text: text.into(), definitions: self.session.definitions_of(start).to_vec() }
    }
}
