//! The ways and turns that keep hours, as one trip finds them.
//!
//! Each counts as it is when the route passes it. The searches know nothing of that, so they take a
//! condition that changes during the trip to be as suits the traveller, which bounds every route. If
//! the route that they find then keeps to the clock, it is best. If not, the conditions in its way are
//! taken to be at their worst, and the search is run again.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stopover_roads::{Holds, Network, Passing, Streets};

use super::itinerary::Itinerary;
use crate::trip::Trip;
use crate::{Answer, Minimize, Notice};

/// After so many routes that did not keep to the clock, all conditions are taken at their worst.
const PATIENCE: usize = 3;

/// How many ways a note names.
const NAMED: usize = 3;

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
        self.over(condition, self.first(seconds), doubt)
    }

    /// The first so many seconds, in the direction of the search.
    fn first(&self, seconds: f64) -> [f64; 2] {
        if self.is_backwards { [-seconds, 0.0] } else { [0.0, seconds] }
    }
}

/// What one search has met.
#[derive(Default)]
struct Findings {
    met: Vec<(String, Holds)>,
    lasting: f64,
    hindrances: Vec<String>,
    /// The ways that hindered this search's routes or those before, in words.
    culprits: Vec<String>,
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
    pub(super) fn follow(
        &self,
        itinerary: &Itinerary,
        passings: &[(usize, Passing)],
        streets: &Streets,
    ) {
        let Some([departure, end]) = itinerary.span else { return };
        let mut findings = lock(&self.findings);
        findings.lasting = findings.lasting.max(end.max(-departure).ceil());
        for (leg, passing) in passings {
            let call = leg.checked_sub(1).and_then(|call| itinerary.calls[call].times);
            let span = passing.seconds().map(|it| it + call.map_or(departure, |[.., leave]| leave));
            if passing.is_hindered(|condition| self.outlook.over(condition, span, Holds::AtWorst)) {
                findings.hindrances.extend(passing.conditions().map(str::to_owned));
                findings.culprits.push(describe(passing, streets));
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
            *findings = Findings {
                culprits: std::mem::take(&mut findings.culprits),
                ..Findings::default()
            };
        }
        is_stale
    }

    /// If the last search took a condition at its worst, and so has no proof, the whole seconds
    /// until the first of those changes.
    pub(super) fn doubt(&self) -> Option<f64> {
        let Self { outlook, findings } = self;
        let steady = |condition: &str| {
            let (mut steady, mut changed) = (0.0, outlook.lasting.ceil());
            while changed - steady > 1.0 {
                let middle = f64::floor((steady + changed) / 2.0);
                let is_steady = (outlook.during)(condition, outlook.first(middle)).is_some();
                *if is_steady { &mut steady } else { &mut changed } = middle;
            }
            steady
        };
        lock(findings)
            .met
            .iter()
            .filter(|it| it.1 == Holds::AtWorst)
            .map(|it| steady(&it.0))
            .reduce(f64::min)
    }

    /// A notice that ends with the ways that were in a route's way, if any were.
    pub(super) fn blame(&self, code: &str, message: &str) -> Notice {
        match list(lock(&self.findings).culprits.iter().cloned()) {
            Some(ways) => Notice::new(code, format!("{message}: {ways}")).with("ways", ways),
            None => Notice::new(code, message),
        }
    }

    /// Whether the clock says neither that a condition holds nor that it does not, as with `wet`.
    fn is_moot(&self, condition: &str) -> bool {
        let times = condition.strip_prefix("outside ").unwrap_or(condition);
        let fails = |text: &str| (self.outlook.during)(text, [0.0; 2]) == Some(false);
        !times.contains(" AND ") && fails(times) && fails(&format!("outside {times}"))
    }
}

/// The seconds for which a way must stay shut to count as simply shut, and those that a route may
/// last which serves what the answer does not. Each is 0 if the answer's own route says enough.
pub(super) fn rivals(trip: &Trip<'_>, answer: &Answer) -> [f64; 2] {
    let Some(clock) = &trip.clock else { return [0.0; 2] };
    let own = answer.limit.filter(|_| trip.minimize == Minimize::Time);
    let limit =
        [own, trip.limits.time, clock.binding_deadline()].into_iter().flatten().reduce(f64::min);
    let longest = limit.map_or(clock.longest, |limit| limit.min(clock.longest));
    let is_whole = answer.has_route() && answer.skipped.as_ref().is_none_or(Vec::is_empty);
    let lasting = match clock.is_backwards {
        _ if is_whole && trip.is_for_time_alone() => 0.0,
        // Whoever is free to leave earlier may find a way open.
        true => longest,
        false => limit.filter(|_| !trip.is_for_time_alone()).unwrap_or(0.0),
    };
    [lasting, if is_whole { 0.0 } else { longest }]
}

/// The notes for a route that uses ways or turns that keep hours.
pub(super) fn notes(
    closures: Option<&Closures>,
    passings: &[(usize, Passing)],
    streets: &Streets,
) -> Vec<Notice> {
    let note = |code, [before, after]: [&str; 2], is_meant: &dyn Fn(&Passing) -> bool| {
        let ways =
            list(passings.iter().filter(|it| is_meant(&it.1)).map(|it| describe(&it.1, streets)))?;
        Some(
            Notice::new(code, format!("the route uses {before}: {ways}{after}")).with("ways", ways),
        )
    };
    let Some(closures) = closures else {
        let words = ["ways that keep hours", "; give --depart to have those obeyed"];
        return Vec::from_iter(note("timed_way", words, &|_| true));
    };
    // A limit has been kept to, and needs no word.
    let is_moot = |passing: &Passing| passing.conditions().any(|it| closures.is_moot(it));
    let open = note("closure_open", ["ways that keep hours, while they are open", ""], &|it| {
        it.may_shut() && !is_moot(it)
    });
    let moot = note(
        "timed_way",
        ["ways whose hours the clock cannot settle", "; check that they are open"],
        &|it| it.may_shut() && is_moot(it),
    );
    open.into_iter().chain(moot).collect()
}

/// Such as `Mill Lane (closed 22:00-06:00)`.
fn describe(passing: &Passing, streets: &Streets) -> String {
    let rules = passing.conditions().zip(passing.effects()).map(|(condition, effect)| {
        condition
            .strip_prefix("outside ")
            .map_or_else(|| format!("{effect} {condition}"), |it| format!("open {it}"))
    });
    format!(
        "{} ({})",
        passing.street(streets).unwrap_or("a way with no name"),
        rules.collect::<Vec<_>>().join("; ")
    )
}

/// The first few different ones, if there are any.
fn list(ways: impl Iterator<Item = String>) -> Option<String> {
    let mut all = Vec::new();
    ways.for_each(|way| all.extend((!all.contains(&way)).then_some(way)));
    let more = all.len().checked_sub(NAMED + 1).map(|more| format!(" and {} more", more + 1));
    (!all.is_empty()).then(|| all[..all.len().min(NAMED)].join(", ") + &more.unwrap_or_default())
}
