//! The sea, from coastlines.
//!
//! OpenStreetMap draws no sea, only coasts that have it on their right. In an extract they end in
//! the open, so they are led out to a frame round the map, and closed along that.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use stopover_geo::ground::{Coord, twice_area, winding};

/// With more loose ends than this, a coast is too broken to tell where the sea is.
const MOST_CHAINS: usize = 1000;

/// Piers, bridges and ferries put some streets in the sea, but not more than this share.
const MOST_AFLOAT: f64 = 0.2;

const WORLD: [i64; 2] = [1_800_000_000, 900_000_000];

pub(super) fn gap(a: Coord, b: Coord) -> f64 {
    (f64::from(a[0]) - f64::from(b[0])).hypot(f64::from(a[1]) - f64::from(b[1]))
}

/// The rings of the sea and its islands, or `None` if that would flood the points of `land`.
pub(super) fn sea(coasts: &[Vec<Coord>], land: &[Coord]) -> Option<Vec<Vec<Coord>>> {
    let (mut rings, open): (Vec<_>, Vec<_>) =
        joined(coasts).into_iter().partition(|chain| chain.first() == chain.last());
    if open.len() > MOST_CHAINS {
        return None;
    }
    let all = || coasts.iter().flatten().chain(land).copied();
    let frame = Frame::around(all()).grown();
    let map =
        if land.len() > 2 { Frame::around(land.iter().copied()) } else { Frame::around(all()) };
    let (closed, is_framed) = closed(&open, map, frame);
    rings.extend(closed);
    let largest =
        rings.iter().map(|ring| twice_area(ring)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    if !is_framed && largest? < 0.0 {
        rings.push(frame.corners().to_vec());
    }
    let is_wet = |&&point: &&Coord| rings.iter().map(|ring| winding(ring, point)).sum::<i32>() != 0;
    let afloat = land.par_iter().filter(is_wet).count();
    (afloat as f64 <= MOST_AFLOAT * land.len() as f64).then_some(rings)
}

/// The coasts end to end, and turned to have the sea on their left.
fn joined(coasts: &[Vec<Coord>]) -> Vec<Vec<Coord>> {
    let starts: FxHashMap<Coord, usize> = coasts.iter().map(|coast| coast[0]).zip(0..).collect();
    let next = |at: usize| starts.get(coasts[at].last()?).copied();
    let mut follows = vec![false; coasts.len()];
    (0..coasts.len()).filter_map(next).for_each(|at| follows[at] = true);
    let (mut is_used, mut chains) = (vec![false; coasts.len()], Vec::new());
    for first in (0..coasts.len()).filter(|&at| !follows[at]).chain(0..coasts.len()) {
        let parts = std::iter::successors(Some(first), |&at| next(at));
        let parts = parts.take_while(|&at| !std::mem::replace(&mut is_used[at], true));
        let mut chain: Vec<_> = parts.flat_map(|at| coasts[at].iter().copied()).collect();
        chain.reverse();
        chains.extend((!chain.is_empty()).then_some(chain));
    }
    chains
}

/// Rings from open chains, and whether any of them runs along the frame.
fn closed(chains: &[Vec<Coord>], map: Frame, frame: Frame) -> (Vec<Vec<Coord>>, bool) {
    let (start, end) = (|at: usize| chains[at][0], |at: usize| chains[at][chains[at].len() - 1]);
    // What follows each chain, and the points on the way there.
    let mut links: Vec<Option<(usize, Vec<Coord>)>> = vec![None; chains.len()];
    let mut is_reached = vec![false; chains.len()];

    // Two ends that are nearer to each other than to the map's edge are a gap in the coast.
    let pairs = (0..chains.len()).flat_map(|from| (0..chains.len()).map(move |to| (from, to)));
    let depth = |point| map.nearest_side(point).1.max(0.0);
    let mut gaps: Vec<_> = (pairs.map(|(from, to)| (gap(end(from), start(to)), from, to)))
        .filter(|&(gap, from, to)| gap < depth(end(from)).min(depth(start(to))))
        .collect();
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, from, to) in gaps {
        if links[from].is_none() && !std::mem::replace(&mut is_reached[to], true) {
            links[from] = Some((to, Vec::new()));
        }
    }

    let is_framed = is_reached.contains(&false);
    let outside = |point| frame.reached_from(point, map.nearest_side(point).0);
    for (from, link) in links.iter_mut().enumerate().filter(|(_, link)| link.is_none()) {
        let (exit, left_at) = outside(end(from));
        let ahead = |at: f64| (at - left_at).rem_euclid(4.0);
        let entries = (0..chains.len()).filter(|&to| !is_reached[to]);
        let entries = entries.map(|to| (to, outside(start(to))));
        let first = entries.min_by(|a, b| ahead(a.1.1).total_cmp(&ahead(b.1.1)));
        let Some((to, (entry, back_at))) = first else { continue };
        let passed = left_at as usize + 1..=(left_at + ahead(back_at)) as usize;
        let corners = passed.map(|corner| frame.corners()[corner % 4]);
        *link = Some((to, [exit].into_iter().chain(corners).chain([entry]).collect()));
        is_reached[to] = true;
    }

    let ring = |mut at: usize| {
        let mut ring = Vec::new();
        while let Some((next, between)) = links[at].take() {
            ring.extend(chains[at].iter().chain(&between));
            at = next;
        }
        (!ring.is_empty()).then_some(ring)
    };
    ((0..chains.len()).filter_map(ring).collect(), is_framed)
}

