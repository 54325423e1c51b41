//! The water, parks, buildings and railways under the streets, and the names of towns.

use stopover_geo::ground::{Ground, Layer};
use stopover_geo::{EARTH_RADIUS, Space};
use unicode_width::UnicodeWidthStr;

use super::view::{PathData, Pixel, View, distance};
use crate::Town;
use crate::output::xml::escape;

/// The stored bytes that a picture may draw, which keeps its file to a few hundred kB.
const BUDGET: usize = 160_000;

const MAX_TOWNS: usize = 25;
/// The pixels that a town's name keeps from anything else.
const CLEARANCE: f64 = 14.0;

/// A layer's colour, and for lines their width in pixels.
fn style(layer: Layer) -> (&'static str, f64) {
    match layer {
        Layer::Town => ("#e9e5dc", 0.0),
        Layer::Wood => ("#cbdfbc", 0.0),
        Layer::Park => ("#d5e8c4", 0.0),
        Layer::Sea | Layer::Water => ("#b3d6ec", 0.0),
        Layer::Stream => ("#b3d6ec", 1.0),
        Layer::River => ("#b3d6ec", 2.5),
        Layer::Building => ("#dfd9cd", 0.0),
        Layer::Track => ("#c4c0b8", 0.75),
        Layer::Railway => ("#a5a19a", 1.25),
    }
}

pub(super) fn layers(ground: &Ground, view: &View) -> String {
    let (pixel, boxes) = ((view.resolution / EARTH_RADIUS).to_degrees(), view.boxes());
    let mut svg = String::new();
    for (layer, shapes) in
        boxes.iter().flat_map(|&it| ground.within(it, pixel, BUDGET / boxes.len()))
    {
        let mut path = PathData::default();
        for shape in shapes {
            let pixels: Vec<_> = shape.into_iter().map(|point| view.pixel(point)).collect();
            if view.meets(&pixels) {
                path.add(&pixels);
            }
        }
        let paint = match style(layer) {
            (colour, _) if layer.is_area() => format!("fill=\"{colour}\""),
            (colour, width) => {
                format!("stroke=\"{colour}\" stroke-width=\"{}\"", width * PathData::GRID)
            }
        };
        if !path.0.is_empty() {
            svg += &format!("<path class=\"{}\" {paint} d=\"{}\"/>\n", layer.name(), path.0);
        }
    }
    svg
}

/// Names the greatest towns, at or beside their middles and clear of `taken`, which they join.
pub(super) fn towns(towns: &[Town], view: &View, taken: &mut Vec<Pixel>) -> String {
    let boxes = view.boxes();
    let shown = towns.iter().filter(|town| {
        (view.space == Space::Plane || view.resolution <= town.reach())
            && boxes.iter().any(|bounds| bounds.contains(town.point))
    });
    let label = |town: &Town| {
        let size = [15.0, 14.0, 12.5].get(town.rank).copied().unwrap_or(11.5);
        let ([x, y], width) = (view.pixel(town.point), town.name.width() as f64 * size * 0.6);
        let row = |y: f64| (0..=8).map(move |step| [x + width * (f64::from(step) / 8.0 - 0.5), y]);
        let is_free = |at: Pixel| {
            view.holds(at, 12.0) && taken.iter().all(|&it| distance(it, at) > CLEARANCE)
        };
        let y = [y, y - 24.0, y + 24.0].into_iter().find(|&y| row(y).all(is_free))?;
        taken.extend(row(y));
        let (y, name) = (y + size / 3.0, escape(&town.name));
        Some(format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\">{name}</text>\n"))
    };
    let labels: String = shown.take(4 * MAX_TOWNS).filter_map(label).take(MAX_TOWNS).collect();
    format!(
        "<g font-weight=\"700\" text-anchor=\"middle\" fill=\"#4a4f58\" stroke=\"#fff\" \
         stroke-width=\"3\" paint-order=\"stroke\">\n{labels}</g>\n"
    )
}
