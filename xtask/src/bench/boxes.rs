//! The engine's own lookups over boxes against rstar's, on the same data and queries.

use anyhow::{Context, Result, ensure};
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, PointDistance, RTree};
use stopover::Engine;
use stopover_geo::{Bounds, EARTH_RADIUS, Ellipse, PlaceId, Places, Point, Space};
use stopover_roads::{Network, Profile, Streets, StreetsBuilder};
use testbed::timing::{Sample, timed};
use testbed::town;

use super::table::{Effort, heading};

/// Half the side of a map's view, and the radius of a trip's region, in metres.
const REACH: f64 = 500.0;

pub(super) fn run(effort: Effort) -> Result<()> {
    heading("map | work | ours, µs | rstar, µs | rstar over ours");
    let (side, places) = effort.of((1022, 100_000), (100, 1000));
    for (name, engine) in
        [("sample", Engine::sample()?), ("lattice", town::generate(side, places)?)]
    {
        let map = Map::new(name, &engine, effort.of(2000, 20))?;
        let streets = engine.streets().context("the map has no streets")?;
        map.snapping(streets)?;
        map.lines(streets)?;
        map.places(engine.places())?;
    }
    Ok(())
}

struct Map {
    name: &'static str,
    /// Metres to a degree of longitude and of latitude.
    scale: [f64; 2],
    queries: Vec<Point>,
}

impl Map {
    fn new(name: &'static str, engine: &Engine, queries: usize) -> Result<Self> {
        let bounds = engine.bounds().context("the map is empty")?;
        let degree = EARTH_RADIUS.to_radians();
        let scale = [degree * bounds.centre().lat().to_radians().cos(), degree];
        let (places, mut rng) = (engine.places(), fastrand::Rng::with_seed(1));
        let query = |_| places.get(PlaceId::new(rng.u32(..places.len() as u32))).point();
        Ok(Self { name, scale, queries: (0..queries).map(query).collect() })
    }

    /// rstar measures on a plane, so it gets the map projected beforehand.
    fn flat(&self, point: Point) -> [f64; 2] {
        [point.x() * self.scale[0], point.y() * self.scale[1]]
    }

    fn around(&self, centre: Point, metres: f64) -> Bounds {
        let [x, y] = self.scale.map(|scale| metres / scale);
        let [low, high] =
            [-1.0, 1.0].map(|to| Point::new(centre.x() + to * x, centre.y() + to * y));
        Bounds::new(low, high)
    }

    fn snapping(&self, streets: &Streets) -> Result<()> {
        // Every line is opened to walkers, so that both sides hold the same segments.
        let mut builder = StreetsBuilder::new(Space::Sphere);
        streets.lines().try_for_each(|line| builder.add_line(line.points()).map(drop))?;
        let streets = builder.finish();
        let pairs = streets.lines().flat_map(|line| line.points().windows(2));
        let segments =
            pairs.map(|pair| Line::new(self.flat(pair[0]), self.flat(pair[1]))).collect();
        let (network, deriving) = timed(|| Network::new(&streets, Profile::FOOT));
        let (tree, loading) = timed(|| RTree::bulk_load(segments));
        self.row("building: our whole network, rstar's tree alone", deriving, loading);

        let ours = |network: &Network, at| network.snap_nearest(at).map(|snap| snap.offset());
        let theirs = |at| {
            let at = self.flat(at);
            tree.nearest_neighbor(at).map(|line: &Line<_>| line.distance_2(&at).sqrt())
        };
        let folder = tempfile::tempdir()?;
        let (file, first) = (folder.path().join("network"), self.queries[0]);
        network.write(&file)?;
        let (opened, opening) = timed(|| Network::open(&file).map(|it| (ours(&it, first), it)));
        opened?;
        self.row("the first snap of a stored map", opening, loading + timed(|| theirs(first)).1);

        // The projection is true only at the map's middle.
        let agree = |a: &Option<f64>, b: &Option<f64>| {
            a.zip(*b).is_some_and(|(a, b)| (a - b).abs() <= 0.02 + 1e-3 * a)
        };
        self.race("the nearest street", |at| ours(&network, at), theirs, agree)
    }

    fn lines(&self, streets: &Streets) -> Result<()> {
        let boxes = streets.lines().filter_map(|line| {
            let bounds = Bounds::around(line.points().iter().copied())?;
            Some(GeomWithData::new(Rectangle::from_aabb(envelope(bounds)), line))
        });
        let tree = RTree::bulk_load(boxes.collect());
        let ours = |at| streets.within(self.around(at, REACH)).map(|it| it.points().len()).sum();
        let theirs = |at| {
            let found = tree.locate_in_envelope_intersecting(envelope(self.around(at, REACH)));
            found.map(|it| it.data.points().len()).sum()
        };
        // Our boxes are rounded outwards, so they may catch a few more.
        let agree = |&ours: &usize, &theirs: &usize| (theirs..=theirs * 11 / 10).contains(&ours);
        self.race("the streets in a square kilometre", ours, theirs, agree)
    }

    fn places(&self, places: &Places) -> Result<()> {
        let points = places.iter().map(|place| [place.point().x(), place.point().y()]);
        let tree = RTree::bulk_load(points.collect());
        let region = |at| Ellipse::new(Space::Sphere, at, at, 2.0 * REACH);
        let ours = |at| {
            let region = region(at);
            let ids = places.ranges(&region).into_iter().flatten().map(PlaceId::new);
            ids.filter(|&id| region.contains(places.get(id).point())).count()
        };
        let theirs = |at| {
            let (region, bounds) = (region(at), self.around(at, 1.01 * REACH));
            let found = tree.locate_in_envelope(envelope(bounds));
            found.filter(|&&[x, y]| region.contains(Point::new(x, y))).count()
        };
        self.race("the places within 500 m", ours, theirs, usize::eq)
    }

    /// Prints the time of a query on each side, as the median over turns of twenty.
    fn race<T: std::fmt::Debug>(
        &self,
        work: &str,
        ours: impl Fn(Point) -> T,
        theirs: impl Fn(Point) -> T,
        agree: impl Fn(&T, &T) -> bool,
    ) -> Result<()> {
        let mut times = [Vec::new(), Vec::new()];
        for turn in self.queries.chunks(20) {
            let (a, our_time) = timed(|| turn.iter().map(|&at| ours(at)).collect::<Vec<_>>());
            let (b, their_time) = timed(|| turn.iter().map(|&at| theirs(at)).collect::<Vec<_>>());
            for (a, b) in a.iter().zip(&b) {
                ensure!(agree(a, b), "{work}: {a:?}, but rstar says {b:?}");
            }
            times[0].push(our_time / turn.len() as f64);
            times[1].push(their_time / turn.len() as f64);
        }
        let [ours, theirs] = times.map(|times| Sample::from_iter(times).median());
        self.row(work, ours, theirs);
        Ok(())
    }

    fn row(&self, work: &str, ours: f64, theirs: f64) {
        let [a, b] = [ours, theirs].map(|ms| format!("{:.1$}", ms * 1e3, usize::from(ms < 0.1)));
        println!("| {} | {work} | {a} | {b} | {:.2} |", self.name, theirs / ours);
    }
}

fn envelope(bounds: Bounds) -> AABB<[f64; 2]> {
    let [low, high] = [bounds.min(), bounds.max()].map(|corner| [corner.x(), corner.y()]);
    AABB::from_corners(low, high)
}
