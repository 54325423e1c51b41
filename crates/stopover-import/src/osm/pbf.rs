//! The PBF format: a series of compressed blocks, which are decoded on all cores.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use prost::Message;
use prost::bytes::Bytes;
use rayon::prelude::*;

use super::batch::{Batch, Location, Node};
use super::element::{Kind, Member, Role};
use super::proto;
use super::tags::Tags;
use crate::Error;
use crate::input::source::{Reader, SourceFile};

// The format sets both limits.
const MAX_HEADER_BYTES: u64 = 64 << 10;
const MAX_BLOCK_BYTES: u64 = 32 << 20;

/// A block names each string once, however often it is used, so its size does not bound its tags.
const MAX_BLOCK_TAG_BYTES: usize = 256 << 20;

const BLOCKS_PER_THREAD: usize = 8;

const FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// What is wrong with a block.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("the file is cut short; download it again")]
    Truncated,
    #[error("the file is damaged; download it again")]
    Damaged,
    #[error("a block exceeds the PBF format's limit of 32 MiB; the file is probably damaged")]
    TooLarge,
    #[error("a block has more than 256 MiB of tags; the file is probably damaged")]
    TooManyTags,
    #[error("only zlib compression is read; convert the file with `osmium cat`")]
    Compression,
    #[error("this is a history file; take one moment of it with `osmium time-filter`")]
    History,
    #[error("the PBF feature {0:?} is not supported; convert the file with `osmium cat`")]
    Feature(String),
}

impl From<prost::DecodeError> for Fault {
    fn from(_: prost::DecodeError) -> Self {
        Self::Damaged
    }
}

struct Frame {
    offset: u64,
    kind: String,
    blob: Bytes,
}

struct Frames<'a> {
    source: &'a SourceFile<'a>,
    reader: Reader<'a>,
    offset: u64,
}

impl Frames<'_> {
    fn next(&mut self) -> Result<Option<Frame>, Error> {
        let (source, offset) = (self.source, self.offset);
        if self.reader.fill_buf().map_err(|e| source.io_error(e))?.is_empty() {
            return Ok(None);
        }
        let size = self.take(4)?.iter().fold(0, |size, &byte| size << 8 | u64::from(byte));
        let header = (size <= MAX_HEADER_BYTES).then(|| self.take(size)).transpose()?;
        match header.and_then(|bytes| proto::BlobHeader::decode(bytes).ok()) {
            Some(header) if offset > 0 && header.kind.is_empty() => {
                Err(at(source, offset, &Fault::Damaged))
            }
            Some(proto::BlobHeader { kind, size }) if offset > 0 || kind == "OSMHeader" => {
                if size > MAX_BLOCK_BYTES {
                    return Err(at(source, offset, &Fault::TooLarge));
                }
                Ok(Some(Frame { offset, kind, blob: self.take(size)? }))
            }
            _ if offset == 0 => Err(source.invalid(None, "this is not an OpenStreetMap PBF file")),
            _ => Err(at(source, offset, &Fault::Damaged)),
        }
    }

    fn take(&mut self, size: u64) -> Result<Bytes, Error> {
        let mut bytes = Vec::with_capacity(size as usize);
        let read = (&mut self.reader).take(size).read_to_end(&mut bytes);
        self.offset += read.map_err(|e| self.source.io_error(e))? as u64;
        if bytes.len() as u64 == size {
            Ok(bytes.into())
        } else {
            Err(at(self.source, self.offset, &Fault::Truncated))
        }
    }
}

fn at(source: &SourceFile, offset: u64, fault: &Fault) -> Error {
    source.invalid(None, format!("at byte {offset}, {fault}"))
}

pub(super) fn read(source: &SourceFile, keep: &mut impl FnMut(Batch)) -> Result<(), Error> {
    let mut frames = Frames { source, reader: source.open()?, offset: 0 };
    loop {
        let count = BLOCKS_PER_THREAD * rayon::current_num_threads();
        let round: Vec<Frame> = std::iter::from_fn(|| frames.next().transpose())
            .take(count)
            .collect::<Result<_, _>>()?;
        if round.is_empty() {
            return Ok(());
        }
        let batches: Vec<_> = round.par_iter().map(decode).collect();
        for (frame, batch) in round.iter().zip(batches) {
            keep(batch.map_err(|fault| at(source, frame.offset, &fault))?);
        }
    }
}

fn decode(frame: &Frame) -> Result<Batch, Fault> {
    let mut batch = Batch::default();
    match frame.kind.as_str() {
        "OSMHeader" => check_features(proto::Header::decode(inflate(frame)?)?)?,
        "OSMData" => {
            let block = proto::Block::decode(inflate(frame)?)?;
            let strings: Vec<_> =
                block.strings.all.iter().map(|s| String::from_utf8_lossy(s)).collect();
            let mut decoder =
                Decoder { block: &block, strings: &strings, tags: Tags::default(), tag_bytes: 0 };
            for group in &block.groups {
                decoder.group(proto::Group::decode(group.clone())?, &mut batch)?;
            }
        }
        // The format asks readers to pass over blocks of other kinds.
        _ => {}
    }
    Ok(batch)
}

