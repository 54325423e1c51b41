//! The engine's errors, on their way to Python.

use std::any::Any;
use std::fmt::Display;

use pyo3::prelude::*;
use serde_json::json;
use stopover::ErrorCode;

/// An error object, in JSON.
#[derive(Debug)]
pub(crate) struct Fault(pub(crate) String);

impl Fault {
    fn new(code: ErrorCode, field: Option<&str>, message: impl Display) -> Self {
        let error = json!({"code": code, "message": message.to_string(), "field": field});
        Self(json!({ "error": error }).to_string())
    }

    pub(crate) fn invalid<'a>(field: impl Into<Option<&'a str>>, message: impl Display) -> Self {
        Self::new(ErrorCode::InvalidRequest, field.into(), message)
    }

    pub(crate) fn internal(message: impl Display) -> Self {
        Self::new(ErrorCode::Internal, None, message)
    }

    pub(crate) fn panic(cause: Box<dyn Any + Send>) -> Self {
        let said = cause.downcast_ref::<String>().map(String::as_str);
        let said = said.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        Self::internal(format!("{said}; this is a bug in Stopover, so please report it"))
    }
}

impl From<stopover::Error> for Fault {
    fn from(error: stopover::Error) -> Self {
        Self(error.to_json())
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidJson, None, error)
    }
}

impl From<Fault> for PyErr {
    fn from(Fault(json): Fault) -> Self {
        Python::attach(|py| {
            let errors = py.import("stopover._errors");
            let raised = errors.and_then(|errors| errors.call_method1("from_json", (json,)));
            raised.map_or_else(|failure| failure, Self::from_value)
        })
    }
}
