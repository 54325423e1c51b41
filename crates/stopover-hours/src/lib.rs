//! When places are open, and what time it is there.
//!
//! A [`LocalTime`] is what the clocks on the wall show, and a [`Zone`] knows how those clocks run
//! at a point on Earth. A [`Diary`] gives the [`Span`]s in which each place is open, going by its
//! hours in OpenStreetMap's syntax, its country's holidays and the sun. Diaries are made by
//! `stopover-search`, which re-exports these types under its default feature `hours`.
//!
//! ```
//! use stopover_geo::{Point, Space};
//! use stopover_hours::Zone;
//!
//! let zone = Zone::at(Space::Sphere, Point::lat_lon(60.17, 24.94));
//! assert_eq!(zone.name(), Some("Europe/Helsinki"));
//!
//! // The clocks go forward in this night.
//! let evening = zone.parse("2025-03-29 11pm")?;
//! assert_eq!(zone.after(evening, 8.0 * 3600.0).to_string(), "2025-03-30 08:00");
//! # Ok::<(), stopover_hours::ParseTimeError>(())
//! ```
//!
//! The feature `serde` serializes a time as its text, and [`Hours`] by name.
//!
//! The borders of countries and time zones are built in. They are © OpenStreetMap contributors,
//! under the ODbL, the latter by way of timezone-boundary-builder. Holidays come with the
//! `opening-hours` crate, from Nager.Date.

mod condition;
mod diary;
mod rules;
mod spelling;
mod time;
mod zone;

pub use diary::{Diary, Span};
#[doc(hidden)]
pub use diary::{HoursAt, Shelf};
pub use rules::Hours;
pub use time::{LocalTime, ParseTimeError};
pub use zone::Zone;
