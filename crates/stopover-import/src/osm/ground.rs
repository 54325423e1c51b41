//! The water, parks, buildings and railways of a map.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use stopover_geo::ground::{Coord, GroundBuilder, Layer, twice_area, winding};

use super::batch::{Batch, Location};
use super::coast::{self, gap};
use super::extract::Locations;
use super::seen::Seen;
use super::{area, layers};

/// Of so many street nodes, the place of the land is judged.
const SAMPLES: usize = 256;

/// An outline in more pieces than this is not mended, which takes quadratic time.
const MOST_PIECES: usize = 500;

/// The gaps of a mended ring may be this long, as a share of what is known of it.
const MOST_GUESSED: f64 = 0.7;

pub(super) fn gather(
    batches: &[Batch],
    members: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> GroundBuilder {
    let runs = |nodes: &[i64]| {
        let found: Vec<_> = locations.of(nodes).collect();
        let runs = found.split(Option::is_none).filter(|run| run.len() > 1);
        runs.map(|run| run.iter().flatten().map(|it| it.coord()).collect()).collect::<Vec<Vec<_>>>()
    };
    let (mut seen, mut ways) = (Seen::default(), Vec::new());
    for batch in batches {
        let drawn = batch.ways.iter().filter_map(|way| Some((way.layer?, way)));
        let new = drawn.filter(|(_, way)| seen.insert(way.id));
        ways.extend(new.map(|(layer, way)| (layer, batch.nodes_of(way))));
    }
    let add_way = |mut ground: GroundBuilder, &(layer, nodes): &(Layer, &[i64])| {
        if !layer.is_area() {
            runs(nodes).iter().for_each(|run| ground.add(layer, run));
        } else if layer != Layer::Sea && nodes.first() == nodes.last() {
            let ring = locations.of(nodes).flatten().map(Location::coord).collect();
            ground.add(layer, &directed(ring, false));
        }
        ground
    };
    let of_ways = ways.par_iter().fold(GroundBuilder::default, add_way);

    let mut seen = Seen::default();
    let relations: Vec<_> = (batches.iter().flat_map(Batch::tagged_relations))
        .filter_map(|(relation, tags)| Some((layers::of_relation(&tags)?, relation)))
        .filter(|(_, relation)| seen.insert(relation.id))
        .collect();
    let of_relations =
        relations.par_iter().fold(GroundBuilder::default, |mut ground, &(layer, it)| {
            rings(area::chains(it, members, locations))
                .iter()
                .for_each(|ring| ground.add(layer, ring));
            ground
        });
    let mut ground =
        of_ways.chain(of_relations).reduce(GroundBuilder::default, GroundBuilder::merge);

    let coasts = ways.iter().filter(|(layer, _)| *layer == Layer::Sea);
    let coasts: Vec<_> = coasts.flat_map(|(_, nodes)| runs(nodes)).collect();
    if !coasts.is_empty() {
        match coast::sea(&coasts, &land(batches, locations)) {
            Some(rings) => rings.iter().for_each(|ring| ground.add(Layer::Sea, ring)),
            None => coasts.iter().for_each(|coast| ground.add(Layer::River, coast)),
        }
    }
    ground
}

/// Points that are nearly all on land, from all over the map.
fn land(batches: &[Batch], locations: &Locations) -> Vec<Coord> {
    let streets = || batches.iter().flat_map(Batch::linear_streets);
    let sample = streets().step_by(streets().count() / SAMPLES + 1);
    sample.filter_map(|nodes| locations.of(nodes).flatten().next()).map(Location::coord).collect()
}

fn directed(mut ring: Vec<Coord>, is_hole: bool) -> Vec<Coord> {
    if (twice_area(&ring) < 0.0) != is_hole {
        ring.reverse();
    }
    ring
}

/// The rings of a multipolygon, as far as a clipped extract lets them be known.
fn rings(chains: Vec<(Vec<Location>, bool)>) -> Vec<Vec<Coord>> {
    let (mut outer, mut open, mut holes) = (Vec::new(), Vec::new(), Vec::new());
    for (chain, is_hole) in chains {
        let chain: Vec<_> = chain.into_iter().map(Location::coord).collect();
        match (is_hole, chain.first() == chain.last()) {
            (false, true) => outer.push(chain),
            (false, false) => open.push(chain),
            (true, _) => holes.push(chain),
        }
    }
    let is_whole = open.is_empty() && outer.len() == 1;
    outer.extend(mended(open));
    // A hole whose outer ring is lost would be filled.
    holes.retain(|hole| {
        is_whole && hole.first() == hole.last()
            || outer.iter().any(|ring| winding(ring, hole[hole.len() / 2]) != 0)
    });
    let outer = outer.into_iter().map(|ring| directed(ring, false));
    outer.chain(holes.into_iter().map(|hole| directed(hole, true))).collect()
}

/// Joins the pieces of outlines by their nearest ends, as the two banks of a river are joined where
/// it leaves the map. A ring that would be more guess than outline is left out.
fn mended(mut pieces: Vec<Vec<Coord>>) -> Vec<Vec<Coord>> {
    let length = |line: &[Coord]| line.array_windows().map(|&[a, b]| gap(a, b)).sum::<f64>();
    let mut rings = Vec::new();
    pieces.sort_by_cached_key(|piece| length(piece) as u64);
    while let Some(mut ring) = pieces.pop().filter(|_| pieces.len() < MOST_PIECES) {
        let mut known = length(&ring);
        loop {
            let end = ring[ring.len() - 1];
            let ends = pieces.iter().enumerate().flat_map(|(at, piece)| {
                [(gap(end, piece[0]), at, false), (gap(end, piece[piece.len() - 1]), at, true)]
            });
            let nearest = ends.min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, at, is_turned)) = nearest.filter(|it| it.0 < gap(end, ring[0])) else {
                break;
            };
            let mut next = pieces.remove(at);
            if is_turned {
                next.reverse();
            }
            known += length(&next);
            ring.append(&mut next);
        }
        ring.push(ring[0]);
        if length(&ring) < (1.0 + MOST_GUESSED) * known {
            rings.push(ring);
        }
    }
    rings
}
