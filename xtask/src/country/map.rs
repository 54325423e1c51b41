//! A country made of one real town: copies of its streets in a square, with roads between.
//!
//! Each town has a main road to each of its four neighbours. Halfway there, it crosses one of the
//! motorways that run between all rows and all columns of towns.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;
use stopover::stopover_import::street_ways;
use stopover::{Bounds, Engine, Point, Space};
use stopover_roads::{Network, Profile};

use crate::pbf::{self, Tags};

/// The kinds of place, with how many a town has for each thousand of its streets, but one at least.
/// Trips stop at the first five, or at the first ten.
pub(super) const KINDS: [(&str, &str, usize); 10] = [
    ("amenity", "pharmacy", 20),
    ("amenity", "cafe", 100),
    ("amenity", "post_office", 4),
    ("shop", "books", 3),
    ("shop", "garden_centre", 1),
    ("amenity", "atm", 30),
    ("shop", "bakery", 40),
    ("shop", "florist", 8),
    ("amenity", "library", 2),
    ("shop", "supermarket", 20),
];

/// Towns are at least this many metres apart, and at least twice as far as they are wide.
const PITCH: f64 = 20_000.0;

/// A longitude and a latitude in 10⁻⁷ degrees.
type Spot = [i64; 2];

/// The numbers of its nodes, and its tags.
type Way<T> = (Vec<i64>, T);

pub(crate) struct Country {
    side: i64,
    /// From one town to the next.
    pitch: Spot,
    /// The first town's nodes, and its ways by their numbers.
    spots: Vec<Spot>,
    ways: Vec<Way<Vec<(String, String)>>>,
    /// The nodes from which cars can go all over the town, and come back.
    reachable: Vec<usize>,
    /// The shorter side of the town, in metres.
    pub(super) width: f64,
}

fn point([lon, lat]: Spot) -> Point {
    Point::lat_lon(lat as f64 / 1e7, lon as f64 / 1e7)
}

impl Country {
    pub(crate) fn new(town: &Path, side: u8) -> Result<Self> {
        let (mut numbers, mut spots, mut ways) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (nodes, tags) in street_ways(town)? {
            let number = |(id, at): (i64, Point)| {
                *numbers.entry(id).or_insert_with(|| {
                    spots.push([at.lon(), at.lat()].map(|degrees| (degrees * 1e7).round() as i64));
                    spots.len() as i64 - 1
                })
            };
            ways.push((nodes.into_iter().map(number).collect(), tags));
        }
        let bounds =
            Bounds::around(spots.iter().copied().map(point)).context("it has no streets")?;
        let (low, high) = (bounds.min(), bounds.max());
        let sides = [
            (high.lon() - low.lon(), Point::lat_lon(low.lat(), high.lon())),
            (high.lat() - low.lat(), Point::lat_lon(high.lat(), low.lon())),
        ];
        let sides = sides.map(|(degrees, corner)| (degrees, Space::Sphere.distance(low, corner)));
        let pitch =
            sides.map(|(degrees, metres)| (1e7 * degrees * (PITCH / metres).max(2.0)) as i64);

        let network =
            Network::new(Engine::open(town)?.streets().context("it has no streets")?, Profile::CAR);
        let snaps = spots.iter().enumerate().filter_map(|(node, &spot)| {
            Some((node, network.snap(point(spot)).filter(|snap| snap.offset() < 0.01)?))
        });
        let parts: Vec<_> = snaps.map(|(node, snap)| (node, network.part_length(&snap))).collect();
        let longest =
            parts.iter().map(|part| part.1).reduce(f64::max).context("it has no roads")?;
        let reachable = parts.iter().filter(|part| part.1 == longest).map(|part| part.0).collect();
        Ok(Self {
            side: side.into(),
            pitch,
            spots,
            ways,
            reachable,
            width: sides[0].1.min(sides[1].1),
        })
    }

    fn towns(&self) -> impl Iterator<Item = [i64; 2]> + use<> {
        let side = self.side;
        (0..side * side).map(move |town| [town % side, town / side])
    }

