//! Answers, formats, errors and the API's description.

use std::io;
use std::sync::Mutex;

use serde_json::{Value, json};
use stopover::{Answer, Request};
use stopover_server::{Config, Origin};

use crate::SAMPLE;
use crate::client::Server;

pub(crate) fn walk() -> Value {
    json!({"from": {"lat": 60.171_39, "lon": 24.9415}, "to": "Stockmann", "via": ["pharmacy"]})
}

#[test]
fn a_route_is_the_engines_own_answer_and_no_route_is_a_200() {
    let server = Server::start(&SAMPLE, Config::new());
    let answer: Answer = serde_json::from_value(server.route(&walk()).json()).unwrap();
    let mut expected = SAMPLE.route(&Request::from_json(walk().to_string()).unwrap()).unwrap();
    expected.timing = answer.timing;
    assert!(answer.has_route());
    assert_eq!(answer, expected);

    let none = server.route(&json!({"from": "Ateneum", "via": ["hotel"], "limit": "1m"})).json();
    assert!(none["status"] == "infeasible" && none["reason"].is_string());
}

#[test]
fn an_ambiguous_name_gives_its_choices_as_data() {
    let server = Server::start(&SAMPLE, Config::new());
    let refusal = server.route(&json!({"from": "Ateneum", "via": [{"at": "Alepa"}]}));
    let id = &refusal.error(400, "ambiguous_place")["choices"][1]["id"];
    let answer = server.route(&json!({"from": "Ateneum", "via": [{"at": id}]})).json();
    assert!(id.is_string() && answer["stops"][0]["id"] == *id);

    let schemas = &server.get("/openapi.json").json()["components"]["schemas"];
    assert!(schemas["Error"]["properties"]["error"]["properties"]["choices"].is_object());
    assert!(schemas["ViaObject"]["properties"]["at"].is_object());
}

#[test]
fn the_examples_in_the_docs_work() {
    let docs = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/http.md");
    let docs = std::fs::read_to_string(docs).unwrap();
    let server = Server::start(&SAMPLE, Config::new());
    let commands: Vec<_> = docs.lines().filter_map(|line| line.strip_prefix("curl ")).collect();
    assert!(commands.len() >= 3);
    for command in commands {
        let (url, body) = command.split_once(" -d ").unwrap_or((command, ""));
        let path = url.trim_matches('\'').strip_prefix("localhost:8080").unwrap();
        let method = if body.is_empty() { "GET" } else { "POST" };
        let reply = server.send(&format!("{method} {path}"), &[], body.trim_matches('\'')).reply();
        let has_places = ["\"lat\"", "<wpt"].iter().any(|sign| reply.body.contains(sign));
        assert!(reply.status == 200 && has_places, "{command}: {}", reply.body);
    }
    let error = server.route(&json!({"from": "Ateneum", "via": vec!["bar"; 17]}));
    let shown = docs.lines().find(|line| line.starts_with("{\"error\"")).unwrap();
    let shown: Value = serde_json::from_str(shown).unwrap();
    assert_eq!(error.error(400, "invalid_request"), shown["error"]);
}

#[test]
fn the_format_follows_the_parameter_and_then_the_accept_header() {
    let server = Server::start(&SAMPLE, Config::new());
    for (query, accept, media, start) in [
        ("", "*/*", "application/json", "{\"status\""),
        ("", "text/html", "application/json", "{\"status\""),
        ("", "application/json, text/plain, */*", "application/json", "{\"status\""),
        ("", "*/*;q=0.5, application/geo+json", "application/geo+json", "{\"type\""),
        ("", "image/svg+xml;q=0.2, application/gpx+xml; q=0.9", "application/gpx+xml", "<?xml"),
        ("", "text/csv", "text/csv; charset=utf-8", "role,number,label"),
        ("?format=svg", "application/json", "image/svg+xml", "<svg"),
    ] {
        let (line, accept) = (format!("POST /v1/route{query}"), format!("accept: {accept}"));
        let reply = server.send(&line, &[&accept], &walk().to_string()).reply();
        assert_eq!(reply.headers["content-type"], media, "{accept}");
        assert!(reply.body.starts_with(start), "{accept}");
    }
}

