//! What an engine's data holds, as a whole.

use std::fmt;

use serde::Serialize;
use stopover_geo::Space;

use crate::data::loaded::Data;
use crate::terms::terminal::printable;
use crate::terms::units::Units;
use crate::{IndexInfo, Position};

/// How many kinds and attributes the text lists.
const SHOWN: usize = 10;

/// A description of an engine's data. Its `Display` form is meant for a terminal.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Info {
    /// The index folder, if the data comes from one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<IndexInfo>,
    /// How many places there are.
    pub places: usize,
    /// How many street lines there are.
    pub streets: usize,
    /// The south-west and north-east corners of the box around all of them.
    pub bounds: Option<[Position; 2]>,
    /// The kinds of place, commonest first.
    pub kinds: Vec<Count>,
    /// The attributes, commonest first.
    pub attributes: Vec<Count>,
    /// The notices that the data's licences ask to be shown.
    pub credits: Vec<String>,
}

/// A kind or an attribute, and how common it is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Count {
    /// Its name.
    pub name: String,
    /// How many places have it.
    pub places: usize,
}

impl Info {
    pub(crate) fn new(data: &Data, index: Option<IndexInfo>) -> Self {
        let counts = |counts: Vec<(&str, usize)>| {
            counts.into_iter().map(|(name, places)| Count { name: name.into(), places }).collect()
        };
        let corner = |point| Position::new(data.space(), point);
        Self {
            index,
            places: data.places().len(),
            streets: data.streets.as_ref().map_or(0, |streets| streets.len()),
            bounds: data.bounds().map(|bounds| [bounds.min(), bounds.max()].map(corner)),
            kinds: counts(data.index.kinds()),
            attributes: counts(data.index.attributes()),
            credits: data.credits.clone(),
        }
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |label: &str, text: &str| writeln!(f, "{label:<12}{}", printable(text));
        if let Some(IndexInfo { version, written_by, bytes, .. }) = &self.index {
            let size = match *bytes as f64 {
                bytes @ ..1e6 => format!("{:.0} kB", (bytes / 1e3).ceil()),
                bytes => format!("{:.1} MB", bytes / 1e6),
            };
            row("Index", &format!("format {version}, {size}, written by Stopover {written_by}"))?;
        }
        row("Places", &self.places.to_string())?;
        row("Streets", &self.streets.to_string())?;
        if let Some(corners) = self.bounds {
            let space = corners[0].space();
            let [min, max] = corners.map(|corner| Units::of(space).point(corner.point()));
            let axes = if space == Space::Plane { "x,y" } else { "lat,lon" };
            row("Bounds", &format!("{min} to {max} ({axes})"))?;
        }
        for (label, counts) in [("Kinds", &self.kinds), ("Attributes", &self.attributes)] {
            let width = counts.first().map_or(0, |most| most.places.to_string().len());
            for (at, Count { name, places }) in counts.iter().take(SHOWN).enumerate() {
                row(if at == 0 { label } else { "" }, &format!("{places:>width$}  {name}"))?;
            }
            if counts.len() > SHOWN {
                row("", &format!("and {} more", counts.len() - SHOWN))?;
            }
        }
        self.credits.iter().try_for_each(|credit| row("Credit", credit))
    }
}
