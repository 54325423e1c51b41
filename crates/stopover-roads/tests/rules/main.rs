//! Access, restrictions through lines, turn costs, doors and preferences.

mod directions;
mod doors;
mod hierarchy;
mod proofs;
mod town;
mod zones;

use stopover_roads::{Network, Point, Profile, Space, Street, StreetsBuilder, Weight};

/// A point so many metres east and north of where the equator meets the prime meridian.
fn at([east, north]: [i32; 2]) -> Point {
    Point::lat_lon(f64::from(north) / 111_195.08, f64::from(east) / 111_195.08)
}

fn map(lines: &[(&[[i32; 2]], Street)]) -> StreetsBuilder {
    let mut builder = StreetsBuilder::new(Space::Sphere);
    for (line, street) in lines {
        builder
            .add_street(&line.iter().map(|&point| at(point)).collect::<Vec<_>>(), street)
            .unwrap();
    }
    builder
}

/// The metres of the shortest drive between bare coordinates.
fn drive(builder: &StreetsBuilder, from: [i32; 2], to: [i32; 2]) -> Option<f64> {
    let network = Network::new(&builder.clone().finish(), Profile::CAR);
    let (from, to) = network.snap_trip(at(from), at(to));
    network.path(&from?, &to?, Weight::Distance).map(|path| path.length().round())
}
