//! What the paper put off, and what it lacked.

use anyhow::Result;
use stopover_route::{Algorithm, Goal, Method, Rmhr};
use testbed::synthetic::{Case, Sizes, Spec};
use testbed::timing::Sample;

use super::lab::{Contender, EXACT, Lab, Plan};
use super::plot::{Axis, LIMIT_AXIS, Plot, TIME_AXIS};
use super::reliable::LIMITS;
use super::report::{Section, table};
use super::runs::{EXCESS, MIN_SCORE, TIME, TOTAL_SCORE, View, figure, spread};
use super::shortest;

pub(super) fn optimisations(lab: &Lab) -> Result<Section> {
    let plain = Rmhr::plain();
    let contenders = [
        ("none", plain),
        ("discard far", plain.discard_far(true)),
        ("head start", plain.head_start(true)),
        ("bisect", plain.bisect(true)),
        ("all three", Rmhr::new()),
    ]
    .map(|(name, rmhr)| Contender(name, Algorithm::Rmhr(rmhr), Method::Scan));
    let plan = Plan {
        goal: Goal::Reliable,
        contenders: &contenders,
        cases: &[Case::B],
        xs: &LIMITS,
        seeds: 20,
    };
    let mut runs = lab.generated("even sets", &Spec::uniform(10_000, 7), plan)?;
    runs.extend(lab.generated(
        "uneven sets",
        &Spec { sizes: Sizes::Skewed(7, 100.0), ..Spec::uniform(10_000, 7) },
        plan,
    )?);

    let all = View::of(&runs);
    let rows = contenders.map(|Contender(name, ..)| {
        let times = ["even sets", "uneven sets"]
            .map(|data| spread(&all.data(data).algorithm(name).sample(TIME)));
        let scores = all.paired("none", name, MIN_SCORE);
        let lower = scores.iter().filter(|[plain, got]| got < plain).count();
        format!("{name} | {} | {lower} of {}", times.join(" | "), scores.len())
    });
    let text = format!(
        "10,000 places in case B, over all limits.\n{}",
        table("optimisation | even sets, ms | uneven sets, ms | scores below plain RMHR", rows)
    );
    let plot = Plot::new(
        "optimisations",
        "RMHR's optimisations",
        [LIMIT_AXIS, TIME_AXIS],
        TIME,
        &all.by(|run| run.data.clone()),
    );
    Ok(Section {
        title: "RMHR's optimisations",
        text,
        plots: vec![plot],
        runs,
        ..Section::default()
    })
}

pub(super) fn profitable(lab: &Lab) -> Result<Section> {
    let contenders = [
        Contender("orienteering", Algorithm::Orienteering, Method::Packed),
        Contender("knapsack", Algorithm::Knapsack, Method::Packed),
        EXACT,
    ];
    let plan = Plan {
        goal: Goal::Profitable,
        contenders: &contenders,
        cases: &Case::ALL,
        xs: &LIMITS,
        seeds: 50,
    };
    let runs = lab.generated("generated", &Spec::paper(), plan)?;
    let all = View::of(&runs);
    let rows = contenders.map(|Contender(name, ..)| {
        let totals = all.paired("exact", name, TOTAL_SCORE);
        let losses: Sample =
            totals.iter().filter_map(|&[best, got]| Some(100.0 * (1.0 - got? / best?))).collect();
        let optimal = losses.values().iter().filter(|&&loss| loss < 1e-9).count();
        let (missed, time) =
            (totals.len() - losses.values().len(), spread(&all.algorithm(name).sample(TIME)));
        format!("{name} | {} | {optimal} of {} | {missed} | {time}", spread(&losses), totals.len())
    });
    let text = format!(
        "Table 1's generated data on the default lookup, over all cases and limits.\n{}",
        table("algorithm | below the best total, % | optimal | no route | ms", rows)
    );
    let panels = all.all_found().by(|run| format!("case {:?}", run.case));
    let plot = Plot::new(
        "profitable",
        "The most profitable route",
        [LIMIT_AXIS, Axis::Linear("total score (of 7)")],
        TOTAL_SCORE,
        &panels,
    );
    Ok(Section {
        title: "The most profitable route",
        text,
        plots: vec![plot],
        runs,
        ..Section::default()
    })
}

