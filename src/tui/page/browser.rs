//! The browser as a [`Host`]. Its files are in memory, and those under [`HOME`] are stored too.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use crate::files::memory::MemoryFiles;
use crate::files::storage::{FileInfo, Storage, Venue};
use crate::limits::Watch;
use crate::stack;
use crate::tui::outside::{Host, Job};

pub(super) const HOME: &str = "/bang";

/// What `web/src/host.ts` offers.
pub(super) mod script {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen(raw_module = "../src/host.js")]
    extern "C" {
        /// Milliseconds since 1970.
        pub fn now() -> f64;
        pub fn random() -> f64;
        pub fn address() -> String;
        pub fn schedule(job: u32, delay: u32);
        pub fn is_time_to_pause() -> bool;
        #[wasm_bindgen(suspending)]
        pub fn pause();
        pub fn show(codes: &str, text: &str, is_typing: bool);
        pub fn put(path: &str, bytes: Option<Vec<u8>>, modified: f64);
        pub fn download(name: &str, text: &str);
        pub fn copy(text: &str);
        pub fn pick_file();
        pub fn failed(why: &str);
    }
}

#[derive(Default)]
pub(super) struct Browser {
    files: MemoryFiles,
    pending: Mutex<WaitingJobs>,
}

#[derive(Default)]
struct WaitingJobs {
    jobs: BTreeMap<u32, Job>,
    last_job: u32,
    /// These wait until other tabs are kept out.
    storing: Vec<Job>,
    changed: BTreeSet<PathBuf>,
}

fn time(milliseconds: f64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds as u64)
}

impl Browser {
    fn pending(&self) -> MutexGuard<'_, WaitingJobs> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take_job(&self, number: u32) -> Option<Job> {
        self.pending().jobs.remove(&number)
    }

    pub fn load(&self, path: &Path, bytes: Option<Vec<u8>>, modified: f64) {
        match bytes {
            _ if self.pending().changed.contains(path) => {}
            Some(bytes) => self.files.put(path, bytes, time(modified)),
            None => _ = self.files.remove(path),
        }
    }

    fn keep(&self, path: &Path, bytes: Vec<u8>) {
        self.files.put(path, bytes, self.now());
        self.pending().changed.insert(path.into());
    }

    pub fn hand_over(&self) {
        let jobs = std::mem::take(&mut self.pending().storing);
        jobs.into_iter().for_each(|job| job());
        let changed = std::mem::take(&mut self.pending().changed);
        for path in changed {
            let modified =
                self.about(&path).and_then(|file| file.modified).unwrap_or_else(|| self.now());
            let since = modified.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
            script::put(
                &path.to_string_lossy(),
                self.read(&path, u64::MAX).ok(),
                since.as_millis() as f64,
            );
        }
    }
}

impl Storage for Browser {
    fn about(&self, path: &Path) -> Option<FileInfo> {
        self.files.about(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.files.list(folder)
    }

    fn read(&self, path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
        self.files.read(path, most_bytes)
    }

    /// The program's own files are stored. Any other is one that the user asked for, and is downloaded.
    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        if path.starts_with(HOME) {
            self.keep(path, text.into());
        } else {
            script::download(&path.to_string_lossy(), text);
        }
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.pending().changed.extend([from.into(), to.into()]);
        self.files.rename(from, to)
    }

    fn make_folder(&self, path: &Path) -> io::Result<()> {
        self.files.make_folder(path);
        Ok(())
    }

    fn venue(&self) -> Venue {
        Venue::Browser
    }
}

impl Host for Browser {
    fn now(&self) -> SystemTime {
        time(script::now())
    }

    fn seed(&self) -> u64 {
        (script::random() * u64::MAX as f64) as u64
    }

    fn spawn(&self, delay: Duration, job: Job) {
        let mut pending = self.pending();
        pending.last_job += 1;
        let number = pending.last_job;
        pending.jobs.insert(number, job);
        script::schedule(number, delay.as_millis() as u32);
    }

    fn copy(&self, text: &str) -> Option<&'static str> {
        script::copy(text);
        Some("the browser")
    }

    fn store(&self, job: Job) {
        self.pending().storing.push(job);
    }

    fn watch(&self) -> Watch {
        Watch::pausing(|| {
            if script::is_time_to_pause() {
                stack::while_waiting(script::pause);
            }
        })
    }

    fn address(&self) -> Option<String> {
        Some(script::address())
    }
}
