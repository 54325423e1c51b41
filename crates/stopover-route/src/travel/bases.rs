//! Places at which a vehicle is left while the stops are walked to.

/// The drives to and from the *bases* of a region, which are its last set of candidates.
///
/// A route drives to one base, goes from that one's site through the stops and back, and drives on.
/// The region's own ends are not used.
#[doc(hidden)]
pub trait Bases {
    /// No more than the cost of both drives of the base at this position.
    fn least(&self, base: usize) -> f64;

    /// The drive to it and the drive on. Their costs are infinite if there is none.
    fn drives(&self, base: usize) -> [Drive; 2];

    /// The time that it takes to leave the vehicle, and again to fetch it. A base is open meanwhile.
    fn handling(&self) -> f64;
}

/// The way between an end and a base.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    /// With the handling, if time is a cost.
    pub cost: f64,
    /// Without the handling.
    pub duration: f64,
    /// In the unit of the walk's lengths.
    pub length: f64,
}
