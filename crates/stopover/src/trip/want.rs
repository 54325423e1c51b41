//! From what a stop says to the places that may serve it.

use stopover_geo::{PlaceId, Point};
use stopover_search::{Link, LocalTime, Options, Query};

use super::supply::{Item, List, Supply};
use super::target::{Hit, Target};
use crate::data::loaded::Data;
use crate::locate::{Spot, coordinates, end_at, is_point_or_link, locate};
use crate::request::{Aim, Member};
use crate::search::{self, parse_query};
use crate::{Error, ErrorCode, Notice, Position, Request, Where};

/// The most places that a request lists or excludes. Each costs a look-up, and a service must be
/// able to bound its work.
pub(super) const MAX_LISTED: usize = 1000;

/// What a stop says, before it is matched with the data.
#[derive(PartialEq)]
pub(super) enum Want {
    Query(Query),
    Spot(Spot),
    Among(Option<Query>, Vec<(Spot, Member)>),
}

impl Want {
    /// Its errors and notices are about the field `query`.
    pub(super) fn new(
        data: &Data,
        aim: &Aim,
        among: Option<&[Member]>,
        notes: &mut Vec<Notice>,
    ) -> Result<Self, Error> {
        let mut spot = |place: &Where| locate(data, place, "query", notes);
        let refuse = |message: &str| Err(Error::invalid("among", message));
        let (query, members) = match (aim, among) {
            (Aim::At(_), Some(_)) => {
                return refuse("`at` is one place and `among` a list of them; drop one of the two");
            }
            (Aim::At(place), None) => return spot(place).map(Self::Spot),
            (Aim::Query(text), None) if is_point_or_link(data, text) => {
                return spot(&text.as_str().into()).map(Self::Spot);
            }
            (Aim::Query(text), None) => return parse_query(text).map(Self::Query),
            (Aim::Query(text), Some(members)) => (Some(parse_query(text)?), members),
            (Aim::Listed, members) => (None, members.unwrap_or_default()),
        };
        let mut scores = members.iter().filter_map(|member| member.score);
        if members.is_empty() {
            return refuse("`among` lists no place; give one at least");
        } else if query.is_some() && scores.clone().next().is_some() {
            return refuse("a `query` scores its own matches; drop it, or the scores in `among`");
        } else if let Some(score) = scores.find(|score| !(0.0..=1.0).contains(score)) {
            return refuse(&format!(
                "{score} is not a score from 0 to 1; divide all by the highest"
            ));
        }
        let listed = |member: &Member| match locate(data, &member.at, "among", notes) {
            Ok(Spot { place: None, .. }) if query.is_some() => {
                let message = format!(
                    "the point {} can match no `query`; list places in `among`, or drop the query",
                    member.at.typed()
                );
                Err(Error::invalid("among", message))
            }
            spot => Ok((spot?, member.clone())),
        };
        let spots = members.iter().map(listed).collect::<Result<_, _>>()?;
        Ok(Self::Among(query, spots))
    }
}

/// Matches wants with the data, under the options of one request.
pub(super) struct Matching<'a, 'r> {
    pub(super) data: &'a Data,
    options: Options,
    score_by: Option<&'r str>,
    /// The typed points so far.
    pub(super) points: Vec<Point>,
}

impl<'a, 'r> Matching<'a, 'r> {
    pub(super) fn new(
        request: &'r Request,
        data: &'a Data,
        open_at: Option<LocalTime>,
    ) -> Result<Self, Error> {
        let score_by = request.score_by.as_deref();
        let options = search::options(score_by, request.loose, open_at).certain(true);
        let options = options.known_hours(request.known_hours).exclude(excluded(request, data)?);
        Ok(Self { data, options, score_by, points: Vec::new() })
    }

    /// The same for what is no stop, so that neither its score nor its unknown hours matter.
    pub(super) fn for_parking(
        self,
        open_at: Option<LocalTime>,
        request: &Request,
    ) -> Result<Self, Error> {
        let options = search::options(None, request.loose, open_at).certain(true);
        Ok(Self { options: options.exclude(excluded(request, self.data)?), score_by: None, ..self })
    }

