//! Lookups and algorithms, on 100,000 uniform places in 7 sets.

use anyhow::Result;
use criterion::Criterion;
use stopover_geo::{Lookup, Space};
use stopover_route::{Algorithm, Asa, Goal, Method, Rmhr, Solver};
use testbed::synthetic::{Case, Spec};
use testbed::workload::Workload;

const METHODS: [Method; 4] = [Method::Scan, Method::Grid, Method::RTree, Method::Packed];
const QUERIES: u64 = 20;

pub(crate) fn lookups(criterion: &mut Criterion) -> Result<()> {
    let spec = Spec::uniform(100_000, 1);
    let points: Vec<_> = spec.generate()?.concat().iter().map(|place| place.point).collect();
    let legs: Vec<_> = (0..QUERIES).map(|query| Case::B.ends(spec.side, query)).collect();
    let mut legs = legs.iter().copied().cycle();
    for method in METHODS {
        let mut group = criterion.benchmark_group(format!("lookup/{method:?}"));
        let lookup = Lookup::new(Space::Plane, method, &points);
        group.bench_function("build", |b| b.iter(|| Lookup::new(Space::Plane, method, &points)));
        group.bench_function("cheapest", |b| {
            b.iter(|| legs.next().map(|[from, to]| lookup.cheapest(from, to)))
        });
        let length = 0.401 * spec.side;
        group.bench_function("within", |b| {
            b.iter(|| legs.next().map(|[from, to]| lookup.within(from, to, length)))
        });
    }
    Ok(())
}

pub(crate) fn solvers(criterion: &mut Criterion) -> Result<()> {
    let spec = Spec::uniform(100_000, 7);
    for method in METHODS {
        let mut runs = [Algorithm::GExt, Algorithm::GIns, Algorithm::Ifh]
            .map(|a| (Goal::Shortest, a))
            .to_vec();
        match method {
            Method::Scan => runs.extend(
                [Algorithm::Asa(Asa::new()), Algorithm::Rmhr(Rmhr::new())]
                    .map(|a| (Goal::Reliable, a)),
            ),
            Method::Packed => {
                runs.extend(
                    [Goal::Shortest, Goal::Reliable, Goal::Profitable]
                        .map(|goal| (goal, Algorithm::Exact)),
                );
                runs.extend(
                    [Algorithm::Orienteering, Algorithm::Knapsack].map(|a| (Goal::Profitable, a)),
                );
            }
            _ => runs.push((Goal::Shortest, Algorithm::Exact)),
        }
        let workload = Workload::new(&spec, method)?;
        for (case, (goal, algorithm)) in
            Case::ALL.into_iter().flat_map(|case| runs.iter().map(move |&run| (case, run)))
        {
            let (problems, solver) =
                (workload.problems(case, goal, QUERIES)?, Solver::new().algorithm(algorithm));
            let mut problems = problems.iter().cycle();
            criterion.bench_function(&format!("{goal}/{case:?}/{algorithm}/{method:?}"), |b| {
                b.iter(|| {
                    problems
                        .next()
                        .map(|problem| solver.solve(problem).expect("the problem is well put"))
                });
            });
        }
    }
    Ok(())
}
