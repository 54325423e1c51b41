//! The centres and the rings of ways and relations.

use rustc_hash::FxHashMap;
use stopover_geo::{Bounds, Centroid, Point, Space};

use super::batch::{Location, Relation};
use super::element::{Kind, Role};
use super::extract::Locations;
use super::tags::Tags;

/// Why an element has no centre, in the words of the report.
pub(super) type Flaw = &'static str;

pub(super) const OUTSIDE: Flaw = "way or relation with too few of its nodes in the file";
const BROKEN: Flaw = "broken multipolygon";

/// Where an element is, and the square metres that it covers.
#[derive(Clone, Copy)]
pub(super) struct Centre {
    pub(super) point: Point,
    pub(super) area: f64,
}

impl Centre {
    pub(super) fn at(point: Point) -> Self {
        Self { point, area: 0.0 }
    }

    fn of(shape: &Centroid) -> Result<Self, Flaw> {
        Ok(Self { point: shape.point().ok_or(OUTSIDE)?, area: shape.area() })
    }
}

/// The centre of mass of a way, or of what a clipped extract has left of it.
pub(super) fn way_centre(
    nodes: &[i64],
    given: Option<Location>,
    locations: &Locations,
) -> Result<Centre, Flaw> {
    let points: Vec<_> = locations.of(nodes).flatten().map(Location::point).collect();
    if let Some(centre) = given.filter(|_| points.is_empty() || points.len() < nodes.len()) {
        return Ok(Centre::at(centre.point()));
    }
    let mut centroid = Centroid::new(Space::Sphere);
    if nodes.first() == nodes.last() {
        centroid.add_ring(&points);
    } else {
        centroid.add_line(&points);
    }
    Centre::of(&centroid)
}

struct Line {
    role: Role,
    locations: Vec<Location>,
}

impl Line {
    fn points(&self) -> Vec<Point> {
        self.locations.iter().map(|location| location.point()).collect()
    }

    fn is_ring(&self) -> bool {
        self.locations.len() > 3 && self.locations.first() == self.locations.last()
    }
}

