//! What hills do to walkers and riders.

use crate::Profile;
use crate::units::WALKING_SPEED;

/// A slope above this is too steep for a wheelchair or a pram, once it has risen by so many metres.
const STEEP: f64 = 0.06;
const STEEP_RISE: f64 = 0.3;

/// No way climbs faster than this, whatever the heights say.
const STEEPEST: f64 = 0.6;

/// The slope on which a walker is quickest.
const BEST_WALK: f64 = -0.05;

/// Parkin and Rotheram's riders lose 0.4002 m/s for each per cent uphill, and gain 0.2379 m/s
/// downhill, from 6.01 m/s on the flat. They advise 35 km/h as the speed on a steep descent.
const UPHILL: f64 = 40.02 / 6.01;
const DOWNHILL: f64 = 23.79 / 6.01;
const TOP_SPEED: f64 = 35.0 / 3.6 / 6.01;

/// The seconds of further effort for each metre climbed, at Naismith's 600 m an hour. A slope of up
/// to one in a hundred is not felt.
const CLIMBING: f64 = 6.0;
const UNFELT: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) enum Gait {
    Walking,
    /// On steps or with a bike in hand, which is slow already.
    Plodding,
    Riding,
}

impl Gait {
    /// The speed on a slope of someone who goes at `flat` on the flat.
    fn speed(self, flat: f64, slope: f64) -> f64 {
        let hiking = hiking(slope);
        let plodding = flat.min(WALKING_SPEED * hiking);
        match self {
            Self::Walking => flat * hiking,
            Self::Plodding => plodding,
            Self::Riding if slope > 0.0 => plodding.max(flat * (1.0 - UPHILL * slope)),
            Self::Riding => flat * (1.0 - DOWNHILL * slope).min(TOP_SPEED),
        }
    }

    /// The seconds that `segments` take, and those of the further effort of their climb.
    pub(super) fn cover(self, flat: f64, segments: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
        segments.fold([0.0; 2], |[time, effort], [length, rise]| {
            let slope = (rise / length).clamp(-STEEPEST, STEEPEST);
            let climb = (slope - UNFELT).max(0.0) * length;
            [time + length / self.speed(flat, slope), effort + CLIMBING * climb]
        })
    }
}

/// Tobler's hiking function, as a share of its speed on the flat.
fn hiking(slope: f64) -> f64 {
    (-3.5 * ((slope - BEST_WALK).abs() + BEST_WALK)).exp()
}

/// The most that a slope multiplies a profile's speed by.
pub(super) fn most_gain(profile: Profile) -> f64 {
    match profile {
        Profile::FOOT => hiking(BEST_WALK),
        Profile::BIKE => TOP_SPEED,
        _ => 1.0,
    }
}

/// Whether some segments, each a length and a rise, have a steep part.
pub(super) fn is_steep(segments: impl Iterator<Item = [f64; 2]>) -> bool {
    let steep = segments.filter(|[length, rise]| rise.abs() > STEEP * length);
    steep.map(|[_, rise]| rise.abs()).sum::<f64>() >= STEEP_RISE
}