#[test]
fn a_search_takes_the_flags_as_parameters() {
    let server = Server::start(&SAMPLE, Config::new().max_results(12));
    let near = server.get("/v1/search?q=hotel&top=2&near=60.170971%2C24.946917").json();
    assert_eq!(near["places"].as_array().unwrap().len(), 2);
    assert_eq!(near["places"][0]["name"], "Carlton");
    let all = server.get("/v1/search?query=hotel&top=0").json();
    assert_eq!(all["places"].as_array().unwrap().len(), 12);
    assert!(all["notes"].to_string().contains("at most 12"));
    assert_eq!(server.get("/v1/search?query=zzyzx").json()["total"], 0);
}

#[test]
fn every_refusal_is_the_error_object() {
    let server = Server::start(&SAMPLE, Config::new());
    server.get("/page/../Cargo.toml").error(404, "not_found");
    let wrong = server.get("/v1/route");
    wrong.error(405, "method_not_allowed");
    assert_eq!(wrong.headers["allow"], "POST");
    server.send("DELETE /", &[], "").reply().error(405, "method_not_allowed");
    server.send("POST /v1/route", &[], "{").reply().error(400, "invalid_json");
    server.route(&json!({"from": "Ateneum", "data": "map.csv"})).error(400, "invalid_json");
    assert_eq!(
        server.route(&json!({"from": "zzyzx"})).error(400, "unknown_place")["field"],
        "from"
    );
    let query = server.route(&json!({"from": "Ateneum", "via": ["bar", "stars >="]}));
    assert_eq!(query.error(400, "invalid_request")["via"], 2);
    server.get("/v1/search").error(400, "invalid_request");
    for name in ["top", "format", "loose", "data"] {
        let reply = server.get(&format!("/v1/search?query=bar&{name}=x"));
        assert_eq!(reply.error(400, "invalid_request")["field"], name);
    }
}

#[test]
fn other_origins_are_refused_until_they_are_allowed() {
    let ask = |server: &Server, line: &str, origin: &str, site: &str| {
        let headers = [&*format!("origin: {origin}"), &format!("sec-fetch-site: {site}")];
        server.send(line, &headers, "").reply()
    };
    let closed = Server::start(&SAMPLE, Config::new());
    ask(&closed, "GET /healthz", "https://a.test", "cross-site").error(403, "forbidden");
    let own = ask(&closed, "GET /healthz", "https://a.test", "same-origin");
    assert!(own.status == 200 && !own.headers.contains_key("access-control-allow-origin"));

    let open =
        Server::start(&SAMPLE, Config::new().allow_origin("https://A.test:443/".parse().unwrap()));
    for (line, status) in
        [("OPTIONS /v1/route", 200), ("GET /healthz", 200), ("POST /v1/route", 400)]
    {
        let reply = ask(&open, line, "https://a.test", "cross-site");
        assert_eq!(
            (reply.status, &*reply.headers["access-control-allow-origin"]),
            (status, "https://a.test")
        );
    }
    ask(&open, "OPTIONS /v1/route", "https://b.test", "cross-site").error(403, "forbidden");
    for text in ["", "a.test", "null", "https://a.test/path", "https://*.test", "https://me@a.test"]
    {
        assert!(text.parse::<Origin>().is_err(), "{text}");
    }
}

#[test]
fn a_loopback_server_answers_only_to_its_own_names_and_to_proxies() {
    let server = Server::start(&SAMPLE, Config::new().allow_host("Maps.test"));
    let ask = |headers: &[&str]| server.send("GET /healthz", headers, "").reply();
    for host in ["localhost:80", "127.0.0.1:8080", "[::1]:8080", "app.localhost", "maps.test:443"] {
        assert_eq!(ask(&[&format!("host: {host}")]).status, 200, "{host}");
    }
    for host in ["other.test", "localhost.other.test", "127.0.0.1.other.test"] {
        ask(&[&format!("host: {host}"), "x-forwarded-host: localhost"]).error(403, "forbidden");
    }
    assert_eq!(ask(&["host: other.test", "via: 1.1 proxy"]).status, 200);
}

#[test]
fn the_log_has_routes_and_statuses_but_no_coordinates() {
    static LOG: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    struct Log;
    impl io::Write for Log {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            LOG.lock().unwrap().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    tracing_subscriber::fmt().with_writer(|| Log).init();
    let server = Server::start(&SAMPLE, Config::new());
    server.route(&walk()).json();
    server.get("/v1/search?query=bar&near=60.17139,24.94").json();
    server.get("/60.17139").error(404, "not_found");
    let log = String::from_utf8(LOG.lock().unwrap().clone()).unwrap();
    assert!(log.contains("route=\"/v1/search\" status=200") && log.contains("status=404"), "{log}");
    assert!(!log.contains("60.17139"), "{log}");
}
