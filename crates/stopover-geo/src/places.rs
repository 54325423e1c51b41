//! Places with ids and attributes, packed in Hilbert order.
//!
//! A place's record is its id, then for each attribute the number of its key and its value.
//! Numbers are LEB128, and a text is its length in bytes followed by its UTF-8.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use crate::leb128::{put_number, take_number};
use crate::region::{self, Ball};
use crate::store::{Column, Sections, Writer, damaged};
use crate::{Bounds, Ellipse, Point, PointError, Space, hilbert_key};

/// The tree of balls is stored only to save time, and is no part of the lasting format. Its section
/// gets a new name whenever its layout changes, and a file without it is still whole.
const BALLS: &str = "cache: balls 1";

/// A place's position among its [`Places`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PlaceId(u32);

impl PlaceId {
    /// The id of the place at this position.
    pub const fn new(position: u32) -> Self {
        Self(position)
    }

    /// The position, as it stands in [`Places::ranges`].
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The position, for indexing a slice.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a place is entered.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Entrance {
    /// The place's position.
    place: u64,
    point: Point,
}

/// Gathers places, in any order, into [`Places`].
#[derive(Clone, Debug)]
pub struct PlacesBuilder {
    space: Space,
    points: Vec<Point>,
    offsets: Vec<u64>,
    records: Vec<u8>,
    keys: HashMap<Box<str>, usize>,
    entrances: HashMap<usize, Vec<Point>>,
}

impl PlacesBuilder {
    /// No places yet.
    pub fn new(space: Space) -> Self {
        let (points, records, keys, entrances) = Default::default();
        Self { space, points, offsets: vec![0], records, keys, entrances }
    }

    /// The space that the places lie in.
    pub fn space(&self) -> Space {
        self.space
    }

    /// How many places were added.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether no place was added.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Adds a place.
    ///
    /// # Errors
    /// When `point` does not lie in the space; nothing is added then.
    pub fn push<K: AsRef<str>, V: AsRef<str>>(
        &mut self,
        id: &str,
        point: Point,
        attributes: impl IntoIterator<Item = (K, V)>,
    ) -> Result<(), PointError> {
        self.points.push(self.space.check(point)?);
        put_text(&mut self.records, id);
        for (key, value) in attributes {
            let next = self.keys.len();
            let number = match self.keys.get(key.as_ref()) {
                Some(&number) => number,
                None => *self.keys.entry(key.as_ref().into()).or_insert(next),
            };
            put_number(&mut self.records, number);
            put_text(&mut self.records, value.as_ref());
        }
        self.offsets.push(self.records.len() as u64);
        Ok(())
    }

    /// Adds an entrance to the place that was added last. A place with none is entered at its point.
    ///
    /// # Errors
    /// When `point` does not lie in the space.
    pub fn entrance(&mut self, point: Point) -> Result<(), PointError> {
        let point = self.space.check(point)?;
        if let Some(last) = self.len().checked_sub(1) {
            self.entrances.entry(last).or_default().push(point);
        }
        Ok(())
    }

