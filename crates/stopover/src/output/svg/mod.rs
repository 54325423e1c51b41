//! A map with a legend, as one SVG file that needs no other.

mod ground;
mod legend;
mod marks;
mod sheet;
mod streets;
mod view;

use stopover_geo::{Point, Space};

use self::sheet::{DRIVE, INK, Mark, OWN, ROUTE, START, STOP, Sheet};
use self::streets::Background;
use self::view::{PathData, Pixel, View};
use super::caption::Halt;
use super::xml::escape;
use super::{caption, course};
use crate::data::loaded::Data;
use crate::terms::units::Units;
use crate::{Answer, By, SearchAnswer};

const MAP: Pixel = [680.0, 620.0];

/// Of a search's places, the first get a badge, and further ones a dot up to the second number.
const MAX_BADGES: usize = 20;
const MAX_DOTS: usize = 2000;

pub(super) fn route(data: &Data, answer: &Answer) -> String {
    let space = answer.from.position.space();
    let points = |is_drive: bool| {
        let legs =
            answer.legs.iter().filter(|leg| leg.by.is_some_and(|by| by != By::Foot) == is_drive);
        legs.flat_map(|leg| course::points(space, leg)).collect()
    };
    let point = |&[x, y]: &[f64; 2]| Point::new(x, y);
    let touch = answer.legs.first().and_then(|leg| leg.geometry.first()).map(point);
    let mut marks = vec![Mark { touch, ..Mark::end(&answer.from, "A", START, "Start") }];
    marks.extend(caption::halts(answer).map(|(leg, halt)| {
        let mark = match halt {
            Halt::Stop(number, stop) => {
                let mark =
                    Mark::place(number, &stop.place, caption::reading(stop).or(Some(&stop.query)));
                Mark { name: caption::stop(stop), ..mark }
            }
            Halt::Park(parking) => Mark::end(&parking.place, "P", DRIVE, "Park"),
            Halt::Fetch(parking) => {
                Mark { is_again: true, ..Mark::end(&parking.place, "P", DRIVE, "Go on") }
            }
            Halt::End(end) => Mark::end(end, "B", INK, "End"),
        };
        Mark {
            leg: Some(caption::leg(Units::of(space), leg)),
            touch: leg.geometry.last().map(point),
            ..mark
        }
    }));
    if answer.legs.is_empty() && !answer.open_end {
        marks.push(Mark::end(&answer.to, "B", INK, "End"));
    }
    let (line, drives) = (points(false), points(true));
    let (title, verdict) = (caption::headline(answer), caption::verdict(answer));
    let credits = answer.credits.clone();
    draw(data, space, &Sheet { title, verdict, marks, line, drives, credits, dots: Vec::new() })
}

pub(super) fn search(data: &Data, answer: &SearchAnswer) -> String {
    let places = answer.places.iter().map(|found| &found.place);
    let numbered = (1..).zip(places.clone().take(MAX_BADGES));
    let dots: Vec<_> = places.skip(MAX_BADGES).take(MAX_DOTS).map(|p| p.position.point()).collect();
    let sheet = Sheet {
        title: caption::count(answer),
        verdict: match dots.len() {
            0 => String::new(),
            more => format!("The first {MAX_BADGES} are numbered, and the next {more} are dots."),
        },
        marks: numbered.map(|(n, place)| Mark::place(n, place, place.kind.as_deref())).collect(),
        dots,
        line: Vec::new(),
        drives: Vec::new(),
        credits: answer.credits.clone(),
    };
    draw(data, data.space(), &sheet)
}

fn draw(data: &Data, space: Space, sheet: &Sheet) -> String {
    let (legend, height) = legend::draw(sheet, MAP[1]);
    let marked = sheet.marks.iter().map(|mark| mark.point);
    let shown: Vec<_> =
        marked.chain(sheet.line.iter().chain(&sheet.drives).chain(&sheet.dots).copied()).collect();
    let view = View::around(space, &shown, [MAP[0], height]);
    let map = if shown.is_empty() { String::new() } else { map(data, sheet, &view) };
    let (left, width) = (MAP[0], MAP[0] + legend::WIDTH);
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
         font-family=\"Helvetica, Arial, sans-serif\">\n\
         <title>{}</title>\n<desc>{}</desc>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
         <svg class=\"map\" width=\"{left}\" height=\"{height}\">\n\
         <rect width=\"{left}\" height=\"{height}\" fill=\"#f2efe8\"/>\n{map}</svg>\n\
         <g class=\"legend\" transform=\"translate({left})\">\n{legend}</g>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"none\" stroke=\"#d5d0c4\" stroke-width=\"2\"/>\n\
         </svg>\n",
        escape(&sheet.title),
        escape(&sheet.verdict),
    );
    svg.replace(OWN, &format!("-{:08x}", crc32fast::hash(svg.as_bytes())))
}

fn map(data: &Data, sheet: &Sheet, view: &View) -> String {
    let background = data.streets.as_ref().map(|streets| Background::gather(streets, view));
    let background = background.unwrap_or_default();
    let pixels = |line: &[Point]| line.iter().map(|&point| view.pixel(point)).collect::<Vec<_>>();
    let (line, drives) = (pixels(&sheet.line), pixels(&sheet.drives));
    let shown = || sheet.marks.iter().filter(|mark| !mark.is_again);
    let points: Vec<_> = shown().map(|mark| view.pixel(mark.point)).collect();
    let badges = marks::spread(&points, view);

    let mut svg = format!("<g transform=\"scale({})\" fill=\"none\">\n", 1.0 / PathData::GRID);
    svg += &ground::layers(&data.ground, view);
    svg += &background.lines(view);
    svg.extend((!drives.is_empty()).then(|| marks::line(&drives, "drive", DRIVE)));
    svg.extend((!line.is_empty()).then(|| marks::line(&line, "route", ROUTE)));
    svg += "</g>\n";
    svg.extend((!drives.is_empty()).then(|| marks::arrows(&drives)));
    svg += &marks::arrows(&line);

    let mut taken: Vec<_> = marks::along(&line, 10.0).into_iter().map(|(at, _)| at).collect();
    let around = |&[x, y]: &Pixel| [[x - 9.0, y], [x + 9.0, y], [x, y - 9.0], [x, y + 9.0]];
    taken.extend(badges.iter().flat_map(around));
    svg += &ground::towns(data.towns(), view, &mut taken);
    svg += &background.names(view, taken);

    svg.extend(sheet.dots.iter().map(|&point| marks::dot(view.pixel(point), STOP)));
    for ((mark, &point), &badge) in shown().zip(&points).zip(&badges) {
        svg.extend(mark.touch.map(|touch| marks::tie(view.pixel(touch), point, "0.1 4")));
        svg += &(marks::tie(badge, point, "none") + &marks::dot(point, mark.colour));
    }
    svg.extend(shown().zip(badges).map(|(mark, at)| marks::badge(at, mark)));
    svg + &marks::scale(view)
}
