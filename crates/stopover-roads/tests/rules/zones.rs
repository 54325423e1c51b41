//! Maps that are not drawn for the rule on access, and turns that nobody makes.

use std::time::Duration;

use stopover_roads::{Access, Class, Network, Profile, Street};

use crate::{at, drive, map};

fn street(access: Access) -> Street {
    Street::two_way(Class::Local).access(Profile::CAR, access)
}

#[test]
fn a_plain_lane_within_a_car_park_is_reached_but_is_no_short_cut() {
    let town = map(&[
        (&[[0, 0], [100, 0], [500, 0], [500, 400], [500, 500]], street(Access::Public)),
        (&[[100, 0], [100, 200]], street(Access::Destination)),
        (&[[100, 200], [300, 350]], street(Access::Public)),
        (&[[300, 350], [300, 400], [500, 400]], street(Access::Destination)),
    ]);
    assert_eq!(drive(&town, [0, 0], [500, 500]), Some(1000.0));
    assert_eq!(drive(&town, [0, 0], [200, 275]), Some(425.0));
    assert_eq!(drive(&town, [200, 275], [500, 500]), Some(475.0));
}

#[test]
fn the_only_way_between_two_towns_is_no_short_cut_unless_it_is_private() {
    for (access, expected) in [(Access::Destination, Some(3000.0)), (Access::Private, None)] {
        let towns = map(&[
            (&[[-6000, 0], [0, 0]], street(Access::Public)),
            (&[[0, 0], [1000, 0]], street(access)),
            (&[[1000, 0], [7000, 0]], street(Access::Public)),
        ]);
        assert_eq!(drive(&towns, [-1000, 0], [2000, 0]), expected);
    }
}

#[test]
fn a_private_gate_opens_for_those_who_end_behind_it() {
    let mut estate = map(&[
        (&[[-3000, 0], [0, 0], [3000, 0]], street(Access::Public)),
        (&[[0, 0], [0, 100], [0, 400]], street(Access::Public)),
    ]);
    estate.add_private_gate(Profile::CAR, at([0, 100]));
    assert_eq!(drive(&estate, [-100, 0], [0, 400]), Some(500.0));
    assert_eq!(drive(&estate, [0, 300], [100, 0]), Some(400.0));
    let stop = Network::new(&estate.finish(), Profile::CAR).snap(at([0, 400])).unwrap();
    assert_eq!(stop.offset().round(), 300.0);
}

#[test]
fn a_driver_does_not_turn_back_where_carriageways_merge() {
    let one_way = Street::closed(Class::Primary).name("High Road").speed(Profile::CAR, 14.0, 0.0);
    let mut road = map(&[
        (&[[0, 0], [50, -10], [450, -10], [500, 0]], one_way.clone()),
        (&[[500, 0], [450, 10], [50, 10], [0, 0]], one_way),
        (&[[500, 0], [800, 0]], street(Access::Public)),
        (&[[0, 0], [-300, 0]], street(Access::Public)),
    ]);
    assert_eq!(drive(&road, [400, -10], [400, 10]), Some(202.0));
    road.turn_time(Profile::CAR, Duration::from_secs(4));
    assert_eq!(drive(&road, [400, -10], [400, 10]), Some(802.0));
}
