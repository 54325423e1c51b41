//! Cutting lines at their junctions, and chaining the pieces where nothing branches.
//!
//! Piece `p` has the tips `2 * p` at its first point and `2 * p + 1` at its last.

use crate::{NONE, Streets};

/// A stretch of a line between two of the streets' junctions.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) points: [u32; 2],
    pub(super) speeds: [f32; 2],
}

pub(super) struct Pieces<'a> {
    streets: &'a Streets,
    pub(super) pieces: Vec<Piece>,
    first_tips: Vec<u32>,
    tips: Vec<u32>,
    rules: Vec<Rule>,
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    None,
    Turns,
    Barrier,
}

impl<'a> Pieces<'a> {
    pub(super) fn new(streets: &'a Streets, profile: u32, speeds: &[[f32; 2]]) -> Self {
        let mut pieces = Vec::new();
        for (line, &speeds) in streets.lines.iter().zip(speeds).filter(|pair| *pair.1 != [0.0; 2]) {
            let mut first = line.points().start;
            for last in line.points().skip(1).filter(|&at| streets.junctions[at] != NONE) {
                pieces.push(Piece { points: [first as u32, last as u32], speeds });
                first = last;
            }
        }

        let points = pieces.iter().flat_map(|piece| piece.points);
        let junctions = points.map(|point| streets.junctions[point as usize]);
        let (first_tips, tips) = group(streets.junction_count(), junctions);

        let mut rules = vec![Rule::None; streets.junction_count()];
        for turn in streets.turns.iter().filter(|turn| turn.profile == profile) {
            rules[streets.junctions[turn.from as usize / 2] as usize] = Rule::Turns;
        }
        for barrier in streets.barriers.iter().filter(|barrier| barrier.profile == profile) {
            rules[barrier.junction as usize] = Rule::Barrier;
        }
        Self { streets, pieces, first_tips, tips, rules }
    }

    pub(super) fn tips_at(&self, junction: u32) -> &[u32] {
        let junction = junction as usize;
        &self.tips[self.first_tips[junction] as usize..self.first_tips[junction + 1] as usize]
    }

    pub(super) fn point(&self, tip: u32) -> usize {
        self.pieces[tip as usize / 2].points[tip as usize % 2] as usize
    }

    pub(super) fn junction(&self, tip: u32) -> u32 {
        self.streets.junctions[self.point(tip)]
    }

    /// The speeds away from a tip and towards it.
    pub(super) fn speeds(&self, tip: u32) -> [f32; 2] {
        let speeds = self.pieces[tip as usize / 2].speeds;
        [speeds[tip as usize % 2], speeds[1 - tip as usize % 2]]
    }

    pub(super) fn is_barrier(&self, junction: u32) -> bool {
        self.rules[junction as usize] == Rule::Barrier
    }

    /// Whether a street merely goes on here. Such a point is no place for a U-turn.
    pub(super) fn is_seam(&self, junction: u32) -> bool {
        let &[a, b] = self.tips_at(junction) else { return false };
        let [a, b] = [a, b ^ 1].map(|tip| self.speeds(tip).map(|speed| speed > 0.0));
        a == b && self.rules[junction as usize] == Rule::None
    }

    /// The tip that lies on a side of a point, if the profile can use that line.
    pub(super) fn tip_on(&self, side: u32) -> Option<u32> {
        let end = 1 - side as usize % 2;
        let piece =
            self.pieces.binary_search_by_key(&(side / 2), |piece| piece.points[end]).ok()?;
        Some((2 * piece + end) as u32)
    }
}

/// Sorts the indexes of `keys` by key, and gives with them where each of `count` keys starts.
pub(crate) fn group(count: usize, keys: impl Iterator<Item = u32> + Clone) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; count + 2];
    keys.clone().for_each(|key| starts[key as usize + 2] += 1);
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    let mut indexes = vec![0; starts[count + 1] as usize];
    for (index, key) in keys.enumerate() {
        let next = &mut starts[key as usize + 1];
        indexes[*next as usize] = index as u32;
        *next += 1;
    }
    starts.pop();
    (starts, indexes)
}
