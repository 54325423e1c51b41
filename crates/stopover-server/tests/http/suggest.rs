//! `/v1/suggest` and `/v1/info`.

use std::sync::Arc;

use serde_json::{Value, json};
use stopover::Engine;
use stopover_server::Config;

use crate::SAMPLE;
use crate::client::Server;

fn suggestions(server: &Server, query: &str) -> Vec<Value> {
    server.get(&format!("/v1/suggest?{query}")).json()["suggestions"].as_array().unwrap().clone()
}

#[test]
fn a_stop_is_offered_kinds_and_an_end_only_places() {
    let server = Server::start(&SAMPLE, Config::new());
    let first = &suggestions(&server, "q=pharm")[0];
    assert!(first["text"] == "pharmacy" && first.get("at").is_none(), "{first}");
    let hotels = suggestions(&server, "q=hotel&places_only=true&top=12");
    assert!(hotels.len() == 12 && hotels.iter().all(|hotel| hotel["at"].is_string()));
    assert_eq!(suggestions(&server, "q=Aleksanterinkatu+52")[0]["address"], "Aleksanterinkatu 52");
    assert!(suggestions(&server, "q=zzyzx").is_empty());
    for (query, field) in [("top=51", "top"), ("top=0", "top"), ("limit=3", "limit")] {
        let error = server.get(&format!("/v1/suggest?{query}")).error(400, "invalid_request");
        assert_eq!(error["field"], field);
    }
    assert_eq!(server.get("/v1/suggest?near=zzyzx").error(400, "unknown_place")["field"], "near");
}

#[test]
fn each_namesake_leads_to_itself_and_a_town_comes_first() {
    let table = "id,name,place,highway,shop,lat,lon\n\
                 a,Oberdorf,,bus_stop,,47.10,9.50\n\
                 b,Oberdorf,,bus_stop,,47.1001,9.50\n\
                 c,Oberdorf,village,,,47.12,9.54\n\
                 d,Oberdorf,,,bakery,47.20,9.60\n";
    let engine = Arc::new(Engine::builder().bytes("places", table).open().unwrap());
    let server = Server::start(&engine, Config::new());
    let found = suggestions(&server, "q=oberd&near=47.21,9.6");
    let listed: Vec<_> = found.iter().map(|it| json!([it["at"], it["count"]])).collect();
    assert_eq!(json!(listed), json!([[null, 4], ["c", 1], ["d", 1], ["b", 1]]));
    for place in &found[1..] {
        let answer = server.route(&json!({"from": place["at"]})).json();
        assert_eq!(
            [&answer["from"]["lat"], &answer["from"]["kind"]],
            [&place["lat"], &place["kind"]]
        );
    }
}

#[test]
fn the_info_has_the_data_and_the_limits() {
    let info = Server::start(&SAMPLE, Config::new().max_choices(2)).get("/v1/info").json();
    assert_eq!(info["places"], SAMPLE.places().len());
    assert_eq!([&info["planar"], &info["limits"]["max_choices"]], [&json!(false), &json!(2)]);
}
