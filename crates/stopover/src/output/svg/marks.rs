//! What stands on the map: the route, the badges of its stops, and the scale.

use std::f64::consts::TAU;

use stopover_geo::Space;

use super::sheet::{INK, Mark, OWN};
use super::view::{PathData, Pixel, View, between, degrees, distance};
use crate::terms::units::Units;

const RADIUS: f64 = 12.0;
const ARROW_SPACING: f64 = 64.0;
const MAX_ARROWS: usize = 200;

pub(super) fn line(pixels: &[Pixel], id: &str, colour: &str) -> String {
    let mut path = PathData::default();
    path.add(pixels);
    let [edge, width] = [9.0, 5.5].map(|pixels| pixels * PathData::GRID);
    format!(
        "<defs><path id=\"{id}{OWN}\" d=\"{}\"/></defs>\n\
         <use href=\"#{id}{OWN}\" stroke=\"#fff\" stroke-width=\"{edge}\"/>\n\
         <use href=\"#{id}{OWN}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
        path.0
    )
}

/// Points at even distances along a line, each with the line's direction there.
pub(super) fn along(line: &[Pixel], spacing: f64) -> Vec<(Pixel, f64)> {
    let (mut points, mut next) = (Vec::new(), spacing / 2.0);
    for pair in line.windows(2) {
        let length = distance(pair[0], pair[1]);
        while next < length {
            points.push((between(pair[0], pair[1], next / length), degrees(pair[0], pair[1])));
            next += spacing;
        }
        next -= length;
    }
    points
}

pub(super) fn arrows(line: &[Pixel]) -> String {
    let arrow = |([x, y], angle): (Pixel, f64)| {
        format!(
            "<path transform=\"translate({x:.1} {y:.1})rotate({angle:.0})\" d=\"m-1-2 2 2-2 2\"/>\n"
        )
    };
    let arrows: String =
        along(line, ARROW_SPACING).into_iter().take(MAX_ARROWS).map(arrow).collect();
    format!("<g fill=\"none\" stroke=\"#fff\" stroke-width=\"1.3\">\n{arrows}</g>\n")
}

/// Where each badge goes: on its point, or on the nearest free spot around it.
pub(super) fn spread(points: &[Pixel], view: &View) -> Vec<Pixel> {
    let mut badges: Vec<Pixel> = Vec::new();
    for &[x, y] in points {
        let ring = |ring: u32| {
            let (count, radius) = ((8 * ring).max(1), f64::from(ring) * 2.4 * RADIUS);
            (0..count).map(move |step| {
                let (sin, cos) = (TAU * (f64::from(step) / f64::from(count) - 0.125)).sin_cos();
                [x + radius * cos, y + radius * sin]
            })
        };
        let is_free = |&spot: &Pixel| {
            view.holds(spot, RADIUS) && badges.iter().all(|&b| distance(b, spot) > 2.1 * RADIUS)
        };
        badges.push((0..20).flat_map(ring).find(is_free).unwrap_or([x, y]));
    }
    badges
}

/// A thin line that ties a badge to its point, or a place to the street.
pub(super) fn tie([x, y]: Pixel, [to_x, to_y]: Pixel, dashes: &str) -> String {
    if distance([x, y], [to_x, to_y]) < 1.0 {
        return String::new();
    }
    format!(
        "<path d=\"M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}\" stroke=\"{INK}\" stroke-width=\"1.5\" \
         stroke-dasharray=\"{dashes}\"/>\n"
    )
}

pub(super) fn dot([x, y]: Pixel, colour: &str) -> String {
    format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{colour}\" stroke=\"#fff\"/>\n")
}

pub(super) fn badge([x, y]: Pixel, mark: &Mark) -> String {
    format!(
        "<g class=\"badge\" transform=\"translate({x:.1} {y:.1})\"><circle r=\"{RADIUS}\" fill=\"{}\" \
         stroke=\"#fff\" stroke-width=\"2\"/><text y=\"4.5\" text-anchor=\"middle\" font-size=\"12.5\" \
         font-weight=\"700\" fill=\"#fff\">{}</text></g>\n",
        mark.colour, mark.sign
    )
}

/// A bar of a round length, in the lower left corner.
pub(super) fn scale(view: &View) -> String {
    let most = 120.0 * view.resolution;
    let power = 10f64.powf(most.log10().floor());
    let length = [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&length| length <= most);
    let length = length.unwrap_or(power);
    let unit = if view.space == Space::Plane { " units" } else { "" };
    let (width, y) = (length / view.resolution, view.size[1] - 16.0);
    format!(
        "<g class=\"scale\" transform=\"translate(16 {y})\"><path d=\"M0-5v5h{width:.1}v-5\" fill=\"none\" \
         stroke=\"{INK}\" stroke-width=\"1.5\"/><text x=\"6\" y=\"-6\" font-size=\"11\" fill=\"{INK}\" \
         stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\">{}{unit}</text></g>\n",
        Units::of(view.space).length(length)
    )
}
