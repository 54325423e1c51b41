//! The places, the streets and what is derived from them.

use std::sync::OnceLock;
use std::{panic, thread};

use stopover_geo::ground::Ground;
use stopover_geo::{Bounds, Places, Space};
use stopover_roads::{Network, Profile, Streets};
use stopover_search::Index;

use crate::joined::Joined;
use crate::towns::{self, Town};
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
    /// An index folder's networks. They are mapped on opening, since a writer may have removed the
    /// files by the time they are needed.
    stored: [Option<Network>; PROFILES.len()],
    /// One for each of [`PROFILES`], made when first needed.
    networks: [OnceLock<Joined>; PROFILES.len()],
}

impl Data {
    /// Derives in memory whatever is not given.
    pub(crate) fn new(
        Content { places, streets, ground, credits }: Content,
        index: Option<Index>,
        stored: [Option<Network>; PROFILES.len()],
    ) -> Result<Self, Error> {
        if streets.as_ref().is_some_and(|streets| streets.space() != places.space()) {
            return Err(Error::data(
                "places and streets must both be planar, or both be in degrees",
            ));
        }
        let index = index.map_or_else(|| Index::build(&places), Ok).map_err(Error::data)?;
        let streets = streets.filter(|streets| !streets.is_empty());
        let (towns, networks) = Default::default();
        Ok(Self { index, streets, ground, credits, towns, stored, networks })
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
                let stored = self.stored[at].clone();
                let network = stored.unwrap_or_else(|| derive_apart(streets, PROFILES[at].1));
                let footways =
                    (by != By::Foot).then(|| self.network(By::Foot).ok().flatten()).flatten();
                let network = footways
                    .into_iter()
                    .fold(network, |own, footways| own.walking_on(&footways.network));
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
