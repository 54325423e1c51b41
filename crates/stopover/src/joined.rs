//! Where places join a street network.

use std::sync::OnceLock;

use stopover_geo::{PlaceId, Point};
use stopover_roads::{Network, Snap};

/// Places whose snaps are allocated together.
const PAGE: usize = 256;

type Page = Box<[OnceLock<Option<Snap>>]>;

/// A network, and where the places that were candidates so far join it.
#[derive(Debug)]
pub(crate) struct Joined {
    pub(crate) network: Network,
    snaps: Vec<OnceLock<Page>>,
}

impl Joined {
    pub(crate) fn new(network: Network, places: usize) -> Self {
        Self { network, snaps: vec![OnceLock::new(); places.div_ceil(PAGE)] }
    }

    /// `place` is the one that lies at `point`, if the point is not merely typed.
    pub(crate) fn snap(&self, place: Option<PlaceId>, point: Point, start: &Snap) -> Option<Snap> {
        let remembered = |place: PlaceId| {
            let page =
                self.snaps[place.index() / PAGE].get_or_init(|| vec![OnceLock::new(); PAGE].into());
            *page[place.index() % PAGE].get_or_init(|| self.network.snap(point))
        };
        let usual = place.map_or_else(|| self.network.snap(point), remembered)?;
        if usual.shares_part(start) { Some(usual) } else { self.network.snap_for(point, start) }
    }
}
