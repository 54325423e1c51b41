//! The choices about a request that are its caller's.

use stopover_route::Cancel;

/// How [`Engine::route_with`](crate::Engine::route_with) runs a request: the choices that are the caller's, not the asker's.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Control {
    pub(crate) cancel: Cancel,
    pub(crate) serial: bool,
    pub(crate) work_budget: Option<u64>,
    pub(crate) everything: bool,
}

impl Control {
    /// What [`Engine::route`](crate::Engine::route) does.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the search when `cancel` is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Whether a long search may spread over rayon's threads, as it does by default.
    pub fn parallel(self, parallel: bool) -> Self {
        Self { serial: !parallel, ..self }
    }

    /// Limits each search by work instead of by the clock, so that even an unproved answer is the
    /// same on every run. See [`stopover_route::Solver::work_budget`].
    pub fn work_budget(self, work_budget: u64) -> Self {
        Self { work_budget: Some(work_budget), ..self }
    }

    /// Fetches every hit instead of a region's: the slow reference for tests and benchmarks.
    #[doc(hidden)]
    pub fn fetch_everything(self) -> Self {
        Self { everything: true, ..self }
    }
}
