//! Saves the session soon after every change, on a thread, to a file that no other run uses.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use super::theme::Role;
use super::worker::Update;
use crate::files::disk::write_atomically;
use crate::session::{Session, SessionFile};

/// Long enough to gather a burst of keys, and well within the promised two seconds.
const DELAY: Duration = Duration::from_millis(400);

pub(super) struct Autosave {
    folder: PathBuf,
    path: PathBuf,
    saved_revision: Option<u64>,
    due: Option<Instant>,
    snapshots: Sender<(PathBuf, SessionFile)>,
    /// Ends with the sessions whose last save failed.
    writer: JoinHandle<Vec<(PathBuf, SessionFile)>>,
}

impl Autosave {
    pub fn new(folder: PathBuf, updates: Sender<Update>) -> Self {
        let (snapshots, queue) = mpsc::channel::<(PathBuf, SessionFile)>();
        let writer = std::thread::spawn(move || {
            let mut unsaved: Vec<(PathBuf, SessionFile)> = Vec::new();
            while let Ok(first) = queue.recv() {
                let was_failing = !unsaved.is_empty();
                for (path, file) in std::iter::once(first).chain(queue.try_iter()) {
                    unsaved.retain(|(older, _)| *older != path);
                    unsaved.push((path, file));
                }
                unsaved.retain(|(path, file)| {
                    let Err(error) = write(path, file) else { return false };
                    let message = format!(
                        "Autosave failed, so the work is only on the screen: {error} ({})",
                        path.display()
                    );
                    if !was_failing {
                        let _ = updates.send(Box::new(move |app| app.say(Role::Error, message)));
                    }
                    true
                });
            }
            unsaved
        });
        Self {
            path: fresh_path(&folder),
            folder,
            saved_revision: None,
            due: None,
            snapshots,
            writer,
        }
    }

    /// Takes the session as it is for saved: it can be opened again from where it came.
    pub fn skip(&mut self, session: &Session) {
        self.saved_revision = Some(session.revision());
    }

    /// Saves if it is time, and otherwise says how long until it is.
    pub fn poll(&mut self, session: &Session) -> Option<Duration> {
        if self.saved_revision == Some(session.revision()) {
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

    pub fn save_now(&mut self, session: &Session) {
        self.due = None;
        if self.saved_revision.replace(session.revision()) != Some(session.revision()) {
            // The writer lives as long as this sender does.
            let _ = self.snapshots.send((self.path.clone(), SessionFile::of(session)));
        }
    }

    /// For a process that is about to be stopped, with its writer.
    #[cfg(unix)]
    pub fn save_and_wait(&mut self, session: &Session) {
        let is_changed = self.saved_revision != Some(session.revision());
        if is_changed && write(&self.path, &SessionFile::of(session)).is_ok() {
            // An older snapshot may still be on its way, so this one follows it.
            self.save_now(session);
        }
    }

    /// Saves a session that is being left, and starts another file.
    pub fn leave(&mut self, session: &Session) {
        self.save_now(session);
        (self.path, self.saved_revision) = (fresh_path(&self.folder), None);
    }

    /// Saves and waits. What cannot go to its folder goes to the system's temporary one, and the
    /// result says so.
    pub fn finish(mut self, session: &Session) -> Vec<String> {
        self.save_now(session);
        drop(self.snapshots);
        let rescue = |(path, file): (PathBuf, SessionFile)| {
            let spare = std::env::temp_dir()
                .join(format!("bang-{}", path.file_name().unwrap_or_default().display()));
            match write(&spare, &file) {
                Ok(()) => format!(
                    "{} cannot be written, so the session is in {}",
                    path.display(),
                    spare.display()
                ),
                Err(error) => format!(
                    "the session could be saved neither to {} nor to {}: {error}",
                    path.display(),
                    spare.display()
                ),
            }
        };
        self.writer.join().unwrap_or_default().into_iter().map(rescue).collect()
    }
}

fn write(path: &Path, file: &SessionFile) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    write_atomically(path, &file.to_toml())
}

fn fresh_path(folder: &Path) -> PathBuf {
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    folder.join(format!("{seconds}-{}-{:08x}.toml", std::process::id(), fastrand::u32(..)))
}
