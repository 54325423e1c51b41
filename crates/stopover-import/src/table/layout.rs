//! How a table's cells are to be read, decided from its header and its first rows.

use std::borrow::Cow;

use stopover_geo::{Point, Space};

use super::header::{Header, Location};
use super::rows::Row;
use super::{number, wkt};
use crate::settings::Settings;
use crate::shape::{DEGREES_OR_PLANAR, fits_degrees};
use crate::source::Source;
use crate::{DecimalMark, Error, aliases, text};

pub(super) struct Layout {
    pub(super) space: Space,
    location: Location,
    mark: DecimalMark,
    attributes: Vec<Attribute>,
}

struct Attribute {
    column: usize,
    key: String,
    /// Set if the column holds numbers, which are then stored in their plain form.
    mark: Option<DecimalMark>,
}

impl Layout {
    pub(super) fn new(
        source: &Source,
        header: &Header,
        sample: &[Row],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let location = header.location;
        let space = match (location, settings.space) {
            (Location::Degrees { .. } | Location::LatLon(_), _) => Space::Sphere,
            (Location::Planar { .. }, _) | (Location::Unstated { .. }, None) => Space::Plane,
            (_, Some(space)) => space,
            (Location::Wkt(column), None) => wkt_space(source, cells(sample, column))?,
        };
        let others = (0..header.keys.len())
            .filter(|column| !location.columns().contains(column) && Some(*column) != header.id);
        let numeric: Vec<_> =
            others.clone().filter(|&column| holds_numbers(sample, column)).collect();
        let mark = match settings.decimal_mark {
            Some(mark) => mark,
            None => decimal_mark(source, header, space, sample, &numeric)?,
        };
        let attribute = |column| {
            // Where commas part the cells, a quoted "1,2" is more likely a list than a number.
            let own = number::commonest_mark(cells(sample, column))
                .filter(|&own| own == DecimalMark::Point || header.delimiter != b',');
            let mark = numeric.contains(&column).then(|| own.unwrap_or(mark));
            Attribute { column, key: header.keys[column].clone(), mark }
        };
        let mut attributes: Vec<_> = others.map(attribute).collect();
        // A column of codes, such as a timetable's `location_type`, names nothing.
        let worded: Vec<_> = attributes.iter().filter(|it| it.mark.is_none()).collect();
        let copies: Vec<_> = aliases::stand_ins(worded.iter().map(|it| it.key.as_str()))
            .filter(|(key, _)| !header.keys.iter().any(|taken| taken == key))
            .map(|(key, at)| Attribute { column: worded[at].column, key: key.into(), mark: None })
            .collect();
        attributes.extend(copies);
        Ok(Self { space, location, mark, attributes })
    }

    /// The error is the reason to skip the row.
    pub(super) fn point(&self, row: &Row) -> Result<Point, &'static str> {
        let [x, y] = self.location.columns().map(|column| row.cell(column));
        if x.is_empty() || y.is_empty() {
            return Err("no location");
        }
        let numbers = match (self.location, self.space) {
            (Location::Wkt(_), space) => return wkt::parse(x)?.centre(space),
            (Location::LatLon(_), _) => number::lat_lon(x).map(|[lat, lon]| (lon, lat)),
            (_, Space::Sphere) => {
                number::degrees(x, ['E', 'W']).zip(number::degrees(y, ['N', 'S']))
            }
            _ => number::coordinate(x, self.mark).zip(number::coordinate(y, self.mark)),
        };
        numbers.map(|(x, y)| Point::new(x, y)).ok_or("location is not a number")
    }

    /// The row's attributes. An empty cell is an attribute that the place does not have.
    pub(super) fn attributes<'a>(
        &'a self,
        row: &'a Row,
    ) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        self.attributes.iter().filter_map(|attribute| {
            let cell = row.cell(attribute.column);
            let number = attribute.mark.and_then(|mark| number::amount(cell, mark));
            let value = number.unwrap_or_else(|| text::tidy(cell));
            (!value.is_empty()).then_some((attribute.key.as_str(), value))
        })
    }
}

fn cells(sample: &[Row], column: usize) -> impl Iterator<Item = &str> {
    sample.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
}

/// Whether most of a column's cells are numbers. A column that is empty so far may yet be.
fn holds_numbers(sample: &[Row], column: usize) -> bool {
    let marks = [DecimalMark::Point, DecimalMark::Comma];
    let is_number = |cell: &&str| marks.iter().any(|&mark| number::amount(cell, mark).is_some());
    2 * cells(sample, column).filter(is_number).count() >= cells(sample, column).count()
}

/// The file's decimal mark, as the coordinates show it, or else the other numbers.
fn decimal_mark(
    source: &Source,
    header: &Header,
    space: Space,
    sample: &[Row],
    numeric: &[usize],
) -> Result<DecimalMark, Error> {
    let has_numbers = !matches!(header.location, Location::Wkt(_) | Location::LatLon(_));
    let columns = header.location.columns();
    let coordinates = || columns.iter().filter(|_| has_numbers).flat_map(|&at| cells(sample, at));
    let with_comma = coordinates().find(|cell| {
        cell.contains(',')
            && (space == Space::Sphere || number::plain(cell, DecimalMark::Comma).is_some())
    });
    let in_degrees = || match with_comma {
        _ if space != Space::Sphere || !has_numbers => None,
        Some(_) => Some(DecimalMark::Comma),
        None => Some(DecimalMark::Point),
    };
    let shown = number::commonest_mark(coordinates())
        .or_else(in_degrees)
        .or_else(|| number::commonest_mark(numeric.iter().flat_map(|&at| cells(sample, at))));
    match (shown, with_comma) {
        (Some(mark), _) => Ok(mark),
        (None, None) => Ok(DecimalMark::Point),
        (None, Some(cell)) => Err(source.ambiguous(format!(
            "the comma in {cell:?} may mark decimals or thousands: give --decimal-mark comma or \
             --decimal-mark point"
        ))),
    }
}

/// WKT is by custom in degrees, unless its values show that it cannot be.
fn wkt_space<'a>(source: &Source, cells: impl Iterator<Item = &'a str>) -> Result<Space, Error> {
    let (mut fitting, mut beyond) = (0, 0);
    for shape in cells.filter_map(|cell| wkt::parse(cell).ok()) {
        *(if shape.vertices().all(fits_degrees) { &mut fitting } else { &mut beyond }) += 1;
    }
    match beyond {
        0 => Ok(Space::Sphere),
        _ if beyond > fitting => Ok(Space::Plane),
        _ => Err(source.ambiguous(format!(
            "most WKT values fit longitude and latitude, but some do not: {DEGREES_OR_PLANAR}"
        ))),
    }
}
