//! `serve`, as whoever runs it meets it: its signals and its log.
#![cfg(unix)]

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use serde_json::Value;
use stopover::Engine;

struct Server {
    process: Child,
    address: String,
}

impl Server {
    /// Nothing reads its standard error until the test does.
    fn start(data: &Path, log: &str) -> Self {
        Self::start_while(data, log, |_| ())
    }

    fn start_while(data: &Path, log: &str, meanwhile: impl FnOnce(&Self)) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stopover"));
        command.args(["serve", "--listen", "127.0.0.1:0", "--log", log, "--data"]).arg(data);
        let process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut server = Self { process, address: String::new() };
        meanwhile(&server);
        let line = BufReader::new(server.process.stdout.take().unwrap()).lines().next();
        server.address += line.unwrap().unwrap().rsplit('/').next().unwrap();
        server
    }

    /// The body of a reply, which must be a 200.
    fn ask(&self, line: &str, body: &str) -> String {
        let (mut stream, mut reply) = (TcpStream::connect(&self.address).unwrap(), String::new());
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        let request = format!("{line} HTTP/1.0\r\ncontent-length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_string(&mut reply).unwrap();
        assert!(reply.starts_with("HTTP/1.0 200"), "{reply}");
        reply.split_once("\r\n\r\n").unwrap().1.to_owned()
    }

    /// How far away the bakery is.
    fn bakery(&self) -> u32 {
        let answer = self.ask("POST /v1/route", r#"{"from": "0,0", "via": ["bakery"]}"#);
        serde_json::from_str::<Value>(&answer).unwrap()["length"].as_f64().unwrap() as u32 / 2
    }

    fn metric(&self, series: &str) -> u32 {
        let (text, series) = (self.ask("GET /metrics", ""), format!("stopover_{series} "));
        text.lines().find_map(|line| line.strip_prefix(&series)?.parse().ok()).unwrap()
    }

    fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.process.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    /// Stops it, and only then reads its log.
    fn stop(mut self) -> String {
        self.signal("TERM");
        until(|| self.process.try_wait().unwrap().is_some());
        assert!(self.process.wait().unwrap().success());
        std::io::read_to_string(self.process.stderr.take().unwrap()).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[track_caller]
fn until(mut holds: impl FnMut() -> bool) {
    let tries = (0..12_000).map(|_| thread::sleep(Duration::from_millis(5)));
    assert!(tries.into_iter().any(|()| holds()), "it never came about");
}

fn index(folder: &Path, x: u32) {
    let table = format!("kind,x,y\nbakery,{x},0");
    Engine::builder().bytes("shops", table).write_index(folder).unwrap();
}

#[test]
fn sighup_takes_a_new_index_under_load_and_keeps_the_old_if_that_is_damaged() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    index(folder, 1000);
    let (server, is_over) = (Server::start(folder, "warn"), AtomicBool::new(false));
    let client = || {
        let mut seen = Vec::new();
        while !is_over.load(Ordering::Relaxed) {
            seen.push(server.bakery());
        }
        seen
    };
    let reloads = || {
        for x in 1001..=1005 {
            index(folder, x);
            assert_eq!(server.bakery(), x - 1, "the old files are gone, and still serve");
            server.signal("HUP");
            until(|| server.bakery() == x);
        }
        index(folder, 2000);
        let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let places = entries.map(|path| path.join("places")).find(|it| it.exists()).unwrap();
        fs::write(&places, vec![0; fs::read(&places).unwrap().len()]).unwrap();
        server.signal("HUP");
        until(|| server.metric(r#"reloads_total{result="failed"}"#) == 1);
    };
    thread::scope(|scope| {
        let clients = [(); 4].map(|()| scope.spawn(client));
        let reloaded = scope.spawn(reloads).join();
        is_over.store(true, Ordering::Relaxed);
        reloaded.unwrap();
        for seen in clients.map(|client| client.join().unwrap()) {
            assert!(seen.is_sorted() && seen.first() < seen.last(), "{seen:?}");
        }
    });
    assert_eq!((server.bakery(), server.metric(r#"reloads_total{result="ok"}"#)), (1005, 5));
    let log = server.stop();
    assert!(log.contains("kept the old data") && log.contains("places: its checksum"), "{log}");
}

#[test]
fn a_log_that_nobody_reads_drops_lines_and_holds_nothing_up() {
    let folder = tempfile::tempdir().unwrap();
    index(folder.path(), 1000);
    let server = Server::start(folder.path(), "info");
    // A method is the one part of a line that a client can make long.
    let (mut stream, line) = (TcpStream::connect(&server.address).unwrap(), "A".repeat(10_000));
    until(|| {
        write!(stream, "{line} /healthz HTTP/1.1\r\n\r\n").unwrap();
        assert!(stream.read(&mut [0; 4096]).unwrap() > 0);
        server.metric("log_lines_dropped_total") > 20
    });
    assert_eq!((server.bakery(), server.ask("GET /healthz", "").contains("ok")), (1000, true));
    assert!(server.stop().contains("status=405"));
}

#[test]
fn sighup_while_the_data_is_first_read_is_kept_for_later() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("shops.csv");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let server = Server::start_while(&pipe, "warn", |server| {
        // This opens only once the server reads the other end.
        let mut table = fs::File::create(&pipe).unwrap();
        server.signal("HUP");
        table.write_all(b"kind,x,y\nbakery,1000,0").unwrap();
    });
    until(|| server.metric(r#"reloads_total{result="failed"}"#) == 1);
    assert_eq!(server.bakery(), 1000);
    assert!(server.stop().contains("can be read only once"));
}
