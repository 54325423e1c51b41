//! Water, parks, buildings and railways, to draw under a route. Shared by Stopover's crates; not
//! public API.
//!
//! Each [`Layer`] is kept at several grains, on a *sheet* for each. A drawing reads the coarsest
//! sheet that still looks exact, so its cost follows its pixels and not the size of the map.
//!
//! A ring stands alone: one that runs anticlockwise adds to its layer's area, and a clockwise one
//! takes from it. Fill all rings of a layer as one path, by the non-zero rule.

mod builder;
mod layer;
mod shape;
mod sheet;

use std::io;
use std::path::Path;

pub use self::builder::GroundBuilder;
pub use self::layer::Layer;
pub use self::shape::{Coord, simplified, twice_area, winding};
use self::sheet::Sheet;
use crate::store::{Sections, Writer};
use crate::{Bounds, Point};

/// The attribute in which a place has the boundary of a town: its rings parted by `|`, their corners
/// by spaces, and each corner as `lon,lat` in units of 10⁻⁵ degrees.
pub const OUTLINE: &str = "boundary:outline";

/// A sheet looks exact while its grain is at most this many pixels.
const FINE_ENOUGH: f64 = 0.75;

/// A layer that is too much to draw may come from a sheet that is so many steps coarser.
const COARSER_STEPS: usize = 2;

/// The rings or the lines of one layer, in degrees.
pub type Shapes = Vec<Vec<Point>>;

/// The layers of a map of the Earth, in memory or in a mapped file. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct Ground {
    /// Only those that hold something, and the finest of a layer first.
    sheets: Vec<Sheet>,
}

impl From<GroundBuilder> for Ground {
    fn from(builder: GroundBuilder) -> Self {
        Self { sheets: builder.sheets() }
    }
}

impl Ground {
    /// Whether there is nothing to draw.
    pub fn is_empty(&self) -> bool {
        self.sheets.is_empty()
    }

    /// What lies in `bounds`, in the order of painting, for a map with `pixel` degrees of latitude
    /// to a pixel. At most `budget` stored bytes are read, each two of which hold at most a point.
    /// A layer that does not fit is left out whole, since a part would look like the real shape.
    pub fn within(&self, bounds: Bounds, pixel: f64, mut budget: usize) -> Vec<(Layer, Shapes)> {
        let mut drawn = Vec::new();
        for layer in Layer::BY_WORTH {
            let too_coarse = |&shift: &u32| sheet::grain(shift) > FINE_ENOUGH * pixel;
            let fitting = sheet::SHIFTS.iter().position(too_coarse).unwrap_or(sheet::SHIFTS.len());
            let shifts = sheet::SHIFTS[fitting.saturating_sub(1)..].iter().take(1 + COARSER_STEPS);
            let find =
                |&shift| self.sheets.iter().find(|it| (it.layer, it.shift) == (layer, shift));
            // Half is kept for the layers that follow, unless this is the last.
            let share = if Some(&layer) == Layer::BY_WORTH.last() { budget } else { budget / 2 };
            let read = shifts.map_while(find).find_map(|sheet| sheet.read(bounds, share));
            if let Some((shapes, bytes)) = read.filter(|(shapes, _)| !shapes.is_empty()) {
                budget -= bytes;
                drawn.push((layer, shapes));
            }
        }
        drawn.sort_by_key(|&(layer, _)| layer);
        drawn
    }

    /// Writes a new file.
    pub fn write(&self, path: &Path) -> io::Result<()> {
        let mut file = Writer::create(path)?;
        self.sheets.iter().try_for_each(|sheet| sheet.write(&mut file))?;
        file.finish()
    }

    /// Maps a file from [`Ground::write`].
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = Sections::open(path)?;
        let all = Layer::BY_WORTH.into_iter().flat_map(|layer| sheet::SHIFTS.map(|s| (layer, s)));
        let sheets = all.filter_map(|(layer, shift)| Sheet::open(&file, layer, shift).transpose());
        Ok(Self { sheets: sheets.collect::<io::Result<_>>()? })
    }
}
