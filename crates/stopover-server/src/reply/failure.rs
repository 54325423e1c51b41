//! Every refusal, as the one error object.

use std::fmt::Display;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use schemars::JsonSchema;
use serde::Serialize;

use super::json;

/// Why a request was refused.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "Error")]
pub(crate) struct Failure {
    /// What went wrong.
    error: Details,
    #[serde(skip)]
    status: StatusCode,
}

#[derive(Debug, Serialize, JsonSchema)]
#[schemars(inline)]
struct Details {
    /// What kind of fault it is: an `ErrorCode` or an `HttpCode`. Later releases may add kinds.
    #[schemars(with = "String")]
    code: Code,
    /// The fault and its mend, for people.
    message: String,
    /// The key or parameter that is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    /// Which `via` is at fault, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    via: Option<usize>,
    /// For `ambiguous_place`, up to ten places that the name may stand for. Send the id of one.
    #[serde(skip_serializing_if = "Option::is_none")]
    choices: Option<Box<[stopover::End]>>,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
enum Code {
    Engine(stopover::ErrorCode),
    Http(HttpCode),
}

/// The faults that only a service has.
#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum HttpCode {
    /// The origin or the host name is not allowed.
    Forbidden,
    /// There is no such route.
    NotFound,
    /// The route takes another method.
    MethodNotAllowed,
    /// The body came too slowly.
    Timeout,
    /// The body is too large.
    TooLarge,
    /// The service failed.
    Internal,
    /// The queue is full.
    Overloaded,
}

impl Failure {
    pub(crate) fn new(code: HttpCode, message: impl Display) -> Self {
        let status = match code {
            HttpCode::Forbidden => StatusCode::FORBIDDEN,
            HttpCode::NotFound => StatusCode::NOT_FOUND,
            HttpCode::MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
            HttpCode::Timeout => StatusCode::REQUEST_TIMEOUT,
            HttpCode::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            HttpCode::Internal => StatusCode::INTERNAL_SERVER_ERROR,
            HttpCode::Overloaded => StatusCode::SERVICE_UNAVAILABLE,
        };
        let (code, message) = (Code::Http(code), message.to_string());
        Self { error: Details { code, message, field: None, via: None, choices: None }, status }
    }

    pub(crate) fn invalid(field: Option<&str>, message: impl Display) -> Self {
        let code = Code::Engine(stopover::ErrorCode::InvalidRequest);
        let (message, field) = (message.to_string(), field.map(str::to_owned));
        Self {
            error: Details { code, message, field, via: None, choices: None },
            status: StatusCode::BAD_REQUEST,
        }
    }

    pub(crate) fn in_field(mut self, field: &str) -> Self {
        self.error.field = Some(field.to_owned());
        self
    }

    pub(crate) fn in_via(mut self, via: Option<usize>) -> Self {
        self.error.via = via;
        self
    }

    pub(crate) fn overloaded() -> Self {
        Self::new(HttpCode::Overloaded, "the service is busy; try again in a second")
    }

    pub(crate) fn internal() -> Self {
        Self::new(HttpCode::Internal, "the service failed on this request; see its log")
    }
}

impl From<stopover::Error> for Failure {
    fn from(error: stopover::Error) -> Self {
        if matches!(error.code(), stopover::ErrorCode::Data | stopover::ErrorCode::Internal) {
            // The fault is not the client's, and its message may name their files.
            tracing::error!(%error, "a request failed");
            return Self::internal();
        }
        let mut failure = Self::invalid(error.field(), &error).in_via(error.via());
        failure.error.code = Code::Engine(error.code());
        failure.error.choices = Some(error.choices()).filter(|all| !all.is_empty()).map(Into::into);
        failure
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let mut response = (self.status, json::response(&self)).into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}
