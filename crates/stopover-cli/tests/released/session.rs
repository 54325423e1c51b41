//! Puts requests to a binary, and to the server that it starts.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::facts::Facts;
use crate::help;

/// The headers that clients act on.
const HEADERS: [&str; 4] = ["content-type", "allow", "retry-after", "access-control-allow-origin"];

pub(crate) struct Session<'a> {
    binary: PathBuf,
    folder: &'a Path,
    server: Option<Server>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(binary: PathBuf, folder: &'a Path) -> Self {
        Self { binary, folder, server: None }
    }

    pub(crate) fn ask(&mut self, line: &str) -> Facts {
        let (request, pinned) = line.split_once(" => ").unwrap_or((line, ""));
        let pinned: Vec<_> = pinned.split_whitespace().collect();
        let words = shlex::split(request).expect("quotes are closed");
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let mut facts = Facts::default();
        match (&words[..], &mut self.server) {
            (["stopover", args @ ..], _) if args.starts_with(&["serve", "--listen"]) => {
                self.server = Server::start(self.command(args), &mut facts);
            }
            (["stopover", args @ ..], _) => self.run(args, &pinned, &mut facts),
            (["STOP"], Some(server)) => add_exit(&mut facts, server.stop()),
            (_, Some(server)) => server.ask(&words, &pinned, &mut facts),
            (_, None) => facts.add("server", "absent"),
        }
        facts
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(&self.binary);
        command.current_dir(self.folder).stderr(Stdio::null());
        match args {
            [args @ .., "<", file] => {
                command.args(args).stdin(File::open(self.folder.join(file)).unwrap())
            }
            _ => command.args(args).stdin(Stdio::null()),
        };
        command
    }

    fn run(&self, args: &[&str], pinned: &[&str], facts: &mut Facts) {
        let output = self.command(args).output().unwrap();
        let stdout = String::from_utf8(output.stdout).unwrap();
        add_exit(facts, output.status);
        facts.add_output("stdout", &stdout, pinned);
        if args.contains(&"-h") {
            help::add(facts, &stdout);
        }
        for name in values(args, "-o").chain(values(args, "--output")) {
            if let Ok(text) = fs::read_to_string(self.folder.join(name)) {
                facts.add_output("file", &text, pinned);
            }
        }
    }
}

fn add_exit(facts: &mut Facts, status: ExitStatus) {
    facts.add("exit", status.code().map_or("killed".to_owned(), |code| code.to_string()));
}

/// The word after each `flag`.
fn values<'a>(words: &[&'a str], flag: &str) -> impl Iterator<Item = &'a str> {
    words.windows(2).filter(move |pair| pair[0] == flag).map(|pair| pair[1])
}

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(mut command: Command, facts: &mut Facts) -> Option<Self> {
        let process = command.stdout(Stdio::piped()).spawn().unwrap();
        let (mut server, mut line) = (Self { process, address: String::new() }, String::new());
        BufReader::new(server.process.stdout.as_mut()?).read_line(&mut line).unwrap();
        let Some((_, address)) = line.trim_end().split_once("http://") else {
            add_exit(facts, server.process.wait().unwrap());
            return None;
        };
        facts.add("stdout", "address");
        server.address = address.to_owned();
        Some(server)
    }

    fn stop(&mut self) -> ExitStatus {
        Command::new("sh").args(["-c", &format!("kill {}", self.process.id())]).status().unwrap();
        self.process.wait().unwrap()
    }

    fn ask(&self, words: &[&str], pinned: &[&str], facts: &mut Facts) {
        let copies = values(words, "--at-once").next().map_or(1, |count| count.parse().unwrap());
        let reply = self.first_reply(&message(words), copies);
        let (head, body) = reply.split_once("\r\n\r\n").expect("a reply has a head");
        facts.add("status", head.split(' ').nth(1).unwrap());
        for (name, value) in head.lines().filter_map(|line| line.split_once(": ")) {
            if HEADERS.contains(&name) {
                value.split([',', ';']).for_each(|part| facts.add(name, part));
            }
        }
        facts.add_output("body", body, pinned);
    }

    fn first_reply(&self, message: &str, copies: usize) -> String {
        let send = |_| {
            let mut stream = TcpStream::connect(&self.address).unwrap();
            stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
            stream.write_all(message.as_bytes()).unwrap();
            stream
        };
        let streams: Vec<_> = (0..copies).map(send).collect();
        let (sender, replies) = mpsc::channel();
        thread::scope(|scope| {
            for mut stream in &streams {
                let (sender, mut reply) = (sender.clone(), String::new());
                scope.spawn(move || {
                    // A server that leaves a body unread may reset the connection after its reply.
                    let _ = stream.read_to_string(&mut reply);
                    sender.send(reply).unwrap();
                });
            }
            let first = replies.recv().unwrap();
            streams.iter().for_each(|stream| drop(stream.shutdown(Shutdown::Both)));
            first
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn message(words: &[&str]) -> String {
    let body = values(words, "-d").next().unwrap_or_default();
    let mut headers: Vec<_> = values(words, "-H").map(str::to_owned).collect();
    let length = body.len().to_string();
    for (name, value) in
        [("host", "localhost"), ("content-length", &length), ("connection", "close")]
    {
        if !headers.iter().any(|header| header.starts_with(name)) {
            headers.push(format!("{name}: {value}"));
        }
    }
    format!("{} {} HTTP/1.1\r\n{}\r\n\r\n{body}", words[0], words[1], headers.join("\r\n"))
}
