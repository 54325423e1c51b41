//! Ferries that are mapped as a relation of ways, which have few tags of their own or none.

use rustc_hash::{FxHashMap, FxHashSet};
use stopover_roads::{Class, Street, Vertex};

use super::batch::Batch;
use super::element::Kind;
use super::extract::{Locations, length};
use super::profiles;
use super::tags::Tags;
use crate::syntax::text;

struct Route {
    tags: String,
    ways: Vec<i64>,
    /// In metres, if all of it is in the file.
    length: Option<f64>,
}

pub(super) struct Ferries {
    routes: Vec<Route>,
    /// The route of each way that is in just one.
    only: FxHashMap<i64, Option<usize>>,
}

impl Ferries {
    /// `members` has the nodes of the relations' ways.
    pub(super) fn gather(
        batches: &[Batch],
        members: &FxHashMap<i64, &[i64]>,
        locations: &Locations,
    ) -> Self {
        let (mut routes, mut only, mut seen) =
            (Vec::new(), FxHashMap::default(), FxHashSet::default());
        let relations = batches.iter().flat_map(Batch::tagged_relations);
        for (relation, tags) in
            relations.filter(|it| profiles::is_ferry_route(&it.1) && seen.insert(it.0.id))
        {
            // A ring is a terminal's outline.
            let is_ring = |way: &i64| matches!(members[way], [first, .., last] if first == last);
            let ways = relation.members.iter().filter(|member| member.kind == Kind::Way);
            let ways: Vec<_> = ways.map(|member| member.id).filter(|way| !is_ring(way)).collect();
            for &way in &ways {
                only.entry(way).and_modify(|route| *route = None).or_insert(Some(routes.len()));
            }
            let length =
                ways.iter().map(|way| length(&locations.runs(members[way]), members[way])).sum();
            let mut packed = String::new();
            tags.pack(&mut packed);
            routes.push(Route { tags: packed, ways, length });
        }
        Self { routes, only }
    }

    /// Each route, with those of its lines that are no streets by their own tags.
    pub(super) fn lines(
        &self,
        batches: &[Batch],
        members: &FxHashMap<i64, &[i64]>,
        locations: &Locations,
    ) -> Vec<(Street, Vec<Vec<Vertex>>)> {
        let ways = batches.iter().filter(|_| !self.routes.is_empty()).flat_map(|batch| &batch.ways);
        let bare = ways.filter(|way| way.is_bare() && self.only.contains_key(&way.id));
        let bare: FxHashSet<_> = bare.map(|way| way.id).collect();
        let line = |route: &Route| {
            let tags = Tags::unpack(&route.tags);
            let street = profiles::street(&tags, Class::Ferry, None, || route.length);
            let own = route.ways.iter().filter(|way| bare.contains(way));
            let runs = own.flat_map(|way| locations.runs(members[way])).collect();
            (street.name(text::tidy(tags.get("name").unwrap_or_default())), runs)
        };
        self.routes.iter().map(line).collect()
    }

    /// Gives a ferry's way the tags of its only route that it lacks. If the `duration` is among
    /// them, this gives the length that it is for.
    pub(super) fn complete<'a>(&'a self, way: i64, tags: &mut Tags<'a>) -> Option<Option<f64>> {
        let route = &self.routes[(*self.only.get(&way)?)?];
        let is_timed = tags.get("duration").is_some();
        let lacking: Vec<_> = Tags::unpack(&route.tags)
            .0
            .into_iter()
            .filter(|tag| tags.get(tag.0).is_none())
            .collect();
        tags.0.extend(lacking);
        (!is_timed).then_some(route.length)
    }
}
