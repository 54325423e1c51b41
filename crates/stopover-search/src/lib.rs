//! Finds the places that a query means: by kind in many languages, by need, by name, and by
//! constraints on their attributes.
//!
//! An [`Index`] is built once over [`Places`]. Preparing a [`Query`] against
//! it gives a [`Matcher`], which yields scored [`Hit`]s for the whole data or for a region alone.
//! A keyword that names a kind, such as "coffee shop" or "apteekki", finds the places of that kind
//! and not those that merely mention the word: a route takes the nearest match, so one wrong match
//! makes it wrong. For the same reason each matcher has a [reading](Matcher::reading) to show, and
//! [notes](Matcher::notes) on whatever was mended or dropped. Scores lie between 0 and 1, and
//! compare between queries. The index also [locates](Index::locate) a place by name or address, and
//! [suggests](Index::suggest) completions.
//!
//! ```
//! use stopover_geo::{PlacesBuilder, Point, Space};
//! use stopover_search::{Index, Options};
//!
//! let mut places = PlacesBuilder::new(Space::Sphere);
//! places.push("a", Point::lat_lon(60.165, 24.938), [("amenity", "cafe"), ("name", "Ekberg")])?;
//! places.push("b", Point::lat_lon(60.168, 24.941), [("shop", "shoes"), ("name", "Coffee")])?;
//! let places = places.finish();
//!
//! let index = Index::build(&places)?;
//! let hits = index.prepare(&"coffee shops".parse()?, &Options::new())?.all();
//! assert_eq!(hits.len(), 1);
//! assert_eq!(places.get(hits[0].place).name(), Some("Ekberg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default feature `hours` adds opening hours, and re-exports the types of `stopover-hours`.
//! Without it no time zones, borders or holidays are compiled, and the index's files are the same.
//! Either way, words such as "open now" in a query are passed over with a [`Note::OpeningTime`].
//!
//! The feature `serde` serializes queries and times as their text, and results by their fields.
//!
//! The vocabulary is derived from the iD editor's tagging schema (ISC licence, © iD Contributors),
//! name-suggestion-index (BSD 3-Clause, © its contributors) and the SCOWL word lists (© Kevin
//! Atkinson). Its needs, qualifiers and glossaries are model-labelled.

mod corpus;
mod error;
mod index;
mod language;
mod locate;
mod matcher;
mod note;
mod query;
mod read;
#[cfg(feature = "serde")]
mod textual;

pub use error::Error;
pub use index::Index;
pub use index::suggest::Suggestion;
pub use locate::Located;
pub use matcher::{Hit, Matcher, Options};
pub use note::Note;
pub use query::{ParseQueryError, Query};
pub use stopover_geo::{PlaceId, Places};
#[cfg(feature = "hours")]
pub use stopover_hours::{Diary, Hours, LocalTime, ParseTimeError, Span, Zone};
#[doc(hidden)]
pub use {
    language::forms::loose_key,
    language::glossary::glossary_keys,
    language::situation::situation_keys,
    language::words::{name_key, phrase_key},
    locate::Finding,
    locate::link::Link,
};
