//! The streets and turns that are closed at times, as one trip finds them.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stopover_roads::Network;

use crate::Notice;

pub(crate) struct Closures {
    holds: Arc<dyn Fn(&str) -> bool + Send + Sync>,
    /// The conditions that searches have met, and whether each held.
    met: Arc<Mutex<Vec<(String, bool)>>>,
}

impl Closures {
    pub(crate) fn new(holds: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        Self { holds: Arc::new(holds), met: Arc::default() }
    }

    fn met(&self) -> MutexGuard<'_, Vec<(String, bool)>> {
        self.met.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `network` under these closures. What it learns of them counts as met if it `is_noted`.
    pub(super) fn on(&self, network: Network, is_noted: bool) -> Network {
        let (holds, met) = (Arc::clone(&self.holds), is_noted.then(|| Arc::clone(&self.met)));
        network.when(move |condition| {
            let holds = holds(condition);
            if let Some(met) = &met {
                met.lock().unwrap_or_else(PoisonError::into_inner).push((condition.into(), holds));
            }
            holds
        })
    }

    pub(crate) fn are_met(&self) -> bool {
        !self.met().is_empty()
    }

    /// Whether a search took a way for open that is closed where `holds` says what is.
    pub(crate) fn has_missed(&self, holds: impl Fn(&str) -> bool) -> bool {
        self.met().iter().any(|(condition, held)| !held && holds(condition))
    }

    pub(super) fn notice(&self, is_backwards: bool) -> Option<Notice> {
        let is_closed = self.met().iter().map(|met| met.1).max()?;
        let state = match (is_closed, is_backwards) {
            (true, false) => "is closed at the departure, and was avoided all through the trip",
            (true, true) => "is closed for a part of it, and was avoided all through the trip",
            (false, false) => {
                "is closed at times; it is open at the departure, and was taken to stay so"
            }
            (false, true) => "is closed at times, but not between the departure and the deadline",
        };
        let code = if is_closed { "closure_avoided" } else { "closure_open" };
        Some(Notice::new(code, format!("a street or a turn near this trip {state}")))
    }
}
