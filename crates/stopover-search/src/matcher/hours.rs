//! Leaves out the places that are closed, or whose hours are unknown.

use stopover_geo::PlaceId;
use stopover_hours::{Hours, HoursAt, LocalTime};

use super::{Matcher, Options};
use crate::note::Note;
use crate::query::Query;

impl Options {
    /// Leaves out the places that are known to be closed at that time.
    pub fn open_at(mut self, time: LocalTime) -> Self {
        self.open_at = Some(time);
        self
    }

    /// Leaves out the places whose hours are missing or cannot be read, or say nothing certain of
    /// the time of [`open_at`](Self::open_at).
    pub fn known_hours(mut self, known_hours: bool) -> Self {
        self.known_hours = known_hours;
        self
    }
}

impl Matcher<'_> {
    /// What a place's hours say about the time of [`Options::open_at`], if one was given.
    ///
    /// # Panics
    /// If there is no such place.
    pub fn hours(&self, place: PlaceId) -> Option<Hours> {
        self.open_at.as_ref().map(|at| at.hours(place))
    }

    pub(super) fn keep_open(&mut self, options: &Options) {
        let corpus = self.corpus;
        self.open_at =
            options.open_at.map(|time| HoursAt::new(&corpus.hours, &corpus.places, time));
    }

    /// Applies both options, with a note if the time alone leaves nothing.
    pub(super) fn sift_by_hours(&mut self, query: &Query, options: &Options) {
        if let Some(time) = options.open_at {
            let matches_any = !self.is_empty();
            self.keep_open(options);
            if matches_any && self.is_empty() {
                self.notes.push(Note::AllClosed { query: query.to_string(), time });
            }
        }
        self.known_hours = options.known_hours && !self.is_one;
    }

    pub(super) fn has_time(&self) -> bool {
        self.open_at.is_some()
    }

    pub(super) fn suits_hours(&self, place: PlaceId) -> bool {
        match self.hours(place) {
            Some(Hours::Closed) => false,
            Some(hours) => hours == Hours::Open || !self.known_hours,
            None => !self.known_hours || self.corpus.hours.can_read(self.corpus.places.get(place)),
        }
    }
}
