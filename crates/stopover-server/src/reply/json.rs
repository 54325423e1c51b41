//! JSON as the body of a response.

use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::Serialize;

pub(crate) const JSON: &str = "application/json";

pub(crate) fn response(value: &impl Serialize) -> Response {
    ([(header::CONTENT_TYPE, JSON)], text(value)).into_response()
}

pub(crate) fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the service's own types have only string keys") + "\n"
}
