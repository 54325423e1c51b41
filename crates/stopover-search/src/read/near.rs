//! `near PLACE`: the matches around a place, or the closest there are.

use stopover_geo::{Lookup, Method, PlaceId, Point, Space};

use super::clauses::AnyOf;
use super::known::known;
use super::names;
use super::sense::{Class, Context, listed};
use crate::corpus::Corpus;
use crate::corpus::describe::Description;
use crate::corpus::plan::Plan;
use crate::locate::link::{Link, pair};
use crate::locate::standing::{MAX_CANDIDATES, choices, ids};
use crate::locate::{by_id, locate};
use crate::note::Note;

/// What is near, in metres: a walk of about four minutes.
pub(crate) const NEAR: f64 = 300.0;

/// What is in a place that is no town, since only its middle is known.
pub(crate) const INSIDE: f64 = 100.0;

/// Where nothing is near, matches may be this much farther than the closest.
const SLACK: f64 = 1.25;

#[derive(Clone, Debug)]
pub(crate) struct Near {
    anchors: Vec<Point>,
    metres: f64,
    pub(crate) name: String,
}

impl Near {
    /// The place, point or kind that each text names, or else why one names none.
    pub(crate) fn find(
        cx: Context,
        texts: &AnyOf,
        metres: f64,
        notes: &mut Vec<Note>,
    ) -> Result<Self, String> {
        let (mut anchors, mut names) = (Vec::new(), Vec::new());
        for text in texts.iter() {
            let (points, name) = anchors_of(cx, text, notes)?;
            anchors.extend(points);
            names.push(name);
        }
        Ok(Self { anchors, metres, name: listed(names) })
    }

    /// Roughly the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.anchors) + self.name.len()
    }

    /// The near ones among the places that `matches` gives for a region, and how far they may be
    /// if that is more than near.
    pub(crate) fn select(
        &self,
        corpus: &Corpus,
        matches: impl Fn(Plan) -> Vec<PlaceId>,
    ) -> (Plan, Option<f64>) {
        let (space, near) = (corpus.places.space(), self.metres * corpus.metre());
        let lookup = Lookup::new(space, Method::RTree, &self.anchors);
        let within = |radius: f64| {
            let found = matches(corpus.around(self.anchors.iter().map(|&at| (at, radius))));
            let measured = found.into_iter().filter_map(|place| {
                let point = corpus.places.get(place).point();
                Some((lookup.cheapest(point, point)?.1 / 2.0, place))
            });
            measured.filter(|(distance, _)| *distance <= radius).collect::<Vec<_>>()
        };
        let radii =
            [1.0, 4.0, 16.0, 64.0].map(|factor| factor * near).into_iter().chain([f64::INFINITY]);
        let mut closest = radii.map(|radius| within(radius).iter().map(|at| at.0).reduce(f64::min));
        let Some(closest) = closest.find_map(|closest| closest) else {
            return (Plan::NOTHING, None);
        };
        let radius = if closest <= near { near } else { closest * SLACK };
        let places = Plan::only(within(radius).into_iter().map(|(_, place)| place));
        (places, (radius > near && space == Space::Sphere).then_some(closest))
    }
}

fn anchors_of(
    cx: Context,
    text: &str,
    notes: &mut Vec<Note>,
) -> Result<(Vec<Point>, String), String> {
    let (corpus, space) = (cx.corpus, cx.corpus.places.space());
    let typed = pair(text, ",").filter(|_| !text.contains(char::is_alphabetic));
    let point = match (Link::parse(text), space) {
        (Some(Link::Point(point)), Space::Sphere) => Some(point),
        (_, Space::Sphere) => typed,
        _ => typed.map(|point| Point::new(point.y(), point.x())),
    };
    if let Some(point) = point {
        return Ok((vec![space.check(point).map_err(|fault| fault.to_string())?], text.to_owned()));
    }
    let points =
        |places: &[PlaceId]| places.iter().map(|&at| corpus.places.get(at).point()).collect();
    let bare = ["a ", "an ", "the ", "any "].iter().find_map(|at| text.strip_prefix(at));
    let kind =
        known(cx, bare.unwrap_or(text)).filter(|at| at.class == Class::Kind && at.is_found());
    let too_many = || Err(format!("too many places are {text:?} to be near them all; name one"));
    if let Some(kind) = kind {
        let places = corpus.first(&kind.plan.without(cx.unused.clone()), MAX_CANDIDATES);
        if places.len() == MAX_CANDIDATES {
            return too_many();
        }
        return Ok((points(&places), format!("any {}", kind.reading)));
    }
    let mut remarks = Vec::new();
    let found = locate(corpus, text, &mut remarks);
    let spelled = remarks.iter().find_map(|note| match note {
        Note::NearSpelling { taken, .. } => Some(taken.as_str()),
        _ => None,
    });
    let is_name = by_id(corpus, text).is_none() && found.iter().all(|at| !at.is_house);
    let mut places = ids(&found);
    let is_several = match is_name.then(|| branches(cx, spelled.unwrap_or(text))).flatten() {
        Some(branches) => {
            places = branches;
            true
        }
        None if found.iter().any(|at| at.is_sampled) => return too_many(),
        None => choices(corpus, &found).len() > 1,
    };
    notes.extend(remarks);
    let first =
        places.first().ok_or_else(|| format!("no place has the name or address {text:?}"))?;
    if is_several {
        notes.push(Note::Namesakes { name: text.to_owned(), count: places.len() });
    }
    let name = Description::of(corpus.places.get(*first)).name().filter(|_| !is_several);
    Ok((points(&places), name.unwrap_or(text).to_owned()))
}

/// Every place that a stop of this name could be, if there are several.
fn branches(cx: Context, name: &str) -> Option<Vec<PlaceId>> {
    let sense = names::whole(Context { certain: true, loose: false, ..cx }, name)?;
    let places = cx.corpus.first(&sense.plan.without(cx.unused.clone()), usize::MAX);
    (places.len() > 1).then_some(places)
}
