//! The one validation of a request.

use std::collections::HashMap;
use std::time::Duration;

use stopover_geo::Space;
use stopover_route::{
    self as route, Candidates, CostMatrix, Limit, MAX_STOPS, Problem, Solver, Travel,
};
use stopover_search::Query;

use super::values::{parse_before, parse_limit};
use crate::search::parse_query;
use crate::{Algorithm, By, Engine, Error, Minimize, Request};

/// A request whose values are parsed, and go with each other and with the data.
#[derive(Debug)]
pub(crate) struct Checked<'a> {
    pub(crate) request: &'a Request,
    /// The different queries, each with the first stop that has it.
    pub(crate) queries: Vec<(Query, usize)>,
    /// Each stop's position in `queries`.
    pub(crate) stops: Vec<usize>,
    before: Vec<(usize, usize)>,
    /// In metres, the data's unit or seconds.
    pub(crate) limit: Option<Limit>,
    pub(crate) time_limit: Duration,
    pub(crate) by: By,
    pub(crate) minimize: Minimize,
}

impl<'a> Checked<'a> {
    pub(crate) fn new(
        request: &'a Request,
        engine: &Engine,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let count = request.via.len();
        if count > MAX_STOPS {
            return Err(Error::invalid("via", route::Error::TooManyStops(count)));
        }
        let (mut queries, mut stops, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        for (stop, text) in request.via.iter().enumerate() {
            let query = parse_query(text).map_err(|error| error.in_via(stop))?;
            stops.push(*known.entry(engine.search_index().query_key(&query)).or_insert_with(
                || {
                    queries.push((query, stop));
                    queries.len() - 1
                },
            ));
        }

        let by =
            request.by.unwrap_or(if engine.streets().is_some() { By::Foot } else { By::Straight });
        let limit = request.limit.as_deref().map(parse_limit).transpose()?;
        let measure = limit.and_then(|limit| limit.measure);
        let minimize = request.minimize.or(measure).unwrap_or(Minimize::Distance);
        if let Some(measure) = measure.filter(|&measure| measure != minimize) {
            let example = if minimize == Minimize::Time { "45min" } else { "3km" };
            let message = format!(
                "the limit is a {measure}, but the route minimizes {minimize}; give a limit such as {example} or +20%"
            );
            return Err(Error::invalid("limit", message));
        }
        if (minimize, by) == (Minimize::Time, By::Straight) {
            let message =
                "straight lines have no travel time; go by foot, bike or car, or use a distance";
            return Err(Error::invalid(
                if measure.is_some() { "limit" } else { "minimize" },
                message,
            ));
        }
        if engine.space() == Space::Plane
            && minimize == Minimize::Distance
            && limit.is_some_and(|l| l.has_unit)
        {
            notes
                .push("the data is planar, so the limit takes its unit to be the metre".to_owned());
        }

        let checked = Self {
            request,
            queries,
            stops,
            before: request
                .before
                .iter()
                .map(|rule| parse_before(rule, count))
                .collect::<Result<_, _>>()?,
            limit: limit.map(|limit| limit.limit),
            time_limit: request.parsed_time_limit()?,
            by,
            minimize,
        };
        checked.ask_the_solver().map_err(|error| checked.explain(error))?;
        Ok(checked)
    }

    /// The stops and their rules over one set of candidates for each query, with no goal yet.
    pub(crate) fn problem<'b, T: Travel>(
        &self,
        travel: &'b T,
        [start, end]: [T::Site; 2],
        sets: &'b [Candidates<T::Site>],
    ) -> Problem<'b, T> {
        let problem =
            Problem::new(travel, start, end).stops(self.stops.iter().map(|&set| &sets[set]));
        let problem = problem.in_order(self.request.in_order).distinct(self.request.distinct);
        self.before.iter().fold(problem, |problem, &(first, second)| problem.before(first, second))
    }

    /// Has the solver check the goal and the rules, on a problem with no candidates.
    fn ask_the_solver(&self) -> Result<(), route::Error> {
        let (nowhere, sets) =
            (CostMatrix::new([[0.0]])?, vec![Candidates::new([])?; self.queries.len()]);
        let problem = self.problem(&nowhere, [0, 0], &sets).goal(self.request.goal.into());
        let problem = self.limit.into_iter().fold(problem, Problem::limit);
        Solver::new().algorithm(self.request.algorithm.into()).solve(&problem).map(drop)
    }

    fn explain(&self, error: route::Error) -> Error {
        match error {
            route::Error::Cycle(stops) => {
                let names: Vec<_> =
                    stops.iter().chain(stops.first()).map(|stop| self.name(stop.index())).collect();
                let message = format!(
                    "the order rules form a cycle: {}; drop one of them",
                    names.join(" before ")
                );
                Error::invalid("before", message)
            }
            route::Error::MissingLimit(_) => {
                Error::invalid("limit", format!("{error}, such as 3km, 45min or +20%"))
            }
            route::Error::WrongGoal { goal, .. } => {
                let serves = |name: &&str| {
                    name.parse::<Algorithm>()
                        .is_ok_and(|known| route::Algorithm::from(known).serves(goal))
                };
                let fitting: Vec<_> = Algorithm::NAMES.iter().copied().filter(serves).collect();
                Error::invalid(
                    "algorithm",
                    format!("{error}; those that do are {}", fitting.join(", ")),
                )
            }
            _ => Error::new(crate::ErrorCode::InvalidRequest, error),
        }
    }

    /// A stop as messages name it.
    pub(crate) fn name(&self, stop: usize) -> String {
        format!("stop {} ({})", stop + 1, self.request.via[stop].trim())
    }
}
