//! Turn restrictions through a node, or through one or more ways.

use rustc_hash::{FxHashMap, FxHashSet};
use stopover_roads::{LineId, Profile, StreetsBuilder, Vertex};

use super::batch::{Batch, Relation};
use super::conditions::timed;
use super::element::{Kind, Role, is_restriction};
use super::extract::Locations;
use super::profiles::{MODES, Mode};
use super::tags::Tags;
use crate::gather::sink::Sink;

enum Via {
    Node(Vertex),
    Ways(Vec<i64>),
}

/// The ways of a restriction need not be listed in order. Up to this many are tried in every one.
const MAX_UNORDERED: usize = 5;

struct Restriction {
    from: Vec<i64>,
    via: Via,
    to: Vec<i64>,
    /// For each mode that must obey, whether the turn is the only one allowed, and the times at
    /// which that holds, unless it always does.
    rules: Vec<(&'static Mode, bool, String)>,
}

/// A file's restrictions, waiting for their ways to become lines.
#[derive(Default)]
pub(super) struct Restrictions {
    all: Vec<Restriction>,
    lines: FxHashMap<i64, Vec<LineId>>,
}

impl Restrictions {
    pub(super) fn gather(batches: &[Batch], locations: &Locations, sink: &mut Sink) -> Self {
        let mut restrictions = Self::default();
        let relations = batches.iter().flat_map(Batch::tagged_relations);
        let mut seen = FxHashSet::default();
        let relations = relations.filter(|(it, tags)| is_restriction(tags) && seen.insert(it.id));
        for (relation, tags) in relations {
            match parse(relation, &tags, locations) {
                Ok(Some(restriction)) => {
                    let via = if let Via::Ways(ways) = &restriction.via { &ways[..] } else { &[] };
                    let ways = restriction.from.iter().chain(via).chain(&restriction.to);
                    restrictions.lines.extend(ways.map(|&way| (way, Vec::new())));
                    restrictions.all.push(restriction);
                }
                Ok(None) => {}
                Err(reason) => sink.skip(reason, None),
            }
        }
        restrictions
    }

    pub(super) fn note_line(&mut self, way: i64, line: LineId) {
        if let Some(lines) = self.lines.get_mut(&way) {
            lines.push(line);
        }
    }

    pub(super) fn apply(self, sink: &mut Sink) {
        for Restriction { from, via, to, rules } in &self.all {
            let [from, to] = [from, to].map(|ways| ways.iter().flat_map(|way| &self.lines[way]));
            let mut applied = false;
            for (&from, &to) in from.flat_map(|from| to.clone().map(move |to| (from, to))) {
                for (mode, only, times) in rules {
                    // A way that was cut at a gap is several lines, and only one has the node.
                    applied |= sink.streets().when(times, |streets| {
                        self.add(streets, (mode.profile, *only), from, via, to)
                    });
                }
            }
            if !applied {
                sink.skip(INCOMPLETE, None);
            }
        }
    }

    /// Says whether the lines meet.
    fn add(
        &self,
        streets: &mut StreetsBuilder,
        (profile, only): (Profile, bool),
        from: LineId,
        via: &Via,
        to: LineId,
    ) -> bool {
        let ways = match via {
            Via::Node(via) if only => return streets.require_turn(profile, from, *via, to).is_ok(),
            Via::Node(via) => return streets.forbid_turn(profile, from, *via, to).is_ok(),
            Via::Ways(ways) => ways,
        };
        let whole = |way| if let [line] = self.lines[way][..] { Some(line) } else { None };
        let Some(mut lines) = ways.iter().map(whole).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let mut add = |via: &[LineId]| match only {
            true => streets.require_path(profile, from, via, to).is_ok(),
            false => streets.forbid_path(profile, from, via, to).is_ok(),
        };
        if lines.len() > MAX_UNORDERED { add(&lines) } else { any_order(&mut lines, 0, &mut add) }
    }
}

/// Tries the orders of `lines` from `fixed` on, the given one first, until `fits` takes one.
fn any_order(lines: &mut [LineId], fixed: usize, fits: &mut impl FnMut(&[LineId]) -> bool) -> bool {
    if fixed == lines.len() {
        return fits(lines);
    }
    (fixed..lines.len()).any(|next| {
        lines.swap(fixed, next);
        let found = any_order(lines, fixed + 1, fits);
        lines.swap(fixed, next);
        found
    })
}

const INCOMPLETE: &str = "turn restriction whose parts are missing or do not meet";

/// `None` if the restriction is for other vehicles.
fn parse(
    relation: &Relation,
    tags: &Tags,
    locations: &Locations,
) -> Result<Option<Restriction>, &'static str> {
    let rules: Vec<_> = (MODES.into_iter())
        .flat_map(|mode| values(tags, mode).into_iter().map(move |value| (mode, value)))
        .filter_map(|(mode, (value, times))| Some((mode, is_only(value)?, times.to_owned())))
        .collect();
    if rules.is_empty() {
        return Ok(None);
    }
    let ids = |role: Role, kind: Kind| -> Vec<i64> {
        let members = relation.members.iter().filter(|m| m.role == role && m.kind == kind);
        members.map(|member| member.id).collect()
    };
    let via = match (&ids(Role::Via, Kind::Node)[..], ids(Role::Via, Kind::Way)) {
        (_, ways) if !ways.is_empty() => Via::Ways(ways),
        (&[node], _) => {
            let location = locations.of(&[node]).flatten().next().ok_or(INCOMPLETE)?;
            Via::Node(Vertex::new(node, location.point()))
        }
        _ => return Err(INCOMPLETE),
    };
    Ok(Some(Restriction {
        from: ids(Role::From, Kind::Way),
        via,
        to: ids(Role::To, Kind::Way),
        rules,
    }))
}

/// The values that bind `mode`, each with its times.
fn values<'a>(tags: &Tags<'a>, mode: &Mode) -> Vec<(&'a str, &'a str)> {
    let names_mode = |name: &str| mode.keys.contains(&name.trim());
    if tags.get("except").is_some_and(|list| list.split(';').any(names_mode)) {
        return Vec::new();
    }
    let vehicle =
        tags.get("type").and_then(|kind| kind.split_once(':')).map_or("vehicle", |it| it.1);
    let own = mode.keys.iter().map(|key| format!("restriction:{key}"));
    let keys = own.chain(names_mode(vehicle).then(|| "restriction".to_owned()));
    let mut values = keys.map(|key| {
        tags.get(&key).map(|value| (value, "")).into_iter().chain(timed(tags, &key)).collect()
    });
    values.find(|values: &Vec<_>| !values.is_empty()).unwrap_or_default()
}

/// Whether the turn is the only one allowed, or `None` if the value restricts nothing.
fn is_only(value: &str) -> Option<bool> {
    match value.split_once('_')? {
        (_, turn) if turn.ends_with("_on_red") => None,
        ("only", _) => Some(true),
        ("no", _) => Some(false),
        _ => None,
    }
}
