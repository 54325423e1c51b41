//! An index is the same whichever checkout and whichever program wrote it.

#[expect(dead_code, reason = "its main is cargo's to run")]
#[path = "../build.rs"]
mod build;

use std::fs;

use stopover_geo::{PlacesBuilder, Point, Space};
use stopover_search::Index;
use tantivy::store::Compressor;

#[test]
fn a_checkout_with_other_line_ends_has_the_same_vocabulary() {
    let table = |name| fs::read_to_string(format!("vocabulary/{name}.tsv")).unwrap();
    let crlf =
        ["phrases", "tags", "labels"].map(|name| build::parsed(&table(name)).replace('\n', "\r\n"));
    assert!(Index::layout().ends_with(&format!("-{:016x}", build::fingerprint(&crlf))));
    assert!(!build::parsed(&crlf[0]).contains('\r'));
    assert_ne!(build::fingerprint(&crlf[..2]), build::fingerprint(&crlf));
}

#[test]
fn it_is_uncompressed_whatever_features_tantivy_has_and_no_file_is_hidden() {
    assert_eq!(Compressor::default(), Compressor::Lz4);
    let (mut places, folder) = (PlacesBuilder::new(Space::Plane), tempfile::tempdir().unwrap());
    places.push("1", Point::new(0.0, 0.0), [("kind", "bakery")]).unwrap();
    Index::build_in(&places.finish(), &folder, |_| ()).unwrap();
    let segment = folder.path().join("0");
    let settings = tantivy::Index::open_in_dir(&segment).unwrap().settings().clone();
    assert_eq!(settings.docstore_compression, Compressor::None);
    let mut names = fs::read_dir(segment).unwrap().map(|entry| entry.unwrap().file_name());
    assert!(names.all(|name| !name.to_string_lossy().starts_with('.')));
}
