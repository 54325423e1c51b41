//! The streets under a route, and their names.

use std::collections::{BTreeMap, HashSet};

use rstar::RTree;
use stopover_geo::Space;
use stopover_roads::{Class, Streets};
use unicode_width::UnicodeWidthStr;

use super::sheet::OWN;
use super::view::{PathData, Pixel, View, between, degrees, distance};
use crate::output::xml::escape;

/// Bound the file and the work. A class of streets that would pass either is left out whole, with
/// all lesser ones, since half a class would look like a hole in the data.
const MAX_BYTES: usize = 400_000;
const MAX_LINES: usize = 300_000;

const MAX_NAMES: usize = 40;
const LETTER_WIDTH: f64 = 5.4;
/// The pixels that a name keeps from anything else.
const CLEARANCE: f64 = 13.0;

/// The most prominent first, each with the most metres to a pixel at which it is drawn.
const CLASSES: [(Class, f64); 7] = [
    (Class::Motorway, f64::INFINITY),
    (Class::Primary, f64::INFINITY),
    (Class::Secondary, f64::INFINITY),
    (Class::Ferry, f64::INFINITY),
    (Class::Local, f64::INFINITY),
    (Class::Service, 12.0),
    (Class::Path, 12.0),
];

/// A class's colour, width in pixels, and the colour of its edges if it has any.
fn style(class: Class) -> (&'static str, f64, Option<&'static str>) {
    match class {
        Class::Motorway => ("#fbdca8", 9.0, Some("#e2bd7f")),
        Class::Primary => ("#fdf0cf", 8.5, Some("#e3d2a6")),
        Class::Secondary => ("#fff", 8.0, Some("#d5d0c4")),
        Class::Ferry => ("#a9cbe3", 1.5, None),
        Class::Local => ("#fff", 6.0, Some("#dbd6cb")),
        Class::Service => ("#fbfaf7", 2.5, None),
        _ => ("#dcd7cb", 1.0, None),
    }
}

/// A nearly straight stretch of a named street.
struct Run<'a> {
    name: &'a str,
    ends: [Pixel; 2],
}

#[derive(Default)]
pub(super) struct Background<'a> {
    layers: BTreeMap<Class, PathData>,
    runs: Vec<Run<'a>>,
}

impl<'a> Background<'a> {
    pub(super) fn gather(streets: &'a Streets, view: &View) -> Self {
        let boxes = view.boxes().into_iter();
        let mut sources: Vec<_> = boxes.map(|bounds| streets.within(bounds).peekable()).collect();
        let (mut all, mut bytes, mut lines) = (Self::default(), 0, 0);
        for (class, coarsest) in CLASSES {
            if view.space == Space::Sphere && view.resolution > coarsest && bytes > 0 {
                break;
            }
            let (mut path, mut runs) = (PathData::default(), Vec::new());
            for source in &mut sources {
                while let Some(line) = source.next_if(|line| line.class() <= class) {
                    let pixels: Vec<_> = line.points().iter().map(|&p| view.pixel(p)).collect();
                    visible(&pixels, view).for_each(|part| path.add(part));
                    if let Some(name) = line.name().filter(|_| class <= Class::Local) {
                        runs.extend(straight(&pixels).into_iter().map(|ends| Run { name, ends }));
                    }
                    lines += 1;
                    if bytes + path.0.len() > MAX_BYTES || lines > MAX_LINES {
                        return all;
                    }
                }
            }
            bytes += path.0.len();
            all.runs.append(&mut runs);
            all.layers.extend((!path.0.is_empty()).then_some((class, path)));
        }
        all
    }

    pub(super) fn lines(&self, view: &View) -> String {
        let thinning = match view.space {
            Space::Sphere => (1.5 / view.resolution).powf(0.6).clamp(0.22, 1.4),
            Space::Plane => 0.6,
        };
        let (mut paths, mut plain, mut edges, mut fills) =
            <(String, String, String, String)>::default();
        for (&class, path) in self.layers.iter().rev() {
            let (name, (colour, width, edge)) = (class.name(), style(class));
            let width = (width * thinning).max(0.8);
            let stroke = |colour: &str, width: f64| {
                let width = width * PathData::GRID;
                format!(
                    "<use href=\"#{name}{OWN}\" stroke=\"{colour}\" stroke-width=\"{width:.0}\"/>\n"
                )
            };
            paths += &format!("<path id=\"{name}{OWN}\" d=\"{}\"/>\n", path.0);
            edges.extend(edge.map(|edge| stroke(edge, width + 1.5)));
            *(if edge.is_some() { &mut fills } else { &mut plain }) += &stroke(colour, width);
        }
        format!("<defs>\n{paths}</defs>\n{plain}{edges}{fills}")
    }

    /// Names the longest stretches, each street once, clear of `taken` and of each other.
    pub(super) fn names(mut self, view: &View, taken: Vec<Pixel>) -> String {
        let mut taken = RTree::bulk_load(taken);
        let length = |run: &Run<'_>| distance(run.ends[0], run.ends[1]);
        self.runs.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let (mut named, mut svg) = (HashSet::new(), String::new());
        for run in &self.runs {
            let [a, b] = run.ends;
            let (a, b) = if a[0] <= b[0] { (a, b) } else { (b, a) };
            let share = run.name.width() as f64 * LETTER_WIDTH / length(run);
            if named.len() == MAX_NAMES || named.contains(run.name) || share > 2.0 {
                continue;
            }
            let along = |step| between(a, b, 0.5 + share * (f64::from(step) / 12.0 - 0.5));
            let covered: Vec<_> = (0..=12).map(along).collect();
            let is_free = |&at: &Pixel| {
                view.holds(at, 24.0)
                    && taken.locate_within_distance(at, CLEARANCE.powi(2)).next().is_none()
            };
            if covered.iter().all(is_free) {
                let ([x, y], angle) = (between(a, b, 0.5), degrees(a, b));
                svg += &format!(
                    "<text transform=\"translate({x:.1} {y:.1})rotate({angle:.1})\" y=\"3.4\">{}</text>\n",
                    escape(run.name)
                );
                covered.into_iter().for_each(|at| taken.insert(at));
                named.insert(run.name);
            }
        }
        format!(
            "<g font-size=\"10\" text-anchor=\"middle\" fill=\"#6f6a5e\" stroke=\"#fff\" \
             stroke-width=\"2.5\" paint-order=\"stroke\">\n{svg}</g>\n"
        )
    }
}

/// The parts of a line that may show: it is broken at each step that lies wholly beyond one edge.
fn visible<'p>(line: &'p [Pixel], view: &View) -> impl Iterator<Item = &'p [Pixel]> {
    let size = view.size;
    line.chunk_by(move |a, b| {
        (0..2).all(|axis| a[axis].max(b[axis]) > -8.0 && a[axis].min(b[axis]) < size[axis] + 8.0)
    })
}

/// The ends of the line's stretches that are straight and long enough to bear a name.
fn straight(line: &[Pixel]) -> Vec<[Pixel; 2]> {
    let (mut runs, mut start, mut walked) = (Vec::new(), 0, 0.0);
    for at in 1..line.len() {
        let step = distance(line[at - 1], line[at]);
        walked += step;
        if walked > 1.01 * distance(line[start], line[at]) {
            runs.push([line[start], line[at - 1]]);
            (start, walked) = (at - 1, step);
        }
    }
    runs.extend(line.last().map(|&last| [line[start], last]));
    runs.retain(|&[a, b]| distance(a, b) > 25.0);
    runs
}