    /// Sorts the places along a Hilbert curve, and by id where they share a location.
    ///
    /// # Panics
    /// If there are more than `u32::MAX` places.
    pub fn finish(self) -> Places {
        let count = u32::try_from(self.len()).expect("at most u32::MAX places");
        let bounds = Bounds::around(self.points.iter().copied());
        let record = |at: u32| {
            &self.records
                [self.offsets[at as usize] as usize..self.offsets[at as usize + 1] as usize]
        };
        let key =
            |at: u32| bounds.map_or(0, |bounds| hilbert_key(bounds, self.points[at as usize]));
        let mut order: Vec<(u64, u32)> =
            (0..count).into_par_iter().map(|at| (key(at), at)).collect();
        let tie_break = |at: u32| (take_text(&mut record(at)), at);
        order.par_sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| tie_break(a.1).cmp(&tie_break(b.1)))
        });

        let points: Vec<Point> =
            order.par_iter().map(|&(_, at)| self.points[at as usize]).collect();
        let mut records = Vec::with_capacity(self.records.len());
        let mut offsets = Vec::with_capacity(self.offsets.len());
        offsets.push(0);
        for &(_, at) in &order {
            records.extend_from_slice(record(at));
            offsets.push(records.len() as u64);
        }
        let entrance = |(&(_, at), place): (&(u64, u32), u64)| {
            let points = self.entrances.get(&(at as usize)).into_iter().flatten();
            points.map(move |&point| Entrance { place, point })
        };
        let entrances: Vec<_> = order.iter().zip(0..).flat_map(entrance).collect();
        let reach = |door: &Entrance| self.space.distance(door.point, points[door.place as usize]);
        let entrance_reach = entrances.iter().map(reach).fold(0.0, f64::max);
        let mut keys: Vec<_> = self.keys.into_iter().collect();
        keys.sort_unstable_by_key(|&(_, number)| number);
        Places {
            space: self.space,
            bounds,
            entrances: entrances.into(),
            entrance_reach,
            balls: region::balls(self.space, &points).into(),
            points: points.into(),
            offsets: offsets.into(),
            records: records.into(),
            keys: keys.into_iter().map(|(key, _)| key).collect(),
        }
    }
}

/// An immutable collection of places, in memory or in a mapped file. Cloning is cheap.
///
/// Places lie in the order of a Hilbert curve, so near ones mostly have near [`PlaceId`]s.
#[derive(Clone, Debug)]
pub struct Places {
    space: Space,
    bounds: Option<Bounds>,
    points: Column<Point>,
    offsets: Column<u64>,
    records: Column<u8>,
    keys: Arc<[Box<str>]>,
    balls: Column<Ball>,
    /// In the order of their places.
    entrances: Column<Entrance>,
    entrance_reach: f64,
}

impl Places {
    /// The space that the places lie in.
    pub fn space(&self) -> Space {
        self.space
    }

    /// How many places there are.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no places.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The box around all places, if there are any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// The place with this id.
    ///
    /// # Panics
    /// If `id` is not below [`Places::len`].
    #[inline]
    pub fn get(&self, id: PlaceId) -> Place<'_> {
        assert!(id.index() < self.len(), "place {} of {}", id.0, self.len());
        Place { places: self, at: id }
    }

    /// All places, in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Place<'_>> {
        (0..self.len() as u32).map(|at| Place { places: self, at: PlaceId(at) })
    }

    /// Every attribute name that some place has.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> {
        self.keys.iter().map(|key| &**key)
    }

    /// Ascending, disjoint ranges of positions that hold every place in `region`, and some near it.
    pub fn ranges(&self, region: &Ellipse) -> Vec<Range<u32>> {
        region::ranges(&self.balls, self.len(), region)
    }

    /// The same for the places in any of `circles`, each a centre and a radius.
    #[doc(hidden)]
    pub fn ranges_near(&self, circles: &[(Point, f64)]) -> Vec<Range<u32>> {
        region::ranges_near(&self.balls, self.len(), self.space, circles)
    }

    /// No place's [entrance](Place::entrances) is farther than this from its point.
    pub fn entrance_reach(&self) -> f64 {
        self.entrance_reach
    }

    /// Writes the places to a new file.
    ///
    /// # Errors
    /// When the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let corners: Vec<Point> = self.bounds.iter().flat_map(|b| [b.min(), b.max()]).collect();
        let mut keys = Vec::new();
        self.keys().for_each(|key| put_text(&mut keys, key));
        let mut file = Writer::create(path.as_ref())?;
        file.section("space", &[u8::from(self.space == Space::Sphere)])?;
        file.section("bounds", &corners)?;
        file.section("keys", &keys)?;
        file.section("points", &self.points)?;
        file.section("offsets", &self.offsets)?;
        file.section("records", &self.records)?;
        file.section("entrances", &self.entrances)?;
        file.section("entrance reach", &[self.entrance_reach])?;
        file.section(BALLS, &self.balls)?;
        file.finish()
    }

    /// Maps a file from [`Places::write`], in a time that does not grow with the places. The file
    /// must not be changed while it is open.
    ///
    /// # Errors
    /// When the file cannot be read, is cut short or holds something else.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let file = Sections::open(path.as_ref())?;
        let keys = file.column::<u8>("keys")?;
        let mut keys = &keys[..];
        let space = match *file.column::<u8>("space")? {
            [0] => Space::Plane,
            [1] => Space::Sphere,
            _ => return Err(damaged("its space is unknown")),
        };
        let points = file.column("points")?;
        let balls = if file.has(BALLS) {
            file.column(BALLS)?
        } else {
            region::balls(space, &points).into()
        };
        let places = Self {
            space,
            bounds: Bounds::around(file.column::<Point>("bounds")?.iter().copied()),
            keys: std::iter::from_fn(|| take_text(&mut keys).map(Box::from)).collect(),
            points,
            offsets: file.column("offsets")?,
            records: file.column("records")?,
            balls,
            entrances: file.optional("entrances")?,
            entrance_reach: file.optional("entrance reach")?.first().copied().unwrap_or_default(),
        };
        let whole = keys.is_empty()
            && u32::try_from(places.len()).is_ok()
            && places.offsets.len() == places.len() + 1
            && places.offsets.last() == Some(&(places.records.len() as u64))
            && region::levels(places.len()).last().map(|top| top.end) == Some(places.balls.len());
        if whole { Ok(places) } else { Err(damaged("its parts do not fit together")) }
    }
}

