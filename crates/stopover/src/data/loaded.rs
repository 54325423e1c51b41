//! The places, the streets and what is derived from them.

use std::sync::OnceLock;
use std::{panic, thread};

use stopover_geo::ground::Ground;
use stopover_geo::{Bounds, Places, Space};
use stopover_roads::{Network, Profile, Streets, Topology};
use stopover_search::Index;

use crate::data::joined::Joined;
use crate::data::progress::Progress;
use crate::data::towns::{self, Town};
use crate::{By, Error};

/// The ways of travelling that follow streets.
pub(crate) const PROFILES: [(By, Profile); 3] =
    [(By::Foot, Profile::FOOT), (By::Bike, Profile::BIKE), (By::Car, Profile::CAR)];

/// What lasts, and from which all the rest is derived.
#[derive(Debug)]
pub(crate) struct Content {
    pub(crate) places: Places,
    pub(crate) streets: Option<Streets>,
    pub(crate) ground: Ground,
    pub(crate) credits: Vec<String>,
}

/// All that a request reads.
#[derive(Debug)]
pub(crate) struct Data {
    pub(crate) index: Index,
    pub(crate) streets: Option<Streets>,
    pub(crate) ground: Ground,
    pub(crate) credits: Vec<String>,
    towns: OnceLock<Vec<Town>>,
    /// Made when first needed, unless the networks are stored.
    topology: OnceLock<Topology>,
    /// One for each of [`PROFILES`], likewise.
    networks: [OnceLock<Joined>; PROFILES.len()],
    /// Who hears of their making.
    pub(crate) progress: Progress,
}

impl Data {
    /// Derives in memory whatever is not given. `stored` has all networks or none.
    pub(crate) fn new(
        Content { places, streets, ground, credits }: Content,
        index: Option<Index>,
        stored: Vec<Joined>,
    ) -> Result<Self, Error> {
        if streets.as_ref().is_some_and(|streets| streets.space() != places.space()) {
            return Err(Error::data(
                "places and streets must both be planar, or both be in degrees",
            ));
        }
        let index = index.map_or_else(|| Index::build(&places), Ok).map_err(Error::data)?;
        let streets = streets.filter(|streets| !streets.is_empty());
        let mut stored = stored.into_iter();
        let networks = PROFILES.map(|_| stored.next().map_or_else(OnceLock::new, OnceLock::from));
        let (towns, topology, progress) = Default::default();
        Ok(Self { index, streets, ground, credits, towns, topology, networks, progress })
    }

    pub(crate) fn content(&self) -> Content {
        let (streets, credits) = (self.streets.clone(), self.credits.clone());
        Content { places: self.places().clone(), streets, ground: self.ground.clone(), credits }
    }

    pub(crate) fn towns(&self) -> &[Town] {
        self.towns.get_or_init(|| towns::all(&self.index))
    }

    pub(crate) fn places(&self) -> &Places {
        self.index.places()
    }

    pub(crate) fn space(&self) -> Space {
        self.places().space()
    }

    pub(crate) fn bounds(&self) -> Option<Bounds> {
        let streets = self.streets.as_ref().and_then(Streets::bounds);
        let boxes = self.places().bounds().into_iter().chain(streets);
        Bounds::around(boxes.flat_map(|bounds| [bounds.min(), bounds.max()]))
    }

    /// The network for a way of travelling, or `None` for straight lines.
    pub(crate) fn network(&self, by: By) -> Result<Option<&Joined>, Error> {
        let Some(at) = PROFILES.iter().position(|&(mode, _)| mode == by) else { return Ok(None) };
        let joined = self.streets.as_ref().map(|streets| {
            self.networks[at].get_or_init(|| {
                let footways = (by != By::Foot).then(|| self.network(By::Foot).ok().flatten());
                let network =
                    self.progress.during(&format!("preparing the streets to go by {by}"), || {
                        let topology =
                            self.topology.get_or_init(|| apart(|| Topology::new(streets)));
                        apart(|| Network::on(topology, PROFILES[at].1))
                    });
                Joined::new(network, footways.flatten(), self.places().len())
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

/// Runs `work` on threads of its own. The caller's rayon threads may all be waiting for it, and one
/// that ran it could meanwhile take up another request, and so wait for itself.
fn apart<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
    let Ok(pool) = pool else { return work() };
    thread::scope(|scope| scope.spawn(|| pool.install(work)).join())
        .unwrap_or_else(|cause| panic::resume_unwind(cause))
}
