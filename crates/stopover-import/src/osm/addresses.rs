//! Addresses that no element has in its own tags: the street of an `associatedStreet` relation, and
//! the numbers along an `addr:interpolation` line.

use rustc_hash::FxHashMap;
use stopover_geo::{Point, Space};
use stopover_roads::Vertex;

use super::batch::{Batch, Way};
use super::element::Kind;
use super::extract::Locations;
use super::places::is_street_relation;
use super::tags::{Tags, pack_one};
use crate::gather::sink::Sink;

const INTERPOLATION: &str = "addr:interpolation";
const NUMBER: &str = "addr:housenumber";
const STREET: &str = "addr:street";

/// A line with more numbers between two houses than this is a mistake.
const MAX_BETWEEN: u32 = 1000;

/// The street of each member of a relation.
pub(super) struct Streets(FxHashMap<(Kind, i64), Box<str>>);

impl Streets {
    pub(super) fn gather(batches: &[Batch]) -> Self {
        let relations = batches.iter().flat_map(Batch::tagged_relations);
        let relations: Vec<_> = relations.filter(|(_, tags)| is_street_relation(tags)).collect();
        // A relation with no name has that of its street.
        let nameless = relations.iter().filter(|(_, tags)| !tags.has("name"));
        let members = nameless.flat_map(|(relation, _)| &relation.members);
        let mut names: FxHashMap<_, _> = members.map(|it| ((it.kind, it.id), None)).collect();
        let is_needed = !names.is_empty();
        for (way, tags) in batches.iter().filter(|_| is_needed).flat_map(Batch::tagged_ways) {
            let name = tags.get("name").filter(|_| tags.has("highway"));
            names.entry((Kind::Way, way.id)).and_modify(|own| *own = name);
        }
        let mut streets = FxHashMap::default();
        for (relation, tags) in &relations {
            let members = relation.members.iter().map(|member| (member.kind, member.id));
            let name = tags.get("name").or_else(|| members.clone().find_map(|it| names[&it]));
            streets.extend(members.filter_map(|member| Some((member, name?.into()))));
        }
        Self(streets)
    }

    /// Gives a house the street of its relation, unless it states its own.
    pub(super) fn complete<'a>(&'a self, kind: Kind, id: i64, tags: &mut Tags<'a>) {
        if let Some(street) = self.0.get(&(kind, id))
            && tags.has(NUMBER)
            && !tags.has(STREET)
        {
            tags.0.push((STREET, street));
        }
    }
}

/// Adds a place for each number on an interpolation line, with an id such as `way/7#12`.
pub(super) fn interpolate(
    batches: &[Batch],
    streets: &Streets,
    locations: &Locations,
    sink: &mut Sink,
) {
    let lines = batches.iter().flat_map(|batch| {
        batch.interpolations().map(move |(way, tags)| (way, tags, batch.nodes_of(way)))
    });
    let mut lines: Vec<_> = lines.collect();
    lines.sort_by_key(|(way, ..)| way.id);
    lines.dedup_by_key(|(way, ..)| way.id);
    let mut houses: FxHashMap<i64, String> =
        lines.iter().flat_map(|line| line.2).map(|&node| (node, String::new())).collect();
    for (node, mut tags) in
        batches.iter().filter(|_| !lines.is_empty()).flat_map(Batch::tagged_nodes)
    {
        if let Some(packed) =
            houses.get_mut(&node.id).filter(|it| it.is_empty() && tags.has(NUMBER))
        {
            streets.complete(Kind::Node, node.id, &mut tags);
            let address = tags.0.iter().filter(|tag| tag.0.starts_with("addr:"));
            address.for_each(|(key, value)| pack_one(key, value, packed));
        }
    }
    for (way, tags, nodes) in &lines {
        let mapped: Vec<_> =
            (0..nodes.len()).filter(|&at| !houses[&nodes[at]].is_empty()).collect();
        let stretches = mapped.array_windows().map(|&[from, to]| {
            let ends = [from, to].map(|at| Tags::unpack(&houses[&nodes[at]]));
            let [run] = &locations.runs(&nodes[from..=to])[..] else { return None };
            add_between(way, tags, &ends, run, sink)
        });
        if mapped.len() < 2 || stretches.filter(Option::is_none).count() > 0 {
            sink.skip("line of addresses whose ends or step cannot be read", None);
        }
    }
}

/// The numbers between two houses, each with its share of the way from the first.
fn numbers(rule: &str, [from, to]: [&str; 2]) -> Option<Vec<(String, f64)>> {
    let parts = [from, to]
        .map(|number| number.split_at(number.trim_end_matches(char::is_alphabetic).len()));
    let (stem, ends, step) = match (rule, parts) {
        ("alphabetic", [(stem, a), (same, b)]) if stem == same => {
            // The letters begin after the bare number.
            let first = if b < "a" && a < "a" { '@' } else { '`' };
            let code = |letter: &str| u32::from(letter.chars().next().unwrap_or(first));
            (Some(stem), [code(a), code(b)], 1)
        }
        (_, [(a, _), (b, _)]) => {
            let step = match rule {
                "even" | "odd" => 2,
                "all" => 1,
                other => other.parse().ok().filter(|&step| step > 0)?,
            };
            (None, [a.parse().ok()?, b.parse().ok()?], step)
        }
    };
    let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
    ((high - low) / step <= MAX_BETWEEN && (high - low) % step == 0).then_some(())?;
    let each = (low..high).step_by(step as usize).skip(1).filter_map(|at| {
        let number = match stem {
            Some(stem) => format!("{stem}{}", char::from_u32(at)?),
            None => at.to_string(),
        };
        Some((number, f64::from(at.abs_diff(ends[0])) / f64::from(high - low)))
    });
    Some(each.collect())
}

fn along(run: &[Vertex], share: f64) -> Point {
    let steps = || {
        run.array_windows()
            .map(|[a, b]| (a.point(), b.point(), Space::Sphere.distance(a.point(), b.point())))
    };
    let mut left = share * steps().map(|(.., length)| length).sum::<f64>();
    for (a, b, length) in steps() {
        if left < length {
            let mix = |a: f64, b: f64| a + (b - a) * left / length;
            return Point::new(mix(a.x(), b.x()), mix(a.y(), b.y()));
        }
        left -= length;
    }
    run[run.len() - 1].point()
}

fn add_between(
    way: &Way,
    own: &Tags,
    [from, to]: &[Tags; 2],
    run: &[Vertex],
    sink: &mut Sink,
) -> Option<()> {
    let numbers = numbers(own.get(INTERPOLATION)?, [from.get(NUMBER)?, to.get(NUMBER)?])?;
    // What the two houses do not disagree on holds between them.
    let agreed = from.0.iter().chain(&to.0).filter(|(key, value)| {
        [from, to].iter().all(|end| end.get(key).is_none_or(|other| other == *value))
    });
    let is_shared = |key: &str| {
        key.starts_with("addr:") && !["addr:housename", "addr:unit", NUMBER].contains(&key)
    };
    let mut tags: Vec<_> =
        own.0.iter().chain(agreed).filter(|tag| is_shared(tag.0)).copied().collect();
    tags.sort_by_key(|tag| tag.0);
    tags.dedup_by_key(|tag| tag.0);
    for (number, share) in numbers {
        let tags = tags.iter().copied().chain([(NUMBER, &*number)]);
        sink.place(&format!("way/{}#{number}", way.id), along(run, share), tags, None);
    }
    Some(())
}
