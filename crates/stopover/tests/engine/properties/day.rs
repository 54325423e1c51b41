//! Deadlines, parking, listed places and sheets, against requests that do without them.

use fastrand::Rng;
use serde_json::{Value, json};
use stopover::{Answer, Control, Format, Request, SearchRequest, Sheet, Space};
use stopover_search::Zone;

use super::trips::{World, for_trips, pick, with};
use super::{all_fixed, assert_no_less, assert_same, fixed, maps, optimum, scored, vias};

fn zone(answer: &Answer) -> Zone {
    Zone::at(Space::Sphere, answer.from.position.point())
}

fn meets_closures(answer: &Answer) -> bool {
    answer.notices.iter().any(|notice| notice.code.starts_with("closure"))
}

fn ids(world: &World, query: &str) -> Vec<String> {
    let found = world.engine.search(&SearchRequest::new(query).top(0)).unwrap().places;
    found.into_iter().map(|found| found.place.id).collect()
}

fn parked(trip: &Value, rng: &mut Rng) -> Value {
    let (by, time) = (pick(rng, &["car", "bike"]), format!("{}min", rng.u8(..8)));
    with(trip, json!({"park": "parking", "by": by, "park_time": time, "open_end": false}))
}

/// A timed trip with its departure turned into a deadline. Its windows have dates, so that they are
/// the same ones in both directions.
fn due(world: &World, rng: &mut Rng) -> Value {
    let mut trip = world.trip(rng, true);
    let deadline = trip["depart"].take();
    let (day, hour) = deadline.as_str().map(|it| (&it[..10], &it[11..13])).unwrap();
    let hour = hour.parse::<u8>().unwrap() - 1;
    for stop in trip["via"].as_array_mut().unwrap() {
        if stop.get("window").is_some() {
            stop["window"] = format!("{day} {hour:02}:15/{day} {hour:02}:45").into();
        }
    }
    with(&trip, json!({"arrive_by": deadline, "open_end": false, "minimize": "time"}))
}

#[test]
fn the_latest_departure_is_in_time_and_a_later_one_is_not() {
    for_trips(50, |world, _, rng| {
        let trip = due(world, rng);
        let trip = if rng.u8(..3) == 0 { parked(&trip, rng) } else { trip };
        let latest = world.ask(&trip);
        let zone = zone(&latest);
        let deadline = zone.after(zone.parse(trip["arrive_by"].as_str().unwrap()).unwrap(), 0.0);
        let leaving = |before: f64| {
            let depart = zone.after(deadline, -before);
            // Text cannot name the second of two equal times.
            let request = Request::from_json(trip.to_string()).unwrap().depart_at(depart);
            let is_named =
                zone.parse(&depart.iso()).is_ok_and(|it| zone.seconds(it, depart) == 0.0);
            let control = Control::new().work_budget(u64::MAX);
            is_named.then(|| world.engine.route_with(&request, &control).unwrap())
        };
        let Some(lead) = latest.lead_time else {
            let earliest = leaving(86_400.0).filter(|it| !meets_closures(it));
            assert!(meets_closures(&latest) || earliest.is_none_or(|it| !it.has_route()), "{trip}");
            return false;
        };
        assert_no_less(lead + 1.0, latest.elapsed.unwrap(), &trip);
        assert!(leaving(lead.ceil()).is_none_or(|it| it.has_route()), "{trip}");
        // A way that is closed at any time of the trip is avoided, and one with a departure may use it.
        let later = (lead >= 2.0).then(|| leaving(lead.floor() - 1.0)).flatten();
        let is_barred = latest.notices.iter().any(|notice| notice.code == "closure_avoided");
        assert!(is_barred || later.is_none_or(|it| !it.has_route()), "{trip}");
        !is_barred
    });
}

#[test]
fn a_deadline_rules_out_the_same_routes_from_either_end() {
    for_trips(40, |world, _, rng| {
        let keys = json!({"by": "straight", "speed": "5km/h", "avoid": [], "minimize": "distance"});
        let trip = with(&with(&due(world, rng), keys), json!({"limit": "5h"}));
        let backwards = world.ask(&trip);
        let zone = zone(&backwards);
        let deadline = zone.parse(trip["arrive_by"].as_str().unwrap()).unwrap();
        let depart = zone.after(deadline, -5.0 * 3600.0).iso();
        let forwards = world.ask(&with(&trip, json!({"depart": depart})));
        assert_same(optimum(&backwards), optimum(&forwards), &trip);
        backwards.has_route()
    });
}

