//! The binary, as a shell meets it.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::Value;

const SHOPS: &str = "id,x,y,kind\n007,-300,400,bakery\n008,,,bakery\n";

/// Runs in a folder that holds `shops.csv`, and gives the exit code, the output and the notes.
fn run(folder: &tempfile::TempDir, args: &str) -> (i32, String, String) {
    fs::write(folder.path().join("shops.csv"), SHOPS).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_stopover"));
    let output = command.current_dir(folder).args(args.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn results_go_to_standard_output_and_notes_to_standard_error() {
    let folder = tempfile::tempdir().unwrap();
    let (code, out, err) =
        run(&folder, "route --data shops.csv --from -600,0 --via bakery --format json");
    let answer: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(
        (code, &answer["status"], &answer["length"]),
        (0, &"optimal".into(), &1000.0.into())
    );
    assert_eq!(
        (&answer["stops"][0]["id"], &answer["stops"][0]["x"]),
        (&"007".into(), &(-300.0).into())
    );
    assert!(err.contains("skipped 1: no location (line 3)"), "{err}");

    let (code, out, err) = run(&folder, "search pharmacy");
    assert!(
        code == 0 && out.contains("OpenStreetMap contributors") && err.contains("built-in sample")
    );
}

#[test]
fn a_list_with_no_scores_says_that_score_by_does_not_apply() {
    let folder = tempfile::tempdir().unwrap();
    for (list, is_noted) in [("007|-5,0", true), ("007@0.5|-5,0", false)] {
        let args = format!("route --data shops.csv --from 0,0 --score-by fame --one-of {list}");
        let (code, _, err) = run(&folder, &args);
        assert_eq!((code, err.contains("listed places all score 1")), (0, is_noted), "{err}");
    }
}

#[test]
fn no_input_is_replaced_by_the_answer() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("round.csv");
    std::fs::write(&sheet, "query\nbakery").unwrap();
    std::fs::hard_link(&sheet, folder.path().join("twin.csv")).unwrap();
    assert_eq!(run(&folder, "index shops.csv --out shops").0, 0);
    for _ in 0..2 {
        assert_eq!(run(&folder, "search --data shops bakery -o shops/mine.json").0, 0);
    }
    for command in [
        "search --data shops bakery -o shops/stopover-index.json",
        "route --data shops.csv --from 0,0 --stops round.csv -o twin.csv",
        "search --data shops.csv bakery -o ./shops.csv",
    ] {
        let (code, _, err) = run(&folder, command);
        assert!(code == 2 && err.contains("--output: that would replace"), "{err}");
    }
}

#[test]
fn fixed_stops_are_counted_with_the_others_in_the_order_typed() {
    let folder = tempfile::tempdir().unwrap();
    let stops = "--at -5,0 --via bakery --at 007 --via -7,0 --before 4:1";
    let (_, out, _) =
        run(&folder, &format!("route --data shops.csv --from 0,0 {stops} --format json"));
    let answer: Value = serde_json::from_str(&out).unwrap();
    let stops = answer["stops"].as_array().unwrap();
    let visit = |via: usize| stops.iter().position(|stop| stop["via"] == via).unwrap();
    assert_eq!(
        [1, 2, 3, 4].map(|via| &stops[visit(via)]["query"]),
        ["-5,0", "bakery", "007", "-7,0"]
    );
    assert!(visit(4) < visit(1));
    for (flags, expected, words) in [
        ("--via bakery --at nowhere", 2, "error: --at: no place has the name"),
        ("--via bakery --exclude 007", 1, "is excluded"),
        ("--via bakery --exclude 9", 2, "error: --exclude: no place has the id"),
        ("--via --distinct", 2, "that is a flag"),
        ("--by walk", 2, "foot"),
        ("--by fly", 2, "possible values: straight, foot, bike, car"),
    ] {
        let (code, _, err) = run(&folder, &format!("route --data shops.csv --from 0,0 {flags}"));
        assert!(code == expected && err.contains(words), "{flags}: {err}");
    }
}

#[test]
fn exit_codes_tell_no_answer_from_bad_input() {
    let folder = tempfile::tempdir().unwrap();
    for (args, expected, words) in [
        ("route --data shops.csv --from 0,0 --via zoo", 1, "stop 1 (zoo)"),
        (
            "route --data shops.csv --from 0,0 --via bakery --limit 900",
            1,
            "is 1000; the limit is 900",
        ),
        ("search --data shops.csv zoo", 1, "No place matches"),
        ("route --data absent.csv --from 0,0", 2, "absent.csv"),
        ("route --data shops.csv --from 0,0 --time-limit -1", 2, "error: --time-limit:"),
        ("route --data shops.csv --from 0,0 --by car", 2, "error: --by: the data has no streets"),
        ("route --data shops.csv --from 0,0 --output route.docx", 2, "--format"),
        ("route --data shops.csv --from 0,0 --output absent/route.json", 2, "absent/route.json"),
    ] {
        let (code, out, err) = run(&folder, args);
        assert!(code == expected && out.is_empty() && err.contains(words), "{args}: {code}, {err}");
    }
}

#[test]
fn a_file_is_replaced_only_by_a_whole_answer() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(run(&folder, "route --data shops.csv --from 0,0 --via bakery -o route.json").1, "");
    assert!(read("route.json").starts_with(r#"{"status":"optimal""#));
    run(&folder, "route --data shops.csv --from 0,0 --via bakery -o route.txt");
    assert_eq!(run(&folder, "route --data shops.csv --from 0,0 --via zoo -o route.txt").0, 1);
    assert!(read("route.txt").contains("Proved best"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.txt");
    fs::write(&path, "mine").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let (code, _, err) = run(&folder, "search --data shops.csv bakery -o kept.txt");
    assert!(code == 2 && err.contains("kept.txt: it is read-only"), "{err}");
    assert_eq!(fs::read_to_string(path).unwrap(), "mine");
}

#[cfg(unix)]
#[test]
fn a_stream_that_the_shell_appends_to_keeps_its_lines() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("shops.csv"), SHOPS).unwrap();
    for redirected in ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>", "log.txt >>"] {
        let script = format!(
            "echo old >log.txt; \"$0\" search --data shops.csv bakery -o {redirected} log.txt"
        );
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_stopover")]).current_dir(&folder);
        assert!(shell.output().unwrap().status.success());
        let log = fs::read_to_string(folder.path().join("log.txt")).unwrap();
        assert!(log.starts_with("old\n") && log.contains("1 of 1 place"), "{redirected}: {log}");
    }
}

/// Only root can give files away, and act as another user.
#[cfg(unix)]
#[test]
fn a_file_keeps_its_owner_and_another_users_is_written_only_with_leave() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;

    let folder = tempfile::tempdir().unwrap();
    let [path, binary] = ["theirs.txt", "stopover"].map(|name| folder.path().join(name));
    let allow = |path: &std::path::Path, mode| {
        fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap()
    };
    fs::write(&path, "theirs").unwrap();
    let is_root = chown(&path, Some(4321), Some(4321)).is_ok();
    allow(&path, 0o604);
    let state = || fs::metadata(&path).map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = state();
    assert_eq!(
        (run(&folder, "search --data shops.csv bakery -o theirs.txt").0, state()),
        (0, before)
    );
    if is_root {
        // The other user may not be let into the folder that it was built in.
        let built = env!("CARGO_BIN_EXE_stopover");
        assert!(Command::new("cp").arg(built).arg(&binary).status().unwrap().success());
        allow(folder.path(), 0o777);
        for (mode, code) in [(0o644, 2), (0o666, 0)] {
            fs::write(&path, "theirs").unwrap();
            allow(&path, mode);
            let mut other = Command::new(&binary);
            other
                .uid(1234)
                .current_dir(&folder)
                .args("search --data shops.csv bakery -o theirs.txt".split(' '));
            assert_eq!((other.output().unwrap().status.code(), state().0), (Some(code), 4321));
            assert_eq!(fs::read_to_string(&path).unwrap() == "theirs", code == 2);
        }
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for args in [&["search", "restaurant", "--top", "0"][..], &["completions", "bash"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_stopover"));
        assert!(
            command.args(args).stdout(writer).stderr(Stdio::null()).status().unwrap().success()
        );
    }
}

#[test]
fn the_version_and_completions_are_printed() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(&folder, "--version").1, concat!("stopover ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(run(&folder, "completions zsh").1.contains("profitable"));
}
