//! Turning the elements of a file into places and streets.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use stopover_geo::Point;
use stopover_roads::{Class, Profile, Street, Vertex};

use super::addresses::{self, Streets};
use super::area::{self, Centre, Flaw};
use super::batch::{Batch, Location, Way};
use super::element::{Kind, Role};
use super::entrances::Entrances;
use super::extract::{Extract, Locations, length};
use super::ferries::Ferries;
use super::restrictions::Restrictions;
use super::seen::Seen;
use super::street_names::StreetNames;
use super::tags::Tags;
use super::{boundaries, ground, obstacles, places, profiles, squares};
use crate::gather::sink::Sink;
use crate::syntax::text;

/// The share of the work that is done once the file has been read.
pub(super) const READING: f64 = 0.6;

const BATCHES_PER_THREAD: usize = 2;

pub(super) fn convert(extract: Extract, sink: &mut Sink) -> Result<(), stopover_roads::Error> {
    let (locations, batches) = extract.finish();
    let restrictions = Restrictions::gather(&batches, &locations, sink);
    let streets = &Streets::gather(&batches);
    addresses::interpolate(&batches, streets, &locations, sink);
    let mut output = Output {
        sink,
        restrictions,
        streets,
        names: StreetNames::default(),
        seen: Default::default(),
    };
    let entrances = Entrances::gather(&batches);
    let members = members(&batches);
    output.add_relations(&batches, &members, &locations, &entrances);
    output.add_boundaries(&batches, &members, &locations);
    output.add_lines(&squares::lines(&batches, &members, &locations, &entrances))?;
    let ferries = Ferries::gather(&batches, &members, &locations);
    let crossings = ferries.lines(&batches, &members, &locations);
    output.add_lines(&crossings)?;
    crossings.iter().flat_map(|ferry| &ferry.1).for_each(|_| output.sink.count_street());
    obstacles::add(&batches, &members, &locations, output.sink.streets())?;
    if let Some(known) = &mut output.sink.ground {
        *known = std::mem::take(known).merge(ground::gather(&batches, &members, &locations));
    }
    drop(members);

    // Each round's batches are dropped as its streets and places are added.
    let (total, mut batches) = (batches.len(), batches.into_iter());
    while batches.len() > 0 {
        let count = BATCHES_PER_THREAD * rayon::current_num_threads();
        let round: Vec<_> = batches.by_ref().take(count).collect();
        let resolved: Vec<Vec<_>> = (round.par_iter())
            .map(|batch| {
                batch
                    .tagged_ways()
                    .map(|(way, tags)| resolve(way, tags, batch, &locations, &entrances, &ferries))
                    .collect()
            })
            .collect();
        round.iter().for_each(|batch| output.add_nodes(batch));
        resolved.into_iter().flatten().try_for_each(|way| output.add_way(way))?;
        output.sink.progress(1.0 - (1.0 - READING) * batches.len() as f64 / total as f64);
    }

    for (id, point, tags) in output.names.places() {
        add_place(output.sink, Kind::Way, id, Ok(Centre::at(point)), &Tags::unpack(tags), &[]);
    }
    output.restrictions.apply(output.sink);
    output.sink.streets().turn_time(Profile::CAR, profiles::TURN_TIME);
    Ok(())
}

/// A way with its geometry.
struct Resolved<'a> {
    id: i64,
    tags: Tags<'a>,
    /// Where it is, if it is a place.
    centre: Option<Result<Centre, Flaw>>,
    entrances: Vec<Point>,
    /// If it is a street, that and its runs of nodes between gaps.
    street: Option<(Street, Vec<Vec<Vertex>>)>,
}

fn resolve<'a>(
    way: &Way,
    mut tags: Tags<'a>,
    batch: &Batch,
    locations: &Locations,
    entrances: &Entrances,
    ferries: &'a Ferries,
) -> Resolved<'a> {
    let nodes = batch.nodes_of(way);
    let is_place = places::is_place(&tags, Kind::Way);
    let centre = is_place.then(|| area::way_centre(nodes, way.centre, locations));
    let street = profiles::class(&tags).map(|class| {
        let runs = locations.runs(nodes);
        let route = (class == Class::Ferry).then(|| ferries.complete(way.id, &mut tags)).flatten();
        let middle = runs.first().map(|run| run[run.len() / 2].point());
        let name = text::tidy(
            tags.get("name")
                .or(tags.get("ref").filter(|_| class <= Class::Secondary))
                .unwrap_or_default(),
        );
        (
            profiles::street(&tags, class, middle, || {
                route.unwrap_or_else(|| length(&runs, nodes))
            })
            .name(name),
            runs,
        )
    });
    let outline =
        nodes.iter().copied().filter(|_| street.is_none() && nodes.first() == nodes.last());
    let entrances = centre
        .and_then(Result::ok)
        .map(|centre| entrances.of(outline, centre.point))
        .unwrap_or_default();
    Resolved { id: way.id, tags, centre, entrances, street }
}

struct Output<'a> {
    sink: &'a mut Sink,
    restrictions: Restrictions,
    streets: &'a Streets,
    names: StreetNames,
    /// The ids met of each kind.
    seen: [Seen; 3],
}

