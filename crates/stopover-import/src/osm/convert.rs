//! Turning the elements of a file into places and streets.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use stopover_geo::{Point, Space};
use stopover_roads::{Street, Vertex};

use super::area::{self, Flaw};
use super::batch::{Batch, Location, Way};
use super::element::Kind;
use super::extract::{Extract, Locations};
use super::restrictions::Restrictions;
use super::street_names::StreetNames;
use super::tags::Tags;
use super::{places, profiles};
use crate::sink::Sink;
use crate::text;

/// The share of the work that is done once the file has been read.
pub(super) const READING: f64 = 0.6;

const BATCHES_PER_THREAD: usize = 2;

pub(super) fn convert(extract: Extract, sink: &mut Sink) -> Result<(), stopover_roads::Error> {
    let (locations, batches) = extract.finish();
    let restrictions = Restrictions::gather(&batches, &locations, sink);
    let mut output =
        Output { sink, restrictions, names: StreetNames::default(), seen: Default::default() };
    output.add_relations(&batches, &locations);

    // Each round's batches are dropped as its streets and places are added.
    let (total, mut batches) = (batches.len(), batches.into_iter());
    while batches.len() > 0 {
        let count = BATCHES_PER_THREAD * rayon::current_num_threads();
        let round: Vec<_> = batches.by_ref().take(count).collect();
        let resolved: Vec<Vec<_>> = (round.par_iter())
            .map(|batch| {
                batch
                    .tagged_ways()
                    .map(|(way, tags)| resolve(way, tags, batch, &locations))
                    .collect()
            })
            .collect();
        round.iter().for_each(|batch| output.add_nodes(batch));
        resolved.into_iter().flatten().try_for_each(|way| output.add_way(way))?;
        output.sink.progress(1.0 - (1.0 - READING) * batches.len() as f64 / total as f64);
    }

    for (id, point, tags) in output.names.places() {
        add_place(output.sink, Kind::Way, id, Ok(point), &Tags::unpack(tags));
    }
    output.restrictions.apply(output.sink);
    Ok(())
}

/// A way with its geometry.
struct Resolved<'a> {
    id: i64,
    tags: Tags<'a>,
    /// Where it is, if it is a place.
    centre: Option<Result<Point, Flaw>>,
    /// If it is a street, that and its runs of nodes between gaps.
    street: Option<(Street, Vec<Vec<Vertex>>)>,
}

fn resolve<'a>(way: &Way, tags: Tags<'a>, batch: &Batch, locations: &Locations) -> Resolved<'a> {
    let nodes = batch.nodes_of(way);
    let is_place = places::is_place(&tags, Kind::Way);
    let centre = is_place.then(|| area::way_centre(nodes, way.centre, locations));
    let street = profiles::class(&tags).map(|class| {
        let runs = runs(nodes, locations);
        let length = || match &runs[..] {
            [run] if run.len() == nodes.len() => Some(
                run.array_windows()
                    .map(|[a, b]| Space::Sphere.distance(a.point(), b.point()))
                    .sum(),
            ),
            _ => None,
        };
        let name = text::tidy(tags.get("name").unwrap_or_default());
        (profiles::street(&tags, class, length).name(name), runs)
    });
    Resolved { id: way.id, tags, centre, street }
}

