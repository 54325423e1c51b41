//! Records, nested properties, Overture places, and OpenStreetMap's JSON beside its XML.

use crate::assert_survives_damage;
use crate::listing::{assert_mentions, import, listing, refusal};

fn place(properties: &str) -> String {
    let point = r#""geometry":{"type":"Point","coordinates":[1,2]}"#;
    let text = format!(r#"{{"type":"Feature","id":"a",{point},"properties":{{{properties}}}}}"#);
    listing(&import("a.json", text)).concat().replace("a 1 2 ", "")
}

#[test]
fn records_are_located_as_rows_are() {
    for location in [
        r#""lat":60.17,"lon":24.94"#,
        r#""Latitude":"60,17","Longitude":"24°56'24\"E""#,
        r#""geometry":{"location":{"lat":60.17,"lng":24.94}}"#,
        r#""coordinates":{"latitude":60.17,"longitude":24.94}"#,
        r#""location":{"type":"Point","coordinates":[24.94,60.17]}"#,
        r#""latlng":[60.17,24.94]"#,
        r#""coordinates":"60.17, 24.94""#,
        r#""wkt":"POINT(24.94 60.17)""#,
    ] {
        let record = format!(r#"{{"id":7,"title":"A",{location}}}"#);
        let wrapped = format!(r#"{{"count":1,"data":{{"shops":[{record}]}}}}"#);
        for text in [format!("[{record}]"), wrapped, record] {
            assert_eq!(listing(&import("a", &text)), ["7 24.94 60.17 name=A title=A"], "{text}");
        }
    }
    let gaps = "[{\"lat\":null,\"lon\":null},\n{\"lat\":1,\"lon\":2},\n{\"latitude\":3,\"lng\":4}]";
    let report = import("a", gaps).report.to_string();
    assert_mentions(&report, &["2 places", "no location (line 1)", "some by \"latitude\""]);
    assert_mentions(&refusal("a", r#"[{"coordinates":[24.94,60.17]}]"#), &["lonlat"]);
    assert_survives_damage(gaps.as_bytes());
}

#[test]
fn nested_names_and_tags_are_found() {
    assert_eq!(
        place(r#""name":{"fi":"Mylly","en":"Mill"}"#),
        "name:en=Mill name:fi=Mylly name=Mill"
    );
    assert_eq!(place(r#""names":{"primary":"Mill"}"#), "name=Mill names:primary=Mill");
    assert_eq!(place(r#""type":"node","tags":{"name":"Mill","shop":"tea"}"#), "name=Mill shop=tea");
    assert_eq!(place(r#""name":{"etymology":"Old"}"#), "name:etymology=Old");
    assert_eq!(place(r#""location":{"name":"Mill"}"#), "location:name=Mill name=Mill");
    let listed = place(r#""displayName":{"text":"Mill"},"primaryType":"bakery""#);
    assert_mentions(&listed, &[" name=Mill", " kind=bakery"]);
}

#[test]
fn overture_places_get_the_tags_of_a_map() {
    let full = r#""type":"place","version":1,"confidence":0.9,"sources":[{"dataset":"x"}],
        "names":{"primary":"Mylly","common":[["sv","Kvarn"]],"rules":[{"value":"M"}]},
        "categories":{"primary":"coffee_shop","alternate":["cafe"]},"phones":["+1","+2"],
        "brand":{"wikidata":"Q1","names":{"primary":"Chain"}},
        "addresses":[{"freeform":"Katu 1","locality":"Helsinki","region":null}]"#;
    assert_eq!(
        place(full),
        "addr:city=Helsinki address=Katu 1 alt_name=M amenity=cafe brand:wikidata=Q1 brand=Chain \
         confidence=0.9 cuisine=coffee_shop name:sv=Kvarn name=Mylly overture:alternate=cafe \
         overture:category=coffee_shop phone=+1;+2"
    );
    for (category, tags) in [
        (r#""categories":{"primary":"thai_restaurant"}"#, "amenity=restaurant cuisine=thai name"),
        (r#""categories":"{\"primary\":\"hardware_store\"}""#, "hardware_store shop=hardware"),
        (r#""categories":{"primary":"restaurant_wholesale"}"#, "amenity=restaurant_wholesale name"),
        (r#""taxonomy":{"primary":"new","hierarchy":["lodging","hotel","new"]}"#, "tourism=hotel"),
        (r#""basic_category":"atm","operating_status":"permanently_closed""#, "atm disused=yes"),
    ] {
        assert_mentions(&place(&format!(r#""names":{{"primary":"A"}},{category}"#)), &[tags]);
    }
}

#[test]
fn overpass_json_gives_places_and_streets() {
    let corners = r#"[{"lat":0,"lon":0},{"lat":0,"lon":2},{"lat":2,"lon":2},{"lat":2,"lon":0},{"lat":0,"lon":0}]"#;
    let text = format!(
        r#"{{"version":0.6,"generator":"Overpass API","osm3s":{{}},"elements":[
        {{"type":"way","id":1,"center":{{"lat":5,"lon":6}},"nodes":[70,80],"tags":{{"shop":"toys"}}}},
        {{"type":"way","id":2,"geometry":{corners},"tags":{{"shop":"toys"}}}},
        {{"type":"way","id":3,"nodes":[1,2],"tags":{{"highway":"path"}}}},
        {{"type":"node","id":1,"lat":3,"lon":3,"tags":{{"amenity":"cafe"}}}},
        {{"type":"node","id":2,"lat":3,"lon":3.1}},{{"type":"node","id":9}},{{"type":"count","id":0}},
        {{"type":"relation","id":2,"tags":{{"type":"multipolygon","leisure":"park"}},
          "members":[{{"type":"way","ref":6,"role":"outer","geometry":{corners}}}]}}]}}"#
    );
    let imported = import("export", &text);
    let places = [
        "node/1 3 3 amenity=cafe",
        "relation/2 1 1 leisure=park",
        "way/1 6 5 shop=toys",
        "way/2 1 1 shop=toys",
    ];
    assert_eq!(listing(&imported), places);
    assert_mentions(&imported.report.to_string(), &["1 street", "valid location (line 6)"]);
    assert_mentions(&imported.credits.concat(), &["OpenStreetMap"]);
    assert_survives_damage(text.as_bytes());
}

#[test]
fn a_map_with_history_or_an_error_is_not_taken_for_whole() {
    let xml = |rest: &str| {
        format!(
            "<osm><node id='1' version='1' lat='1' lon='2'><tag k='shop' v='tea'/></node>{rest}</osm>"
        )
    };
    let json = |rest: &str| {
        format!(r#"{{"elements":[{{"type":"node","id":1,"version":1,"lat":1,"lon":2}}{rest}}}"#)
    };
    for (text, cause) in [
        (xml("<node id='1' version='2' lat='1' lon='3'/>"), "history"),
        (xml("<node id='1' visible='false'/>"), "osmium time-filter"),
        (xml("<way id='4' version='1'/><way id='4' version='2'/>"), "versions of way 4"),
        (xml("<error>Out of time</error>"), "Out of time"),
        (xml("<action type='delete'/>"), "changes"),
        (json(r#",{"type":"node","id":1,"version":2}]"#), "history"),
        (json(r#",{"lat":1,"lon":2}]"#), "no type"),
        (json(r#",{"error":"Out of time"}]"#), "Out of time"),
        (json(r#"],"remark":"runtime error: Query timed out""#), "timed out"),
    ] {
        assert_mentions(&refusal("map", text), &[cause]);
    }
    assert_eq!(import("map", xml("<node id='1' lat='1' lon='2'/>")).places.len(), 1);
}
