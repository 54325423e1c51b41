//! Parquet and GeoParquet.

use stopover_geo::Space;
use stopover_import::Importer;

use crate::assert_survives_damage;
use crate::listing::{assert_mentions, import, listing, refusal};

const OVERTURE: &[u8] = include_bytes!("fixtures/overture.parquet");
const PLAIN: &[u8] = include_bytes!("fixtures/plain.parquet");

#[test]
fn overture_places_are_read_from_disk_and_from_memory() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("places");
    std::fs::write(&path, OVERTURE).unwrap();
    for imported in
        [import("a", OVERTURE), Importer::new().read_path(path).unwrap().finish().unwrap()]
    {
        let mill = "a 24.94 60.17 addr:city=Helsinki address=Katu 1 amenity=restaurant confidence=0.9 \
            cuisine=pizza name:sv=Kvarn name=Mylly overture:alternate=bar overture:category=pizza_restaurant";
        assert_eq!(listing(&imported), [mill]);
        assert_mentions(&imported.report.to_string(), &["no location (line 2)", "WKB (line 3)"]);
        assert_mentions(&imported.credits.concat(), &["Overture"]);
    }
}

#[test]
fn without_a_geometry_the_columns_give_the_location() {
    assert_eq!(listing(&import("a", PLAIN)), ["row/1 24.94 60.17 floors=2 name=A"]);
}

#[test]
fn decimals_and_uuids_come_out_as_they_are_written() {
    assert_eq!(
        listing(&import("a", include_bytes!("fixtures/typed.parquet"))),
        ["123e4567-e89b-12d3-a456-426614174000 24.94 60.17 code=12345678901234567890 price=-0.05"]
    );
}

#[test]
fn a_projected_file_is_planar() {
    let imported = import("a", include_bytes!("fixtures/projected.parquet"));
    assert_eq!(
        (imported.places.space(), listing(&imported)),
        (Space::Plane, vec!["row/1 385001 6672001".into()])
    );
    assert_mentions(&imported.report.to_string(), &["EPSG:3067"]);
}

#[test]
fn a_page_is_refused_before_it_is_unpacked() {
    // The first page's size stands after the file's mark and the page's type.
    assert_eq!(&PLAIN[4..7], b"\x15\x04\x15");
    for (size, limit) in
        [(&b"\xfe\xff\xff\xff\x07"[..], "256 MiB"), (b"\xfe\xff\xff\x7f", "200 times")]
    {
        assert_mentions(&refusal("a", [&PLAIN[..7], size, &PLAIN[8..]].concat()), &[limit]);
    }
}

#[test]
fn damage_is_refused() {
    assert_mentions(&refusal("a", &PLAIN[..PLAIN.len() - 9]), &["is it whole?"]);
    [OVERTURE, PLAIN].into_iter().for_each(assert_survives_damage);
}