/// Cuts a way wherever a node is absent.
fn runs(nodes: &[i64], locations: &Locations) -> Vec<Vec<Vertex>> {
    let mut runs = Vec::with_capacity(1);
    let mut run: Vec<Vertex> = Vec::with_capacity(nodes.len());
    for (&id, location) in nodes.iter().zip(locations.of(nodes)) {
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

/// A set of ids that is a plain list for as long as they come in order, as they mostly do.
#[derive(Default)]
struct Seen {
    ascending: Vec<i64>,
    others: FxHashSet<i64>,
}

impl Seen {
    fn insert(&mut self, id: i64) -> bool {
        if self.ascending.last().is_some_and(|&last| id <= last) {
            return self.ascending.binary_search(&id).is_err() && self.others.insert(id);
        }
        self.ascending.push(id);
        true
    }
}

struct Output<'a> {
    sink: &'a mut Sink,
    restrictions: Restrictions,
    names: StreetNames,
    /// The ids met of each kind: overlapping extracts and Overpass answers repeat elements.
    seen: [Seen; 3],
}

impl Output<'_> {
    fn is_new(&mut self, kind: Kind, id: i64) -> bool {
        self.seen[kind as usize].insert(id)
    }

    fn add_nodes(&mut self, batch: &Batch) {
        for (node, tags) in batch.tagged_nodes() {
            let point = node.location.point();
            if !self.is_new(Kind::Node, node.id) {
                continue;
            }
            if places::is_place(&tags, Kind::Node) {
                add_place(self.sink, Kind::Node, node.id, Ok(point), &tags);
            }
            for profile in profiles::blocked(&tags) {
                self.sink.streets().add_barrier(profile, Vertex::new(node.id, point));
            }
        }
    }

    fn add_way(&mut self, way: Resolved) -> Result<(), stopover_roads::Error> {
        if !self.is_new(Kind::Way, way.id) {
            return Ok(());
        }
        if let Some(centre) = way.centre {
            add_place(self.sink, Kind::Way, way.id, centre, &way.tags);
        }
        let Some((street, runs)) = way.street else { return Ok(()) };
        for run in &runs {
            let line = self.sink.streets().add_street(run, &street)?;
            self.restrictions.note_line(way.id, line);
        }
        match (runs.iter().max_by_key(|run| run.len()), way.centre) {
            (Some(run), None) => self.names.add(way.id, &way.tags, run),
            (None, None) => self.sink.skip(area::OUTSIDE, None),
            _ => {}
        }
        if !runs.is_empty() {
            self.sink.count_street();
        }
        Ok(())
    }

    fn add_relations(&mut self, batches: &[Batch], locations: &Locations) {
        let relations: Vec<_> = (batches.iter().flat_map(Batch::tagged_relations))
            .filter(|(_, tags)| places::is_place(tags, Kind::Relation))
            .filter(|(relation, _)| self.is_new(Kind::Relation, relation.id))
            .collect();
        let members = relations.iter().flat_map(|(relation, _)| &relation.members);
        let mut ways: FxHashMap<i64, &[i64]> = members
            .filter(|member| member.kind == Kind::Way)
            .map(|member| (member.id, &[][..]))
            .collect();
        for batch in batches {
            for way in &batch.ways {
                if let Some(nodes) = ways.get_mut(&way.id).filter(|nodes| nodes.is_empty()) {
                    *nodes = batch.nodes_of(way);
                }
            }
        }
        let centres: Vec<_> = (relations.par_iter())
            .map(|(relation, tags)| area::relation_centre(relation, tags, &ways, locations))
            .collect();
        for ((relation, tags), centre) in relations.iter().zip(centres) {
            add_place(self.sink, Kind::Relation, relation.id, centre, tags);
        }
    }
}

fn add_place(sink: &mut Sink, kind: Kind, id: i64, centre: Result<Point, Flaw>, tags: &Tags) {
    let centre = match centre {
        Ok(centre) => {
            Location::from_degrees(centre.lat(), centre.lon()).map_or(centre, Location::point)
        }
        Err(flaw) => return sink.skip(flaw, None),
    };
    // A relation's type tells how it is drawn, not what it is.
    let tags = tags.0.iter().filter(|tag| kind != Kind::Relation || tag.0 != "type");
    let mut tags: Vec<_> = tags.map(|&(key, value)| (key, text::tidy(value))).collect();
    tags.sort();
    let attributes = tags.iter().map(|(key, value)| (*key, value.as_ref()));
    sink.place(&format!("{}/{id}", kind.name()), centre, attributes, None);
}
