//! The ways and turns that keep hours, as one trip finds them.
//!
//! Each counts as it is when the route passes it. The searches know nothing of that, so they take a
//! condition that changes during the trip to be as suits the traveller, which bounds every route. If
//! the route that they find then keeps to the clock, it is best. If not, the conditions in its way are
//! taken to be at their worst, and the search is run again.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stopover_roads::{Holds, Network, Passing};

use super::itinerary::Itinerary;

/// After so many routes that did not keep to the clock, all conditions are taken at their worst.
const PATIENCE: usize = 3;

/// Whether a condition holds from so many seconds after the clock's origin until so many, unless that changes.
type During = dyn Fn(&str, [f64; 2]) -> Option<bool> + Send + Sync;

/// What one search takes the conditions to be.
#[derive(Clone)]
struct Outlook {
    during: Arc<During>,
    is_backwards: bool,
    /// The seconds of the longest route so far, and of the longest that could be better.
    lasting: f64,
    reach: f64,
    /// The conditions that hindered each of the routes so far.
    hindrances: Vec<Vec<String>>,
}

impl Outlook {
    fn over(&self, condition: &str, span: [f64; 2], if_it_changes: Holds) -> Holds {
        match (self.during)(condition, span) {
            Some(true) => Holds::Always,
            Some(false) => Holds::Never,
            None => if_it_changes,
        }
    }

    fn holds(&self, condition: &str) -> Holds {
        let has_hindered = self.hindrances.len() >= PATIENCE
            || self.hindrances.iter().flatten().any(|it| it == condition);
        let (seconds, doubt) =
            if has_hindered { (self.lasting, Holds::AtWorst) } else { (self.reach, Holds::AtBest) };
        self.over(
            condition,
            if self.is_backwards { [-seconds, 0.0] } else { [0.0, seconds] },
            doubt,
        )
    }
}

/// What one search has met.
#[derive(Default)]
struct Findings {
    met: Vec<(String, Holds)>,
    lasting: f64,
    hindrances: Vec<String>,
}

pub(super) struct Closures {
    outlook: Outlook,
    findings: Arc<Mutex<Findings>>,
}

fn lock(findings: &Mutex<Findings>) -> MutexGuard<'_, Findings> {
    findings.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Closures {
    /// The first search takes all conditions as they are at the clock's origin.
    pub(super) fn new(
        during: impl Fn(&str, [f64; 2]) -> Option<bool> + Send + Sync + 'static,
        is_backwards: bool,
    ) -> Self {
        let (during, hindrances) = (Arc::new(during), Vec::new());
        let outlook = Outlook { during, is_backwards, lasting: 0.0, reach: 0.0, hindrances };
        Self { outlook, findings: Arc::default() }
    }

    /// `network` under these closures.
    pub(super) fn on(&self, network: Network) -> Network {
        let (outlook, findings) = (self.outlook.clone(), Arc::clone(&self.findings));
        network.during(move |condition| {
            let known = lock(&findings).met.iter().find(|it| it.0 == condition).map(|it| it.1);
            known.unwrap_or_else(|| {
                let holds = outlook.holds(condition);
                lock(&findings).met.push((condition.to_owned(), holds));
                holds
            })
        })
    }

    pub(super) fn are_met(&self) -> bool {
        !lock(&self.findings).met.is_empty()
    }

    /// Follows a route by the clock. Its `passings` come with the numbers of their legs.
    pub(super) fn follow(&self, itinerary: &Itinerary, passings: &[(usize, Passing)]) {
        let Some([departure, end]) = itinerary.span else { return };
        let mut findings = lock(&self.findings);
        findings.lasting = findings.lasting.max(end.max(-departure).ceil());
        for (leg, passing) in passings {
            let call = leg.checked_sub(1).and_then(|call| itinerary.calls[call].times);
            let span = passing.seconds().map(|it| it + call.map_or(departure, |[.., leave]| leave));
            if passing.is_hindered(|condition| self.outlook.over(condition, span, Holds::AtWorst)) {
                findings.hindrances.extend(passing.conditions().map(str::to_owned));
            }
        }
    }

    /// Learns from a search, and says whether it must be run again. A better route could last until a
    /// `limit`, and one that serves what this search could not, for the `longest` that a trip may.
    pub(super) fn revise(&mut self, limit: f64, longest: f64) -> bool {
        let (mut findings, outlook) = (lock(&self.findings), &mut self.outlook);
        outlook.lasting = outlook.lasting.max(findings.lasting).max(limit);
        outlook.reach = outlook.reach.max(outlook.lasting).max(longest);
        let differs = |outlook: &Outlook, findings: &Findings| {
            findings.met.iter().any(|(condition, held)| outlook.holds(condition) != *held)
        };
        let mut is_stale = differs(outlook, &findings);
        if !is_stale && !findings.hindrances.is_empty() {
            outlook.hindrances.push(std::mem::take(&mut findings.hindrances));
            is_stale = differs(outlook, &findings);
        }
        if is_stale {
            *findings = Findings::default();
        }
        is_stale
    }

    /// A condition that the last search took at its worst, which costs it its proof.
    pub(super) fn doubt(&self) -> Option<String> {
        lock(&self.findings).met.iter().find(|it| it.1 == Holds::AtWorst).map(|it| it.0.clone())
    }
}
