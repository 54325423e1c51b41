//! Bad input, in the one form that the command line, `batch` and HTTP all report.

use std::fmt;

use serde::Serialize;

use crate::End;

/// What kind of fault an error is. In JSON it is the name in snake case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The request is not JSON of the right shape.
    InvalidJson,
    /// A value of the request is malformed, or does not go with the others or with the data.
    InvalidRequest,
    /// No place has the name or address given for an end or a stop.
    UnknownPlace,
    /// Several places have the name or address given for an end or a stop.
    AmbiguousPlace,
    /// An end is too far from any usable street.
    OffNetwork,
    /// A file or an index folder cannot be read or written.
    Data,
    /// Stopover itself failed.
    Internal,
}

/// Why a request or a file was refused. Having no route is not an error: see
/// [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Error {
    code: ErrorCode,
    message: String,
    /// The request's key that is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    /// Which `via` is at fault, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    via: Option<usize>,
    /// The places that an ambiguous name may stand for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    choices: Vec<End>,
}

// The coordinates of a place are never NaN.
impl Eq for Error {}

impl Error {
    pub(crate) fn new(code: ErrorCode, message: impl fmt::Display) -> Self {
        Self { code, message: message.to_string(), field: None, via: None, choices: Vec::new() }
    }

    pub(crate) fn invalid(field: &str, message: impl fmt::Display) -> Self {
        Self::new(ErrorCode::InvalidRequest, message).in_field(field)
    }

    pub(crate) fn ambiguous(message: impl fmt::Display, choices: Vec<End>) -> Self {
        Self { choices, ..Self::new(ErrorCode::AmbiguousPlace, message) }
    }

    pub(crate) fn data(message: impl fmt::Display) -> Self {
        Self::new(ErrorCode::Data, message)
    }

    pub(crate) fn in_field(self, field: &str) -> Self {
        Self { field: Some(field.to_owned()), ..self }
    }

    /// A fault of a `field` of the `via` at `index`.
    pub(crate) fn in_stop(field: &str, index: usize, message: &str) -> Self {
        Self::invalid(field, format!("in stop {}, {message}", index + 1)).of_stop(index)
    }

    fn of_stop(self, index: usize) -> Self {
        Self { via: Some(index + 1), ..self }
    }

    /// Blames the `via` at `index`, unless a field of the whole request is at fault.
    pub(crate) fn in_via(self, index: usize) -> Self {
        match self.field.as_deref() {
            Some("query") => self.in_field("via").of_stop(index),
            Some("among") => {
                Self { message: format!("in stop {}, {self}", index + 1), ..self }.of_stop(index)
            }
            _ => self,
        }
    }

    /// What kind of fault it is.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    /// The request's key that is at fault, such as `limit` or `score_by`.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// Which `via` is at fault, counted from 1.
    pub fn via(&self) -> Option<usize> {
        self.via
    }

    /// For [`ErrorCode::AmbiguousPlace`], up to ten places that the name may stand for, the most
    /// prominent first. The id of each names it alone.
    pub fn choices(&self) -> &[End] {
        &self.choices
    }

    /// The error object: `{"error": {"code": …, "message": …}}`.
    pub fn to_json(&self) -> String {
        serde_json::json!({ "error": self }).to_string()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<stopover_import::Error> for Error {
    fn from(cause: stopover_import::Error) -> Self {
        Self::data(cause)
    }
}
