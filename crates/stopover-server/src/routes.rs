//! The routes, and what surrounds each request.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderValue, Method, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use tower_http::cors::{AllowOrigin, CorsLayer};

use crate::api::{info, openapi, suggest};
use crate::app::App;
use crate::app::guard;
use crate::reply::failure::{Failure, HttpCode};
use crate::reply::json;
use crate::{Config, api, page};

pub(crate) fn build(app: Arc<App>, checks_host: bool) -> Router {
    let description = openapi::text(&app.config);
    let mut routes = Router::new()
        .route("/v1/route", post(api::route))
        .route("/v1/search", get(api::search))
        .route("/v1/suggest", get(suggest::suggest))
        .route("/v1/info", get(info::info))
        .route("/healthz", get(async || json::response(&serde_json::json!({"status": "ok"}))))
        .route("/metrics", get(async |State(app): State<Arc<App>>| app.metrics.response()))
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
    routes.layer(from_fn_with_state((Arc::clone(&app), checks_host), surround)).with_state(app)
}

fn cors(config: Config) -> CorsLayer {
    CorsLayer::new()
        .allow_origin(AllowOrigin::predicate(move |origin, _| guard::admits(&config, origin)))
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::CONTENT_TYPE])
        .expose_headers([header::RETRY_AFTER])
        .max_age(Duration::from_secs(3600))
}

/// Guards, marks and records a request.
async fn surround(
    State((app, checks_host)): State<(Arc<App>, bool)>,
    request: Request,
    next: Next,
) -> Response {
    let mut record = Record {
        app: &app,
        began: Instant::now(),
        method: request.method().clone(),
        route: request.extensions().get::<MatchedPath>().cloned(),
        status: CLIENT_LEFT,
    };
    let host = if checks_host { guard::host(&app.config, request.headers()) } else { Ok(()) };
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
    record.status = response.status().as_u16();
    response
}

/// The status that nginx logs for a request whose client did not wait for the answer.
const CLIENT_LEFT: u16 = 499;

/// Logs and counts a request when it ends, however it ends. It has the route's pattern and not the
/// address that was asked for, which may hold coordinates.
struct Record<'a> {
    app: &'a App,
    began: Instant,
    method: Method,
    route: Option<MatchedPath>,
    status: u16,
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        let Self { app, began, method, route, status } = &*self;
        let (route, took) = (route.as_ref().map_or("none", MatchedPath::as_str), began.elapsed());
        app.metrics.request(route, *status, took);
        tracing::info!(%method, route, status, ms = took.as_micros() as f64 / 1e3);
    }
}
