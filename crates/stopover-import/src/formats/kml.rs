//! The placemarks of KML, as Google Earth and My Maps save them.

use stopover_geo::Point;

use super::mark::Mark;
use crate::Error;
use crate::gather::intake::Intake;
use crate::gather::shape::Shape;
use crate::syntax::xml::{self, Stop, Tag};

pub(crate) fn read(intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    let (path, folders, mark, key) = Default::default();
    xml::walk(source, xml::open(source)?, &mut Reader { intake, path, folders, mark, key })
}

struct Reader<'a, 'b> {
    intake: &'a mut Intake<'b>,
    /// The elements that are open.
    path: Vec<String>,
    /// The names of the folders among them.
    folders: Vec<String>,
    mark: Option<Mark>,
    /// The name of the item of extended data that is open.
    key: String,
}

impl xml::Handler for Reader<'_, '_> {
    fn open(&mut self, tag: &Tag, line: u64) -> Result<(), Stop> {
        match xml::name(tag) {
            "Placemark" if self.mark.is_some() => {
                return Err("a placemark stands inside another".to_owned().into());
            }
            "Placemark" => {
                let mark = self.mark.insert(Mark::new(line, Ok(Shape::default())));
                mark.set("id", &xml::attribute(tag, "id")?.unwrap_or_default())?;
            }
            "Folder" => self.folders.push(String::new()),
            "Data" | "SimpleData" => {
                self.key = xml::attribute(tag, "name")?.unwrap_or_default().into()
            }
            "NetworkLink" => self.intake.sink.skip("a link to another file", Some(line)),
            _ => {}
        }
        self.path.push(xml::name(tag).to_owned());
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<(), Stop> {
        self.path.pop();
        let parent = self.path.last().map_or("", String::as_str);
        match (parent, name, &mut self.mark) {
            (_, "Folder", _) => drop(self.folders.pop()),
            ("Folder", "name", _) => {
                self.folders.last_mut().into_iter().for_each(|it| text.clone_into(it))
            }
            (_, "Placemark", Some(mark)) => {
                mark.set("folder", self.folders.last().map_or("", String::as_str))?;
                self.mark.take().map_or(Ok(()), |mark| mark.add(self.intake))?;
            }
            ("Placemark", "name" | "description" | "address", Some(mark)) => {
                mark.set(name, text)?
            }
            ("Placemark", "phoneNumber", Some(mark)) => mark.set("phone", text)?,
            ("Data", "value", Some(mark)) | (_, "SimpleData", Some(mark)) => {
                mark.set(&self.key, text)?
            }
            ("ExtendedData", _, Some(mark)) => mark.set(name, text)?,
            (_, "coordinates" | "coord", Some(mark)) => {
                mark.grow(text.len())?;
                let is_hole = self.path.iter().any(|open| open == "innerBoundaryIs");
                // A track parts the numbers of its one position with spaces.
                let points = match name {
                    "coord" => position(text.split_whitespace()).map(|point| vec![point]),
                    _ => positions(text),
                };
                match (points, &mut mark.shape) {
                    (Some(points), Ok(shape)) => add(points, parent, is_hole, shape),
                    (_, shape) => *shape = Err("location is not a number"),
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn add(points: Vec<Point>, geometry: &str, is_hole: bool, shape: &mut Shape) {
    match (geometry, shape.polygons.last_mut()) {
        _ if points.is_empty() => {}
        ("LinearRing", Some(rings)) if is_hole => rings.push(points),
        ("LinearRing", _) => shape.polygons.push(vec![points]),
        ("LineString", _) => shape.lines.push(points),
        _ => shape.points.extend(points),
    }
}

/// Reads `lon,lat,height lon,lat,height`, even with spaces beside the commas.
fn positions(text: &str) -> Option<Vec<Point>> {
    let mut tight = String::with_capacity(text.len());
    for part in text.split(',') {
        tight.extend([part.trim(), ","]);
    }
    let tuples = tight.trim_end_matches(',').split_whitespace();
    let mut points: Vec<_> =
        tuples.map(|tuple| position(tuple.split(','))).collect::<Option<_>>()?;
    points.shrink_to_fit();
    Some(points)
}

/// More than three numbers are decimal commas, or positions run together.
fn position<'a>(mut numbers: impl Iterator<Item = &'a str>) -> Option<Point> {
    let point = Point::new(numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?);
    numbers.nth(1).is_none().then_some(point)
}
