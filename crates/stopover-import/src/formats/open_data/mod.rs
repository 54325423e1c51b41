//! What the columns of Overture, Foursquare, All The Places and Socrata say, in OpenStreetMap's
//! tags. It is read from flat attributes, so it holds in whichever format they were saved.

mod foursquare;
mod kinds;
pub(crate) mod overture;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::aliases::bare;
use crate::gather::sink::Sink;
use crate::syntax::json::Json;

/// The columns that hold a category of Overture, from the narrowest to the widest.
const CATEGORIES: [&str; 8] = [
    "taxonomyprimary",
    "categoriesprimary",
    "categoryprimary",
    "primarycategory",
    "maincategory",
    "category",
    "categories",
    "basiccategory",
];

const OTHERS: [&str; 7] = [
    "status",
    "confidence",
    "operatingstatus",
    "dateclosed",
    "enddate",
    "fsqcategorylabels",
    "names",
];

/// In a table with none of these, an `end_date` may be that of a permit or a lease.
const OF_MAPS: [&str; 4] = ["@spider", "amenity", "shop", "tourism"];

/// Whether a column may be one that [`complete`] reads.
pub(crate) fn is_telling(key: &str) -> bool {
    let key = bare(key);
    CATEGORIES.iter().chain(&OTHERS).any(|own| *own == key)
}

struct Record<'a>(Vec<(String, &'a str)>);

impl<'a> Record<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| own == key).map(|(_, value)| *value)
    }

    /// A cell, or the `primary` of the object that it holds as JSON.
    fn primary(&self, key: &str) -> Option<String> {
        match self.get(key)? {
            json if json.starts_with('{') => Some(Json::parse(json)?.get("primary").text()?.into()),
            plain => Some(plain.to_owned()),
        }
    }

    fn overture_kinds(&self) -> Vec<(String, String)> {
        let all = CATEGORIES.iter().filter_map(|key| self.primary(key));
        let all: Vec<_> = all.map(|category| category.to_lowercase()).collect();
        let is_marked = ["confidence", "operatingstatus"].iter().any(|key| self.get(key).is_some());
        // A table's own words for its kinds stay as they are.
        let is_own = |first: &String| !is_marked && !first.contains('_');
        let Some(first) = all.first().filter(|first| !is_own(first)) else { return Vec::new() };
        let tags = kinds::known(&Vec::from_iter(all.iter().map(String::as_str)));
        let tags = tags
            .into_iter()
            .flat_map(|tags| tags.into_iter().chain([(overture::CATEGORY, &**first)]));
        tags.map(|(key, value)| (key.to_owned(), value.to_owned())).collect()
    }

    /// The tag for a place that is closed, for good or for a time.
    fn closure(&self) -> Option<(&'static str, &'static str)> {
        let is =
            |key, word: &str| self.get(key).is_some_and(|own| bare(&own.to_lowercase()) == word);
        // A spreadsheet may have rewritten the date. Then its year decides, if it has one.
        let is_past = |date: &str| {
            let today = Timestamp::now().to_zoned(TimeZone::UTC).date();
            let mut numbers =
                date.split(|at: char| !at.is_ascii_digit()).filter(|at| !at.is_empty());
            let is_later =
                |at: &str| at.len() == 4 && at.parse().is_ok_and(|year: i16| year > today.year());
            match date.get(..10).and_then(|day| day.parse::<Date>().ok()) {
                Some(day) => day <= today,
                None => numbers.clone().next().is_some() && !numbers.any(is_later),
            }
        };
        let has = |keys: &[&str]| keys.iter().any(|key| self.get(key).is_some());
        let has_ended = is("enddate", "yes") || self.get("enddate").is_some_and(is_past);
        let is_unreal = self.get("confidence").is_some_and(|value| value.parse() == Ok(0.0));
        let is_gone = is("operatingstatus", "permanentlyclosed")
            || is("status", "permanentlyclosed")
            || self
                .get("dateclosed")
                .is_some_and(|date| date.contains(|at: char| at.is_ascii_digit()))
            || (has_ended && has(&OF_MAPS))
            || (is_unreal && (has(&CATEGORIES) || has(&["overturecategory", "operatingstatus"])));
        match is_gone {
            true => Some(("disused", "yes")),
            false => {
                is("operatingstatus", "temporarilyclosed").then_some(("opening_hours", "closed"))
            }
        }
    }
}

/// Adds the tags that follow from a place's attributes. Its own values stay, unless it is closed.
pub(crate) fn complete<T>(attributes: &mut Vec<(T, T)>, sink: &mut Sink)
where
    T: AsRef<str> + From<String>,
{
    let record = attributes.iter().map(|(key, value)| (bare(key.as_ref()), value.as_ref()));
    let record = Record(record.collect());
    let mut tags = match record.get("fsqcategorylabels") {
        Some(labels) => {
            sink.credit(foursquare::CREDIT);
            foursquare::tags(labels)
        }
        None if record.get("overturecategory").is_some() => Vec::new(),
        None => record.overture_kinds(),
    };
    let is_nested = record.get("names").is_some_and(|names| names.starts_with('{'));
    tags.extend(record.primary("names").filter(|_| is_nested).map(|name| ("name".into(), name)));
    tags.retain(|(key, _)| attributes.iter().all(|(own, _)| own.as_ref() != key));
    if let Some((key, value)) = record.closure() {
        sink.count_closed();
        attributes.retain(|(own, _)| own.as_ref() != key);
        tags.push((key.to_owned(), value.to_owned()));
    }
    attributes.extend(tags.into_iter().map(|(key, value)| (key.into(), value.into())));
}

/// The address in a location of Socrata: lines above the degrees, or JSON beside them.
pub(crate) fn address_in(cell: &str) -> Option<String> {
    let lines = match Json::parse(cell).filter(|_| cell.starts_with('{')) {
        Some(json) => ["address", "city", "zip"]
            .map(|key| json.get(key).text().unwrap_or("").to_owned())
            .into(),
        None => Vec::from_iter(cell.rsplit_once('(')?.0.lines().map(str::to_owned)),
    };
    let lines: Vec<_> = lines.iter().map(|line| line.trim()).filter(|it| !it.is_empty()).collect();
    (!lines.is_empty()).then(|| lines.join(", "))
}
