//! Where points join the network.

use fastrand::Rng;
use stopover_geo::{Point, Space};
use stopover_roads::{Class, Network, Profile, Street, StreetsBuilder, Weight};

/// A point so many metres east and north of where the equator meets the prime meridian.
fn at(east: f64, north: f64) -> Point {
    Point::lat_lon(north / 111_195.08, east / 111_195.08)
}

/// A shore road 20 km long along the equator, and whatever `more` adds north of it.
fn shore(more: impl FnOnce(&mut StreetsBuilder)) -> Network {
    let mut builder = StreetsBuilder::new(Space::Sphere);
    builder.add_line(&[at(-10_000.0, 0.0), at(0.0, 0.0), at(10_000.0, 0.0)]).unwrap();
    more(&mut builder);
    Network::new(&builder.finish(), Profile::CAR)
}

fn with_lane(north: f64, length: f64) -> Network {
    shore(|builder| _ = builder.add_line(&[at(0.0, north), at(length, north)]).unwrap())
}

fn trip(network: &Network, from: Point, to: Point) -> Option<f64> {
    let (from, to) = network.snap_trip(from, to);
    network.path(&from?, &to?, Weight::Distance).map(|path| path.length().round())
}

fn offset(network: &Network, point: Point) -> Option<f64> {
    network.snap(point).map(|snap| snap.offset().round())
}

#[test]
fn a_point_too_far_from_any_street_is_refused() {
    let network = shore(|_| {});
    assert_eq!(offset(&network, at(333.0, 499.0)), Some(499.0));
    assert_eq!(offset(&network, at(333.0, 501.0)), None);
    assert_eq!(offset(&network, Point::new(f64::NAN, 0.0)), None);
    let (from, to) = network.snap_trip(at(0.0, 0.0), at(0.0, 900.0));
    assert!(from.is_some() && to.is_none());
}

#[test]
fn a_stranded_footbridge_does_not_swallow_a_point() {
    let network = with_lane(40.0, 30.0);
    assert_eq!(offset(&network, at(10.0, 39.0)), Some(39.0));
    assert_eq!(trip(&network, at(10.0, 39.0), at(510.0, 0.0)), Some(500.0));
    let (start, _) = network.snap_trip(at(10.0, 39.0), at(10.0, 39.0));
    assert_eq!(start, network.snap(at(10.0, 39.0)), "a round trip needs the larger part");
    assert_eq!(trip(&with_lane(150.0, 30.0), at(510.0, 0.0), at(10.0, 150.0)), Some(500.0));
}

#[test]
fn a_one_way_stub_and_a_gated_yard_give_way_to_the_road_they_join() {
    let spur = [at(0.0, 0.0), at(0.0, 300.0), at(0.0, 400.0)];
    let one_way = Street::closed(Class::Local).speed(Profile::CAR, 10.0, 0.0);
    let stub = shore(|builder| _ = builder.add_street(&spur, &one_way).unwrap());
    let gated = shore(|builder| {
        builder.add_line(&spur).unwrap();
        builder.add_barrier(Profile::CAR, spur[1]);
    });
    assert_eq!(offset(&stub, spur[2]), Some(400.0));
    assert_eq!(offset(&gated, spur[2]), Some(100.0));
    assert_eq!(trip(&gated, spur[2], at(100.0, 0.0)), Some(400.0));
}

#[test]
fn an_island_routes_within_itself_and_is_not_moved_ashore() {
    for north in [60.0, 300.0, 3000.0] {
        let network = with_lane(north, 80.0);
        let (from, to) = network.snap_trip(at(10.0, north), at(70.0, north));
        let (from, to) = (from.unwrap(), to.unwrap());
        assert!(from.offset() < 0.01 && to.offset() < 0.01 && network.connected(&from, &to));
        assert!(network.snap_for(at(40.0, north), &from).unwrap().shares_part(&from));
        assert!(!network.snap_for(at(40.0, 0.0), &from).unwrap().shares_part(&from));
    }
    let network = with_lane(300.0, 80.0);
    assert_eq!(offset(&network, at(10.0, 300.0)), Some(0.0));
    assert_eq!(trip(&network, at(10.0, 300.0), at(500.0, 0.0)), None);
}

