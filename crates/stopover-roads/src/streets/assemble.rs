//! Finding the junctions of a builder's lines, and putting both in Hilbert order.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use stopover_geo::box_tree::{BoxTree, extent};
use stopover_geo::store::Column;
use stopover_geo::{Bounds, Point, hilbert_key};

use super::draft::{Draft, Mark};
use super::obstacles::Obstacles;
use super::records::{Barrier, Delay, GateChange, LineRecord, Turn, ViaStep};
use super::rules::Rules;
use super::store::{FORMAT, Streets};
use super::street::Vertex;
use crate::ids::NONE;

pub(super) fn assemble(mut draft: Draft) -> Streets {
    let bounds = Bounds::around(draft.points.iter().copied());
    let frame = bounds.unwrap_or(Bounds::new(Point::default(), Point::default()));
    let (junctions, junction_count, marks) = find_junctions(&draft, frame);
    draft.ids = Vec::new();

    let range = |line: usize| {
        let points = &draft.lines[line].points;
        points.start as usize..points.end as usize
    };
    let around = |line| Bounds::around(draft.points[range(line)].iter().copied()).unwrap_or(frame);
    let mut order: Vec<_> = (0..draft.lines.len())
        .into_par_iter()
        .map(|line| (draft.lines[line].class, hilbert_key(frame, around(line).centre()), line))
        .collect();
    order.par_sort_unstable();
    let order: Vec<usize> = order.into_iter().map(|(.., line)| line).collect();

    let mut new_starts = vec![0; order.len()];
    let mut lines = Vec::with_capacity(order.len());
    let mut points = Vec::with_capacity(draft.points.len());
    let mut point_junctions = Vec::with_capacity(draft.points.len());
    for &line in &order {
        let (own, start) = (&draft.lines[line], points.len() as u32);
        new_starts[line] = start;
        points.extend_from_slice(&draft.points[range(line)]);
        point_junctions.extend_from_slice(&junctions[range(line)]);
        let end = points.len() as u32;
        lines.push(LineRecord { start, end, name: own.name, class: own.class as u32 });
    }

    let moved = |side: u32| {
        let line = draft.lines.partition_point(|line| line.points.end <= side / 2);
        side - 2 * draft.lines[line].points.start + 2 * new_starts[line]
    };
    let turns =
        draft.turns.iter().map(|&turn| Turn { from: moved(turn.from), to: moved(turn.to), ..turn });
    let uses = (draft.uses.iter())
        .flat_map(|uses| order.iter().map(|&line| uses.get(line).copied().unwrap_or_default()));
    let (speeds, usages): (Vec<_>, Vec<_>) = uses.unzip();
    let marked = |kind| column(marks.iter().filter(|mark| mark.1 == kind).map(|mark| mark.0));
    let renumber = |line: &mut u32| {
        *line = lines.partition_point(|it| it.start < new_starts[*line as usize]) as u32;
    };
    draft.closures.iter_mut().for_each(|closure| renumber(&mut closure.line));
    draft.closures.sort_unstable();
    draft.changes.iter_mut().for_each(|change| renumber(&mut change.case.line));
    draft.changes.sort_by_key(|change| (change.case.profile, change.case.line));
    draft.signs.iter_mut().for_each(|sign| renumber(&mut sign.line));
    draft.signs.sort_unstable_by_key(|sign| (sign.line, sign.direction));
    let rules = Rules {
        closures: draft.closures.clone().into(),
        changes: draft.changes.clone().into(),
        signs: draft.signs.clone().into(),
        tolls: marked(Mark::Toll),
        gate_changes: column(marks.iter().filter_map(|&(gate, mark)| match mark {
            Mark::Hours { condition, is_open } => {
                Some(GateChange { gate, condition, is_open: is_open.into() })
            }
            _ => None,
        })),
        exits: column(marks.iter().filter_map(|&(at, mark)| match mark {
            Mark::Exit(name) => Some([at.junction, name]),
            _ => None,
        })),
        details: column(order.iter().map(|&line| draft.lines[line].detail)),
        usages: usages.into(),
        turn_times: draft.turn_times.clone().into(),
        gates: marked(Mark::Gate),
        delays: column(marks.iter().filter_map(
            |&(Barrier { profile, junction }, mark)| match mark {
                Mark::Delay { time, hazard } => Some(Delay { profile, junction, time, hazard }),
                _ => None,
            },
        )),
        vias: column(draft.vias.iter().map(|&step| ViaStep { side: moved(step.side), ..step })),
    };

    let mut names: Vec<_> = draft.names.iter().map(|(name, &index)| (index, name)).collect();
    names.sort_unstable();
    let (mut name_bytes, mut name_starts) = (Vec::new(), vec![0]);
    for (_, name) in names {
        name_bytes.extend_from_slice(name.as_bytes());
        name_starts.push(name_bytes.len() as u64);
    }

    Streets {
        format: FORMAT,
        space: draft.space,
        bounds,
        junction_count,
        tree: BoxTree::new(order.par_iter().map(|&line| extent(around(line))).collect()),
        lines: lines.into(),
        points: points.into(),
        junctions: point_junctions.into(),
        name_starts: name_starts.into(),
        name_bytes: name_bytes.into(),
        speeds: speeds.into(),
        barriers: marked(Mark::Barrier),
        rules,
        turns: column(turns),
        profiles: draft.profiles,
        heights: Column::default(),
        obstacles: Obstacles::new(draft.obstacles, frame),
    }
}

