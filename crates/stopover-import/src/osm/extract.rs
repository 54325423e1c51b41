//! All that is kept of a map, which may come in several overlapping files.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use stopover_geo::Space;
use stopover_roads::Vertex;

use super::batch::{Batch, LOCAL_IDS, Location, Node};
use super::element::Kind;

/// A node lies within this many metres of itself in an extract of another date.
const MAX_MOVE: f64 = 100.0;

/// The elements of a map. Its nodes are in order of id, and each is there once.
#[derive(Debug)]
pub(super) struct Extract {
    nodes: Vec<Node>,
    /// Those of them that no file has as an element, and whose tags are so unknown. They ascend.
    implied: Vec<i64>,
    batches: Vec<Batch>,
}

impl Extract {
    pub(super) fn new(mut nodes: Vec<Node>, mut batches: Vec<Batch>) -> Self {
        let mut implied =
            Vec::from_iter(batches.iter_mut().flat_map(|it| std::mem::take(&mut it.implied)));
        for nodes in [&mut nodes, &mut implied] {
            nodes.par_sort_unstable_by_key(|node| (node.id, node.location));
            nodes.dedup_by_key(|node| node.id);
        }
        let mut extract = Self { nodes, implied: Vec::new(), batches };
        implied.retain(|node| extract.node(node.id).is_none());
        extract.implied = implied.iter().map(|node| node.id).collect();
        extract.add_nodes(implied);
        extract
    }

    /// Adds nodes that it does not have.
    fn add_nodes(&mut self, mut nodes: Vec<Node>) {
        if !nodes.is_empty() {
            self.nodes.append(&mut nodes);
            self.nodes.par_sort_unstable_by_key(|node| node.id);
        }
    }

    /// Whether it has this node as an element.
    fn states(&self, id: i64) -> bool {
        self.node(id).is_some() && self.implied.binary_search(&id).is_err()
    }

    /// Whether an id stands for the same element in both, as it does unless a file has been edited
    /// or renumbered.
    pub(super) fn shares_ids_with(&self, other: &Self) -> bool {
        let vote = |node: &Node| {
            let distance =
                Space::Sphere.distance(self.node(node.id)?.point(), node.location.point());
            Some(if distance <= MAX_MOVE { 1 } else { -1 })
        };
        self.has_public_ids()
            && other.has_public_ids()
            && other.nodes.par_iter().filter_map(vote).sum::<i64>() >= 0
    }

    fn has_public_ids(&self) -> bool {
        let others = self.batches.iter().flat_map(|batch| {
            let ways = batch.ways.iter().map(|way| way.id);
            let relations = batch.relations.iter().map(|relation| relation.id);
            ways.chain(relations).chain(batch.absent.iter().map(|absent| absent.1))
        });
        let mut ids = self.nodes.iter().map(|node| node.id).chain(others).peekable();
        ids.peek().is_some() && !ids.any(|id| LOCAL_IDS.contains(&id))
    }

    fn node(&self, id: i64) -> Option<Location> {
        let at = self.nodes.binary_search_by_key(&id, |node| node.id).ok()?;
        Some(self.nodes[at].location)
    }

    /// Adds a later extract of the same map. Where both have an element, the earlier one counts, even
    /// if it has no tags or is marked as deleted. But a way that was clipped gets the nodes that the
    /// later one adds.
    pub(super) fn absorb(&mut self, mut later: Self) {
        let decided: FxHashSet<_> = self.batches.iter().flat_map(Batch::decided).collect();
        let deleted: FxHashSet<_> = self.batches.iter().flat_map(|it| it.absent.clone()).collect();
        later.batches.par_iter_mut().for_each(|batch| {
            batch.ways.retain(|way| !deleted.contains(&(Kind::Way, way.id)));
            batch.give_way(|kind, id| {
                decided.contains(&(kind, id)) || kind == Kind::Node && self.states(id)
            });
        });

        let ways: FxHashMap<i64, &[i64]> = (later.batches.iter())
            .flat_map(|batch| batch.ways.iter().map(|way| (way.id, batch.nodes_of(way))))
            .collect();
        let mut batches = std::mem::take(&mut self.batches);
        let is_new = |id: i64| self.node(id).is_none() && !deleted.contains(&(Kind::Node, id));
        batches.par_iter_mut().for_each(|batch| {
            for index in 0..batch.ways.len() {
                let way = &batch.ways[index];
                let more = ways.get(&way.id);
                if let Some(nodes) =
                    more.and_then(|more| spliced(batch.nodes_of(way), more, is_new))
                {
                    batch.redraw(index, &nodes);
                }
            }
        });

        let is_implied = |&id: &i64| !self.states(id) && !later.states(id);
        let mut implied =
            Vec::from_iter(self.implied.iter().chain(&later.implied).copied().filter(is_implied));
        implied.sort_unstable();
        later.nodes.retain(|node| is_new(node.id));
        batches.append(&mut later.batches);
        (self.implied, self.batches) = (implied, batches);
        self.add_nodes(later.nodes);
    }