impl Output<'_> {
    fn is_new(&mut self, kind: Kind, id: i64) -> bool {
        self.seen[kind as usize].insert(id)
    }

    fn add_nodes(&mut self, batch: &Batch) {
        for (node, mut tags) in batch.tagged_nodes() {
            let point = node.location.point();
            if !self.is_new(Kind::Node, node.id) {
                continue;
            }
            if places::is_place(&tags, Kind::Node) {
                self.streets.complete(Kind::Node, node.id, &mut tags);
                add_place(self.sink, Kind::Node, node.id, Ok(Centre::at(point)), &tags, &[]);
            }
            if profiles::nodes::matters(&tags) {
                profiles::nodes::mark(
                    &tags,
                    &profiles::MODES,
                    Vertex::new(node.id, point),
                    self.sink.streets(),
                );
            }
        }
    }

    fn add_way(&mut self, way: Resolved) -> Result<(), stopover_roads::Error> {
        if !self.is_new(Kind::Way, way.id) {
            return Ok(());
        }
        let mut tags = way.tags;
        if let Some(centre) = way.centre {
            self.streets.complete(Kind::Way, way.id, &mut tags);
            add_place(self.sink, Kind::Way, way.id, centre, &tags, &way.entrances);
        }
        let Some((street, runs)) = way.street else { return Ok(()) };
        for run in &runs {
            let line = self.sink.streets().add_street(run, &street)?;
            self.restrictions.note_line(way.id, line);
        }
        match (runs.iter().max_by_key(|run| run.len()), way.centre) {
            (Some(run), None) => self.names.add(way.id, &tags, run),
            (None, None) => self.sink.skip(area::OUTSIDE, None),
            _ => {}
        }
        if !runs.is_empty() {
            self.sink.count_street();
        }
        Ok(())
    }

    fn add_lines(
        &mut self,
        lines: &[(Street, Vec<Vec<Vertex>>)],
    ) -> Result<(), stopover_roads::Error> {
        for (street, runs) in lines {
            runs.iter()
                .try_for_each(|run| self.sink.streets().add_street(run, street).map(drop))?;
        }
        Ok(())
    }

    fn add_relations(
        &mut self,
        batches: &[Batch],
        ways: &Members,
        locations: &Locations,
        entrances: &Entrances,
    ) {
        let relations: Vec<_> = (batches.iter().flat_map(Batch::tagged_relations))
            .filter(|(_, tags)| places::is_place(tags, Kind::Relation))
            .filter(|(relation, _)| self.is_new(Kind::Relation, relation.id))
            .collect();
        let centres: Vec<_> = (relations.par_iter())
            .map(|(relation, tags)| area::relation_centre(relation, tags, ways, locations))
            .collect();
        for ((relation, mut tags), centre) in relations.into_iter().zip(centres) {
            self.streets.complete(Kind::Relation, relation.id, &mut tags);
            let outer = relation
                .members
                .iter()
                .filter(|member| member.kind == Kind::Way && member.role != Role::Inner);
            let outline = outer.flat_map(|member| ways[&member.id]).copied();
            let entrances =
                centre.map(|centre| entrances.of(outline, centre.point)).unwrap_or_default();
            add_place(self.sink, Kind::Relation, relation.id, centre, &tags, &entrances);
        }
    }

    fn add_boundaries(&mut self, batches: &[Batch], ways: &Members, locations: &Locations) {
        let relations = batches.iter().flat_map(Batch::tagged_relations);
        for (relation, tags) in relations.filter(|(_, tags)| places::is_town(tags)) {
            if let Some(outline) = boundaries::outline(relation, ways, locations)
                && self.is_new(Kind::Relation, relation.id)
            {
                let centre = area::relation_centre(relation, &tags, ways, locations);
                add_place(
                    self.sink,
                    Kind::Relation,
                    relation.id,
                    centre,
                    &boundaries::tags(&tags, &outline),
                    &[],
                );
            }
        }
    }
}

/// The nodes of each way that is in a relation; none if the file lacks the way.
type Members<'a> = FxHashMap<i64, &'a [i64]>;

fn members(batches: &[Batch]) -> Members<'_> {
    let members =
        batches.iter().flat_map(|batch| &batch.relations).flat_map(|relation| &relation.members);
    let mut ways: Members = members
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
    ways
}

fn add_place(
    sink: &mut Sink,
    kind: Kind,
    id: i64,
    centre: Result<Centre, Flaw>,
    tags: &Tags,
    entrances: &[Point],
) {
    let Centre { point, area } = match centre {
        Ok(centre) => centre,
        Err(flaw) => return sink.skip(flaw, None),
    };
    let centre = Location::from_degrees(point.lat(), point.lon()).map_or(point, Location::point);
    let size = (area >= 1.0 && places::is_landmark(tags)).then(|| format!("{area:.0}"));
    // A relation's type tells how it is drawn, not what it is.
    let tags = tags.0.iter().filter(|tag| kind != Kind::Relation || tag.0 != "type");
    let mut tags: Vec<_> = tags.map(|&(key, value)| (key, text::tidy(value))).collect();
    tags.extend(size.map(|size| ("way_area", size.into())));
    tags.sort();
    let attributes = tags.iter().map(|(key, value)| (*key, value.as_ref()));
    sink.place(&format!("{}/{id}", kind.name()), centre, attributes, None);
    sink.entrances(entrances);
}
