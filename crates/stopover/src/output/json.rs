//! JSON, an object to a line.

use crate::Error;

pub(super) fn line(answer: &impl serde::Serialize) -> Result<String, Error> {
    serde_json::to_string(answer).map(|json| json + "\n").map_err(Error::data)
}
