//! All that a request reads.

pub(crate) mod joined;
pub(crate) mod loaded;
pub(crate) mod progress;
pub(crate) mod towns;
