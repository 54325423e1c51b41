//! Where two streets meet: "Larkin Street & 9th Avenue".

use stopover_geo::{Bounds, PlaceId, Point, Space};
use stopover_roads::Line;

use crate::data::loaded::Data;

const JOINERS: [&str; 8] = ["and", "und", "ecke", "et", "y", "e", "ja", "и"];

/// A street has one place, at its middle. Streets whose middles lie further apart do not meet.
const MAX_APART: f64 = 20_000.0;

/// A corner lies at most so many degrees of latitude beyond the box round the two middles.
const MARGIN: f64 = 0.03;

/// Streets that end this close to each other meet at a roundabout or a square.
const GAP: f64 = 60.0;

/// The two sides of a divided road make one corner.
const SAME_CORNER: f64 = 200.0;

/// How many streets of one name are looked at.
const MAX_STREETS: usize = 200;

/// The corners of two streets. They may have none.
pub(super) struct Corners {
    pub(super) name: String,
    pub(super) points: Vec<Point>,
}

/// `None` unless the text is two streets of the data, with any town after a comma.
pub(super) fn corners(data: &Data, text: &str) -> Option<Corners> {
    let (pair, town) = text.split_once(',').unwrap_or((text, ""));
    let lead = pair.split_at_checked("corner of ".len());
    let pair =
        lead.filter(|(lead, _)| lead.eq_ignore_ascii_case("corner of ")).map_or(pair, |it| it.1);
    let words = pair.match_indices(' ').filter_map(|(at, _)| {
        let (word, _) = pair[at + 1..].split_once(' ')?;
        JOINERS.iter().any(|joiner| joiner.eq_ignore_ascii_case(word)).then_some((at + 1, word))
    });
    // An id has a slash too.
    let signs =
        pair.match_indices(['&', '/']).filter(|(at, _)| pair[*at..].contains(char::is_alphabetic));
    signs.chain(words).find_map(|(at, joiner)| {
        data.streets.as_ref().filter(|streets| streets.space() == Space::Sphere)?;
        let streets =
            |name: &str| Some(data.index.streets(name.trim(), town)).filter(|it| !it.is_empty());
        let (first, second) = (streets(&pair[..at])?, streets(&pair[at + joiner.len()..])?);
        let mut all = Corners { name: pair.trim().to_owned(), points: Vec::new() };
        let pairs =
            first.iter().take(MAX_STREETS).flat_map(|&a| second.iter().map(move |&b| [a, b]));
        for point in pairs.flat_map(|pair| meetings(data, pair)) {
            if all.points.iter().all(|&known| Space::Sphere.distance(known, point) > SAME_CORNER) {
                all.points.push(point);
            }
        }
        Some(all)
    })
}

fn meetings(data: &Data, streets: [PlaceId; 2]) -> Vec<Point> {
    let [a, b] = streets.map(|street| data.places().get(street));
    if a.name() == b.name() || Space::Sphere.distance(a.point(), b.point()) > MAX_APART {
        return Vec::new();
    }
    let (bounds, wide) =
        (Bounds::new(a.point(), b.point()), MARGIN / a.point().lat().to_radians().cos());
    let moved = |at: Point, sign: f64| Point::new(at.x() + sign * wide, at.y() + sign * MARGIN);
    let around = Bounds::new(moved(bounds.min(), -1.0), moved(bounds.max(), 1.0));
    let lines = data.streets.iter().flat_map(|streets| streets.within(around));
    let named = lines.filter(|line| [a.name(), b.name()].contains(&line.name()));
    let (first, second): (Vec<_>, Vec<_>) = named.partition(|line| line.name() == a.name());
    let points =
        |lines: &[Line]| Vec::from_iter(lines.iter().flat_map(|line| line.points()).copied());
    let (own, other) = (points(&first), points(&second));
    let shared: Vec<_> = own.iter().filter(|point| other.contains(point)).copied().collect();
    if !shared.is_empty() {
        return shared;
    }
    let ends = |line: &Line| [line.points().first(), line.points().last()].map(|end| end.copied());
    let others: Vec<_> = second.iter().flat_map(ends).flatten().collect();
    let is_near = |end: &Point| others.iter().any(|&at| Space::Sphere.distance(at, *end) <= GAP);
    first.iter().flat_map(ends).flatten().filter(is_near).collect()
}
