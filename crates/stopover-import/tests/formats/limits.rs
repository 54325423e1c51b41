//! What is large but within the limits is read, and what is beyond them is refused.

use crate::listing::{assert_mentions, import, listing, refusal};
use crate::{gzip, zip};

#[test]
fn nothing_unpacks_without_bound() {
    let rows = gzip("1,2\n".repeat(1 << 18).as_bytes());
    let bomb = [gzip(b"lat,lon\n"), rows.repeat(65)].concat();
    assert_mentions(&refusal("a.gz", &bomb), &["a.gz", "200 times"]);
    assert_mentions(&refusal("a.zip", zip(&[("a.gz", &bomb)])), &["200 times"]);

    // An entry may be neither declared larger than the limit, nor larger than it is declared.
    for (size, cause) in [(1_u32 << 30, "200 times"), (4, "a.zip")] {
        let mut archive = zip(&[("a.csv", b"lat,lon\n1,2\n")]);
        let entry = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        archive[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
        assert_mentions(&refusal("a.zip", archive), &[cause]);
    }
}

#[test]
fn positions_are_not_counted_as_values() {
    let list = |item: &str, count| vec![item; count].join(",");
    let line = format!(r#"{{"type":"MultiPoint","coordinates":[{}]}}"#, list("[1,2]", 700_000));
    assert_eq!(listing(&import("a", line)), ["row/1 1 2"]);
    let values = format!(r#"{{"lat":1,"lon":2,"a":[{}]}}"#, list("0", 2_000_000));
    assert_mentions(&refusal("a", values), &["2000000 values"]);
}

#[test]
fn nesting_cannot_multiply_a_long_key() {
    let members = |count| (0..count).map(|at| format!("\"{at}\":1")).collect::<Vec<_>>().join(",");
    let record =
        |key: &str, count| format!(r#"[{{"lat":1,"lon":2,"{key}":{{{}}}}}]"#, members(count));
    assert_mentions(&refusal("a", record(&"k".repeat(1 << 20), 200)), &["128 MiB"]);
    assert_mentions(&refusal("a", record("k", 20_000)), &["16384 properties"]);
}

#[test]
fn the_location_is_found_among_the_most_columns() {
    let headings: String = (0..16_000).map(|at| format!("lat{at},")).collect();
    let table = format!("{headings}lon15999\n{}1,2\n", ",".repeat(15_999));
    assert_eq!(listing(&import("a.csv", table)), ["row/1 2 1"]);
}
