//! The places that could serve a stop.

use stopover_geo::Lookup;

use crate::Error;

/// A place that could serve a stop, at a site of type `S`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Candidate<S> {
    pub(crate) id: u64,
    pub(crate) site: S,
    pub(crate) score: f64,
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "crate::problem::outline::is_default")
    )]
    pub(crate) door: u32,
}

impl<S: Copy> Candidate<S> {
    /// A place with a score from 0 to 1. The id is yours to choose, and comes back in the route.
    /// Candidates with one id are one place, which matters when places must be distinct.
    pub fn new(id: u64, site: S, score: f64) -> Self {
        Self { id, site, score, door: 0 }
    }

    /// Tells apart the candidates of a place that has several sites. The number is yours to choose,
    /// and comes back as [`Visit::door`](crate::Visit::door). By default it is 0.
    #[must_use]
    pub fn at_door(self, door: u32) -> Self {
        Self { door, ..self }
    }

    /// The same place and door at another kind of site.
    #[doc(hidden)]
    pub fn moved_to<T>(self, site: T) -> Candidate<T> {
        Candidate { id: self.id, site, score: self.score, door: self.door }
    }

    /// Which place this is.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Where it is.
    pub fn site(&self) -> S {
        self.site
    }

    /// How well it fits its stop, from 0 to 1.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// Which of the candidates with its id it is.
    #[doc(hidden)]
    pub fn door(&self) -> u32 {
        self.door
    }
}

/// A place, and the stop that it serves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick<S> {
    pub(crate) stop: usize,
    pub(crate) place: Candidate<S>,
}

/// All the candidates for one stop. Build them once, and use them in any number of problems.
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored<S>", bound(deserialize = "S: Copy + serde::Deserialize<'de>"))
)]
pub struct Candidates<S> {
    items: Vec<Candidate<S>>,
    frequency: usize,
    #[cfg_attr(feature = "serde", serde(skip))]
    top_score: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) lookup: Option<Lookup>,
    #[cfg_attr(feature = "serde", serde(skip))]
    group: Option<usize>,
}

impl<S: Copy> Candidates<S> {
    /// Gathers candidates. Their order decides between routes that tie.
    ///
    /// # Errors
    /// When a score does not lie in 0 to 1.
    pub fn new(candidates: impl IntoIterator<Item = Candidate<S>>) -> Result<Self, Error> {
        let items: Vec<_> = candidates.into_iter().collect();
        if let Some(bad) = items.iter().find(|item| !(0.0..=1.0).contains(&item.score)) {
            return Err(Error::Score { id: bad.id, score: bad.score });
        }
        let top_score = items.iter().map(|item| item.score).fold(0.0, f64::max);
        Ok(Self { frequency: items.len(), top_score, items, lookup: None, group: None })
    }

    /// Says that these are the near ones among `frequency` matches. IFH inserts the least frequent
    /// stop first, so with this its route does not depend on how many far matches you left out.
    #[must_use]
    pub fn with_frequency(self, frequency: usize) -> Self {
        Self { frequency, ..self }
    }

    /// Says that a [`Travel`](crate::Travel) has its own index of these, under this number.
    #[doc(hidden)]
    #[must_use]
    pub fn in_group(self, group: usize) -> Self {
        Self { group: Some(group), ..self }
    }

    /// The number of the group of which these are some, in its order.
    #[doc(hidden)]
    pub fn group(&self) -> Option<usize> {
        self.group
    }

    /// The candidates, in the order in which they were given.
    pub fn as_slice(&self) -> &[Candidate<S>] {
        &self.items
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub(crate) fn frequency(&self) -> usize {
        self.frequency
    }

    /// No candidate scores more than this.
    pub(crate) fn top_score(&self) -> f64 {
        self.top_score
    }

    /// Some of these candidates, with no index.
    pub(crate) fn subset(&self, items: Vec<Candidate<S>>) -> Self {
        Self {
            items,
            frequency: self.frequency,
            top_score: self.top_score,
            lookup: None,
            group: None,
        }
    }

    /// The candidates at some ascending positions.
    pub(crate) fn only(&self, positions: impl IntoIterator<Item = usize>) -> Self {
        let items = positions.into_iter().map(|at| self.items[at]).collect();
        Self { group: self.group, ..self.subset(items) }
    }

    /// Makes a subset hold the first `len` of `ranked`, of which it holds a prefix already.
    pub(crate) fn resize(&mut self, ranked: &[Candidate<S>], len: usize) {
        self.items.truncate(len);
        self.items.extend_from_slice(&ranked[self.items.len()..len]);
    }
}

/// Candidates as they are read, before their scores are checked. They come back with no index.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored<S> {
    items: Vec<Candidate<S>>,
    frequency: Option<usize>,
}

#[cfg(feature = "serde")]
impl<S: Copy> TryFrom<Stored<S>> for Candidates<S> {
    type Error = Error;

    fn try_from(Stored { items, frequency }: Stored<S>) -> Result<Self, Error> {
        Ok(frequency.into_iter().fold(Self::new(items)?, Self::with_frequency))
    }
}
