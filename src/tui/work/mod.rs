//! The user's work: the session, and what is known about the term that it stands on.
//!
//! ```text
//! Opening ─▶ Opened ─▶ Work: Session, Worksheet
//!                        ├─ Current   found at once: the term and its redexes
//!                        └─ Analysis  found by a job: the steps left, and the derivation
//! ```

mod analysis;
mod contents;
mod costed;
mod current;
mod entered;
mod export;
mod files;
mod given;
mod lemmas;
mod linked;
mod opening;
mod rows;
mod shown;
mod user_derivation;
pub(super) mod worksheet;

pub(super) use self::analysis::{Analysis, Forecast, Image, NAMED_NODES, Outlook, Typed};
pub(super) use self::contents::Contents;
pub(super) use self::costed::Costed;
pub(super) use self::current::{Current, within_a_frame};
pub(super) use self::entered::{Entered, Inhabitants};
pub(super) use self::export::{Destination, Export, Exported};
pub(super) use self::files::{Files, SavedFile, origin_of};
pub(super) use self::given::{Given, NONE};
pub(super) use self::lemmas::{LemmaBoard, LemmaRow};
pub(super) use self::linked::Linked;
pub(super) use self::opening::Opened;
pub(crate) use self::opening::Opening;
pub(super) use self::rows::{Row, Rows};
pub(super) use self::shown::{Provenance, ShownDerivation};
pub(super) use self::user_derivation::UserDerivation;
pub(super) use self::worksheet::{AtWork, Purpose, Stage, Worksheet};
use std::collections::HashMap;
use std::sync::Arc;

use crate::calls::CallTree;
use crate::check::Attached;
use crate::export::{name_repeats, naming_fixed_points};
use crate::gradebook::Review;
use crate::session::{EntryId, Session};
use crate::syntax::{Alphabet, Input, Scope};
use crate::typing::NodeId;

/// How many steps back a note is still looked for. It is done for every frame.
const REACH: usize = 1_000;

pub(super) struct Work {
    pub session: Session,
    /// The moves on the current term's derivation: what it was before each, and the node moved on.
    pub moves: Vec<(Option<Attached>, NodeId)>,
    pub current: Current,
    pub analysis: Analysis,
    pub worksheet: Option<Worksheet>,
    /// If the session is a sample, its last entry.
    pub sample_end: Option<EntryId>,
    /// By the root of their typed term.
    pub calls: HashMap<EntryId, Arc<CallTree>>,
    pub awaited_calls: Option<EntryId>,
    /// The text of the file that was read last, which has the comments.
    pub source: Option<Arc<str>>,
    /// For each tree's root, its scope with the short names so far. A part keeps its name.
    pub names: HashMap<EntryId, Scope>,
    pub lemmas: LemmaBoard,
    pub review: Option<Box<Review>>,
}

impl Work {
    pub fn new(session: Session) -> Self {
        Self {
            current: Current::of(&session),
            analysis: Analysis::default(),
            session,
            moves: Vec::new(),
            names: HashMap::new(),
            worksheet: None,
            sample_end: None,
            calls: HashMap::new(),
            awaited_calls: None,
            source: None,
            lemmas: LemmaBoard::default(),
            review: None,
        }
    }

    /// Follows the session's position, and says whether a part has got a name.
    pub fn arrive(&mut self, alphabet: Alphabet) -> bool {
        self.current = Current::of(&self.session);
        self.moves.clear();
        let start = self.session.start();
        let with_short_names = || {
            naming_fixed_points(&start.scope, &self.session.history().term(start.root), alphabet)
        };
        let names = self.names.entry(start.root).or_insert_with(with_short_names);
        let has_new_name = name_repeats(names, &self.current.term, alphabet);
        self.current.names = names.clone();
        has_new_name
    }

    pub fn is_at_the_samples_end(&self) -> bool {
        let history = self.session.history();
        self.sample_end.is_some_and(|last| history.leads_to(last, self.current.id))
    }

    /// The current step's note. Off the path of a sample, the last one before it.
    pub fn note(&self) -> Option<String> {
        let history = self.session.history();
        let is_off_the_path = self.sample_end.is_some_and(|last| self.current.id > last);
        let reach = if is_off_the_path { REACH } else { 1 };
        let earlier = std::iter::successors(Some(self.current.id), |&id| history.parent(id));
        let (id, note) =
            earlier.take(reach).find_map(|id| Some((id, history[id].note.as_ref()?)))?;
        Some(if id == self.current.id {
            note.to_string()
        } else {
            format!("You have left the sample's path. Back at step {}: {note}", history.label(id))
        })
    }

    pub fn at_work(&self) -> Option<AtWork<'_>> {
        self.worksheet.as_ref()?.at_work(&self.session)
    }

    pub fn typed_root(&self) -> EntryId {
        self.session.history().typed_origin(self.current.id).0.root
    }

    pub fn forget_calls(&mut self) {
        self.calls.remove(&self.typed_root());
    }

    /// The typed term that the current one comes from.
    pub fn typed_origin(&self) -> Input {
        self.typed_origin_of(self.current.id)
    }

    /// The same, or if that is a call which was opened, the program's own term.
    pub fn typed_origin_of_caller(&self) -> Input {
        let root = |id| self.session.history().typed_origin(id).0.root;
        let callers = std::iter::successors(Some(self.typed_root()), |call| {
            self.session.history().start_of(*call).caller.map(root)
        });
        self.typed_origin_of(callers.last().unwrap_or(self.current.id))
    }

    fn typed_origin_of(&self, id: EntryId) -> Input {
        let (start, text) = self.session.history().typed_origin(id);
        let term = self.session.history().term(start.root);
        Input {
            term,
            scope: start.scope.clone(),
            text: text.into(),
            variables: start.variables.clone(),
            span: 0..0,
        }
    }
}
