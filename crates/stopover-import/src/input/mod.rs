//! The bytes of a file, unpacked within limits, and the guard against damaged ones.

pub(crate) mod archive;
pub(crate) mod guard;
pub(crate) mod source;
