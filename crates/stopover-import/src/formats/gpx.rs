//! The waypoints of GPX.

use stopover_geo::Point;

use super::mark::Mark;
use super::table::number::degrees;
use crate::Error;
use crate::gather::intake::Intake;
use crate::gather::shape::Shape;
use crate::syntax::xml::{self, Stop, Tag};

/// Elements, Garmin's extensions among them, that have other names as attributes.
const KEYS: [(&str, &str); 9] = [
    ("desc", "description"),
    ("cmt", "comment"),
    ("sym", "symbol"),
    ("src", "source"),
    ("url", "website"),
    ("text", "website:title"),
    ("StreetAddress", "address"),
    ("PostalCode", "postcode"),
    ("PhoneNumber", "phone"),
];

pub(crate) fn read(intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    xml::walk(source, xml::open(source)?, &mut Reader { intake, mark: None, depth: 0 })
}

struct Reader<'a, 'b> {
    intake: &'a mut Intake<'b>,
    mark: Option<Mark>,
    depth: usize,
}

impl xml::Handler for Reader<'_, '_> {
    fn open(&mut self, tag: &Tag, line: u64) -> Result<(), Stop> {
        self.depth += 1;
        match (self.depth, xml::name(tag), &mut self.mark) {
            (2, "wpt", _) => {
                let shape = match (xml::attribute(tag, "lon")?, xml::attribute(tag, "lat")?) {
                    (Some(lon), Some(lat)) => (degrees(&lon, ['E', 'W'])
                        .zip(degrees(&lat, ['N', 'S'])))
                    .map(|(lon, lat)| Shape::from(Point::new(lon, lat)))
                    .ok_or("location is not a number"),
                    _ => Err("no location"),
                };
                self.mark = Some(Mark::new(line, shape));
            }
            (2, "rte" | "trk", _) => {
                self.intake.sink.skip("a route or track, not a waypoint", Some(line))
            }
            (3, "link", Some(mark)) => {
                mark.set("website", &xml::attribute(tag, "href")?.unwrap_or_default())?
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Stop> {
        self.depth -= 1;
        match (self.depth, name, &mut self.mark) {
            (1, ..) => self.mark.take().map_or(Ok(()), |mark| mark.add(self.intake))?,
            // This is the media type of a link, and no kind of place.
            (3, "type", _) if text.contains('/') => {}
            (.., Some(mark)) => {
                let key = KEYS.iter().find(|(own, _)| *own == name).map_or(name, |(_, key)| key);
                mark.set(key, text)?;
            }
            _ => {}
        }
        Ok(())
    }
}
