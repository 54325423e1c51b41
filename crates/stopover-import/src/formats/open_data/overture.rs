//! Overture Maps places, rewritten with OpenStreetMap's tags so that the two are searched alike.

use super::kinds;
use crate::syntax::json::Json;

pub(crate) const CREDIT: &str = "Overture Maps Foundation, overturemaps.org";

/// The attribute that keeps a category which has been put into tags.
pub(super) const CATEGORY: &str = "overture:category";

/// The members that have parts. Some converters write them as JSON within a string.
const NESTED: [&str; 9] = [
    "names",
    "categories",
    "taxonomy",
    "brand",
    "addresses",
    "websites",
    "phones",
    "emails",
    "socials",
];

/// These tell of the record, and not of the place.
const BOOKKEEPING: [&str; 6] = ["sources", "bbox", "version", "theme", "type", "update_time"];

const ADDRESS: [(&str, &str); 5] = [
    ("freeform", "address"),
    ("locality", "addr:city"),
    ("postcode", "addr:postcode"),
    ("region", "addr:state"),
    ("country", "addr:country"),
];

/// Rewrites the properties if they are those of an Overture place, and says whether they were.
pub(crate) fn translate(place: &mut Json) -> bool {
    if !is_place(place) {
        return false;
    }
    let [names, categories, taxonomy, brand, addresses, websites, phones, emails, socials] = NESTED
        .map(|key| match place.take(key) {
            Json::Text(text) => Json::parse(&text).unwrap_or(Json::Text(text)),
            value => value,
        });
    BOOKKEEPING.iter().for_each(|key| drop(place.take(key)));
    let mut tags = Tags::default();
    tags.add_names(&names);
    tags.add("brand", [brand.get("names").get("primary"), &brand]);
    tags.add("brand:wikidata", [brand.get("wikidata")]);
    for (part, key) in ADDRESS {
        tags.add(key, addresses.items().first().map(|address| address.get(part)));
    }
    let contacts =
        [("website", websites), ("phone", phones), ("email", emails), ("contact:social", socials)];
    contacts.iter().for_each(|(key, list)| tags.add(key, list.items()));

    let primary = [taxonomy.get("primary"), categories.get("primary"), &categories];
    let others = [taxonomy.get("alternates"), categories.get("alternate")].map(Json::items);
    let basic = place.take("basic_category");
    tags.add(CATEGORY, primary.into_iter().chain([&basic]).find(|it| it.text().is_some()));
    tags.add(
        "overture:alternate",
        others.into_iter().find(|it| !it.is_empty()).unwrap_or_default(),
    );
    let wider = taxonomy.get("hierarchy").items().iter().rev().chain([&basic]);
    let ranked: Vec<_> = primary.into_iter().chain(wider).filter_map(Json::text).collect();
    for (key, value) in kinds::tags(&ranked) {
        tags.set(key, value);
    }
    // What the file's owner has added, such as a `name` of their own, comes last and so counts.
    if let Json::Object(rest) = std::mem::take(place) {
        tags.0.extend(rest.into_iter().filter(|(_, value)| !value.is_null()));
    }
    *place = Json::object(tags.0);
    true
}

fn is_place(place: &Json) -> bool {
    let has_primary = |key| match place.get(key) {
        Json::Text(text) => text.starts_with('{') && text.contains("\"primary\""),
        value => value.has("primary"),
    };
    let is_sorted = has_primary("categories") || has_primary("taxonomy");
    let has_marks = place.has("confidence") || place.has("basic_category");
    has_primary("names") && (is_sorted || has_marks)
        || is_sorted && (has_marks || place.has("names"))
}

#[derive(Default)]
struct Tags(Vec<(String, Json)>);

impl Tags {
    fn set(&mut self, key: &str, value: &str) {
        self.0.push((key.to_owned(), Json::Text(value.to_owned())));
    }

    /// Sets the key to those of the values that are text, if any is.
    fn add<'a>(&mut self, key: &str, values: impl IntoIterator<Item = &'a Json>) {
        let texts: Vec<_> = values.into_iter().filter_map(Json::text).collect();
        if !texts.is_empty() {
            self.set(key, &texts.join(";"));
        }
    }

    fn add_names(&mut self, names: &Json) {
        self.add("name", [names.get("primary")]);
        self.add("alt_name", names.get("rules").items().iter().map(|rule| rule.get("value")));
        // Translations are a map, which converters also write as a list of its entries.
        let common = names.get("common");
        let listed = common.items().iter().filter_map(|entry| match entry.items() {
            [language, name] => Some((language.text()?, name)),
            _ => Some((entry.get("key").text()?, entry.get("value"))),
        });
        for (language, name) in
            common.members().iter().map(|(key, it)| (key.as_str(), it)).chain(listed)
        {
            self.add(&format!("name:{language}"), [name]);
        }
    }
}