#[test]
fn a_stop_between_two_large_parts_joins_the_starts() {
    let network = with_lane(30.0, 9000.0);
    let start = network.snap(at(-500.0, 0.0)).unwrap();
    assert!(!network.snap(at(100.0, 20.0)).unwrap().shares_part(&start));
    assert!(network.snap_for(at(100.0, 20.0), &start).unwrap().shares_part(&start));
}

#[test]
fn snaps_match_a_scan_of_finely_sampled_lines_anywhere() {
    let places = [(60.0, 25.0), (-16.8, 180.0), (89.995, 0.0), (-86.0, -180.0), (0.0, 0.0)];
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (lat, lon): (f64, f64) = places[seed as usize % places.len()];
        let centre = Space::Sphere.embed(Point::lat_lon(lat, lon));
        let lift = |[x, y, z]: [f64; 3]| {
            Point::lat_lon(z.atan2(x.hypot(y)).to_degrees(), y.atan2(x).to_degrees())
        };
        let mut near = || centre.map(|c| c + 2000.0 * (rng.f64() - 0.5));

        let (mut builder, mut samples) = (StreetsBuilder::new(Space::Sphere), Vec::new());
        for (a, b) in (0..20).map(|_| (near(), near())) {
            builder.add_line(&[lift(a), lift(b)]).unwrap();
            let sample =
                |k: u16| lift([0, 1, 2].map(|i| a[i] + (b[i] - a[i]) * f64::from(k) / 1000.0));
            samples.extend((0..=1000).map(|k| Space::Sphere.embed(sample(k))));
        }
        let network = Network::new(&builder.finish(), Profile::FOOT);
        for point in (0..10).map(|_| lift(near())) {
            let target = Space::Sphere.embed(point);
            let distances = samples.iter().map(|&s| Space::Sphere.embedded_distance(s, target));
            let nearest = distances.fold(f64::INFINITY, f64::min);
            let found = network.snap_nearest(point).map_or(500.0, |snap| snap.offset());
            assert!((found - nearest.min(500.0)).abs() < 1.5, "seed {seed}: {found} for {nearest}");
        }
    }
}

#[test]
fn a_road_is_joined_and_measured_across_the_antimeridian() {
    let mut builder = StreetsBuilder::new(Space::Sphere);
    builder.add_line(&[Point::lat_lon(0.0, 179.99), Point::lat_lon(0.0, 180.0)]).unwrap();
    builder.add_line(&[Point::lat_lon(0.0, -180.0), Point::lat_lon(0.0, -179.99)]).unwrap();
    let network = Network::new(&builder.finish(), Profile::BIKE);
    assert_eq!(
        trip(&network, Point::lat_lon(0.0, 179.995), Point::lat_lon(0.0, -179.995)),
        Some(1112.0)
    );
}

#[test]
fn planar_data_works_in_any_unit() {
    for unit in [1e-6, 1.0, 1e9] {
        let at = |x: f64, y: f64| Point::new(x * unit, y * unit);
        let mut builder = StreetsBuilder::new(Space::Plane);
        builder.add_line(&[at(0.0, 0.0), at(3.0, 0.0), at(3.0, 4.0)]).unwrap();
        let network = Network::new(&builder.finish(), Profile::FOOT);
        let [from, to] = [at(1.0, -0.5), at(3.5, 3.0)].map(|point| network.snap(point).unwrap());
        let path = network.path(&from, &to, Weight::Time).unwrap();
        assert!(
            (path.length() / unit - 5.0).abs() < 1e-6
                && (path.duration() / unit - 3.6).abs() < 1e-6
        );
        assert_eq!(network.snap(at(100.0, 0.0)), None);
    }
}
