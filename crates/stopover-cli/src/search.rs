//! `stopover search`

use stopover::{Format, SearchRequest};

use crate::data::Data;
use crate::output::{Outcome, Output, tell};
use crate::shared::Matching;

const EXAMPLES: &str = "\
Examples:
  stopover search 'italian restaurant' --near Stockmann
  stopover search 'hotel, stars >= 4' --score-by stars --top 0 --format json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Keywords and constraints, with commas between them: 'hotel, stars >= 3'
    query: String,
    /// How many places to list; 0 lists all
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,
    /// List the nearest first: lat,lon (x,y on planar data), a name, an address, an id or a link
    #[arg(long, value_name = "WHERE", allow_hyphen_values = true)]
    near: Option<String>,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    data: Data,
    #[command(flatten)]
    output: Output,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut request = SearchRequest::new(&args.query).top(args.top).loose(args.matching.loose);
    request = args.near.into_iter().fold(request, SearchRequest::near);
    request = request.known_hours(args.matching.known_hours);
    request = args.matching.score_by.into_iter().fold(request, SearchRequest::score_by);
    request = args.matching.open_at.into_iter().fold(request, SearchRequest::open_at);

    args.output.spare(args.data.files())?;
    let format = args.output.format()?;
    let engine = args.data.open(format == Format::Svg)?;
    let answer = engine.search(&request)?;
    answer.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
    if answer.total > 0 || format == Format::Json {
        args.output.write(&engine.render_search(&answer, format)?)?;
    }
    if answer.total > 0 {
        return Ok(Outcome::Answer);
    }
    tell(format_args!("No place matches {:?}: {}", args.query, answer.reason.unwrap_or_default()));
    Ok(Outcome::Nothing)
}
