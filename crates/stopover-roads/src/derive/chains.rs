//! Cutting lines at their junctions, and chaining the pieces where nothing branches or changes.
//!
//! Piece `p` has the tips `2 * p` at its first point and `2 * p + 1` at its last.

use rustc_hash::FxHashMap;

use crate::graph::Flags;
use crate::group::group;
use crate::ids::NONE;
use crate::streets::Uses;
use crate::streets::records::Usage;
use crate::{Class, Feature, Streets};

/// A stretch of a line between two of the streets' junctions.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) points: [u32; 2],
    pub(super) line: u32,
    pub(super) flags: Flags,
}

pub(super) struct Pieces<'a> {
    streets: &'a Streets,
    pub(super) uses: Uses<'a>,
    pub(super) pieces: Vec<Piece>,
    first_tips: Vec<u32>,
    tips: Vec<u32>,
    rules: Vec<Rule>,
    /// The seconds of time and of further effort at some junctions.
    delays: FxHashMap<u32, [f32; 2]>,
}

/// What a profile meets at a junction. Of several, the last holds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Rule {
    None,
    /// A restriction through lines passes it.
    Via,
    Turns,
    Gate,
    Barrier,
}

impl<'a> Pieces<'a> {
    pub(super) fn new(streets: &'a Streets, uses: Uses<'a>) -> Self {
        let mut pieces = Vec::new();
        for ((record, &speeds), line) in streets.lines.iter().zip(uses.speeds).zip(0..) {
            if speeds == [0.0; 2] {
                continue;
            }
            let (flags, mut first) = (flags(streets, uses, line), record.points().start);
            for last in record.points().skip(1).filter(|&at| streets.junctions[at] != NONE) {
                pieces.push(Piece { points: [first as u32, last as u32], line, flags });
                first = last;
            }
        }

        let points = pieces.iter().flat_map(|piece| piece.points);
        let junctions = points.map(|point| streets.junctions[point as usize]);
        let (first_tips, tips) = group(streets.junction_count(), junctions);

        let at_side = |side: u32| streets.junctions[side as usize / 2];
        let vias = streets.rules.vias.iter().map(|via| (via.profile, at_side(via.side), Rule::Via));
        let turns =
            streets.turns.iter().map(|turn| (turn.profile, at_side(turn.from), Rule::Turns));
        let gates =
            streets.rules.gates.iter().map(|gate| (gate.profile, gate.junction, Rule::Gate));
        let barriers =
            streets.barriers.iter().map(|bar| (bar.profile, bar.junction, Rule::Barrier));
        let mut rules = vec![Rule::None; streets.junction_count()];
        for (profile, junction, rule) in vias.chain(turns).chain(gates).chain(barriers) {
            if profile == uses.profile {
                rules[junction as usize] = rule;
            }
        }
        let mut delays = FxHashMap::<u32, [f32; 2]>::default();
        for delay in streets.rules.delays.iter().filter(|delay| delay.profile == uses.profile) {
            let sum = delays.entry(delay.junction).or_default();
            *sum = [sum[0] + delay.time, sum[1] + delay.hazard];
        }
        Self { streets, uses, pieces, first_tips, tips, rules, delays }
    }

    pub(super) fn tips_at(&self, junction: u32) -> &[u32] {
        let junction = junction as usize;
        &self.tips[self.first_tips[junction] as usize..self.first_tips[junction + 1] as usize]
    }

    pub(super) fn piece(&self, tip: u32) -> &Piece {
        &self.pieces[tip as usize / 2]
    }

    pub(super) fn point(&self, tip: u32) -> usize {
        self.piece(tip).points[tip as usize % 2] as usize
    }

    pub(super) fn junction(&self, tip: u32) -> u32 {
        self.streets.junctions[self.point(tip)]
    }

    /// The speeds away from a tip and towards it.
    pub(super) fn speeds(&self, tip: u32) -> [f32; 2] {
        let speeds = self.uses.speeds[self.piece(tip).line as usize];
        [speeds[tip as usize % 2], speeds[1 - tip as usize % 2]]
    }

    pub(super) fn rule(&self, junction: u32) -> Rule {
        self.rules[junction as usize]
    }

    /// Whether the pieces that meet here are not joined.
    pub(super) fn is_blocked(&self, junction: u32) -> bool {
        self.rule(junction) >= Rule::Gate
    }

    pub(super) fn delay(&self, tip: u32) -> [f32; 2] {
        self.delays.get(&self.junction(tip)).copied().unwrap_or_default()
    }

    /// Whether a street merely goes on here. Such a point is no place for a U-turn.
    pub(super) fn is_bend(&self, junction: u32) -> bool {
        let &[a, b] = self.tips_at(junction) else { return false };
        let [a, b] = [a, b ^ 1].map(|tip| self.speeds(tip).map(|speed| speed > 0.0));
        a == b && self.rule(junction) <= Rule::Via
    }

    /// Whether it also goes on unchanged, so that one edge can run through.
    pub(super) fn is_seam(&self, junction: u32) -> bool {
        let flags = |at: usize| self.piece(self.tips_at(junction)[at]).flags;
        self.is_bend(junction)
            && self.rule(junction) == Rule::None
            && flags(0) == flags(1)
            && !flags(0).meets(Flags::CONDITIONAL)
    }

    /// The tip that lies on a side of a point, if the profile can use that line.
    pub(super) fn tip_on(&self, side: u32) -> Option<u32> {
        let end = 1 - side as usize % 2;
        let piece =
            self.pieces.binary_search_by_key(&(side / 2), |piece| piece.points[end]).ok()?;
        Some((2 * piece + end) as u32)
    }

    /// The tips by which the pieces of a line are entered, from `tip` to the line's end.
    pub(super) fn rest_of_line(&self, tip: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(tip), move |&last| {
            let next = if last % 2 == 0 { last + 2 } else { last.checked_sub(2)? };
            (self.pieces.get(next as usize / 2)?.line == self.piece(tip).line).then_some(next)
        })
    }
}

fn flags(streets: &Streets, uses: Uses<'_>, line: u32) -> Flags {
    let (detail, usage) = (streets.detail(line), uses.usage(line));
    let flags = Flags::STEPS.when(detail.has(Feature::Steps))
        | Flags::FERRY.when(streets.lines[line as usize].class() == Class::Ferry)
        | Flags::TOLL.when(detail.has(Feature::Toll))
        | Flags::MOTORWAY.when(detail.has(Feature::Motorway))
        | Flags::UNPAVED.when(detail.has(Feature::Unpaved))
        | Flags::ONE_WAY.when(uses.speeds[line as usize].contains(&0.0))
        | Flags::PUSHED.when(usage.is(Usage::PUSHED))
        | Flags::CONDITIONAL.when(!streets.closures(uses.profile, line).is_empty())
        | Flags::FAST.when(usage.is(Usage::NO_U_TURN));
    flags.at_level(usage.access)
}
