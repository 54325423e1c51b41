//! Laying streets over the ground.

use std::ops::Range;

use stopover_geo::{Point, Space};

use super::class::{Class, Feature};
use super::records::{LineRecord, Turn, ViaStep};
use super::smoothing::{Chain, smooth};
use super::store::Streets;
use crate::geometry::{LONGEST_SEGMENT, between, corners};
use crate::ids::NONE;

/// The ground is sampled every so many metres, which is the grain of the finest worldwide models.
const SPACING: f64 = 30.0;

/// A sample becomes a point of its line if the line would otherwise miss it by so many metres.
const TOLERANCE: f64 = 1.0;

/// The streets' points, and samples between them.
#[derive(Default)]
struct Samples {
    points: Vec<Point>,
    /// Each one's position among the streets' points, or `NONE`.
    origins: Vec<u32>,
    /// The metres from the one before on its line.
    gaps: Vec<f32>,
    lines: Vec<Range<usize>>,
}

impl Streets {
    /// These streets with heights, by which walking and cycling take longer uphill. `ground` gives the
    /// metres above the sea at each of some points, or NaN where it does not know. Streets there stay
    /// flat, and so do all on a plane.
    ///
    /// The heights are smoothed along the streets. A [tunnel](Feature::Tunnel), a
    /// [bridge](Feature::Bridge), an [indoor](Feature::Indoor) passage, a flight of steps or a ferry runs evenly between its ends.
    ///
    /// # Errors
    /// When `ground` fails.
    pub fn with_heights<E>(
        &self,
        ground: impl FnOnce(&[Point]) -> Result<Vec<f32>, E>,
    ) -> Result<Self, E> {
        if self.space == Space::Plane {
            return Ok(self.clone());
        }
        let samples = self.samples();
        let mut heights = ground(&samples.points)?;
        heights.resize(samples.points.len(), f32::NAN);
        heights.iter_mut().filter(|height| height.is_infinite()).for_each(|it| *it = f32::NAN);
        let (chains, nodes) = self.chains(&samples, &mut heights);
        if chains.is_empty() {
            return Ok(self.clone());
        }
        smooth(&chains, nodes, &samples.gaps, &mut heights);
        Ok(self.redrawn(&samples, &heights))
    }

    /// Whether any line has [heights](Self::with_heights).
    pub fn has_heights(&self) -> bool {
        !self.heights.is_empty()
    }

    /// The share of the streets' length that has heights, from 0 to 1. It takes a pass over all points.
    pub fn share_with_heights(&self) -> f64 {
        let mut lengths = [0.0; 2];
        for line in self.lines.iter().filter(|line| line.class() != Class::Ferry) {
            let heights = self.heights.get(line.points()).unwrap_or_default();
            for ([a, b], [low, high]) in
                self.points[line.points()].array_windows().zip(heights.array_windows())
            {
                lengths[usize::from((high - low).is_finite())] += self.space.distance(*a, *b);
            }
        }
        lengths[1] / (lengths[0] + lengths[1]).max(f64::MIN_POSITIVE)
    }

    fn is_loose(&self, line: usize) -> bool {
        let detail = self.detail(line as u32);
        self.lines[line].class() == Class::Ferry
            || detail.has(Feature::Steps)
            || detail.has(Feature::Indoor)
    }

    fn is_even(&self, line: usize) -> bool {
        let detail = self.detail(line as u32);
        self.is_loose(line) || detail.has(Feature::Tunnel) || detail.has(Feature::Bridge)
    }

