//! Where every reader puts what it finds.

use std::fmt;

use stopover_geo::ground::GroundBuilder;
use stopover_geo::{PlacesBuilder, Point, Space};
use stopover_roads::StreetsBuilder;

use super::astray::Sample;
use super::twins::{Earlier, Newcomer};
use crate::input::source::SourceFile;
use crate::report::{FileReport, Report};
use crate::{Error, Imported};

const MAX_NOTES: usize = 10;

type ProgressFn = dyn FnMut(&str, f64) + Send;

/// A reader calls [`Sink::set_space`] before it adds any place or street.
#[derive(Default)]
pub(crate) struct Sink {
    /// The space of all files so far, and the file that set it.
    space: Option<(Space, String)>,
    /// Those of the latest file. OpenStreetMap files come last, and count as one here.
    places: Option<PlacesBuilder>,
    /// Whether that file has ended.
    is_ended: bool,
    earlier: Earlier,
    /// How many places of the current file were merged into earlier ones.
    twins: u64,
    /// How many of its places are closed.
    closed: u64,
    sample: Sample,
    /// The samples of the first files of the report, which are all but the maps.
    samples: Vec<Sample>,
    streets: Option<StreetsBuilder>,
    /// `None` unless the ground is wanted.
    pub(crate) ground: Option<GroundBuilder>,
    /// Rows and features met so far in all files, which numbers those without an id.
    records: u64,
    file: FileReport,
    report: Report,
    credits: Vec<String>,
    pub(crate) on_progress: Option<Box<ProgressFn>>,
    pub(crate) list: crate::List,
}

impl Sink {
    pub(crate) fn begin_file(&mut self, source: &SourceFile) {
        self.file = FileReport { name: source.name().to_owned(), ..FileReport::default() };
        self.progress(0.0);
    }

    /// Sets the current file aside, for [`Sink::resume_file`].
    pub(crate) fn suspend_file(&mut self) -> FileReport {
        std::mem::take(&mut self.file)
    }

    pub(crate) fn resume_file(&mut self, file: FileReport) {
        self.file = file;
    }

    /// Fails if nothing in the file could be used.
    pub(crate) fn end_file(&mut self) -> Result<(), Error> {
        self.progress(1.0);
        if self.file.places + self.file.streets == 0 {
            let mut problem = "there is no usable place or street in it".to_owned();
            problem.extend(self.file.skipped.iter().map(|skipped| format!("; {skipped}")));
            return Err(self.invalid(problem));
        }
        match std::mem::take(&mut self.twins) {
            0 => {}
            1 => self.note("1 place stands in another file too, and counts once"),
            twins => self.note(format!("{twins} places stand in another file too, and count once")),
        }
        match std::mem::take(&mut self.closed) {
            0 => {}
            1 => self.note("1 place is marked as closed, and searches leave it out"),
            closed => self
                .note(format!("{closed} places are marked as closed, and searches leave them out")),
        }
        self.report.files.push(std::mem::take(&mut self.file));
        Ok(())
    }

    /// Ends a file that is no map, so that the places of later ones are compared with its own.
    pub(crate) fn end_records(&mut self) -> Result<(), Error> {
        self.is_ended = true;
        self.samples.push(std::mem::take(&mut self.sample));
        self.end_file()
    }

    /// A fault of the current file as a whole.
    pub(crate) fn invalid(&self, problem: String) -> Error {
        Error::Invalid { file: self.file.name.clone(), line: None, problem }
    }

    /// States what the current file's coordinates mean. Fails if an earlier file disagrees.
    pub(crate) fn set_space(&mut self, space: Space) -> Result<(), Error> {
        let (known, other) = self.space.get_or_insert_with(|| (space, self.file.name.clone()));
        if *known == space {
            return Ok(());
        }
        let (this, other) = (self.file.name.clone(), other.clone());
        let (planar, geographic) =
            if space == Space::Plane { (this, other) } else { (other, this) };
        Err(Error::MixedCoordinates { planar, geographic })
    }

