//! A placemark or a waypoint whose parts are still being read.

use super::properties::Properties;
use crate::gather::intake::Intake;
use crate::gather::shape::Shape;
use crate::gather::survey::Claim;
use crate::syntax::json::Json;
use crate::{Error, MAX_COLUMNS, MAX_FEATURE_BYTES};

pub(crate) struct Mark {
    line: u64,
    /// Or the reason to skip it.
    pub(crate) shape: Result<Shape, &'static str>,
    members: Vec<(String, Json)>,
    bytes: usize,
}

impl Mark {
    pub(crate) fn new(line: u64, shape: Result<Shape, &'static str>) -> Self {
        Self { line, shape, members: Vec::new(), bytes: 0 }
    }

    /// Counts text that is kept in any form.
    pub(crate) fn grow(&mut self, bytes: usize) -> Result<(), String> {
        self.bytes += bytes;
        if self.bytes > MAX_FEATURE_BYTES || self.members.len() >= MAX_COLUMNS {
            let limit = MAX_FEATURE_BYTES >> 20;
            return Err(format!(
                "a place exceeds the limit of {limit} MiB or {MAX_COLUMNS} properties"
            ));
        }
        Ok(())
    }

    /// Of the values given for a key, the first counts.
    pub(crate) fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        if !value.trim().is_empty() {
            self.grow(key.len() + value.len())?;
            self.members.push((key.to_lowercase(), Json::Text(value.to_owned())));
        }
        Ok(())
    }

    pub(crate) fn add(mut self, intake: &mut Intake) -> Result<(), Error> {
        let line = Some(self.line);
        self.members.reverse();
        let properties = Properties::read(Json::object(self.members), line, intake)?;
        properties.add(&Json::Null, self.shape, &Claim::Degrees, line, intake)
    }
}
