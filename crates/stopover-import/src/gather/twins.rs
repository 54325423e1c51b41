//! Places that stand in more than one file.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use stopover_geo::{Place, PlaceId, Places, PlacesBuilder, Point, Space};

// How many metres apart two files may put one place. On a plane, whose unit is unknown, none.
const BY_NAME: f64 = 25.0;
const BY_ID_AND_NAME: f64 = 100.0;
const BY_UNIQUE_ID: f64 = 1000.0;

/// No table numbers its rows with ids as long as this.
const UNIQUE_ID_BYTES: usize = 24;

/// How many namesakes at one latitude are tried, which keeps the time linear.
const MAX_TRIES: usize = 64;

/// Places that differ in one of these are not the same.
const KINDS: [&str; 7] = ["kind", "type", "category", "amenity", "shop", "tourism", "leisure"];

/// A street, a stop or a closed shop often bears the name of what stands beside it.
const NAMESAKES: [&str; 7] =
    ["highway", "railway", "public_transport", "place", "disused", "abandoned", "was"];

/// A file's number, and a place in it.
type Spot = (u32, PlaceId);

/// What later files add to a place.
#[derive(Default)]
struct Gain {
    /// The last file to add to it. Two places of one file are never the same.
    file: usize,
    attributes: Vec<(String, String)>,
    entrances: Vec<Point>,
}

/// A place of the file that is being read.
pub(crate) struct Newcomer<'a> {
    pub(crate) id: &'a str,
    pub(crate) point: Point,
    pub(crate) attributes: &'a [(&'a str, &'a str)],
}

/// The places of the files read before, held back until all later ones have been compared to them.
#[derive(Default)]
pub(crate) struct Earlier {
    files: Vec<Places>,
    /// Each place under the hash of its id and that of its name, and then by its `band`.
    index: BTreeSet<(u64, i64, Spot)>,
    gains: FxHashMap<Spot, Gain>,
    /// The twin of the latest newcomer.
    latest: Option<Spot>,
}

impl Earlier {
    pub(crate) fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub(crate) fn add_file(&mut self, places: Places) {
        let file = self.files.len() as u32;
        for place in places.iter() {
            let (band, spot) = (band(place.point().y()), (file, place.place_id()));
            self.index.extend(keys(place.id(), place.name()).map(|(key, _)| (key, band, spot)));
        }
        self.files.push(places);
    }

    /// Merges the newcomer into its twin, if it has one.
    pub(crate) fn absorb(&mut self, new: &Newcomer, space: Space) -> bool {
        let file = self.files.len();
        let near = keys(new.id, new.get("name")).flat_map(|(key, metres)| {
            let reach = if space == Space::Sphere { metres / 110_000.0 } else { 0.0 };
            let [low, high] = [-reach, reach].map(|offset| band(new.point.y() + offset));
            let (first, last) = ((0, PlaceId::new(0)), (u32::MAX, PlaceId::new(u32::MAX)));
            self.index.range((key, low, first)..=(key, high, last)).take(MAX_TRIES)
        });
        let twins = near.filter_map(|&(.., spot)| {
            let old = self.files[spot.0 as usize].get(spot.1);
            let apart = space.distance(old.point(), new.point);
            let is_free = self.gains.get(&spot).is_none_or(|gain| gain.file != file);
            let is_same = is_free && (space == Space::Sphere || apart == 0.0) && new.is(old, apart);
            is_same.then_some((old.id() != new.id, apart.to_bits(), spot))
        });
        self.latest = twins.min().map(|(.., spot)| spot);
        let Some(spot) = self.latest else { return false };
        let old = self.files[spot.0 as usize].get(spot.1);
        let gain = self.gains.entry(spot).or_default();
        let known = gain.attributes.iter().map(|(key, _)| key.as_str());
        let known: FxHashSet<_> = known.chain(old.attributes().map(|(key, _)| key)).collect();
        let more = new.attributes.iter().filter(|(key, _)| !known.contains(key));
        let more: Vec<_> = more.map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
        gain.attributes.extend(more);
        gain.file = file;
        true
    }

    /// The entrances of the latest newcomer's twin, if it had one.
    pub(crate) fn entrances(&mut self) -> Option<&mut Vec<Point>> {
        Some(&mut self.gains.get_mut(&self.latest?)?.entrances)
    }

    /// Adds all places, with what they have gained.
    pub(crate) fn pour_into(mut self, all: &mut PlacesBuilder) {
        drop(self.index);
        for (file, places) in (0..).zip(self.files) {
            for place in places.iter() {
                let gain = self.gains.remove(&(file, place.place_id())).unwrap_or_default();
                let more =
                    gain.attributes.iter().map(|(key, value)| (key.as_str(), value.as_str()));
                let attributes = place.attributes().chain(more);
                all.push(place.id(), place.point(), attributes)
                    .and_then(|()| gain.entrances.iter().try_for_each(|&door| all.entrance(door)))
                    .expect("each point was checked as it was read");
            }
        }
    }
}

impl Newcomer<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| *own == key).map(|(_, value)| *value)
    }

    fn is(&self, old: Place, apart: f64) -> bool {
        let agree = |key: &str| Some(folded(self.get(key)?) == folded(old.attribute(key)?));
        let is_namesake = |key: &str| NAMESAKES.contains(&key.split(':').next().unwrap_or(key));
        let is_alike = || {
            KINDS.iter().all(|key| agree(key) != Some(false))
                && self.attributes.iter().any(|(key, _)| is_namesake(key))
                    == old.attributes().any(|(key, _)| is_namesake(key))
        };
        // Many tables number their rows from 1, so a short id alone says little.
        match (self.id == old.id() && is_given(self.id), agree("name")) {
            (true, _) if is_unique(self.id) => apart <= BY_UNIQUE_ID,
            (true, Some(true)) => apart <= BY_ID_AND_NAME,
            (true, Some(false)) => apart == 0.0 && is_alike(),
            (true, None) | (false, Some(true)) => apart <= BY_NAME && is_alike(),
            (false, Some(false)) => false,
            (false, None) => {
                apart == 0.0
                    && !is_given(self.id)
                    && old.attributes().eq(self.attributes.iter().copied())
            }
        }
    }
}

/// The hashes under which a twin may be found, each with the farthest that it may lie.
fn keys(id: &str, name: Option<&str>) -> impl Iterator<Item = (u64, f64)> + use<> {
    let by_id = is_given(id).then(|| (FxBuildHasher.hash_one((0, id)), BY_UNIQUE_ID));
    let by_name = FxBuildHasher.hash_one((1, name.map(folded)));
    by_id.into_iter().chain([(by_name, if name.is_some() { BY_NAME } else { 0.0 })])
}

fn band(y: f64) -> i64 {
    (y * 1e7) as i64
}

/// Without case, spaces and punctuation, unless that leaves nothing.
fn folded(text: &str) -> String {
    let letters: String = text.chars().filter(|c| c.is_alphanumeric()).collect();
    if letters.is_empty() { text.to_owned() } else { letters.to_lowercase() }
}

fn is_given(id: &str) -> bool {
    !id.starts_with("row/")
}

fn is_unique(id: &str) -> bool {
    id.len() >= UNIQUE_ID_BYTES
        || ["node/", "way/", "relation/"].iter().any(|it| id.starts_with(it))
}
