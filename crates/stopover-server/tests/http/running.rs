//! What someone who runs the service needs: new data, and metrics.

use std::sync::Arc;

use serde_json::json;
use stopover::{Point, Space};
use stopover_server::{Config, Service};

use crate::client::Server;
use crate::{SAMPLE, engine};

#[test]
fn new_data_replaces_the_old_and_all_that_was_derived_from_it() {
    let [old, new] =
        ["well", "oak"].map(|kind| engine(Space::Plane, &[(Point::new(3.0, 4.0), "type", kind)]));
    let (service, was) = (Service::new(Arc::clone(&old), Config::new()), Arc::downgrade(&old));
    drop(old);
    let server = Server::of(service.clone());
    let example = || server.get("/page/setup").json()["example"]["request"]["via"].to_string();
    assert!(example().contains("well"));
    service.replace(new);
    assert!(example().contains("oak"));
    assert_eq!(server.route(&json!({"from": "0,0", "via": ["oak"]})).json()["length"], 10.0);
    assert!(was.upgrade().is_none(), "the old data is let go");
}

#[test]
fn metrics_count_by_pattern_and_hold_nothing_that_a_client_wrote() {
    let server = Server::start(&SAMPLE, Config::new().queue(7));
    for via in ["bank", "bar", "zzyzx", "zzyzx >="] {
        server.route(&json!({"from": "Ateneum", "via": [via]}));
    }
    for line in ["GET /zzyzx", "GET /page/zzyzx.js", "ZZYZX /v1/info", "GET /v1/search?q=zzyzx"] {
        server.send(line, &[], "").reply();
    }
    for (series, count) in [
        (r#"requests_total{route="/v1/route",status="200"}"#, 3.0),
        (r#"requests_total{route="/v1/route",status="400"}"#, 1.0),
        (r#"requests_total{route="none",status="404"}"#, 1.0),
        (r#"requests_total{route="/page/{file}",status="404"}"#, 1.0),
        (r#"request_duration_seconds_bucket{route="/v1/route",le="+Inf"}"#, 4.0),
        (r#"answers_total{status="optimal"}"#, 2.0),
        (r#"answers_total{status="infeasible"}"#, 1.0),
        ("queue_capacity", 7.0),
    ] {
        assert_eq!(server.metric(series), count, "{series}");
    }
    let reply = server.get("/metrics");
    assert_eq!(reply.headers["content-type"], "text/plain; version=0.0.4");
    assert!(!reply.body.to_lowercase().contains("zzyzx"), "{}", reply.body);
}
