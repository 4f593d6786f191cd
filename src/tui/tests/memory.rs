//! A host in memory. Its jobs wait until a test runs them, in any order that it likes.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime};

use crate::files::storage::{FileInfo, Storage};
use crate::tui::outside::{Host, Job};

/// A file's bytes, and when they were written.
type Stored = (Option<Vec<u8>>, SystemTime);

#[derive(Default)]
pub struct Memory {
    /// A folder has no bytes.
    files: Mutex<BTreeMap<PathBuf, Stored>>,
    pub jobs: Mutex<Vec<Job>>,
    /// Each look at the clock takes a microsecond.
    ticks: AtomicU64,
}

impl Memory {
    pub fn put(&self, path: impl AsRef<Path>, bytes: &[u8]) {
        let path = path.as_ref();
        self.make_folder(path.parent().unwrap()).unwrap();
        self.files.lock().unwrap().insert(path.into(), (Some(bytes.into()), self.now()));
    }

    pub fn text(&self, path: &str) -> String {
        String::from_utf8(self.read(Path::new(path), u64::MAX).unwrap()).unwrap()
    }

    /// Says whether there was one.
    pub fn run_job(&self, number: usize) -> bool {
        let mut jobs = self.jobs.lock().unwrap();
        let Some(place) = number.checked_rem(jobs.len()) else { return false };
        let job = jobs.remove(place);
        drop(jobs);
        job();
        true
    }
}

impl Host for Memory {
    fn now(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_micros(self.seed())
    }

    fn seed(&self) -> u64 {
        self.ticks.fetch_add(1, Relaxed)
    }

    fn spawn(&self, _: Duration, job: Job) {
        self.jobs.lock().unwrap().push(job);
    }

    fn copy(&self, _: &str) -> Option<&'static str> {
        None
    }
}

impl Storage for Memory {
    fn about(&self, path: &Path) -> Option<FileInfo> {
        self.files.lock().unwrap().get(path).map(|(bytes, modified)| FileInfo {
            path: path.into(),
            is_folder: bytes.is_none(),
            is_file: bytes.is_some(),
            bytes: bytes.as_ref().map_or(0, |bytes| bytes.len() as u64),
            modified: Some(*modified),
        })
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let files = self.files.lock().unwrap();
        files.keys().filter(|path| path.parent() == Some(folder)).cloned().collect()
    }

    fn read(&self, path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
        let bytes = self.files.lock().unwrap().get(path).and_then(|(bytes, _)| bytes.clone());
        Ok(bytes.ok_or(ErrorKind::NotFound)?.into_iter().take(most_bytes as usize).collect())
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let folder = path.parent().ok_or(ErrorKind::IsADirectory)?;
        if folder != Path::new("") && self.about(folder).is_none() {
            return Err(ErrorKind::NotFound.into());
        }
        self.put(path, text.as_bytes());
        Ok(())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        self.files.lock().unwrap().remove(path).map(drop).ok_or(ErrorKind::NotFound.into())
    }

    fn make_folder(&self, path: &Path) -> io::Result<()> {
        for folder in path.ancestors() {
            self.files.lock().unwrap().entry(folder.into()).or_insert((None, self.now()));
        }
        Ok(())
    }
}
