//! The loaded data, ready for questions.

use std::io::{self, BufRead, Write};
use std::path::Path;
use std::sync::Arc;

use stopover_geo::ground::Ground;
use stopover_geo::{Bounds, Places, Space};
use stopover_import::Report;
use stopover_roads::Streets;
use stopover_search::Index;

use super::batch;
use crate::data::loaded::{Content, Data};
use crate::data::progress::Progress;
use crate::folder::{self, Folder, Target};
use crate::{
    Answer, BatchSummary, Control, Error, Format, Info, Request, SearchAnswer, SearchRequest,
    Sheet, Stops, Town, guard, output, plan, search,
};

/// Places and streets, ready for requests. It is `Send + Sync`: share one among threads.
#[derive(Debug)]
pub struct Engine {
    data: Data,
    report: Report,
    /// The index folder that is mapped, if the data comes from one.
    folder: Option<Folder>,
}

impl Engine {
    pub(crate) fn in_memory(content: Content, report: Report) -> Result<Self, Error> {
        Ok(Self { data: Data::new(content, None, Vec::new())?, report, folder: None })
    }

    pub(crate) fn mapped(path: &Path, report: Report) -> Result<Self, Error> {
        let (data, folder) = folder::open(path)?;
        Ok(Self { data, report, folder: Some(folder) })
    }

    /// Indexes places and streets that you have built yourself.
    ///
    /// # Errors
    /// When one is planar and the other is not.
    pub fn new(places: Places, streets: Option<Streets>) -> Result<Self, Error> {
        let (ground, credits) = Default::default();
        Self::in_memory(Content { places, streets, ground, credits }, Report::default())
    }

    /// Finds the best route.
    ///
    /// # Errors
    /// When the request is malformed, or an end is unknown or far from any street.
    pub fn route(&self, request: &Request) -> Result<Answer, Error> {
        self.route_with(request, &Control::new())
    }

    /// [`Engine::route`], under a caller's control.
    ///
    /// # Errors
    /// As for [`Engine::route`].
    pub fn route_with(&self, request: &Request, control: &Control) -> Result<Answer, Error> {
        self.guarded(|| plan::answer(&self.data, request, control))
    }

    /// Reads a table or a workbook that has a row for each stop, for [`Request::stops`].
    ///
    /// # Errors
    /// When the file cannot be read, or has bad rows. The error then names each of them.
    pub fn read_stops(&self, sheet: &Sheet) -> Result<Stops, Error> {
        self.guarded(|| sheet.read(&self.data))
    }

    /// Finds the places that match a query.
    ///
    /// # Errors
    /// When the request is malformed, or names an attribute or a place that the data lacks.
    pub fn search(&self, request: &SearchRequest) -> Result<SearchAnswer, Error> {
        self.guarded(|| search::find(&self.data, request))
    }

    /// Answers JSON Lines: for each request in `input`, in order, one line goes to `output`.
    ///
    /// A bad line gets an [error object](Error::to_json) that also has its `line` number, and the
    /// rest go on. So does a line of over 1 MiB. Blank lines are passed over. Each answer is
    /// flushed as soon as it is due, and memory does not grow with the input. The work is spread
    /// over as many new threads as the current rayon pool has.
    ///
    /// ```
    /// let requests = r#"{"from": "Ateneum", "via": ["pharmacy"]}
    /// {"form": "Ateneum"}"#;
    /// let mut answers = Vec::new();
    /// let summary = stopover::Engine::sample()?.batch(requests.as_bytes(), &mut answers)?;
    /// assert_eq!((summary.answers, summary.errors), (1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When `input` cannot be read or `output` cannot be written.
    pub fn batch(
        &self,
        input: impl BufRead + Send,
        output: impl Write + Send,
    ) -> io::Result<BatchSummary> {
        let control = Control::new().parallel(false);
        batch::run(input, output, |request| {
            self.render(&self.route_with(request, &control)?, Format::Json)
        })
    }

    /// Writes out an answer of this engine.
    ///
    /// # Errors
    /// When the format cannot hold the data: GeoJSON and GPX have no planar coordinates. When it
    /// draws the route, and the answer has [no geometry](crate::Geometry::None).
    pub fn render(&self, answer: &Answer, format: Format) -> Result<String, Error> {
        self.guarded(|| output::route(&self.data, answer, format))
    }

    /// Writes out a search answer of this engine.
    ///
    /// # Errors
    /// When the format cannot hold the data: GeoJSON and GPX have no planar coordinates.
    pub fn render_search(&self, answer: &SearchAnswer, format: Format) -> Result<String, Error> {
        self.guarded(|| output::search(&self.data, answer, format))
    }

    /// Describes the data.
    ///
    /// # Errors
    /// When an index folder turns out to be damaged.
    pub fn info(&self) -> Result<Info, Error> {
        let index = self.folder.as_ref().map(|folder| folder.info.clone());
        self.guarded(|| Ok(Info::new(&self.data, index)))
    }

    /// Writes this engine's data as an index folder, as
    /// [`EngineBuilder::write_index`](crate::EngineBuilder::write_index) does for files.
    ///
    /// # Errors
    /// When `out` is neither new, empty nor an index, or cannot be written.
    pub fn write_index(&self, out: impl AsRef<Path>) -> Result<(), Error> {
        self.write_index_with_progress(out, |_, _| ())
    }

    /// The same, with a `callback` as for [`on_progress`](crate::EngineBuilder::on_progress).
    ///
    /// # Errors
    /// As for [`Engine::write_index`].
    pub fn write_index_with_progress(
        &self,
        out: impl AsRef<Path>,
        callback: impl Fn(&str, Option<f64>) + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let progress = Progress(Some(Arc::new(callback)));
        self.guarded(|| Target::new(out.as_ref())?.write(self.data.content(), &progress))
    }

    /// Reads every file of an index folder and compares it with its checksum. Opening does so only
    /// for the smallest files.
    ///
    /// # Errors
    /// When the folder is no index, or a file is missing or damaged.
    pub fn verify_index(folder: impl AsRef<Path>) -> Result<(), Error> {
        folder::verify(folder.as_ref())
    }

    /// Whether coordinates are degrees or planar.
    pub fn space(&self) -> Space {
        self.places().space()
    }

    /// The box around the places and streets, if there are any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.data.bounds()
    }

    /// The places.
    pub fn places(&self) -> &Places {
        self.data.places()
    }

    /// The places' search index, for their kinds and for suggestions.
    pub fn search_index(&self) -> &Index {
        &self.data.index
    }

    /// The streets, if the data has any.
    pub fn streets(&self) -> Option<&Streets> {
        self.data.streets.as_ref()
    }

    /// The water, parks, buildings and railways.
    #[doc(hidden)]
    pub fn ground(&self) -> &Ground {
        &self.data.ground
    }

    /// The towns, the greatest first.
    #[doc(hidden)]
    pub fn towns(&self) -> &[Town] {
        self.data.towns()
    }

    /// The notices that the data's licences ask to be shown.
    pub fn credits(&self) -> &[String] {
        &self.data.credits
    }

    /// What was read from the files, and what was skipped.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What the user should hear about the data, such as that an index is due to be refreshed.
    pub fn notes(&self) -> &[String] {
        self.folder.as_ref().map_or(&[], |folder| &folder.notes)
    }

    /// Runs `work`, which reads the data, and makes an error of its panic.
    fn guarded<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        guard::catching(work, || self.folder.as_ref().map_or(Ok(()), Folder::verify))
    }

    pub(crate) fn with_late_progress(mut self, progress: Progress) -> Self {
        self.data.progress = progress;
        self
    }
}
