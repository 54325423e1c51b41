//! Distances and centres against known values; lookups and regions against plain loops.

use fastrand::Rng;
use stopover_geo::*;

const DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

#[test]
fn great_circles_are_right_everywhere() {
    for ((a, b), (c, d), degrees) in [
        ((0.0, 179.9), (0.0, -179.9), 0.2),
        ((89.99, 0.0), (89.99, 180.0), 0.02),
        ((90.0, 10.0), (90.0, -120.0), 0.0),
        ((-90.0, 0.0), (90.0, 0.0), 180.0),
        ((0.0, 0.0), (0.0, 179.999_999), 179.999_999),
        ((60.0, 25.0), (60.72, 25.0), 0.72),
        ((60.0, 25.0), (60.73, 25.0), 0.73),
        ((60.0, 25.0), (60.000_001, 25.0), 0.000_001),
    ] {
        let got = Space::Sphere.distance(Point::lat_lon(a, b), Point::lat_lon(c, d));
        assert!((got - degrees * DEGREE).abs() < 1e-7, "{a},{b} to {c},{d}: {got}");
    }
    assert_eq!(Space::Plane.distance(Point::new(1.0, 1.0), Point::new(4.0, 5.0)), 5.0);
}

#[test]
fn points_outside_the_space_are_refused() {
    assert_eq!(Space::Sphere.check(Point::lat_lon(91.0, 0.0)), Err(PointError::Latitude(91.0)));
    assert_eq!(Space::Sphere.check(Point::lat_lon(0.0, 181.0)), Err(PointError::Longitude(181.0)));
    assert_eq!(Space::Plane.check(Point::new(f64::NAN, 0.0)), Err(PointError::NotFinite));
    assert_eq!(Space::Plane.check(Point::new(0.0, 1e200)), Err(PointError::TooLarge(1e200)));
}

#[test]
fn centres_of_mass() {
    let ring =
        |corners: &[(f64, f64)]| corners.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>();
    let mut holed = Centroid::new(Space::Plane);
    holed.add_ring(&ring(&[(0.0, 0.0), (0.0, 4.0), (4.0, 4.0), (4.0, 0.0)]));
    holed.add_hole(&ring(&[(0.0, 0.0), (2.0, 0.0), (2.0, 4.0), (0.0, 4.0)]));
    assert!(Space::Plane.distance(holed.point().unwrap(), Point::new(3.0, 2.0)) < 1e-12);

    let mut sliver = Centroid::new(Space::Plane);
    sliver.add_ring(&ring(&[(0.0, 0.0), (1.0, 0.0), (6.0, 0.0), (0.0, 0.0)]));
    assert_eq!(sliver.point(), Some(Point::new(3.0, 0.0)));

    let mut fiji = Centroid::new(Space::Sphere);
    fiji.add_ring(&ring(&[(179.9, -17.0), (-179.7, -17.0), (-179.7, -16.0), (179.9, -16.0)]));
    assert!(Space::Sphere.distance(fiji.point().unwrap(), Point::new(-179.9, -16.5)) < 1e-3);
    assert_eq!(Centroid::new(Space::Plane).point(), None);
}

/// A space and a source of points in it; the seed picks one of the awkward layouts.
fn layout(seed: u64) -> (Space, impl FnMut() -> Point) {
    let mut rng = Rng::with_seed(seed);
    let space = if seed % 8 < 4 { Space::Plane } else { Space::Sphere };
    (space, move || {
        let (u, v) = (rng.f64(), rng.f64());
        match seed % 8 {
            0 => Point::new(u * 1e3 + 5e6, v * 1e3 - 7e6),
            1 => Point::new((u * 6.0).floor(), (v * 6.0).floor()),
            2 => Point::new(u * 50.0, 3.0),
            3 => Point::new(u.powi(9) * 1e4, v.powi(9) * 1e4),
            4 => Point::lat_lon(60.0 + u / 50.0, 25.0 + v / 25.0),
            5 => Point::lat_lon(u - 17.0, if v < 0.5 { 180.0 - v } else { v - 180.5 }),
            6 => Point::lat_lon(90.0 - u / 10.0, v * 360.0 - 180.0),
            _ => Point::lat_lon(u * 180.0 - 90.0, v * 360.0 - 180.0),
        }
    })
}

