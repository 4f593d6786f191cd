//! Work that may take longer than a frame. Each job has a thread, and can be cancelled.

use std::time::{Duration, Instant};

use crate::limits::{Budget, Limits, Watch};

/// One job runs in each lane at a time, and a new one cancels it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) enum Lane {
    /// What the user asked for.
    Task,
    /// What the panes show about the current term.
    Analysis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) struct Ticket(u64);

struct Job {
    ticket: Ticket,
    label: &'static str,
    watch: Watch,
    since: Instant,
}

/// A job that has been going on for a while.
pub(in crate::tui) struct Progress {
    pub label: &'static str,
    pub elapsed: Duration,
    pub fuel: u64,
}

#[derive(Default)]
pub(in crate::tui) struct Worker {
    jobs: [Option<Job>; 2],
    started: u64,
}

/// Work that is over sooner than this is not worth a message.
const QUIET: Duration = Duration::from_millis(150);

impl Worker {
    /// The lane is busy until the job's ticket is handed to [`Worker::finish`].
    pub fn start(
        &mut self,
        lane: Lane,
        label: &'static str,
        limits: Limits,
        job: impl FnOnce(Budget, Ticket) + Send + 'static,
    ) {
        self.cancel(lane);
        self.started += 1;
        let (ticket, watch) = (Ticket(self.started), Watch::default());
        let budget = Budget::watched(limits, watch.clone());
        self.jobs[lane as usize] = Some(Job { ticket, label, watch, since: Instant::now() });
        std::thread::spawn(move || job(budget, ticket));
    }

    /// Says whether that job was still the latest in its lane.
    pub fn finish(&mut self, lane: Lane, ticket: Ticket) -> bool {
        self.jobs[lane as usize].take_if(|job| job.ticket == ticket).is_some()
    }

    pub fn is_busy(&self, lane: Lane) -> bool {
        self.jobs[lane as usize].is_some()
    }

    pub fn is_idle(&self) -> bool {
        self.jobs.iter().all(Option::is_none)
    }

    /// The job still reports, with whatever it had done.
    pub fn cancel(&self, lane: Lane) {
        self.jobs[lane as usize].iter().for_each(|job| job.watch.cancel());
    }

    pub fn task_age(&self) -> Option<Duration> {
        self.jobs[Lane::Task as usize].as_ref().map(|job| job.since.elapsed())
    }

    pub fn progress(&self) -> Option<Progress> {
        let job = self.jobs.iter().flatten().find(|job| job.since.elapsed() >= QUIET)?;
        Some(Progress { label: job.label, elapsed: job.since.elapsed(), fuel: job.watch.spent() })
    }
}

/// Freeing millions of nodes takes longer than a frame.
pub(in crate::tui) fn drop_elsewhere(large: impl Send + 'static) {
    std::thread::spawn(move || {
        let_the_frame_pass();
        drop(large);
    });
}

/// With few cores, a thread that starts heavy work at once takes the core of the one that draws.
pub(in crate::tui) fn let_the_frame_pass() {
    std::thread::sleep(Duration::from_millis(12));
}
