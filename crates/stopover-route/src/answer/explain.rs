//! Why no route fits, once that is proved, and what would. One demand after another is dropped
//! until a route turns up.

use super::searches::{Effort, Searches, limit, under};
use crate::outline::{Outline, Stops, each};
use crate::{Departure, Error, Reason, Route};

/// Other departures are tried up to 2¹⁰ ticks away.
const DOUBLINGS: u32 = 10;

pub(super) fn why(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<Reason, Error> {
    let mut loose = lifted(outline, outline.all());
    if outline.clock.is_some() && fit(searches, &loose)?.is_some() {
        let stop = culprit(searches, outline)?;
        return Ok(Reason::Untimely {
            stop: stop.into(),
            instead: instead(searches, outline, stop)?,
        });
    }
    if limit(outline).is_some() {
        let shortest = searches.cheapest(&under(outline, None), Effort::Half)?;
        if let Some(route) = shortest.route() {
            return Ok(Reason::OverLimit { shortest: route.cost(), proved: shortest.proved });
        }
        loose = under(&loose, None);
        if outline.clock.is_some() && fit(searches, &loose)?.is_some() {
            // A higher limit would not help.
            return why(searches, &under(outline, None));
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

/// A stop whose times rule out every route by themselves, or else the first that does so together
/// with those before it.
fn culprit(searches: &mut Searches<'_, '_>, outline: &Outline) -> Result<usize, Error> {
    let alone = each(outline.present()).map(|stop| (stop, 1 << stop));
    let together = each(outline.present()).map(|stop| (stop, Stops::MAX >> (63 - stop)));
    let mut last = 0;
    for (stop, heeded) in alone.chain(together) {
        last = stop;
        if fit(searches, &lifted(outline, !heeded))?.is_none() {
            break;
        }
    }
    Ok(last)
}

/// A near departure that works. Steps double in both directions, and then bisect back.
fn instead(
    searches: &mut Searches<'_, '_>,
    outline: &Outline,
    stop: usize,
) -> Result<Option<Departure>, Error> {
    let Some(clock) = &outline.clock else { return Ok(None) };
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
