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
    /// The one that this run last read or wrote.
    stored: Option<Draft>,
}

#[derive(Serialize, Deserialize)]
struct DraftFile {
    #[serde(flatten)]
    latest: Draft,
    /// Those of other runs, oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier: Vec<Draft>,
}

/// Oldest first.
fn stored_drafts(home: &Home) -> Vec<Draft> {
    let file: Option<DraftFile> = home.storage.read_json(&home.draft());
    file.into_iter().flat_map(|file| file.earlier.into_iter().chain([file.latest])).collect()
}

impl Drafts {
    pub fn read(home: &Home) -> Self {
        let mut drafts = stored_drafts(home);
        let stored = drafts.pop();
        let entered = drafts.into_iter().map(|draft| draft.text).collect();
        Self { unfinished: stored.clone(), entered, stored }
    }

    /// Puts `own` in the place of this run's draft, and keeps those of other runs.
    pub fn store(&mut self, own: Option<Draft>, home: &Home) -> io::Result<()> {
        const MOST: usize = 20;
        if own == self.stored {
            return Ok(());
        }
        let mut drafts = stored_drafts(home);
        drafts.retain(|draft| Some(draft) != self.stored.as_ref());
        drafts.extend(own.clone());
        drafts.drain(..drafts.len().saturating_sub(MOST));
        match drafts.pop() {
            Some(latest) => {
                let json = serde_json::to_string(&DraftFile { latest, earlier: drafts })?;
                home.storage.write_with_folder(&home.draft(), &json)?;
            }
            None if home.storage.is_file(&home.draft()) => home.storage.remove(&home.draft())?,
            None => {}
        }
        self.stored = own;
        Ok(())
    }
}
