//! A route under construction, which every algorithm works on.

pub(crate) mod insertion;
pub(crate) mod instance;
pub(crate) mod outcome;
pub(crate) mod partial;
pub(crate) mod schedule;
pub(crate) mod timing;
