//! Points and ids in `geo:` URIs and in links to maps. Nothing is fetched.

use percent_encoding::percent_decode_str;
use stopover_geo::Point;

use crate::language::words::number;

/// The parameters in which map services put the point that a link is about, the surest first.
/// The centre of the view (`ll`, `center`) comes after the marks in the path.
const MARKERS: [&str; 4] = ["q", "query", "destination", "daddr"];
const CENTRES: [&str; 2] = ["ll", "center"];

/// What a link says.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Link {
    /// A point on the Earth, not yet checked for range.
    Point(Point),
    /// An OpenStreetMap element, such as `node/123`.
    Element(String),
    /// Neither, as in a shortened link.
    Opaque,
}

impl Link {
    /// `None` if the text is no link.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let starts = [
            "geo:",
            "http://",
            "https://",
            "www.openstreetmap.org/",
            "www.google.",
            "osm.org/",
            "openstreetmap.org/",
            "google.com/",
            "maps.google.",
            "maps.app.goo.gl/",
        ];
        let begins =
            |start: &&str| text.get(..start.len()).is_some_and(|at| at.eq_ignore_ascii_case(start));
        let start = starts.into_iter().find(begins)?;
        let link = percent_decode_str(text).decode_utf8_lossy().to_lowercase();
        let parameter = |name: &str| {
            let mut pairs = link.split(['?', '&', '#']).skip(1);
            pairs.find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
        };
        let among = |names: &[&str]| names.iter().find_map(|name| pair(parameter(name)?, ","));
        let named = |lat, lon| point(parameter(lat)?, parameter(lon)?);
        let after = |mark: &str| Some(link.rsplit_once(mark)?.1);
        if start == "geo:" {
            // Android writes `geo:0,0?q=` and then a point or an address.
            let own = pair(&link[start.len()..], ",");
            let own = own.filter(|at| *at != Point::new(0.0, 0.0) || parameter("q").is_none());
            return Some(among(&["q"]).or(own).map_or(Self::Opaque, Self::Point));
        }
        let marked = (named("mlat", "mlon").or_else(|| pair(after("!3d")?, "!4d")))
            .or_else(|| among(&MARKERS))
            .or_else(|| ["/place/", "/search/"].iter().find_map(|at| pair(after(at)?, ",")));
        let centre = || {
            (pair(after("/@").unwrap_or_default(), ",").or_else(|| among(&CENTRES)))
                .or_else(|| pair(parameter("map")?.split_once('/')?.1, "/"))
                .or_else(|| named("lat", "lon"))
        };
        let found = (marked.map(Self::Point).or_else(|| element(&link).map(Self::Element)))
            .or_else(|| centre().map(Self::Point));
        Some(found.unwrap_or(Self::Opaque))
    }
}

fn element(link: &str) -> Option<String> {
    let (_, path) =
        link.split_once("openstreetmap.org/").or_else(|| link.split_once("osm.org/"))?;
    let mut steps = path.split(['/', '?', '#']);
    let (sort, number) = (steps.next()?, steps.next()?.parse::<u64>().ok()?);
    matches!(sort, "node" | "way" | "relation").then(|| format!("{sort}/{number}"))
}

/// The latitude and longitude that a text begins with.
pub(crate) fn pair(text: &str, between: &str) -> Option<Point> {
    let (lat, rest) = text.trim_start_matches("loc:").split_once(between)?;
    let rest = rest.trim_start_matches([' ', '+']);
    let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
    point(lat, &rest[..end.unwrap_or(rest.len())])
}

fn point(lat: &str, lon: &str) -> Option<Point> {
    Some(Point::lat_lon(number(lat)?, number(lon)?))
}
