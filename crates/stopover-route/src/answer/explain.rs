//! Why no route fits, once that is proved, and what would. One demand after another is dropped
//! until a route turns up.

use super::searches::{Effort, Searches, limit, under};
use crate::problem::outline::{Outline, Stops, each};
use crate::{Departure, Error, Reason, Route};

/// Other departures are tried up to 2¹⁰ ticks away.
const DOUBLINGS: u32 = 10;

pub(super) fn why(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Reason, Error> {
    let mut loose = lifted(outline, outline.all());
    if outline.clock.is_some() && fit(searches, &loose)?.is_some() {
        let stops = culprits(searches, outline)?;
        let instead = instead(searches, outline, stops)?;
        return blame(searches, outline, stops, instead, None);
    }
    if limit(outline).is_some() {
        let shortest = searches.cheapest(&under(outline, None), Effort::Half)?;
        if let Some(route) = shortest.route() {
            return Ok(Reason::OverLimit { shortest: route.cost(), proved: shortest.proved });
        }
        loose = under(&loose, None);
        if outline.clock.is_some()
            && let Ok(route) = searches.cheapest(&loose, Effort::Half)?.result
        {
            // Neither a higher limit nor another departure would help by itself.
            let stops = culprits(searches, &under(outline, None))?;
            let over_limit = Some(route.cost()).filter(|&cost| Some(cost) > limit(outline));
            return blame(searches, outline, stops, None, over_limit);
        }
    }
    loose.max_length = loose.max_length.map(|_| f64::MAX);
    loose.clock = loose.clock.map(|clock| clock.longest(f64::MAX));
    let longest = outline.clock.as_ref().map(|clock| clock.longest);
    Ok(match searches.cheapest(&loose, Effort::All)?.result {
        Ok(Route { length: Some(length), .. }) if Some(length) > outline.max_length => {
            Reason::TooLong { length }
        }
        Ok(Route { elapsed: Some(elapsed), .. }) if Some(elapsed) > longest => {
            Reason::TooSlow { elapsed }
        }
        Ok(_) => Reason::GaveUp,
        Err(reason) => reason,
    })
}

fn fit(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Option<Route>, Error> {
    Ok(searches.any(outline, Effort::Brief)?.result.ok())
}

fn lifted(outline: &Outline, stops: Stops) -> Outline {
    let mut outline = outline.clone();
    outline.variant.lifted = stops;
    outline
}

/// Stops whose windows and opening hours, once lifted, leave a route. It is one stop if one will
/// do, and otherwise none of them can be spared.
fn culprits(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Stops, Error> {
    let (mut heeded, mut culprits): (Stops, Stops) = (0, 0);
    for stop in each(outline.present()) {
        let fits = fit(searches, &lifted(outline, !(heeded | 1 << stop)))?.is_some();
        *(if fits { &mut heeded } else { &mut culprits }) |= 1 << stop;
    }
    // They may all clash with one stop that was heeded before them.
    for stop in each(heeded).filter(|_| culprits.count_ones() > 1) {
        if !searches.is_over() && fit(searches, &lifted(outline, 1 << stop))?.is_some() {
            return Ok(1 << stop);
        }
    }
    Ok(culprits)
}

/// Names `stops` only if there is a route without them, under all the other rules.
fn blame(
    searches: &mut Searches<'_, '_>,
    outline: &Outline,
    stops: Stops,
    instead: Option<Departure>,
    over_limit: Option<f64>,
) -> Result<Reason, Error> {
    let mut without = outline.clone();
    without.variant.absent |= stops;
    let stops = if fit(searches, &without)?.is_some() { stops } else { 0 };
    Ok(match stops.count_ones() {
        1 => Reason::Untimely { stop: (stops.trailing_zeros() as usize).into(), instead },
        _ => Reason::Clash { stops, instead, over_limit },
    })
}

/// A near departure that works, and how it serves the first of `stops`. Steps double in both
/// directions, and then bisect back.
fn instead(
    searches: &mut Searches<'_, '_>,
    outline: &Outline,
    stops: Stops,
) -> Result<Option<Departure>, Error> {
    let (Some(clock), Some(stop)) = (&outline.clock, each(stops).next()) else { return Ok(None) };
    // It comes with the whole ticks that its route spends in waiting.
    let mut leave = |ticks: i32| -> Result<Option<(Departure, i32)>, Error> {
        let time = clock.departure + f64::from(ticks) * clock.tick;
        let mut shifted = outline.clone();
        shifted.clock.iter_mut().for_each(|clock| clock.departure = time);
        let route = if searches.is_over() { None } else { fit(searches, &shifted)? };
        Ok(route.and_then(|route| {
            let times = route.visits.iter().filter_map(|visit| visit.times);
            let waits: f64 = times.map(|times| times.begin - times.arrive).sum();
            let visit = route.visit(stop)?;
            let departure = Departure { time, id: visit.id, begin: visit.times?.begin };
            Some((departure, (waits / clock.tick) as i32))
        }))
    };
    for mut works in (0..=DOUBLINGS).flat_map(|doubling| [-1 << doubling, 1 << doubling]) {
        let Some(mut found) = leave(works)? else { continue };
        let mut fails: i32 = works / 2;
        while (works - fails).abs() > 1 {
            let middle = fails.midpoint(works);
            match leave(middle)? {
                Some(nearer) => (works, found) = (middle, nearer),
                None => fails = middle,
            }
        }
        // Someone who is to leave later may as well do the waiting at home.
        let later = works.saturating_add(found.1).min(1 << DOUBLINGS);
        let unhurried = if works > 0 && later > works { leave(later)? } else { None };
        return Ok(Some(unhurried.unwrap_or(found).0));
    }
    Ok(None)
}
