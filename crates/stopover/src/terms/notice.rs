//! What a user should know about an answer, for people and for programs.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use stopover_search::Note;

/// A warning, or how a request was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Notice {
    /// What kind of notice it is, such as `near_spelling`. Later releases may add kinds.
    pub code: String,
    /// In words, as `notes` has it.
    pub message: String,
    /// The `via` that it is about, counted from 1; of several, the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub via: Option<usize>,
    /// The request's key that it is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// The values in the message, by name, as it shows them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub details: BTreeMap<String, String>,
}

impl Notice {
    #[doc(hidden)]
    pub fn new(code: &str, message: impl Into<String>) -> Self {
        let (via, field, details) = Default::default();
        Self { code: code.to_owned(), message: message.into(), via, field, details }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn in_field(self, field: &str) -> Self {
        Self { field: Some(field.to_owned()), ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with(mut self, name: &str, value: impl fmt::Display) -> Self {
        self.details.insert(name.to_owned(), value.to_string());
        self
    }

    /// Says that it is about the `via` at `index`.
    pub(crate) fn of_stop(self, index: usize) -> Self {
        Self { via: Some(index + 1), field: None, ..self }
    }

    pub(crate) fn of_query(note: &Note, field: &str) -> Self {
        let (code, details) = note.facts();
        let notice = Self::new(code, note.to_string()).in_field(field);
        details.into_iter().fold(notice, |notice, (name, value)| notice.with(name, value))
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

pub(crate) fn messages(notices: &[Notice]) -> Vec<String> {
    notices.iter().map(|notice| notice.message.clone()).collect()
}