/// Runs the shortest-route `contenders` on each size of uniform data, with the size as `x`.
fn by_places(lab: &Lab, contenders: &[Contender], cases: &[Case]) -> Result<Vec<super::runs::Run>> {
    let mut runs = Vec::new();
    for places in [1000, 10_000, 100_000, 1_000_000]
        .into_iter()
        .filter(|&places| !lab.quick || places <= 100_000)
    {
        let plan = Plan { contenders, cases, xs: &[places as f64], seeds: 10, ..shortest::PLAN };
        runs.extend(lab.generated("uniform", &Spec::uniform(places, 7), plan)?);
    }
    Ok(runs)
}

/// The median time of each algorithm at each `x`.
fn times(runs: &View<'_>, what: &str) -> String {
    let names: Vec<_> =
        runs.by(|run| run.algorithm.clone()).into_iter().map(|group| group.0).collect();
    let rows = runs.by(|run| run.x).into_iter().map(|(x, runs)| {
        let cells: Vec<_> =
            names.iter().map(|name| figure(runs.algorithm(name).sample(TIME).median())).collect();
        format!("{x} | {}", cells.join(" | "))
    });
    table(&format!("{what} | {}", names.join(" | ")), rows)
}

pub(super) fn lookups(lab: &Lab) -> Result<Section> {
    let methods = [
        ("scan", Method::Scan),
        ("grid", Method::Grid),
        ("R-tree", Method::RTree),
        ("packed", Method::Packed),
    ];
    let runs = by_places(
        lab,
        &methods.map(|(name, method)| Contender(name, Algorithm::Ifh, method)),
        &Case::ALL,
    )?;
    let all = View::of(&runs);
    let text = format!(
        "IFH's median milliseconds over all cases, with the index built beforehand.\n{}",
        times(&all, "places")
    );
    let panels = all.by(|run| format!("case {:?}", run.case));
    let plot =
        Plot::new("lookups", "IFH on each lookup", [Axis::Log("places"), TIME_AXIS], TIME, &panels);
    Ok(Section {
        title: "Scan, grid and R-tree",
        text,
        plots: vec![plot],
        runs,
        ..Section::default()
    })
}

pub(super) fn growth(lab: &Lab) -> Result<Section> {
    let places = by_places(lab, shortest::PLAN.contenders, &Case::ALL)?;
    let mut stops = Vec::new();
    for count in (2..=if lab.quick { 12 } else { 20 }).step_by(2) {
        let plan = Plan { xs: &[count as f64], seeds: 20, ..shortest::PLAN };
        stops.extend(lab.generated("uniform, by stops", &Spec::uniform(10_000, count), plan)?);
    }
    let [by_places, by_stops] =
        [&places, &stops].map(|runs| View::of(runs).by(|run| format!("case {:?}", run.case)));
    let (count, excess) = (Axis::Linear("stops"), Axis::Linear("above the optimum (%)"));
    let plots = vec![
        Plot::new(
            "growth-places",
            "The shortest route of 7 stops",
            [Axis::Log("places"), TIME_AXIS],
            TIME,
            &by_places,
        ),
        Plot::new(
            "growth-stops",
            "The shortest route on 10,000 places",
            [count, TIME_AXIS],
            TIME,
            &by_stops,
        ),
        Plot::new(
            "growth-excess",
            "The shortest route on 10,000 places",
            [count, excess],
            EXCESS,
            &by_stops,
        ),
    ];
    let text = format!(
        "The shortest route on 10,000 places: median milliseconds over all cases.\n{}",
        times(&View::of(&stops).only(|run| run.x % 4.0 == 0.0), "stops")
    );
    Ok(Section {
        title: "Growth with places and stops",
        text,
        plots,
        runs: [places, stops].concat(),
        ..Section::default()
    })
}
