//! Travel in straight lines.

use stopover_geo::{Lookup, Method, Point, Space, Window};

use super::costs;
use crate::{Candidate, Candidates, Error, Travel};

/// Travel in straight lines on a plane, or along great circles.
#[derive(Clone, Copy, Debug)]
pub struct Straight {
    space: Space,
    method: Method,
}

/// A point, made ready for measuring by [`Straight::site`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Location {
    vector: [f64; 3],
}

impl Straight {
    /// Straight lines in `space`.
    pub fn new(space: Space) -> Self {
        Self { space, method: Method::default() }
    }

    /// Chooses how [`Straight::candidates`] indexes. Routes do not depend on it.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The site at `point`.
    ///
    /// # Errors
    /// When the point does not lie in the space.
    #[inline]
    pub fn site(&self, point: Point) -> Result<Location, Error> {
        Ok(Location { vector: self.space.embed(self.space.check(point)?) })
    }

    /// Indexes the candidates for a stop, each given as its id, its point and its score.
    ///
    /// # Errors
    /// When a point does not lie in the space, or a score not in 0 to 1.
    pub fn candidates(
        &self,
        places: impl IntoIterator<Item = (u64, Point, f64)>,
    ) -> Result<Candidates<Location>, Error> {
        let places = places.into_iter();
        let mut items = Vec::with_capacity(places.size_hint().0);
        for (id, point, score) in places {
            items.push(Candidate::new(id, self.site(point)?, score));
        }
        let mut candidates = Candidates::new(items)?;
        let scored = candidates.as_slice().iter().map(|item| (item.site.vector, item.score));
        candidates.lookup = Some(Lookup::scored(self.space, self.method, scored));
        Ok(candidates)
    }
}

impl Travel for Straight {
    type Site = Location;

    #[inline]
    fn cost(&self, from: Location, to: Location) -> f64 {
        self.space.embedded_distance(from.vector, to.vector)
    }

    fn is_metric(&self) -> bool {
        true
    }

    #[inline]
    fn detours(
        &self,
        candidates: &Candidates<Location>,
        from: Location,
        to: Location,
        window: Window,
        visit: impl FnMut(usize, f64, &mut Window),
    ) {
        match &candidates.lookup {
            Some(lookup) => lookup.search([from.vector, to.vector], window, visit),
            None => costs::scan(self, candidates, from, to, window, visit),
        }
    }

    #[inline]
    fn cheapest_detour(
        &self,
        candidates: &Candidates<Location>,
        from: Location,
        to: Location,
        window: Window,
        allowed: impl Fn(usize) -> bool,
    ) -> Option<(usize, f64)> {
        match &candidates.lookup {
            Some(lookup) => lookup.cheapest_in([from.vector, to.vector], window, allowed),
            None => costs::narrow_down(self, candidates, from, to, window, allowed),
        }
    }
}
