//! Where places join a street network.

mod directory;
mod doors;

use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use stopover_geo::store::{Column, Sections, Writer, damaged};
use stopover_geo::{Place, PlaceId, Places};
use stopover_roads::{Anchor, Network, Snap, Streets, Tiles};

use self::directory::Directory;
pub use self::doors::doors;

/// Places whose anchors are allocated together.
const PAGE: usize = 256;

/// The anchors of one place's doors.
type Doors = OnceLock<Box<[Anchor]>>;

/// A network, and where the doors of places join it on a trip with no preferences.
#[derive(Debug)]
pub(crate) struct Joined {
    pub(crate) network: Network,
    anchors: Anchors,
}

#[derive(Debug)]
enum Anchors {
    Stored {
        /// Where each place's begin.
        starts: Column<u32>,
        all: Column<Anchor>,
        directory: Directory,
        /// What could keep a trip from using one of them.
        doubts: u16,
        file: Sections,
        trips: AtomicU64,
    },
    /// Those of the places that were candidates so far.
    Found(Vec<OnceLock<Box<[Doors]>>>),
}

impl Joined {
    /// For so many places, each of which is joined when first needed. A vehicle has `footways`.
    pub(crate) fn new(network: Network, footways: Option<&Self>, places: usize) -> Self {
        let anchors = Anchors::Found(vec![OnceLock::new(); places.div_ceil(PAGE)]);
        Self { network: walking_on(network, footways), anchors }
    }

    /// Writes the network, with all places joined to it. The walkers' file holds what all share.
    pub(crate) fn write(
        network: Network,
        footways: Option<&Self>,
        places: &Places,
        path: &Path,
    ) -> io::Result<()> {
        let (network, mut file) = (walking_on(network, footways), Writer::create(path)?);
        let all = (0..places.len() as u32).into_par_iter().map(|at| places.get(PlaceId::new(at)));
        let anchors: Vec<_> = all.flat_map_iter(|place| join(&network, place)).collect();
        let owners =
            places.iter().flat_map(|place| doors(place).map(move |_| place.place_id().get()));
        let owners: Vec<_> = owners.collect();
        let starts =
            (0..=places.len() as u32).map(|place| owners.partition_point(|&it| it < place) as u32);
        let served = anchors.iter().zip(&owners).filter(|(anchor, _)| **anchor != Anchor::NOWHERE);
        let codes =
            served.flat_map(|(anchor, &place)| network.codes(anchor).map(|code| (code, place)));
        network.write_into(&mut file, footways.is_none())?;
        Directory::new(codes.collect()).write(&mut file)?;
        file.section("doubts", &[network.all_doubts(&anchors)])?;
        file.section("first anchors", &starts.collect::<Vec<_>>())?;
        file.section("anchors", &anchors)?;
        file.finish()
    }

    pub(crate) fn open(
        path: &Path,
        footways: Option<&Self>,
        places: &Places,
        streets: &Streets,
    ) -> io::Result<Self> {
        let file = Sections::open(path)?;
        let network = Network::open_in(&file, streets, footways.map(|it| &it.network))?;
        let starts: Column<u32> = file.column("first anchors")?;
        if starts.len() != places.len() + 1 {
            return Err(damaged("it is for other places"));
        }
        let doubts = file.column("doubts")?.first().copied().unwrap_or(u16::MAX);
        let anchors = Anchors::Stored {
            starts,
            all: file.column("anchors")?,
            directory: Directory::open(&file)?,
            doubts,
            file,
            trips: AtomicU64::new(0),
        };
        Ok(Self { network: walking_on(network, footways), anchors })
    }

    /// Counts a trip. A process that has had a few will have more, so its file is then mapped ahead.
    pub(crate) fn count_trip(&self) {
        if let Anchors::Stored { file, trips, .. } = &self.anchors
            && trips.fetch_add(1, Ordering::Relaxed) == 2
        {
            file.map_ahead();
        }
    }

    /// Ascending, disjoint ranges that hold every place for which a trip from `start` can stop on
    /// `tiles`. `network` is this one, with the trip's own preferences.
    pub(crate) fn places_on(
        &self,
        tiles: &Tiles,
        places: &Places,
        network: &Network,
        start: &Snap,
    ) -> Vec<Range<u32>> {
        if let Anchors::Stored { directory, doubts, .. } = &self.anchors
            && network.keeps_all(*doubts, start)
        {
            return directory.places(&tiles.codes);
        }
        // A segment may bulge out of the box round its ends, by far less than a hundredth of this.
        let margin = 1.01 * network.farthest_door() + places.entrance_reach();
        let balls = tiles.boxes.iter().map(|tile| tile.ball(places.space()));
        places.ranges_near(
            &balls.map(|(centre, radius)| (centre, radius + margin)).collect::<Vec<_>>(),
        )
    }

    #[inline]
    fn usual(&self, place: Place<'_>) -> &[Anchor] {
        let at = place.place_id().index();
        match &self.anchors {
            Anchors::Stored { starts, all, .. } => {
                &all[starts[at] as usize..starts[at + 1] as usize]
            }
            Anchors::Found(pages) => {
                let page = pages[at / PAGE].get_or_init(|| vec![OnceLock::new(); PAGE].into());
                page[at % PAGE].get_or_init(|| join(&self.network, place).collect())
            }
        }
    }

    /// Visits where a trip from `start` can stop for `place`, with the numbers of those [`doors`].
    /// `network` is this one, with the trip's own preferences.
    #[inline]
    pub(crate) fn anchors(
        &self,
        place: Place<'_>,
        network: &Network,
        start: &Snap,
        mut visit: impl FnMut(u32, Anchor),
    ) {
        for (door, usual) in (0..).zip(self.usual(place)).filter(|it| *it.1 != Anchor::NOWHERE) {
            let anew =
                || Some(network.snap_stop(doors(place).nth(door as usize)?, Some(start))?.anchor());
            if let Some(anchor) = if network.keeps(usual, start) { Some(*usual) } else { anew() } {
                visit(door, anchor);
            }
        }
    }
}

fn walking_on(network: Network, footways: Option<&Joined>) -> Network {
    footways.into_iter().fold(network, |own, footways| own.walking_on(&footways.network))
}

fn join(network: &Network, place: Place<'_>) -> impl Iterator<Item = Anchor> {
    doors(place).map(|door| network.usual_anchor(door))
}