#[test]
fn every_method_agrees_with_a_plain_loop() {
    for seed in 0..240 {
        let (space, mut point) = layout(seed);
        let points: Vec<Point> =
            (0..[0, 1, 9, 70, 700][seed as usize % 5]).map(|_| point()).collect();
        let lookups = [Method::Scan, Method::Grid, Method::RTree, Method::Packed]
            .map(|method| (method, Lookup::new(space, method, &points)));
        for leg in 0..6 {
            let from = if leg == 1 { points.first().copied().unwrap_or_default() } else { point() };
            let to = if leg < 2 { from } else { point() };
            let through = |&p| space.distance(from, p) + space.distance(p, to);
            let all: Vec<(usize, f64)> = points.iter().map(through).enumerate().collect();
            let cheapest = all.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1));
            let length = all.get(leg).map_or(1.0, |on_the_rim| on_the_rim.1);
            let within: Vec<_> = all.iter().copied().filter(|&(_, cost)| cost <= length).collect();
            for (method, lookup) in &lookups {
                assert_eq!(lookup.cheapest(from, to), cheapest, "seed {seed}, {method:?}");
                assert_eq!(lookup.within(from, to, length), within, "seed {seed}, {method:?}");
            }
        }
    }
}

#[test]
fn ranges_hold_the_ellipse_and_leave_out_far_places() {
    for seed in 0..32 {
        let (space, mut point) = layout(seed);
        let mut builder = PlacesBuilder::new(space);
        for id in 0..5000 {
            builder.push(&id.to_string(), point(), [("kind", "x")]).unwrap();
        }
        let places = builder.finish();
        let (from, to) = (point(), point());
        for stretch in [1.0, 1.0001, 1.3, f64::INFINITY] {
            let region = Ellipse::new(space, from, to, (space.distance(from, to) + 1e-9) * stretch);
            let ranges = places.ranges(&region);
            assert!(ranges.windows(2).all(|pair| pair[0].end < pair[1].start), "seed {seed}");
            for place in places.iter().filter(|place| region.contains(place.point())) {
                assert!(ranges.iter().any(|r| r.contains(&place.place_id().get())), "seed {seed}");
            }
            if stretch == 1.0 && seed % 4 == 0 {
                assert!(ranges.iter().map(|r| r.len()).sum::<usize>() < 2500, "seed {seed}");
            }
        }
    }
}

#[test]
fn places_survive_a_file_and_damage_never_panics() {
    let mut builder = PlacesBuilder::new(Space::Sphere);
    let long = "ä".repeat(200);
    builder
        .push("007", Point::lat_lon(60.0, 25.0), [("name", "Kahvila"), ("note", &long)])
        .unwrap();
    builder.push("way/2", Point::lat_lon(61.0, 24.0), [("shop", "books")]).unwrap();
    assert!(builder.push("bad", Point::lat_lon(99.0, 0.0), [("a", "b")]).is_err());
    let (places, folder) = (builder.finish(), tempfile::tempdir().unwrap());
    let path = folder.path().join("places");
    places.write(&path).unwrap();

    let describe =
        |places: &Places| format!("{:?} {:?}", places.bounds(), places.iter().collect::<Vec<_>>());
    let opened = Places::open(&path).unwrap();
    assert_eq!(describe(&opened), describe(&places));
    let cafe = opened.iter().find(|place| place.id() == "007").unwrap();
    assert_eq!((cafe.name(), cafe.attribute("note")), (Some("Kahvila"), Some(&*long)));

    let (bytes, broken) = (std::fs::read(&path).unwrap(), folder.path().join("broken"));
    for at in 0..bytes.len() {
        std::fs::write(&broken, &bytes[..at]).unwrap();
        assert!(Places::open(&broken).is_err(), "cut at {at}");
        let mut flipped = bytes.clone();
        flipped[at] ^= 0xff;
        std::fs::write(&broken, flipped).unwrap();
        if let Ok(places) = Places::open(&broken) {
            assert!(!describe(&places).is_empty());
        }
    }
}
