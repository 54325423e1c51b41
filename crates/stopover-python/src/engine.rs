//! The engine, with JSON in and out.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;
use serde::Deserialize;
use stopover::{
    Cancel, Control, Format, PlacesBuilder, Request, SearchRequest, Sheet, Space, Where,
};

use crate::fault::Fault;
use crate::open::{self, Opening};
use crate::worker::{self, Worker};

#[pyclass(frozen, module = "stopover._native")]
pub(crate) struct Engine(Arc<stopover::Engine>);

#[pymethods]
impl Engine {
    #[staticmethod]
    fn open(py: Python<'_>, opening: Opening) -> PyResult<Self> {
        let writes = opening.out.is_some();
        let work = |cancel: &Cancel| Ok(Self(Arc::new(opening.open(cancel)?)));
        if writes { worker::write(py, work) } else { worker::run(py, work) }
    }

    /// One with no data, which renders the answers that have left their own behind.
    #[staticmethod]
    fn empty(py: Python<'_>, planar: bool) -> PyResult<Self> {
        let places = PlacesBuilder::new(if planar { Space::Plane } else { Space::Sphere });
        worker::run(py, |_| Ok(Self(Arc::new(stopover::Engine::new(places.finish(), None)?))))
    }

    fn summary(&self) -> String {
        open::summary(&self.0).to_string()
    }

    fn info(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |engine, _| Ok(serde_json::to_string(&engine.info()?)?))
    }

    fn write_index(&self, py: Python<'_>, out: PathBuf) -> PyResult<()> {
        let engine = Arc::clone(&self.0);
        worker::write(py, move |cancel| {
            Ok(engine.write_index_with_progress(out, worker::brake(cancel))?)
        })
    }

    fn route(&self, py: Python<'_>, request: String) -> PyResult<String> {
        self.run(py, move |engine, cancel| {
            route(engine, &request, &Control::new().cancel(cancel.clone()))
        })
    }

    /// The same with the stops of a sheet, which is at `path` unless its `content` is given.
    fn route_sheet(
        &self,
        py: Python<'_>,
        request: String,
        path: PathBuf,
        content: Option<Vec<u8>>,
    ) -> PyResult<String> {
        self.run(py, move |engine, cancel| {
            let sheet = content
                .map_or_else(|| Sheet::path(&path), |it| Sheet::bytes(&path.to_string_lossy(), it));
            let request = Request::from_json(request)?.stops(engine.read_stops(&sheet)?);
            let answer = engine.route_with(&request, &Control::new().cancel(cancel.clone()))?;
            Ok(engine.render(&answer, Format::Json)?)
        })
    }

    /// Calls `deliver` with each request's position and its answer or error object, as they come
    /// and while the others are worked on. With `halt`, none is begun after the first error.
    fn route_many(
        &self,
        requests: Vec<String>,
        threads: Option<usize>,
        halt: bool,
        deliver: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let engine = Arc::clone(&self.0);
        let mut worker = Worker::start(move |cancel, send| {
            let deliver = |turn, reply| send(Ok((turn, reply)));
            let work = || route_many(&engine, &requests, threads, halt, cancel, deliver);
            worker::caught(work).unwrap_or_else(|fault| send(Err(fault)));
        })?;
        while let Some(reply) = worker.next(deliver.py())? {
            deliver.call1(reply?)?;
        }
        Ok(())
    }

    fn search(&self, py: Python<'_>, request: String) -> PyResult<String> {
        self.run(py, move |engine, _| {
            let answer = engine.search(&serde_json::from_str::<Search>(&request)?.into())?;
            Ok(engine.render_search(&answer, Format::Json)?)
        })
    }

    fn render(&self, py: Python<'_>, answer: String, format: String) -> PyResult<String> {
        self.run(py, move |engine, _| {
            Ok(engine.render(&serde_json::from_str(&answer)?, format.parse()?)?)
        })
    }

    fn render_search(&self, py: Python<'_>, answer: String, format: String) -> PyResult<String> {
        self.run(py, move |engine, _| {
            Ok(engine.render_search(&serde_json::from_str(&answer)?, format.parse()?)?)
        })
    }
}

impl Engine {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&stopover::Engine, &Cancel) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let engine = Arc::clone(&self.0);
        worker::run(py, move |cancel| work(&engine, cancel))
    }
}

fn route(engine: &stopover::Engine, request: &str, control: &Control) -> Result<String, Fault> {
    let answer = engine.route_with(&Request::from_json(request)?, control)?;
    Ok(engine.render(&answer, Format::Json)?)
}

/// Each thread takes the next request, so that none starts a second while the first's time runs.
fn route_many(
    engine: &stopover::Engine,
    requests: &[String],
    threads: Option<usize>,
    halt: bool,
    cancel: &Cancel,
    deliver: impl Fn(usize, String) + Sync,
) -> Result<(), Fault> {
    let threads = threads.unwrap_or_else(rayon::current_num_threads).min(requests.len());
    let pool = ThreadPoolBuilder::new().num_threads(threads.max(1)).build();
    let control = Control::new().parallel(false).cancel(cancel.clone());
    let next = AtomicUsize::new(0);
    pool.map_err(|cause| Fault::invalid("threads", cause))?.broadcast(|_| {
        while !cancel.is_cancelled() {
            let turn = next.fetch_add(1, Ordering::Relaxed);
            let Some(request) = requests.get(turn) else { break };
            let answer = worker::caught(|| route(engine, request, &control));
            if halt && answer.is_err() {
                next.store(requests.len(), Ordering::Relaxed);
            }
            deliver(turn, answer.unwrap_or_else(|Fault(json)| json));
        }
    });
    Ok(())
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Search {
    query: String,
    top: usize,
    near: Option<Where>,
    score_by: Option<String>,
    open_at: Option<String>,
    loose: bool,
    known_hours: bool,
}

impl From<Search> for SearchRequest {
    fn from(search: Search) -> Self {
        let mut request = Self::new(search.query).top(search.top);
        request = search.near.into_iter().fold(request, Self::near);
        request = search.score_by.into_iter().fold(request, Self::score_by);
        request = search.open_at.into_iter().fold(request, Self::open_at);
        request.loose(search.loose).known_hours(search.known_hours)
    }
}
