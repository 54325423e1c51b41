//! Large, slow, many and vanishing clients, and shutting down among them.

use std::io::Read;
use std::net::TcpStream;
use std::sync::{Arc, LazyLock, mpsc};
use std::time::Duration;

use serde_json::{Value, json};
use stopover::{Engine, Point, Space};
use stopover_server::Config;

use crate::SAMPLE;
use crate::client::Server;

const STOPS: usize = 60;

/// Each place serves one stop, and has a score of its own.
static SCATTERED: LazyLock<Arc<Engine>> = LazyLock::new(|| {
    let mut places = stopover_geo::PlacesBuilder::new(Space::Plane);
    let mut rng = fastrand::Rng::with_seed(1);
    for id in 0..30 * STOPS {
        let attributes = [("set", (id % STOPS).to_string()), ("rating", rng.f64().to_string())];
        places.push(&id.to_string(), Point::new(rng.f64(), rng.f64()), attributes).unwrap();
    }
    Arc::new(Engine::new(places.finish(), None).unwrap())
});

/// A request that is far too hard to prove, and so takes all of its time.
fn hard(time_limit: &str) -> Value {
    let via: Vec<_> = (0..STOPS).map(|set| format!("set = {set}")).collect();
    json!({
        "from": "0,0", "via": via, "goal": "profitable", "score_by": "rating", "limit": "4",
        "time_limit": time_limit,
    })
}

fn roomy() -> Config {
    Config::new().max_stops(STOPS).max_time_limit(Duration::MAX).workers(1).queue(1)
}

#[test]
fn choices_and_the_frontier_are_capped() {
    let server = Server::start(&SAMPLE, Config::new().max_choices(1).max_frontier(2));
    let with = |key: &str, value: Value| {
        let via = ["hotel", "sushi", "bar"];
        let goal = "profitable";
        server.route(
            &json!({"from": "Ateneum", "via": via, "goal": goal, "limit": "2km", key: value}),
        )
    };
    assert!(with("choices", json!(1)).json()["stops"][0]["choices"][0]["length"].is_number());
    assert_eq!(with("choices", json!(2)).error(400, "invalid_request")["field"], "choices");
    assert_eq!(with("frontier", json!(3)).error(400, "invalid_request")["field"], "frontier");
    let all = with("frontier", json!(true)).json();
    assert_eq!(all["frontier"].as_array().unwrap().len(), 2);
    assert!(all["notes"].to_string().contains("cut short"));
}

#[test]
fn counts_lists_and_parking_are_capped() {
    let server = Server::start(&SAMPLE, Config::new().max_query_length(20));
    for (key, value, field, words) in [
        ("via", json!([{"query": "bar", "count": "17-"}]), "via", "--max-stops"),
        ("via", json!([{"among": vec!["Kiasma"; 101]}]), "among", "--max-listed"),
        ("park", json!("parking ".repeat(3)), "park", "at most 20"),
    ] {
        let error =
            server.route(&json!({"from": "Ateneum", key: value})).error(400, "invalid_request");
        assert!(error["field"] == field && error["message"].to_string().contains(words), "{error}");
    }
}

#[test]
fn sizes_are_limited() {
    let config = Config::new().max_body_bytes(100).max_stops(2).max_query_length(5);
    let server = Server::start(&SAMPLE, config);
    let with = |via: &[&str]| server.route(&json!({"from": "Ateneum", "via": via}));
    assert_eq!(with(&["hotel", "cafés"]).status, 200);
    assert_eq!(with(&["bar"; 3]).error(400, "invalid_request")["field"], "via");
    assert_eq!(with(&["bar", "museum"]).error(400, "invalid_request")["via"], 2);
    with(&["bar"; 20]).error(413, "too_large");
    assert_eq!(server.get("/v1/search?q=museum").error(400, "invalid_request")["field"], "query");

    let mut chunked = server.connect();
    chunked
        .write("POST /v1/route HTTP/1.1\r\nhost: localhost\r\ntransfer-encoding: chunked\r\n\r\n");
    chunked.write(&format!("40\r\n{:64}\r\n", "").repeat(2));
    chunked.reply().error(413, "too_large");
}

