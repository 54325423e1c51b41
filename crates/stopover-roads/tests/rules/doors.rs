//! Which street serves a door, and the way between the two.

use stopover_roads::{Avoid, Class, Feature, Mode, Network, Profile, Spot, Street, Weight};

use crate::{at, map};

fn road() -> Street {
    Street::two_way(Class::Local)
}

fn footway() -> Street {
    Street::closed(Class::Path).speed(Profile::FOOT, 5.0 / 3.6, 5.0 / 3.6)
}

/// How far `spot` is from its street, when `near` is 5 m away and a plain street `far` metres.
fn offset(near: Street, far: i32, spot: Spot) -> f64 {
    let town = map(&[
        (&[[-500, 5], [500, 5]], near),
        (&[[-500, 5], [-500, -far], [500, -far], [500, 5]], road()),
    ]);
    Network::new(&town.finish(), Profile::FOOT).snap_stop(spot, None).unwrap().offset().round()
}

#[test]
fn a_door_is_served_from_its_own_floor() {
    let (door, with) = (Spot::door(at([0, 0])), |feature| road().feature(feature));
    let passage = || with(Feature::Indoor).levels(-1, -1);
    for (near, far, spot, expected) in [
        (road(), 80, door, 5.0),
        (with(Feature::Motorway), 80, door, 80.0),
        (Street::two_way(Class::Ferry), 80, door, 80.0),
        (with(Feature::Bridge), 80, door, 80.0),
        (with(Feature::Bridge), 80, door.level(1), 80.0),
        (with(Feature::Bridge), 80, door.layer(1), 5.0),
        (with(Feature::Tunnel), 80, door, 80.0),
        (with(Feature::Tunnel).layer(-2), 80, door.layer(-1), 80.0),
        (with(Feature::Tunnel).levels(-2, -1), 80, door.level(-2), 5.0),
        (with(Feature::Indoor), 20, door, 5.0),
        (passage(), 20, door.level(-1), 5.0),
        (passage(), 20, door, 20.0),
        (passage(), 80, door, 5.0),
        // Bare coordinates may well be on a bridge, but are seldom in a tunnel.
        (with(Feature::Bridge), 20, at([0, 0]).into(), 5.0),
        (with(Feature::Bridge), 80, at([0, -20]).into(), 60.0),
        (with(Feature::Tunnel), 20, at([0, 0]).into(), 20.0),
        (with(Feature::Tunnel), 20, at([0, 5]).into(), 0.0),
    ] {
        assert_eq!(offset(near.clone(), far, spot), expected, "{near:?}, {spot:?}");
    }
}

#[test]
fn a_driver_walks_to_a_shop_across_a_river_from_its_own_side() {
    let streets = map(&[
        (&[[0, 0], [1000, 0], [1000, 200], [600, 200]], road()),
        (&[[600, 200], [600, 50]], footway().feature(Feature::Steps)),
        (&[[600, 50], [400, 50]], footway().name("Quay")),
        (&[[400, 50], [400, 300], [1000, 300], [1000, 200]], footway()),
    ])
    .finish();
    let car = Network::new(&streets, Profile::CAR);
    let shop = Spot::door(at([500, 45]));
    assert_eq!(car.snap_stop(shop, None).unwrap().offset().round(), 45.0);

    let car = car.walking_on(&Network::new(&streets, Profile::FOOT));
    let (home, stop) = (car.snap(at([0, 0])).unwrap(), car.snap_stop(shop, None).unwrap());
    assert_eq!((stop.point(), stop.offset().round()), (at([600, 200]), 255.0));
    let [there, back] =
        [[&home, &stop], [&stop, &home]].map(|[a, b]| car.path(a, b, Weight::Time).unwrap());
    assert_eq!([there.length(), there.duration()].map(f64::round), [1855.0, 376.0]);
    assert!(
        there.points().iter().eq(back.points().iter().rev())
            && there.points().last() == Some(&shop.point())
    );
    for path in [there, back] {
        let walked = path.steps(&streets).into_iter().filter(|step| step.mode == Mode::Door);
        assert_eq!(walked.map(|step| step.length).sum::<f64>().round(), 255.0);
    }
    assert_eq!(car.path(&stop, &stop, Weight::Time).unwrap().length(), 0.0);
    assert_eq!(car.avoiding(Avoid::Steps).snap_stop(shop, None).unwrap().offset().round(), 1055.0);
}

#[test]
fn a_walk_through_a_subway_ends_where_that_comes_up_beside_a_road() {
    for is_reversed in [false, true] {
        let mut subway = [[500, 100], [500, 4]];
        if is_reversed {
            subway.reverse();
        }
        let streets = map(&[
            (&[[0, 0], [1000, 0]], road()),
            (&[[500, 200], [500, 100]], footway()),
            (&subway, footway().feature(Feature::Tunnel)),
            (&[[500, 4], [900, 4]], footway()),
        ])
        .finish();
        let car =
            Network::new(&streets, Profile::CAR).walking_on(&Network::new(&streets, Profile::FOOT));
        assert_eq!(
            car.snap_stop(Spot::door(at([500, 200])), None).unwrap().offset().round(),
            200.0
        );
    }
}
