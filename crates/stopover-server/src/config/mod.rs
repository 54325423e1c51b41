//! The limits of a service, and who may use it.

pub(crate) mod tiles;

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use axum::http::Uri;

use self::tiles::Tiles;

/// The limits of a service, and who may use it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    pub(crate) max_body_bytes: usize,
    pub(crate) max_stops: usize,
    pub(crate) max_listed: usize,
    pub(crate) max_choices: usize,
    pub(crate) max_frontier: usize,
    pub(crate) max_query_length: usize,
    pub(crate) max_results: usize,
    pub(crate) max_time_limit: Duration,
    pub(crate) client_timeout: Duration,
    pub(crate) workers: usize,
    pub(crate) queue: usize,
    pub(crate) max_connections: usize,
    pub(crate) origins: Vec<Origin>,
    pub(crate) hosts: Vec<String>,
    pub(crate) tiles: Option<Tiles>,
}

/// Longer times could overflow the clock.
const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);

/// Larger counts are no limit in practice, and could exhaust memory when they size a queue.
const MOST: usize = 1 << 20;

impl Default for Config {
    fn default() -> Self {
        Self {
            max_body_bytes: 64 * 1024,
            max_stops: 16,
            max_listed: 100,
            max_choices: 5,
            max_frontier: 50,
            max_query_length: 500,
            max_results: 1000,
            max_time_limit: Duration::from_secs(5),
            client_timeout: Duration::from_secs(10),
            workers: std::thread::available_parallelism().map_or(1, usize::from),
            queue: 64,
            max_connections: 1000,
            origins: Vec::new(),
            hosts: Vec::new(),
            tiles: None,
        }
    }
}

impl Config {
    /// The default of each limit, and no cross-origin use.
    pub fn new() -> Self {
        Self::default()
    }

    /// A larger body gets a 413. The default is 65,536.
    pub fn max_body_bytes(self, max_body_bytes: usize) -> Self {
        Self { max_body_bytes, ..self }
    }

    /// A request with more stops gets a 400. The default is 16.
    pub fn max_stops(self, max_stops: usize) -> Self {
        Self { max_stops, ..self }
    }

    /// A request whose stops list more places in `among` gets a 400. Each is looked up before the
    /// search begins, whatever its time limit. The default is 100.
    pub fn max_listed(self, max_listed: usize) -> Self {
        Self { max_listed, ..self }
    }

    /// A request for more choices for each stop gets a 400. The default is 5.
    pub fn max_choices(self, max_choices: usize) -> Self {
        Self { max_choices, ..self }
    }

    /// A request for more routes of the frontier gets a 400, and one for all of them gets at most
    /// this many. The default is 50.
    pub fn max_frontier(self, max_frontier: usize) -> Self {
        Self { max_frontier, ..self }
    }

    /// A query of more characters gets a 400. The default is 500.
    pub fn max_query_length(self, max_query_length: usize) -> Self {
        Self { max_query_length, ..self }
    }

    /// A search lists no more places than this, and at least 1. The default is 1,000.
    pub fn max_results(self, max_results: usize) -> Self {
        Self { max_results: max_results.max(1), ..self }
    }

    /// A longer time limit is lowered to this, with a note in the answer. The default is 5 s.
    pub fn max_time_limit(self, max_time_limit: Duration) -> Self {
        Self { max_time_limit: max_time_limit.min(LONGEST), ..self }
    }

    /// How long a client may take to send a body. Under [`serve`](crate::serve), also how long it
    /// may take to send headers, leave an answer unread or stay idle. The default is 10 s.
    pub fn client_timeout(self, client_timeout: Duration) -> Self {
        Self { client_timeout: client_timeout.min(LONGEST), ..self }
    }

    /// How many requests are worked on at once, at least 1. The default is one for each core.
    pub fn workers(self, workers: usize) -> Self {
        Self { workers: workers.max(1), ..self }
    }

    /// How many requests may wait for a worker, at least 1. More get a 503. The default is 64.
    pub fn queue(self, queue: usize) -> Self {
        Self { queue: queue.clamp(1, MOST), ..self }
    }

    /// How many connections [`serve`](crate::serve) holds open, at least 1. More wait to be
    /// accepted. The default is 1,000.
    pub fn max_connections(self, max_connections: usize) -> Self {
        Self { max_connections: max_connections.clamp(1, MOST), ..self }
    }

    /// Lets the pages of one more origin call the API from a browser.
    pub fn allow_origin(mut self, origin: Origin) -> Self {
        self.origins.push(origin);
        self
    }

    /// Lets [`serve`](crate::serve) on a loopback address answer to one more host name, at any
    /// port. It always answers to `localhost`, to IP addresses, and to proxies that send `Via`.
    pub fn allow_host(mut self, name: impl Into<String>) -> Self {
        self.hosts.push(name.into());
        self
    }

    /// Lays raster tiles under the page's map, unless the data is planar. By default the page
    /// asks no other host for anything.
    pub fn tiles(self, tiles: Tiles) -> Self {
        Self { tiles: Some(tiles), ..self }
    }
}

/// A site whose pages may call the API, parsed from `https://example.org`, or from `*` for all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin(String);

impl Origin {
    pub(crate) fn admits(&self, header: &[u8]) -> bool {
        self.0 == "*" || self.0.as_bytes() == header
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl FromStr for Origin {
    type Err = ParseOriginError;

    /// Brings the text into the form that browsers send: lower case, and no default port.
    fn from_str(text: &str) -> Result<Self, ParseOriginError> {
        if text == "*" {
            return Ok(Self(text.to_owned()));
        }
        let uri: Uri = text.to_ascii_lowercase().parse().map_err(|_| ParseOriginError(()))?;
        let (scheme, authority) = (uri.scheme_str().zip(uri.authority()))
            .filter(|(_, authority)| !authority.as_str().contains(['@', '*']))
            .filter(|_| uri.path() == "/" && uri.query().is_none())
            .ok_or(ParseOriginError(()))?;
        Ok(Self(match (scheme, authority.port_u16()) {
            ("http", Some(80)) | ("https", Some(443)) => format!("{scheme}://{}", authority.host()),
            _ => format!("{scheme}://{authority}"),
        }))
    }
}

/// A text is not an [`Origin`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("give a scheme and a host with no path, such as https://example.org, or * for all")]
pub struct ParseOriginError(());
