//! Where places join a street network.

use std::sync::OnceLock;

use stopover_geo::{Place, PlaceId};
use stopover_roads::{Network, Snap, Spot};

/// Places whose snaps are allocated together.
const PAGE: usize = 256;

/// A snap for each of a place's doors, unless no street serves it.
type Snaps = Box<[Option<Snap>]>;

/// A network, and where the places that were candidates so far join it.
#[derive(Debug)]
pub(crate) struct Joined {
    pub(crate) network: Network,
    snaps: Vec<OnceLock<Box<[OnceLock<Snaps>]>>>,
}

impl Joined {
    pub(crate) fn new(network: Network, places: usize) -> Self {
        Self { network, snaps: vec![OnceLock::new(); places.div_ceil(PAGE)] }
    }

    /// The usual snaps of a place's doors, if they have been found.
    pub(crate) fn known(&self, place: PlaceId) -> Option<&[Option<Snap>]> {
        Some(self.snaps[place.index() / PAGE].get()?[place.index() % PAGE].get()?)
    }

    /// Where a trip from `start` can stop for `place`, by the numbers of its [`doors`]. `network` is this one, with the trip's
    /// own preferences.
    pub(crate) fn snaps<'a>(
        &'a self,
        place: Place<'a>,
        network: &'a Network,
        start: &'a Snap,
    ) -> impl Iterator<Item = (u32, Snap)> {
        let at = place.place_id().index();
        let page = self.snaps[at / PAGE].get_or_init(|| vec![OnceLock::new(); PAGE].into());
        let usual = page[at % PAGE]
            .get_or_init(|| doors(place).map(|door| self.network.snap_stop(door, None)).collect());
        (0..).zip(usual).filter_map(move |(door, usual)| match usual.as_ref()? {
            usual if usual.shares_part(start) && network.keeps(usual) => Some((door, *usual)),
            _ => Some((door, network.snap_stop(doors(place).nth(door as usize)?, Some(start))?)),
        })
    }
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
