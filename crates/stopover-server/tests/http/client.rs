//! A server of the test's own, and a client plain enough to misbehave.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use serde_json::Value;
use stopover::Engine;
use stopover_server::{Config, Service};
use tokio::sync::oneshot;

pub(crate) struct Server {
    pub(crate) address: SocketAddr,
    /// Dropping this shuts the server down.
    pub(crate) running: oneshot::Sender<()>,
    pub(crate) thread: JoinHandle<()>,
}

impl Server {
    pub(crate) fn start(engine: &Arc<Engine>, config: Config) -> Self {
        Self::of(Service::new(Arc::clone(engine), config))
    }

    pub(crate) fn of(service: Service) -> Self {
        Self::run(async move |listener, stopped| {
            service.serve(listener, async { drop(stopped.await) }).await.unwrap();
        })
    }

    /// Serves an application of the library user's own.
    pub(crate) fn mount(app: axum::Router) -> Self {
        Self::run(async move |listener, _| {
            listener.set_nonblocking(true).unwrap();
            let listener = tokio::net::TcpListener::from_std(listener).unwrap();
            while let Ok((stream, _)) = listener.accept().await {
                let service = hyper_util::service::TowerToHyperService::new(app.clone());
                let http = hyper::server::conn::http1::Builder::new();
                tokio::spawn(http.serve_connection(hyper_util::rt::TokioIo::new(stream), service));
            }
        })
    }

    fn run(serve: impl AsyncFnOnce(TcpListener, oneshot::Receiver<()>) + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (address, (running, stopped)) = (listener.local_addr().unwrap(), oneshot::channel());
        // One async thread, so that work on it would hold up everything else and be noticed.
        let thread = std::thread::spawn(move || {
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
            runtime.unwrap().block_on(serve(listener, stopped));
        });
        Self { address, running, thread }
    }

    pub(crate) fn connect(&self) -> Connection {
        let stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        Connection(BufReader::new(stream))
    }

    /// Sends `line`, such as `GET /healthz`, and does not wait for the reply.
    pub(crate) fn send(&self, line: &str, headers: &[&str], body: &str) -> Connection {
        let host = !headers.iter().any(|header| header.starts_with("host:"));
        let headers = headers.iter().chain(host.then_some(&"host: localhost"));
        let headers: String = headers.map(|header| format!("{header}\r\n")).collect();
        let (mut connection, length) = (self.connect(), body.len());
        connection
            .write(&format!("{line} HTTP/1.1\r\n{headers}content-length: {length}\r\n\r\n{body}"));
        connection
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "").reply()
    }

    /// The value of a series of `/metrics`, or 0.
    pub(crate) fn metric(&self, series: &str) -> f64 {
        let (text, series) = (self.get("/metrics").body, format!("stopover_{series} "));
        text.lines().find_map(|line| line.strip_prefix(&series)?.parse().ok()).unwrap_or(0.0)
    }

    pub(crate) fn route(&self, request: &Value) -> Reply {
        self.send("POST /v1/route", &[], &request.to_string()).reply()
    }
}

pub(crate) struct Connection(pub(crate) BufReader<TcpStream>);

impl Connection {
    pub(crate) fn write(&mut self, text: &str) {
        self.0.get_mut().write_all(text.as_bytes()).unwrap();
    }

    pub(crate) fn reply(&mut self) -> Reply {
        let mut lines =
            (&mut self.0).lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let status = lines.next().unwrap().split(' ').nth(1).unwrap().parse().unwrap();
        let mut headers = HashMap::new();
        for line in lines {
            let (name, value) = line.split_once(": ").unwrap();
            headers.insert(name.to_owned(), value.to_owned());
        }
        let mut body = vec![0; headers.get("content-length").map_or(0, |n| n.parse().unwrap())];
        self.0.read_exact(&mut body).unwrap();
        Reply { status, headers, body: String::from_utf8(body).unwrap() }
    }
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: HashMap<String, String>,
    pub(crate) body: String,
}

impl Reply {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }

    /// The error object's content, after checking the status and the code.
    #[track_caller]
    pub(crate) fn error(&self, status: u16, code: &str) -> Value {
        assert_eq!((self.status, &*self.headers["content-type"]), (status, "application/json"));
        let error = serde_json::from_str::<Value>(&self.body).unwrap()["error"].take();
        assert!(error["code"] == code && error["message"].is_string(), "{error}");
        error
    }
}
