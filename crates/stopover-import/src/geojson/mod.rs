//! GeoJSON (RFC 7946), whole or one feature a line, and the `crs` member of its 2008 form.

mod feature;
mod stream;

use serde_json::Value;
use stopover_geo::Space;
use stopover_roads::{Class, Street};

use crate::settings::Settings;
use crate::shape::{DEGREES_OR_PLANAR, Shape, fits_degrees};
use crate::sink::Sink;
use crate::source::Source;
use crate::{Error, MAX_FIELD_BYTES, text};

/// Systems in degrees that lie within a few metres of WGS 84, by EPSG code or OGC name.
const GEOGRAPHIC: [&str; 19] = [
    "CRS84", "CRS84H", "CRS83", "84", "4326", "4979", "4258", "4269", "4283", "7844", "4167",
    "4171", "4490", "4612", "4617", "4619", "4674", "6318", "6668",
];

const FEATURES_BETWEEN_REPORTS: u64 = 1 << 12;

/// What the features are read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Places,
    Streets,
}

pub(crate) fn read(
    source: &Source,
    settings: &Settings,
    target: Target,
    sink: &mut Sink,
) -> Result<(), Error> {
    let input = text::open(source, settings.encoding, sink)?;
    let chosen = settings.space;
    let (projection, space, beyond_degrees, within_degrees) = (None, None, false, false);
    let mut reader =
        Reader { source, sink, target, chosen, projection, space, beyond_degrees, within_degrees };
    stream::walk(source, input, &mut reader)?;
    reader.finish()
}

struct Reader<'a> {
    source: &'a Source<'a>,
    sink: &'a mut Sink,
    target: Target,
    chosen: Option<Space>,
    /// The name of a `crs` that is not known to be in degrees.
    projection: Option<String>,
    /// Fixed by the first feature.
    space: Option<Space>,
    beyond_degrees: bool,
    within_degrees: bool,
}

impl stream::Handler for Reader<'_> {
    fn crs(&mut self, crs: &Value) -> Result<(), Error> {
        let properties = &crs["properties"];
        let named = [&properties["name"], &properties["code"], &properties["href"], crs];
        let Some(name) = named.into_iter().find(|name| !name.is_null()) else { return Ok(()) };
        let name = name.as_str().map_or_else(|| name.to_string(), str::to_owned);
        let code = name.trim().rsplit([':', '/']).next().unwrap_or_default().to_uppercase();
        if self.chosen.is_some() || GEOGRAPHIC.contains(&code.as_str()) {
            return Ok(());
        }
        if self.space == Some(Space::Sphere) {
            return Err(self.source.ambiguous(format!(
                "the crs {name:?}, given after the first feature, is not WGS 84: \
                 {DEGREES_OR_PLANAR}"
            )));
        }
        self.projection = Some(name);
        Ok(())
    }

    fn feature(&mut self, feature: &Value, line: u64) -> Result<(), Error> {
        if let Some(crs) = feature.get("crs").or(feature["geometry"].get("crs")) {
            self.crs(crs)?;
        }
        let implied = if self.projection.is_some() { Space::Plane } else { Space::Sphere };
        let space = *self.space.get_or_insert(self.chosen.unwrap_or(implied));
        self.sink.set_space(space)?;
        let number = self.sink.next_record();
        if number.is_multiple_of(FEATURES_BETWEEN_REPORTS) {
            self.sink.progress(self.source.fraction_read());
        }
        let (id, attributes) = feature::id_and_attributes(feature);
        if attributes.iter().any(|(_, value)| value.len() > MAX_FIELD_BYTES) {
            let limit = MAX_FIELD_BYTES >> 20;
            let problem = format!("a property is longer than the limit of {limit} MiB");
            return Err(self.source.invalid(Some(line), problem));
        }
        let added = feature::shape(feature).and_then(|shape| {
            let fits = shape.vertices().all(fits_degrees);
            self.within_degrees |= fits;
            self.beyond_degrees |= !fits;
            let centre = shape.centre(space)?;
            let attributes = attributes.iter().map(|(key, value)| (key.as_str(), value.as_str()));
            if self.target == Target::Streets {
                let name = attributes.clone().find(|(key, _)| *key == "name");
                return self.add_streets(&shape, name.map(|(_, name)| name));
            }
            let id = id.unwrap_or_else(|| format!("row/{number}"));
            self.sink.place(&id, centre, attributes, Some(line));
            Ok(())
        });
        added.unwrap_or_else(|reason| self.sink.skip(reason, Some(line)));
        Ok(())
    }
}

impl Reader<'_> {
    fn add_streets(&mut self, shape: &Shape, name: Option<&str>) -> Result<(), &'static str> {
        let mut lines = shape.lines.iter().filter(|line| line.len() > 1).peekable();
        lines.peek().ok_or("not a line")?;
        let street = Street::two_way(Class::Local).name(name.unwrap_or_default());
        for line in lines {
            self.sink.streets().add_street(line, &street).map_err(|_| "the network is full")?;
            self.sink.count_street();
        }
        Ok(())
    }

    fn finish(self) -> Result<(), Error> {
        let doubt = match &self.projection {
            _ if self.chosen.is_some() => return Ok(()),
            Some(name) if self.beyond_degrees => {
                self.sink.note(format!("the crs is {name:?}, so lengths are planar, in its unit"));
                return Ok(());
            }
            Some(name) if self.within_degrees => {
                format!("the crs {name:?} is not WGS 84, yet all positions fit degrees")
            }
            None if self.beyond_degrees && !self.within_degrees => {
                "no position fits longitude and latitude, in that order".to_owned()
            }
            _ => return Ok(()),
        };
        Err(self.source.ambiguous(format!("{doubt}: {DEGREES_OR_PLANAR}")))
    }
}
