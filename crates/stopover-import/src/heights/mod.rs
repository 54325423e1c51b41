//! Files of heights, and what they say of the ground under the streets.

mod files;
mod geotiff;
mod grid;
mod hgt;

use std::path::Path;

use stopover_geo::{Bounds, Point, Space};
use stopover_roads::Streets;

use self::files::Tile;
use crate::{Error, Imported};

/// What the licence of the Copernicus model asks those who adapt it to show.
const COPERNICUS: &str = "Heights produced using Copernicus WorldDEM, © DLR e.V. 2010-2014 and \
    © Airbus Defence and Space GmbH 2014-2018, provided under COPERNICUS by the European Union and ESA";

/// The tiles so far. Each is read when the streets are known, if it lies under any.
#[derive(Debug, Default)]
pub(crate) struct Heights(Vec<Tile>);

impl Heights {
    pub(crate) fn add(&mut self, path: &Path) -> Result<(), Error> {
        self.0.extend(files::tiles(path)?);
        Ok(())
    }

    /// Gives the streets their heights, and notes how many are left flat.
    pub(crate) fn apply(
        &self,
        imported: &mut Imported,
        progress: &mut dyn FnMut(&str, f64),
    ) -> Result<(), Error> {
        let Some(first) = self.0.first() else { return Ok(()) };
        let streets = imported.streets.as_ref().filter(|it| it.space() == Space::Sphere);
        let streets = streets.ok_or_else(|| {
            first.invalid("heights are for streets in degrees, and the data has none; add a map")
        })?;
        let mut is_copernicus = false;
        let streets: Streets = streets.with_heights(|points| {
            let mut heights = vec![f32::NAN; points.len()];
            for tile in &self.0 {
                progress(&tile.name, 0.0);
                is_copernicus |= sample(tile, points, &mut heights)? && tile.is_copernicus();
                progress(&tile.name, 1.0);
            }
            Ok(heights)
        })?;
        let flat = 100.0 * (1.0 - streets.share_with_heights());
        let file = imported.report.files.iter_mut().rfind(|file| file.streets > 0);
        if let Some(file) = file.filter(|_| flat > 1e-6) {
            let share =
                if flat < 1.0 { "under 1".to_owned() } else { format!("{:.0}", flat.floor()) };
            file.notes.push(format!(
                "{share}% of the streets lie beyond what the heights cover, and count as flat; \
                 give --elevation the tiles for all of the map"
            ));
        }
        imported.credits.extend(is_copernicus.then(|| COPERNICUS.to_owned()));
        imported.streets = Some(streets);
        Ok(())
    }
}

/// Fills in those unknown `heights` of `points` that a tile has, and says whether there were any.
fn sample(tile: &Tile, points: &[Point], heights: &mut [f32]) -> Result<bool, Error> {
    let bounds = tile.frame.bounds();
    let is_wanted = |(point, height): &(&Point, &f32)| height.is_nan() && bounds.contains(**point);
    let wanted = points.iter().zip(&*heights).filter(is_wanted).map(|(&point, _)| point);
    let Some(area) = Bounds::around(wanted) else { return Ok(false) };
    let grid = tile.read(area)?;
    for (&point, height) in points.iter().zip(heights).filter(|it| is_wanted(&(it.0, &*it.1))) {
        *height = grid.height(point);
    }
    Ok(true)
}
