//! All that the UI asks of the machine under it.
//!
//! ```text
//!  keys, clicks ──▶ update::handle ──▶ App ──▶ screen::show ──▶ cells
//!                                      │ ▲
//!                                Host  ▼ │ Update
//!                             files, the clock, jobs
//! ```

use std::time::{Duration, SystemTime};

use crate::files::storage::Storage;
use crate::limits::Watch;

pub(in crate::tui) type Job = Box<dyn FnOnce() + Send>;

/// Its part for files has a name of its own, since the commands need that much too.
pub(in crate::tui) trait Host: Storage {
    fn now(&self) -> SystemTime;
    fn seed(&self) -> u64;
    /// Runs the job beside the UI, and not before the delay has passed.
    fn spawn(&self, delay: Duration, job: Job);
    /// Puts a text on the clipboard, and names what took it. That may take a while.
    fn copy(&self, text: &str) -> Option<&'static str>;

    /// Runs a job that writes the program's own files, which another run may be writing too.
    fn store(&self, job: Job) {
        self.spawn(Duration::ZERO, job);
    }

    /// For a job that may take long.
    fn watch(&self) -> Watch {
        Watch::default()
    }

    /// Where the page is, if this is the page.
    fn address(&self) -> Option<String> {
        None
    }
}

/// With few cores, a job that starts heavy work at once takes the core of the thread that draws.
pub(in crate::tui) const AFTER_THE_FRAME: Duration = Duration::from_millis(12);

impl dyn Host {
    /// `Duration::MAX` if the clock was put back.
    pub(in crate::tui) fn since(&self, earlier: SystemTime) -> Duration {
        self.now().duration_since(earlier).unwrap_or(Duration::MAX)
    }

    /// Freeing millions of nodes takes longer than a frame.
    pub(in crate::tui) fn drop_elsewhere(&self, large: impl Send + 'static) {
        self.spawn(AFTER_THE_FRAME, Box::new(|| drop(large)));
    }
}
