//! Where the user's settings and sessions are.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use directories::ProjectDirs;

use super::machine::Machine;
use super::storage::Storage;

#[derive(Clone)]
pub(crate) struct Home {
    pub storage: Arc<dyn Storage>,
    config: PathBuf,
    data: PathBuf,
    /// What `~` stands for.
    user: Option<PathBuf>,
    /// Takes a session that its own folder does not.
    pub spare: PathBuf,
}

impl Home {
    pub fn on_disk() -> Self {
        let chosen = std::env::var_os("BANG_HOME").filter(|folder| !folder.is_empty());
        let (config, data): (PathBuf, PathBuf) = match (chosen, ProjectDirs::from("", "", "bang")) {
            (Some(folder), _) => (folder.clone().into(), folder.into()),
            (None, Some(dirs)) => (dirs.config_dir().into(), dirs.data_dir().into()),
            (None, None) => (".bang".into(), ".bang".into()),
        };
        Self {
            config,
            user: std::env::home_dir(),
            spare: std::env::temp_dir(),
            ..Self::at(&data, Arc::new(Machine))
        }
    }

    /// With everything in one folder.
    pub fn at(folder: &Path, storage: Arc<dyn Storage>) -> Self {
        let [config, data, spare] = [folder; 3].map(PathBuf::from);
        Self { storage, config, data, user: None, spare }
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
