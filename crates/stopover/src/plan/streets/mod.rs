//! Trips along streets.

mod advice;
mod area;
mod direct;
mod ends;
mod going;
mod legs;
mod measured;
mod parked;

pub(super) use self::direct::StreetOracle;
pub(super) use self::parked::ParkOracle;
