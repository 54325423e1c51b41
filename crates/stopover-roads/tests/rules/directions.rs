//! The steps of a path.

use stopover_roads::{
    Access, Class, Feature, Mode, Network, Profile, Step, Street, StreetsBuilder, Turn, Weight,
};

use crate::{at, map};

fn named(name: &str) -> Street {
    Street::two_way(Class::Local).name(name)
}

/// The steps of a ride, checked to cover its path once.
fn ride(builder: StreetsBuilder, from: [i32; 2], to: [i32; 2]) -> Vec<Step> {
    let streets = builder.finish();
    let network = Network::new(&streets, Profile::BIKE);
    let [from, to] = [from, to].map(|end| network.snap_nearest(at(end)).unwrap());
    let path = network.path(&from, &to, Weight::Distance).unwrap();
    let steps = path.steps(&streets);
    let ends = steps.iter().flat_map(|step| [*step.points.start(), *step.points.end()]);
    let ends: Vec<_> = [0].into_iter().chain(ends).chain([path.points().len() - 1]).collect();
    assert!(ends.chunks(2).all(|pair| pair[0] == pair[1]), "{steps:?}");
    assert!((steps.iter().map(|step| step.length).sum::<f64>() - path.length()).abs() < 1e-6);
    assert!((steps.iter().map(|step| step.duration).sum::<f64>() - path.duration()).abs() < 1e-6);
    steps
}

fn brief(steps: &[Step]) -> Vec<(Turn, &str, f64)> {
    steps
        .iter()
        .map(|step| (step.turn, step.street.as_deref().unwrap_or(""), step.length.round()))
        .collect()
}

#[test]
fn steps_are_the_ones_that_a_person_would_see() {
    let town = map(&[
        // A side street and a bend need no word.
        (&[[0, 0], [100, 0]], named("Long Street")),
        (&[[100, 0], [100, -50]], named("Side Street")),
        (&[[100, 0], [200, 0], [200, 100], [200, 200]], named("Long Street")),
        // A jog across a road is one turn.
        (&[[200, 100], [208, 100]], named("")),
        (&[[208, 100], [400, 100]], named("Mill Lane")),
        (&[[400, 100], [500, 100]], named("Mill Lane").pushed(Profile::BIKE)),
        (&[[500, 100], [500, 400]], Street::two_way(Class::Ferry)),
    ]);
    let steps = ride(town, [0, 0], [500, 400]);
    assert_eq!(
        brief(&steps),
        [
            (Turn::Depart, "Long Street", 300.0),
            (Turn::Right, "Mill Lane", 200.0),
            (Turn::Straight, "Mill Lane", 100.0),
            (Turn::Left, "", 300.0),
        ]
    );
    assert_eq!(
        [steps[1].mode, steps[2].mode, steps[3].mode],
        [Mode::Usual, Mode::Pushing, Mode::Ferry]
    );
}

#[test]
fn a_roundabouts_exits_are_counted_but_not_its_entries_driveways_or_paths() {
    let one_way = || Street::closed(Class::Local).speed(Profile::BIKE, 4.0, 0.0);
    let ring = [[0, -20], [15, -15], [20, 0], [15, 15], [0, 20], [-20, 0], [0, -20]];
    let town = map(&[
        (&ring, one_way().feature(Feature::Roundabout)),
        (&[[0, -200], [0, -20]], named("South Road")),
        (&[[15, -15], [100, -100]], named("").access(Profile::BIKE, Access::Destination)),
        (&[[15, -15], [100, -50]], Street::two_way(Class::Path)),
        (&[[20, 0], [200, 0]], named("East Road")),
        (&[[100, 100], [15, 15]], one_way()),
        (&[[0, 20], [0, 200]], named("North Road")),
        (&[[-20, 0], [-200, 0]], named("West Road")),
    ]);
    for (to, exit, street) in
        [([200, 0], 1, "East Road"), ([0, 200], 2, "North Road"), ([-200, 0], 3, "West Road")]
    {
        let steps = ride(town.clone(), [0, -200], to);
        let [_, round] = &steps[..] else { panic!("{steps:?}") };
        assert_eq!(
            (round.turn, round.exit, round.street.as_deref()),
            (Turn::Roundabout, Some(exit), Some(street))
        );
    }
}

#[test]
fn a_nameless_path_is_known_by_the_streets_beside_it_and_by_its_bridge() {
    let path = || Street::two_way(Class::Path);
    let town = map(&[
        (&[[0, 0], [200, 0]], path()),
        // So short a push is no step.
        (&[[200, 0], [204, 0]], path().pushed(Profile::BIKE)),
        (&[[204, 0], [300, 0]], path().feature(Feature::Bridge)),
        (&[[300, 0], [400, 0], [400, -300]], path()),
        (&[[400, 0], [500, 0]], path()),
        (&[[0, 10], [200, 10]], named("Quay")),
        (&[[0, 20], [200, 20]], named("Back Street")),
        (&[[200, 10], [400, 10]], named("Bridge Street")),
        (&[[380, -150], [420, -150]], named("Cross Street")),
    ]);
    let steps = ride(town, [0, 0], [400, -300]);
    assert_eq!(brief(&steps), [(Turn::Depart, "", 400.0), (Turn::Right, "", 300.0)]);
    assert_eq!(steps[0].beside, ["Quay", "Bridge Street"]);
    assert!(steps[0].crosses_bridge && !steps[1].crosses_bridge && steps[1].beside.is_empty());
}
