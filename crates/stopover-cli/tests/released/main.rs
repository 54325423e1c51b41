//! The command line and HTTP still do all that the releases did. See `fixtures/README.md`.
#![cfg(unix)]

mod facts;
mod help;
mod session;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use stopover::Request;
use stopover_server::Config;

use self::facts::Facts;
use self::session::Session;

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures")
}

/// A folder with the data that the requests name.
fn data() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = fs::read_dir(fixtures().join("interface-0.1")).unwrap();
    let maps = ["village.osm", "town.osm"].map(|name| fixtures().join(name));
    for file in files.map(|file| file.unwrap().path()).chain(maps) {
        fs::copy(&file, folder.path().join(file.file_name().unwrap())).unwrap();
    }
    // Enough that a route by all 60 shelves keeps a worker busy.
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |at| format!("bakery,{},{},{}\n", at % 60, rng.u16(..), rng.u16(..));
    let rows: String = (0..300).map(row).collect();
    fs::write(folder.path().join("many.csv"), format!("kind,shelf,x,y\n{rows}")).unwrap();
    folder
}

/// Each line that is not indented, with the facts under it.
fn entries(text: &str) -> Vec<(&str, Facts)> {
    let mut entries: Vec<(&str, Facts)> = Vec::new();
    for line in text.lines() {
        match line.strip_prefix("    ") {
            Some(facts) => entries.last_mut().expect("a request comes first").1.read(facts),
            None => entries.push((line, Facts::default())),
        }
    }
    entries
}

/// The record must also be whole, so that any commit can be released with its own.
#[test]
fn requests_are_answered_as_recorded() {
    let (file, folder) = (fixtures().join("interface-0.1/requests.txt"), data());
    let other = env::var_os("STOPOVER_BINARY").map(|path| fs::canonicalize(path).unwrap());
    let binary = other.unwrap_or_else(|| env!("CARGO_BIN_EXE_stopover").into());
    let mut session = Session::new(binary, folder.path());
    let (mut record, mut breaks, mut grown) = (String::new(), Vec::new(), Vec::new());
    for (line, mut recorded) in entries(&fs::read_to_string(&file).unwrap()) {
        if !line.is_empty() && !line.starts_with('#') {
            let facts = session.ask(line);
            breaks.extend(facts.breaks(&recorded).iter().map(|it| format!("{line}\n    {it}")));
            grown.extend(recorded.merge(facts).then(|| line.to_owned()));
        }
        record += &format!("{line}\n{recorded}");
    }
    assert!(breaks.is_empty(), "a promise is broken:\n{}", breaks.join("\n"));
    if env::var_os("STOPOVER_RECORD").is_some() {
        fs::write(file, record).unwrap();
    } else {
        let mend = "run this test with STOPOVER_RECORD=1 to add it";
        assert!(
            grown.is_empty(),
            "these give more than is recorded; {mend}:\n{}",
            grown.join("\n")
        );
    }
}

/// The help only tells of these defaults; the libraries hold them.
#[test]
fn limits_have_the_released_defaults() {
    let released = Config::new()
        .max_body_bytes(65_536)
        .max_stops(16)
        .max_choices(5)
        .max_frontier(50)
        .max_query_length(500)
        .max_results(1000)
        .max_time_limit(Duration::from_secs(5))
        .client_timeout(Duration::from_secs(10))
        .workers(std::thread::available_parallelism().unwrap().get())
        .queue(64)
        .max_connections(1000);
    assert_eq!(format!("{:?}", Config::new()), format!("{released:?}"));
    assert_eq!(Request::new("0,0").parsed_time_limit(), Ok(Duration::from_secs(1)));
}
