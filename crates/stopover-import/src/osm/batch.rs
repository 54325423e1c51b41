//! What is kept of a file's elements until all of it has been read.

use std::ops::Range;

use stopover_geo::Point;
use stopover_geo::ground::{Coord, Layer};
use stopover_roads::Obstacle;

use super::element::{Kind, Member, is_restriction};
use super::tags::Tags;
use super::{layers, places, profiles};

/// The ids that an editor gives to new elements, which mean nothing in another file.
pub(super) const LOCAL_IDS: Range<i64> = -(1 << 60)..0;

/// Latitude and longitude in OpenStreetMap's own unit, 10⁻⁷ degrees, so that all formats agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Location(pub(super) i32, pub(super) i32);

impl Location {
    pub(super) fn from_degrees(lat: f64, lon: f64) -> Option<Self> {
        let [lat, lon] = [lat, lon].map(|degrees| (degrees * 1e7).round());
        (lat.abs() <= 90e7 && lon.abs() <= 180e7).then_some(Self(lat as i32, lon as i32))
    }

    pub(super) fn point(self) -> Point {
        Point::lat_lon(f64::from(self.0) / 1e7, f64::from(self.1) / 1e7)
    }

    pub(super) fn coord(self) -> Coord {
        [self.1, self.0]
    }

    /// An id for a node that has none, far below those that editors give out.
    pub(super) fn made_up_id(self) -> i64 {
        let (lat, lon) = (i64::from(self.0) + 900_000_000, i64::from(self.1) + 1_800_000_000);
        i64::MIN + 1 + lat * 3_600_000_001 + lon
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) id: i64,
    pub(super) location: Location,
}

#[derive(Debug)]
pub(super) struct Way {
    pub(super) id: i64,
    nodes: Range<usize>,
    tags: Range<usize>,
    /// The centre that Overpass gives in place of geometry.
    pub(super) centre: Option<Location>,
    part: Part,
    /// What it is drawn as.
    pub(super) layer: Option<Layer>,
    pub(super) obstacle: Option<Obstacle>,
}

impl Way {
    /// Whether it is neither a street nor a place.
    pub(super) fn is_bare(&self) -> bool {
        self.tags.is_empty()
    }
}

/// The part that a way plays, besides being a place.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    None,
    Street,
    Square,
    Obstacle,
    Interpolation,
    /// It is known only from a relation that gives its nodes.
    Implied,
}

#[derive(Debug)]
pub(super) struct Relation {
    pub(super) id: i64,
    pub(super) members: Vec<Member>,
    tags: Range<usize>,
    pub(super) centre: Option<Location>,
}

/// A few thousand elements of a file.
#[derive(Debug, Default)]
pub(super) struct Batch {
    pub(super) locations: Vec<Node>,
    /// Nodes that are known only from a way or a relation that gives their locations.
    pub(super) implied: Vec<Node>,
    /// The elements that the file marks as deleted, and the relations that are of no use. A later
    /// file cannot bring them back.
    pub(super) absent: Vec<(Kind, i64)>,
    /// The nodes that are places or matter to travellers, with their tags.
    tagged_nodes: Vec<(Node, Range<usize>)>,
    /// All ways, since any may turn out to be part of a relation.
    pub(super) ways: Vec<Way>,
    pub(super) relations: Vec<Relation>,
    /// For each node with no valid location, its line.
    pub(super) misplaced: Vec<Option<u64>>,
    way_nodes: Vec<i64>,
    packed_tags: String,
}

impl Batch {
    pub(super) fn add_node(
        &mut self,
        id: i64,
        at: Option<Location>,
        tags: &Tags,
        line: Option<u64>,
    ) {
        let Some(location) = at else { return self.misplaced.push(line) };
        let node = Node { id, location };
        self.locations.push(node);
        if !tags.0.is_empty()
            && (places::is_place(tags, Kind::Node) || profiles::nodes::matters(tags))
        {
            let tags = self.pack(tags);
            self.tagged_nodes.push((node, tags));
        }
    }

    pub(super) fn add_way(
        &mut self,
        id: i64,
        nodes: &[i64],
        tags: &Tags,
        centre: Option<Location>,
    ) {
        let is_closed = nodes.len() > 3 && nodes.first() == nodes.last();
        let part = match profiles::class(tags) {
            Some(_) if is_closed && profiles::is_square(tags, Kind::Way) => Part::Square,
            Some(_) => Part::Street,
            None if nodes.len() > 1 && profiles::is_obstacle(tags) => Part::Obstacle,
            None if places::is_interpolation(tags) => Part::Interpolation,
            None => Part::None,
        };
        let (layer, obstacle) = (layers::of_way(tags), profiles::divide(tags));
        let wanted = matches!(part, Part::Street | Part::Square | Part::Interpolation)
            || places::is_place(tags, Kind::Way);
        let tags = if wanted { self.pack(tags) } else { 0..0 };
        let first = self.way_nodes.len();
        self.way_nodes.extend_from_slice(nodes);
        self.ways.push(Way {
            id,
            nodes: first..self.way_nodes.len(),
            tags,
            centre,
            part,
            layer,
            obstacle,
        });
    }

