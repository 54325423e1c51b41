//! A generated OpenStreetMap PBF file of any size.
//!
//! The map is a square of city blocks. Each has 20 nodes: a corner, three bends on each of the two
//! streets that leave it, three buildings of four nodes, and a shop or a tree. So 35% of the nodes
//! are on streets and 60% on buildings, and one building in three has an address.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use prost::encoding::{bytes, sint64, uint32, uint64};

const NODES_PER_BLOCK: i64 = 20;
const ELEMENTS_PER_BLOB: usize = 8000;

/// A city block's side, in the format's units of 100 nanodegrees.
const SIDE: i64 = 12_000;

const SHOPS: [(&str, &str); 6] = [
    ("amenity", "cafe"),
    ("amenity", "restaurant"),
    ("amenity", "pharmacy"),
    ("shop", "bakery"),
    ("shop", "supermarket"),
    ("tourism", "hotel"),
];

type Tags = Vec<(&'static str, String)>;

/// Writes a map of at least `nodes` nodes, and returns their number.
pub(super) fn write(path: &Path, nodes: usize) -> Result<usize> {
    let width = (nodes as f64 / NODES_PER_BLOCK as f64).sqrt().ceil() as i64;
    let mut out = BufWriter::new(File::create(path)?);
    let features = ["OsmSchema-V0.6", "DenseNodes"].map(|name| field(4, name.into()));
    write_blob(&mut out, "OSMHeader", &features.concat())?;

    let count = width * width * NODES_PER_BLOCK;
    for first in (0..count).step_by(ELEMENTS_PER_BLOB) {
        let numbers = first..count.min(first + ELEMENTS_PER_BLOB as i64);
        let nodes: Vec<_> = numbers.clone().map(|number| node(number, width)).collect();
        let (mut strings, mut dense) = (Strings::default(), Vec::new());
        sint64::encode_packed(1, &deltas(numbers.map(|number| number + 1)), &mut dense);
        sint64::encode_packed(8, &deltas(nodes.iter().map(|node| node.0[1])), &mut dense);
        sint64::encode_packed(9, &deltas(nodes.iter().map(|node| node.0[0])), &mut dense);
        let mut tags = Vec::new();
        for (_, own) in &nodes {
            tags.extend(own.iter().flat_map(|(k, v)| [strings.number(k), strings.number(v)]));
            tags.push(0);
        }
        uint32::encode_packed(10, &tags, &mut dense);
        write_blob(&mut out, "OSMData", &strings.into_block(field(2, dense)))?;
    }

    let mut ways = (1..).zip((0..width * width).flat_map(|block| ways(block, width))).peekable();
    while ways.peek().is_some() {
        let (mut strings, mut group) = (Strings::default(), Vec::new());
        for (id, (nodes, tags)) in ways.by_ref().take(ELEMENTS_PER_BLOB) {
            let (keys, values): (Vec<_>, Vec<_>) =
                tags.iter().map(|(k, v)| (strings.number(k), strings.number(v))).unzip();
            let mut way = Vec::new();
            uint64::encode(1, &id, &mut way);
            uint32::encode_packed(2, &keys, &mut way);
            uint32::encode_packed(3, &values, &mut way);
            sint64::encode_packed(8, &deltas(nodes.iter().map(|number| number + 1)), &mut way);
            group.extend(field(3, way));
        }
        write_blob(&mut out, "OSMData", &strings.into_block(group))?;
    }
    out.into_inner()?.sync_all()?;
    Ok(count as usize)
}

/// A node's longitude and latitude, and its tags.
fn node(number: i64, width: i64) -> ([i64; 2], Tags) {
    let (block, slot) = (number / NODES_PER_BLOCK, number % NODES_PER_BLOCK);
    let mut rng = fastrand::Rng::with_seed(number as u64);
    // In twelfths of the side.
    let [x, y] = match slot {
        0..4 => [3 * slot, 0],
        4..7 => [0, 3 * (slot - 3)],
        7..19 => {
            let [x, y] = [[0, 0], [2, 0], [2, 2], [0, 2]][(slot - 7) as usize % 4];
            [2 + 3 * ((slot - 7) / 4) + x, 2 + y]
        }
        _ => [6, 10],
    };
    let mut place = |cell: i64, twelfths: i64| cell * SIDE + twelfths * SIDE / 12 + rng.i64(0..200);
    let at = [100_000_000 + place(block % width, x), 450_000_000 + place(block / width, y)];
    let tags = match (slot, SHOPS.get(rng.usize(..2 * SHOPS.len()))) {
        (..19, _) => Vec::new(),
        (_, Some(&(key, kind))) => vec![(key, kind.into()), ("name", format!("Shop {block}"))],
        (_, None) => vec![("natural", "tree".into())],
    };
    (at, tags)
}

/// The nodes and tags of a block's streets and buildings.
fn ways(block: i64, width: i64) -> Vec<(Vec<i64>, Tags)> {
    let (column, row, first) = (block % width, block / width, block * NODES_PER_BLOCK);
    let street = |bends: i64, next: Option<i64>, line: i64, name: String| {
        let nodes = [first].into_iter().chain(first + bends..first + bends + 3);
        let class = ["primary", "residential", "footway", "residential", "service"];
        let tags = vec![("highway", class[line as usize % class.len()].into()), ("name", name)];
        (nodes.chain(next.map(|block| block * NODES_PER_BLOCK)).collect(), tags)
    };
    let name = format!("Street {row}-{}", column / 10);
    let avenue = format!("Avenue {column}-{}", row / 10);
    let mut ways = vec![
        street(1, (column + 1 < width).then_some(block + 1), row, name.clone()),
        street(4, (row + 1 < width).then_some(block + width), column, avenue),
    ];
    for building in 0..3 {
        let mut tags = vec![("building", "yes".to_owned())];
        if building == 0 {
            tags.push(("addr:street", name.clone()));
            tags.push(("addr:housenumber", (column % 10 + 1).to_string()));
        }
        ways.push(([0, 1, 2, 3, 0].map(|corner| first + 7 + 4 * building + corner).into(), tags));
    }
    ways
}

/// A blob's table of strings, in which number 0 is empty.
#[derive(Default)]
struct Strings {
    numbers: HashMap<String, u32>,
    table: Vec<u8>,
}

impl Strings {
    fn number(&mut self, text: &str) -> u32 {
        let next = self.numbers.len() as u32 + 1;
        *self.numbers.entry(text.into()).or_insert_with(|| {
            self.table.extend(field(1, text.into()));
            next
        })
    }

    fn into_block(self, group: Vec<u8>) -> Vec<u8> {
        [field(1, [field(1, Vec::new()), self.table].concat()), field(2, group)].concat()
    }
}

fn deltas(numbers: impl Iterator<Item = i64>) -> Vec<i64> {
    numbers.scan(0, |last, number| Some(number - std::mem::replace(last, number))).collect()
}

/// A field of text, of bytes or with a message in it.
fn field(tag: u32, content: Vec<u8>) -> Vec<u8> {
    let mut field = Vec::new();
    bytes::encode(tag, &content, &mut field);
    field
}

fn write_blob(out: &mut impl Write, kind: &str, content: &[u8]) -> Result<()> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(content)?;
    let mut blob = field(3, packer.finish()?);
    uint64::encode(2, &(content.len() as u64), &mut blob);
    let mut header = field(1, kind.into());
    uint64::encode(3, &(blob.len() as u64), &mut header);
    Ok(out.write_all(&[&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat())?)
}
