//! Where places join a street network.

use std::io;
use std::path::Path;
use std::sync::OnceLock;

use rayon::prelude::*;
use stopover_geo::store::{Column, Sections, Writer, damaged};
use stopover_geo::{Place, PlaceId, Places};
use stopover_roads::{Anchor, Network, Snap, Spot, Streets};

/// Places whose anchors are allocated together.
const PAGE: usize = 256;

/// A network, and where the doors of places join it on a trip with no preferences.
#[derive(Debug)]
pub(crate) struct Joined {
    pub(crate) network: Network,
    anchors: Anchors,
}

#[derive(Debug)]
enum Anchors {
    /// Where each place's begin, and those of all.
    Stored(Column<u32>, Column<Anchor>),
    /// Those of the places that were candidates so far.
    Found(Vec<OnceLock<Box<[OnceLock<Box<[Anchor]>>]>>>),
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
        let ends = places.iter().scan(0, |end, place| {
            *end += place.entrances().count().max(1) as u32;
            Some(*end)
        });
        network.write_into(&mut file, footways.is_none())?;
        file.section("first anchors", &[0].into_iter().chain(ends).collect::<Vec<_>>())?;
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
        let anchors = Anchors::Stored(starts, file.column("anchors")?);
        Ok(Self { network: walking_on(network, footways), anchors })
    }

    #[inline]
    fn usual(&self, place: Place<'_>) -> &[Anchor] {
        let at = place.place_id().index();
        match &self.anchors {
            Anchors::Stored(starts, all) => &all[starts[at] as usize..starts[at + 1] as usize],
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
    doors(place)
        .map(|door| network.snap_stop(door, None).map_or(Anchor::NOWHERE, |snap| snap.anchor()))
}

/// A place's entrances, or else its own point on the floor that its attributes give.
pub fn doors(place: Place<'_>) -> impl Iterator<Item = Spot> {
    let has_entrances = place.entrances().next().is_some();
    place.entrances().map(Spot::door).chain((!has_entrances).then(|| own_door(place)))
}

fn own_door(place: Place<'_>) -> Spot {
    let number = |text: &str| text.trim().parse::<f32>().ok().map(|number| number.floor() as i8);
    // Of several floors, the one nearest to the ground has the door.
    let levels = place.attribute("level").into_iter().flat_map(|levels| levels.split([';', ',']));
    let level = levels.filter_map(number).min_by_key(|level| level.unsigned_abs());
    let is_underground =
        ["location", "parking"].iter().any(|key| place.attribute(key) == Some("underground"));
    // A building's layer says what passes under it, not where it is entered.
    let layer = place
        .attribute("layer")
        .and_then(number)
        .filter(|&layer| layer < 0 || place.attribute("building").is_none());
    let door = level.into_iter().fold(Spot::door(place.point()), Spot::level);
    layer.or(is_underground.then_some(-1)).into_iter().fold(door, Spot::layer)
}
