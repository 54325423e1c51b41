//! The guards on speed: counts that may not rise, and times beside those of another commit.

mod baseline;
mod callgrind;
pub(crate) mod compare;
pub(crate) mod instructions;
mod rows;
pub(crate) mod work;