    fn space(&self) -> Space {
        self.space.as_ref().map_or(Space::Sphere, |(space, _)| *space)
    }

    /// Adds a place, or counts it as skipped if its point lies outside the space.
    pub(crate) fn place<'a>(
        &mut self,
        id: &str,
        point: Point,
        attributes: impl IntoIterator<Item = (&'a str, &'a str)>,
        line: Option<u64>,
    ) {
        let space = self.space();
        if space.check(point).is_err() {
            return self.skip("location out of range", line);
        }
        if std::mem::take(&mut self.is_ended)
            && let Some(ended) = self.places.take()
        {
            self.earlier.add_file(ended.finish());
        }
        self.file.places += 1;
        self.sample.add(point);
        let places = self.places.get_or_insert_with(|| PlacesBuilder::new(space));
        let pushed = if self.earlier.is_empty() {
            places.push(id, point, attributes)
        } else {
            let attributes: Vec<_> = attributes.into_iter().collect();
            if self.earlier.absorb(&Newcomer { id, point, attributes: &attributes }, space) {
                self.twins += 1;
                return;
            }
            places.push(id, point, attributes)
        };
        pushed.expect("the point was checked");
    }

    /// Says where the place that was just added is entered. Like it, they must lie in the space.
    pub(crate) fn entrances(&mut self, points: &[Point]) {
        for &point in points {
            if self.space().check(point).is_err() {
                self.skip("entrance out of range", None);
            } else if let Some(entrances) = self.earlier.entrances() {
                entrances.push(point);
            } else if let Some(places) = &mut self.places {
                places.entrance(point).expect("the point was checked");
            }
        }
    }

    /// Counts a row or feature, and returns its number among those of all files.
    pub(crate) fn next_record(&mut self) -> u64 {
        self.records += 1;
        self.records
    }

    /// The network of all files. Call [`Sink::count_street`] for each way added to it.
    pub(crate) fn streets(&mut self) -> &mut StreetsBuilder {
        let space = self.space();
        self.streets.get_or_insert_with(|| StreetsBuilder::new(space))
    }

    pub(crate) fn count_street(&mut self) {
        self.file.streets += 1;
    }

    /// Counts a record that is left out. It is shown as "skipped 3: `reason` (lines 4, 8, 9)".
    pub(crate) fn skip(&mut self, reason: &'static str, line: Option<u64>) {
        self.file.skip(reason, line);
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        self.file.notes.push(note.into());
    }

    /// The same for what many records may give cause for. The first few notes stand for all.
    pub(crate) fn note_once(&mut self, note: String) {
        if self.file.notes.len() < MAX_NOTES && !self.file.notes.contains(&note) {
            self.note(note);
        }
    }

    pub(crate) fn count_closed(&mut self) {
        self.closed += 1;
    }

    pub(crate) fn credit(&mut self, credit: &str) {
        if !self.credits.iter().any(|known| known == credit) {
            self.credits.push(credit.to_owned());
        }
    }

    /// Reports how much of the current file is done, from 0 to 1.
    pub(crate) fn progress(&mut self, fraction: f64) {
        if let Some(on_progress) = &mut self.on_progress {
            on_progress(&self.file.name, fraction);
        }
    }

    pub(crate) fn finish(mut self) -> Imported {
        let space = self.space();
        let has_streets = self.report.files.iter().any(|file| file.streets > 0);
        let mut places = self.places.unwrap_or_else(|| PlacesBuilder::new(space));
        self.earlier.pour_into(&mut places);
        let places = places.finish();
        let streets = self.streets.filter(|_| has_streets).map(StreetsBuilder::finish);
        for (file, sample) in self.report.files.iter_mut().zip(&self.samples) {
            file.notes.extend(streets.as_ref().and_then(|streets| sample.hint(streets)));
        }
        let ground = self.ground.map(Into::into).unwrap_or_default();
        Imported { places, streets, ground, report: self.report, credits: self.credits }
    }
}

impl fmt::Debug for Sink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sink").field("report", &self.report).finish_non_exhaustive()
    }
}
