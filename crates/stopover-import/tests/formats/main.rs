//! Locations in all their forms, the formats beside CSV and GeoJSON, and the limits of all.

mod heights;
mod json;
mod limits;
#[path = "../listing/mod.rs"]
mod listing;
mod locations;
mod marks;
mod open_data;
#[cfg(feature = "parquet")]
mod parquet;
mod twins;
#[cfg(feature = "workbooks")]
mod workbooks;

use std::io::{Cursor, Write};

use listing::{assert_mentions, import, listing, refusal};
use stopover_import::Importer;

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(bytes).unwrap();
    gzip.finish().unwrap()
}

/// Each damaged copy is read, or refused by its name.
fn assert_survives_damage(file: &[u8]) {
    for seed in 0..200 {
        let (mut rng, mut bytes) = (fastrand::Rng::with_seed(seed), file.to_vec());
        for _ in 0..rng.usize(1..4) {
            bytes[rng.usize(..file.len())] =
                if rng.bool() { rng.u8(..) } else { file[rng.usize(..file.len())] };
        }
        match Importer::new().read_bytes("damaged", &bytes).and_then(Importer::finish) {
            Ok(done) => assert_eq!(done.report.files()[0].places(), done.places.len() as u64),
            Err(error) => assert_mentions(&error.to_string(), &["damaged"]),
        }
    }
}

#[test]
fn a_zipped_file_is_read_if_it_is_the_only_one() {
    let table = b"lat,lon\n1,2\n";
    let one = zip(&[("README.txt", b"Hello"), ("__MACOSX/._a.csv", b"?"), ("data/a.csv", table)]);
    assert_eq!(listing(&import("a.zip", &one)), ["row/1 2 1"]);
    assert_eq!(listing(&import("a.zip.gz", gzip(&one))), ["row/1 2 1"]);
    assert_mentions(
        &refusal("a.zip", zip(&[("a.csv", table), ("b.csv", table)])),
        &["2 data files"],
    );
    assert_mentions(&refusal("a.zip", zip(&[("b.zip", &one)])), &["archive in an archive"]);
    assert_mentions(&refusal("a.zip", &one[..one.len() / 2]), &["a.zip", "is it whole?"]);
    assert_survives_damage(&one);
}

#[test]
fn other_formats_are_refused_by_name_with_the_command_that_converts_them() {
    let shapefile = zip(&[("a.shp", b""), ("a.dbf", b""), ("a.shx", b"")]);
    let files: [(&[u8], _); 10] = [
        (b"\xff\xe0\x04o5m2\xdb", ["o5m", "osmium cat"]),
        (b"fgb\x03fgb\x00", ["FlatGeobuf", "ogr2ogr"]),
        (b"\0\0\x27\x0a\0\0", ["shapefile", "ogr2ogr"]),
        (&shapefile, ["shapefile", "ogr2ogr"]),
        (b"SQLite format 3\0", ["GeoPackage", "ogr2ogr"]),
        (br#"{"type":"Topology","objects":{},"arcs":[]}"#, ["TopoJSON", "ogr2ogr"]),
        (br#"{"geometryType":"x","spatialReference":{},"features":[]}"#, ["Esri", "ogr2ogr"]),
        (b"<?xml version='1.0'?><wfs:FeatureCollection/>", ["GML", "ogr2ogr"]),
        (b"<!DOCTYPE html><html>Not found</html>", ["web page", "download"]),
        (b"\x28\xb5\x2f\xfd", ["zstd", "zstd -d"]),
    ];
    for (bytes, words) in files {
        assert_mentions(&refusal("data.csv", bytes), &words);
    }
}

#[cfg(not(any(feature = "parquet", feature = "workbooks")))]
#[test]
fn a_reader_that_was_left_out_names_its_feature() {
    assert_mentions(&refusal("a", include_bytes!("fixtures/shops.xlsx")), &["feature `workbooks`"]);
    assert_mentions(
        &refusal("a", include_bytes!("fixtures/plain.parquet")),
        &["feature `parquet`"],
    );
}
