//! Smoothing heights along a web of lines.
//!
//! The result minimises the integral of `(height - ground)² + (REACH × slope)²` over all lines, so
//! those that meet agree on the height there. Where a line is off the ground only its slope counts,
//! which makes it even. Each chain is first reduced to an equation for each of its ends, as in the
//! Thomas algorithm, and those are solved by conjugate gradients.

use std::ops::Range;

/// The metres over which a bump in the ground fades, along most lines and along loose ones.
const REACH: f64 = 50.0;
const LOOSE_REACH: f64 = 5.0;

/// The solver stops once no junction is pulled by more than so many metres, or after so many rounds.
const SETTLED: f64 = 1e-5;
const MOST_ROUNDS: usize = 1000;

/// Two or more samples in a row.
pub(super) struct Chain {
    pub(super) samples: Range<usize>,
    /// The nodes at its first sample and its last, which other chains may share.
    pub(super) ends: [u32; 2],
    /// Whether it is off the ground, and so runs evenly between its ends.
    pub(super) is_even: bool,
    /// Whether its ends may lie at very different heights, as those of stairs do. It must be even.
    pub(super) is_loose: bool,
}

/// `own × height = far × the height at the chain's other end + rest`
#[derive(Clone, Copy)]
struct Equation {
    own: f64,
    far: f64,
    rest: f64,
}

/// The equation of each sample after the first of `order`, if the chain ended there. With each
/// comes how stiff the segment up to it is.
fn sweep(
    chain: &Chain,
    order: impl Iterator<Item = usize> + Clone,
    gaps: &[f32],
    ground: &[f32],
) -> impl Iterator<Item = (Equation, f64)> {
    let (is_even, mut last) = (chain.is_even, None::<Equation>);
    let reach = if chain.is_loose { LOOSE_REACH } else { REACH };
    order.clone().zip(order.skip(1)).map(move |(before, at)| {
        let length = f64::from(gaps[before.max(at)]).max(0.05);
        let (stiffness, weight) =
            (reach * reach / length, if is_even { 0.0 } else { length / 2.0 });
        let [own, far, rest] = last.map_or([1.0, 1.0, 0.0], |last| {
            let share = 1.0 / (last.own + weight + stiffness);
            [last.own + weight, last.far, last.rest + weight * f64::from(ground[before])]
                .map(|term| term * share)
        });
        let equation = Equation {
            own: stiffness * own + weight,
            far: stiffness * far,
            rest: stiffness * rest + weight * f64::from(ground[at]),
        };
        (*last.insert(equation), stiffness)
    })
}

/// Smooths the `heights` of all chains. `gaps` has the metres up to each sample.
pub(super) fn smooth(chains: &[Chain], nodes: usize, gaps: &[f32], heights: &mut [f32]) {
    let (mut diagonal, mut rests, mut levels) =
        (vec![f64::MIN_POSITIVE; nodes], vec![0.0; nodes], vec![0.0; nodes]);
    let mut links = Vec::with_capacity(chains.len());
    for chain in chains {
        let (range, ends) = (chain.samples.clone(), chain.ends.map(|end| end as usize));
        let backwards = sweep(chain, range.clone().rev(), gaps, heights).last();
        let forwards = sweep(chain, range.clone(), gaps, heights).last();
        let equations = backwards.into_iter().chain(forwards);
        for ((end, at), (equation, _)) in
            ends.into_iter().zip([range.start, range.end - 1]).zip(equations)
        {
            diagonal[end] += equation.own;
            rests[end] += equation.rest;
            levels[end] = f64::from(heights[at]);
        }
        links.extend(forwards.map(|(equation, _)| (ends, equation.far)));
    }
    solve(&diagonal, &links, &rests, &mut levels);

    for chain in chains {
        let ([first, mut next], range) = (chain.ends.map(|it| levels[it as usize]), &chain.samples);
        let all: Vec<_> = sweep(chain, range.clone(), gaps, heights).collect();
        for (at, [(equation, _), (_, stiffness)]) in all.array_windows().enumerate().rev() {
            let height = &mut heights[range.start + at + 1];
            let weight = if chain.is_even { 0.0 } else { REACH * REACH / stiffness / 2.0 };
            next = (equation.far * first
                + equation.rest
                + weight * f64::from(*height)
                + stiffness * next)
                / (equation.own + weight + stiffness);
            *height = next as f32;
        }
    }
    // Two chains of one line share a sample, so the ends change last.
    for Chain { samples, ends, .. } in chains {
        heights[samples.start] = levels[ends[0] as usize] as f32;
        heights[samples.end - 1] = levels[ends[1] as usize] as f32;
    }
}