#[test]
fn parking_anywhere_is_as_good_as_the_best_car_park() {
    for_trips(50, |world, trip, rng| {
        if world.chain != maps::CHAIN {
            return false;
        }
        let trip = with(&parked(&trip, rng), json!({"known_hours": false}));
        let query = if trip["by"] == "car" { "parking" } else { "bicycle parking" };
        let mut public = ids(world, query);
        public.retain(|id| !ids(world, "access = private").contains(id));
        let each = public.iter().map(|id| optimum(&world.ask(&with(&trip, json!({"park": id})))));
        let best = world.ask(&trip);
        assert_same(optimum(&best), each.fold(f64::INFINITY, f64::min), &trip);
        let legs = best.legs.iter().map(|leg| leg.length).sum();
        assert_same(best.length.unwrap_or(0.0), legs, &trip);

        let wide = world.ask(&scored(world, &trip, rng));
        assert_eq!(wide.has_route(), best.has_route(), "{trip}");
        best.has_route()
    });
}

#[test]
fn a_parked_trip_is_a_drive_and_a_round_walk() {
    for_trips(50, |world, _, rng| {
        let trip = with(&parked(&world.trip(rng, false), rng), json!({"minimize": "time"}));
        let trip = with(&trip, json!({"park_time": "3min", "speed": null}));
        let whole = world.ask(&trip);
        let Some(id) = whole.parking.as_ref().and_then(|it| it.place.id.as_deref()) else {
            return false;
        };
        // Those on foot may leave a building by any door, but the vehicle stands at one.
        if !id.starts_with("node") {
            return false;
        }
        let plain = with(&trip, json!({"park": null, "park_time": null}));
        let drive = world.ask(&with(&plain, json!({"via": [{"at": id}]})));
        let walk = world.ask(&with(&plain, json!({"from": id, "to": id, "by": "foot"})));
        assert_same(optimum(&whole), optimum(&drive) + optimum(&walk) + 180.0, &trip);
        true
    });
}

#[test]
fn a_stop_among_some_places_is_as_good_as_the_best_of_them() {
    for_trips(60, |world, trip, rng| {
        let mut trip = with(&trip, json!({"known_hours": false}));
        let Some(at) = vias(&trip).iter().position(|stop| stop["query"].is_string()) else {
            return false;
        };
        let among = rng.choose_multiple(ids(world, trip["via"][at]["query"].as_str().unwrap()), 3);
        let each = among.iter().map(|id| {
            let mut trip = trip.clone();
            trip["via"][at] = fixed(&trip, at + 1, id);
            optimum(&world.ask(&trip))
        });
        let best = each.fold(f64::INFINITY, f64::min);
        trip["via"][at]["among"] = among.into();
        assert_same(optimum(&world.ask(&trip)), best, &trip);
        trip["via"][at]["query"].take();
        assert_same(optimum(&world.ask(&trip)), best, &trip);
        best.is_finite()
    });
}

#[test]
fn an_itinerary_read_as_a_sheet_is_the_trip_through_its_places() {
    for_trips(60, |world, trip, rng| {
        let mut trip = if rng.u8(..4) == 0 { parked(&trip, rng) } else { trip };
        let label = pick(rng, &["order 1041", "=1+1", "'-3", "a \"b\"; c,\nd"]);
        trip["via"][0]["label"] = label.into();
        let first = world.ask(&trip);
        if !first.has_route() {
            return false;
        }
        let csv = world.engine.render(&first, Format::Csv).unwrap();
        let stops = world.engine.read_stops(&Sheet::bytes("day.csv", csv)).unwrap();
        let bare = Request::from_json(with(&trip, json!({"via": []})).to_string()).unwrap();
        let control = Control::new().work_budget(u64::MAX);
        let again = world.engine.route_with(&bare.stops(stops), &control).unwrap();
        let listed = world.ask(&with(&trip, json!({"via": all_fixed(&trip, &first.stops)})));
        assert_same(optimum(&again), optimum(&listed), &trip);
        assert!(again.stops.iter().any(|stop| stop.label.as_deref() == Some(label)), "{trip}");
        true
    });
}
