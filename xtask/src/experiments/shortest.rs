//! Tables 1 and 2: the shortest-route heuristics.

use anyhow::Result;
use stopover_route::{Algorithm, Goal, Method};
use testbed::synthetic::{Case, Spec};

use super::lab::{Contender, EXACT, Lab, Plan};
use super::report::{Claim, Section, table};
use super::runs::{EXCESS, LENGTH, TIME, View, figure, is_faster, spread};
use super::stand_ins::{self, GENERATED};

pub(super) const PLAN: Plan<'_> = Plan {
    goal: Goal::Shortest,
    contenders: &[
        Contender("GExt", Algorithm::GExt, Method::Scan),
        Contender("GIns", Algorithm::GIns, Method::Scan),
        Contender("IFH", Algorithm::Ifh, Method::Scan),
        EXACT,
    ],
    cases: &Case::ALL,
    xs: &[1.0],
    seeds: 100,
};

const SAME_SCANS: &str = "On seven even sets GExt and IFH do the same work, 28 scans of a set for \
    one leg, against GIns's 84; GExt gains only on uneven sets, where IFH scans the largest most often.";

const GREEDY: [&str; 3] = ["GExt", "GIns", "IFH"];

pub(super) fn table1(lab: &Lab) -> Result<Section> {
    let (runs, stand_ins) = stand_ins::run(lab, PLAN)?;
    let all = View::of(&runs);
    let paper = "the paper, Tel-Aviv | B | 7068 | 4666 | 4503 | | 1 / 5 / 3".to_owned();
    let text = format!("{stand_ins} {}", summary(lab, &all, PLAN.seeds, [paper]));
    let mut claims = length_claims(&all);
    claims.extend(time_claims(&all.data(GENERATED)));
    Ok(Section { title: "Table 1: the shortest route", text, claims, runs, ..Section::default() })
}

pub(super) fn table2(lab: &Lab) -> Result<Section> {
    let plan = Plan { seeds: 50, ..PLAN };
    let mut runs = lab.generated("10,000 places", &Spec::uniform(10_000, 7), plan)?;
    runs.extend(lab.generated("100,000 places", &Spec::uniform(100_000, 7), plan)?);
    let all = View::of(&runs);
    let paper = [
        "the paper, 10,000 | | 537 | 466 | 437 | | 23 / 109 / 62",
        "the paper, 100,000 | | 688 | 521 | 511 | | 234 / 773 / 652",
    ];
    let text = format!(
        "The paper gives neither the stops nor the square; the sets here are even. {}",
        summary(lab, &all, plan.seeds, paper.map(str::to_owned))
    );
    let claims = length_claims(&all).into_iter().chain(time_claims(&all)).collect();
    Ok(Section {
        title: "Table 2: the shortest route on many places",
        text,
        claims,
        runs,
        ..Section::default()
    })
}

fn summary(
    lab: &Lab,
    all: &View<'_>,
    seeds: u64,
    paper: impl IntoIterator<Item = String>,
) -> String {
    let rows =
        all.by(|run| (run.data.clone(), run.case)).into_iter().map(|((data, case), runs)| {
            let lengths = GREEDY.map(|name| {
                let runs = runs.algorithm(name);
                format!(
                    "{} (+{}%)",
                    spread(&runs.sample(LENGTH)),
                    figure((runs.sample(EXCESS).mean() * 100.0).round() / 100.0)
                )
            });
            let times = ["GExt", "GIns", "IFH", "exact"]
                .map(|name| figure(runs.algorithm(name).sample(TIME).median()));
            let best = spread(&runs.algorithm("exact").sample(LENGTH));
            format!("{data} | {case:?} | {} | {best} | {}", lengths.join(" | "), times.join(" / "))
        });
    format!(
        "Lengths are in metres over {} seeds, with the mean excess over the optimum in brackets.\n{}",
        lab.seeds(seeds).count(),
        table(
            "data | case | GExt | GIns | IFH | exact | median ms, in that order",
            paper.into_iter().chain(rows)
        )
    )
}

fn length_claims(all: &View<'_>) -> Vec<Claim> {
    let claim = |(data, runs): (String, View<'_>)| {
        let [gext, gins, ifh] = GREEDY.map(|name| runs.algorithm(name).sample(EXCESS).mean());
        let evidence =
            format!("above the optimum: {}%, {}%, {}%", figure(ifh), figure(gins), figure(gext));
        Claim {
            claim: "In length, IFH < GIns < GExt",
            data,
            holds: ifh < gins && gins < gext,
            evidence,
            why: None,
        }
    };
    all.by(|run| run.data.clone()).into_iter().map(claim).collect()
}

fn time_claims(all: &View<'_>) -> Vec<Claim> {
    let claim = |(data, runs): (String, View<'_>)| {
        let [gext, gins, ifh] = GREEDY.map(|name| runs.algorithm(name).sample(TIME).mean());
        let evidence =
            format!("GExt {}, IFH {}, GIns {} ms", figure(gext), figure(ifh), figure(gins));
        Claim {
            claim: "GExt is fastest and GIns slowest",
            data,
            holds: is_faster(gext, ifh) && is_faster(ifh, gins),
            evidence,
            why: Some(SAME_SCANS),
        }
    };
    all.by(|run| run.data.clone()).into_iter().map(claim).collect()
}
