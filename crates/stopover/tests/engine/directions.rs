//! Directions, tried by following them.

use stopover::{By, Engine, Leg, Maneuver, Mode, Point, Request, Side, Space, Step, Streets, Turn};
use stopover_roads::{Class, Network, Profile, Weight};

use crate::SAMPLE;
use crate::sketch::{Sketch, at};

/// Where a line leads from its first point, in degrees from north, as seen after 12 m.
fn bearing<'a>(mut points: impl Iterator<Item = &'a Point>) -> Option<f64> {
    let first = *points.next()?;
    let flat = |it: &Point| {
        [(it.lon() - first.lon()) * first.lat().to_radians().cos(), it.lat() - first.lat()]
            .map(|it| it * 111_195.0)
    };
    let (mut seen, mut left) = (None::<[f64; 2]>, 12.0);
    for [x, y] in points.map(flat) {
        let [from_x, from_y] = seen.unwrap_or_default();
        let length = (x - from_x).hypot(y - from_y);
        let share = f64::clamp(left / length, 0.0, 1.0);
        (seen, left) =
            (Some([from_x + share * (x - from_x), from_y + share * (y - from_y)]), left - length);
    }
    seen.map(|[x, y]| x.atan2(y).to_degrees())
}

/// A way out of a junction.
struct Arm {
    next: Point,
    bearing: f64,
    is_open: bool,
}

fn arms(streets: &Streets, network: &Network, here: Point) -> Vec<Arm> {
    let mut arms = Vec::new();
    for line in
        streets.within(stopover::Bounds::new(here, here)).filter(|it| it.class() != Class::Crossing)
    {
        let points = line.points();
        for at in (0..points.len()).filter(|&at| points[at] == here) {
            let back: Vec<_> = points[..=at].iter().rev().copied().collect();
            for ahead in [&points[at..], &back].into_iter().filter(|it| it.len() > 1) {
                let (next, length) = (ahead[1], Space::Sphere.distance(here, ahead[1]));
                let [a, b] = [0.4, 0.6].map(|share| {
                    Point::new(
                        here.x() + share * (next.x() - here.x()),
                        here.y() + share * (next.y() - here.y()),
                    )
                });
                // Only the second way of snapping finds private streets.
                let snaps =
                    [(network.snap_nearest(a), network.snap_nearest(b)), network.snap_trip(a, b)];
                let mut snaps = snaps.into_iter().filter_map(|(from, to)| from.zip(to));
                let mut path = || {
                    let (from, to) = snaps.find(|(from, to)| from.offset() + to.offset() < 0.02)?;
                    network.path(&from, &to, Weight::Distance)
                };
                let is_open = path().is_some_and(|path| path.length() < 0.2 * length + 0.01);
                arms.push(Arm { next, bearing: bearing(ahead.iter()).unwrap(), is_open });
            }
        }
    }
    arms
}

/// The way that someone takes who sees these turns to the right, and has this instruction or none.
fn choose(step: Option<&Step>, mut turns: Vec<f64>) -> f64 {
    let meaning = match step.map_or(Turn::Straight, |step| step.turn) {
        Turn::SlightLeft => -40.0,
        Turn::Left => -90.0,
        Turn::SharpLeft => -145.0,
        Turn::SlightRight => 40.0,
        Turn::Right => 90.0,
        Turn::SharpRight => 145.0,
        _ => 0.0,
    };
    let Some(side) = step.and_then(|step| step.side) else {
        return turns
            .into_iter()
            .min_by(|a, b| (a - meaning).abs().total_cmp(&(b - meaning).abs()))
            .unwrap();
    };
    let is_fork = step.is_some_and(|step| step.maneuver.is_some()) && meaning.abs() <= 40.0;
    let meaning = if is_fork { 0.0 } else { meaning };
    turns.sort_by(|a, b| (a - meaning).abs().total_cmp(&(b - meaning).abs()));
    let ahead = turns.iter().filter(|turn| is_fork && turn.abs() < 25.0).count();
    turns.truncate(ahead.max(2 + usize::from(side == Side::Middle)));
    turns.sort_by(f64::total_cmp);
    turns[[(Side::Left, 0), (Side::Right, turns.len() - 1)]
        .iter()
        .find(|it| it.0 == side)
        .map_or(1, |it| it.1)]
}

/// How many junctions the leg passes at which there is a choice, and at which of them its follower goes wrong.
fn follow(leg: &Leg, streets: &Streets, network: &Network) -> (usize, Vec<String>) {
    let points: Vec<Point> = leg.geometry.iter().map(|&point| point.into()).collect();
    let (steps, mut junctions, mut slips) = (leg.steps.as_ref().unwrap(), 0, Vec::new());
    for at in 2..points.len().saturating_sub(2) {
        let current = steps.iter().rfind(|step| step.range[0] <= at).unwrap();
        let step = Some(current).filter(|step| step.range[0] == at);
        let arms = arms(streets, network, points[at]);
        // Where two lines are drawn over each other, the geometry does not say which one is taken.
        let find = |next: Point| {
            let mut along = arms.iter().filter(|arm| arm.next == next);
            along.next().filter(|_| along.next().is_none())
        };
        // Roundabouts have their own test, and no way is there to be seen on a square.
        let (Some(by), Some(taken)) = (find(points[at - 1]), find(points[at + 1])) else {
            continue;
        };
        if [Turn::Roundabout, Turn::UTurn].contains(&current.turn) || current.mode == Mode::Door {
            assert!(step.is_none_or(|step| (step.turn == Turn::UTurn) == (by.next == taken.next)));
            continue;
        }
        let turn = |arm: &Arm| (arm.bearing - by.bearing).rem_euclid(360.0) - 180.0;
        let others =
            arms.iter().filter(|arm| arm.is_open && ![by.next, taken.next].contains(&arm.next));
        let turns: Vec<_> = others.chain([taken]).map(turn).collect();
        if turns.len() > 1 {
            junctions += 1;
            if choose(step, turns.clone()) != turn(taken) {
                slips.push(format!(
                    "{:?} {turns:.0?}: {:?}",
                    points[at],
                    step.map(|it| (&it.text, it.turn))
                ));
            }
        }
    }
    (junctions, slips)
}

