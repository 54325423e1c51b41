//! Routes on random small networks, against enumeration over a plain Dijkstra.

use fastrand::Rng;
use stopover::{By, Engine, Goal, Minimize, Point, Request, Space, Status};
use stopover_geo::PlacesBuilder;
use stopover_roads::{Class, Network, Profile, Spot, Street, StreetsBuilder};

use crate::sketch::{Sketch, at};

const KINDS: [&str; 3] = ["alpha", "beta", "gamma"];

/// One direction of a straight street.
#[derive(Clone, Copy)]
struct Arc {
    line: usize,
    ends: [Point; 2],
    /// The cost of a unit of length.
    rate: f64,
}

struct Town {
    arcs: Vec<Arc>,
    /// From one line, at a junction, into another.
    forbidden: Vec<(usize, Point, usize)>,
}

fn distance(a: Point, b: Point) -> f64 {
    Space::Plane.distance(a, b)
}

impl Town {
    /// A mere bend in a two-way street is no place to turn round.
    fn may_turn(&self, from: usize, at: Point, to: usize) -> bool {
        let lines: Vec<_> =
            self.arcs.iter().filter(|arc| arc.ends.contains(&at)).map(|arc| arc.line).collect();
        let is_bend = matches!(lines[..], [a, b, c, d] if a == b && c == d)
            && self.forbidden.iter().all(|turn| turn.1 != at);
        !(self.forbidden.contains(&(from, at, to)) || from == to && is_bend)
    }

    fn cost(&self, from: Point, to: Point) -> f64 {
        let lies_on = |arc: &Arc, point| {
            distance(arc.ends[0], point) + distance(point, arc.ends[1])
                < distance(arc.ends[0], arc.ends[1]) + 1e-9
        };
        let mut best = if from == to { 0.0 } else { f64::INFINITY };
        // The cost of arriving at each arc's end along it.
        let mut labels = vec![f64::INFINITY; self.arcs.len()];
        for (at, arc) in self.arcs.iter().enumerate().filter(|(_, arc)| lies_on(arc, from)) {
            labels[at] = arc.rate * distance(from, arc.ends[1]);
            if lies_on(arc, to) && distance(to, arc.ends[1]) <= distance(from, arc.ends[1]) {
                best = best.min(arc.rate * distance(from, to));
            }
        }
        let mut open: Vec<usize> = (0..self.arcs.len()).collect();
        while let Some(position) =
            (0..open.len()).min_by(|&a, &b| labels[open[a]].total_cmp(&labels[open[b]]))
        {
            let at = open.swap_remove(position);
            let (line, junction) = (self.arcs[at].line, self.arcs[at].ends[1]);
            for (next, arc) in self.arcs.iter().enumerate() {
                if arc.ends[0] == junction && self.may_turn(line, junction, arc.line) {
                    labels[next] =
                        labels[next].min(labels[at] + arc.rate * distance(junction, arc.ends[1]));
                    if lies_on(arc, to) {
                        best = best.min(labels[at] + arc.rate * distance(junction, to));
                    }
                }
            }
        }
        best
    }
}

/// A lattice with gaps, one-way streets and forbidden turns, and an island far off.
fn town(rng: &mut Rng, minimize: Minimize) -> (Town, StreetsBuilder) {
    let at = |x: u32, y: u32| Point::new(f64::from(x) * 100.0, f64::from(y) * 100.0);
    let lattice = (0..4).flat_map(|a| {
        (1..4).flat_map(move |b| [[at(a, b - 1), at(a, b)], [at(b - 1, a), at(b, a)]])
    });
    let ends: Vec<_> =
        lattice.filter(|_| rng.u8(..6) > 0).chain([[at(40, 0), at(41, 0)]]).collect();
    let (mut town, mut builder) =
        (Town { arcs: Vec::new(), forbidden: Vec::new() }, StreetsBuilder::new(Space::Plane));
    let mut ids = Vec::new();
    for (line, &[a, b]) in ends.iter().enumerate() {
        let mut speeds = [(); 2].map(|()| [1.0, 2.0, 5.0][rng.usize(..3)]);
        if let Some(closed) = speeds.get_mut(rng.usize(..8)) {
            *closed = 0.0;
        }
        ids.push(
            builder
                .add_street(
                    &[a, b],
                    &Street::closed(Class::Local).speed(Profile::CAR, speeds[0], speeds[1]),
                )
                .unwrap(),
        );
        for (speed, ends) in speeds.into_iter().zip([[a, b], [b, a]]).filter(|open| open.0 > 0.0) {
            town.arcs.push(Arc {
                line,
                ends,
                rate: if minimize == Minimize::Time { 1.0 / speed } else { 1.0 },
            });
        }
    }
    for _ in 0..rng.usize(..120) {
        let (from, to) = (rng.usize(..ends.len()), rng.usize(..ends.len()));
        if let Some(&via) = ends[from].iter().find(|via| ends[to].contains(via)) {
            builder.forbid_turn(Profile::CAR, ids[from], via, ids[to]).unwrap();
            town.forbidden.push((from, via, to));
        }
    }
    (town, builder)
}