    /// A spot of the first town, so many halves of the pitch to the east and to the north.
    fn moved(&self, spot: Spot, halves: [i64; 2]) -> Spot {
        [0, 1].map(|axis| spot[axis] + halves[axis] * self.pitch[axis] / 2)
    }

    /// Somewhere beside a road of a town.
    fn roadside(&self, town: [i64; 2], rng: &mut Rng) -> Spot {
        let spot = self.spots[self.reachable[rng.u32(..self.reachable.len() as u32) as usize]];
        self.moved(spot, town.map(|at| 2 * at)).map(|at| at + rng.i64(-1500..1500))
    }

    /// The ends of trip number `trip`, which are `metres` apart to within a fifth.
    pub(crate) fn ends(&self, metres: f64, trip: u64) -> Option<[Point; 2]> {
        let mut rng = Rng::with_seed(trip);
        let mut end = || point(self.roadside([(); 2].map(|()| rng.i64(0..self.side)), &mut rng));
        let is_apart =
            |&[a, b]: &[Point; 2]| (Space::Sphere.distance(a, b) / metres - 1.0).abs() < 0.2;
        (0..1_000_000).map(|_| [end(), end()]).find(is_apart)
    }

    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        let count = self.spots.len() as i64;
        let (mut extra, roads) = self.roads();
        for town in self.towns() {
            // A town is the same in a country of any size.
            let mut rng = Rng::with_seed((town[0] << 8 | town[1]) as u64);
            for (key, value, share) in KINDS {
                for _ in 0..(share * self.ways.len()).div_ceil(1000) {
                    let rating = 1.0 + 4.0 * rng.f64().max(rng.f64());
                    let tags = vec![(key, value.into()), ("rating", format!("{rating:.1}"))];
                    extra.push((self.roadside(town, &mut rng), tags));
                }
            }
        }
        let nodes = self.towns().flat_map(|town| {
            self.spots
                .iter()
                .map(move |&spot| (self.moved(spot, town.map(|at| 2 * at)), Vec::new()))
        });
        let streets = (0..self.side * self.side).flat_map(|town| {
            self.ways.iter().map(move |(nodes, tags)| {
                let tags = tags.iter().map(|(key, value)| (&**key, value.clone())).collect();
                (nodes.iter().map(|node| town * count + node).collect(), tags)
            })
        });
        pbf::write(path, nodes.chain(extra), streets.chain(roads))
    }

    /// The nodes between the towns, which are numbered after theirs, and the ways through them.
    fn roads(&self) -> (Vec<(Spot, Tags<'_>)>, Vec<Way<Tags<'_>>>) {
        let (count, side) = (self.spots.len() as i64, self.side);
        let gates = [0, 1].map(|axis| {
            let nodes = self.reachable.iter().copied();
            let along = |&node: &usize| self.spots[node][axis];
            [nodes.clone().max_by_key(along), nodes.min_by_key(along)]
                .map(Option::unwrap_or_default)
        });
        let middle = [0, 1]
            .map(|axis| gates[axis].map(|node| self.spots[node][axis]).iter().sum::<i64>() / 2);
        // There is a node at each half of the pitch, from half a pitch before the first town.
        let row = 2 * side + 1;
        let nodes =
            (0..row * row).map(|at| (self.moved(middle, [at % row - 1, at / row - 1]), Vec::new()));
        let node = |[x, y]: [i64; 2]| side * side * count + (y + 1) * row + x + 1;
        let mut ways = Vec::new();
        for axis in [0, 1] {
            let turned =
                |along: i64, across: i64| if axis == 0 { [along, across] } else { [across, along] };
            for (along, across) in (1..side).flat_map(|along| (0..side).map(move |at| (along, at)))
            {
                let [from, to] = [0, 1].map(|end| {
                    let [x, y] = turned(along - 1 + end as i64, across);
                    (y * side + x) * count + gates[axis][end] as i64
                });
                let gap = [-1, 0, 1].map(|half| node(turned(2 * along - 1, 2 * across + half)));
                ways.push((vec![from, gap[1], to], vec![("highway", "primary".into())]));
                ways.push((
                    gap.into(),
                    vec![("highway", "motorway".into()), ("oneway", "no".into())],
                ));
            }
        }
        (nodes.collect(), ways)
    }
}
