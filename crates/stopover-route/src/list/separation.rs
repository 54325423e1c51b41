//! Finding the circles that a fractional path still has.

use crate::budget::Budget;
use crate::problem::outline::each;

/// A set of hubs by their stops, with this bit for the two ends.
pub(super) type Hubs = u128;
pub(super) const DEPOT: usize = 64;

/// A cut is added only if it is broken by so much.
pub(super) const BROKEN: f64 = 1e-3;

/// Sets of hubs that are entered less than once, by the phases of Stoer and Wagner's minimum cut.
/// Of a set and the rest, it gives the smaller.
pub(super) fn broken_sets(
    hubs: u64,
    flows: &[[f64; DEPOT + 1]],
    budget: &mut Budget<'_>,
) -> Vec<Hubs> {
    let (mut flows, all) = (flows.to_vec(), Hubs::from(hubs) | 1 << DEPOT);
    let mut groups: Vec<(usize, Hubs)> =
        each(hubs).chain([DEPOT]).map(|hub| (hub, 1 << hub)).collect();
    let mut broken = Vec::new();
    let merge = |groups: &mut Vec<(usize, Hubs)>,
                 flows: &mut [[f64; DEPOT + 1]],
                 [kept, gone]: [usize; 2]| {
        let ((a, _), (b, set)) = (groups[kept], groups[gone]);
        for &(other, _) in groups.iter() {
            flows[a][other] += flows[b][other];
            flows[other][a] = flows[a][other];
        }
        groups[kept].1 |= set;
        groups.remove(gone);
    };
    while groups.len() > 1 {
        budget.spent += (groups.len() * groups.len()) as u64 / 16;
        let mut ties = [0.0; DEPOT + 1];
        for at in 1..groups.len() {
            let last = &flows[groups[at - 1].0];
            groups[at..].iter().for_each(|group| ties[group.0] += last[group.0]);
            let tightest =
                (at..groups.len()).max_by(|&a, &b| ties[groups[a].0].total_cmp(&ties[groups[b].0]));
            groups.swap(at, tightest.unwrap_or(at));
        }
        let last = groups.len() - 1;
        let (hub, set) = groups[last];
        if ties[hub] < 2.0 - BROKEN {
            broken.push(if 2 * set.count_ones() <= all.count_ones() { set } else { all & !set });
        }
        merge(&mut groups, &mut flows, [last - 1, last]);
    }
    broken
}