fn inflate(frame: &Frame) -> Result<Bytes, Fault> {
    let blob = proto::Blob::decode(frame.blob.clone())?;
    let Some(zlib) = blob.zlib else { return blob.raw.ok_or(Fault::Compression) };
    let mut bytes = Vec::with_capacity(4 * zlib.len());
    let mut inflater = flate2::bufread::ZlibDecoder::new(&zlib[..]).take(MAX_BLOCK_BYTES + 1);
    let size = inflater.read_to_end(&mut bytes).map_err(|_| Fault::Damaged)?;
    if size as u64 > MAX_BLOCK_BYTES { Err(Fault::TooLarge) } else { Ok(bytes.into()) }
}

fn check_features(header: proto::Header) -> Result<(), Fault> {
    match header.required_features.into_iter().find(|name| !FEATURES.contains(&name.as_str())) {
        Some(name) if name == "HistoricalInformation" => Err(Fault::History),
        Some(name) => Err(Fault::Feature(name.chars().take(60).collect())),
        None => Ok(()),
    }
}

struct Decoder<'a> {
    block: &'a proto::Block,
    strings: &'a [Cow<'a, str>],
    /// Those of the current element.
    tags: Tags<'a>,
    tag_bytes: usize,
}

impl<'a> Decoder<'a> {
    fn group(&mut self, group: proto::Group, batch: &mut Batch) -> Result<(), Fault> {
        for node in group.nodes {
            let node = proto::Node::decode(node)?;
            self.set_tags(&node.keys, &node.values)?;
            batch.add_node(node.id, self.location(node.lat, node.lon), &self.tags, None);
        }
        if let Some(dense) = group.dense {
            self.dense_nodes(dense, batch)?;
        }
        for way in group.ways {
            let way = proto::Way::decode(way)?;
            let nodes = sums(way.nodes);
            for ((&id, lat), lon) in nodes.iter().zip(sums(way.lats)).zip(sums(way.lons)) {
                batch.implied.extend(self.location(lat, lon).map(|location| Node { id, location }));
            }
            self.set_tags(&way.keys, &way.values)?;
            batch.add_way(way.id, &nodes, &self.tags, None);
        }
        for relation in group.relations {
            let relation = proto::Relation::decode(relation)?;
            same_lengths(&[relation.members.len(), relation.kinds.len(), relation.roles.len()])?;
            let mut members = Vec::new();
            for ((id, kind), role) in
                sums(relation.members).into_iter().zip(relation.kinds).zip(relation.roles)
            {
                let kind = *Kind::ALL.get(kind as usize).ok_or(Fault::Damaged)?;
                members.push(Member { kind, id, role: Role::parse(self.string(role)?) });
            }
            self.set_tags(&relation.keys, &relation.values)?;
            batch.add_relation(relation.id, &members, &self.tags, None);
        }
        Ok(())
    }

    fn dense_nodes(&mut self, dense: proto::DenseNodes, batch: &mut Batch) -> Result<(), Fault> {
        same_lengths(&[dense.ids.len(), dense.lats.len(), dense.lons.len()])?;
        batch.locations.reserve(dense.ids.len());
        let mut strings = dense.tags.into_iter();
        for ((id, lat), lon) in
            sums(dense.ids).into_iter().zip(sums(dense.lats)).zip(sums(dense.lons))
        {
            self.tags.0.clear();
            while let Some(key @ 1..) = strings.next() {
                self.add_tag(key, strings.next().ok_or(Fault::Damaged)?)?;
            }
            batch.add_node(id, self.location(lat, lon), &self.tags, None);
        }
        Ok(())
    }

    fn set_tags(&mut self, keys: &[u32], values: &[u32]) -> Result<(), Fault> {
        same_lengths(&[keys.len(), values.len()])?;
        self.tags.0.clear();
        keys.iter().zip(values).try_for_each(|(&key, &value)| self.add_tag(key, value))
    }

    fn add_tag(&mut self, key: u32, value: u32) -> Result<(), Fault> {
        let (key, value) = (self.string(key)?, self.string(value)?);
        self.tags.0.push((key, value));
        self.tag_bytes += key.len() + value.len();
        if self.tag_bytes > MAX_BLOCK_TAG_BYTES { Err(Fault::TooManyTags) } else { Ok(()) }
    }

    fn string(&self, index: u32) -> Result<&'a str, Fault> {
        self.strings.get(index as usize).map(AsRef::as_ref).ok_or(Fault::Damaged)
    }

    fn location(&self, lat: i64, lon: i64) -> Option<Location> {
        let step = f64::from(self.block.granularity());
        let degrees = |offset: i64, steps: i64| (offset as f64 + step * steps as f64) * 1e-9;
        Location::from_degrees(
            degrees(self.block.lat_offset, lat),
            degrees(self.block.lon_offset, lon),
        )
    }
}

fn same_lengths(lengths: &[usize]) -> Result<(), Fault> {
    if lengths.iter().all(|&length| length == lengths[0]) { Ok(()) } else { Err(Fault::Damaged) }
}

/// Turns differences into values.
fn sums(mut numbers: Vec<i64>) -> Vec<i64> {
    for at in 1..numbers.len() {
        numbers[at] = numbers[at].wrapping_add(numbers[at - 1]);
    }
    numbers
}
