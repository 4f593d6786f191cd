//! Saves the session soon after every change, beside the UI, to a file that no other run uses.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::Host;
use crate::files::home::Home;
use crate::session::{Session, SessionFile};
use crate::tui::work::SavedFile;

/// Long enough to gather a burst of keys, and well within the promised two seconds.
const DELAY: Duration = Duration::from_millis(400);

struct Snapshot {
    path: PathBuf,
    file: SessionFile,
    saved_as: Option<SavedFile>,
    /// Whether a file of the user's holds the same work.
    is_safe: bool,
}

struct Writer {
    home: Home,
    waiting: Mutex<Vec<Snapshot>>,
    /// Those whose last save failed. Whoever writes holds this lock.
    failed: Mutex<Vec<Snapshot>>,
    on_failure: Box<dyn Fn(String) + Send + Sync>,
}

pub(in crate::tui) struct Autosave {
    host: Arc<dyn Host>,
    writer: Arc<Writer>,
    path: PathBuf,
    saved_as: Option<SavedFile>,
    saved_revision: Option<u64>,
    /// While the session has only these edits, it can be opened again from where it came.
    opened_with: Option<usize>,
    /// The edits that the session had when the user last saved it.
    pub saved_with: Option<usize>,
    behind_since: Option<SystemTime>,
}

impl Autosave {
    pub fn new(
        home: Home,
        host: Arc<dyn Host>,
        on_failure: impl Fn(String) + Send + Sync + 'static,
    ) -> Self {
        Self {
            path: fresh_path(&home, &*host),
            writer: Arc::new(Writer {
                home,
                waiting: Mutex::default(),
                failed: Mutex::default(),
                on_failure: Box::new(on_failure),
            }),
            host,
            saved_as: None,
            saved_revision: None,
            opened_with: None,
            saved_with: None,
            behind_since: None,
        }
    }

    /// Makes no file until the session is edited: moving through it is no work.
    pub fn wait_for_an_edit(&mut self, session: &Session) {
        self.opened_with = Some(session.edits());
    }

    /// Notes the file that the user saves to, so that it is known after resuming.
    pub fn set_saved_as(&mut self, file: Option<SavedFile>) {
        (self.saved_as, self.saved_revision) = (file, None);
    }

    pub fn is_edited(&self, session: &Session) -> bool {
        self.opened_with != Some(session.edits())
    }

    /// The file that holds the session, once it has been edited and saved.
    #[cfg(target_family = "wasm")]
    pub fn file(&self, session: &Session) -> Option<&Path> {
        self.is_edited(session).then_some(&self.path)
    }

    fn is_behind(&self, session: &Session) -> bool {
        self.is_edited(session) && self.saved_revision != Some(session.revision())
    }

    /// Saves if it is time, and otherwise says how long until it is.
    pub fn poll(&mut self, session: &Session) -> Option<Duration> {
        if !self.is_behind(session) {
            return None;
        }
        let since = *self.behind_since.get_or_insert_with(|| self.host.now());
        let wait = DELAY.checked_sub(self.host.since(since));
        if wait.is_none() {
            self.save_soon(session);
        }
        wait
    }

    fn take_snapshot(&mut self, session: &Session) {
        self.behind_since = None;
        if self.is_behind(session) {
            self.saved_revision = Some(session.revision());
            let snapshot = Snapshot {
                path: self.path.clone(),
                file: SessionFile::of(session),
                saved_as: self.saved_as.clone(),
                is_safe: self.saved_with == Some(session.edits()),
            };
            keep_latest(&mut locked(&self.writer.waiting), snapshot);
        }
    }

    pub fn save_soon(&mut self, session: &Session) {
        self.take_snapshot(session);
        let writer = self.writer.clone();
        self.host.store(Box::new(move || writer.write_all()));
    }

    pub fn save_and_wait(&mut self, session: &Session) {
        self.take_snapshot(session);
        self.writer.write_all();
    }

    /// Saves a session that is being left, and starts another file.
    pub fn leave(&mut self, session: &Session) {
        self.save_soon(session);
        self.path = fresh_path(&self.writer.home, &*self.host);
        (self.saved_revision, self.opened_with, self.saved_with) = (None, None, None);
    }

    /// What cannot go to its folder goes to the spare one, and the result says so. The error says
    /// that some work is in no file.
    pub fn secure(&mut self, session: &Session) -> Result<Vec<String>, String> {
        self.save_and_wait(session);
        let rescue = |snapshot: &Snapshot| {
            let name = snapshot.path.file_name().unwrap_or_default().display();
            let spare = self.writer.home.spare.join(format!("bang-{name}"));
            let [wanted, other] =
                [&snapshot.path, &spare].map(|path| path.parent().unwrap_or(path).display());
            match self.writer.write(snapshot, &spare) {
                Ok(()) => Ok(format!(
                    "{wanted} cannot be written, so the session is in {}",
                    spare.display()
                )),
                Err(error) => Err(format!(
                    "the session could be saved neither in {wanted} nor in {other}: {error}"
                )),
            }
        };
        let failed = locked(&self.writer.failed);
        let results: Vec<_> =
            failed.iter().filter(|snapshot| !snapshot.is_safe).map(rescue).collect();
        results.into_iter().collect()
    }
}

impl Writer {
    /// Writes what waits, and tries again what has failed.
    fn write_all(&self) {
        let mut unsaved = locked(&self.failed);
        let was_failing = !unsaved.is_empty();
        let waiting = std::mem::take(&mut *locked(&self.waiting));
        waiting.into_iter().for_each(|snapshot| keep_latest(&mut unsaved, snapshot));
        unsaved.retain(|snapshot| {
            let Err(error) = self.write(snapshot, &snapshot.path) else { return false };
            if !was_failing {
                let path = snapshot.path.display();
                (self.on_failure)(format!(
                    "Autosave failed, so the work is only on the screen: {error} ({path})"
                ));
            }
            true
        });
    }

    fn write(&self, snapshot: &Snapshot, path: &Path) -> std::io::Result<()> {
        let comment = snapshot.saved_as.as_ref().map(SavedFile::comment).unwrap_or_default();
        self.home.storage.write_with_folder(path, &(snapshot.file.to_toml() + &comment))
    }
}

fn keep_latest(snapshots: &mut Vec<Snapshot>, latest: Snapshot) {
    snapshots.retain(|older| older.path != latest.path);
    snapshots.push(latest);
}

fn locked<T>(shared: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn fresh_path(home: &Home, host: &dyn Host) -> PathBuf {
    let seconds = host.now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
    home.autosaves().join(format!("{seconds}-{:016x}.toml", host.seed()))
}
