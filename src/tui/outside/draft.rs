//! The editor's texts: those that were entered, and one that is unfinished, which outlasts the run.

use std::io;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::files::disk::{read_text, write_atomically};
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
    path: PathBuf,
    stored: Option<Draft>,
}

impl Drafts {
    pub fn read(path: PathBuf) -> Self {
        let stored = read_text(&path).ok().and_then(|file| serde_json::from_str(&file.text).ok());
        Self { unfinished: Option::clone(&stored), entered: Vec::new(), path, stored }
    }

    /// A run that has not touched the draft leaves the file alone: another run may have written it.
    pub fn store(&self) -> io::Result<()> {
        match &self.unfinished {
            unchanged if *unchanged == self.stored => Ok(()),
            Some(draft) => {
                self.path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
                write_atomically(&self.path, &serde_json::to_string(draft)?)
            }
            None if Self::read(self.path.clone()).stored == self.stored => {
                std::fs::remove_file(&self.path)
            }
            None => Ok(()),
        }
    }
}
