//! `index`, `info` and `batch`, as a shell meets them.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_stopover");

/// A folder with `shops.csv`, and its index in `shops`.
fn indexed() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let shops = "id,x,y,kind\n007,-300,400,bakery\n008,,,bakery\n";
    fs::write(folder.path().join("shops.csv"), shops).unwrap();
    let (code, out, err) = run(&folder, "index shops.csv --out shops");
    assert_eq!((code, &*out), (0, "Indexed 1 place and 0 streets into shops; skipped 1.\n"));
    assert!(err.contains("no location (line 3)") && !err.contains(['\r', '\x1b']), "{err}");
    folder
}

/// The exit code, the output and the notes.
fn run(folder: &TempDir, args: &str) -> (i32, String, String) {
    let mut command = Command::new(BINARY);
    command.current_dir(folder).env_remove("RUST_BACKTRACE").args(args.split(' '));
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn an_index_stands_without_its_source() {
    let folder = indexed();
    fs::remove_file(folder.path().join("shops.csv")).unwrap();
    let (code, out, _) = run(&folder, "route --data shops --from 0,0 --via bakery --format json");
    assert_eq!((code, &json(&out)["length"]), (0, &1000.0.into()));

    let info = json(&run(&folder, "info shops --verify --format json").1);
    assert_eq!(info["kinds"], json(r#"[{"name": "bakery", "places": 1}]"#));
    assert_eq!(info["bounds"][0], json(r#"{"x": -300.0, "y": 400.0}"#));
    assert!(run(&folder, "info --data shops").1.contains("Kinds       1  bakery\n"));
    for args in ["info --verify", "info absent --verify", "index shops --out ."] {
        assert_eq!(run(&folder, args).0, 2, "{args}");
    }
}

/// Past a limit on file sizes a process is killed, or if it ignores the signal its write fails.
#[cfg(unix)]
#[test]
fn a_kill_or_a_failed_write_leaves_the_old_index_whole() {
    let folder = indexed();
    let rows: String = (0..5000).map(|at| format!("{at},{at},zoo\n")).collect();
    fs::write(folder.path().join("zoos.csv"), format!("x,y,kind\n{rows}")).unwrap();
    let entries = |name: &str| fs::read_dir(folder.path().join(name)).unwrap().count();
    let limited = |trap: &str, out: &str| {
        let script =
            format!("{trap} ulimit -c 0; ulimit -f 16; exec \"$0\" index zoos.csv -o {out}");
        Command::new("sh").args(["-c", &script, BINARY]).current_dir(&folder).output().unwrap()
    };

    assert_eq!((limited("", "shops").status.code(), entries("shops")), (None, 4));
    assert_eq!(run(&folder, "search --data shops bakery").0, 0);
    let failed = limited("trap '' XFSZ;", "shops");
    assert_eq!((failed.status.code(), entries("shops")), (Some(2), 3));
    assert!(String::from_utf8_lossy(&failed.stderr).contains("cannot write the index shops"));
    assert!(run(&folder, "info shops --verify").1.contains("bakery"));

    limited("", "first");
    assert!(run(&folder, "info first").2.contains("unfinished"));
    assert_eq!((run(&folder, "index zoos.csv --out first").0, entries("first")), (0, 3));
}

#[test]
fn damage_that_opening_misses_is_an_error_and_no_panic() {
    let folder = tempfile::tempdir().unwrap();
    let map = r#"{"type": "LineString", "coordinates": [[25, 35], [25.001, 35]]}"#;
    fs::write(folder.path().join("lane.geojson"), map).unwrap();
    assert_eq!(run(&folder, "index --streets lane.geojson --out lane").0, 0);

    // The streets are made too large to check on opening, and the networks have to be derived.
    let path = folder.path().join("lane/stopover-index.json");
    let mut manifest = json(&fs::read_to_string(&path).unwrap());
    let streets = path.with_file_name(manifest["generation"].as_str().unwrap()).join("streets");
    let mut bytes = fs::read(&streets).unwrap();
    let entry = bytes.windows(10).rposition(|name| name == b"junctions\0").unwrap();
    let junctions = u64::from_le_bytes(*bytes[entry + 24..].first_chunk().unwrap()) as usize;
    bytes[junctions + 2] = 0x7f;
    let table = bytes.windows(8).rposition(|name| name == b"streets\0").unwrap();
    bytes.splice(table..table, vec![0; 9 << 20]);
    fs::write(&streets, &bytes).unwrap();
    manifest["files"].as_array_mut().unwrap().last_mut().unwrap()["size"] = bytes.len().into();
    manifest["layouts"]["networks"] = "0".into();
    fs::write(&path, manifest.to_string()).unwrap();

    let (code, _, err) = run(&folder, "route --data lane --from 35,25 --to 35,25.001");
    assert!(err.contains("refresh it with `stopover index lane --out lane`"), "{err}");
    assert!(
        code == 2 && err.contains("streets: its checksum is wrong") && !err.contains("panic"),
        "{err}"
    );
    let (code, _, err) = run(&folder, "info --verify lane");
    assert!(code == 2 && err.contains("streets: its checksum is wrong"), "{err}");
}

#[test]
fn only_a_bad_line_fails_a_batch() {
    let folder = indexed();
    let batch = |lines: &str| {
        fs::write(folder.path().join("requests.jsonl"), lines).unwrap();
        run(&folder, "batch --data shops --threads 2 requests.jsonl")
    };
    let (bakery, zoo) = (r#"{"from": "0,0", "via": "bakery"}"#, r#"{"from": "0,0", "via": "zoo"}"#);
    let (code, out, _) = batch(&format!("{bakery}\n{zoo}\n\n"));
    let statuses: Vec<_> = out.lines().map(|line| json(line)["status"].clone()).collect();
    assert_eq!((code, statuses), (0, vec!["optimal".into(), "infeasible".into()]));

    let (code, out, err) = batch(&format!("nonsense\n{bakery}\n"));
    assert!(code == 2 && out.lines().count() == 2 && err.contains("1 of 2 requests"), "{err}");
    assert!(run(&folder, "batch absent.jsonl").2.contains("cannot read absent.jsonl"));
}
