//! Joins search, roads and route without the engine: `cargo run --example compose -- pharmacy cafe`
//!
//! The solver asks for a region at a time. The streets say how far such a trip can reach, the search
//! finds the places there, and the streets give the costs among them.

use stopover_geo::{Ellipse, PlaceId, Places, Point};
use stopover_import::Importer;
use stopover_roads::{Corridor, Network, Profile, Spot, StreetStops, Table, Weight};
use stopover_route::{Error, Fetched, Outline, Regions, Scope, Solver};
use stopover_search::{Index, Matcher, Options};

const ENDS: [Point; 2] = [Point::lat_lon(60.1713, 24.9415), Point::lat_lon(60.1651, 24.9510)];

struct Errands<'a> {
    places: &'a Places,
    stops: Vec<Matcher<'a>>,
    network: &'a Network,
    corridor: Corridor,
}

impl Regions for Errands<'_> {
    type Travel = Table;

    fn direct(&self) -> Option<f64> {
        self.corridor.direct()
    }

    fn first_slack(&self) -> f64 {
        300.0 * self.network.scale(Weight::Distance)
    }

    fn is_all_within(&mut self, horizon: f64) -> bool {
        self.corridor.widen(horizon);
        self.corridor.is_complete()
    }

    fn region(&mut self, scope: &Scope) -> Result<Fetched<Table>, Error> {
        self.corridor.widen(scope.horizon());
        // The trip begins and ends on the streets, which may be some way from its two points.
        let length = self.network.reach(Weight::Distance, scope.horizon());
        let length = length + 2.0 * self.network.max_snap_distance();
        let ranges =
            self.places.ranges(&Ellipse::new(self.places.space(), ENDS[0], ENDS[1], length));
        let candidates = |stop: &Matcher<'_>| {
            stop.fetch(&ranges).into_iter().filter_map(|hit| {
                let door = Spot::door(self.places.get(hit.place).point());
                Some((hit.place.get().into(), self.network.snap_stop(door, None)?, hit.score))
            })
        };
        Ok(StreetStops::new(&self.corridor, self.stops.iter().map(candidates))?
            .into_region()
            .into())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let map = concat!(env!("CARGO_MANIFEST_DIR"), "/data/helsinki.osm.pbf");
    let imported = Importer::new().read_path(map)?.finish()?;
    let (places, streets) = (&imported.places, imported.streets.as_ref().ok_or("no streets")?);
    let (index, network) = (Index::build(places)?, Network::new(streets, Profile::FOOT));

    let mut wishes: Vec<_> = std::env::args().skip(1).collect();
    if wishes.is_empty() {
        wishes = vec!["pharmacy".into(), "coffee shop".into(), "florist".into()];
    }
    let mut stops = Vec::new();
    for wish in &wishes {
        stops.push(index.prepare(&wish.parse()?, &Options::new())?);
    }

    let (Some(start), Some(end)) = network.snap_trip(ENDS[0], ENDS[1]) else {
        return Err("an end is far from any street".into());
    };
    let corridor = network.corridor(&start, &end, Weight::Distance, 0.0);
    let mut errands = Errands { places, stops, network: &network, corridor };
    let solution = Solver::new().solve_regions(&mut errands, &Outline::new(wishes.len()))?;

    let route = solution.route().ok_or("there is no route")?;
    println!("{:.0} m, {:?}", route.cost() / network.scale(Weight::Distance), solution.status());
    for visit in route.visits() {
        let place = places.get(PlaceId::new(visit.id().try_into()?));
        println!("{}: {}", wishes[visit.stop().index()], place.name().unwrap_or(place.id()));
    }
    Ok(())
}
