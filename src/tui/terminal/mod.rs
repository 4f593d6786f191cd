//! Runs the UI in this machine's terminal, with a thread for each job.

mod clipboard;
mod editor;
pub(super) mod event_loop;
mod guardian;
mod keyboard;
mod modes;
#[cfg(unix)]
mod signals;

use std::time::{Duration, SystemTime};

pub(crate) use self::event_loop::run;
pub(crate) use self::modes::colours_of_terminal;
use super::outside::{Host, Job};
use crate::files::machine::Computer;

impl Host for Computer {
    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    fn seed(&self) -> u64 {
        fastrand::u64(..) ^ u64::from(std::process::id())
    }

    fn spawn(&self, delay: Duration, job: Job) {
        std::thread::spawn(move || {
            std::thread::sleep(delay);
            job();
        });
    }

    fn copy(&self, text: &str) -> Option<&'static str> {
        clipboard::copy(text)
    }
}
