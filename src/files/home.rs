//! Where the user's settings and sessions are.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::storage::{Storage, Venue};

#[derive(Clone)]
pub(crate) struct Home {
    pub storage: Arc<dyn Storage>,
    pub(super) config: PathBuf,
    pub(super) data: PathBuf,
    /// What `~` stands for.
    pub(super) user: Option<PathBuf>,
    /// Takes a session that its own folder does not.
    pub spare: PathBuf,
}

impl Home {
    /// With everything in one folder.
    pub fn at(folder: &Path, storage: Arc<dyn Storage>) -> Self {
        let [config, data, spare] = [folder; 3].map(PathBuf::from);
        Self { storage, config, data, user: None, spare }
    }

    pub fn is_in_browser(&self) -> bool {
        self.storage.venue() == Venue::Browser
    }

    pub fn config_file(&self) -> PathBuf {
        self.config.join("config.toml")
    }

    pub fn themes(&self) -> Vec<PathBuf> {
        self.storage.toml_files(&self.config.join("themes"))
    }

    pub fn sessions(&self) -> PathBuf {
        self.data.join("sessions")
    }

    /// The text that was in the editor when the program last ended.
    pub fn draft(&self) -> PathBuf {
        self.sessions().join("draft.json")
    }

    /// The lessons that were read, and the score in practice.
    pub fn course(&self) -> PathBuf {
        self.sessions().join("course.json")
    }

    pub fn autosaves(&self) -> PathBuf {
        self.sessions().join("autosave")
    }

    /// A path as it is typed, with `~/` for the user's own folder.
    pub fn typed_path(&self, text: &str) -> PathBuf {
        match text.strip_prefix("~/").zip(self.user.as_deref()) {
            Some((rest, user)) => Path::join(user, rest),
            None => text.into(),
        }
    }
}
