//! Figures 7 to 10 and Table 3: the most-reliable-route heuristics.

use anyhow::Result;
use stopover_route::{Algorithm, Asa, Goal, Method, Rmhr};
use testbed::synthetic::{Case, Sizes, Spec};

use super::lab::{Contender, EXACT, Lab, Plan};
use super::plot::{Axis, LIMIT_AXIS, Plot, TIME_AXIS};
use super::report::{Claim, Section, table};
use super::runs::{LENGTH, MIN_SCORE, Measure, TIME, View, figure, is_faster, spread};
use super::stand_ins::{self, GENERATED};

pub(super) const LIMITS: [f64; 8] = [1.05, 1.1, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0];
/// Limits up to this are "small", and those from the next on "large".
const SMALL: f64 = 1.1;
const LARGE: f64 = 3.0;

const MISSED_ROUTE: &str = "RMHR takes IFH's word that no route over the best places fits the limit, \
    and IFH can miss one that ASA's swaps arrive at.";
const MANY_ROUNDS: &str = "\
    RMHR runs IFH again for each place that it admits, around a hundred times even at the larger \
    limits, while all of ASA, with its reductions, computes fewer distances than two runs of IFH \
    over all places.";
const BETTER_IS_LONGER: &str = "\
    At small limits RMHR's route is shorter where the two reach the same score, but where RMHR \
    reaches a higher one it spends more of the limit to do so, and that weighs more.";
const SORTING: &str = "\
    RMHR begins by sorting all places by score, and that alone takes longer here than the whole \
    of ASA.";
const LARGEST_SET: &str = "\
    ASA does stop after fewer swaps, but it starts from IFH's route, which takes about 1.5 times \
    the distances on these uneven sets, since the largest is scanned for seven legs.";

fn contenders() -> [Contender; 3] {
    [
        Contender("RMHR", Algorithm::Rmhr(Rmhr::plain()), Method::Scan),
        Contender("ASA", Algorithm::Asa(Asa::new()), Method::Scan),
        EXACT,
    ]
}

fn plan<'a>(contenders: &'a [Contender], cases: &'a [Case], seeds: u64) -> Plan<'a> {
    Plan { goal: Goal::Reliable, contenders, cases, xs: &LIMITS, seeds }
}

/// RMHR's and ASA's mean.
fn means(runs: &View<'_>, measure: Measure) -> [f64; 2] {
    ["RMHR", "ASA"].map(|name| runs.algorithm(name).sample(measure).mean())
}