/// `STOPOVER_MAPS` may list further maps, as `PATH` does.
#[test]
fn whoever_knows_only_the_steps_and_the_shapes_of_junctions_stays_on_the_route() {
    let paths = std::env::var_os("STOPOVER_MAPS").unwrap_or_default();
    let paths = std::env::split_paths(&paths).filter(|path| !path.as_os_str().is_empty());
    let others: Vec<_> = paths.map(|path| Engine::open(path).unwrap()).collect();
    let mut all_slips = Vec::new();
    for engine in others.iter().chain([&*SAMPLE]) {
        let (streets, places) =
            (engine.streets().unwrap(), engine.places().iter().collect::<Vec<_>>());
        for (by, profile) in
            [(By::Car, Profile::CAR), (By::Bike, Profile::BIKE), (By::Foot, Profile::FOOT)]
        {
            let (network, mut rng) = (Network::new(streets, profile), fastrand::Rng::with_seed(7));
            let (mut junctions, mut slips) = (0, Vec::new());
            while junctions < 1000 {
                let [from, to] = [0; 2].map(|_| rng.choice(&places).unwrap().point());
                let answer = engine.route(&Request::new(from).to(to).by(by).steps(true));
                for leg in answer.iter().flat_map(|answer| &answer.legs) {
                    let (more, own) = follow(leg, streets, &network);
                    junctions += more;
                    slips.extend(own);
                }
            }
            println!("by {by}: {} slips at {junctions} junctions", slips.len());
            all_slips.extend(slips);
        }
    }
    assert!(all_slips.is_empty(), "{all_slips:#?}");
}

fn texts(engine: &Engine, from: [f64; 2], to: [f64; 2]) -> Vec<Step> {
    let request = Request::new(at(from)).to(at(to)).by(By::Car).steps(true);
    engine.route(&request).unwrap().legs.remove(0).steps.unwrap()
}

#[test]
fn a_motorway_is_joined_and_left_by_its_signs() {
    let engine = Sketch::new()
        .node([2000.0, 0.0], "highway=motorway_junction, ref=14")
        .way(
            &[[0.0, 0.0], [1000.0, 0.0], [2000.0, 0.0], [3000.0, 0.0]],
            "highway=motorway, ref=A 9",
        )
        .way(
            &[[500.0, -400.0], [500.0, -200.0], [500.0, -60.0]],
            "highway=secondary, name=Mill Road",
        )
        .way(
            &[[500.0, -200.0], [800.0, -30.0], [1000.0, 0.0]],
            "highway=motorway_link, oneway=yes, destination=Ulm",
        )
        .way(&[[2000.0, 0.0], [2200.0, -15.0]], "highway=motorway_link, oneway=yes")
        .way(
            &[[2200.0, -15.0], [2400.0, -200.0]],
            "highway=motorway_link, oneway=yes, destination=Aach;Egg, destination:ref=B 31",
        )
        .way(&[[2400.0, -200.0], [2400.0, -400.0], [500.0, -400.0]], "highway=unclassified")
        .open();
    let steps = texts(&engine, [500.0, -300.0], [2300.0, -107.5]);
    assert_eq!(
        Vec::from_iter(steps.iter().map(|step| &*step.text)),
        [
            "Set out north along Mill Road",
            "Turn right onto the slip road towards Ulm",
            "Join A 9",
            "Take exit 14 on the right towards B 31, Aach, Egg"
        ]
    );
    let exit = &steps[3];
    assert_eq!(
        (exit.turn, exit.maneuver, exit.side),
        (Turn::SlightRight, Some(Maneuver::Exit), Some(Side::Right))
    );
    assert_eq!(
        (exit.exit_number.as_deref(), &*exit.towards),
        (Some("14"), &["Aach".to_owned(), "Egg".to_owned()][..])
    );
    // Whoever stays on has nothing to choose.
    assert_eq!(texts(&engine, [1500.0, 0.0], [2900.0, 0.0]).len(), 1);
}

#[test]
fn an_even_fork_has_a_side_and_a_hairpin_no_step() {
    let engine = Sketch::new()
        .way(&[[0.0, 0.0], [300.0, 0.0]], "highway=unclassified")
        .way(&[[300.0, 0.0], [600.0, 60.0]], "highway=unclassified")
        .way(&[[300.0, 0.0], [600.0, -60.0]], "highway=unclassified")
        .way(&[[600.0, -60.0], [400.0, -50.0]], "highway=unclassified, surface=gravel")
        .open();
    for (to, turn, text) in [
        ([600.0, 60.0], Turn::SlightLeft, "Keep left"),
        ([400.0, -50.0], Turn::SlightRight, "Keep right"),
    ] {
        let steps = texts(&engine, [0.0, 0.0], to);
        assert_eq!((steps.len(), steps[1].turn, &*steps[1].text), (2, turn, text));
    }
}
