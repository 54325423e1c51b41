//! Files. Any bytes are refused with a message that names the file, or give sound places.

use stopover::stopover_import::{Coordinates, Imported, Importer};

/// XML as it is. Anything else is tried as a PBF file, and as the one block of such a file, since
/// mutation seldom keeps the lengths in a frame right.
pub(crate) fn osm(input: &[u8]) {
    if input.starts_with(b"<") {
        return read(Importer::new(), "input.osm", input);
    }
    read(Importer::new(), "input.pbf", input);
    let file = [frame("OSMHeader", &[]), frame("OSMData", input)].concat();
    read(Importer::new(), "input.pbf", &file);
}

pub(crate) fn table(input: &[u8]) {
    read(Importer::new(), "input.csv", input);
    read(Importer::new().coordinates(Coordinates::Planar), "input.csv", input);
}

pub(crate) fn json(input: &[u8]) {
    read(Importer::new(), "input.json", input);
}

pub(crate) fn markup(input: &[u8]) {
    read(Importer::new(), "input.kml", input);
}

fn read(importer: Importer, name: &str, bytes: &[u8]) {
    match importer.read_bytes(name, bytes).and_then(Importer::finish) {
        Ok(imported) => check(&imported),
        Err(error) => assert!(error.to_string().contains(name), "no file is named in: {error}"),
    }
}

fn check(Imported { places, report, .. }: &Imported) {
    let reported: u64 = report.files().iter().map(|file| file.places()).sum();
    assert_eq!(reported, places.len() as u64, "{report}");
    for place in places.iter() {
        assert!(places.space().check(place.point()).is_ok(), "{:?}", place.point());
        assert!(!place.id().is_empty());
    }
}

/// An uncompressed PBF block with its header.
fn frame(kind: &str, block: &[u8]) -> Vec<u8> {
    let field = |bytes: &[u8]| [&[0x0a], &*varint(bytes.len()), bytes].concat();
    let blob = field(block);
    let header = [field(kind.as_bytes()), vec![0x18], varint(blob.len())].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
}

fn varint(mut value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}
