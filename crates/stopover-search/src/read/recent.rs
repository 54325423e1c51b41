//! How recent queries were read. A service is asked the same few all day.
//!
//! A reading depends only on the index, the query and the two switches that are its key, so no
//! answer can tell whether it was kept.

use std::collections::HashMap;
use std::sync::{PoisonError, RwLock};

use super::Reading;
use super::sense::Context;
use crate::error::Error;
use crate::query::Query;

/// Roughly the most that is kept: some thousand plain queries.
const MAX_BYTES: usize = 2 << 20;

/// A larger reading would push out too many others.
const MAX_READING_BYTES: usize = MAX_BYTES / 32;

/// What an entry takes besides its texts and lists.
const ENTRY_BYTES: usize = 1 << 10;

#[derive(Default)]
pub(crate) struct Recent(RwLock<Kept>);

#[derive(Default)]
struct Kept {
    /// By `loose` and by `certain`.
    readings: [[HashMap<Query, Reading>; 2]; 2],
    bytes: usize,
}

impl Recent {
    /// As [`read`](super::read). `cx` must have no towns, and leave out what the query implies.
    pub(crate) fn read(&self, cx: Context, query: &Query) -> Result<Reading, Error> {
        let (loose, certain) = (usize::from(cx.loose), usize::from(cx.certain));
        let kept = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(reading) = kept.readings[loose][certain].get(query) {
            return Ok(reading.clone());
        }
        drop(kept);
        let reading = super::read(cx, query)?;
        let bytes = ENTRY_BYTES + query.bytes() + reading.bytes();
        if bytes <= MAX_READING_BYTES {
            let entry = (query.clone(), reading.clone());
            let mut kept = self.0.write().unwrap_or_else(PoisonError::into_inner);
            if kept.bytes + bytes > MAX_BYTES {
                // The common queries are soon back, and a look-up need not record its use.
                *kept = Kept::default();
            }
            kept.bytes += bytes;
            kept.readings[loose][certain].extend([entry]);
        }
        Ok(reading)
    }
}

#[cfg(test)]
mod tests {
    use stopover_geo::{PlacesBuilder, Point, Space};

    use super::*;
    use crate::{Index, Options};

    fn index() -> Index {
        let mut places = PlacesBuilder::new(Space::Sphere);
        let all = [
            [("amenity", "cafe"), ("name", "Ekberg"), ("addr:city", "Espoo")],
            [("amenity", "cafe"), ("name", "Ekberg"), ("access", "private")],
            [("amenity", "cafe"), ("name", "Fazer"), ("stars", "4")],
            [("shop", "shoes"), ("name", "Cafe Shoes"), ("stars", "2")],
            [("amenity", "bank"), ("name", "Fazer"), ("opening_hours", "Mo 09:00-10:00")],
        ];
        for (at, tags) in all.into_iter().enumerate() {
            let point = Point::lat_lon(60.0 + 0.01 * at as f64, 25.0);
            places.push(&format!("node/{at}"), point, tags).unwrap();
        }
        Index::build(&places.finish()).unwrap()
    }

    #[test]
    fn a_kept_reading_answers_as_a_new_one() {
        let texts = "cafe|Cafe|cafee|Fazer|cafe in Espoo|cafe near bank|cafe, not Fazer|node/1|\
                     cafe, access = private|bank open now|zorblax|cafe, bank";
        let told = |index: &Index, query: &Query, options: &Options| {
            let matcher = index.prepare(query, options).map_err(|error| error.to_string());
            matcher.map(|it| (it.all(), it.reading(), it.notes().to_vec(), it.why_empty()))
        };
        let used = index();
        for (loose, certain) in [(false, false), (true, false), (false, true), (true, true)] {
            let plain = Options::new().loose(loose).certain(certain);
            for options in [plain.clone().score_by("stars"), plain] {
                let new = index();
                for query in texts.split('|').map(|text| text.parse().unwrap()) {
                    *new.recent().0.write().unwrap() = Kept::default();
                    let expected = told(&new, &query, &options);
                    assert_eq!(told(&used, &query, &options), expected, "{query} {options:?}");
                }
            }
        }
    }

    #[test]
    fn the_readings_stay_few() {
        let (index, most) = (index(), MAX_BYTES / ENTRY_BYTES);
        for stars in 0..most + 10 {
            let query = format!("cafe, stars < {stars}").parse().unwrap();
            index.prepare(&query, &Options::new()).unwrap();
        }
        assert!((1..most).contains(&index.recent().0.read().unwrap().readings[0][0].len()));
    }
}
