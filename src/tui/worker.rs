//! Work that may take longer than a frame. Each job has a thread, and can be cancelled.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::app::App;
use crate::limits::{Budget, Limits, Watch};

/// What another thread wants done to the state.
pub(super) type Update = Box<dyn FnOnce(&mut App) + Send>;

/// One job runs in each lane at a time, and a new one cancels it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lane {
    /// What the user asked for.
    Task,
    /// What the panes show about the current term.
    Analysis,
}

struct Job {
    number: u64,
    label: &'static str,
    watch: Watch,
    since: Instant,
}

pub(super) struct Worker {
    updates: Sender<Update>,
    jobs: [Option<Job>; 2],
    started: u64,
}

/// Work that is over sooner than this is not worth a message.
const QUIET: Duration = Duration::from_millis(150);

impl Worker {
    pub fn new(updates: Sender<Update>) -> Self {
        Self { updates, jobs: [None, None], started: 0 }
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

    /// How long until the task is `age` old.
    pub fn youth(&self, age: Duration) -> Duration {
        self.jobs[Lane::Task as usize]
            .as_ref()
            .map_or(Duration::ZERO, |job| age.saturating_sub(job.since.elapsed()))
    }

    /// What has been going on for a while, how long, and how much fuel it has spent.
    pub fn progress(&self) -> Option<(&'static str, Duration, u64)> {
        let mut jobs = self
            .jobs
            .iter()
            .flatten()
            .map(|job| (job.label, job.since.elapsed(), job.watch.spent()));
        jobs.find(|(_, elapsed, _)| *elapsed >= QUIET)
    }
}

impl App {
    /// Does `work` on a thread, and then `finish` here, unless another session is open by then.
    /// An analysis that a newer one has replaced is dropped too.
    pub fn work<T: Send + 'static>(
        &mut self,
        lane: Lane,
        label: &'static str,
        limits: Limits,
        work: impl FnOnce(&mut Budget) -> T + Send + 'static,
        finish: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.worker.cancel(lane);
        self.worker.started += 1;
        let (number, generation, watch) = (self.worker.started, self.generation, Watch::default());
        let mut budget = Budget::watched(limits, watch.clone());
        self.worker.jobs[lane as usize] = Some(Job { number, label, watch, since: Instant::now() });
        let updates = self.worker.updates.clone();
        std::thread::spawn(move || {
            let result = catch_unwind(AssertUnwindSafe(|| work(&mut budget)));
            // Nobody listens once the UI has closed.
            let _ = updates.send(Box::new(move |app: &mut App| {
                let is_latest =
                    app.worker.jobs[lane as usize].take_if(|job| job.number == number).is_some();
                match result {
                    Ok(result)
                        if app.generation == generation && (is_latest || lane == Lane::Task) =>
                    {
                        finish(app, result)
                    }
                    Ok(result) => drop_elsewhere(result),
                    // The main thread saves the work and ends the program.
                    Err(panic) => resume_unwind(panic),
                }
            }));
        });
    }

    /// [`App::work`] for something that the user asked for.
    pub fn task<T: Send + 'static>(
        &mut self,
        label: &'static str,
        work: impl FnOnce(&mut Budget) -> T + Send + 'static,
        finish: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        self.work(Lane::Task, label, self.loader.limits, work, finish);
    }
}

/// Freeing millions of nodes takes longer than a frame.
pub(super) fn drop_elsewhere(large: impl Send + 'static) {
    std::thread::spawn(move || {
        let_the_frame_pass();
        drop(large);
    });
}

/// With few cores, a thread that starts heavy work at once takes the core of the one that draws.
pub(super) fn let_the_frame_pass() {
    std::thread::sleep(Duration::from_millis(12));
}
