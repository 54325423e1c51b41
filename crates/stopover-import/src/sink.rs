//! Where every reader puts what it finds.

use std::fmt;

use stopover_geo::ground::GroundBuilder;
use stopover_geo::{PlacesBuilder, Point, Space};
use stopover_roads::StreetsBuilder;

use crate::report::{FileReport, Report};
use crate::source::Source;
use crate::{Error, Imported};

type ProgressFn = dyn FnMut(&str, f64) + Send;

/// A reader calls [`Sink::set_space`] before it adds any place or street.
#[derive(Default)]
pub(crate) struct Sink {
    /// The space of all files so far, and the file that set it.
    space: Option<(Space, String)>,
    places: Option<PlacesBuilder>,
    streets: Option<StreetsBuilder>,
    /// `None` unless the ground is wanted.
    pub(crate) ground: Option<GroundBuilder>,
    /// Rows and features met so far in all files, which numbers those without an id.
    records: u64,
    file: FileReport,
    report: Report,
    credits: Vec<String>,
    pub(crate) on_progress: Option<Box<ProgressFn>>,
}

impl Sink {
    pub(crate) fn begin_file(&mut self, source: &Source) {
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
        self.report.files.push(std::mem::take(&mut self.file));
        Ok(())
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
        let places = self.places.get_or_insert_with(|| PlacesBuilder::new(space));
        match places.push(id, point, attributes) {
            Ok(_) => self.file.places += 1,
            Err(_) => self.skip("location out of range", line),
        }
    }

    /// Says where the place that was just added is entered. Like it, they must lie in the space.
    pub(crate) fn entrances(&mut self, points: &[Point]) {
        for &point in points {
            if self.places.as_mut().is_some_and(|places| places.entrance(point).is_err()) {
                self.skip("entrance out of range", None);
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

    pub(crate) fn finish(self) -> Imported {
        let space = self.space();
        let has_streets = self.report.files.iter().any(|file| file.streets > 0);
        Imported {
            places: self.places.unwrap_or_else(|| PlacesBuilder::new(space)).finish(),
            streets: self.streets.filter(|_| has_streets).map(StreetsBuilder::finish),
            ground: self.ground.map(Into::into).unwrap_or_default(),
            report: self.report,
            credits: self.credits,
        }
    }
}

impl fmt::Debug for Sink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sink").field("report", &self.report).finish_non_exhaustive()
    }
}
