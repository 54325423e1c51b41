//! How a table's cells are to be read, decided from its header and its first rows.

use std::borrow::Cow;

use stopover_geo::Space;

use super::header::Header;
use super::location::Location;
use super::rows::Row;
use super::{number, wkt};
use crate::formats::{aliases, open_data};
use crate::gather::shape::{Shape, fits_degrees};
use crate::gather::survey::{Claim, DEGREES_OR_PLANAR};
use crate::input::source::SourceFile;
use crate::settings::Settings;
use crate::syntax::text;
use crate::{DecimalMark, Error};

pub(super) struct Layout {
    pub(super) claim: Claim,
    pub(super) space: Space,
    location: Location,
    mark: DecimalMark,
    /// In the order of their columns.
    attributes: Vec<Attribute>,
    /// Those that stand in for a name, a kind or an address.
    copies: Vec<Attribute>,
    /// Which heading was taken for the names, if that is a guess.
    pub(super) note: Option<String>,
    /// Whether a heading is one that open data has.
    pub(super) is_open_data: bool,
    /// The column of locations, if it may hold addresses too and no other does.
    addressed: Option<usize>,
}

struct Attribute {
    column: usize,
    key: String,
    /// Set if the column holds numbers, which are then stored in their plain form.
    mark: Option<DecimalMark>,
}

impl Layout {
    pub(super) fn new(
        source: &SourceFile,
        header: &Header,
        location: Location,
        sample: &[Row],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let claim = match location.claim() {
            Some(claim) => claim,
            None if settings.space.is_some() => Claim::Customary,
            None => wkt_claim(source, cells(sample, location.columns()[0]))?,
        };
        let space = claim.space(settings.space);
        let others = (0..header.keys.len())
            .filter(|column| !location.columns().contains(column) && Some(*column) != header.id);
        let numeric: Vec<_> =
            others.clone().filter(|&column| holds_numbers(sample, column)).collect();
        let mark = match settings.decimal_mark {
            Some(mark) => mark,
            None => decimal_mark(source, location, space, sample, &numeric)?,
        };
        let attribute = |column| {
            // Where commas part the cells, a quoted "1,2" is more likely a list than a number.
            let own = number::commonest_mark(cells(sample, column))
                .filter(|&own| own == DecimalMark::Point || header.delimiter != Some(b','));
            let mark = numeric.binary_search(&column).is_ok().then(|| own.unwrap_or(mark));
            Attribute { column, key: header.keys[column].clone(), mark }
        };
        let attributes: Vec<_> = others.map(attribute).collect();
        // A column of codes, such as a timetable's `location_type`, names nothing.
        let keys = Vec::from_iter(attributes.iter().map(|it| (&*it.key, it.mark.is_some())));
        let stand_ins = aliases::stand_ins(&keys);
        let note = stand_ins.iter().find_map(|it| it.note(keys[it.at].0));
        let copies: Vec<_> = (stand_ins
            .iter()
            .filter(|it| !header.keys.iter().any(|own| own == it.key)))
        .map(|it| Attribute { column: attributes[it.at].column, key: it.key.into(), mark: None })
        .collect();
        let has_address = attributes.iter().chain(&copies).any(|it| it.key == "address");
        let addressed = match location {
            Location::Pair { column, .. } if !has_address => Some(column),
            _ => None,
        };
        let is_open_data = header.keys.iter().any(|key| open_data::is_telling(key));
        Ok(Self { claim, space, location, mark, attributes, copies, note, is_open_data, addressed })
    }

    /// As [`Location::read`].
    pub(super) fn shape(&self, row: &Row) -> (Result<Shape, &'static str>, Option<Claim>) {
        let columns = self.location.columns();
        let marks =
            columns.map(|at| if row.is_number(at) { DecimalMark::Point } else { self.mark });
        self.location.read(columns.map(|at| row.cell(at)), marks, self.space)
    }

    /// The row's attributes. An empty cell is an attribute that the place does not have.
    pub(super) fn attributes<'a>(
        &'a self,
        row: &'a Row,
    ) -> impl Iterator<Item = (Cow<'a, str>, Cow<'a, str>)> {
        let present = self.attributes.iter().take_while(|attribute| attribute.column < row.len());
        let address = self.addressed.and_then(|column| open_data::address_in(row.cell(column)));
        let cells = present.chain(&self.copies).filter_map(|attribute| {
            let cell = row.cell(attribute.column);
            // A column of whole numbers with gaps comes out of pandas as 7.0.
            let is_code = matches!(&*attribute.key, "housenumber" | "postcode");
            let cell = cell.strip_suffix(".0").filter(|_| is_code).unwrap_or(cell);
            let mark =
                attribute.mark.filter(|_| !cell.is_empty() && !row.is_number(attribute.column));
            let number = mark.and_then(|mark| number::amount(cell, mark));
            let value = number.unwrap_or_else(|| text::tidy(cell));
            (!value.is_empty()).then_some((attribute.key.as_str().into(), value))
        });
        cells.chain(address.map(|address| ("address".into(), address.into())))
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
    source: &SourceFile,
    location: Location,
    space: Space,
    sample: &[Row],
    numeric: &[usize],
) -> Result<DecimalMark, Error> {
    let has_numbers = !matches!(location, Location::Wkt(_) | Location::Pair { .. });
    let columns = location.columns();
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

/// WKT is by custom in degrees, unless it names its system or its values show that it cannot be.
fn wkt_claim<'a>(
    source: &SourceFile,
    cells: impl Iterator<Item = &'a str>,
) -> Result<Claim, Error> {
    let (mut fitting, mut beyond) = (0, 0);
    for cell in cells {
        if let Some(claim) = wkt::claim(cell) {
            return Ok(claim);
        }
        let Ok(shape) = wkt::parse(cell) else { continue };
        *(if shape.vertices().all(fits_degrees) { &mut fitting } else { &mut beyond }) += 1;
    }
    match beyond {
        0 => Ok(Claim::Customary),
        _ if beyond > fitting => Ok(Claim::Unstated),
        _ => Err(source.ambiguous(format!(
            "most WKT values fit longitude and latitude, but some do not: {DEGREES_OR_PLANAR}"
        ))),
    }
}