fn column<T: Send + Sync + 'static>(items: impl Iterator<Item = T>) -> Column<T> {
    items.collect::<Vec<_>>().into()
}

/// Each point's junction, the number of junctions, and the marks that lie on lines, in order.
///
/// A junction is a vertex that is shared, ends a line, or has a mark or a turn restriction.
fn find_junctions(draft: &Draft, frame: Bounds) -> (Vec<u32>, u32, Vec<(Barrier, Mark)>) {
    // Sorting short hashes brings equal locations together in a third of the memory of whole keys.
    let hash = |point| FxBuildHasher.hash_one(draft.location(point).map(mix)) as u32;
    let mut hashed: Vec<(u32, u32)> =
        draft.points.par_iter().enumerate().map(|(at, &point)| (hash(point), at as u32)).collect();
    hashed.par_sort_unstable();

    // First, each point of a junction is given the index of one of them, their leader.
    let mut junctions = vec![NONE; draft.points.len()];
    let location = |&(_, at): &(u32, u32)| draft.location(draft.points[at as usize]);
    let id = |&(_, at): &(u32, u32)| draft.ids[at as usize];
    for run in hashed.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
        run.sort_unstable_by_key(|entry| (location(entry), id(entry), entry.1));
        for together in run.chunk_by(|a, b| location(a) == location(b)) {
            let joins_all = id(&together[0]) == Vertex::ANONYMOUS;
            for same in together.chunk_by(|a, b| joins_all || id(a) == id(b)) {
                if same.len() > 1 {
                    same.iter().for_each(|&(_, at)| junctions[at as usize] = same[0].1);
                }
            }
        }
    }

    let mut marks = Vec::new();
    for (number, &(_, vertex, _)) in draft.marks.iter().enumerate() {
        let wanted = hash(vertex.point);
        let run = hashed[hashed.partition_point(|entry| entry.0 < wanted)..].iter();
        let points = run.take_while(|entry| entry.0 == wanted).map(|entry| entry.1);
        marks.extend(points.filter(|&at| draft.is_at(at as usize, vertex)).map(|at| (number, at)));
    }
    drop(hashed);
    let ends = draft.lines.iter().flat_map(|line| [line.points.start, line.points.end - 1]);
    let vias = (draft.turns.iter().map(|turn| turn.from / 2))
        .chain(draft.vias.iter().map(|step| step.side / 2));
    for at in ends.chain(vias).chain(marks.iter().map(|&(_, at)| at)) {
        if junctions[at as usize] == NONE {
            junctions[at as usize] = at;
        }
    }

    let mut leaders: Vec<(u64, u32)> = (junctions.par_iter().enumerate())
        .filter(|&(at, &leader)| leader as usize == at)
        .map(|(at, &leader)| (hilbert_key(frame, draft.points[at]), leader))
        .collect();
    leaders.par_sort_unstable();
    let mut numbers = vec![NONE; junctions.len()];
    for (number, &(_, leader)) in leaders.iter().enumerate() {
        numbers[leader as usize] = number as u32;
    }
    junctions.par_iter_mut().filter(|at| **at != NONE).for_each(|at| *at = numbers[*at as usize]);

    let placed = |&(number, at): &(usize, u32)| {
        let (profile, _, mark) = draft.marks[number];
        (Barrier { profile, junction: junctions[at as usize] }, mark)
    };
    let mut marks: Vec<_> = marks.iter().map(placed).collect();
    marks.sort_by_key(|mark| mark.0);
    marks.dedup();
    (junctions, leaders.len() as u32, marks)
}

/// Round numbers differ only in their high bits, which a multiplying hash does not spread.
fn mix(bits: u64) -> u64 {
    bits ^ bits >> 32
}