#[test]
fn all_goals_equal_enumeration_over_plain_dijkstra() {
    let (mut routes, mut none) = (0, 0);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let minimize = [Minimize::Distance, Minimize::Time][seed as usize % 2];
        let (town, streets) = town(&mut rng, minimize);
        let on_a_street = |rng: &mut Rng| {
            let ([a, b], share) =
                (town.arcs[rng.usize(..town.arcs.len())].ends, f64::from(rng.u8(1..5)) / 5.0);
            Point::new(a.x() + (b.x() - a.x()) * share, a.y() + (b.y() - a.y()) * share)
        };
        let shops: Vec<_> = (0..9)
            .map(|id| (id % 3, on_a_street(&mut rng), f64::from(rng.u8(1..10)) / 10.0))
            .collect();
        let mut places = PlacesBuilder::new(Space::Plane);
        for (id, &(kind, point, score)) in shops.iter().enumerate() {
            places
                .push(
                    &id.to_string(),
                    point,
                    [("kind", KINDS[kind]), ("score", &score.to_string())],
                )
                .unwrap();
        }
        let (from, to, streets) = (on_a_street(&mut rng), on_a_street(&mut rng), streets.finish());

        // Which street a point joins is the network's choice. At a junction, a point cannot say.
        let network = Network::new(&streets, Profile::CAR);
        let [start, end] = [from, to].map(|point| network.snap(point).unwrap());
        let (other_start, other_end) = network.snap_trip(from, to);
        let [start, end] = if start.shares_part(&end) {
            [start, end]
        } else {
            [other_start, other_end].map(Option::unwrap)
        };
        let snaps =
            shops.iter().map(|shop| network.snap_stop(Spot::door(shop.1), Some(&start)).unwrap());
        let snaps: Vec<_> = snaps.chain([start, end]).collect();
        let sites: Vec<Point> = snaps.iter().map(|snap| snap.point()).collect();
        if sites.iter().any(|site| site.x() % 100.0 == 0.0 && site.y() % 100.0 == 0.0) {
            continue;
        }
        let pace = if minimize == Minimize::Time { 3.6 / 5.0 } else { 1.0 };
        let door = |site: usize| if site < 9 { snaps[site].offset() * pace } else { 0.0 };
        let leg = |a: usize, b: usize| match snaps[a] == snaps[b] {
            true => 0.0,
            false => door(a) + town.cost(sites[a], sites[b]) + door(b),
        };
        let costs: Vec<Vec<f64>> = (0..11).map(|a| (0..11).map(|b| leg(a, b)).collect()).collect();
        let all: Vec<[f64; 3]> = (0..9 * 9 * 9)
            .map(|code| [code % 9, code / 9 % 9, code / 81])
            .filter(|visits| (0..3).all(|kind| visits.iter().any(|&shop| shops[shop].0 == kind)))
            .map(|visits @ [a, b, c]| {
                let scores = visits.map(|shop| shops[shop].2);
                let cost = costs[9][a] + costs[a][b] + costs[b][c] + costs[c][10];
                [cost, scores.into_iter().fold(1.0, f64::min), scores.iter().sum()]
            })
            .collect();

        let engine = Engine::new(places.finish(), Some(streets)).unwrap();
        let shortest = all.iter().map(|route| route[0]).fold(f64::INFINITY, f64::min);
        let limit = (shortest * 1.4).min(1e6).round() + 0.5;
        for (column, goal) in
            [Goal::Shortest, Goal::Reliable, Goal::Profitable].into_iter().enumerate()
        {
            let request = KINDS
                .into_iter()
                .fold(Request::new(from).to(to), Request::via)
                .by(By::Car)
                .score_by("score");
            let unit = if minimize == Minimize::Time { "s" } else { "" };
            let answer = engine
                .route(&request.goal(goal).limit(format!("{limit}{unit}")).time_limit("1h"))
                .unwrap();
            let merit = |route: &[f64; 3]| {
                if column == 0 { 0 } else { (route[column] * 1e6).round() as i64 }
            };
            let fitting = all.iter().filter(|route| route[0] <= limit);
            let Some(best) =
                fitting.min_by(|a, b| merit(b).cmp(&merit(a)).then(a[0].total_cmp(&b[0])))
            else {
                assert_eq!(answer.status, Status::Infeasible, "seed {seed}");
                let reason = answer.reason.unwrap();
                assert!(reason.contains("reached") || reason.contains("cut off"), "seed {seed}");
                none += 1;
                continue;
            };
            let cost = if minimize == Minimize::Time { answer.duration } else { answer.length };
            assert_eq!(answer.status, Status::Optimal, "seed {seed}, {goal}: {:?}", answer.reason);
            let got = [cost, answer.min_score, answer.total_score].map(Option::unwrap);
            assert!(
                (got[0] - best[0]).abs() < 0.02 && merit(&got) == merit(best),
                "seed {seed}, {goal}: {got:?}, not {best:?}"
            );
            for leg in &answer.legs {
                let drawn: f64 = leg
                    .geometry
                    .windows(2)
                    .map(|w| (w[0][0] - w[1][0]).hypot(w[0][1] - w[1][1]))
                    .sum();
                assert!((drawn - leg.length).abs() < 0.01, "seed {seed}");
            }
            routes += 1;
        }
    }
    assert!(routes > 120 && none > 0, "{routes} routes, {none} without");
}