    /// `text` is the want as it was typed.
    pub(super) fn supply(
        &mut self,
        want: &Want,
        text: &str,
        notes: &mut Vec<Notice>,
    ) -> Result<Supply<'a>, Error> {
        let (data, options) = (self.data, &self.options);
        let matcher = match *want {
            Want::Query(ref query) => search::prepare(data, query, options, self.score_by, notes)?,
            Want::Spot(ref spot) if !spot.twins.is_empty() => {
                return self.any_twin(spot, text, notes);
            }
            Want::Spot(Spot { place: Some(house), is_address: true, .. }) => {
                return Ok(self.house(house, text));
            }
            Want::Spot(Spot { place: Some(place), .. }) => data.index.prepare_place(place, options),
            Want::Spot(Spot { ref end, .. }) => {
                let (target, reading) =
                    (self.point(end.position), coordinates(data, end.position.point()));
                return Ok(certain(target, end.position, text, reading));
            }
            Want::Among(ref query, ref spots) => return self.list(query.as_ref(), spots, notes),
        };
        Ok(matcher
            .house()
            .map_or_else(|| Supply::Places(Box::new(matcher)), |it| self.house(it, text)))
    }

    fn point(&mut self, position: Position) -> Target {
        self.points.push(position.point());
        Target::Point(self.points.len() as u32 - 1)
    }

    /// Its hours and its rating are not those of the place that marks it.
    fn house(&self, house: PlaceId, text: &str) -> Supply<'a> {
        let (data, place) = (self.data, self.data.places().get(house));
        let reading = data.index.address(house).unwrap_or_else(|| place.id().into());
        certain(Target::Address(house), Position::new(data.space(), place.point()), text, reading)
    }

    fn any_twin(
        &mut self,
        spot: &Spot,
        text: &str,
        notes: &mut Vec<Notice>,
    ) -> Result<Supply<'a>, Error> {
        let twin = |&place: &PlaceId| {
            let spot = Spot { end: end_at(self.data, place), place: Some(place), ..spot.clone() };
            (spot, Member { at: text.into(), score: Some(1.0) })
        };
        let mut supply = self.list(None, &Vec::from_iter(spot.twins.iter().map(twin)), notes)?;
        if let Supply::Listed(list) = &mut supply {
            list.reading = text.to_owned();
        }
        Ok(supply)
    }

    fn list(
        &mut self,
        query: Option<&Query>,
        spots: &[(Spot, Member)],
        notes: &mut Vec<Notice>,
    ) -> Result<Supply<'a>, Error> {
        let (data, options) = (self.data, self.options.clone());
        let prepare = |query| search::prepare(data, query, &options, self.score_by, notes);
        let matcher = query.map(prepare).transpose()?;
        let (mut items, mut others) = (Vec::<Item>::new(), Vec::new());
        for (Spot { end, place, is_address, .. }, member) in spots {
            let (position, text, own) =
                (end.position, member.at.typed(), member.score.unwrap_or(1.0));
            let (target, score, hours) = match (*place, &matcher) {
                (Some(house), None) if *is_address => (Target::Address(house), own, None),
                (Some(place), _) => {
                    let alone =
                        matcher.is_none().then(|| data.index.prepare_place(place, &options));
                    let judge =
                        matcher.as_ref().or(alone.as_ref()).expect("one of the two is there");
                    let Some(hit) = judge.fetch(&[place.get()..place.get() + 1; 1]).pop() else {
                        others.push(text);
                        continue;
                    };
                    let score = if matcher.is_some() { hit.score } else { own };
                    (Target::Place(place), score, judge.hours(place))
                }
                (None, _) => {
                    let is_same =
                        |it: &&Item| it.hit.target.place().is_none() && it.position == position;
                    let known = items.iter().find(is_same).map(|item| item.hit.target);
                    (known.unwrap_or_else(|| self.point(position)), own, None)
                }
            };
            match items.iter_mut().find(|item| item.hit.target == target) {
                Some(twice) => twice.hit.score = twice.hit.score.max(score),
                None => items.push(Item { hit: Hit { target, score }, position, hours, text }),
            }
        }
        let reading = match &matcher {
            Some(matcher) => format!("{} among {}", matcher.reading(), spots.len()),
            None => format!("one of {}", spots.len()),
        };
        if !others.is_empty() && !items.is_empty() {
            let why = match &matcher {
                Some(matcher) => format!("no match of {:?}", matcher.reading()),
                None => "excluded or closed".to_owned(),
            };
            let places = others.join("; ");
            let message = format!("these listed places are {why}, and were left out: {places}");
            notes.push(Notice::new("listed_left_out", message).with("places", places));
        }
        let has_scores = matcher.is_some() || spots.iter().any(|spot| spot.1.score.is_some());
        if let Some(key) = self.score_by.filter(|_| !has_scores) {
            let message = format!(
                "listed places all score 1; to score them by {key:?}, give the stop a query too"
            );
            notes.push(Notice::new("listed_unscored", message).with("attribute", key));
        }
        Ok(Supply::Listed(List {
            items,
            reading,
            is_certain: false,
            is_matched: matcher.is_some(),
        }))
    }
}

fn certain<'a>(target: Target, position: Position, text: &str, reading: String) -> Supply<'a> {
    let item =
        Item { hit: Hit { target, score: 1.0 }, position, hours: None, text: text.to_owned() };
    Supply::Listed(List { items: vec![item], reading, is_certain: true, is_matched: false })
}

fn excluded(request: &Request, data: &Data) -> Result<Vec<PlaceId>, Error> {
    if request.exclude.len() > MAX_LISTED {
        return Err(Error::invalid("exclude", format!("give at most {MAX_LISTED} ids")));
    }
    let mut all = Vec::new();
    for text in &request.exclude {
        let places = match Link::parse(text) {
            Some(Link::Element(id)) => data.index.with_id(&id),
            _ => data.index.with_id(text.trim()),
        };
        if places.is_empty() {
            let message = format!(
                "no place has the id {text:?}; give one id at a time, as answers in JSON show \
                 it, or leave out a name with a query such as \"cafe, not Starbucks\""
            );
            return Err(Error::new(ErrorCode::UnknownPlace, message).in_field("exclude"));
        }
        all.extend(places);
    }
    Ok(all)
}
