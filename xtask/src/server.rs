//! A `stopover serve` of our own on loopback, and the least client that can time it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

pub(crate) struct Server {
    process: Child,
    port: u16,
}

impl Server {
    /// Serves `data`, or else the sample.
    pub(crate) fn start(binary: &Path, data: Option<&Path>) -> Result<Self> {
        let mut command = Command::new(binary);
        command.args(["serve", "--listen", "127.0.0.1:0"]).stdout(Stdio::piped());
        command.args(data.into_iter().flat_map(|data| [Path::new("--data"), data]));
        let process = command.stderr(Stdio::null()).spawn();
        let process = process.with_context(|| format!("cannot run {}", binary.display()))?;
        let (mut server, mut line) = (Self { process, port: 0 }, String::new());
        BufReader::new(server.process.stdout.take().context("no pipe")?).read_line(&mut line)?;
        let port = line.trim().rsplit(':').next().and_then(|port| port.parse().ok());
        server.port = port.context("stopover serve did not start")?;
        Ok(server)
    }

    pub(crate) fn connect(&self) -> Result<Connection> {
        let stream = TcpStream::connect(("127.0.0.1", self.port))?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(Duration::from_secs(30)))?;
        Ok(Connection(BufReader::with_capacity(1 << 16, stream)))
    }

    /// Resident megabytes, where the system has `/proc`.
    pub(crate) fn memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.process.id()));
        let kilobytes = status.unwrap_or_default().lines().find_map(|line| {
            line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
        });
        kilobytes.map_or("?".to_owned(), |kilobytes| format!("{:.1}", kilobytes * 1024.0 / 1e6))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

pub(crate) struct Connection(BufReader<TcpStream>);

impl Connection {
    /// The status, and the bytes of the body.
    pub(crate) fn send(&mut self, request: &str, body: &str) -> Result<(u16, u64)> {
        let stream = &mut self.0;
        let head = format!("{request} HTTP/1.1\r\nhost: localhost\r\ncontent-length");
        stream.get_mut().write_all(format!("{head}: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let (mut line, mut length) = (String::new(), 0);
        stream.read_line(&mut line)?;
        let status = line.split(' ').nth(1).context("no status line")?.parse()?;
        while line != "\r\n" {
            line.clear();
            ensure!(stream.read_line(&mut line)? > 0, "the headers are cut short");
            if let Some(value) = line.strip_prefix("content-length:") {
                length = value.trim().parse()?;
            }
        }
        let read = std::io::copy(&mut stream.take(length), &mut std::io::sink())?;
        ensure!(read == length, "the body is cut short");
        Ok((status, length))
    }
}