/// Improves `levels` until, for each node, its diagonal term less its links' terms is its rest.
fn solve(diagonal: &[f64], links: &[([usize; 2], f64)], rests: &[f64], levels: &mut [f64]) {
    let apply = |vector: &[f64]| {
        let mut product: Vec<_> = diagonal.iter().zip(vector).map(|(a, b)| a * b).collect();
        for &([a, b], weight) in links {
            product[a] -= weight * vector[b];
            product[b] -= weight * vector[a];
        }
        product
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut residual: Vec<_> = rests.iter().zip(apply(levels)).map(|(a, b)| a - b).collect();
    let (mut direction, mut last) = (vec![0.0; levels.len()], f64::INFINITY);
    for _ in 0..MOST_ROUNDS {
        let pulls: Vec<_> = residual.iter().zip(diagonal).map(|(a, b)| a / b).collect();
        if pulls.iter().all(|pull| pull.abs() < SETTLED) {
            break;
        }
        let size = dot(&residual, &pulls);
        direction.iter_mut().zip(&pulls).for_each(|(way, pull)| *way = pull + *way * size / last);
        let product = apply(&direction);
        let step = size / dot(&direction, &product);
        if !step.is_finite() {
            break;
        }
        levels.iter_mut().zip(&direction).for_each(|(level, way)| *level += step * way);
        residual.iter_mut().zip(&product).for_each(|(rest, part)| *rest -= step * part);
        last = size;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sample_is_in_balance_between_the_ground_and_its_neighbours() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let levels: Vec<_> = (0..rng.usize(2..8)).map(|_| 500.0 * rng.f32()).collect();
            let (mut chains, mut gaps, mut ground) = (Vec::new(), Vec::new(), Vec::new());
            for number in 0..rng.usize(1..12) {
                let (ends, first) = ([0; 2].map(|_| rng.usize(..levels.len())), ground.len());
                ground.push(levels[ends[0]]);
                ground.extend((0..rng.usize(..6)).map(|_| 500.0 * rng.f32()));
                ground.push(levels[ends[1]]);
                gaps.resize_with(ground.len(), || 1.0 + 30.0 * rng.f32());
                let (ends, is_even) = (ends.map(|end| end as u32), number % 3 == 2);
                chains.push(Chain { samples: first..ground.len(), ends, is_even, is_loose: false });
            }
            let mut heights = ground.clone();
            smooth(&chains, levels.len(), &gaps, &mut heights);

            // The force on each node and then on each other sample, and how firmly it is held.
            let mut forces = vec![[0.0, 1e-9]; levels.len() + ground.len()];
            for Chain { samples, ends, is_even, .. } in &chains {
                for (at, other) in
                    samples.clone().skip(1).flat_map(|at| [(at, at - 1), (at - 1, at)])
                {
                    let end = [samples.start, samples.end - 1].iter().position(|&it| it == at);
                    let force =
                        &mut forces[end.map_or(levels.len() + at, |end| ends[end] as usize)];
                    let length = gaps[at.max(other)];
                    let (weight, stiffness) =
                        (if *is_even { 0.0 } else { length / 2.0 }, 2500.0 / length);
                    force[0] += weight * (ground[at] - heights[at])
                        + stiffness * (heights[other] - heights[at]);
                    force[1] += weight + stiffness;
                }
            }
            assert!(forces.iter().all(|[force, hold]| (force / hold).abs() < 1e-3), "seed {seed}");
        }
    }
}