pub(super) fn limits(lab: &Lab) -> Result<Section> {
    let (runs, _) = stand_ins::run(lab, plan(&contenders(), &Case::ALL, 50))?;
    let (mut plots, mut claims, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for (data, runs) in View::of(&runs).by(|run| run.data.clone()) {
        let found = runs.all_found();
        for (number, what, axis, measure, runs) in [
            (7, "minimal score", Axis::Linear("minimal score (%)"), MIN_SCORE, &found),
            (8, "running time", TIME_AXIS, TIME, &runs),
            (9, "length", Axis::Linear("length (m)"), LENGTH, &found),
        ] {
            let name = format!("figure{number}-{}", data.replace(", ", "-").replace(' ', "-"));
            let panels = runs.by(|run| format!("case {:?}", run.case));
            plots.push(Plot::new(
                &name,
                &format!("Figure {number}: {what} ({data})"),
                [LIMIT_AXIS, axis],
                measure,
                &panels,
            ));
        }

        let cells = ["RMHR", "ASA"].map(|name| {
            let losses = runs
                .paired("exact", name, MIN_SCORE)
                .into_iter()
                .filter_map(|[best, got]| Some(best? - got?));
            let losses: testbed::timing::Sample = losses.collect();
            let missed = runs.algorithm(name).len() - losses.values().len();
            format!("{} | {missed}", spread(&losses))
        });
        rows.push(format!("{data} | {} | {}", runs.algorithm("exact").len(), cells.join(" | ")));

        claims.push(score_claim(&data, &found));
        if data == GENERATED {
            claims.extend(limit_claims(&runs));
        }
    }
    let text = format!(
        "The stand-ins are Table 1's. The paper's figures have no numbers to set beside ours; their shapes are \
         among the claims above, where a small limit is up to {SMALL} and a large one {LARGE} or more. A loss is the \
         optimum's minimal score less the heuristic's, in percentage points.\n{}",
        table("data | problems | RMHR's loss | no route | ASA's loss | no route", rows)
    );
    Ok(Section { title: "Figures 7 to 9: the most reliable route", text, plots, claims, runs })
}

/// Each point of Figure 7 is the mean of one case at one limit.
fn score_claim(data: &str, found: &View<'_>) -> Claim {
    let points = found.by(|run| (run.case, run.x));
    let scores = points.iter().map(|(_, runs)| means(runs, MIN_SCORE));
    let below = scores.filter(|[rmhr, asa]| rmhr < asa).count();
    let [rmhr, asa] = means(found, MIN_SCORE).map(figure);
    Claim {
        claim: "RMHR's mean score is at least ASA's in each case and at each limit",
        data: data.to_owned(),
        holds: below == 0,
        evidence: format!(
            "below at {below} of {} points; in all, RMHR {rmhr}, ASA {asa}",
            points.len()
        ),
        why: Some(MISSED_ROUTE),
    }
}

fn limit_claims(runs: &View<'_>) -> [Claim; 3] {
    let claim = |claim, holds, evidence, why| Claim {
        claim,
        data: GENERATED.to_owned(),
        holds,
        evidence,
        why,
    };
    let both = |[rmhr, asa]: [f64; 2]| format!("RMHR {}, ASA {}", figure(rmhr), figure(asa));
    let (found, largest) = (runs.all_found(), LIMITS[LIMITS.len() - 1]);
    let [small_time, other_time] =
        [true, false].map(|small| means(&runs.only(|run| (run.x <= SMALL) == small), TIME));
    let [small, large] = [found.only(|run| run.x <= SMALL), found.only(|run| run.x >= LARGE)]
        .map(|runs| means(&runs, LENGTH));
    let scores = means(&found.only(|run| run.x == largest), MIN_SCORE);
    [
        claim(
            "RMHR is faster than ASA, except at small limits",
            is_faster(small_time[1], small_time[0]) && is_faster(other_time[0], other_time[1]),
            format!("small: {} ms; others: {} ms", both(small_time), both(other_time)),
            Some(MANY_ROUNDS),
        ),
        claim(
            "ASA's score comes within a point of RMHR's as the limit grows",
            scores[0] - scores[1] < 1.0,
            format!("at {largest}: {}", both(scores)),
            None,
        ),
        claim(
            "RMHR's route is shorter at small limits, ASA's at large ones",
            small[0] < small[1] && large[0] > large[1],
            format!("small: {} m; large: {} m", both(small), both(large)),
            Some(BETTER_IS_LONGER),
        ),
    ]
}

pub(super) fn table3(lab: &Lab) -> Result<Section> {
    let sizes = [
        ("1,000", 1000, "10 ± 16 | 9 ± 5"),
        ("10,000", 10_000, "16 ± 7 | 267 ± 154"),
        ("100,000", 100_000, "149 ± 2 | 2714 ± 1243"),
    ];
    let mut section = Section { title: "Table 3: running times", ..Section::default() };
    let mut rows = Vec::new();
    for (name, places, paper) in sizes {
        let data = format!("{name} places");
        let runs =
            lab.generated(&data, &Spec::uniform(places, 7), plan(&contenders(), &[Case::B], 20))?;
        let ours = ["RMHR", "ASA", "exact"]
            .map(|name| spread(&View::of(&runs).algorithm(name).sample(TIME)));
        rows.push(format!("{name} | {paper} | {}", ours.join(" | ")));
        if places > 1000 {
            let [rmhr, asa] = means(&View::of(&runs), TIME);
            let evidence = format!("RMHR {}, ASA {} ms", figure(rmhr), figure(asa));
            section.claims.push(Claim {
                claim: "On many places RMHR is faster than ASA",
                data,
                holds: is_faster(rmhr, asa),
                evidence,
                why: Some(SORTING),
            });
        }
        section.runs.extend(runs);
    }
    let headings = "places | the paper's RMHR | the paper's ASA | RMHR | ASA | exact";
    section.text = format!(
        "Milliseconds in case B, over all limits from 1.05 to 4.\n{}",
        table(headings, rows)
    );
    Ok(section)
}

pub(super) fn figure10(lab: &Lab) -> Result<Section> {
    let contenders = contenders();
    let plan = plan(&contenders[..2], &[Case::B], 50);
    let mut runs = lab.generated("even sets", &Spec::uniform(1000, 7), plan)?;
    runs.extend(lab.generated(
        "uneven sets",
        &Spec { sizes: Sizes::Skewed(7, 100.0), ..Spec::uniform(1000, 7) },
        plan,
    )?);
    let panels = View::of(&runs).by(|run| run.data.clone());
    let [even, uneven] = [0, 1].map(|at| means(&panels[at].1, TIME));
    let claim = |claim, at: usize, holds, why| {
        let evidence = format!("even {}, uneven {} ms", figure(even[at]), figure(uneven[at]));
        Claim { claim, data: "1,000 places".to_owned(), holds, evidence, why }
    };
    Ok(Section {
        title: "Figure 10: even and uneven sets",
        text: "1,000 places in case B. The largest of the uneven sets is 100 times the smallest."
            .to_owned(),
        plots: vec![Plot::new(
            "figure10",
            "Figure 10: running time",
            [LIMIT_AXIS, TIME_AXIS],
            TIME,
            &panels,
        )],
        claims: vec![
            claim("Uneven sets slow RMHR", 0, is_faster(even[0], uneven[0]), None),
            claim("Uneven sets speed up ASA", 1, is_faster(uneven[1], even[1]), Some(LARGEST_SET)),
        ],
        runs,
    })
}
