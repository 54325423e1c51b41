//! What a place is, going by its attributes.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use stopover_geo::Place;

use crate::language::vocabulary::{self, Tagged};
use crate::language::words::number;

/// Prefixes such as in `disused:shop=books`, and keys such as in `disused=yes`.
const GONE: [&str; 9] = [
    "disused",
    "abandoned",
    "demolished",
    "razed",
    "removed",
    "destroyed",
    "closed",
    "was",
    "former",
];

/// These count only as prefixes: a castle with `ruins=yes` is still worth a visit.
const NOT_IN_USE: [&str; 4] = ["ruins", "construction", "proposed", "planned"];

/// Keys whose value makes a fair label even when the vocabulary does not know it.
pub(crate) const PURPOSES: [&str; 8] =
    ["amenity", "shop", "tourism", "leisure", "healthcare", "office", "craft", "historic"];

/// From this aptness on, a kind says what the place is for.
const APT: u8 = 3;

/// No tag of the vocabulary has a longer key.
const MAX_KEY_BYTES: usize = 100;

/// Few places have more attributes than this, or longer values.
const USUAL_ATTRIBUTES: usize = 24;
const USUAL_VALUE_BYTES: usize = 256;

/// What the search for one place's kinds keeps from tag to tag.
struct Scratch {
    /// Whether the place has a key with an item, for each pair that the vocabulary has asked about.
    /// A place of usual size has none, since looking again is quicker there.
    asked: Option<FxHashMap<(&'static str, &'static str), bool>>,
    tag: String,
}

impl Scratch {
    fn new(attributes: &[(&str, &str)]) -> Self {
        let is_large = attributes.len() > USUAL_ATTRIBUTES
            || attributes.iter().any(|(_, value)| value.len() > USUAL_VALUE_BYTES);
        Self { asked: is_large.then(FxHashMap::default), tag: String::with_capacity(MAX_KEY_BYTES) }
    }
}

/// What an attribute tells about its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The name or another name: a translation, a short form, a brand.
    Name,
    Address,
    /// A table's own word for the kind.
    Category,
    /// Links, codes and remarks by mappers, whose words say nothing of the place.
    Technical,
    Detail,
}

pub(crate) fn role(key: &str) -> Role {
    let (head, tail) = split_key(key).unwrap_or((key, ""));
    match head {
        _ if is_remark(tail) || is_hours_key(head) => Role::Technical,
        "name" | "alt_name" | "short_name" | "official_name" | "loc_name" | "int_name"
        | "brand" | "title" => Role::Name,
        "addr" | "address" | "street" | "housenumber" | "city" | "postcode" => Role::Address,
        "kind" | "type" | "category" | "categories" | "fclass" if tail.is_empty() => Role::Category,
        "website" | "url" | "email" | "phone" | "fax" | "contact" | "image" | "wikidata"
        | "wikipedia" | "wikimedia_commons" | "source" | "note" | "fixme" | "FIXME"
        | "created_by" | "check_date" | "survey" | "old_name" | "not" | "id" | "@id" => {
            Role::Technical
        }
        _ => Role::Detail,
    }
}

/// Parts a key at its first colon. Keys are too short for `str::split_once` to pay.
fn split_key(key: &str) -> Option<(&str, &str)> {
    let at = key.bytes().position(|byte| byte == b':')?;
    Some((&key[..at], &key[at + 1..]))
}

/// A place's names in all languages.
pub(crate) fn names<'a>(place: Place<'a>) -> impl Iterator<Item = &'a str> {
    place.attributes().filter(|(key, _)| role(key) == Role::Name).map(|(_, name)| name)
}

/// Whether the tail of a key makes it a link or a remark on one tag, as in
/// `wheelchair:description`. Neither is about what the place is.
fn is_remark(tail: &str) -> bool {
    let is_remark = |part: &[u8]| {
        matches!(part, b"description" | b"note" | b"comment" | b"outline")
            || part.array_windows().any(|letters| letters == b"wiki")
            || part.array_windows().any(|letters| letters == b"etymology")
    };
    tail.as_bytes().split(|&byte| byte == b':').any(is_remark)
}

pub(crate) fn is_hours_key(key: &str) -> bool {
    matches!(key, "opening_hours" | "opening hours" | "hours")
}

pub(crate) fn is_lifecycle(key: &str) -> bool {
    match split_key(key) {
        Some((prefix, _)) => GONE.contains(&prefix) || NOT_IN_USE.contains(&prefix),
        None => GONE.contains(&key),
    }
}

fn is_any(value: &str, words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word))
}

/// Whether the value says that the place has what the key names, as in `wifi=yes`.
pub(crate) fn affirms(value: &str) -> bool {
    is_any(value, &["yes", "true", "y", "1", "x", "only", "free", "designated", "ja", "oui"])
}

pub(crate) fn denies(value: &str) -> bool {
    is_any(value, &["no", "false", "n", "0", "none", "nein", "non"])
}

