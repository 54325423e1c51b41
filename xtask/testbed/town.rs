//! Street maps for whole requests: a generated one of any size, and trips on any map.

use anyhow::Result;
use fastrand::Rng;
use stopover::{By, Engine, Request};
use stopover_geo::{Bounds, EARTH_RADIUS, PlacesBuilder, Point, Space};
use stopover_roads::{Class, Profile, Street, StreetsBuilder};

use crate::synthetic::Spec;

/// The kinds of the generated places, and of the stops of trips among them.
pub const KINDS: [&str; 5] = ["pharmacy", "cafe", "bank", "library", "restaurant"];

/// Metres between neighbouring junctions.
const BLOCK: f64 = 100.0;

/// The point so many metres east and north of 0°, 0°.
fn at(east: f64, north: f64) -> Point {
    Point::lat_lon((north / EARTH_RADIUS).to_degrees(), (east / EARTH_RADIUS).to_degrees())
}

/// A square of `side` × `side` junctions, and places of the [`KINDS`] with a `rating` each.
///
/// Junctions stray up to 30 m from a lattice. Every tenth line is a main road; of the other
/// blocks, one in ten is missing and one in ten is one-way for vehicles.
///
/// # Errors
/// When there are fewer places than kinds.
pub fn generate(side: usize, places: usize) -> Result<Engine> {
    let mut rng = Rng::with_seed(7);
    let mut junction = |at_index: usize| {
        let [east, north] =
            [at_index % side, at_index / side].map(|i| (i as f64 + 0.6 * rng.f64() - 0.3) * BLOCK);
        at(east, north)
    };
    let junctions: Vec<Point> = (0..side * side).map(&mut junction).collect();
    let main = Street::two_way(Class::Primary).speed(Profile::CAR, 16.7, 16.7);
    let local = Street::two_way(Class::Local);
    let one_way = [(1.0, 0.0), (0.0, 1.0)].map(|(along, against)| {
        let street = local.clone().speed(Profile::CAR, 8.3 * along, 8.3 * against);
        street.speed(Profile::BIKE, 4.2 * along, 4.2 * against)
    });

    let mut streets = StreetsBuilder::new(Space::Sphere);
    for (line, step) in (0..side).flat_map(|line| (1..side).map(move |step| (line, step))) {
        for (to, back) in [(line * side + step, 1), (step * side + line, side)] {
            let street = match rng.u32(0..20) {
                _ if line % 10 == 0 => &main,
                0 | 1 => continue,
                draw @ (2 | 3) => &one_way[draw as usize - 2],
                _ => &local,
            };
            streets.add_street(&[junctions[to - back], junctions[to]], street)?;
        }
    }

    let spec = Spec { side: (side - 1) as f64 * BLOCK, ..Spec::uniform(places, KINDS.len()) };
    let mut builder = PlacesBuilder::new(Space::Sphere);
    for (kind, set) in KINDS.iter().zip(spec.generate()?) {
        for place in set {
            let attributes = [("amenity", *kind), ("rating", &format!("{:.2}", place.score))];
            builder.push(
                &place.id.to_string(),
                at(place.point.x(), place.point.y()),
                attributes,
            )?;
        }
    }
    Ok(Engine::new(builder.finish(), Some(streets.finish()))?)
}

/// The ends of trip number `trip`: `metres` apart, in any direction, around the middle of `bounds`.
pub fn ends(bounds: Bounds, metres: f64, trip: u64) -> [Point; 2] {
    let mut rng = Rng::with_seed(trip);
    let (low, high) = (bounds.min(), bounds.max());
    let lat = low.lat() + (high.lat() - low.lat()) * (0.4 + 0.2 * rng.f64());
    let lon = low.lon() + (high.lon() - low.lon()) * (0.4 + 0.2 * rng.f64());
    let (north, east) = libm::sincos(std::f64::consts::TAU * rng.f64());
    let half = at(east * metres / 2.0 / libm::cos(lat.to_radians()), north * metres / 2.0);
    [-1.0, 1.0].map(|sign| Point::lat_lon(lat + sign * half.lat(), lon + sign * half.lon()))
}

/// The request for the shortest route between `ends` through the [`KINDS`].
pub fn request([start, end]: [Point; 2], by: By) -> Request {
    KINDS.into_iter().fold(Request::new(start).to(end).by(by), Request::via)
}
