//! The limits on work, and the budget that enforces them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::plural::plural;
use crate::stack;

/// How much one term may cost. Start from [`Limits::default`], and change what you need.
///
/// ```
/// # use bang_calculus::*;
/// let mut limits = Limits::default();
/// limits.max_steps = 1;
/// assert_eq!(Term::parse("I !y", Calculus::Bang)?.run(Strength::Weak, Strategy::Dw, limits).steps.len(), 1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Work really done. Steps that are counted without being taken cost none.
    pub fuel: u64,
    /// Steps that are taken one by one.
    pub max_steps: usize,
    /// Terms in a graph or a basis.
    pub max_terms: usize,
    /// Nodes in a term, a derivation or the machine.
    pub max_size: usize,
    /// Bytes of text.
    pub max_output: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        fuel: 1_000_000_000,
        max_steps: 10_000,
        max_terms: 10_000,
        max_size: 20_000_000,
        max_output: 256 << 20,
    };

    /// Arenas are indexed by `u32`, and may overshoot between two checks.
    const ADDRESSABLE: usize = 2_000_000_000;
}

/// The limit that stopped a piece of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Fuel(u64),
    Steps(usize),
    Terms(usize),
    Size(usize),
    Output(usize),
    Counters,
    /// The definitions among which a cost is shared.
    Owners,
    /// A browser's stack.
    Depth,
    /// The work of one search by a calculus's file.
    Matching,
    /// The time for one hand-in.
    Time,
    Cancelled,
}

impl std::error::Error for Limit {}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Fuel(fuel) => write!(f, "the fuel limit of {fuel} units of work was reached"),
            Self::Steps(steps) => write!(f, "the limit of {} was reached", plural(steps, "step")),
            Self::Terms(terms) => write!(f, "the limit of {} was reached", plural(terms, "term")),
            Self::Size(nodes) => write!(f, "the size limit of {nodes} nodes was reached"),
            Self::Output(bytes) => write!(f, "the output limit of {bytes} bytes was reached"),
            Self::Counters => f.write_str("the counters overflow their limit of 128 bits"),
            Self::Owners => {
                f.write_str("the term uses more definitions than a cost can be shared among")
            }
            Self::Depth => write!(
                f,
                "the work nests past the page's limit of {} levels, which the terminal program does not have",
                stack::MAX_NESTING.1
            ),
            Self::Matching => {
                f.write_str("the term is too large to be matched against this calculus's file")
            }
            Self::Time => f.write_str("the time for one hand-in has run out"),
            Self::Cancelled => f.write_str("the work was cancelled"),
        }
    }
}

impl Limit {
    /// As a command says it, with the flag that raises it.
    pub fn advised(self) -> String {
        format!("{self}{}", self.how_to_raise())
    }

    /// By how much the UI multiplies it, to go on. Those that guard memory grow slowly.
    pub fn factor(self) -> Option<usize> {
        match self {
            Self::Fuel(_) | Self::Steps(_) => Some(10),
            Self::Terms(_) | Self::Size(_) | Self::Output(_) => Some(2),
            Self::Counters
            | Self::Owners
            | Self::Matching
            | Self::Depth
            | Self::Time
            | Self::Cancelled => None,
        }
    }

    pub fn raise(self, limits: &mut Limits) {
        let factor = self.factor().unwrap_or(1);
        let raised = |old: usize| old.max(1).saturating_mul(factor);
        match self {
            Self::Fuel(_) => limits.fuel = limits.fuel.max(1).saturating_mul(factor as u64),
            Self::Steps(_) => limits.max_steps = raised(limits.max_steps),
            Self::Terms(_) => limits.max_terms = raised(limits.max_terms),
            Self::Size(_) => limits.max_size = raised(limits.max_size),
            Self::Output(_) => limits.max_output = raised(limits.max_output),
            Self::Counters
            | Self::Owners
            | Self::Matching
            | Self::Depth
            | Self::Time
            | Self::Cancelled => {}
        }
    }

    /// The end of the sentence that `Display` starts.
    pub fn how_to_raise(self) -> String {
        match self {
            Self::Counters | Self::Owners | Self::Matching => ", which no flag raises".into(),
            Self::Depth | Self::Time | Self::Cancelled => String::new(),
            _ => format!("; raise it with --{}", self.name()),
        }
    }

    /// The limit's name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fuel(_) => "fuel",
            Self::Steps(_) => "max-steps",
            Self::Terms(_) => "max-terms",
            Self::Size(_) => "max-size",
            Self::Output(_) => "max-output",
            Self::Counters => "counters",
            Self::Owners => "definitions",
            Self::Depth => "depth",
            Self::Matching => "matching",
            Self::Time => "time",
            Self::Cancelled => "cancelled",
        }
    }
}

/// Another thread's view of running work: it reads the progress and may cancel.
#[derive(Clone, Debug)]
pub(crate) struct Watch(Arc<Watched>);

#[derive(Debug)]
struct Watched {
    cancelled: Arc<AtomicBool>,
    spent: AtomicU64,
    pause: Pause,
}

/// Long work calls this often. A host without threads lets other work have a turn in it.
pub(crate) type Pause = fn();

impl Default for Watch {
    fn default() -> Self {
        Self::pausing(|| {})
    }
}

impl Watch {
    pub fn pausing(pause: Pause) -> Self {
        Self(Arc::new(Watched { cancelled: Arc::default(), spent: 0.into(), pause }))
    }

    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// A signal's handler sets it, to cancel.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.cancelled.clone()
    }

    pub fn spent(&self) -> u64 {
        self.0.spent.load(Relaxed)
    }
}

