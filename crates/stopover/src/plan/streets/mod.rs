//! Trips along streets.

mod advice;
mod area;
mod cut_off;
mod direct;
mod ends;
mod going;
mod legs;
mod measured;
mod parked;

pub(super) use self::direct::StreetOracle;
pub(super) use self::parked::ParkOracle;
