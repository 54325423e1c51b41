//! Answers in each format, one format to a file.

mod text;
mod units;

pub use self::text::printable;
pub(crate) use self::units::Units;
use crate::{Answer, Engine, Error, Format, SearchAnswer};

impl Engine {
    /// Writes out an answer of this engine.
    ///
    /// # Errors
    /// When the format cannot hold the data.
    pub fn render(&self, answer: &Answer, format: Format) -> Result<String, Error> {
        match format {
            Format::Text => Ok(text::route(answer)),
            Format::Json => json(answer),
        }
    }

    /// Writes out a search answer of this engine.
    ///
    /// # Errors
    /// When the format cannot hold the data.
    pub fn render_search(&self, answer: &SearchAnswer, format: Format) -> Result<String, Error> {
        match format {
            Format::Text => Ok(text::search(answer, Units::of(self.space()))),
            Format::Json => json(answer),
        }
    }
}

fn json(answer: &impl serde::Serialize) -> Result<String, Error> {
    serde_json::to_string(answer).map(|json| json + "\n").map_err(Error::data)
}