#[test]
fn a_long_time_limit_is_lowered() {
    let server = Server::start(&SCATTERED, roomy().max_time_limit(Duration::from_millis(100)));
    let answer = server.route(&hard("1h")).json();
    assert!(answer["notes"].to_string().contains("lowered to 0.1s"), "{}", answer["notes"]);
    assert_ne!(answer["status"], "optimal");
}

#[test]
fn slow_clients_are_dropped_and_free_their_connection() {
    let config = Config::new().client_timeout(Duration::from_millis(300)).max_connections(1);
    let server = Server::start(&SAMPLE, config);
    let mut slow_body = server.connect();
    slow_body.write("POST /v1/route HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n\r\n{");
    slow_body.reply().error(408, "timeout");
    for sent in ["", "GET /healthz HTTP/1.1\r\nhost: loc"] {
        let mut slow = server.connect();
        slow.write(sent);
        assert_eq!(slow.0.read(&mut [0]).unwrap(), 0, "{sent:?}");
    }

    // Far more is asked for than the socket's buffers hold, and none of it is read.
    let mut deaf = server.connect();
    deaf.write(&"GET /openapi.json HTTP/1.1\r\nhost: localhost\r\n\r\n".repeat(1200));
    assert_eq!(server.get("/healthz").status, 200);
    let mut received = Vec::new();
    let _ = deaf.0.read_to_end(&mut received);
    assert!(String::from_utf8_lossy(&received).matches("200 OK").count() < 1200);
}

#[test]
fn overload_gets_a_503_while_health_answers_and_leaving_cancels_the_search() {
    let server = Server::start(&SCATTERED, roomy());
    // Of three endless requests, at most one can run and one can wait.
    let (replies, first) = mpsc::channel();
    let sockets = [(); 3].map(|()| {
        let mut connection = server.send("POST /v1/route", &[], &hard("1h").to_string());
        let (socket, replies) = (connection.0.get_ref().try_clone().unwrap(), replies.clone());
        std::thread::spawn(move || {
            if socket_has_data(connection.0.get_ref()) {
                let _ = replies.send(connection.reply());
            }
        });
        socket
    });
    let refused = first.recv_timeout(Duration::from_secs(60)).unwrap();
    refused.error(503, "overloaded");
    assert_eq!(refused.headers["retry-after"], "1");
    assert_eq!(server.get("/healthz").json()["status"], "ok");
    assert!((1.0..=2.0).contains(&(server.metric("queue_length") + server.metric("workers_busy"))));

    sockets.iter().for_each(|socket| socket.shutdown(std::net::Shutdown::Both).unwrap());
    let is_free = |_| {
        std::thread::sleep(Duration::from_millis(50));
        server.route(&json!({"from": "0,0", "via": ["set = 1"]})).status == 200
    };
    assert!((0..600).any(is_free), "the worker is still on a request whose client has left");
    assert!(server.metric(r#"requests_total{route="/v1/route",status="499"}"#) >= 1.0);
    assert_eq!(server.metric("queue_length"), 0.0);
}

fn socket_has_data(socket: &TcpStream) -> bool {
    socket.peek(&mut [0]).is_ok_and(|count| count > 0)
}

#[test]
fn shutdown_finishes_the_running_requests() {
    let server = Server::start(&SCATTERED, roomy().client_timeout(Duration::MAX));
    let mut idle = server.send("GET /healthz", &[], "");
    idle.reply();
    let (mut busy, body) = (server.connect(), hard("300ms").to_string());
    let head = "POST /v1/route HTTP/1.1\r\nhost: localhost\r\nexpect: 100-continue";
    busy.write(&format!("{head}\r\ncontent-length: {}\r\n\r\n", body.len()));
    assert_eq!(busy.reply().status, 100);

    drop(server.running);
    assert_eq!(idle.0.read(&mut [0]).unwrap(), 0);
    busy.write(&body);
    assert_eq!(busy.reply().json()["goal"], "profitable");
    server.thread.join().unwrap();
}
