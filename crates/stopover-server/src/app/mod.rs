//! What all requests share: the engine, its workers, the guard and an example trip.

pub(crate) mod example;
pub(crate) mod guard;
pub(crate) mod naming;
mod pool;

use std::sync::{Arc, OnceLock};

use axum::http::HeaderValue;
use axum::response::Response;
use stopover::{Cancel, Engine};

use self::example::Example;
use self::pool::Pool;
use crate::Config;
use crate::reply::failure::Failure;

pub(crate) struct App {
    pub(crate) engine: Arc<Engine>,
    pub(crate) config: Config,
    pub(crate) example: OnceLock<Example>,
    pub(crate) checks_host: bool,
    /// The content security policy.
    pub(crate) policy: HeaderValue,
    pool: Pool,
}

impl App {
    pub(crate) fn new(engine: Arc<Engine>, config: Config, checks_host: bool) -> Self {
        let pool = Pool::new(config.workers, config.queue);
        let policy = guard::policy(&config);
        Self { engine, config, example: OnceLock::new(), checks_host, policy, pool }
    }

    /// Runs `work` off the async threads, unless the service is overloaded.
    pub(crate) async fn work(
        self: Arc<Self>,
        work: impl FnOnce(&Self, Cancel) -> Result<Response, Failure> + Send + 'static,
    ) -> Result<Response, Failure> {
        let app = Arc::clone(&self);
        self.pool.run(move |cancel| work(&app, cancel)).await
    }
}
