//! What a user is told about how a query was read.

use std::fmt;

use crate::hours::LocalTime;

/// Something that the user should know about how a query was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// A keyword matched nothing, so a near spelling was used.
    #[non_exhaustive]
    NearSpelling {
        /// The keyword in the query.
        typed: String,
        /// What it was taken for.
        taken: String,
    },
    /// A keyword is no kind's name, but is related to some, as "espresso" is to cafés.
    #[non_exhaustive]
    RelatedKind {
        /// The keyword in the query.
        typed: String,
        /// The labels of the kinds that it was taken for.
        taken: String,
    },
    /// A keyword names a kind that the data lacks, so the hits only mention it.
    #[non_exhaustive]
    OnlyMentions {
        /// The keyword in the query.
        keyword: String,
    },
    /// Every hit scores 0, because none has a number as the attribute to score by.
    #[non_exhaustive]
    NoScores {
        /// The query, as it is displayed.
        query: String,
        /// The attribute of [`Options::score_by`](crate::Options::score_by).
        attribute: String,
    },
    /// There is no hit, because every place that matches is closed.
    #[non_exhaustive]
    AllClosed {
        /// The query, as it is displayed.
        query: String,
        /// The time of [`Options::open_at`](crate::Options::open_at).
        time: LocalTime,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NearSpelling { typed, taken } => {
                write!(f, "nothing matches {typed:?}, so it was taken for {taken:?}")
            }
            Self::RelatedKind { typed, taken } => write!(f, "{typed:?} was taken for {taken:?}"),
            Self::NoScores { query, attribute } => {
                write!(
                    f,
                    "no place that matches {query:?} has a number as {attribute:?}, so all score 0"
                )
            }
            Self::AllClosed { query, time } => {
                write!(f, "every place that matches {query:?} is closed at {time}")
            }
            Self::OnlyMentions { keyword } => {
                write!(
                    f,
                    "no place is of the kind {keyword:?}, so places that mention it were taken"
                )
            }
        }
    }
}
