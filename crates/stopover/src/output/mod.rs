//! Answers in each format, one format to a file.

mod caption;
mod course;
mod csv;
mod directions;
mod geojson;
mod gpx;
mod json;
mod others;
mod svg;
mod table;
mod text;
mod xml;

use crate::answer::geometry;
use crate::data::loaded::Data;
use crate::terms::units::Units;
use crate::{Answer, Error, Format, SearchAnswer};

pub(crate) fn route(data: &Data, answer: &Answer, format: Format) -> Result<String, Error> {
    let drawn = || geometry::unpacked(answer, format);
    let in_degrees = || course::need_degrees(data.space(), format).and_then(|()| drawn());
    match format {
        Format::Text => Ok(text::route(answer)),
        Format::Json => json::line(answer),
        Format::GeoJson => in_degrees().and_then(|answer| geojson::route(&answer)),
        Format::Gpx => in_degrees().map(|answer| gpx::route(&answer)),
        Format::Svg => drawn().map(|answer| svg::route(data, &answer)),
        Format::Csv => Ok(csv::route(data, answer)),
    }
}

pub(crate) fn search(data: &Data, answer: &SearchAnswer, format: Format) -> Result<String, Error> {
    let in_degrees = || course::need_degrees(data.space(), format);
    match format {
        Format::Text => Ok(text::search(answer, Units::of(data.space()))),
        Format::Json => json::line(answer),
        Format::GeoJson => in_degrees().and_then(|()| geojson::search(answer)),
        Format::Gpx => in_degrees().map(|()| gpx::search(answer)),
        Format::Svg => Ok(svg::search(data, answer)),
        Format::Csv => Ok(csv::search(data, answer)),
    }
}
