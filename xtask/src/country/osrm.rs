//! OSRM's own programs, run on the same map.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use stopover::Point;
use testbed::timing::timed;

/// A server on loopback, with one thread, the stock car profile and a contraction hierarchy.
pub(super) struct Osrm {
    server: Child,
    port: u16,
}

impl Osrm {
    /// `home` has `bin/osrm-*` and `share/profiles/car.lua`. The map's name ends in `.osm.pbf`.
    pub(super) fn start(home: &Path, map: &Path) -> Result<Self> {
        let program = |name: &str| Command::new(home.join("bin").join(name));
        let run = |command: &mut Command| {
            let output = command
                .output()
                .with_context(|| format!("cannot run {command:?}; check --osrm"))?;
            ensure!(
                output.status.success(),
                "{command:?}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            Ok(())
        };
        let prepared = map.with_extension("").with_extension("osrm");
        run(program("osrm-extract").arg("-p").arg(home.join("share/profiles/car.lua")).arg(map))?;
        run(program("osrm-contract").arg(&prepared))?;

        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
        let mut command = program("osrm-routed");
        command.args([
            "-i",
            "127.0.0.1",
            "-p",
            &port.to_string(),
            "-t",
            "1",
            "--max-table-size",
            "1000",
        ]);
        command.arg(prepared).env("DISABLE_ACCESS_LOGGING", "1").stdout(Stdio::piped());
        let mut osrm = Self { server: command.spawn()?, port };
        let log = BufReader::new(osrm.server.stdout.as_mut().context("its log is piped")?);
        let is_up =
            log.lines().map_while(Result::ok).any(|line| line.contains("running and waiting"));
        ensure!(is_up, "osrm-routed did not start");
        Ok(osrm)
    }

    /// The milliseconds to draw the way through `points`.
    pub(super) fn route(&self, points: &[Point]) -> Result<f64> {
        self.ask("route", points, "?overview=full&geometries=geojson")
    }

    /// The milliseconds for the durations between all `points`.
    pub(super) fn table(&self, points: &[Point]) -> Result<f64> {
        self.ask("table", points, "")
    }

    /// Connecting is not timed.
    fn ask(&self, service: &str, points: &[Point], options: &str) -> Result<f64> {
        let points: Vec<_> =
            points.iter().map(|at| format!("{:.6},{:.6}", at.lon(), at.lat())).collect();
        let request =
            format!("GET /{service}/v1/car/{}{options} HTTP/1.0\r\n\r\n", points.join(";"));
        let (mut stream, mut reply) =
            (TcpStream::connect(("127.0.0.1", self.port))?, String::new());
        let (read, time) = timed(|| {
            stream.write_all(request.as_bytes())?;
            stream.read_to_string(&mut reply)
        });
        read?;
        ensure!(
            reply.contains(r#""code":"Ok""#) || reply.contains("NoRoute"),
            "OSRM answered {reply:.300}"
        );
        Ok(time)
    }
}

impl Drop for Osrm {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}