    pub(super) fn finish(self) -> (Locations, Vec<Batch>) {
        let samples = self.nodes.iter().step_by(SAMPLING).map(|node| node.id).collect();
        (Locations { nodes: self.nodes, samples }, self.batches)
    }
}

/// The nodes of a way of which two stretches are known, if they overlap and `more` adds to `known`.
/// A way that stops short of a node that is not new was not clipped there, but shortened.
fn spliced(known: &[i64], more: &[i64], is_new: impl Fn(i64) -> bool) -> Option<Vec<i64>> {
    let chain = |first: &[i64], second: &[i64]| {
        let at = first.iter().position(|node| Some(node) == second.first())?;
        let agree = first[at..].iter().zip(second).all(|(a, b)| a == b);
        agree.then(|| [first, second.get(first.len() - at..).unwrap_or_default()].concat())
    };
    let goes_on = |nodes: &Vec<i64>| {
        let first = nodes.windows(known.len()).position(|run| run == known).unwrap_or(0);
        let beyond = [first.checked_sub(1), Some(first + known.len())];
        let mut beyond = beyond.into_iter().filter_map(|at| nodes.get(at?));
        // The end of a ring is no news.
        nodes.len() > known.len() && beyond.all(|&node| is_new(node) || known.contains(&node))
    };
    if known == more || known.is_empty() {
        return None;
    }
    chain(known, more).filter(goes_on).or_else(|| chain(more, known).filter(goes_on))
}

/// The metres of a way with these `nodes`, if its [runs](Locations::runs) have them all.
pub(super) fn length(runs: &[Vec<Vertex>], nodes: &[i64]) -> Option<f64> {
    let [run] = runs else { return None };
    let lengths = run.array_windows().map(|[a, b]| Space::Sphere.distance(a.point(), b.point()));
    (run.len() == nodes.len()).then(|| lengths.sum())
}

/// Every so many ids are copied to an array that stays in the processor's cache.
const SAMPLING: usize = 256;

/// Where each node is.
pub(super) struct Locations {
    nodes: Vec<Node>,
    samples: Vec<i64>,
}

impl Locations {
    /// Cuts a way wherever a node is absent.
    pub(super) fn runs(&self, nodes: &[i64]) -> Vec<Vec<Vertex>> {
        let mut runs = Vec::with_capacity(1);
        let mut run: Vec<Vertex> = Vec::with_capacity(nodes.len());
        for (&id, location) in nodes.iter().zip(self.of(nodes)) {
            match location.map(|location| Vertex::new(id, location.point())) {
                Some(vertex) if run.last() == Some(&vertex) => {}
                Some(vertex) => run.push(vertex),
                None if run.len() > 1 => runs.push(std::mem::take(&mut run)),
                None => run.clear(),
            }
        }
        runs.extend((run.len() > 1).then_some(run));
        runs
    }

    /// The location of each of `ids` that the file has.
    pub(super) fn of(&self, ids: &[i64]) -> impl Iterator<Item = Option<Location>> {
        // A way's nodes were mostly made one after another.
        let mut next = 0;
        ids.iter().map(move |&id| {
            if self.nodes.get(next).is_none_or(|node| node.id != id) {
                let first =
                    self.samples.partition_point(|&sample| sample <= id).checked_sub(1)? * SAMPLING;
                let block = &self.nodes[first..self.nodes.len().min(first + SAMPLING)];
                next = first + block.binary_search_by_key(&id, |node| node.id).ok()?;
            }
            next += 1;
            Some(self.nodes[next - 1].location)
        })
    }
}
