//! The public front: a service, and the two short ways to one.

use std::net::TcpListener;
use std::sync::Arc;
use std::{fmt, io};

use axum::Router;
use stopover::Engine;

use crate::app::App;
use crate::{Config, routes, server};

/// The workers, limits and metrics of one service, whose data can be replaced while it runs. Its
/// clones are the same service.
///
/// ```
/// use stopover::Engine;
/// use stopover_server::{Config, Service};
///
/// let service = Service::new(Engine::sample()?, Config::new());
/// let app = axum::Router::new().nest("/trips", service.router());
/// service.replace(Engine::builder().bytes("kiosks", "name,lat,lon\nKiosk,60.17,24.94").open()?);
/// # Ok::<(), stopover::Error>(())
/// ```
#[derive(Clone)]
pub struct Service(Arc<App>);

impl Service {
    /// Starts the workers.
    ///
    /// # Panics
    /// If the system cannot start their threads.
    pub fn new(engine: impl Into<Arc<Engine>>, config: Config) -> Self {
        Self(Arc::new(App::new(engine.into(), config)))
    }

    /// Answers from `engine` from now on. Requests that are under way finish on the old one.
    pub fn replace(&self, engine: impl Into<Arc<Engine>>) {
        self.0.replace(engine.into());
    }

    /// The API and the map page, to serve as they are or to [`nest`](Router::nest) under a prefix.
    ///
    /// Limits on connections and on host names belong to the server around the router, so only
    /// [`serve`](Self::serve) applies them.
    pub fn router(&self) -> Router {
        routes::build(Arc::clone(&self.0), false)
    }

    /// Serves HTTP/1.1 until `shutdown` completes, and then until the running requests are answered.
    ///
    /// # Errors
    /// When the listener cannot be used.
    ///
    /// # Panics
    /// Outside a Tokio runtime with I/O and time.
    pub async fn serve(
        &self,
        listener: TcpListener,
        shutdown: impl Future<Output = ()>,
    ) -> io::Result<()> {
        let is_loopback = listener.local_addr()?.ip().to_canonical().is_loopback();
        let routes = routes::build(Arc::clone(&self.0), is_loopback);
        server::run(listener, routes, &self.0.config, shutdown).await
    }

    /// Counts in `/metrics` a line that your log had to drop.
    pub fn count_dropped_log_line(&self) {
        self.0.metrics.dropped_lines.inc();
    }

    /// Counts in `/metrics` new data that could not be opened.
    pub fn count_failed_reload(&self) {
        self.0.metrics.reloaded(false);
    }
}

impl fmt::Debug for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Service").field(&self.0.config).finish()
    }
}

/// The [routes](Service::router) of a new [`Service`].
///
/// # Panics
/// If the system cannot start the workers' threads.
pub fn router(engine: impl Into<Arc<Engine>>, config: Config) -> Router {
    Service::new(engine, config).router()
}

/// [Runs](Service::serve) a new [`Service`] until `shutdown` completes.
///
/// ```no_run
/// # async fn run() -> Result<(), Box<dyn std::error::Error>> {
/// let listener = std::net::TcpListener::bind("127.0.0.1:8080")?;
/// let (engine, config) = (stopover::Engine::sample()?, stopover_server::Config::new());
/// stopover_server::serve(listener, engine, config, std::future::pending()).await?;
/// # Ok(()) }
/// ```
///
/// # Errors
/// When the listener cannot be used.
///
/// # Panics
/// Outside a Tokio runtime with I/O and time, or if the system cannot start the workers' threads.
pub async fn serve(
    listener: TcpListener,
    engine: impl Into<Arc<Engine>>,
    config: Config,
    shutdown: impl Future<Output = ()>,
) -> io::Result<()> {
    Service::new(engine, config).serve(listener, shutdown).await
}
