//! Saves the session soon after every change, on a thread, to a file that no other run uses.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use crate::files::disk::write_atomically;
use crate::session::{Session, SessionFile};
use crate::tui::work::SavedFile;

/// Long enough to gather a burst of keys, and well within the promised two seconds.
const DELAY: Duration = Duration::from_millis(400);

struct Snapshot {
    path: PathBuf,
    file: SessionFile,
    saved_as: Option<SavedFile>,
}

pub(in crate::tui) struct Autosave {
    folder: PathBuf,
    path: PathBuf,
    saved_as: Option<SavedFile>,
    saved_revision: Option<u64>,
    /// While the session has only these edits, it can be opened again from where it came.
    opened_with: Option<usize>,
    due: Option<Instant>,
    snapshots: Sender<Snapshot>,
    /// Ends with the sessions whose last save failed.
    writer: JoinHandle<Vec<Snapshot>>,
}

impl Autosave {
    pub fn new(folder: PathBuf, on_failure: impl Fn(String) + Send + 'static) -> Self {
        let (snapshots, queue) = mpsc::channel();
        Self {
            path: fresh_path(&folder),
            folder,
            saved_as: None,
            saved_revision: None,
            opened_with: None,
            due: None,
            snapshots,
            writer: std::thread::spawn(move || write_each(&queue, on_failure)),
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

    fn is_behind(&self, session: &Session) -> bool {
        self.is_edited(session) && self.saved_revision != Some(session.revision())
    }

    /// Saves if it is time, and otherwise says how long until it is.
    pub fn poll(&mut self, session: &Session) -> Option<Duration> {
        if !self.is_behind(session) {
            return None;
        }
        let wait = self
            .due
            .get_or_insert_with(|| Instant::now() + DELAY)
            .checked_duration_since(Instant::now());
        if wait.is_none() {
            self.save_now(session);
        }
        wait
    }

    fn snapshot(&self, session: &Session) -> Snapshot {
        Snapshot {
            path: self.path.clone(),
            file: SessionFile::of(session),
            saved_as: self.saved_as.clone(),
        }
    }

    pub fn save_now(&mut self, session: &Session) {
        self.due = None;
        if self.is_behind(session) {
            self.saved_revision = Some(session.revision());
            // The writer lives as long as this sender does.
            let _ = self.snapshots.send(self.snapshot(session));
        }
    }

    /// For a process that is about to be stopped, with its writer.
    #[cfg(unix)]
    pub fn save_and_wait(&mut self, session: &Session) {
        if self.is_behind(session) && self.snapshot(session).write_to(&self.path).is_ok() {
            // An older snapshot may still be on its way, so this one follows it.
            self.save_now(session);
        }
    }

    /// Saves a session that is being left, and starts another file.
    pub fn leave(&mut self, session: &Session) {
        self.save_now(session);
        (self.path, self.saved_revision, self.opened_with) = (fresh_path(&self.folder), None, None);
    }

    /// Saves and waits. What cannot go to its folder goes to the system's temporary one, and the
    /// result says so.
    pub fn finish(mut self, session: &Session) -> Vec<String> {
        self.save_now(session);
        drop(self.snapshots);
        let rescue = |snapshot: Snapshot| {
            let name = snapshot.path.file_name().unwrap_or_default().display();
            let spare = std::env::temp_dir().join(format!("bang-{name}"));
            let (wanted, other) = (snapshot.path.display(), spare.display());
            match snapshot.write_to(&spare) {
                Ok(()) => format!("{wanted} cannot be written, so the session is in {other}"),
                Err(error) => format!(
                    "the session could be saved neither to {wanted} nor to {other}: {error}"
                ),
            }
        };
        self.writer.join().unwrap_or_default().into_iter().map(rescue).collect()
    }
}

/// Writes the latest snapshot for each file, and tries those that failed again with the next.
fn write_each(queue: &Receiver<Snapshot>, on_failure: impl Fn(String)) -> Vec<Snapshot> {
    let mut unsaved: Vec<Snapshot> = Vec::new();
    while let Ok(first) = queue.recv() {
        let was_failing = !unsaved.is_empty();
        for snapshot in std::iter::once(first).chain(queue.try_iter()) {
            unsaved.retain(|older| older.path != snapshot.path);
            unsaved.push(snapshot);
        }
        unsaved.retain(|snapshot| {
            let Err(error) = snapshot.write_to(&snapshot.path) else { return false };
            if !was_failing {
                let path = snapshot.path.display();
                on_failure(format!(
                    "Autosave failed, so the work is only on the screen: {error} ({path})"
                ));
            }
            true
        });
    }
    unsaved
}

impl Snapshot {
    fn write_to(&self, path: &Path) -> std::io::Result<()> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let comment = self.saved_as.as_ref().map(SavedFile::comment);
        write_atomically(path, &(self.file.to_toml() + &comment.unwrap_or_default()))
    }
}

fn fresh_path(folder: &Path) -> PathBuf {
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    folder.join(format!("{seconds}-{}-{:08x}.toml", std::process::id(), fastrand::u32(..)))
}
