//! What all requests share: the data, the workers, the guard and the metrics.

pub(crate) mod example;
pub(crate) mod guard;
mod metrics;
pub(crate) mod naming;
mod pool;
pub(crate) mod towns;

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use axum::http::HeaderValue;
use axum::response::Response;
use stopover::{Cancel, Engine};
use tokio::sync::Semaphore;

use self::example::Example;
use self::metrics::Metrics;
use self::pool::Pool;
use self::towns::Town;
use crate::Config;
use crate::reply::failure::Failure;

pub(crate) struct App {
    loaded: RwLock<Arc<Loaded>>,
    pub(crate) config: Config,
    /// The content security policy.
    pub(crate) policy: HeaderValue,
    pub(crate) metrics: Metrics,
    /// A permit for each of the page's large bodies that may be in memory at once.
    pub(crate) uploads: Semaphore,
    pool: Pool,
}

/// An engine, and what the page has worked out from it.
pub(crate) struct Loaded {
    pub(crate) engine: Arc<Engine>,
    pub(crate) example: OnceLock<Example>,
    pub(crate) towns: OnceLock<Vec<Town>>,
}

impl Loaded {
    fn new(engine: Arc<Engine>) -> Arc<Self> {
        Arc::new(Self { engine, example: OnceLock::new(), towns: OnceLock::new() })
    }
}

impl App {
    pub(crate) fn new(engine: Arc<Engine>, config: Config) -> Self {
        let metrics = Metrics::new(&config);
        Self {
            loaded: Loaded::new(engine).into(),
            pool: Pool::new(&config, &metrics),
            policy: guard::policy(&config),
            uploads: Semaphore::new(config.queue),
            metrics,
            config,
        }
    }

    pub(crate) fn replace(&self, engine: Arc<Engine>) {
        let mut loaded = self.loaded.write().unwrap_or_else(PoisonError::into_inner);
        let old = std::mem::replace(&mut *loaded, Loaded::new(engine));
        // Freeing a large engine takes a while, and no request should wait for that.
        drop(loaded);
        drop(old);
        self.metrics.reloaded(true);
    }

    /// Runs `work` off the async threads, on the data as it is now, unless the service is overloaded.
    pub(crate) async fn work(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, &Loaded, Cancel) -> Result<Response, Failure> + Send + 'static,
    ) -> Result<Response, Failure> {
        let app = Arc::clone(self);
        let loaded = Arc::clone(&self.loaded.read().unwrap_or_else(PoisonError::into_inner));
        self.pool.run(move |cancel| work(&app, &loaded, cancel)).await
    }
}
