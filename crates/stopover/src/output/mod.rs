//! Answers in each format, one format to a file.

mod caption;
mod course;
mod geojson;
mod gpx;
mod svg;
mod text;
mod units;
mod xml;

pub use self::text::printable;
pub(crate) use self::units::Units;
use crate::{Answer, Engine, Error, Format, SearchAnswer};

impl Engine {
    /// Writes out an answer of this engine.
    ///
    /// # Errors
    /// When the format cannot hold the data: GeoJSON and GPX have no planar coordinates.
    pub fn render(&self, answer: &Answer, format: Format) -> Result<String, Error> {
        let in_degrees = || course::need_degrees(self.space(), format);
        self.guarded(|| match format {
            Format::Text => Ok(text::route(answer)),
            Format::Json => json(answer),
            Format::GeoJson => in_degrees().and_then(|()| geojson::route(answer)),
            Format::Gpx => in_degrees().map(|()| gpx::route(answer)),
            Format::Svg => Ok(svg::route(self, answer)),
        })
    }

    /// Writes out a search answer of this engine.
    ///
    /// # Errors
    /// When the format cannot hold the data: GeoJSON and GPX have no planar coordinates.
    pub fn render_search(&self, answer: &SearchAnswer, format: Format) -> Result<String, Error> {
        let in_degrees = || course::need_degrees(self.space(), format);
        self.guarded(|| match format {
            Format::Text => Ok(text::search(answer, Units::of(self.space()))),
            Format::Json => json(answer),
            Format::GeoJson => in_degrees().and_then(|()| geojson::search(answer)),
            Format::Gpx => in_degrees().map(|()| gpx::search(answer)),
            Format::Svg => Ok(svg::search(self, answer)),
        })
    }
}

fn json(answer: &impl serde::Serialize) -> Result<String, Error> {
    serde_json::to_string(answer).map(|json| json + "\n").map_err(Error::data)
}