#[test]
fn a_stranded_car_park_swallows_no_trip_and_an_island_keeps_its_own() {
    let mut streets = StreetsBuilder::new(Space::Sphere);
    let mut places = PlacesBuilder::new(Space::Sphere);
    let lines = [
        [(60.0, 25.0), (60.0, 25.2)],
        [(60.0005, 25.05), (60.0005, 25.051)],
        [(60.1, 25.0), (60.1, 25.01)],
    ];
    for line in lines {
        streets.add_line(&line.map(|(lat, lon)| Point::lat_lon(lat, lon))).unwrap();
    }
    for (id, lat, lon, kind) in [
        ("main", 60.0, 25.1, "bakery"),
        ("isle", 60.1, 25.008, "kiosk"),
        ("sea", 60.05, 25.0, "buoy"),
    ] {
        places.push(id, Point::lat_lon(lat, lon), [("kind", kind)]).unwrap();
    }
    let engine = Engine::new(places.finish(), Some(streets.finish())).unwrap();
    let ask = |from, to, via| engine.route(&Request::new(from).to(to).via(via)).unwrap();

    let from_the_car_park = ask("60.0005,25.0501", "60.0005,25.0509", "bakery");
    assert_eq!(from_the_car_park.status, Status::Optimal);
    assert_eq!(from_the_car_park.from.off_network.unwrap().round(), 52.0);
    assert_eq!(ask("60.1,25.001", "60.1,25.002", "kiosk").status, Status::Optimal);
    let to_the_island = ask("60.0,25.1", "60.1,25.001", "bakery").reason.unwrap();
    assert!(to_the_island.starts_with("the end is cut off: it cannot be reached by foot; "));
    for (to, via, reason) in [
        ("60.1,25.002", "bakery", "no place for stop 1 (bakery) can be reached by foot on the way"),
        ("60.1,25.002", "buoy", "no place for stop 1 (buoy) can be reached by foot on the way"),
        (
            "60.0,25.1",
            "kiosk",
            "the start is cut off: no way by foot leads from its streets to the end",
        ),
    ] {
        assert!(ask("60.1,25.001", to, via).reason.unwrap().starts_with(reason));
    }
}

#[test]
fn a_stop_that_is_cut_off_names_its_nearest_place_and_the_narrowest_gap() {
    let road = "highway=residential";
    let map = Sketch::new()
        .way(&[[0.0, 0.0], [3000.0, 0.0]], road)
        .way(&[[500.0, 600.0], [1000.0, 300.0], [2000.0, 900.0]], road)
        .node([1900.0, 850.0], "shop=bakery, name=Far")
        .node([520.0, 600.0], "shop=bakery, name=Near")
        .node([0.0, 3000.0], "shop=kiosk")
        .open();
    let reason = |via| map.route(&Request::new(at([100.0, 0.0])).via(via)).unwrap().reason.unwrap();
    let bakery = reason("bakery");
    for words in [
        "the nearest, Near at ",
        "narrowest at 51.5000",
        ",10.5144",
        "where it is 300 m wide",
        "--by straight",
    ] {
        assert!(bakery.contains(words), "{bakery}");
    }
    assert!(reason("kiosk").contains("has no street within 500 m"));
}