/// A box. Its sides are numbered anticlockwise from the southern one.
#[derive(Clone, Copy)]
struct Frame {
    low: Coord,
    high: Coord,
}

impl Frame {
    fn around(points: impl Iterator<Item = Coord>) -> Self {
        points.fold(
            Self { low: [i32::MAX; 2], high: [i32::MIN; 2] },
            |Self { low, high }, point| Self {
                low: [0, 1].map(|axis| low[axis].min(point[axis])),
                high: [0, 1].map(|axis| high[axis].max(point[axis])),
            },
        )
    }

    /// With as much again on each side, so that the sea does not end at the shore.
    fn grown(self) -> Self {
        let side = |axis: usize| i64::from(self.high[axis].abs_diff(self.low[axis]));
        let moved = |corner: Coord, by: i64| {
            [0, 1]
                .map(|axis| (i64::from(corner[axis]) + by).clamp(-WORLD[axis], WORLD[axis]) as i32)
        };
        let margin = side(0).max(side(1)) + 1;
        Self { low: moved(self.low, -margin), high: moved(self.high, margin) }
    }

    /// The one at which each side begins.
    fn corners(self) -> [Coord; 4] {
        [self.low, [self.high[0], self.low[1]], self.high, [self.low[0], self.high[1]]]
    }

    /// The side by which a point would leave, and how far inside that side it lies.
    fn nearest_side(self, point: Coord) -> (usize, f64) {
        let [[x, y], [west, south], [east, north]] =
            [point, self.low, self.high].map(|point| point.map(f64::from));
        let depths = [y - south, east - x, north - y, x - west].into_iter().enumerate();
        depths.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// The point of a side that faces `point`, and its place on the way round, from 0 to 4.
    fn reached_from(self, mut point: Coord, side: usize) -> (Coord, f64) {
        let (from, to) = (self.corners()[side], self.corners()[(side + 1) % 4]);
        point[1 - side % 2] = from[1 - side % 2];
        (point, side as f64 + gap(from, point) / gap(from, to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_wet(sea: &[Vec<Coord>], point: Coord) -> bool {
        sea.iter().map(|ring| winding(ring, point)).sum::<i32>() != 0
    }

    #[test]
    fn the_sea_lies_right_of_a_coast_that_is_clipped_and_broken() {
        let turns: [fn(Coord) -> Coord; 4] =
            [|p| p, |[x, y]| [-y, x], |[x, y]| [-x, -y], |[x, y]| [y, -x]];
        for turn in turns {
            // Eastwards, round a cape with a gap in it, and with an island off it.
            let coasts = [
                &[[60, -40], [60, 0], [100, 0]][..],
                &[[-100, 0], [0, 0]],
                &[[0, 0], [40, 0], [40, 20]],
                &[[42, 22], [50, 22], [50, -40], [60, -40]],
                &[[0, -50], [10, -50], [10, -40], [0, -50]],
            ];
            let coasts = coasts.map(|coast| coast.iter().copied().map(turn).collect());
            let land = [[-90, 10], [90, 10], [0, 90], [55, -38]].map(turn);
            let sea = sea(&coasts, &land).unwrap();
            for wet in [[-50, -10], [45, 10], [80, -10], [0, -200], [-200, -10]] {
                assert!(is_wet(&sea, turn(wet)), "{:?}", turn(wet));
            }
            for dry in [[-50, 10], [55, -20], [8, -47], [0, 200], [200, 10]] {
                assert!(!is_wet(&sea, turn(dry)), "{:?}", turn(dry));
            }
        }
    }

    #[test]
    fn an_island_has_sea_all_round() {
        let sea = sea(&[vec![[0, 0], [90, 0], [0, 90], [0, 0]]], &[[10, 10]]).unwrap();
        assert!(is_wet(&sea, [-10, 40]) && is_wet(&sea, [80, 80]) && !is_wet(&sea, [20, 20]));
    }

    #[test]
    fn a_coast_that_runs_the_wrong_way_floods_no_town() {
        assert_eq!(sea(&[vec![[100, 0], [-100, 0]]], &[[-90, 10], [90, 10], [0, 90]]), None);
    }
}
