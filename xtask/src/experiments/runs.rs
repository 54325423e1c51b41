//! Single measurements, and their summaries.

use std::fmt::Write;

use anyhow::Result;
use testbed::synthetic::Case;
use testbed::timing::Sample;

/// One algorithm on one problem.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) data: String,
    pub(super) case: Case,
    pub(super) seed: u64,
    /// The limit as a multiple of the shortest route, or else what the experiment varies.
    pub(super) x: f64,
    pub(super) algorithm: String,
    /// The length of the shortest route through the stops.
    pub(super) shortest: f64,
    /// Length, minimal score and total score, if a route was found.
    pub(super) route: Option<[f64; 3]>,
    pub(super) ms: f64,
}

/// A figure of a run.
pub(super) type Measure = fn(&Run) -> Option<f64>;

pub(super) const TIME: Measure = |run| Some(run.ms);
pub(super) const LENGTH: Measure = |run| Some(run.route?[0]);
pub(super) const EXCESS: Measure = |run| Some(100.0 * (run.route?[0] / run.shortest - 1.0));
pub(super) const MIN_SCORE: Measure = |run| Some(100.0 * run.route?[1]);
pub(super) const TOTAL_SCORE: Measure = |run| Some(run.route?[2]);

/// Some of an experiment's runs, in the order in which they were made.
#[derive(Clone, Debug)]
pub(super) struct View<'a>(Vec<&'a Run>);

impl<'a> View<'a> {
    pub(super) fn of(runs: &'a [Run]) -> Self {
        Self(runs.iter().collect())
    }

    pub(super) fn only(&self, keep: impl Fn(&Run) -> bool) -> Self {
        Self(self.0.iter().copied().filter(|run| keep(run)).collect())
    }

    pub(super) fn algorithm(&self, name: &str) -> Self {
        self.only(|run| run.algorithm == name)
    }

    pub(super) fn data(&self, name: &str) -> Self {
        self.only(|run| run.data == name)
    }

    /// The runs for each value of `key`, in order of appearance.
    pub(super) fn by<K: PartialEq>(&self, key: impl Fn(&Run) -> K) -> Vec<(K, Self)> {
        let mut groups: Vec<(K, Self)> = Vec::new();
        for &run in &self.0 {
            match groups.iter_mut().find(|(known, _)| *known == key(run)) {
                Some((_, group)) => group.0.push(run),
                None => groups.push((key(run), Self(vec![run]))),
            }
        }
        groups
    }

    /// The runs on the problems for which every algorithm found a route, so that means compare.
    pub(super) fn all_found(&self) -> Self {
        let problem = |run: &'a Run| (&run.data, run.case, run.seed, run.x);
        let failed: Vec<_> =
            self.0.iter().filter(|run| run.route.is_none()).map(|&run| problem(run)).collect();
        Self(self.0.iter().copied().filter(|&run| !failed.contains(&problem(run))).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn sample(&self, measure: Measure) -> Sample {
        self.0.iter().filter_map(|run| measure(run)).collect()
    }

    /// For each problem, `measure` by algorithm `a` and by algorithm `b`.
    pub(super) fn paired(&self, a: &str, b: &str, measure: Measure) -> Vec<[Option<f64>; 2]> {
        self.algorithm(a)
            .0
            .iter()
            .zip(self.algorithm(b).0)
            .map(|(a, b)| [measure(a), measure(b)])
            .collect()
    }
}

/// Whether one time beats another by more than a timing's noise.
pub(super) fn is_faster(time: f64, than: f64) -> bool {
    time < 0.95 * than
}

/// A number to about three digits.
pub(super) fn figure(number: f64) -> String {
    if number.abs() < 1e-9 {
        return "0".to_owned();
    }
    format!("{number:.0$}", (2.0 - number.abs().log10().floor()).clamp(0.0, 4.0) as usize)
}

/// A sample's mean and standard deviation.
pub(super) fn spread(sample: &Sample) -> String {
    format!("{} ± {}", figure(sample.mean()), figure(sample.deviation()))
}

pub(super) fn csv(runs: &[Run]) -> Result<String> {
    let mut text =
        "data,case,seed,x,algorithm,shortest,length,min_score,total_score,ms\n".to_owned();
    for Run { data, case, seed, x, algorithm, shortest, route, ms } in runs {
        let route =
            route.map_or(",,".to_owned(), |[length, min, total]| format!("{length},{min},{total}"));
        writeln!(text, "\"{data}\",{case:?},{seed},{x},\"{algorithm}\",{shortest},{route},{ms}")?;
    }
    Ok(text)
}