/// A time by which work must end. WebAssembly has no clock, and so no deadlines.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub fn after(time: Duration) -> Self {
        Self(cfg!(not(target_family = "wasm")).then(|| Instant::now() + time))
    }

    /// The end of the first of so many equal parts of the time that is left.
    pub fn share(self, parts: usize) -> Self {
        let Some(end) = self.0 else { return self };
        Self::after(end.saturating_duration_since(Instant::now()) / parts as u32)
    }

    pub fn has_passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() >= end)
    }
}

/// What is left of the limits while one term is worked on.
#[derive(Debug)]
pub(crate) struct Budget {
    limits: Limits,
    spent: u64,
    built: usize,
    /// What [`Budget::recount`] last found.
    recounted: usize,
    next_check: u64,
    watch: Option<Watch>,
    deadline: Deadline,
    /// A side task can be cancelled, but its progress is not the work's.
    is_aside: bool,
}

impl Budget {
    /// A visit to a node of a tree takes about as long as this many machine transitions.
    pub const VISIT: u64 = 8;
    const CHECK_EVERY: u64 = 1 << 16;

    pub fn new(mut limits: Limits) -> Self {
        limits.max_size = limits.max_size.min(Limits::ADDRESSABLE);
        Self {
            limits,
            spent: 0,
            built: 0,
            recounted: 0,
            next_check: 0,
            watch: None,
            deadline: Deadline::default(),
            is_aside: false,
        }
    }

    pub fn watched(limits: Limits, watch: Watch) -> Self {
        Self { watch: Some(watch), ..Self::new(limits) }
    }

    /// Runs work that is linear in a term which already exists, and so needs no limit.
    pub fn unlimited<T>(work: impl FnOnce(&mut Self) -> Result<T, Limit>) -> T {
        let limits = Limits { fuel: u64::MAX, max_size: usize::MAX, ..Limits::DEFAULT };
        work(&mut Self::new(limits)).expect("memory runs out before an unlimited budget does")
    }

    /// A budget of its own for a side task, which is cancelled together with this one.
    pub fn aside(&self, fuel: u64) -> Self {
        let limits = Limits { fuel: fuel.min(self.limits.fuel), ..self.limits };
        Self {
            watch: self.watch.clone(),
            deadline: self.deadline,
            is_aside: true,
            ..Self::new(limits)
        }
    }

    /// Starts on the next term, which has the limits to itself.
    pub fn renew(&mut self) {
        (self.spent, self.built, self.recounted, self.next_check) = (0, 0, 0, 0);
    }

    pub fn until(self, deadline: Deadline) -> Self {
        Self { deadline, ..self }
    }

    /// For work that takes time and no fuel, such as reading.
    pub fn look_at_the_time(&self) -> Result<(), Limit> {
        if self.deadline.has_passed() { Err(Limit::Time) } else { Ok(()) }
    }

    pub fn with_steps(mut self, max_steps: usize) -> Self {
        self.limits.max_steps = max_steps;
        self
    }

    /// It only ever lowers the limit.
    pub fn with_size(mut self, max_size: usize) -> Self {
        self.limits.max_size = self.limits.max_size.min(max_size);
        self
    }

    pub fn with_terms(mut self, max_terms: usize) -> Self {
        self.limits.max_terms = max_terms;
        self
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn fuel_left(&self) -> u64 {
        self.limits.fuel.saturating_sub(self.spent)
    }

    #[inline]
    pub fn spend(&mut self, fuel: u64) -> Result<(), Limit> {
        if stack::is_full() {
            return Err(Limit::Depth);
        }
        self.spent += fuel;
        if self.spent < self.next_check { Ok(()) } else { self.check() }
    }

    #[inline]
    pub fn visit(&mut self) -> Result<(), Limit> {
        self.spend(Self::VISIT)
    }

    /// Accounts for nodes that stay in memory.
    #[inline]
    pub fn build(&mut self, nodes: usize) -> Result<(), Limit> {
        self.built = self.built.saturating_add(nodes);
        self.fits(0)
    }

    /// Checks that there is room for `nodes` beside those built so far.
    #[inline]
    pub fn fits(&self, nodes: usize) -> Result<(), Limit> {
        if self.built.saturating_add(nodes) > self.limits.max_size {
            return Err(Limit::Size(self.limits.max_size));
        }
        Ok(())
    }

    pub fn built(&self) -> usize {
        self.built
    }

    /// Accounts for dropping every node built since [`Budget::built`] gave `earlier`.
    pub fn drop_to(&mut self, earlier: usize) {
        self.built = earlier;
    }

    /// For work that drops nodes as it goes, which [`Budget::build`] does not see. Now and then it asks
    /// how many of those that were built since `earlier` are still `alive`. That takes time, so it waits
    /// until their number may have doubled, or half of the room that was left is used.
    pub fn recount(&mut self, earlier: usize, alive: impl FnOnce() -> usize) {
        const LEAST: usize = 1 << 16;
        let room = self.limits.max_size.saturating_sub(self.recounted);
        let allowance = (self.recounted + LEAST).min(room / 2).max(self.recounted / 8);
        if self.built > self.recounted + allowance {
            self.built = earlier + alive();
            self.recounted = self.built;
        }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Limit> {
        if let Some(Watch(watched)) = &self.watch {
            if !self.is_aside {
                watched.spent.store(self.spent, Relaxed);
            }
            (watched.pause)();
            if watched.cancelled.load(Relaxed) {
                return Err(Limit::Cancelled);
            }
        }
        self.look_at_the_time()?;
        if self.spent > self.limits.fuel {
            return Err(Limit::Fuel(self.limits.fuel));
        }
        self.next_check = (self.spent + Self::CHECK_EVERY).min(self.limits.fuel);
        Ok(())
    }
}
