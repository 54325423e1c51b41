//! `stopover route`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use stopover::{Algorithm, Avoid, By, Format, Geometry, Goal, Minimize, Most, Request};

use crate::data::Data;
use crate::output::{Outcome, Output, tell};
use crate::shared::{Matching, one_of};
use crate::stops::{Stops, no_flag};

const EXAMPLES: &str = "\
Examples:
  stopover route --from 60.1713,24.9415 --to 60.1651,24.9510 --via pharmacy --via 'coffee shop'
  stopover route --from Stockmann --via bank --via florist --before 1:2 --by bike
  stopover route --from Ateneum --via aspirin --at 'Aleksanterinkatu 52' --via 'cafe near Kiasma'
  stopover route --from Ateneum --depart 17:30 --stay 10min --via pharmacy --via groceries --last 2
  stopover route --from Ateneum --to Kiasma --arrive-by 17:00 --via pharmacy --stay 10min
  stopover route --from Kiasma --park parking --via pharmacy --via florist
  stopover route --from Ateneum --via hotel --via sushi --goal reliable --limit +20% --format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The start: lat,lon (x,y on planar data), a name, a street address, an id or a map link
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true)]
    from: String,
    /// The end [default: back at the start]
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true)]
    to: Option<String>,
    /// End at the last stop
    #[arg(long)]
    open_end: bool,
    #[command(flatten)]
    stops: Stops,
    /// A table or a workbook with a row for each further stop: an address, a point or a query
    #[arg(long = "stops", value_name = "FILE")]
    sheet_of_stops: Option<PathBuf>,
    /// Leave at this local time, written as for --open-at; each place is then open for its stay
    #[arg(long, value_name = "TIME")]
    depart: Option<String>,
    /// End by this local time; without --depart, leave as late as can be
    #[arg(long, value_name = "TIME")]
    arrive_by: Option<String>,
    /// Leave the car or bike at the best match of a query such as parking, or at one place, and walk to the stops
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true, value_parser = no_flag)]
    park: Option<String>,
    /// The time that parking and leaving take together [default: 0min]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = no_flag)]
    park_time: Option<String>,
    /// Do not use the place with this id, such as node/123; repeat it for more
    #[arg(long, value_name = "ID")]
    exclude: Vec<String>,
    /// Least length, or within --limit the highest minimal score or the highest total score
    #[arg(long, default_value_t, value_parser = one_of::<Goal>(Goal::NAMES), ignore_case = true)]
    goal: Goal,
    /// What comes first when stops or visits may be left out; score needs --goal profitable
    #[arg(long, default_value_t, value_parser = one_of::<Most>(Most::NAMES), ignore_case = true)]
    most: Most,
    /// The longest route allowed: 2500, 3km, 2mi, 45min, 1h30; or over the shortest: +20%, +1km
    #[arg(long, allow_hyphen_values = true)]
    limit: Option<String>,
    /// How to travel [default: car with --park, foot where the data has streets, else straight]
    #[arg(long, value_name = "MODE", value_parser = one_of::<By>(By::NAMES), ignore_case = true)]
    by: Option<By>,
    /// What to keep low; effort is time weighted by danger and discomfort [default: distance, or time with a clock or --park, or when the limit is a time]
    #[arg(long, value_name = "MEASURE", value_parser = one_of::<Minimize>(Minimize::NAMES), ignore_case = true)]
    minimize: Option<Minimize>,
    /// Kinds of way to keep off, with commas between them
    #[arg(long, value_name = "WAYS", value_delimiter = ',', value_parser = one_of::<Avoid>(Avoid::NAMES), ignore_case = true)]
    avoid: Vec<Avoid>,
    /// Your pace on foot, by bike or in straight lines: 4km/h, 12mph, or metres a second
    #[arg(long, allow_hyphen_values = true)]
    speed: Option<String>,
    /// List the directions for each leg; GPX always has them
    #[arg(long)]
    steps: bool,
    /// How JSON gives the course of each leg
    #[arg(long, value_name = "FORM", default_value_t, value_parser = one_of::<Geometry>(Geometry::NAMES), ignore_case = true)]
    geometry: Geometry,
    /// Visit the stops as listed
    #[arg(long)]
    in_order: bool,
    /// Visit one stop before another: 3:1 puts the third stop before the first
    #[arg(long, value_name = "A:B")]
    before: Vec<String>,
    /// Visit the stop with this number first
    #[arg(long, value_name = "N")]
    first: Option<usize>,
    /// Visit the stop with this number last
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    /// List so many next-best places for each stop, and what each would cost
    #[arg(long, value_name = "N")]
    choices: Option<usize>,
    /// List the routes that no other beats in both cost and the goal's score: all, or at most N
    #[arg(long, value_name = "N")]
    frontier: Option<Option<usize>>,
    /// Let no place serve two stops
    #[arg(long)]
    distinct: bool,
    /// gext, gins and ifh are for shortest; asa and rmhr for reliable; the last two for profitable
    #[arg(long, value_name = "NAME", default_value_t, value_parser = one_of::<Algorithm>(Algorithm::NAMES), ignore_case = true)]
    algorithm: Algorithm,
    /// How long to search before the best route so far comes back [default: 1s]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    time_limit: Option<String>,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut request =
        Request::new(args.from).goal(args.goal).most(args.most).algorithm(args.algorithm);
    request = request.in_order(args.in_order).distinct(args.distinct).loose(args.matching.loose);
    request = args.to.into_iter().fold(request, Request::to);
    let flags = args.stops.flags();
    request = args.stops.add_to(request);
    request = args.exclude.into_iter().fold(request, Request::exclude);
    request = args.limit.into_iter().fold(request, Request::limit);
    request = args.by.into_iter().fold(request, Request::by);
    request = args.minimize.into_iter().fold(request, Request::minimize);
    request = args.before.into_iter().fold(request, Request::before);
    request = args.time_limit.into_iter().fold(request, Request::time_limit);
    request = args.matching.score_by.into_iter().fold(request, Request::score_by);
    request = args.matching.open_at.into_iter().fold(request, Request::open_at);
    request = args.avoid.into_iter().fold(request, Request::avoid);
    request = args.speed.into_iter().fold(request, Request::speed);

    request = request.open_end(args.open_end).known_hours(args.matching.known_hours);
    request = args.depart.into_iter().fold(request, Request::depart);
    request = args.arrive_by.into_iter().fold(request, Request::arrive_by);
    request = args.park.into_iter().fold(request, Request::park);
    request = args.park_time.into_iter().fold(request, Request::park_time);
    request = args.first.into_iter().fold(request, Request::first);
    request = args.last.into_iter().fold(request, Request::last);
    request = args.choices.into_iter().fold(request, Request::choices);
    request = request.frontier(args.frontier.map_or(0, |most| most.unwrap_or(usize::MAX)));
    args.output.spare(args.data.files().chain(&args.sheet_of_stops))?;
    let format = args.output.format()?;
    request = request.steps(args.steps || format == Format::Gpx);
    request =
        request.geometry(if format == Format::Json { args.geometry } else { Geometry::Points });
    let began = Instant::now();
    let engine = args.data.open(format == Format::Svg)?;
    if let Some(path) = &args.sheet_of_stops {
        request = request.stops(args.data.stops(&engine, path)?);
    }
    // To the engine every stop is a `via`, but the flag to mend may be another.
    let answer = engine.route(&request).map_err(|error| {
        match error.via().map(|stop| flags.get(stop - 1).copied().unwrap_or("stops")) {
            Some("via") | None => error.into(),
            Some(flag) => anyhow::anyhow!("--{flag}: {error}"),
        }
    })?;
    // The first request prepares the streets.
    args.data.advise(
        began.elapsed().saturating_sub(Duration::from_secs_f64(answer.timing.solve_ms / 1e3)),
    );
    answer.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
    // With no route, only JSON has something to say, and no good file should be replaced.
    if answer.has_route() || format == Format::Json {
        args.output.write(&engine.render(&answer, format)?)?;
    }
    if answer.has_route() {
        return Ok(Outcome::Answer);
    }
    tell(engine.render(&answer, Format::Text)?);
    Ok(Outcome::Nothing)
}
