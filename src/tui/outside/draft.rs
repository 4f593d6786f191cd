//! The editor's texts: those that were entered, and one that is unfinished, which outlasts the run.

use std::io;

use serde::{Deserialize, Serialize};

use crate::files::home::Home;
use crate::syntax::Names;
use crate::term::Calculus;

/// A text, with the way in which it is read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::tui) struct Draft {
    pub text: String,
    pub calculus: Calculus,
    pub names: Names,
}

pub(in crate::tui) struct Drafts {
    pub unfinished: Option<Draft>,
    /// Oldest first.
    pub entered: Vec<String>,
    stored: Option<Draft>,
}

impl Drafts {
    pub fn read(home: &Home) -> Self {
        let stored = home.storage.read_json(&home.draft());
        Self { unfinished: Option::clone(&stored), entered: Vec::new(), stored }
    }

    /// A run that has not touched the draft leaves the file alone: another run may have written it.
    pub fn store(&self, home: &Home) -> io::Result<()> {
        match &self.unfinished {
            unchanged if *unchanged == self.stored => Ok(()),
            Some(draft) => {
                home.storage.write_with_folder(&home.draft(), &serde_json::to_string(draft)?)
            }
            None if Self::read(home).stored == self.stored => home.storage.remove(&home.draft()),
            None => Ok(()),
        }
    }
}
