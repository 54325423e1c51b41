//! How to search, and for how long.

use std::time::Duration;

use crate::{Algorithm, Cancel};

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) algorithm: Algorithm,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) work_budget: u64,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) parallel: bool,
    /// Whether to look for the shortest route when none fits the limit.
    pub(crate) explain: bool,
    /// Whether any route under the limit will do for the shortest.
    pub(crate) settles: bool,
    /// Whether to stop once the bounds [prove loose](crate::Travel::is_loose).
    pub(crate) stops_if_loose: bool,
    /// Whether the answer can do without a route from this search, so that even its first may be cut short.
    pub(crate) is_spare: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Exact,
            time_limit: Some(Duration::from_secs(1)),
            work_budget: u64::MAX,
            cancel: None,
            parallel: true,
            explain: true,
            settles: false,
            stops_if_loose: false,
            is_spare: false,
        }
    }
}
