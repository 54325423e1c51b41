//! Queries that are one address or one id, whatever commas they have.

use stopover_geo::PlaceId;

use super::known::known;
use super::sense::{Class, Context, Sense};
use crate::corpus::Corpus;
use crate::corpus::describe::Description;
use crate::corpus::plan::Plan;
use crate::corpus::spelling::in_own_script;
use crate::error::Error;
use crate::language::address::Address;
use crate::locate::houses::{is_address, part_of_address};
use crate::locate::standing::{choices, ids, leaders};
use crate::locate::whereabouts::splits;
use crate::locate::{as_spelled, by_id};
use crate::note::Note;

/// These places, read as the first one's name or address.
pub(crate) fn places(corpus: &Corpus, places: &[PlaceId]) -> Sense {
    let first = Description::of(corpus.places.get(places[0]));
    let name = first.name().map(str::to_owned).or_else(|| first.address());
    let name = name.unwrap_or_else(|| first.id.to_owned());
    Sense::new(Class::Name, &name, Plan::only(places.iter().copied()), &name)
}

pub(crate) fn with_id(cx: Context, text: &str) -> Result<Option<Sense>, Error> {
    let Some(found) = by_id(cx.corpus, text) else { return Ok(None) };
    let found = leaders(cx.corpus, found);
    let things = ids(&choices(cx.corpus, &found));
    if cx.certain && things.len() > 1 {
        return Err(Error::Ambiguous { text: text.to_owned(), places: things });
    }
    Ok(Some(Sense {
        is_one: cx.certain,
        ..places(cx.corpus, &if cx.certain { things } else { ids(&found) })
    }))
}

/// The house at the address that the keywords make, or for a search all that is there.
pub(crate) fn address(cx: Context, keywords: &[String]) -> Result<Option<Sense>, Error> {
    let has_number = keywords.iter().any(|at| at.contains(|c: char| c.is_ascii_digit()));
    if !has_number || (cx.loose && !cx.certain) {
        return Ok(None);
    }
    let (corpus, typed) = (cx.corpus, keywords.join(", ").replace('"', ""));
    let is_house = |text: &str| {
        is_address(corpus, text)
            || (Address::new(text).is_whole() && part_of_address(corpus, text).is_some())
    };
    let has_house =
        |text: &String| is_house(text) || splits(text).iter().any(|at| is_house(&at.head));
    let is_kind = |keyword: &String| {
        known(cx, keyword).is_some_and(|at| at.is_found() && at.class != Class::Related)
    };
    let native = || in_own_script(corpus, &typed).into_iter().find(has_house);
    let text = Some(typed.clone()).filter(has_house).or_else(native);
    let Some(text) = text.filter(|_| !keywords.iter().any(is_kind)) else {
        return Ok(None);
    };
    let (mut sense, mut notes) = (Sense::new(Class::Name, &text, Plan::NOTHING, &text), Vec::new());
    let Some(found) = as_spelled(corpus, &text, &mut notes) else {
        let hint = "the data has that street, but no such house in it; try the street alone";
        return Ok(Some(sense.missing(notes.first().map_or(hint.to_owned(), ToString::to_string))));
    };
    // A street with its postcode is one place too, and no list of keywords.
    let is_house = found.iter().any(|at| at.is_house);
    if !is_house && (!cx.certain || keywords.len() == 1) {
        return Ok(None);
    } else if text != typed {
        notes.push(Note::NearSpelling { typed, taken: text.clone() });
    }
    sense.notes = notes;
    if !cx.certain {
        sense.plan = Plan::only(ids(&found));
        return Ok(Some(sense));
    }
    let places = ids(&choices(corpus, &leaders(corpus, found)));
    if places.len() > 1 {
        return Err(Error::Ambiguous { text, places });
    }
    sense.reading = Description::of(corpus.places.get(places[0])).address().unwrap_or(text);
    Ok(Some(Sense { house: is_house.then_some(places[0]), plan: Plan::only(places), ..sense }))
}
