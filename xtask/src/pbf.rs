//! Writing OpenStreetMap PBF files.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use prost::encoding::{bytes, sint64, uint32, uint64};

const ELEMENTS_PER_BLOB: usize = 8000;

pub(crate) type Tags<'a> = Vec<(&'a str, String)>;

/// Writes nodes, each as its longitude and latitude in 10⁻⁷ degrees, and then ways, each as the
/// numbers of its nodes, counted from 0.
pub(crate) fn write<'a>(
    path: &Path,
    nodes: impl Iterator<Item = ([i64; 2], Tags<'a>)>,
    ways: impl Iterator<Item = (Vec<i64>, Tags<'a>)>,
) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    let features = ["OsmSchema-V0.6", "DenseNodes"].map(|name| field(4, name.into()));
    write_blob(&mut out, "OSMHeader", &features.concat())?;

    let mut all = (1..).zip(nodes).peekable();
    while all.peek().is_some() {
        let (ids, nodes): (Vec<i64>, Vec<_>) = all.by_ref().take(ELEMENTS_PER_BLOB).unzip();
        let (mut strings, mut dense) = (Strings::default(), Vec::new());
        sint64::encode_packed(1, &deltas(ids.into_iter()), &mut dense);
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

    let mut ways = (1..).zip(ways).peekable();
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
    Ok(())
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
