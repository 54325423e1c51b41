//! The loaded data, ready for questions.

use std::path::Path;
use std::sync::OnceLock;
use std::{panic, thread};

use stopover_geo::{Bounds, Places, Space};
use stopover_import::Report;
use stopover_roads::{Network, Profile, Streets};
use stopover_route::Cancel;
use stopover_search::Index;

use crate::folder::{self, Folder};
use crate::plan::{self, Joined};
use crate::{Answer, By, EngineBuilder, Error, Request};

/// The ways of travelling that follow streets.
pub(crate) const PROFILES: [(By, Profile); 3] =
    [(By::Foot, Profile::FOOT), (By::Bike, Profile::BIKE), (By::Car, Profile::CAR)];

/// Places and streets, ready for requests. It is `Send + Sync`: share one among threads.
#[derive(Debug)]
pub struct Engine {
    pub(crate) index: Index,
    pub(crate) streets: Option<Streets>,
    /// One for each of [`PROFILES`], derived when first needed.
    pub(crate) networks: [OnceLock<Joined>; PROFILES.len()],
    pub(crate) credits: Vec<String>,
    pub(crate) report: Report,
    /// The index folder that is mapped, if the data comes from one.
    pub(crate) folder: Option<Folder>,
}

impl Engine {
    /// Central Helsinki in April 2019, © OpenStreetMap contributors, which is built in.
    ///
    /// # Errors
    /// Only when the system fails, such as by running out of threads.
    pub fn sample() -> Result<Self, Error> {
        Self::builder().sample().open()
    }

    /// Opens one map file, table or index folder. See [`Engine::builder`] for more.
    ///
    /// # Errors
    /// When it cannot be read, is damaged or is ambiguous.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::builder().data(path).open()
    }

    /// For opening several files as one, or files that need options.
    pub fn builder() -> EngineBuilder {
        EngineBuilder::default()
    }

    /// Indexes places and streets that you have built yourself.
    ///
    /// # Errors
    /// When one is planar and the other is not.
    pub fn new(places: Places, streets: Option<Streets>) -> Result<Self, Error> {
        if streets.as_ref().is_some_and(|streets| streets.space() != places.space()) {
            return Err(Error::data(
                "places and streets must both be planar, or both be in degrees",
            ));
        }
        Ok(Self {
            index: Index::build(&places).map_err(Error::data)?,
            streets: streets.filter(|streets| !streets.is_empty()),
            networks: Default::default(),
            credits: Vec::new(),
            report: Report::default(),
            folder: None,
        })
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
        self.guarded(|| plan::answer(self, request, control))
    }

    /// Whether coordinates are degrees or planar.
    pub fn space(&self) -> Space {
        self.places().space()
    }

    /// The box around the places and streets, if there are any.
    pub fn bounds(&self) -> Option<Bounds> {
        let boxes =
            self.places().bounds().into_iter().chain(self.streets().and_then(Streets::bounds));
        Bounds::around(boxes.flat_map(|bounds| [bounds.min(), bounds.max()]))
    }

    /// The places.
    pub fn places(&self) -> &Places {
        self.index.places()
    }

    /// The places' search index, for their kinds and for suggestions.
    pub fn search_index(&self) -> &Index {
        &self.index
    }

    /// The streets, if the data has any.
    pub fn streets(&self) -> Option<&Streets> {
        self.streets.as_ref()
    }

    /// The notices that the data's licences ask to be shown.
    pub fn credits(&self) -> &[String] {
        &self.credits
    }

    /// What was read from the files, and what was skipped.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What the user should hear about the data, such as that an index is due to be refreshed.
    pub fn notes(&self) -> &[String] {
        self.folder.as_ref().map_or(&[], |folder| &folder.notes)
    }

    /// Runs `work`, which reads the data, and reports its panic as damage if the data is mapped.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        match &self.folder {
            Some(folder) => folder::guarded(&folder.path, work),
            None => work(),
        }
    }

    /// The network for a way of travelling, or `None` for straight lines.
    pub(crate) fn network(&self, by: By) -> Result<Option<&Joined>, Error> {
        let Some(at) = PROFILES.iter().position(|&(mode, _)| mode == by) else { return Ok(None) };
        let joined = self.streets().map(|streets| {
            self.networks[at].get_or_init(|| {
                let stored = self.folder.as_ref().and_then(|folder| folder.networks[at].clone());
                let network = stored.unwrap_or_else(|| derive_apart(streets, PROFILES[at].1));
                Joined::new(network, self.places().len())
            })
        });
        let message =
            || format!("the data has no streets to go by {by}; add a map that has, or go straight");
        joined
            .filter(|joined| !joined.network.is_empty())
            .map(Some)
            .ok_or_else(|| Error::invalid("by", message()))
    }
}

/// Derives a network on threads of its own. The caller's rayon threads may all be waiting for it,
/// and one that derived it could meanwhile take up another request, and so wait for itself.
fn derive_apart(streets: &Streets, profile: Profile) -> Network {
    let derive = || Network::new(streets, profile);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
    let Ok(pool) = pool else { return derive() };
    thread::scope(|scope| scope.spawn(|| pool.install(derive)).join())
        .unwrap_or_else(|cause| panic::resume_unwind(cause))
}

/// How [`Engine::route_with`] runs a request: the choices that are the caller's, not the asker's.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Control {
    pub(crate) cancel: Cancel,
    pub(crate) serial: bool,
    pub(crate) work_budget: Option<u64>,
    pub(crate) everything: bool,
}

impl Control {
    /// What [`Engine::route`] does.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the search when `cancel` is raised.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Whether a long search may spread over rayon's threads, as it does by default.
    pub fn parallel(self, parallel: bool) -> Self {
        Self { serial: !parallel, ..self }
    }

    /// Limits each search by work instead of by the clock, so that even an unproved answer is the
    /// same on every run. See [`stopover_route::Solver::work_budget`].
    pub fn work_budget(self, work_budget: u64) -> Self {
        Self { work_budget: Some(work_budget), ..self }
    }

    /// Fetches every hit instead of a region's: the slow twin for tests and benchmarks.
    #[doc(hidden)]
    pub fn fetch_everything(self) -> Self {
        Self { everything: true, ..self }
    }
}
