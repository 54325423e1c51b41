//! GPX 1.1. Its schema fixes the order of elements: metadata, waypoints, routes, tracks; and within each,
//! ele, name, cmt, desc, copyright, type.

use stopover_geo::{Point, Space};

use super::caption::Halt;
use super::xml::escape;
use super::{caption, course};
use crate::terms::units::Units;
use crate::{Answer, End, Leg, Place, SearchAnswer};

pub(super) fn route(answer: &Answer) -> String {
    let name = caption::headline(answer);
    let mut body = metadata(&name, &caption::verdict(answer), &answer.credits);
    if answer.has_route() {
        body += &end("Start", &answer.from);
        body.extend(answer.parking.as_ref().map(|parking| end("Park", &parking.place)));
        for (number, stop) in (1..).zip(&answer.stops) {
            body +=
                &place(&Halt::Stop(number, stop).name(), &stop.place, Some(&caption::asked(stop)));
        }
        body.extend((!answer.open_end).then(|| end("End", &answer.to)));

        body += &turns(answer, &name);

        for legs in answer.legs.chunk_by(|a, b| a.by == b.by) {
            body += &track(legs, &name);
        }
    }
    document(&body)
}

/// Legs that are travelled in one way, as one segment: devices take a new one for a gap in the track.
fn track(legs: &[Leg], name: &str) -> String {
    let points = legs.iter().flat_map(|leg| {
        let points = course::points(Space::Sphere, leg);
        let heights = leg.heights.as_ref().filter(|heights| heights.len() == points.len());
        let height = move |at: usize| heights.and_then(|heights| heights[at]);
        points.into_iter().enumerate().map(move |(at, point)| (coordinates(point), height(at)))
    });
    let mut points: Vec<_> = points.collect();
    points.dedup_by(|a, b| a.0 == b.0);
    let about = match legs[0].by {
        Some(by) => {
            element("name", Some(&caption::part(Units::of(Space::Sphere), legs.iter(), by)))
                + &element("type", Some(&by.to_string()))
        }
        None => element("name", Some(name)),
    };
    let point = |(point, height): &(String, Option<f64>)| match height {
        Some(height) => format!("      <trkpt {point}><ele>{height:.1}</ele></trkpt>\n"),
        None => format!("      <trkpt {point}/>\n"),
    };
    let points: String = points.iter().map(point).collect();
    format!("  <trk>\n    {about}\n    <trkseg>\n{points}    </trkseg>\n  </trk>\n")
}

/// A route with a point for each step and each stop, if the answer has steps.
fn turns(answer: &Answer, name: &str) -> String {
    let point = |[x, y]: [f64; 2], name: &str, description: Option<&str>, kind: &str| {
        let content = [("name", Some(name)), ("desc", description), ("type", Some(kind))];
        let content = content.map(|(tag, text)| element(tag, text)).concat();
        format!("    <rtept {}>{content}</rtept>\n", coordinates(Point::new(x, y)))
    };
    let (units, mut points) = (Units::of(Space::Sphere), String::new());
    for (leg, halt) in caption::halts(answer) {
        let goal = if let Halt::End(_) = halt { "End".to_owned() } else { halt.name() };
        let Some(steps) = &leg.steps else { continue };
        for step in steps {
            let onward = format!("{}, for {}", step.text, units.length(step.length));
            let at = leg.geometry.get(step.range[0]);
            points
                .extend(at.map(|&at| point(at, &step.text, Some(&onward), &step.turn.to_string())));
        }
        points.extend(leg.geometry.last().map(|&at| point(at, &goal, None, "arrive")));
    }
    if points.is_empty() {
        points
    } else {
        format!("  <rte>\n    {}\n{points}  </rte>\n", element("name", Some(name)))
    }
}

pub(super) fn search(answer: &SearchAnswer) -> String {
    let mut body = metadata("Places", &caption::count(answer), &answer.credits);
    for (number, found) in (1..).zip(&answer.places) {
        body += &place(&format!("{number}. {}", found.place.label()), &found.place, None);
    }
    document(&body)
}

fn document(body: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"Stopover\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n\
         {body}</gpx>\n"
    )
}

fn metadata(name: &str, description: &str, credits: &[String]) -> String {
    let mut content = element("name", Some(name)) + &element("desc", Some(description));
    if !credits.is_empty() {
        content += &format!("<copyright author=\"{}\"/>", escape(&credits.join("; ")));
    }
    format!("  <metadata>{content}</metadata>\n")
}

fn end(role: &str, end: &End) -> String {
    let name = end.name.as_ref().map_or(role.to_owned(), |name| format!("{role}: {name}"));
    waypoint(end.position.point(), &name, None, end.kind.as_deref())
}

fn place(name: &str, place: &Place, query: Option<&str>) -> String {
    waypoint(place.position.point(), name, query, place.kind.as_deref())
}

fn waypoint(point: Point, name: &str, description: Option<&str>, kind: Option<&str>) -> String {
    let content = [("name", Some(name)), ("desc", description), ("type", kind)];
    let content = content.map(|(tag, text)| element(tag, text)).concat();
    format!("  <wpt {}>{content}</wpt>\n", coordinates(point))
}

fn element(tag: &str, text: Option<&str>) -> String {
    text.map(|text| format!("<{tag}>{}</{tag}>", escape(text))).unwrap_or_default()
}

/// The schema's longitudes exclude 180, so rounding comes before wrapping.
fn coordinates(point: Point) -> String {
    let lon = course::wrap((point.lon() * 1e7).round() / 1e7);
    format!("lat=\"{:.7}\" lon=\"{lon:.7}\"", point.lat())
}