    fn samples(&self) -> Samples {
        let mut all = Samples::default();
        for (line, record) in self.lines.iter().enumerate() {
            let spacing = if self.is_even(line) { LONGEST_SEGMENT / 2.0 } else { SPACING };
            let (first, mut last) = (all.points.len(), None);
            for at in record.points() {
                let to = self.points[at];
                let from = last.replace(to).unwrap_or(to);
                let length = self.space.distance(from, to);
                let count = (length / spacing).ceil().max(1.0);
                for step in 1..count as u32 {
                    all.points.push(between(self.space, from, to, f64::from(step) / count));
                }
                all.origins.resize(all.points.len(), NONE);
                all.points.push(to);
                all.origins.push(at as u32);
                all.gaps.resize(all.points.len(), (length / count) as f32);
            }
            all.lines.push(first..all.points.len());
        }
        all
    }

    /// The runs of samples with heights and with no junction inside, and the number of their ends.
    fn chains(&self, samples: &Samples, heights: &mut [f32]) -> (Vec<Chain>, usize) {
        let junction = |at: usize| {
            self.junctions.get(samples.origins[at] as usize).copied().filter(|&it| it != NONE)
        };
        let (mut chains, mut nodes) = (Vec::new(), self.junction_count);
        for (line, range) in samples.lines.iter().enumerate() {
            let (is_even, mut first) = (self.is_even(line), range.start);
            for last in range.clone().skip(1).filter(|&at| junction(at).is_some()) {
                if is_even {
                    // What lies over or under it does not matter, be it known or not.
                    let known = heights[first] + 0.0 * heights[last];
                    heights[first + 1..last].fill(known);
                }
                for run in heights[first..=last].split(|height| height.is_nan()) {
                    let range = first..first + run.len();
                    first = range.end + 1;
                    if run.len() > 1 {
                        let ends = [range.start, range.end - 1].map(|end| {
                            nodes += u32::from(junction(end).is_none());
                            junction(end).unwrap_or(nodes - 1)
                        });
                        chains.push(Chain {
                            samples: range,
                            ends,
                            is_even,
                            is_loose: self.is_loose(line),
                        });
                    }
                }
                first = last;
            }
        }
        (chains, nodes as usize)
    }

    /// These streets with the samples that their heights need as further points.
    fn redrawn(&self, samples: &Samples, heights: &[f32]) -> Self {
        let (mut kept, mut lines) = (Vec::<usize>::new(), Vec::new());
        let mut moved = vec![0; self.points.len()];
        for (record, range) in self.lines.iter().zip(&samples.lines) {
            let (start, mut first) = (kept.len() as u32, range.start);
            for last in range.clone().filter(|&at| samples.origins[at] != NONE) {
                let gap = f64::from(samples.gaps[last]);
                // No segment may be so long that a network would halve it.
                let stride = (LONGEST_SEGMENT / 2.0 / gap).clamp(1.0, 1e6) as usize;
                for from in (first..last).step_by(stride) {
                    let own = &heights[from..=last.min(from + stride)];
                    kept.extend((from > first).then_some(from));
                    kept.extend(corners(own, |at| at as f64, TOLERANCE).iter().map(|at| from + at));
                }
                moved[samples.origins[last] as usize] = kept.len() as u32;
                kept.push(last);
                first = last;
            }
            lines.push(LineRecord { start, end: kept.len() as u32, ..*record });
        }
        let side = |side: u32| 2 * moved[side as usize / 2] + side % 2;
        let junction = |at: usize| self.junctions.get(samples.origins[at] as usize).copied();
        let turn = |&turn: &Turn| Turn { from: side(turn.from), to: side(turn.to), ..turn };
        let via = |&step: &ViaStep| ViaStep { side: side(step.side), ..step };
        let mut streets = self.clone();
        streets.lines = lines.into();
        streets.points = Vec::from_iter(kept.iter().map(|&at| samples.points[at])).into();
        streets.heights = Vec::from_iter(kept.iter().map(|&at| heights[at])).into();
        streets.junctions =
            Vec::from_iter(kept.iter().map(|&at| junction(at).unwrap_or(NONE))).into();
        streets.turns = Vec::from_iter(self.turns.iter().map(turn)).into();
        streets.rules.vias = Vec::from_iter(self.rules.vias.iter().map(via)).into();
        streets
    }
}
