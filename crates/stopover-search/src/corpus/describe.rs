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

/// Whether a place has a key with an item, for each pair that the vocabulary has asked about.
type Asked = FxHashMap<(&'static str, &'static str), bool>;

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
    let (head, tail) = key.split_once(':').unwrap_or((key, ""));
    match head {
        _ if tail.contains("wiki") || tail.contains("etymology") || is_hours_key(head) => {
            Role::Technical
        }
        // A remark on one tag, such as `wheelchair:description`, is not about what the place is.
        _ if tail.split(':').any(|part| matches!(part, "description" | "note" | "comment")) => {
            Role::Technical
        }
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

pub(crate) fn is_hours_key(key: &str) -> bool {
    matches!(key, "opening_hours" | "opening hours" | "hours")
}

pub(crate) fn is_lifecycle(key: &str) -> bool {
    match key.split_once(':') {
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
    value.split(';').map(str::trim).filter(|item| !item.is_empty())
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
        let (id, attributes) = (place.id(), place.attributes().collect());
        let mut this =
            Self { id, attributes, kinds: Vec::new(), categories: Vec::new(), is_disused: false };
        // In OpenStreetMap `type` is the type of a relation, not of a place.
        let is_osm = ["node/", "way/", "relation/"].iter().any(|osm| id.starts_with(osm));
        let (mut kinds, mut former, mut asked) = (Vec::new(), Vec::new(), Asked::default());
        for &(key, value) in &this.attributes {
            match (role(key), key.split_once(':')) {
                (Role::Category, _) if !is_osm && value != "multipolygon" => {
                    this.categories.push(value);
                }
                (Role::Detail, Some((_, old_key))) if is_lifecycle(key) => {
                    this.add_kinds(old_key, value, &mut asked, &mut former);
                }
                (Role::Detail, _) => this.add_kinds(key, value, &mut asked, &mut kinds),
                _ => {}
            }
            this.is_disused |= (GONE.contains(&key) && affirms(value))
                || matches!((key, value), ("shop", "vacant") | ("opening_hours", "closed" | "off"));
        }
        // A café in a former bank is in use, and is no bank.
        let has_purpose = PURPOSES.iter().any(|key| this.get(key).is_some());
        if !former.is_empty() && !has_purpose && kinds.iter().all(|kind| kind.aptness < APT) {
            this.is_disused = true;
            kinds.append(&mut former);
        }
        Self { kinds, ..this }
    }

    fn add_kinds(&self, key: &str, value: &str, asked: &mut Asked, kinds: &mut Vec<Tagged>) {
        if key.len() > MAX_KEY_BYTES || denies(value) || (value != "1" && number(value).is_some()) {
            return;
        }
        let mut has = |key, wanted| {
            *asked.entry((key, wanted)).or_insert_with(|| {
                self.get(key).is_some_and(|value| items(value).any(|item| is_any(item, &[wanted])))
            })
        };
        let wildcard = (key == "club" || PURPOSES.contains(&key)).then_some("*");
        for item in items(value).chain(wildcard) {
            let item = if affirms(item) { "yes" } else { item };
            let tag = [key, "=", item].concat().to_lowercase().replace(' ', "_");
            kinds.extend(vocabulary::kinds_of_tag(&tag, &mut has));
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
        let first = |keys: &[&str]| keys.iter().find_map(|key| self.get(key));
        let street = first(&["addr:street", "addr:place", "street"]);
        match street.zip(first(&["addr:housenumber", "housenumber"])) {
            Some((street, number)) => Some(format!("{street} {number}")),
            None => first(&["address", "addr:full"])?.split(',').next().map(str::to_owned),
        }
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
        let stated = PURPOSES.iter().filter_map(|key| self.get(key)).find(|value| !affirms(value));
        match (best, stated) {
            (Some(best), _) if best.aptness >= APT => best.kind.label().map(Cow::from),
            (_, Some(stated)) => Some(stated.replace('_', " ").into()),
            _ if self.is_street() => Some("street".into()),
            (Some(best), _) => best.kind.label().map(Cow::from),
            _ if self.get("building").is_some() => Some("building".into()),
            _ => self.get("addr:housenumber").map(|_| "address".into()),
        }
    }
}
