//! The best errands along your own streets: `stopover-roads` gives the costs, and `stopover-route`
//! chooses. It needs the feature `route`.

use stopover_roads::stopover_route::Solver;
use stopover_roads::{
    Class, Network, Point, Profile, Space, Street, StreetStops, StreetsBuilder, Weight,
};

const SHOPS: [(&str, [f64; 2]); 3] =
    [("east bakery", [400.0, 250.0]), ("west bakery", [0.0, 50.0]), ("bank", [200.0, 300.0])];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A block that cars circle anticlockwise.
    let corners = [[0.0, 0.0], [400.0, 0.0], [400.0, 300.0], [0.0, 300.0], [0.0, 0.0]];
    let one_way = Street::closed(Class::Local).speed(Profile::CAR, 8.0, 0.0);
    let mut builder = StreetsBuilder::new(Space::Plane);
    builder.add_street(&corners.map(Point::from), &one_way)?;
    let network = Network::new(&builder.finish(), Profile::CAR);

    let snap = |point: [f64; 2]| network.snap(point.into()).ok_or("no street is near");
    let shop = |id: usize| snap(SHOPS[id].1).map(|snap| (id as u64, snap, 1.0));
    let (bakeries, banks) = (vec![shop(0)?, shop(1)?], vec![shop(2)?]);

    // Only trips of up to five minutes are looked at, however large the map.
    let second = network.scale(Weight::Time);
    let (home, work) = (snap([100.0, 0.0])?, snap([0.0, 200.0])?);
    let corridor = network.corridor(&home, &work, Weight::Time, 300.0 * second);
    let stops = StreetStops::new(&corridor, [bakeries, banks])?;

    let solution = Solver::new().solve(&stops.problem())?;
    let route = solution.route().ok_or("no route fits")?;
    let names: Vec<_> = route.visits().iter().map(|visit| SHOPS[visit.id() as usize].0).collect();
    println!("{:.0} s by way of {}", route.cost() / second, names.join(", "));
    Ok(())
}
