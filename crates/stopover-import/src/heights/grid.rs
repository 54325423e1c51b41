//! Heights in rows and columns of degrees.

use std::ops::{Range, RangeInclusive};

use stopover_geo::{Bounds, Point};

/// The metres of any ground on Earth.
const HEIGHTS: RangeInclusive<f32> = -500.0..=9000.0;

/// What files mark voids with, whether they say so or not.
const VOIDS: [f32; 3] = [-32768.0, -32767.0, -9999.0];

/// A void is filled from the cells at most this many away.
const WIDEST_VOID: usize = 100;

/// Where the cells of a raster lie. Rows run from the north, and columns from the west.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    /// The longitude and the latitude of the middle of the first cell.
    pub(super) origin: [f64; 2],
    /// The degrees from each column to the next, and from each row to the next.
    pub(super) step: [f64; 2],
    pub(super) size: [usize; 2],
}

impl Frame {
    /// What it covers. That reaches one cell farther, since some tiles leave out their last row and column.
    pub(super) fn bounds(&self) -> Bounds {
        let ([west, north], [wide, high]) = (self.origin, self.step);
        let [columns, rows] = self.size.map(|size| size as f64);
        Bounds::new(
            Point::new(west - wide / 2.0, north - rows * high),
            Point::new(west + columns * wide, north + high / 2.0),
        )
    }

    /// The column and the row of a point, with their fractions.
    fn cell(&self, point: Point) -> [f64; 2] {
        let offsets = [point.lon() - self.origin[0], self.origin[1] - point.lat()];
        [0, 1]
            .map(|axis| (offsets[axis] / self.step[axis]).clamp(0.0, (self.size[axis] - 1) as f64))
    }

    /// The columns and the rows that the heights within `area` depend on.
    pub(super) fn window(&self, area: Bounds) -> [Range<usize>; 2] {
        let [a, b] = [area.min(), area.max()].map(|corner| self.cell(corner));
        [0, 1].map(|axis| {
            let (low, high) = (a[axis].min(b[axis]) as usize, a[axis].max(b[axis]) as usize);
            low.saturating_sub(WIDEST_VOID)..self.size[axis].min(high + WIDEST_VOID + 2)
        })
    }
}

/// A part of a raster.
pub(super) struct Grid {
    frame: Frame,
    window: [Range<usize>; 2],
    /// Row by row, with NaN for a void.
    cells: Vec<f32>,
}

impl Grid {
    /// `None` if most cells that are not `void` hold no height that the Earth has, once they are scaled.
    pub(super) fn new(
        frame: Frame,
        window: [Range<usize>; 2],
        mut cells: Vec<f32>,
        void: f32,
        [factor, offset]: [f32; 2],
    ) -> Option<Self> {
        let (mut given, mut absurd) = (0_usize, 0);
        for cell in &mut cells {
            let is_given = *cell > -1e30 && *cell != void && !VOIDS.contains(cell);
            let height =
                Some(*cell * factor + offset).filter(|it| is_given && HEIGHTS.contains(it));
            given += usize::from(is_given);
            absurd += usize::from(is_given && height.is_none());
            *cell = height.unwrap_or(f32::NAN);
        }
        let is_sound = 4 * absurd <= given;
        is_sound.then_some(Self { frame, window, cells })
    }

    /// The height at a point, between those of the four cells round it, or NaN.
    pub(super) fn height(&self, point: Point) -> f32 {
        let cell = self.frame.cell(point);
        let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].into_iter().map(|corner: [usize; 2]| {
            let weight = |axis: usize| (1.0 - corner[axis] as f64 - cell[axis].fract()).abs();
            (weight(0) * weight(1), [0, 1].map(|axis| cell[axis] as usize + corner[axis]))
        });
        mean(
            corners
                .filter(|it| it.0 > 0.0)
                .filter_map(|(weight, at)| Some((weight, self.filled(at)?))),
        )
        .unwrap_or(f32::NAN)
    }

    fn get(&self, [column, row]: [usize; 2]) -> Option<f32> {
        let [columns, rows] = &self.window;
        (columns.contains(&column) && rows.contains(&row)).then_some(())?;
        Some(self.cells[(row - rows.start) * columns.len() + column - columns.start])
            .filter(|it| !it.is_nan())
    }

    /// A cell's height, or in a void, what lies evenly between the void's opposite edges.
    fn filled(&self, at: [usize; 2]) -> Option<f32> {
        let edge = |axis: usize, way: isize| {
            (1..=WIDEST_VOID as isize).find_map(|steps| {
                let mut other = at;
                other[axis] = at[axis].checked_add_signed(way * steps)?;
                Some((1.0 / steps as f64, self.get(other)?))
            })
        };
        let pairs = (0..2).filter_map(|axis| Some([edge(axis, -1)?, edge(axis, 1)?]));
        self.get(at).or_else(|| mean(pairs.flatten()))
    }
}

/// The mean of some heights, each after its weight.
fn mean(items: impl Iterator<Item = (f64, f32)>) -> Option<f32> {
    let terms = items.map(|(weight, height)| [weight, weight * f64::from(height)]);
    terms.reduce(|a, b| [a[0] + b[0], a[1] + b[1]]).map(|[weights, sum]| (sum / weights) as f32)
}