    pub(super) fn add_implied_way(&mut self, id: i64, nodes: &[i64]) {
        self.add_way(id, nodes, &Tags::default(), None);
        self.ways.last_mut().expect("it was just added").part = Part::Implied;
    }

    pub(super) fn add_relation(
        &mut self,
        id: i64,
        members: &[Member],
        tags: &Tags,
        centre: Option<Location>,
    ) {
        if is_restriction(tags)
            || profiles::is_ferry_route(tags)
            || places::is_place(tags, Kind::Relation)
            || places::is_street_relation(tags)
            || places::is_town(tags)
            || profiles::is_square(tags, Kind::Relation)
            || layers::of_relation(tags).is_some()
        {
            let tags = self.pack(tags);
            self.relations.push(Relation { id, members: members.to_vec(), tags, centre });
        } else {
            self.absent.push((Kind::Relation, id));
        }
    }

    /// The ways and relations that it has as elements of their own, and what it rules out.
    pub(super) fn decided(&self) -> impl Iterator<Item = (Kind, i64)> {
        let ways = self.ways.iter().filter(|way| way.part != Part::Implied);
        let relations = self.relations.iter().map(|relation| (Kind::Relation, relation.id));
        ways.map(|way| (Kind::Way, way.id)).chain(relations).chain(self.absent.iter().copied())
    }

    /// Leaves out what an earlier file has decided. A way's nodes stay, since that file may lack them.
    pub(super) fn give_way(&mut self, is_decided: impl Fn(Kind, i64) -> bool) {
        self.tagged_nodes.retain(|(node, _)| !is_decided(Kind::Node, node.id));
        self.relations.retain(|relation| !is_decided(Kind::Relation, relation.id));
        for way in self.ways.iter_mut().filter(|way| is_decided(Kind::Way, way.id)) {
            (way.tags, way.part, way.layer, way.obstacle) = (0..0, Part::Implied, None, None);
        }
    }

    pub(super) fn tagged_nodes(&self) -> impl Iterator<Item = (Node, Tags<'_>)> {
        self.tagged_nodes.iter().map(|(node, tags)| (*node, self.unpack(tags)))
    }

    /// The ways that are places or streets.
    pub(super) fn tagged_ways(&self) -> impl Iterator<Item = (&Way, Tags<'_>)> {
        let tagged = self.ways.iter().filter(|way| !way.is_bare());
        tagged.map(|way| (way, self.unpack(&way.tags)))
    }

    pub(super) fn squares(&self) -> impl Iterator<Item = (&Way, Tags<'_>)> {
        self.playing(Part::Square).map(|way| (way, self.unpack(&way.tags)))
    }

    pub(super) fn interpolations(&self) -> impl Iterator<Item = (&Way, Tags<'_>)> {
        self.playing(Part::Interpolation).map(|way| (way, self.unpack(&way.tags)))
    }

    /// The nodes of each street that is no square.
    pub(super) fn linear_streets(&self) -> impl Iterator<Item = &[i64]> {
        self.playing(Part::Street).map(|way| self.nodes_of(way))
    }

    /// The nodes of each building, wall and pond.
    pub(super) fn obstacles(&self) -> impl Iterator<Item = &[i64]> {
        self.playing(Part::Obstacle).map(|way| self.nodes_of(way))
    }

    fn playing(&self, part: Part) -> impl Iterator<Item = &Way> {
        self.ways.iter().filter(move |way| way.part == part)
    }

    pub(super) fn tagged_relations(&self) -> impl Iterator<Item = (&Relation, Tags<'_>)> {
        self.relations.iter().map(|relation| (relation, self.unpack(&relation.tags)))
    }

    pub(super) fn nodes_of(&self, way: &Way) -> &[i64] {
        &self.way_nodes[way.nodes.clone()]
    }

    /// Gives the way at `index` other nodes.
    pub(super) fn redraw(&mut self, index: usize, nodes: &[i64]) {
        let first = self.way_nodes.len();
        self.way_nodes.extend_from_slice(nodes);
        self.ways[index].nodes = first..self.way_nodes.len();
    }

    pub(super) fn shrink(&mut self) {
        self.way_nodes.shrink_to_fit();
        self.packed_tags.shrink_to_fit();
    }

    fn pack(&mut self, tags: &Tags) -> Range<usize> {
        let first = self.packed_tags.len();
        tags.pack(&mut self.packed_tags);
        first..self.packed_tags.len()
    }

    fn unpack(&self, tags: &Range<usize>) -> Tags<'_> {
        Tags::unpack(&self.packed_tags[tags.clone()])
    }
}
