//! From what was typed for an end to a point.

use stopover_geo::{PlaceId, Point, Space};
use stopover_search::Located;

use crate::output::Units;
use crate::request::{parse_compass, parse_point};
use crate::{End, Engine, Error, ErrorCode, Position, Where};

impl Engine {
    /// Finds the point that `field` of a request stands for, with a note if it is far from the data.
    pub(crate) fn locate(
        &self,
        place: &Where,
        field: &str,
        notes: &mut Vec<String>,
    ) -> Result<End, Error> {
        let space = self.space();
        let point = match place {
            Where::Position(Position::Geographic { .. }) if space == Space::Plane => {
                return Err(Error::invalid(
                    field,
                    "the data is planar; give x and y, not lat and lon",
                ));
            }
            Where::Position(position) => position.point(),
            Where::Text(text)
                if space == Space::Sphere
                    && let Some(point) = parse_compass(text) =>
            {
                point
            }
            Where::Text(text) => {
                match parse_point(text).map_err(|message| Error::invalid(field, message))? {
                    Some([x, y]) if space == Space::Plane => Point::new(x, y),
                    Some([lat, lon]) => Point::lat_lon(lat, lon),
                    None => return self.named(text).map_err(|error| error.in_field(field)),
                }
            }
        };
        space
            .check(point)
            .map_err(|fault| Error::invalid(field, format!("{fault}{}", self.swap_hint(point))))?;
        if let Some(distance) = self.far_outside(point) {
            let (at, distance) = (self.coordinates(point), Units::of(space).length(distance));
            notes.push(format!("{at} lies {distance} outside the data{}", self.swap_hint(point)));
        }
        Ok(End {
            position: Position::new(space, point),
            id: None,
            name: None,
            kind: None,
            off_network: None,
        })
    }

    fn named(&self, text: &str) -> Result<End, Error> {
        match self.index.locate(text) {
            Located::Place(place) => Ok(self.end_at(place)),
            Located::Ambiguous(places) => {
                let choice = |&place: &PlaceId| {
                    let End { position, id, name, kind, .. } = self.end_at(place);
                    let details = [name, kind, self.index.address(place), id];
                    let mut details: Vec<_> = details.into_iter().flatten().collect();
                    details.dedup();
                    format!("\n  {}  {}", self.coordinates(position.point()), details.join(", "))
                };
                let choices: String = places.iter().map(choice).collect();
                let message = format!(
                    "{text:?} fits several places; give the address or the point of one:{choices}"
                );
                Err(Error::new(ErrorCode::AmbiguousPlace, message))
            }
            _ => {
                let form = if self.space() == Space::Plane { "x,y" } else { "lat,lon" };
                let words = text.split_whitespace();
                let street = words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
                let street = street.collect::<Vec<_>>().join(" ");
                let other = if street != text && self.index.locate(&street) != Located::Nowhere {
                    format!("{street:?} without the number")
                } else {
                    "another".to_owned()
                };
                let message = format!(
                    "no place has the name or address {text:?}; try {other}, or give a point as {form}"
                );
                Err(Error::new(ErrorCode::UnknownPlace, message))
            }
        }
    }

    fn end_at(&self, id: PlaceId) -> End {
        let place = self.places().get(id);
        End {
            position: Position::new(self.space(), place.point()),
            id: Some(place.id().to_owned()),
            name: place.name().map(str::to_owned).or_else(|| self.index.address(id)),
            kind: self.index.kind(id).map(Into::into),
            off_network: None,
        }
    }

    /// A point as it would be typed.
    pub(crate) fn coordinates(&self, point: Point) -> String {
        Units::of(self.space()).point(point)
    }

    /// The distance from `point` to the data's box, if that is long for a box of its size.
    fn far_outside(&self, point: Point) -> Option<f64> {
        let (space, bounds) = (self.space(), self.bounds()?);
        let (low, high) = (bounds.min(), bounds.max());
        let nearest =
            Point::new(point.x().max(low.x()).min(high.x()), point.y().max(low.y()).min(high.y()));
        let least = if space == Space::Sphere { 5000.0 } else { 0.0 };
        Some(space.distance(point, nearest))
            .filter(|&distance| distance > space.distance(low, high).max(least))
    }

    /// The end of a message about a point that would lie in the data with its numbers swapped.
    pub(crate) fn swap_hint(&self, point: Point) -> String {
        let (space, swapped) = (self.space(), Point::new(point.y(), point.x()));
        let is_near = |point| space.check(point).is_ok() && self.far_outside(point).is_none();
        if is_near(point) || !is_near(swapped) {
            return String::new();
        }
        let names = if space == Space::Sphere { "latitude and longitude" } else { "x and y" };
        format!("; if you swap {names}, {} lands inside the data", self.coordinates(swapped))
    }
}
