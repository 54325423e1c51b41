//! Points, distances, places and detour queries: the geometry under Stopover.
//!
//! A [`Space`] says what a [`Point`]'s two numbers mean and measures between points, on a plane
//! or on the Earth. A [`Lookup`] answers the question that route search asks over and over: which
//! of these points costs the least detour on the way from here to there? [`Places`] holds points
//! with ids and attributes, ordered so that a region is a few ranges of [`PlaceId`]s.
//!
//! ```
//! use stopover_geo::{Lookup, Method, Point, Space};
//!
//! let cafes = [Point::lat_lon(60.1690, 24.9460), Point::lat_lon(60.1750, 24.9300)];
//! let lookup = Lookup::new(Space::Sphere, Method::RTree, &cafes);
//!
//! let (station, hotel) = (Point::lat_lon(60.1713, 24.9415), Point::lat_lon(60.1651, 24.9510));
//! let (cafe, length) = lookup.cheapest(station, hotel).expect("there are cafés");
//! assert_eq!(cafe, 0);
//! assert!(length - Space::Sphere.distance(station, hotel) < 10.0);
//! ```
//!
//! Points convert from `[x, y]` and `(x, y)`, and with the feature `geo-types` from that crate's.
//! The feature `serde` serialises points, boxes and ids.

mod bounds;
#[doc(hidden)]
pub mod box_tree;
mod centroid;
#[cfg(feature = "geo-types")]
mod convert;
#[doc(hidden)]
pub mod ground;
mod leb128;
mod lookup;
mod places;
mod region;
mod space;
#[doc(hidden)]
pub mod store;

pub use bounds::Bounds;
#[doc(hidden)]
pub use bounds::hilbert_key;
pub use centroid::Centroid;
#[cfg(feature = "geo-types")]
#[doc(no_inline)]
pub use geo_types;
pub use lookup::{Lookup, Method, Window};
pub use places::{Place, PlaceId, Places, PlacesBuilder};
pub use region::Ellipse;
pub use space::{EARTH_RADIUS, Point, PointError, Space};