/// The centre of mass of a multipolygon, a boundary or a site.
///
/// Rings must close if all their parts are in the file. If some are not, the extract was clipped,
/// and each open chain is closed with a straight line.
pub(super) fn relation_centre(
    relation: &Relation,
    tags: &Tags,
    ways: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> Result<Centre, Flaw> {
    let (lines, clipped) = lines(relation, ways, locations);
    if let Some(centre) = relation.centre.filter(|_| clipped || lines.is_empty()) {
        return Ok(Centre::at(centre.point()));
    }

    let mut centroid = Centroid::new(Space::Sphere);
    if tags.is("type", &["site"]) {
        let nodes = relation.members.iter().filter(|member| member.kind == Kind::Node);
        let nodes: Vec<_> = nodes.map(|member| member.id).collect();
        locations.of(&nodes).flatten().for_each(|location| centroid.add_point(location.point()));
        lines.iter().for_each(|line| centroid.add_line(&line.points()));
        return Centre::of(&centroid);
    }

    let rings = join(lines);
    if !clipped && (rings.is_empty() || !rings.iter().all(Line::is_ring)) {
        return Err(BROKEN);
    }
    let outlines: Vec<_> = rings.iter().map(Line::points).collect();
    for (outline, is_hole) in outlines.iter().zip(holes(&rings, &outlines)) {
        match is_hole {
            false => centroid.add_ring(outline),
            // What is left of the outer ring may no longer surround its holes.
            true if clipped => {}
            true => centroid.add_hole(outline),
        }
    }
    Centre::of(&centroid)
}

/// Whether each ring is a hole: by its role, or else by how many others surround it.
fn holes(rings: &[Line], outlines: &[Vec<Point>]) -> Vec<bool> {
    let boxes: Vec<_> = outlines.iter().map(|ring| Bounds::around(ring.iter().copied())).collect();
    let has_outer = rings.iter().any(|ring| ring.role != Role::Inner);
    let is_hole = |(at, outline): (usize, &Vec<Point>)| match rings[at].role {
        Role::Outer => false,
        Role::Inner => has_outer,
        _ => {
            let probe = Bounds::new(outline[0], outline[1]).centre();
            let near =
                |&other: &usize| other != at && boxes[other].is_some_and(|b| b.contains(probe));
            (0..rings.len()).filter(near).filter(|&other| encloses(&outlines[other], probe)).count()
                % 2
                == 1
        }
    };
    outlines.iter().enumerate().map(is_hole).collect()
}

/// The chains of a multipolygon, each with whether it is a hole. In a clipped extract, they may not
/// close.
pub(super) fn chains(
    relation: &Relation,
    ways: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> Vec<(Vec<Location>, bool)> {
    let chains = join(lines(relation, ways, locations).0);
    let holes = holes(&chains, &chains.iter().map(Line::points).collect::<Vec<_>>());
    chains.into_iter().map(|chain| chain.locations).zip(holes).collect()
}

/// The rings of a multipolygon, or none unless it is all in the file and they all close.
pub(super) fn whole_rings(
    relation: &Relation,
    ways: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> Vec<Vec<Location>> {
    let (lines, clipped) = lines(relation, ways, locations);
    let rings = Some(join(lines)).filter(|rings| !clipped && rings.iter().all(Line::is_ring));
    rings.into_iter().flatten().map(|ring| ring.locations).collect()
}

/// What the file has of a relation's ways, and whether any of them is missing.
fn lines(
    relation: &Relation,
    ways: &FxHashMap<i64, &[i64]>,
    locations: &Locations,
) -> (Vec<Line>, bool) {
    let mut members: Vec<_> =
        relation.members.iter().filter(|member| member.kind == Kind::Way).collect();
    members.sort_by_key(|member| member.id);
    members.dedup_by_key(|member| member.id);
    let (mut lines, mut clipped) = (Vec::new(), false);
    for member in members {
        let nodes = ways.get(&member.id).copied().unwrap_or_default();
        let line = Line { role: member.role, locations: locations.of(nodes).flatten().collect() };
        clipped |= nodes.is_empty() || line.locations.len() < nodes.len();
        lines.extend((line.locations.len() > 1).then_some(line));
    }
    (lines, clipped)
}

/// Joins lines end to end, into rings wherever they close.
fn join(lines: Vec<Line>) -> Vec<Line> {
    let mut ends: FxHashMap<Location, Vec<usize>> = FxHashMap::default();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_ring()) {
        for end in [0, line.locations.len() - 1] {
            ends.entry(line.locations[end]).or_default().push(index);
        }
    }
    let mut unused: Vec<_> = lines.into_iter().map(Some).collect();
    let mut rings = Vec::new();
    for first in 0..unused.len() {
        let Some(mut ring) = unused[first].take() else { continue };
        let mut turned = false;
        while !ring.is_ring() {
            let end = ring.locations[ring.locations.len() - 1];
            let waiting = ends.entry(end).or_default();
            let next = std::iter::from_fn(|| waiting.pop()).find_map(|index| unused[index].take());
            match next {
                Some(next) if next.locations[0] == end => {
                    ring.locations.extend(&next.locations[1..])
                }
                Some(next) => ring.locations.extend(next.locations.iter().rev().skip(1)),
                None if turned => break,
                None => {
                    ring.locations.reverse();
                    turned = true;
                }
            }
        }
        rings.push(ring);
    }
    rings
}

/// The even-odd rule.
fn encloses(ring: &[Point], point: Point) -> bool {
    let crossings = ring.array_windows().filter(|[a, b]| {
        (a.y() > point.y()) != (b.y() > point.y())
            && point.x() < a.x() + (point.y() - a.y()) / (b.y() - a.y()) * (b.x() - a.x())
    });
    crossings.count() % 2 == 1
}
