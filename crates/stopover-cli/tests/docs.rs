//! The commands in the README and the docs give the output that is shown.
//!
//! Each page's `console` blocks run in order in an empty folder. In the output shown, `...` stands
//! for any text.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Command;

/// Each command of a page, with the output shown for it.
fn sessions(page: &str) -> Vec<(String, String)> {
    let mut sessions: Vec<(String, String)> = Vec::new();
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    for line in blocks.flat_map(str::lines) {
        match (line.strip_prefix("$ "), sessions.last_mut()) {
            (Some(command), _) => sessions.push((command.to_owned(), String::new())),
            (None, Some((command, _))) if command.ends_with('\\') => {
                *command += &format!("\n{line}")
            }
            (None, Some((_, shown))) => *shown += &format!("{line}\n"),
            (None, None) => panic!("output before any command: {line}"),
        }
    }
    sessions
}

fn fits(output: &str, shown: &str) -> bool {
    match shown.split_once("...") {
        None => output == shown,
        Some((before, after)) => output.strip_prefix(before).is_some_and(|rest| {
            (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| fits(rest, after))
        }),
    }
}

#[test]
fn commands_give_the_output_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let binaries = Path::new(env!("CARGO_BIN_EXE_stopover")).parent().unwrap();
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (mut count, mut wrong) = (0, String::new());
    for page in docs.chain([root.join("README.md")]).filter(|path| path.is_file()) {
        let folder = tempfile::tempdir().unwrap();
        for (command, shown) in sessions(&fs::read_to_string(&page).unwrap()) {
            let script = command.replace("cargo run --release -p stopover-cli --", "stopover");
            let run = Command::new("sh")
                .args(["-c", &format!("exec 2>&1; {script}")])
                .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
                .current_dir(&folder)
                .output()
                .unwrap();
            let output = String::from_utf8(run.stdout).unwrap();
            if !fits(output.trim_end(), shown.trim_end()) {
                wrong += &format!("in {}:\n$ {command}\n{output}\n", page.display());
            }
            count += 1;
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    assert!(count >= 8, "only {count} commands were found");
}
