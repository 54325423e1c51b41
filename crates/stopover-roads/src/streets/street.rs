//! What a line is, apart from where it runs.

use stopover_geo::Point;

use super::class::{Access, Class, Feature};
use super::records::{Detail, NO_LEVEL, Usage};
use super::signpost::Signpost;
use crate::Profile;

/// A line's name and class, and who may travel along it how fast.
///
/// ```
/// use stopover_roads::{Class, Profile, Street};
///
/// // Two-way on foot and by bike, one-way at 30 km/h by car.
/// let street = Street::two_way(Class::Local).name("Mill Lane").speed(Profile::CAR, 8.3, 0.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Street {
    pub(super) name: String,
    pub(super) class: Class,
    pub(super) speeds: Vec<(Profile, [f32; 2])>,
    pub(super) usages: Vec<(Profile, Usage)>,
    pub(super) closures: Vec<(Profile, [bool; 2], String)>,
    /// A profile, a direction and a condition, with the speed and the usage that then hold.
    pub(super) changes: Vec<(Profile, u32, String, f32, Usage)>,
    /// A direction, and the exit, the places and the roads on its sign.
    pub(super) signs: Vec<(u32, Signpost)>,
    pub(super) detail: Detail,
}

impl Street {
    /// A street that nobody may use until it is given a [`speed`](Self::speed).
    pub fn closed(class: Class) -> Self {
        Self {
            name: String::new(),
            class,
            speeds: Vec::new(),
            usages: Vec::new(),
            closures: Vec::new(),
            changes: Vec::new(),
            signs: Vec::new(),
            detail: Detail::PLAIN,
        }
    }

    /// A street open in both directions: at 5 km/h on foot, 15 km/h by bike and 30 km/h by car.
    pub fn two_way(class: Class) -> Self {
        let speeds = [(Profile::FOOT, 5.0), (Profile::BIKE, 15.0), (Profile::CAR, 30.0)];
        speeds.into_iter().fold(Self::closed(class), |street, (profile, km_per_hour)| {
            street.speed(profile, km_per_hour / 3.6, km_per_hour / 3.6)
        })
    }

    /// Sets the name shown on maps.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Sets a profile's speeds along the line and against it, in metres (or planar units) per
    /// second. A speed of zero closes that direction.
    #[must_use]
    pub fn speed(mut self, profile: Profile, forward: f64, backward: f64) -> Self {
        self.speeds.retain(|&(other, _)| other != profile);
        self.speeds.push((profile, [forward as f32, backward as f32]));
        self
    }

    /// Sets which of a profile's trips may use the line.
    #[must_use]
    pub fn access(self, profile: Profile, access: Access) -> Self {
        self.with_usage(profile, |usage| usage.access = access as u8)
    }

    /// Sets how many seconds of [effort](crate::Weight::Effort) a second on the line is for a
    /// profile. It is kept in eighths, from 1 to 32.
    #[must_use]
    pub fn discomfort(self, profile: Profile, factor: f64) -> Self {
        self.with_usage(profile, |usage| {
            usage.discomfort = ((factor.min(32.0) - 1.0) * 8.0).round() as u8
        })
    }

    /// Has the line count towards a path's [dangerous length](crate::Path::dangerous_length).
    #[must_use]
    pub fn dangerous(self, profile: Profile) -> Self {
        self.with_usage(profile, |usage| usage.flags |= Usage::DANGEROUS)
    }

    /// Says that a profile's vehicle is pushed here, so that a rider's own pace does not apply.
    #[must_use]
    pub fn pushed(self, profile: Profile) -> Self {
        self.with_usage(profile, |usage| usage.flags |= Usage::PUSHED)
    }

    /// Forbids a profile to turn round at any junction on the line, except at a dead end or a stop.
    #[must_use]
    pub fn no_u_turn(self, profile: Profile) -> Self {
        self.with_usage(profile, |usage| usage.flags |= Usage::NO_U_TURN)
    }

    /// Closes the line to a profile, along it or against it or both, [when](crate::Network::when) a
    /// condition holds. The condition is any words that the user of the network will understand.
    #[must_use]
    pub fn closed_when(mut self, profile: Profile, directions: [bool; 2], condition: &str) -> Self {
        self.closures.push((profile, directions, condition.to_owned()));
        self
    }

    /// Has a profile go at the speeds and in the manner of `other`, along the line or against it or
    /// both, [when](crate::Network::when) a condition holds. That may open the line or close it, but its
    /// [access](Self::access) stays. Of several conditions that hold, the one given last counts.
    #[must_use]
    pub fn when(
        mut self,
        profile: Profile,
        directions: [bool; 2],
        condition: &str,
        other: &Self,
    ) -> Self {
        let speeds =
            other.speeds.iter().find(|entry| entry.0 == profile).map_or([0.0; 2], |it| it.1);
        for way in (0..2).filter(|&way| directions[way] && !condition.is_empty()) {
            let (condition, usage) = (condition.to_owned(), other.usage(profile));
            self.changes.push((profile, way as u32, condition, speeds[way], usage));
        }
        self
    }

    /// Sets what the signs say to those who go along the line.
    #[must_use]
    pub fn signpost(self, signpost: Signpost) -> Self {
        self.signed(0, signpost)
    }

    /// Sets what the signs say to those who go against the line.
    #[must_use]
    pub fn signpost_against(self, signpost: Signpost) -> Self {
        self.signed(1, signpost)
    }

    fn signed(mut self, direction: u32, signpost: Signpost) -> Self {
        self.signs.retain(|sign| sign.0 != direction);
        if signpost != Signpost::new() {
            self.signs.push((direction, signpost));
        }
        self
    }

    /// Adds a feature.
    #[must_use]
    pub fn feature(mut self, feature: Feature) -> Self {
        self.detail.features |= feature as u32;
        self
    }

    /// Sets where the line lies among those that cross it: above the ground if positive. A
    /// [bridge](Feature::Bridge) is at 1 and a [tunnel](Feature::Tunnel) at -1 unless told.
    #[must_use]
    pub fn layer(mut self, layer: i8) -> Self {
        self.detail.layer = layer;
        self
    }

    /// Sets the floors of a building that the line touches, where 0 is the ground floor.
    #[must_use]
    pub fn levels(mut self, lowest: i8, highest: i8) -> Self {
        self.detail.levels =
            [lowest.min(highest), lowest.max(highest)].map(|level| level.max(NO_LEVEL + 1));
        self
    }

    pub(super) fn usage(&self, profile: Profile) -> Usage {
        self.usages.iter().find(|entry| entry.0 == profile).map(|entry| entry.1).unwrap_or_default()
    }

    fn with_usage(mut self, profile: Profile, change: impl FnOnce(&mut Usage)) -> Self {
        let at = self.usages.iter().position(|entry| entry.0 == profile).unwrap_or_else(|| {
            self.usages.push((profile, Usage::default()));
            self.usages.len() - 1
        });
        change(&mut self.usages[at].1);
        self
    }
}

/// A point of a line. Lines are joined where they have the same vertex.
///
/// A plain [`Point`] converts into a vertex that joins all others at its location.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub(super) id: i64,
    pub(super) point: Point,
}

impl Vertex {
    pub(super) const ANONYMOUS: i64 = i64::MIN;

    /// A vertex that stays apart from those with other ids at its location, as on a bridge.
    pub fn new(id: i64, point: Point) -> Self {
        Self { id, point }
    }

    /// Where the vertex is.
    pub fn point(self) -> Point {
        self.point
    }
}

impl From<Point> for Vertex {
    fn from(point: Point) -> Self {
        Self::new(Self::ANONYMOUS, point)
    }
}