/// One of [`Places`].
#[derive(Clone, Copy)]
pub struct Place<'a> {
    places: &'a Places,
    at: PlaceId,
}

impl<'a> Place<'a> {
    /// Its position among the places.
    pub fn place_id(self) -> PlaceId {
        self.at
    }

    /// The id that its file gave it, such as `node/123` or `007`.
    pub fn id(self) -> &'a str {
        take_text(&mut self.record()).unwrap_or_default()
    }

    /// Where it is.
    #[inline]
    pub fn point(self) -> Point {
        self.places.points[self.at.index()]
    }

    /// Where it is entered, as far as that is known. Each serves as well as the others.
    pub fn entrances(self) -> impl Iterator<Item = Point> + Clone + use<'a> {
        let (entrances, place) = (&self.places.entrances, u64::from(self.at.0));
        let own = entrances[entrances.partition_point(|door| door.place < place)..].iter();
        own.take_while(move |door| door.place == place).map(|door| door.point)
    }

    /// Its `name` attribute.
    pub fn name(self) -> Option<&'a str> {
        self.attribute("name")
    }

    /// The value of the attribute called exactly `key`.
    pub fn attribute(self, key: &str) -> Option<&'a str> {
        let (_, value) = self.raw_attributes().find(|&(name, _)| name == key)?;
        str::from_utf8(value).ok()
    }

    /// Its attributes' names and values, in the order in which they were given.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.raw_attributes().map_while(|(key, value)| Some((key, str::from_utf8(value).ok()?)))
    }

    fn raw_attributes(self) -> impl Iterator<Item = (&'a str, &'a [u8])> {
        let mut record = self.record();
        take_bytes(&mut record);
        std::iter::from_fn(move || {
            let key = self.places.keys.get(take_number(&mut record)?)?;
            Some((&**key, take_bytes(&mut record)?))
        })
    }

    #[inline]
    fn record(self) -> &'a [u8] {
        let (offsets, at) = (&self.places.offsets, self.at.index());
        self.places.records.get(offsets[at] as usize..offsets[at + 1] as usize).unwrap_or_default()
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Place")
            .field("id", &self.id())
            .field("point", &self.point())
            .field("attributes", &self.attributes().collect::<Vec<_>>())
            .finish()
    }
}

fn put_text(bytes: &mut Vec<u8>, text: &str) {
    put_number(bytes, text.len());
    bytes.extend_from_slice(text.as_bytes());
}

#[inline]
fn take_bytes<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = take_number(bytes)?;
    bytes.split_off(..length)
}

fn take_text<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    str::from_utf8(take_bytes(bytes)?).ok()
}
