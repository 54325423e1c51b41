//! A courier's rounds by bike on the sample's streets: many stops with one place each.

use anyhow::{Result, ensure};
use fastrand::Rng;
use stopover::{By, Engine, Minimize, Request, SearchRequest};
use stopover_route::{Candidate, Candidates, Clock, CostMatrix, Problem, Solver};
use testbed::timing::timed;

use super::{Instance, Solved};

const SITES: usize = 80;

/// In seconds. A day stands for no window.
const STAY: f64 = 300.0;
const WINDOW: f64 = 7200.0;
const DAY: f64 = 86_400.0;

/// The whole seconds by bike among some of the sample's restaurants and cafés.
pub(super) struct Town(Vec<Vec<f64>>);

impl Town {
    pub(super) fn new() -> Result<Self> {
        let engine = Engine::sample()?;
        let found = engine.search(&SearchRequest::new("restaurant or cafe").top(0))?;
        let mut points: Vec<_> = found.places.iter().map(|it| it.place.position.point()).collect();
        Rng::with_seed(1).shuffle(&mut points);
        let seconds = |from, to| {
            let request = Request::new(from).to(to).by(By::Bike).minimize(Minimize::Time);
            engine.route(&request).ok()?.duration.map(f64::ceil)
        };
        let is_joined =
            |&point: &_| seconds(points[0], point).and(seconds(point, points[0])).is_some();
        let sites: Vec<_> = points.iter().copied().filter(is_joined).take(SITES).collect();
        ensure!(sites.len() == SITES, "the sample has too few places");
        let row = |&from| sites.iter().map(|&to| seconds(from, to).unwrap_or(DAY)).collect();
        Ok(Self(sites.iter().map(row).collect()))
    }

    pub(super) fn solved(&self, stops: usize, has_clock: bool, seed: u64) -> Result<Solved> {
        let (mut rng, mut sites) = (Rng::with_seed(seed), Vec::from_iter(0..SITES));
        rng.shuffle(&mut sites);
        let sites = [&sites[..1], &sites[..=stops]].concat();
        let matrix: Vec<Vec<_>> =
            sites.iter().map(|&from| sites.iter().map(|&to| self.0[from][to]).collect()).collect();
        let times = if has_clock { windows(&matrix, &mut rng) } else { Vec::new() };

        let (solution, time) = timed(|| {
            let only = |site: usize| Candidates::new([Candidate::new(site as u64, site, 1.0)]);
            let (costs, sets) = (
                CostMatrix::new(&matrix)?,
                (2..sites.len()).map(only).collect::<Result<Vec<_>, _>>()?,
            );
            let add = |clock: Clock, (stop, own): (usize, &[f64; 3])| {
                clock.window(stop, own[0]..=own[1]).stay(stop, own[2])
            };
            let clock = has_clock.then(|| times.iter().enumerate().fold(Clock::new(0.0), add));
            Solver::new().solve(
                &clock.into_iter().fold(Problem::new(&costs, 0, 1).stops(&sets), Problem::clock),
            )
        });
        Ok((Instance { points: Vec::new(), matrix, sizes: vec![1; stops], times }, solution?, time))
    }
}

/// Half of the stops get a window round the time at which the order as listed reaches them, so that
/// there is a route.
fn windows(matrix: &[Vec<f64>], rng: &mut Rng) -> Vec<[f64; 3]> {
    let mut now = -STAY;
    let times = |site: usize| {
        now += STAY + matrix[site - 1][site];
        let opens = (now - WINDOW * rng.f64()).ceil().max(0.0);
        if site.is_multiple_of(2) { [opens, opens + WINDOW, STAY] } else { [0.0, DAY, STAY] }
    };
    (2..matrix.len()).map(times).collect()
}
