//! GeoJSON (RFC 7946), whole or one feature a line, with the `crs` member of its 2008 form; and
//! JSON records that are no features.

use super::properties::Properties;
use super::records::{self, Records};
use crate::Error;
use crate::gather::intake::Intake;
use crate::gather::survey::{Claim, DEGREES_OR_PLANAR};
use crate::syntax::json::{Json, geometry, stream};
use crate::syntax::text;

pub(crate) fn read(intake: &mut Intake) -> Result<(), Error> {
    let source = intake.source;
    let input = text::open(source, intake.settings.encoding, intake.sink)?;
    let (claim, records) = (Claim::Customary, Records::default());
    stream::walk(source, input, &mut Reader { intake, claim, records, is_first: true })
}

struct Reader<'a, 'b> {
    intake: &'a mut Intake<'b>,
    claim: Claim,
    records: Records,
    is_first: bool,
}

impl stream::Handler for Reader<'_, '_> {
    const LIST: &'static str = "features";

    fn member(&mut self, key: &str, value: &Json) -> Result<(), Error> {
        if key == "crs" { self.crs(value) } else { Ok(()) }
    }

    fn feature(&mut self, mut feature: Json, line: u64) -> Result<(), Error> {
        let is_first = std::mem::take(&mut self.is_first);
        if is_first
            && !is_feature(&feature)
            && let Some(items) = records::take_list(&mut feature)
        {
            return items.into_iter().try_for_each(|item| self.add(item, None));
        }
        self.add(feature, Some(line))
    }
}

fn is_feature(value: &Json) -> bool {
    value.get("type").text().is_some_and(|kind| kind.trim().eq_ignore_ascii_case("feature"))
        || value.has("geometry") && value.has("properties")
        || geometry::is_geometry(value)
}

impl Reader<'_, '_> {
    fn add(&mut self, mut feature: Json, line: Option<u64>) -> Result<(), Error> {
        self.crs(feature.get("geometry").get("crs"))?;
        self.crs(feature.get("crs"))?;
        if !is_feature(&feature) {
            return self.records.add(feature, &self.claim, line, self.intake);
        }
        let shape = if feature.has("coordinates") || feature.has("geometries") {
            geometry::take_shape(&mut feature)
        } else {
            geometry::take_shape(&mut feature.take("geometry"))
        };
        let properties = Properties::read(feature.take("properties"), line, self.intake)?;
        properties.add(feature.get("id"), shape, &self.claim, line, self.intake)
    }

    fn crs(&mut self, crs: &Json) -> Result<(), Error> {
        let properties = crs.get("properties");
        let mut names =
            ["name", "code", "href"].map(|key| properties.get(key)).into_iter().chain([crs]);
        let Some(name) = names.find(|name| !name.is_null()) else { return Ok(()) };
        let name = name.to_string();
        let claim = Claim::of_system(&name);
        if self.intake.settings.space.is_some() || claim == Claim::Customary {
            return Ok(());
        }
        if self.claim == Claim::Customary && self.intake.has_begun() {
            return Err(self.intake.source.ambiguous(format!(
                "the crs {name:?}, given after the first feature, is not WGS 84: \
                 {DEGREES_OR_PLANAR}"
            )));
        }
        self.claim = claim;
        Ok(())
    }
}
