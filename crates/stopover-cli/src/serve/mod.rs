//! `stopover serve`

mod log;
mod reload;
mod signals;

use std::net::TcpListener;
use std::time::Duration;

use anyhow::Context;
use stopover::{Engine, Request, Space};
use stopover_server::{Config, Origin, Service, Tiles};
use tokio::runtime::Builder;
use tracing::level_filters::LevelFilter;

use self::log::Log;
use self::signals::Signals;
use crate::data::Data;
use crate::output::{Outcome, print};

const EXAMPLES: &str = "\
Examples:
  stopover serve
  stopover serve --data city.index --listen 0.0.0.0:8080 --allow-origin https://example.org
  curl localhost:8080/v1/route -d '{\"from\": \"Stockmann\", \"via\": [\"pharmacy\"]}'

SIGHUP opens the data again, and no request is dropped.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The address to listen on; port 0 takes a free port
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    listen: String,
    /// Let a site's pages call the API: https://example.org, or * for all
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<Origin>,
    /// On loopback, also answer to this host name, as a proxy may pass it on
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Raster tiles to lay under the page's map, such as https://tiles.example.org/{z}/{x}/{y}.png
    #[arg(long, value_name = "URL")]
    tiles: Option<Tiles>,
    /// The credit that those tiles ask for [default: their host's name]
    #[arg(long, value_name = "TEXT", requires = "tiles")]
    tiles_credit: Option<String>,
    /// What to log to standard error: off, error, warn, info (each request) or debug
    #[arg(long, value_name = "LEVEL", default_value = "info")]
    log: LevelFilter,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    data: Data,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// The largest request body [default: 65536]
    #[arg(long, value_name = "N")]
    max_body_bytes: Option<usize>,
    /// The most stops in a request [default: 16]
    #[arg(long, value_name = "N")]
    max_stops: Option<usize>,
    /// The most places that the stops of a request list [default: 100]
    #[arg(long, value_name = "N")]
    max_listed: Option<usize>,
    /// The most choices for each stop [default: 5]
    #[arg(long, value_name = "N")]
    max_choices: Option<usize>,
    /// The most routes of a frontier [default: 50]
    #[arg(long, value_name = "N")]
    max_frontier: Option<usize>,
    /// The most characters in a query [default: 500]
    #[arg(long, value_name = "N")]
    max_query_length: Option<usize>,
    /// The most places that a search lists [default: 1000]
    #[arg(long, value_name = "N", value_parser = count)]
    max_results: Option<usize>,
    /// The longest time limit that a request gets [default: 5s]
    #[arg(long, value_name = "TIME", value_parser = time)]
    max_time_limit: Option<Duration>,
    /// How long a client may stall or stay idle [default: 10s]
    #[arg(long, value_name = "TIME", value_parser = time)]
    client_timeout: Option<Duration>,
    /// How many requests are worked on at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = count)]
    workers: Option<usize>,
    /// How many requests may wait for a worker before more get a 503 [default: 64]
    #[arg(long, value_name = "N", value_parser = count)]
    queue: Option<usize>,
    /// The most open connections [default: 1000]
    #[arg(long, value_name = "N", value_parser = count)]
    max_connections: Option<usize>,
}

impl Limits {
    fn config(&self) -> Config {
        let mut config = Config::new();
        config = self.max_body_bytes.into_iter().fold(config, Config::max_body_bytes);
        config = self.max_stops.into_iter().fold(config, Config::max_stops);
        config = self.max_listed.into_iter().fold(config, Config::max_listed);
        config = self.max_choices.into_iter().fold(config, Config::max_choices);
        config = self.max_frontier.into_iter().fold(config, Config::max_frontier);
        config = self.max_query_length.into_iter().fold(config, Config::max_query_length);
        config = self.max_results.into_iter().fold(config, Config::max_results);
        config = self.max_time_limit.into_iter().fold(config, Config::max_time_limit);
        config = self.client_timeout.into_iter().fold(config, Config::client_timeout);
        config = self.workers.into_iter().fold(config, Config::workers);
        config = self.queue.into_iter().fold(config, Config::queue);
        self.max_connections.into_iter().fold(config, Config::max_connections)
    }
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("give a whole number of at least 1")
}

/// Times are typed as for `--time-limit`.
fn time(text: &str) -> Result<Duration, &'static str> {
    let time = Request::new("").time_limit(text).parsed_time_limit().ok();
    time.filter(|time| !time.is_zero()).ok_or("give a time above 0, such as 200ms, 5s or 2min")
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    let config = args.allow_origin.into_iter().fold(args.limits.config(), Config::allow_origin);
    let config = args.allow_host.into_iter().fold(config, Config::allow_host);
    let tiles = args.tiles.map(|tiles| args.tiles_credit.into_iter().fold(tiles, Tiles::credit));
    let has_tiles = tiles.is_some();
    let config = tiles.into_iter().fold(config, Config::tiles);
    // Before the data, so that a port in use is reported at once.
    let listener = TcpListener::bind(&args.listen).with_context(|| {
        format!("--listen: cannot listen on {:?}; give a free HOST:PORT", args.listen)
    })?;
    // The workers have the cores, and moving bytes is a small part of a request.
    let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().div_ceil(4));
    let runtime = Builder::new_multi_thread().worker_threads(threads).enable_all().build()?;
    let signals = runtime.block_on(async { Signals::new() })?;
    let fitting = move |engine: Engine| {
        anyhow::ensure!(
            !has_tiles || engine.space() == Space::Sphere,
            "--tiles: tiles show the Earth, and the data is planar; leave them out"
        );
        Ok(engine)
    };
    let service = Service::new(fitting(args.data.open(true)?)?, config);
    let _log = Log::start(args.log, service.clone());
    let reload = reload::start(service.clone(), move || fitting(args.data.reopen()?));
    runtime.block_on(async {
        let shutdown = signals.listen(reload)?;
        print(format!("Listening on http://{}\n", listener.local_addr()?).as_bytes())?;
        service.serve(listener, shutdown).await
    })?;
    Ok(Outcome::Answer)
}
