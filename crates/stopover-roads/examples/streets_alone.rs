//! Routes over your own polylines, with no map file and no search.

use stopover_roads::{Class, Network, Point, Profile, Space, Street, StreetsBuilder, Weight};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [south_west, south_east, north_east, north_west] =
        [(60.170, 24.940), (60.170, 24.946), (60.172, 24.946), (60.172, 24.940)]
            .map(|(lat, lon)| Point::lat_lon(lat, lon));

    // A block whose south side cars may only drive westwards, at 30 km/h.
    let mut builder = StreetsBuilder::new(Space::Sphere);
    builder.add_line(&[south_west, north_west, north_east, south_east])?;
    let one_way = Street::two_way(Class::Local).speed(Profile::CAR, 30.0 / 3.6, 0.0);
    builder.add_street(&[south_east, south_west], &one_way.name("Market Street"))?;
    let streets = builder.finish();

    let (home, shop) = (Point::lat_lon(60.1699, 24.941), Point::lat_lon(60.1699, 24.945));
    for profile in [Profile::FOOT, Profile::CAR] {
        let network = Network::new(&streets, profile);
        let (Some(from), Some(to)) = network.snap_trip(home, shop) else {
            return Err("no street is near".into());
        };
        let path = network.path(&from, &to, Weight::Time).ok_or("there is no route")?;
        println!(
            "by {profile}: {:.0} m in {:.0} s, starting {:.0} m from the door",
            path.length(),
            path.duration(),
            from.offset()
        );
    }
    Ok(())
}
