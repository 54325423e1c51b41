//! The paper's data: a few stops with many places each.

use anyhow::Result;
use stopover_route::{Clock, Method, Openings, Solver};
use testbed::synthetic::{Case, Spec};
use testbed::timing::timed;
use testbed::workload::Workload;

use super::{Instance, Solved};

pub(super) fn solved(seeds: u64, has_clock: bool) -> Result<Vec<Solved>> {
    let cases = (1..=seeds).flat_map(|seed| Case::ALL.map(|case| (seed, case)));
    cases.map(|(seed, case)| solve(&Spec { seed, ..Spec::paper() }, case, has_clock)).collect()
}

/// With a clock, a unit of length takes one of time. Half of the places are yet to open at departure,
/// and many close before a route could end.
fn solve(spec: &Spec, case: Case, has_clock: bool) -> Result<Solved> {
    let (sets, side, mut rng) = (spec.generate()?, spec.side, fastrand::Rng::with_seed(spec.seed));
    let stays: Vec<_> = sets.iter().map(|_| (side * (0.02 + 0.08 * rng.f64())).round()).collect();
    let places =
        sets.iter().zip(&stays).flat_map(|(set, &stay)| set.iter().map(move |place| (place, stay)));
    let times = places.clone().take_while(|_| has_clock).map(|(_, stay)| {
        let opens = (side * (3.0 * rng.f64() - 1.5)).max(0.0).round();
        [opens, opens + (side * (0.2 + rng.f64())).round() - stay, stay]
    });
    let times: Vec<_> = times.collect();

    let (solution, time) = timed(|| {
        let workload = Workload::index(&sets, side, Method::Packed)?;
        let (mut hours, mut problem) = (Openings::new(), workload.shortest(case, spec.seed)?);
        if has_clock {
            for ((place, _), &[opens, latest, stay]) in places.clone().zip(&times) {
                hours.set(place.id, Some(opens..latest + stay));
            }
            let clock =
                (0..stays.len()).fold(Clock::new(0.0), |clock, stop| clock.stay(stop, stays[stop]));
            problem = problem.clock(clock).hours(&hours);
        }
        anyhow::Ok(Solver::new().solve(&problem)?)
    });
    let points = case.ends(side, spec.seed).into_iter().chain(places.map(|it| it.0.point));
    let (points, sizes) =
        (points.map(|it| [it.x(), it.y()]).collect(), sets.iter().map(Vec::len).collect());
    Ok((Instance { points, matrix: Vec::new(), sizes, times }, solution?, time))
}
