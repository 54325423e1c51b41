//! From the nested properties of a feature or record to the id and attributes of a place.

use super::aliases;
use super::open_data::{self, overture};
use crate::gather::intake::Intake;
use crate::gather::shape::Shape;
use crate::gather::survey::Claim;
use crate::syntax::json::Json;
use crate::syntax::text;
use crate::{Error, MAX_COLUMNS, MAX_FEATURE_BYTES, MAX_FIELD_BYTES};

/// Where a name that has parts keeps the main one, in order of preference.
const MAIN_NAMES: [&str; 7] = ["primary", "default", "text", "value", "local", "und", "en"];

#[derive(Default)]
pub(crate) struct Properties {
    pub(crate) attributes: Vec<(String, String)>,
    /// Of all keys and values met.
    bytes: usize,
}

impl Properties {
    pub(crate) fn read(
        mut object: Json,
        line: Option<u64>,
        intake: &mut Intake,
    ) -> Result<Self, Error> {
        if overture::translate(&mut object) {
            intake.sink.credit(overture::CREDIT);
        }
        // Beside OpenStreetMap's tags, this says how the place is drawn and not what it is.
        if object.has("tags")
            && matches!(object.get("type").text(), Some("node" | "way" | "relation"))
        {
            object.take("type");
        }
        Self::flat(&object).map_err(|problem| intake.source.invalid(line, problem))
    }

    /// The error is the limit that the object exceeds.
    pub(crate) fn flat(object: &Json) -> Result<Self, String> {
        let mut properties = Self::default();
        if !object.members().is_empty() {
            properties.flatten("", object)?;
        }
        Ok(properties)
    }

    /// Writes nested values as OpenStreetMap would: `addr:street` for objects, `a;b` for lists.
    fn flatten(&mut self, key: &str, value: &Json) -> Result<(), String> {
        let text = match value {
            Json::List(items) => {
                let items: Vec<_> = items.iter().filter_map(scalar).collect();
                (!items.is_empty()).then(|| items.join(";"))
            }
            Json::Object(_) => None,
            value => scalar(value),
        };
        let length = text.as_ref().map_or(0, String::len);
        self.bytes += key.len() + length;
        self.attributes.extend(text.map(|text| (key.to_owned(), text)));
        if length > MAX_FIELD_BYTES {
            return Err(format!(
                "a property is longer than the limit of {} MiB",
                MAX_FIELD_BYTES >> 20
            ));
        } else if self.bytes > MAX_FEATURE_BYTES {
            let limit = MAX_FEATURE_BYTES >> 20;
            return Err(format!(
                "a feature's properties come to more than the limit of {limit} MiB"
            ));
        } else if self.attributes.len() > MAX_COLUMNS {
            return Err(format!("a feature has more than the limit of {MAX_COLUMNS} properties"));
        }
        value.members().iter().try_for_each(|(name, member)| {
            let name = text::tidy(name).to_lowercase();
            // Converters from OpenStreetMap keep the tags in an object of their own.
            let is_top = key.is_empty() || key == "tags";
            self.flatten(&if is_top { name } else { format!("{key}:{name}") }, member)
        })
    }

    /// Adds the place. Without an `id` of its own, it takes its `id` or `@id` property.
    pub(crate) fn add(
        self,
        id: &Json,
        shape: Result<Shape, &'static str>,
        claim: &Claim,
        line: Option<u64>,
        intake: &mut Intake,
    ) -> Result<(), Error> {
        let mut attributes = self.attributes;
        let id = scalar(id).or_else(|| {
            let at = attributes.iter().position(|(key, _)| key == "id" || key == "@id")?;
            Some(attributes.remove(at).1)
        });
        attributes.extend(nested_name(&attributes).map(|name| ("name".to_owned(), name)));
        let socrata = attributes.iter().find(|(key, _)| key.ends_with(":human_address"));
        let address = socrata.and_then(|(_, cell)| open_data::address_in(cell));
        let is_lacking = attributes.iter().all(|(key, _)| key != "address");
        attributes.extend(address.filter(|_| is_lacking).map(|it| ("address".to_owned(), it)));
        open_data::complete(&mut attributes, intake.sink);
        let keys = attributes.iter().map(|(key, value)| (&**key, value.parse::<f64>().is_ok()));
        for copy in aliases::stand_ins(&keys.collect::<Vec<_>>()) {
            let (heading, value) = attributes[copy.at].clone();
            copy.note(&heading).into_iter().for_each(|note| intake.sink.note_once(note));
            attributes.push((copy.key.to_owned(), value));
        }
        intake.add(id.as_deref(), shape, claim, &attributes, line)
    }
}

/// The name of a place that has it only in parts or languages, as `{"name": {"fi": …}}`.
fn nested_name(attributes: &[(String, String)]) -> Option<String> {
    if attributes.iter().any(|(key, _)| key == "name") {
        return None;
    }
    let ranked = attributes.iter().filter_map(|(key, value)| {
        let (head, part) = key.split_once([':', '.'])?;
        let is_language = part.split(['-', '_']).next().is_some_and(|code| code.len() == 2);
        let rank = MAIN_NAMES.iter().position(|main| *main == part);
        let rank = rank.or(is_language.then_some(MAIN_NAMES.len()))?;
        matches!(head, "name" | "names" | "displayname" | "title").then_some((rank, value))
    });
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, name)| name.clone())
}

fn scalar(value: &Json) -> Option<String> {
    match value {
        Json::Null => None,
        Json::Text(text) => Some(text::tidy(text).into_owned()).filter(|text| !text.is_empty()),
        value => Some(value.to_string()),
    }
}
