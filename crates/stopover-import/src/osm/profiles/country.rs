//! Where a country lets walkers and riders go otherwise than most do.
//!
//! The lists follow the wiki's page "OSM tags for routing/Access restrictions".

use std::sync::LazyLock;

use country_boundaries::{BOUNDARIES_ODBL_60X30, CountryBoundaries, LatLon};
use stopover_geo::Point;

/// © OpenStreetMap contributors, ODbL.
static BORDERS: LazyLock<CountryBoundaries> = LazyLock::new(|| {
    CountryBoundaries::from_reader(BOUNDARIES_ODBL_60X30).expect("the built-in borders are whole")
});

/// A rule for ways that have no tag on the matter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Custom {
    /// Neither walkers nor bikes may use it.
    MotorsOnly,
    /// It is walked, and bikes are pushed.
    Walking,
    /// It is walked and ridden.
    Riding,
}

/// A type of way, a rule for it, and the countries that have that rule.
const CUSTOMS: [(&str, Custom, &str); 6] = [
    ("trunk", Custom::MotorsOnly, "AT BE CH DK FR HU SK"),
    ("path", Custom::Walking, "AT"),
    ("footway", Custom::Riding, "AU BY IS NO"),
    ("pedestrian", Custom::Riding, "BE BY CN ES FI FR IS IT NO PH SE TH US"),
    ("bridleway", Custom::Riding, "BR GB GR IE OM PH PL RO TH US"),
    ("bridleway", Custom::Walking, "BE SE TR"),
];

/// The rule for a type of way at a point, if its country has one of its own.
pub(super) fn custom(kind: &str, at: Option<Point>) -> Option<Custom> {
    let mut customs =
        CUSTOMS.iter().filter(|custom| custom.0 == kind.trim_end_matches("_link")).peekable();
    customs.peek()?;
    let at = LatLon::new(at?.lat(), at?.lon()).ok()?;
    customs.find(|it| it.2.split(' ').any(|country| BORDERS.is_in(at, country))).map(|it| it.1)
}
