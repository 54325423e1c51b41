//! What a user is told about how a query was read.

use std::fmt;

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
    /// A keyword is no kind's name, but a need or a term that some kinds serve, as "aspirin" is.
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
    /// The data lacks a kind, so a wider or a second-best one was used.
    #[non_exhaustive]
    OtherKind {
        /// The labels of the kinds that the data lacks.
        wanted: String,
        /// The labels of the kinds that stand in.
        taken: String,
    },
    /// No place of the kind matches a word that was to narrow it.
    #[non_exhaustive]
    Dropped {
        /// The words in the query.
        keyword: String,
        /// The reading that it was to narrow.
        subject: String,
        /// Whether it is a need that other places serve.
        is_errand: bool,
    },
    /// Words say when a place is to be open, which only `Options::open_at` can ask, with the
    /// feature `hours`.
    #[non_exhaustive]
    OpeningTime {
        /// The words in the query.
        text: String,
    },
    /// One of several alternatives matches nothing.
    #[non_exhaustive]
    Unmatched {
        /// The words in the query.
        keyword: String,
    },
    /// What was to be left out matches nothing.
    #[non_exhaustive]
    NothingLeftOut {
        /// The words in the query.
        keyword: String,
    },
    /// One stop names several kinds, of which any one will do.
    #[non_exhaustive]
    SeveralKinds {
        /// Their labels.
        kinds: String,
    },
    /// A need or a qualifier is also the name of a place, which was taken.
    #[non_exhaustive]
    TakenAsName {
        /// The words in the query.
        typed: String,
        /// What they would mean otherwise.
        usual: String,
    },
    /// Several places have a name, and any of them was allowed.
    #[non_exhaustive]
    Namesakes {
        /// The name.
        name: String,
        /// How many were allowed.
        count: usize,
    },
    /// No match is near the place that the query names, so the closest were taken.
    #[non_exhaustive]
    NoneNear {
        /// That place.
        place: String,
        /// The distance to the closest match.
        metres: u64,
    },
    /// The data cannot confirm a part of an address, such as its country.
    #[non_exhaustive]
    PassedOver {
        /// That part.
        text: String,
    },
    /// A name or an address exists, but not in the town or postcode given with it.
    #[non_exhaustive]
    Elsewhere {
        /// The name or the address.
        place: String,
        /// The town or postcode given.
        asked: String,
        /// The towns or postcodes that it has, as far as the data states them.
        towns: Vec<String>,
    },
    /// The data has an address's street, but not its number.
    #[non_exhaustive]
    NoSuchHouse {
        /// The address.
        typed: String,
        /// The street's numbers that are nearest to it.
        nearest: Vec<String>,
    },
    /// No house has an address's number as it was written, so those that go by it were taken.
    #[non_exhaustive]
    OtherHouse {
        /// The address.
        typed: String,
        /// The addresses of those houses.
        taken: String,
    },
    /// A house is not mapped, so its point was reckoned between two that are.
    #[non_exhaustive]
    Interpolated {
        /// The address.
        typed: String,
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
    #[cfg(feature = "hours")]
    #[non_exhaustive]
    AllClosed {
        /// The query, as it is displayed.
        query: String,
        /// The time of [`Options::open_at`](crate::Options::open_at).
        time: stopover_hours::LocalTime,
    },
}

