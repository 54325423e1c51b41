//! When a search has to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Stops a search from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not yet raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has every search that holds this flag return what it has.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The work of one lookup, or one node of the search tree, apart from the candidates that it meets.
pub(crate) const STEP: u64 = 16;

/// A lookup is broken off only so long after the deadline, since that forfeits the search's bound.
pub(crate) const GRACE: Duration = Duration::from_millis(50);

/// Counts work, and knows how much work and time is left.
#[derive(Clone)]
pub(crate) struct Budget<'a> {
    pub(crate) spent: u64,
    pub(crate) allowance: u64,
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancel: Option<&'a Cancel>,
    /// A further reason to stop.
    pub(crate) gives_up: Option<&'a (dyn Fn() -> bool + Sync)>,
    /// Whether a lookup runs to its end even when the time is up, as those for the first route do.
    pub(crate) is_patient: bool,
    /// Raised when a lookup was broken off, so that nothing that the search has ruled out counts.
    pub(crate) is_broken: &'a AtomicBool,
}

impl Budget<'_> {
    pub(crate) fn is_over(&self) -> bool {
        self.spent >= self.allowance
            || self.cancel.is_some_and(Cancel::is_cancelled)
            || self.is_given_up()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn is_given_up(&self) -> bool {
        self.gives_up.is_some_and(|gives_up| gives_up())
    }

    /// Whether to give up a step that cannot be cut short and still be of use.
    pub(crate) fn is_overdue(&self) -> bool {
        let is_overdue = |deadline: Instant| !self.is_patient && deadline.elapsed() > GRACE;
        self.cancel.is_some_and(Cancel::is_cancelled) || self.deadline.is_some_and(is_overdue)
    }

    /// Whether to break off a long lookup.
    pub(crate) fn breaks_off(&self) -> bool {
        let breaks = self.is_overdue();
        self.is_broken.fetch_or(breaks, Ordering::Relaxed);
        breaks
    }

    /// Whether nothing but cancelling would ever end it.
    pub(crate) fn is_endless(&self) -> bool {
        self.deadline.is_none() && self.allowance > u64::MAX / 4
    }

    /// Runs `step` with at most so much `work` of this budget.
    pub(crate) fn lend<T>(&mut self, work: u64, step: impl FnOnce(&mut Self) -> T) -> T {
        let mut part = self.part(work);
        let result = step(&mut part);
        self.spent += part.spent;
        result
    }

    /// A budget for a part of the search, of at most `work`. Add what it spends to this one.
    pub(crate) fn part(&self, work: u64) -> Self {
        let allowance = work.min(self.allowance.saturating_sub(self.spent));
        Self { spent: 0, allowance, ..*self }
    }

    /// A budget with half of the work and time that are left.
    pub(crate) fn half(&self) -> Self {
        let now = Instant::now();
        let deadline = self.deadline.map(|end| now + end.saturating_duration_since(now) / 2);
        Self { deadline, ..self.part(self.allowance.saturating_sub(self.spent).div_ceil(2)) }
    }
}
