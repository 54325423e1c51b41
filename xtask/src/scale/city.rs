//! A generated OpenStreetMap PBF file of any size.
//!
//! The map is a square of city blocks. Each has 20 nodes: a corner, three bends on each of the two
//! streets that leave it, three buildings of four nodes, and a shop or a tree. So 35% of the nodes
//! are on streets and 60% on buildings, and one building in three has an address.

use std::path::Path;

use anyhow::Result;

use crate::pbf;

const NODES_PER_BLOCK: i64 = 20;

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

type Tags = pbf::Tags<'static>;

/// Writes a map of at least `nodes` nodes, and returns their number.
pub(super) fn write(path: &Path, nodes: usize) -> Result<usize> {
    let width = (nodes as f64 / NODES_PER_BLOCK as f64).sqrt().ceil() as i64;
    let count = width * width * NODES_PER_BLOCK;
    let nodes = (0..count).map(|number| node(number, width));
    pbf::write(path, nodes, (0..width * width).flat_map(|block| ways(block, width)))?;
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
