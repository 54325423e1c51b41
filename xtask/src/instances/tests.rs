use super::*;

/// Site 2 closes first, and site 1 opens late.
const WINDOWS: &str = "3\n0 2 5\n2 9 4\n5 4 0\n0 99\n20 30\n0 6\n# a comment\n";

/// The corners of a rectangle of 3 by 4, and a site far off.
const POINTS: &str = "DIMENSION : 5\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n5 50 50\n";
const SETS: &str = "GTSP_SETS : 4\nGTSP_SET_SECTION\n1 1 -1\n2 5 2 -1\n3 3\n-1\n4 4 -1\nEOF\n";
const PRIZES: &str = "TMAX: 10\nSTART_SET: 0\nEND_SET: 0\nSETS: 4\nGTSP_SET_SECTION: set profit sites\n0 0 1\n1 2 2 5\n2 7 3\n3 3 4\n";

fn value(text: &str) -> Option<f64> {
    let outcome = solve::solve(&read::read(text).unwrap(), Duration::from_secs(100)).unwrap();
    assert_eq!((outcome.status, outcome.bound), (Status::Optimal, outcome.value));
    outcome.value
}

#[test]
fn each_format_gives_its_optimum() {
    assert_eq!(value(WINDOWS), Some(22.0));
    assert_eq!(value(&format!("\u{feff}{POINTS}{SETS}").replace('\n', "\r\n")), Some(14.0));
    assert_eq!(value(&format!("{POINTS}{PRIZES}")), Some(7.0));
}

#[test]
fn each_type_of_costs_is_read() {
    let costs = |kind: &str, rest: &str| {
        let sets = "GTSP_SETS: 1\nGTSP_SET_SECTION\n1 1 -1";
        read::read(&format!("DIMENSION: 3\nEDGE_WEIGHT_TYPE: {kind}\n{rest}\n{sets}"))
            .unwrap()
            .costs
    };
    let listed = |format: &str, costs_listed: &str| {
        costs(
            "EXPLICIT",
            &format!("EDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{costs_listed}"),
        )
    };
    let both_ways = [[0.0, 1.0, 2.0], [1.0, 0.0, 3.0], [2.0, 3.0, 0.0]];
    assert_eq!(listed("UPPER_ROW", "1 2\n3"), both_ways);
    assert_eq!(listed("LOWER_DIAG_ROW", "0 1 0 2 3 0"), both_ways);
    assert_eq!(listed("FULL_MATRIX", "99 1 2 4 99 3 5 6 99")[1], [4.0, 0.0, 3.0]);
    let points = "NODE_COORD_SECTION\n1 0 0\n2 0 1.30\n3 10 10";
    assert_eq!(costs("CEIL_2D", points)[0], [0.0, 2.0, 15.0]);
    assert_eq!(costs("ATT", points)[0], [0.0, 1.0, 5.0]);
    // A degree and a half of the equator.
    assert_eq!(costs("GEO", points)[0][1], 167.0);
}

#[test]
fn a_malformed_file_is_refused_with_its_line() {
    let (sets, prizes) = (format!("{POINTS}{SETS}"), format!("{POINTS}{PRIZES}"));
    for (text, message) in [
        (WINDOWS.replace("2 9 4", "2 x 4"), r#"line 3: expected a time of 0 or more, not "x""#),
        (WINDOWS.replace("20 30", "30 20"), "line 6: expected the end of a window"),
        (WINDOWS.replace("0 6\n", ""), "line 6: expected the beginning of a window after this"),
        (format!("{WINDOWS}7"), r#"line 9: "7" is more than"#),
        (sets.replace("3 3 4\n", ""), r#"line 6: expected site 3, not "4""#),
        (sets.replace("5 2 -1", "6 2 -1"), r#"line 12: expected a site from 1 to 5, not "6""#),
        (sets.replace("EUC_2D", "XRAY1"), "line 2: \"XRAY1\" is none of"),
        (sets.replace("DIMENSION : 5\n", ""), "the file has no DIMENSION"),
        (prizes.replace("END_SET: 0", "END_SET: 1"), "line 11: expected a set of one site"),
        ("hello".to_owned(), "line 1: expected a number"),
    ] {
        let error = read::read(&text).err().unwrap().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn rows_are_compared_with_the_optima() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("tour.txt"), WINDOWS).unwrap();
    fs::write(folder.path().join("optima.csv"), "file,optimum\ntour.txt,20\n").unwrap();
    let (paths, optima) = (vec![folder.path().to_owned()], Some(folder.path().join("optima.csv")));
    let (args, mut rows) = (Args { paths, optima, milliseconds: 100_000 }, Vec::new());
    let mut keep = |row: Row| {
        rows.push((row.problem, row.status, row.gap, row.error));
        Ok(())
    };
    each_row(&args, &mut keep).unwrap();
    fs::write(folder.path().join("worse.txt"), "2\n0 1").unwrap();
    let error = format!("{:#}", each_row(&args, &mut keep).unwrap_err());
    assert!(error.contains("worse.txt: line 2"), "{error}");
    assert_eq!(rows, [("windows", "optimal".to_owned(), Some(0.0), Some(0.1))]);
}