impl Note {
    /// Its kind in snake case, and the values in its message by name.
    #[doc(hidden)]
    pub fn facts(&self) -> (&'static str, Vec<(&'static str, String)>) {
        macro_rules! facts {
            ($code:literal: $($field:ident),*) => {
                ($code, vec![$((stringify!($field), $field.to_string())),*])
            };
        }
        match self {
            Self::NearSpelling { typed, taken } => facts!("near_spelling": typed, taken),
            Self::RelatedKind { typed, taken } => facts!("related_kind": typed, taken),
            Self::OnlyMentions { keyword } => facts!("only_mentions": keyword),
            Self::OtherKind { wanted, taken } => facts!("other_kind": wanted, taken),
            Self::Dropped { keyword, subject, .. } => facts!("dropped": keyword, subject),
            Self::OpeningTime { text } => facts!("opening_time": text),
            Self::Unmatched { keyword } => facts!("unmatched": keyword),
            Self::NothingLeftOut { keyword } => facts!("nothing_left_out": keyword),
            Self::SeveralKinds { kinds } => facts!("several_kinds": kinds),
            Self::TakenAsName { typed, usual } => facts!("taken_as_name": typed, usual),
            Self::Namesakes { name, count } => facts!("namesakes": name, count),
            Self::NoneNear { place, metres } => facts!("none_near": place, metres),
            Self::PassedOver { text } => facts!("passed_over": text),
            Self::Elsewhere { place, asked, .. } => facts!("elsewhere": place, asked),
            Self::NoSuchHouse { typed, nearest } => {
                let nearest = nearest.join(", ");
                facts!("no_such_house": typed, nearest)
            }
            Self::OtherHouse { typed, taken } => facts!("other_house": typed, taken),
            Self::Interpolated { typed } => facts!("interpolated": typed),
            Self::NoScores { query, attribute } => facts!("no_scores": query, attribute),
            #[cfg(feature = "hours")]
            Self::AllClosed { query, time } => facts!("all_closed": query, time),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NearSpelling { typed, taken } => {
                write!(f, "nothing matches {typed:?}, so it was taken for {taken:?}")
            }
            Self::RelatedKind { typed, taken } => write!(f, "{typed:?} was taken for {taken:?}"),
            Self::OtherKind { wanted, taken } => {
                write!(f, "the data has no {wanted}, so {taken:?} was taken")
            }
            Self::Dropped { keyword, subject, is_errand } => {
                write!(f, "{keyword:?} was dropped, since it fits no {subject}")?;
                f.write_str(if *is_errand { "; give it a stop of its own" } else { "" })
            }
            Self::OpeningTime { text } => {
                let mend = if cfg!(feature = "hours") {
                    "use --open-at"
                } else {
                    "build with the cargo feature `hours`"
                };
                write!(f, "{text:?} was passed over; to leave out what is closed, {mend}")
            }
            Self::Unmatched { keyword } => {
                write!(f, "nothing matches {keyword:?}, so the rest was used")
            }
            Self::NothingLeftOut { keyword } => {
                write!(f, "nothing matches {keyword:?}, so nothing was left out for it")
            }
            Self::SeveralKinds { kinds } => {
                write!(f, "this stop is at any one {kinds}; to visit each, give each its own via")
            }
            Self::TakenAsName { typed, usual } => {
                write!(f, "{typed:?} was taken as a name; for {usual}, write \"any {typed}\"")
            }
            Self::Namesakes { name, count } => {
                write!(
                    f,
                    "{count} places fit {name:?}, and any will do; an address or an id picks one"
                )
            }
            Self::NoneNear { place, metres } => {
                write!(f, "no match is near {place}; the closest is {metres} m from it")
            }
            Self::PassedOver { text } => {
                write!(f, "the data cannot confirm {text:?}, so that was passed over")
            }
            Self::Elsewhere { place, asked, towns } if towns.is_empty() => {
                write!(f, "{place:?} is in the data, but not in {asked}")
            }
            Self::Elsewhere { place, asked, towns } => {
                let towns = towns[..towns.len().min(5)].join(", ");
                write!(f, "{place:?} is not in {asked}, only in {towns}")
            }
            Self::NoSuchHouse { typed, nearest } => {
                write!(f, "the data has the street of {typed:?}, but no such house in it; ")?;
                match &nearest[..] {
                    [] => f.write_str("it has no numbers there, so try the street alone"),
                    all => write!(
                        f,
                        "try its nearest numbers, {}, or the street alone",
                        all.join(", ")
                    ),
                }
            }
            Self::OtherHouse { typed, taken } => write!(f, "{typed:?} was taken for {taken}"),
            Self::Interpolated { typed } => {
                write!(
                    f,
                    "{typed:?} is not mapped as a house, so it was placed between its neighbours"
                )
            }
            Self::NoScores { query, attribute } => {
                write!(
                    f,
                    "no place that matches {query:?} has a number as {attribute:?}, so all score 0"
                )
            }
            #[cfg(feature = "hours")]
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
