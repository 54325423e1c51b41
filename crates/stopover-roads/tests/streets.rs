//! Building, drawing and storing streets.

use std::io::ErrorKind;

use fastrand::Rng;
use stopover_geo::{Bounds, Point, Space};
use stopover_roads::{
    Class, Error, Network, Profile, Street, Streets, StreetsBuilder, Vertex, Weight,
};

fn length(network: &Network, from: Point, to: Point) -> Option<f64> {
    let path =
        network.path(&network.snap_nearest(from)?, &network.snap_nearest(to)?, Weight::Distance);
    path.map(|path| path.length())
}

fn scattered(rng: &mut Rng) -> Streets {
    let mut builder = StreetsBuilder::new(Space::Plane);
    for line in 0..rng.usize(1..700) {
        let (x, y) = (f64::from(rng.u8(..20)), f64::from(rng.u8(..20)));
        let class = [Class::Motorway, Class::Secondary, Class::Local, Class::Path][rng.usize(..4)];
        let points = [Point::new(x, y), Point::new(x + 1.0, y + f64::from(rng.i8(-1..2)))];
        builder
            .add_street(&points, &Street::two_way(class).name(format!("Katu {line} ä")))
            .unwrap();
    }
    builder.finish()
}

#[test]
fn lines_within_a_box_match_a_scan() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let streets = scattered(&mut rng);
        let [a, b] = [0; 2].map(|_| Point::new(20.0 * rng.f64(), 20.0 * rng.f64()));
        let view = Bounds::new(a, b);
        let mut scan: Vec<_> = streets.lines().collect();
        scan.retain(|line| Bounds::around(line.points().iter().copied()).unwrap().intersects(view));
        assert_eq!(streets.within(view).collect::<Vec<_>>(), scan, "seed {seed}");
        scan.retain(|line| line.class() <= Class::Secondary);
        assert_eq!(
            streets.major_within(view, Class::Secondary).collect::<Vec<_>>(),
            scan,
            "seed {seed}"
        );
    }
}

#[test]
fn files_give_back_what_was_written_and_refuse_a_cut() {
    let folder = tempfile::tempdir().unwrap();
    let [streets_file, network_file, cut] =
        ["streets", "network", "cut"].map(|name| folder.path().join(name));
    let streets = scattered(&mut Rng::with_seed(1));
    let network = Network::new(&streets, Profile::BIKE);
    streets.write(&streets_file).unwrap();
    network.write(&network_file).unwrap();

    let opened = Streets::open(&streets_file).unwrap();
    assert!(opened.lines().eq(streets.lines()));
    assert_eq!((opened.bounds(), opened.profiles()), (streets.bounds(), streets.profiles()));
    let ends = streets.lines().next().unwrap().points();
    assert!(length(&network, ends[0], ends[1]).is_some());
    for other in [Network::open(&network_file).unwrap(), Network::new(&opened, Profile::BIKE)] {
        for line in streets.lines().take(30) {
            assert_eq!(
                length(&other, ends[0], line.points()[1]),
                length(&network, ends[0], line.points()[1])
            );
        }
    }

    let mut bytes = std::fs::read(&network_file).unwrap();
    std::fs::write(&cut, &bytes[..bytes.len() / 2]).unwrap();
    assert_eq!(Network::open(&cut).unwrap_err().kind(), ErrorKind::InvalidData);
    assert_eq!(Streets::open(&network_file).unwrap_err().kind(), ErrorKind::InvalidData);
    bytes[8] += 1;
    std::fs::write(&cut, bytes).unwrap();
    assert_eq!(Network::open(&cut).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn crossing_lines_join_only_at_the_same_vertex() {
    for (id, expected) in [(1, Some(2.0)), (2, None)] {
        let vertex = |id, x, y| Vertex::new(id, Point::new(x, y));
        let street = Street::two_way(Class::Local);
        let mut builder = StreetsBuilder::new(Space::Plane);
        builder
            .add_street(&[vertex(3, -1.0, 0.0), vertex(1, 0.0, 0.0), vertex(4, 1.0, 0.0)], &street)
            .unwrap();
        builder
            .add_street(
                &[vertex(5, 0.0, -1.0), vertex(id, -0.0, 0.0), vertex(6, 0.0, 1.0)],
                &street,
            )
            .unwrap();
        let network = Network::new(&builder.finish(), Profile::FOOT);
        assert_eq!(length(&network, Point::new(-1.0, 0.0), Point::new(0.0, 1.0)), expected);
    }
}

#[test]
fn a_new_profile_goes_round_a_one_way_ring() {
    let tram = Profile::new("tram").unwrap();
    let ring =
        [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0), (0.0, 0.0)].map(|(x, y)| Point::new(x, y));
    let mut builder = StreetsBuilder::new(Space::Plane);
    builder.add_street(&ring, &Street::closed(Class::Local).speed(tram, 1.0, 0.0)).unwrap();
    let streets = builder.finish();
    let (network, a, b) =
        (Network::new(&streets, tram), Point::new(1.0, 0.0), Point::new(3.0, 0.0));
    assert_eq!((length(&network, a, b), length(&network, b, a)), (Some(2.0), Some(14.0)));
    let empty = Network::new(&streets, Profile::CAR);
    assert!(empty.is_empty() && empty.snap(a).is_none());
}

#[test]
fn a_line_too_long_for_one_edge_keeps_its_length() {
    let (a, b) = (Point::lat_lon(50.0, -5.0), Point::lat_lon(-30.0, 150.0));
    let mut builder = StreetsBuilder::new(Space::Sphere);
    builder.add_line(&[a, b]).unwrap();
    let network = Network::new(&builder.finish(), Profile::FOOT);
    assert!((length(&network, b, a).unwrap() / Space::Sphere.distance(a, b) - 1.0).abs() < 1e-5);
}

#[test]
fn bad_lines_and_turns_are_refused_whole() {
    let [a, b, c] = [0.0, 1.0, 2.0].map(|lat| Point::lat_lon(lat, 0.0));
    let mut builder = StreetsBuilder::new(Space::Sphere);
    assert_eq!(builder.add_line(&[a]), Err(Error::TooShort));
    assert!(matches!(builder.add_line(&[a, Point::lat_lon(91.0, 0.0)]), Err(Error::Point(_))));
    let street = Street::closed(Class::Path).speed(Profile::FOOT, f64::NAN, 1.0);
    assert_eq!(builder.add_street(&[a, b], &street), Err(Error::Speed));
    let nothing = builder.clone().finish();
    assert!(nothing.is_empty() && Network::new(&nothing, Profile::FOOT).snap(a).is_none());
    let line = builder.add_line(&[a, b]).unwrap();
    assert_eq!(builder.forbid_turn(Profile::CAR, line, c, line), Err(Error::NotOnLine));
}
