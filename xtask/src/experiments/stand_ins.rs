//! What stands in for the paper's Tel-Aviv data, which is not public.

use anyhow::{Context, Result, ensure};
use stopover::{By, Engine, ErrorCode, Point, Request, SearchRequest};
use stopover_geo::PlacesBuilder;
use stopover_route::Goal;
use testbed::synthetic::{PAPER_SIZES, Spec};
use testbed::timing::Sample;

use super::lab::{Contender, Lab, Plan, pairs};
use super::runs::Run;

pub(super) const GENERATED: &str = "generated";

/// Runs `plan` on all the stand-ins, and says what they are.
pub(super) fn run(lab: &Lab, plan: Plan<'_>) -> Result<(Vec<Run>, String)> {
    let mut runs = lab.generated(GENERATED, &Spec::paper(), plan)?;
    let kinds = kinds(lab)?;
    runs.extend(real(lab, "real, straight", By::Straight, &kinds, plan)?);
    if lab.map.streets().is_some() {
        runs.extend(real(lab, "real, on foot", By::Foot, &kinds, plan)?);
    }
    let kinds: Vec<_> =
        kinds.iter().map(|(kind, points)| format!("{kind} ({})", points.len())).collect();
    let description = format!(
        "The paper's Tel-Aviv data is not public, so two things stand in for it. *Generated* is 628 uniform \
             places in a 5 km square, with the paper's seven set sizes and its scores. *Real* is the map's seven \
             kinds whose counts come nearest to those sizes, with scores drawn as in the paper: {}. Real runs are whole \
             requests, so they use the default lookup and RMHR's optimisations.",
        kinds.join(", ")
    );
    Ok((runs, description))
}

/// Seven kinds, and where their places are.
fn kinds(lab: &Lab) -> Result<Vec<(String, Vec<Point>)>> {
    let mut kinds = lab.map.search_index().kinds();
    ensure!(
        kinds.len() >= PAPER_SIZES.len(),
        "--data: the map has fewer than seven kinds of place"
    );
    let nearest = |size: usize| {
        kinds.sort_by_key(|&(_, count)| count.abs_diff(size));
        let kind = kinds.remove(0).0;
        let found = lab.map.search(&SearchRequest::new(kind).top(0))?.places;
        Ok((kind.to_owned(), found.iter().map(|found| found.place.position.point()).collect()))
    };
    PAPER_SIZES.into_iter().map(nearest).collect()
}

/// The kinds alone, as `set0` and so on, with random scores like those that the paper gave its places.
fn scored(lab: &Lab, kinds: &[(String, Vec<Point>)]) -> Result<Engine> {
    let points = kinds
        .iter()
        .enumerate()
        .flat_map(|(set, kind)| kind.1.iter().map(move |&point| (set, point)));
    let draws = Spec::uniform(points.clone().count(), 1).generate()?.concat();
    let mut places = PlacesBuilder::new(lab.map.space());
    for ((set, point), draw) in points.zip(draws) {
        places.push(
            &draw.id.to_string(),
            point,
            [("kind", format!("set{set}")), ("score", draw.score.to_string())],
        )?;
    }
    Ok(Engine::new(places.finish(), lab.map.streets().cloned())?)
}

fn real(
    lab: &Lab,
    data: &str,
    by: By,
    kinds: &[(String, Vec<Point>)],
    plan: Plan<'_>,
) -> Result<Vec<Run>> {
    // The paper's square becomes the box around most of the places.
    let [xs, ys] = [Point::x, Point::y]
        .map(|axis| kinds.iter().flat_map(|kind| &kind.1).map(|&p| axis(p)).collect());
    let within = |axis: &Sample, share: f64| {
        axis.percentile(2) + share * (axis.percentile(98) - axis.percentile(2))
    };
    let (engine, mut runs) = (scored(lab, kinds)?, Vec::new());
    for (&seed, &case) in pairs(&lab.seeds(plan.seeds).collect::<Vec<_>>(), plan.cases) {
        let [from, to] =
            case.ends(1.0, seed).map(|end| Point::new(within(&xs, end.x()), within(&ys, end.y())));
        let request = (0..kinds.len())
            .map(|set| format!("set{set}"))
            .fold(Request::new(from).to(to), Request::via);
        let request = request.by(by).score_by("score").time_limit("1h");
        let shortest = match engine.route(&request) {
            Err(error) if error.code() == ErrorCode::OffNetwork => continue,
            answer => answer?.length,
        };
        let Some(shortest) = shortest else { continue };
        for (&x, &Contender(name, algorithm, _)) in pairs(plan.xs, plan.contenders) {
            let request = request
                .clone()
                .algorithm(algorithm.to_string().parse()?)
                .goal(plan.goal.to_string().parse()?);
            let request = if plan.goal == Goal::Shortest {
                request
            } else {
                request.limit((x * shortest).to_string())
            };
            let answer = engine.route(&request)?;
            let route = answer
                .length
                .zip(answer.min_score)
                .zip(answer.total_score)
                .map(|((a, b), c)| [a, b, c]);
            let ms = answer.timing.solve_ms;
            runs.push(Run {
                data: data.into(),
                case,
                seed,
                x,
                algorithm: name.into(),
                shortest,
                route,
                ms,
            });
            lab.progress.inc(1);
        }
    }
    runs.first().with_context(|| format!("--data: no trip by {by} has a route"))?;
    Ok(runs)
}
