//! Routes through candidates of your own, along great circles, for each of the three goals.

use stopover_route::{Error, Goal, Limit, Point, Problem, Solver, Space, Straight};

/// Name, latitude, longitude and score. The first three are bakeries, the others florists.
const SHOPS: [(&str, f64, f64, f64); 5] = [
    ("corner bakery", 60.1695, 24.9440, 0.5),
    ("market bakery", 60.1675, 24.9530, 0.8),
    ("park bakery", 60.1730, 24.9480, 1.0),
    ("station florist", 60.1705, 24.9420, 0.6),
    ("harbour florist", 60.1650, 24.9560, 0.9),
];

fn main() -> Result<(), Error> {
    let earth = Straight::new(Space::Sphere);
    let shop = |id: usize| (id as u64, Point::lat_lon(SHOPS[id].1, SHOPS[id].2), SHOPS[id].3);
    let bakeries = earth.candidates((0..3).map(shop))?;
    let florists = earth.candidates((3..5).map(shop))?;

    let start = earth.site(Point::lat_lon(60.1713, 24.9415))?;
    let end = earth.site(Point::lat_lon(60.1651, 24.9510))?;
    let errands = Problem::new(&earth, start, end).stops([&bakeries, &florists]);

    for goal in [Goal::Shortest, Goal::Reliable, Goal::Profitable] {
        let solution =
            Solver::new().solve(&errands.clone().goal(goal).limit(Limit::Extra(700.0)))?;
        if let Some(route) = solution.route() {
            let names: Vec<_> =
                route.visits().iter().map(|visit| SHOPS[visit.id() as usize].0).collect();
            println!("{goal}: {:.0} m by way of {}", route.cost(), names.join(", "));
        }
    }
    Ok(())
}
