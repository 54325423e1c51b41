//! One place for each named street, however many ways it is made of.

use std::ops::Range;

use rustc_hash::FxHashMap;
use stopover_geo::{Centroid, Point, Space};
use stopover_roads::Vertex;

use super::tags::{Tags, pack_one};

/// Ways of one name are one street if they come within a cell or two of this size, in degrees.
const CELL: f64 = 0.003;

struct NamedWay {
    id: i64,
    /// The way's ends and its middle.
    points: [Point; 3],
    tags: Range<usize>,
}

#[derive(Default)]
pub(super) struct StreetNames {
    ways: FxHashMap<Box<str>, Vec<NamedWay>>,
    packed_tags: String,
}

impl StreetNames {
    /// Takes note of a way, or of one run of it, if it is a named street.
    pub(super) fn add(&mut self, id: i64, tags: &Tags, run: &[Vertex]) {
        let Some(name) = tags.get("name").filter(|_| tags.has("highway")) else { return };
        // The other tags are about this way and not the whole street.
        let start = self.packed_tags.len();
        for &(key, value) in &tags.0 {
            let family = key.split(':').next().unwrap_or(key);
            if key == "highway" || family == "name" || family.ends_with("_name") {
                pack_one(key, value, &mut self.packed_tags);
            }
        }
        let mut middle = Centroid::new(Space::Sphere);
        run[(run.len() - 1) / 2..=run.len() / 2]
            .iter()
            .for_each(|vertex| middle.add_point(vertex.point()));
        let (first, last) = (run[0].point(), run[run.len() - 1].point());
        let points = [first, middle.point().unwrap_or(first), last];
        let way = NamedWay { id, points, tags: start..self.packed_tags.len() };
        match self.ways.get_mut(name) {
            Some(ways) => ways.push(way),
            None => _ = self.ways.insert(name.into(), vec![way]),
        }
    }

    /// For each street, the id, middle and tags of its most central way, in order of id.
    pub(super) fn places(&self) -> Vec<(i64, Point, &str)> {
        let streets = self.ways.values().flat_map(|ways| streets(ways));
        let mut places: Vec<_> = streets
            .filter_map(|street| {
                let mut centroid = Centroid::new(Space::Sphere);
                street.iter().for_each(|way| centroid.add_line(&way.points));
                let centre = centroid.point()?;
                let distance = |way: &NamedWay| Space::Sphere.distance(way.points[1], centre);
                let way = street.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
                Some((way.id, way.points[1], &self.packed_tags[way.tags.clone()]))
            })
            .collect();
        places.sort_by_key(|place| place.0);
        places
    }
}

/// Splits the ways of one name into streets, by flooding through neighbouring cells.
fn streets(ways: &[NamedWay]) -> Vec<Vec<&NamedWay>> {
    let cell = |point: Point| [point.x(), point.y()].map(|degrees| (degrees / CELL).floor() as i32);
    let mut cells: FxHashMap<[i32; 2], Vec<usize>> = FxHashMap::default();
    for (index, way) in ways.iter().enumerate() {
        way.points.iter().for_each(|&point| cells.entry(cell(point)).or_default().push(index));
    }
    let mut seen = vec![false; ways.len()];
    let mut streets = Vec::new();
    for first in 0..ways.len() {
        let (mut street, mut waiting) = (Vec::new(), vec![first]);
        while let Some(index) = waiting.pop() {
            if !std::mem::replace(&mut seen[index], true) {
                street.push(&ways[index]);
                for [x, y] in ways[index].points.map(cell) {
                    let around = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| [x, y]));
                    waiting.extend(around.filter_map(|cell| cells.remove(&cell)).flatten());
                }
            }
        }
        streets.extend((!street.is_empty()).then_some(street));
    }
    streets
}