/// The items of a value such as `pizza;kebab`.
pub(crate) fn items(value: &str) -> impl Iterator<Item = &str> {
    value.split([';']).map(str::trim).filter(|item| !item.is_empty())
}

/// The towns and districts that an attribute puts its place in, each with whether it is the town.
pub(crate) fn towns_stated<'a>(
    key: &str,
    value: &'a str,
) -> impl Iterator<Item = (&'a str, bool)> + use<'a> {
    let (names, is_postal) = match key.strip_prefix("addr:").unwrap_or(key) {
        "city" | "town" | "village" => (value, true),
        "suburb" | "district" | "hamlet" | "quarter" | "neighbourhood" | "municipality" => {
            (value, false)
        }
        "address" | "full" => (value.split_once(',').map_or("", |(_, rest)| rest), true),
        _ => ("", false),
    };
    let is_code = |c: char| c.is_ascii_digit() || c == ' ';
    let names = names.split([',', ';']).map(move |name| name.trim_matches(is_code));
    names.filter(|name| !name.is_empty()).map(move |name| (name, is_postal))
}

/// The street and the house number of a place whose attributes `get` gives.
pub(crate) fn address<'a>(get: impl Fn(&str) -> Option<&'a str>) -> Option<String> {
    let first = |keys: &[&str]| keys.iter().find_map(|key| get(key));
    let street = first(&["addr:street", "addr:place", "street"]);
    match street.and_then(|street| Some((street, first(&["addr:housenumber", "housenumber"])?))) {
        Some((street, number)) => Some([street, " ", number].concat()),
        None => first(&["address", "addr:full"])?.split(',').next().map(str::to_owned),
    }
}

/// Writes `key=item` over `tag`, as the vocabulary spells it.
fn spell_tag(key: &str, item: &str, tag: &mut String) {
    tag.clear();
    tag.extend([key, "=", item]);
    if tag.bytes().any(|byte| byte == b' ' || byte.is_ascii_uppercase() || !byte.is_ascii()) {
        *tag = tag.to_lowercase().replace(' ', "_");
    }
}

pub(crate) struct Description<'a> {
    pub(crate) id: &'a str,
    pub(crate) attributes: Vec<(&'a str, &'a str)>,
    /// A kind occurs once for each way in which the tags say it.
    pub(crate) kinds: Vec<Tagged>,
    pub(crate) categories: Vec<&'a str>,
    pub(crate) is_disused: bool,
}

impl<'a> Description<'a> {
    pub(crate) fn of(place: Place<'a>) -> Self {
        let (id, mut attributes) = (place.id(), Vec::with_capacity(USUAL_ATTRIBUTES));
        attributes.extend(place.attributes());
        let mut this =
            Self { id, attributes, kinds: Vec::new(), categories: Vec::new(), is_disused: false };
        // In OpenStreetMap `type` is the type of a relation, not of a place.
        let is_osm = ["node/", "way/", "relation/"].iter().any(|osm| id.starts_with(osm));
        let (mut kinds, mut former) = (Vec::new(), Vec::new());
        let mut scratch = Scratch::new(&this.attributes);
        for &(key, value) in &this.attributes {
            match (role(key), split_key(key)) {
                // The import has put a category of Overture into tags.
                (Role::Category, _) if this.get("overture:category").is_some() => {}
                (Role::Category, _) if !is_osm && value != "multipolygon" => {
                    this.categories.push(value);
                }
                (Role::Detail, Some((_, old_key))) if is_lifecycle(key) => {
                    this.add_kinds(old_key, value, &mut scratch, &mut former);
                }
                (Role::Detail, _) => this.add_kinds(key, value, &mut scratch, &mut kinds),
                _ => {}
            }
            this.is_disused |= (GONE.contains(&key) && affirms(value))
                || matches!((key, value), ("shop", "vacant") | ("opening_hours", "closed" | "off"));
        }
        // A café in a former bank is in use, and is no bank.
        let has_purpose = || PURPOSES.iter().any(|key| this.get(key).is_some());
        if !former.is_empty() && !has_purpose() && kinds.iter().all(|kind| kind.aptness < APT) {
            this.is_disused = true;
            kinds.append(&mut former);
        }
        Self { kinds, ..this }
    }

