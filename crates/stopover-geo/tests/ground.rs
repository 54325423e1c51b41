//! The ground against the shapes that went into it.

use std::f64::consts::TAU;

use stopover_geo::ground::{Coord, Ground, GroundBuilder, Layer, Shapes, winding};
use stopover_geo::{Bounds, Point};

fn coord(point: Point) -> Coord {
    [point.x(), point.y()].map(|degrees| (degrees * 1e7).round() as i32)
}

/// An anticlockwise ring with a ragged shore.
fn blob(random: &mut fastrand::Rng, centre: Point, radius: f64, count: usize) -> Vec<Coord> {
    let (waves, phase) = (f64::from(random.u8(2..9)), random.f64() * TAU);
    let point = |at: usize| {
        let angle = TAU * at as f64 / count as f64;
        let reach = radius * (0.8 + 0.15 * (waves * angle + phase).sin() + 0.01 * random.f64());
        coord(Point::new(centre.x() + reach * angle.cos(), centre.y() + reach * angle.sin()))
    };
    (0..count).map(point).collect()
}

fn square(centre: Point, half: f64) -> Bounds {
    let corner = |by: f64| Point::new(centre.x() + by, centre.y() + by);
    Bounds::new(corner(-half), corner(half))
}

fn layer(drawn: Vec<(Layer, Shapes)>, wanted: Layer) -> Vec<Vec<Coord>> {
    let shapes = drawn.into_iter().filter(|(layer, _)| *layer == wanted).flat_map(|it| it.1);
    shapes.map(|shape| shape.into_iter().map(coord).collect()).collect()
}

fn covers(rings: &[Vec<Coord>], point: Coord) -> bool {
    rings.iter().map(|ring| winding(ring, point)).sum::<i32>() != 0
}

#[test]
fn away_from_the_shore_it_is_wet_just_where_the_lakes_are() {
    let mut random = fastrand::Rng::with_seed(17);
    let folder = tempfile::tempdir().unwrap();
    let mut seen = [0; 2];
    for round in 0..12 {
        let centre = Point::new(random.f64() * 340.0 - 170.0, random.f64() * 140.0 - 70.0);
        let mut rings =
            vec![blob(&mut random, centre, 1.0, 3000), blob(&mut random, centre, 0.4, 900)];
        rings[1].reverse();
        let mut parts = [GroundBuilder::default(), GroundBuilder::default()];
        parts.iter_mut().zip(&rings).for_each(|(part, ring)| part.add(Layer::Water, ring));
        let [first, second] = parts;
        let path = folder.path().join(round.to_string());
        Ground::from(first.merge(second)).write(&path).unwrap();
        let ground = Ground::open(&path).unwrap();

        for half in [0.01, 0.1, 0.5, 2.0, 8.0] {
            let mut near = |centre: Point, half: f64| {
                let [x, y] = [(); 2].map(|()| (2.0 * random.f64() - 1.0) * half);
                Point::new(centre.x() + x, centre.y() + y)
            };
            let (middle, pixel) = (near(centre, 1.0), half / 400.0);
            let drawn = layer(ground.within(square(middle, half), pixel, 1 << 20), Layer::Water);
            for _ in 0..20 {
                let point = coord(near(middle, 0.99 * half.min(1.0)));
                let (wet, off) = (covers(&rings, point), (2.0 * pixel * 1e7) as i32);
                let mut around = (-2..=2).flat_map(|x| (-2..=2).map(move |y| [x * off, y * off]));
                if around.all(|[x, y]| covers(&rings, [point[0] + x, point[1] + y]) == wet) {
                    assert_eq!(covers(&drawn, point), wet, "round {round}, {half}°, {point:?}");
                    seen[usize::from(wet)] += 1;
                }
            }
        }
    }
    assert!(seen[0] > 200 && seen[1] > 200, "{seen:?}");
}

#[test]
fn a_long_line_stays_joined_and_keeps_its_ends() {
    let line: Vec<Coord> = (0..1000).map(|at| [at * 1600, (at % 2) * 1600]).collect();
    let mut builder = GroundBuilder::default();
    builder.add(Layer::Railway, &line);
    let (ground, all) = (Ground::from(builder), square(Point::new(0.0, 0.0), 1.0));
    let mut pieces = layer(ground.within(all, 1e-6, 1 << 20), Layer::Railway);
    pieces.sort();
    assert!(pieces.len() > 1 && pieces.windows(2).all(|two| two[0].last() == two[1].first()));
    let mut joined = pieces.concat();
    joined.dedup();
    assert_eq!(joined, line);
    let far = layer(ground.within(all, 1e-3, 1 << 20), Layer::Railway);
    assert_eq!(far, [[[0, 0], [390 * 4096, 0]]]);
}

#[test]
fn a_layer_over_the_budget_is_coarser_or_absent_but_never_partial() {
    let (mut random, mut builder) = (fastrand::Rng::with_seed(3), GroundBuilder::default());
    for at in 0..400 {
        let centre = Point::new(f64::from(at % 20) / 100.0, f64::from(at / 20) / 100.0);
        builder.add(Layer::Wood, &blob(&mut random, centre, 0.004, 200));
        builder.add(Layer::Building, &blob(&mut random, centre, 0.0002, 6));
    }
    let (ground, all) = (Ground::from(builder), square(Point::new(0.1, 0.1), 0.2));
    let mut sizes = Vec::new();
    for budget in [1 << 20, 200_000, 40_000, 2000] {
        let drawn = ground.within(all, 1e-5, budget);
        assert!(drawn.iter().all(|(_, shapes)| shapes.len() == 400), "{budget}");
        sizes.push(drawn.iter().flat_map(|(_, shapes)| shapes).map(Vec::len).sum::<usize>());
        assert!(2 * sizes[sizes.len() - 1] <= budget);
    }
    assert!(sizes.is_sorted_by(|a, b| a > b) && sizes[3] == 0, "{sizes:?}");
    let far: Vec<_> = ground.within(all, 1e-4, 1 << 20).into_iter().map(|it| it.0).collect();
    assert_eq!(far, [Layer::Wood], "buildings are for close up");
}
