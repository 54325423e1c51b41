//! Why an index could not be made or a query could not be used.

use std::io;

use stopover_geo::PlaceId;

/// Why an index could not be built or opened, or a query does not fit the data.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A constraint or [`Options::score_by`](crate::Options::score_by) names an attribute that no
    /// place has.
    #[error("no place has the attribute {name:?}{}", hint(.name, .closest.as_deref()))]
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
    /// A constraint orders an attribute that holds numbers by a word.
    #[error("{name:?} holds numbers, but is compared with {value:?}; write the number in digits")]
    #[non_exhaustive]
    ComparedWithWord {
        /// The attribute asked for.
        name: String,
        /// The value in the constraint.
        value: String,
    },
    /// With [`Options::certain`](crate::Options::certain), the query is an address that several
    /// places have.
    #[error("{text:?} fits several places; add the town")]
    #[non_exhaustive]
    Ambiguous {
        /// The address.
        text: String,
        /// Up to ten of the places.
        places: Vec<PlaceId>,
    },
    /// The index's files could not be written or read, are damaged, or belong to other places.
    #[error("search index: {0}")]
    Storage(io::Error),
}

fn hint(name: &str, closest: Option<&str>) -> String {
    match closest {
        Some(key) if name.ends_with(&format!(" {key}")) => format!("; put a comma before {key:?}"),
        Some(key) => format!("; the closest is {key:?}"),
        None => String::new(),
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Storage(cause)
    }
}
