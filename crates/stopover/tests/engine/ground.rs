//! The ground of `fixtures/shore.osm`, from the map and from its stored index.

use stopover::{Bounds, By, Engine, Format, Point};
use stopover_geo::ground::{Layer, winding};

use crate::folder::{checksum, copy, fixture, generation};
use crate::version_2::{at, trip};

fn check_whole(engine: &Engine) {
    let drawn = engine.ground().within(Bounds::new(at([-9.0; 2]), at([20.0; 2])), 1e-5, 1 << 20);
    let coord = |point: &Point| [point.x(), point.y()].map(|c| (c * 1e7).round() as i32);
    for (spot, expected) in [
        ([2.0, -0.5], &[Layer::Sea][..]),
        ([7.0, -0.5], &[]),
        ([7.0, -6.0], &[Layer::Sea]),
        ([2.0, 3.0], &[Layer::Park]),
        ([4.5, 2.5], &[Layer::Building]),
        ([6.5, 2.5], &[]),
        ([4.0, 7.0], &[Layer::Wood]),
        ([2.5, 7.0], &[]),
        ([5.0, 10.5], &[Layer::Water]),
    ] {
        let turns =
            |ring: &Vec<Point>| winding(&Vec::from_iter(ring.iter().map(coord)), coord(&at(spot)));
        let areas = drawn.iter().filter(|(layer, _)| layer.is_area());
        let over = areas.filter(|(_, rings)| rings.iter().map(turns).sum::<i32>() != 0);
        assert_eq!(over.map(|(layer, _)| *layer).collect::<Vec<_>>(), expected, "{spot:?}");
    }
    let lines = drawn.iter().filter(|(layer, _)| !layer.is_area());
    let lines: Vec<_> = lines.map(|(layer, lines)| (*layer, lines.len())).collect();
    assert_eq!(lines, [(Layer::Stream, 1), (Layer::Railway, 1)], "the tunnel is not drawn");

    let answer = engine.route(&trip(By::Foot, [0.0, 1.0], [10.0, 5.0])).unwrap();
    let svg = engine.render(&answer, Format::Svg).unwrap();
    for part in ["class=\"sea\"", "class=\"building\"", ">Sand &amp; &lt;Sea&gt;<"] {
        assert!(svg.contains(part), "{part}");
    }
}

#[test]
fn version_2_with_ground_is_as_it_was_released_and_opens_whole() {
    assert_eq!(
        checksum("index-v2-ground"),
        0x6187_78b2,
        "fixtures/index-v2-ground must never be rewritten"
    );
    check_whole(&Engine::open(fixture("index-v2-ground")).unwrap());
}

#[test]
fn a_map_gives_its_ground_and_a_refresh_keeps_it_unless_told_not_to() {
    check_whole(&Engine::open(fixture("shore.osm")).unwrap());
    let folder = copy(&fixture("index-v2-ground"));
    check_whole(&Engine::builder().data(&folder).write_index(&folder).unwrap());
    for data in [folder.path(), &fixture("shore.osm")] {
        let bare = Engine::builder().data(data).ground(false).write_index(&folder).unwrap();
        assert!(bare.ground().is_empty() && !generation(folder.path()).join("ground").exists());
    }
}
