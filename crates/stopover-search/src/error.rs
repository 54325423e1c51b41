//! Why an index could not be made or a query could not be used.

use std::io;

/// Why an index could not be built or opened, or a query does not fit the data.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A constraint or [`Options::score_by`](crate::Options::score_by) names an attribute that no
    /// place has.
    #[error("no place has the attribute {name:?}{}", .closest.as_ref().map(|key| format!("; the closest is {key:?}")).unwrap_or_default())]
    #[non_exhaustive]
    UnknownAttribute {
        /// The attribute asked for.
        name: String,
        /// The most similar attribute, unless the data has none.
        closest: Option<String>,
    },
    /// The attribute to score by is never a number.
    #[error("cannot score by {name:?}, since none of its values is a number")]
    #[non_exhaustive]
    NotNumeric {
        /// The attribute asked for.
        name: String,
    },
    /// The index's files could not be written or read, are damaged, or belong to other places.
    #[error("search index: {0}")]
    Storage(io::Error),
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Storage(cause)
    }
}