    fn add_kinds(&self, key: &str, value: &str, scratch: &mut Scratch, kinds: &mut Vec<Tagged>) {
        if key.len() > MAX_KEY_BYTES || denies(value) || (value != "1" && number(value).is_some()) {
            return;
        }
        let Scratch { asked, tag } = scratch;
        let mut has = |key, wanted| {
            let look = || {
                self.get(key).is_some_and(|value| items(value).any(|item| is_any(item, &[wanted])))
            };
            asked
                .as_mut()
                .map_or_else(look, |asked| *asked.entry((key, wanted)).or_insert_with(look))
        };
        let wildcard = (key == "club" || PURPOSES.contains(&key)).then_some("*");
        for item in items(value).chain(wildcard) {
            let item = if affirms(item) { "yes" } else { item };
            spell_tag(key, item, tag);
            kinds.extend(vocabulary::kinds_of_tag(tag, &mut has));
        }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(name, _)| *name == key).map(|(_, value)| *value)
    }

    pub(crate) fn name(&self) -> Option<&'a str> {
        self.get("name").or_else(|| self.get("title")).or_else(|| self.get("brand"))
    }

    /// The street and the house number.
    pub(crate) fn address(&self) -> Option<String> {
        address(|key| self.get(key))
    }

    /// Every way to write its address: for each of its numbers, and each name of its street.
    ///
    /// Numbers times names can be far more text than the place has. The list then stops short, and
    /// the rest are found by their words.
    pub(crate) fn addresses(&self) -> Vec<String> {
        let Some(main) = self.address() else { return Vec::new() };
        let numbers = self.get("addr:housenumber").unwrap_or_default();
        let is_street = |key: &str| key == "addr:street" || key.starts_with("addr:street:");
        let streets = self.attributes.iter().filter(|(key, _)| is_street(key));
        let each = streets.flat_map(|(_, street)| {
            numbers.split([';', ',']).map(move |number| format!("{street} {number}"))
        });
        let mut room = (64 << 10) + 32 * numbers.len();
        let fits =
            |address: &String| room.checked_sub(address.len()).map(|left| room = left).is_some();
        let mut all: Vec<_> = each.take_while(fits).chain([main]).collect();
        all.dedup();
        all
    }

    pub(crate) fn is_private(&self) -> bool {
        let is_barred = self.get("access").is_some_and(|who| is_any(who, &["private", "no"]));
        is_barred && !self.get("foot").is_some_and(affirms)
    }

    pub(crate) fn is_street(&self) -> bool {
        self.get("highway").is_some() && !self.has_purpose()
    }

    /// Whether it is more than a street, a building or an address.
    pub(crate) fn has_purpose(&self) -> bool {
        !self.categories.is_empty()
            || self.kinds.iter().any(|kind| kind.aptness >= APT)
            || PURPOSES.iter().any(|key| self.get(key).is_some())
    }

    pub(crate) fn label(&self) -> Option<Cow<'a, str>> {
        if let Some(&category) = self.categories.first() {
            return Some(category.into());
        }
        // `max_by_key` takes the last of equals, and the first tag is usually the main one.
        let best = self.kinds.iter().rev().filter(|kind| kind.aptness > 0);
        let best = best.max_by_key(|kind| kind.aptness);
        if let Some(best) = best.filter(|best| best.aptness >= APT) {
            return best.kind.label().map(Cow::from);
        }
        let stated = PURPOSES.iter().filter_map(|key| self.get(key)).find(|value| !affirms(value));
        match (best, stated) {
            (_, Some(stated)) => Some(stated.replace('_', " ").into()),
            _ if self.is_street() => Some("street".into()),
            (Some(best), _) => best.kind.label().map(Cow::from),
            _ if self.get("building").is_some() => Some("building".into()),
            _ => self.get("addr:housenumber").map(|_| "address".into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use stopover_geo::{PlaceId, PlacesBuilder, Point, Space};

    use super::*;

    #[test]
    fn a_large_place_has_the_kinds_of_a_small_one() {
        let kinds = |note: &str| {
            let tags = [("amenity", "cafe;restaurant"), ("cuisine", "thai; Pizza"), ("note", note)];
            let mut places = PlacesBuilder::new(Space::Plane);
            places.push("a", Point::new(0.0, 0.0), tags).unwrap();
            let kinds = Description::of(places.finish().get(PlaceId::new(0))).kinds;
            Vec::from_iter(kinds.iter().map(|tagged| tagged.kind))
        };
        assert!(kinds("").len() > 3);
        assert_eq!(kinds(""), kinds(&"x".repeat(USUAL_VALUE_BYTES + 1)));
    }

    #[test]
    fn keys_and_tags_are_read_as_by_plain_string_functions() {
        let parts = ["", ":", "wiki", "data", "etymology", "note", "comment", "A", " ", "Ä", "Σ"];
        let (mut rng, mut tag) = (fastrand::Rng::with_seed(0), String::new());
        let mut text = || -> String { (0..4).map(|_| parts[rng.usize(..parts.len())]).collect() };
        for _ in 0..5000 {
            let (key, item) = (text(), text());
            assert_eq!(split_key(&key), key.split_once(':'));
            let is_link = key.contains("wiki") || key.contains("etymology");
            let is_note = key.split(':').any(|part| matches!(part, "note" | "comment"));
            assert_eq!(is_remark(&key), is_link || is_note, "{key}");
            spell_tag(&key, &item, &mut tag);
            assert_eq!(tag, format!("{key}={item}").to_lowercase().replace(' ', "_"));
        }
    }
}
