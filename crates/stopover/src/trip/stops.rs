//! A trip's stops, and what each asks for.

use std::ops::RangeInclusive;

use stopover_route::{self as route, MAX_STOPS};

use super::supply::Supply;
use super::want::{MAX_LISTED, Matching, Want};
use crate::data::loaded::Data;
use crate::request::parse_count;
use crate::{Error, Notice, Request, Via};

/// One stop of a trip.
#[derive(Debug)]
pub(crate) struct Errand {
    /// As they were typed.
    pub(crate) text: String,
    pub(crate) label: Option<String>,
    pub(crate) window: Option<String>,
    /// Its position among the trip's wishes. Stops with one wish get different places.
    pub(crate) wish: usize,
    pub(crate) is_optional: bool,
    /// How many places serve it, unless that is just one.
    pub(crate) count: Option<RangeInclusive<usize>>,
}

impl Errand {
    /// Whether a route may have no place for it.
    pub(crate) fn is_dispensable(&self) -> bool {
        self.is_optional || self.count.as_ref().is_some_and(|count| count.contains(&0))
    }
}

/// What a place must be to serve a stop.
#[derive(Debug)]
pub(crate) struct Wish<'a> {
    pub(crate) source: Supply<'a>,
    /// The first stop that has this wish, if any has.
    pub(crate) stop: usize,
}

/// Does `work` for one stop, which its notices and its error are then about.
fn for_stop<T>(
    stop: usize,
    notes: &mut Vec<Notice>,
    work: impl FnOnce(&mut Vec<Notice>) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut own = Vec::new();
    let done = work(&mut own).map_err(|error| error.in_via(stop));
    notes.extend(own.into_iter().map(|notice| notice.of_stop(stop)));
    done
}

/// What each stop of a request says.
pub(super) fn wants(
    request: &Request,
    data: &Data,
    notes: &mut Vec<Notice>,
) -> Result<Vec<Want>, Error> {
    let vias = request.via.all();
    if vias.len() > MAX_STOPS {
        return Err(Error::invalid("via", route::Error::TooManyStops(vias.len())));
    } else if request.listed_count() > MAX_LISTED {
        return Err(Error::invalid("among", format!("list at most {MAX_LISTED} places in all")));
    }
    let want = |(stop, via): (usize, &Via)| {
        for_stop(stop, notes, |notes| Want::new(data, &via.aim, via.among.as_deref(), notes))
    };
    vias.iter().enumerate().map(want).collect()
}

/// Matches the `wants` of a request's stops with the data.
pub(super) fn resolve<'a>(
    request: &Request,
    wants: &[Want],
    matching: &mut Matching<'a, '_>,
    notes: &mut Vec<Notice>,
) -> Result<(Vec<Errand>, Vec<Wish<'a>>), Error> {
    let (mut stops, mut wishes) = (Vec::new(), Vec::<Wish<'_>>::new());
    // A query that is given twice asks for two places, but one spot may be visited twice.
    let mut shared = Vec::new();
    for (stop, (via, text)) in request.via.all().iter().zip(request.via.texts()).enumerate() {
        let want = &wants[stop];
        let is_same = |wish: &Wish<'_>| wants[wish.stop] == *want && !wish.source.is_certain();
        let mut wish = wishes.iter().position(is_same);
        if wish.is_none() {
            let source = for_stop(stop, notes, |notes| matching.supply(want, text, notes))?;
            if let (Want::Query(query), false) = (want, source.is_certain()) {
                let key = matching.data.index.query_key(query);
                wish = shared.iter().find(|(known, _)| *known == key).map(|&(_, wish)| wish);
                shared.extend(wish.is_none().then_some((key, wishes.len())));
            }
            wishes.extend(wish.is_none().then_some(Wish { source, stop }));
        }
        let wish = wish.unwrap_or(wishes.len() - 1);
        let count = via.count.as_deref().map(|text| count(text, &wishes[wish].source)).transpose();
        let count = count.map_err(|message| Error::in_stop("count", stop, &message))?;
        stops.push(Errand {
            text: text.clone(),
            label: via.label.clone(),
            window: via.window.clone(),
            wish,
            is_optional: via.optional,
            count: count.filter(|count| *count != (1..=1)),
        });
    }
    Ok((stops, wishes))
}

fn count(text: &str, source: &Supply<'_>) -> Result<RangeInclusive<usize>, String> {
    let count = parse_count(text)?;
    if source.is_certain() && *count.start() > 1 {
        return Err(format!(
            "one certain place cannot be {} places; give a query, or the stop again",
            count.start()
        ));
    }
    Ok(count)
}

/// All that is wrong with a stop by itself.
pub(crate) fn faults(data: &Data, via: &Via) -> Vec<String> {
    let (request, notes) = (Request::new(""), &mut Vec::new());
    let source = Want::new(data, &via.aim, via.among.as_deref(), notes)
        .and_then(|want| Matching::new(&request, data, None)?.supply(&want, "", notes));
    let count = via.count.as_deref().and_then(|text| match &source {
        Ok(source) => count(text, source).err(),
        Err(_) => parse_count(text).err(),
    });
    let place = source.err().map(|error| error.to_string());
    place.into_iter().chain(super::day::faults(via)).chain(count).collect()
}
