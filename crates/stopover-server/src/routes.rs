//! The routes, and what surrounds each request.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, Method, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use stopover::Engine;
use tower_http::cors::{AllowOrigin, CorsLayer};

use crate::api::{info, openapi, suggest};
use crate::app::App;
use crate::app::guard;
use crate::reply::failure::{Failure, HttpCode};
use crate::reply::json;
use crate::{Config, api, page};

/// The API and the map page, to serve as they are or to [`nest`](Router::nest) under a prefix.
///
/// Limits on connections and on host names belong to the server around the router, so only
/// [`serve`](crate::serve) applies them.
///
/// # Panics
/// If the system cannot start the workers' threads.
pub fn router(engine: impl Into<Arc<Engine>>, config: Config) -> Router {
    build(engine.into(), config, false)
}

pub(crate) fn build(engine: Arc<Engine>, config: Config, checks_host: bool) -> Router {
    let app = Arc::new(App::new(engine, config, checks_host));
    let description = json::text(&openapi::document(&app.config));
    let mut routes = Router::new()
        .route("/v1/route", post(api::route))
        .route("/v1/search", get(api::search))
        .route("/v1/suggest", get(suggest::suggest))
        .route("/v1/info", get(info::info))
        .route("/healthz", get(async || json::response(&serde_json::json!({"status": "ok"}))))
        .route(
            "/openapi.json",
            get(async move || ([(header::CONTENT_TYPE, json::JSON)], description)),
        )
        .merge(page::routes())
        .fallback(async || Failure::new(HttpCode::NotFound, "no such route; see /openapi.json"))
        .method_not_allowed_fallback(async |method: Method| {
            let message = format!("this route does not take {method}; see the Allow header");
            Failure::new(HttpCode::MethodNotAllowed, message)
        });
    if !app.config.origins.is_empty() {
        routes = routes.layer(cors(app.config.clone()));
    }
    routes.layer(from_fn_with_state(Arc::clone(&app), surround)).with_state(app)
}

fn cors(config: Config) -> CorsLayer {
    CorsLayer::new()
        .allow_origin(AllowOrigin::predicate(move |origin, _| guard::admits(&config, origin)))
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::CONTENT_TYPE])
        .expose_headers([header::RETRY_AFTER])
        .max_age(Duration::from_secs(3600))
}

/// Guards, marks and logs a request. The log has the route's pattern and not the address that was
/// asked for, which may hold coordinates.
async fn surround(State(app): State<Arc<App>>, request: Request, next: Next) -> Response {
    let (began, method) = (Instant::now(), request.method().clone());
    let route = request.extensions().get::<MatchedPath>().cloned();
    let host = if app.checks_host { guard::host(&app.config, request.headers()) } else { Ok(()) };
    let mut response = match host.and_then(|()| guard::origin(&app.config, request.headers())) {
        Ok(()) => next.run(request).await,
        Err(failure) => failure.into_response(),
    };
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, app.policy.clone());
    for (name, value) in
        [(header::X_CONTENT_TYPE_OPTIONS, "nosniff"), (header::CACHE_CONTROL, "no-cache")]
    {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    tracing::info!(
        %method,
        route = route.as_ref().map_or("none", MatchedPath::as_str),
        status = response.status().as_u16(),
        ms = began.elapsed().as_micros() as f64 / 1e3,
    );
    response
}
