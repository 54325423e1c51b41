//! Which places join which part of a network.

use std::io;
use std::ops::Range;

use stopover_geo::store::{Column, Sections, Writer};

/// So many doors share their entries.
const BUNDLE: usize = 32;

/// A range of places runs on over so many that are not wanted, since to begin another costs as much.
const GAP: u32 = 16;

/// Ranges of places, by the codes that their streets have in the nested dissection.
#[derive(Debug)]
pub(super) struct Directory {
    /// The least and the greatest code of a bundle, and one range of its places. Both codes ascend.
    entries: Column<[u32; 4]>,
}

impl Directory {
    /// Takes each code of each door, with its place.
    pub(super) fn new(mut doors: Vec<(u32, u32)>) -> Self {
        doors.sort_unstable();
        doors.dedup();
        let entries = doors.chunks(BUNDLE).flat_map(|bundle| {
            let places = merged(bundle.iter().map(|&(_, place)| place..place + 1).collect());
            places
                .into_iter()
                .map(|places| [bundle[0].0, bundle[bundle.len() - 1].0, places.start, places.end])
        });
        Self { entries: entries.collect::<Vec<_>>().into() }
    }

    /// Ascending, disjoint ranges that hold each place with a door in any of these ranges of codes.
    pub(super) fn places(&self, codes: &[[u32; 2]]) -> Vec<Range<u32>> {
        let entries = codes.iter().flat_map(|&[first, last]| {
            let rest = &self.entries[self.entries.partition_point(|entry| entry[1] < first)..];
            rest.iter().take_while(move |entry| entry[0] <= last)
        });
        merged(entries.map(|entry| entry[2]..entry[3]).collect())
    }

    pub(super) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("directory", &self.entries)
    }

    pub(super) fn open(file: &Sections) -> io::Result<Self> {
        Ok(Self { entries: file.column("directory")? })
    }
}

fn merged(mut ranges: Vec<Range<u32>>) -> Vec<Range<u32>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let joins = next.start <= last.end.saturating_add(GAP);
        last.end = if joins { last.end.max(next.end) } else { last.end };
        joins
    });
    ranges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_every_place_that_a_scan_does_and_few_others() {
        let mut rng = fastrand::Rng::with_seed(1);
        let doors: Vec<_> = (0..5000).map(|place| (place / 3 + rng.u32(..40), place)).collect();
        let directory = Directory::new(doors.clone());
        for _ in 0..200 {
            let codes = [0; 2].map(|_| rng.u32(..1700)).map(|first| [first, first + rng.u32(..30)]);
            let found = directory.places(&codes);
            let wanted = doors
                .iter()
                .filter(|door| codes.iter().any(|it| (it[0]..=it[1]).contains(&door.0)));
            assert!(
                wanted.clone().all(|door| found.iter().any(|range| range.contains(&door.1))),
                "{codes:?}"
            );
            assert!(found.is_sorted_by(|a, b| a.end < b.start));
            assert!(found.iter().map(Range::len).sum::<usize>() < 700, "{codes:?}");
        }
    }
}
